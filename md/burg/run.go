package burg

import (
	"slices"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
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
	tokens   []*node
	stack    []entry
	reduced  []*rule
	accepted bool
	circle   []*rule // the chain rules that it goes round, if it loops
}

type entry struct {
	state  lr.TableState
	symbol *symbol
	next   int // the token after the symbol
}

func (d *draft) match(tree *node) *run {
	r := &run{draft: d, tokens: flatten(tree), stack: []entry{{}}}
	for chained := 0; r.circle == nil; {
		top := &r.stack[len(r.stack)-1]
		switch action := r.decide(*top); action.Kind {
		case lr.Shift:
			r.stack = append(r.stack, entry{lr.TableState(action.Target), r.tokens[top.next].op, top.next + 1})
		case lr.Refine:
			top.state = lr.TableState(action.Target)
		case lr.Reduce:
			rule := d.rules[action.Target]
			if !rule.isChain() {
				chained = len(r.reduced) + 1
			} else if at := slices.Index(r.reduced[chained:], rule); at >= 0 {
				r.circle = r.reduced[chained+at:]
			}
			below := r.stack[:len(r.stack)-len(rule.right)]
			state := d.table.Gotos[below[len(below)-1].state][int(d.Grammar.Rules[action.Target].Left)-d.Grammar.Terminals]
			r.stack, r.reduced = append(below, entry{state, rule.left, top.next}), append(r.reduced, rule)
		default:
			r.accepted = action.Kind == lr.Accept
			return r
		}
	}
	return r
}

func (r *run) decide(top entry) lr.Action {
	lookahead := lr.End
	if top.next < len(r.tokens) {
		lookahead = r.terminals[r.tokens[top.next].op.index]
	}
	action := r.table.Actions[top.state][lookahead]
	for action.Kind == lr.Ask {
		test := r.table.Tests[action.Target]
		if action = test.Else; r.holds(test.Atom, top.next) {
			action = test.Then
		}
	}
	return action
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

func (r *run) cost() (cost int64) {
	for _, rule := range r.reduced {
		cost += int64(rule.cost)
	}
	return cost
}
