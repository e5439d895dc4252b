package burg

import (
	"slices"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/internal/drive"
	"github.com/affix/affix/md/lr"
)

// A draft is the description as it stands, with its tables.
type draft struct {
	*md.Description
	table      *lr.Table
	rules      []*rule        // by lr.RuleID
	terminals  []lr.Symbol    // by symbol.index
	conditions [][]*condition // by atom, then part of its pattern
}

func (g *grammar) load() (*md.Description, error) {
	return md.Load(&source.File{Name: g.file.Name + ".afx", Text: g.text()})
}

func (g *grammar) newDraft() (*draft, error) {
	description, err := g.load()
	if err != nil {
		return nil, err
	}
	d := &draft{Description: description, rules: slices.Clone(g.rules), terminals: g.terminalsIn(description)}
	for _, atom := range d.Atoms {
		tested := make([]*condition, len(atom.Pattern))
		for i, part := range atom.Pattern {
			if part.Test != nil {
				tested[i] = g.conditions[slices.IndexFunc(g.conditions, func(c *condition) bool { return c.name == part.Test.Routine.Name })]
			}
		}
		d.conditions = append(d.conditions, tested)
	}
	d.table, err = description.Automaton.Table()
	return d, err
}

// terminalsIn returns, by terminal, its number in a description of the grammar.
func (g *grammar) terminalsIn(d *md.Description) []lr.Symbol {
	ids := make([]lr.Symbol, len(g.terminals))
	for id, r := range g.rules {
		for i, s := range r.right {
			if s.isTerminal {
				ids[s.index] = d.Grammar.Rules[id].Right[i]
			}
		}
	}
	return ids
}

// A run is how far the matcher came with a tree.
type run struct {
	*draft
	drive.Matcher
	tokens   []*node
	reduced  []reduction
	accepted bool
	circle   []reduction // that it repeats, if it loops
}

// A reduction is a rule and the root of what it covers.
type reduction struct {
	rule *rule
	node *node
}

func (d *draft) match(tree *node) *run {
	r := &run{draft: d, Matcher: drive.New(d.Grammar, d.table), tokens: flatten(tree)}
	holds := func(atom lr.AtomID) bool { return r.holds(atom, r.Top().Next) }
	for r.circle == nil {
		lookahead := lr.End
		if next := r.Top().Next; next < len(r.tokens) {
			lookahead = r.terminals[r.tokens[next].op.index]
		}
		switch action := r.Step(lookahead, holds); action.Kind {
		case lr.Shift:
		case lr.Reduce:
			r.note(reduction{r.rules[action.Target], r.tokens[r.Stack[len(r.Stack)-2].Next]})
		default:
			r.accepted = action.Kind == lr.Accept
			return r
		}
	}
	return r
}

func (r *run) note(step reduction) {
	if at := slices.Index(r.reduced, step); at >= 0 {
		r.circle = r.reduced[at:]
	}
	r.reduced = append(r.reduced, step)
}

// symbolAt returns the symbol at a level of the stack.
func (r *run) symbolAt(level int) *symbol {
	e := r.Stack[level]
	if r.Grammar.IsTerminal(e.Symbol) {
		return r.tokens[e.Next-1].op
	}
	return r.rules[slices.IndexFunc(r.Grammar.Rules, func(rule lr.Rule) bool { return rule.Left == e.Symbol })].left
}

func (r *run) holds(atom lr.AtomID, at int) bool {
	for i, part := range r.Atoms[atom].Pattern {
		if at == len(r.tokens) {
			return false
		}
		n := r.tokens[at]
		if !part.Whole && r.terminals[n.op.index] != part.First || slices.Contains(n.refused, r.conditions[atom][i]) {
			return false
		}
		if at++; part.Whole {
			at += len(flatten(n.kids...))
		}
	}
	return true
}

// operands returns the trees that follow one another from a token on.
func (r *run) operands(at int) (trees []*node) {
	for ; at < len(r.tokens); at += len(flatten(r.tokens[at])) {
		trees = append(trees, r.tokens[at])
	}
	return trees
}

// excess returns how much more than the cheapest the cover costs.
func (r *run) excess() int64 {
	excess := -r.tokens[0].best[0]
	for _, step := range r.reduced {
		excess += int64(step.rule.cost)
	}
	return excess
}
