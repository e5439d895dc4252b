package md

import (
	"cmp"
	"go/token"
	"slices"
	"strings"

	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/internal/syntax"
	"github.com/affix/affix/md/lr"
)

type guard struct {
	lr.Guard
	written Guard
}

// addGuards turns a rule's predicates, its numbers and the parts of its condition into guards.
func (c *checker) addGuards(p *production, shape *lr.Rule, rule *Rule) {
	var guards []guard
	add := func(at int, formula *lr.Formula, offset int, text string) {
		guards = append(guards, guard{lr.Guard{At: at, Formula: formula}, Guard{c.File.At(offset), text}})
	}
	for _, predicate := range p.predicates {
		s := c.ruleScope(p, predicate.before, false, "a predicate", 0)
		text := c.sourceText(predicate.Pos.Offset, predicate.EndPos.Offset)
		add(predicate.before, s.predicate(p, predicate), predicate.Pos.Offset, text)
		shape.Predicated = true
	}
	for i, e := range p.right {
		if e.number != nil {
			s := c.ruleScope(p, i, false, "a predicate", 0)
			add(i, s.lookahead([]word{{form: numberForm, text: literal(Int, *e.number).String(), at: e.word.at}}, []*syntax.Word{nil}), e.word.at, e.word.text)
		}
	}
	if p.Rule.Condition != nil {
		for _, node := range p.Rule.Condition.Tree().Conjuncts() {
			text := c.sourceText(node.Start, node.End)
			if at, test := c.hoist(p, node); test.Op != Literal {
				add(at, c.formula(test), node.Start, text)
				shape.Predicated = true
			} else if test.Value == 0 {
				add(at, &lr.Formula{Op: lr.Or}, node.Start, text)
			}
		}
	}
	slices.SortStableFunc(guards, func(a, b guard) int { return cmp.Compare(a.At, b.At) })
	for _, g := range guards {
		shape.Guards = append(shape.Guards, g.Guard)
		rule.Guards = append(rule.Guards, g.written)
	}
}

// sourceText returns some of the description on one line, without comments.
func (c *checker) sourceText(from, to int) string {
	var words []string
	for line := range strings.Lines(c.File.Text(from, max(from, to))) {
		if at := strings.LastIndexByte(line, '#'); at >= 0 && !strings.Contains(line[at:], `"`) || strings.HasPrefix(strings.TrimSpace(line), "#") {
			line = line[:strings.IndexByte(line, '#')]
		}
		words = append(words, strings.Fields(line)...)
	}
	return strings.Join(words, " ")
}

// hoist places a condition as early as its affixes are known: a terminal's before it is shifted.
// One that asks which register an operand is in waits for the last nonterminal, whose code could spill it.
func (c *checker) hoist(p *production, node *syntax.Node) (int, *Expr) {
	s := c.ruleScope(p, len(p.right), false, "a condition", 0)
	test := s.typed(node, Bool)
	at := -1
	node.Words(func(w *syntax.Word) {
		if affix, ok := p.affixes[c.word(p.loop, w).text]; ok && affix.element >= 0 && p.right[affix.element].symbol.isTerminal {
			at = max(at, affix.element)
		} else if ok {
			at = max(at, affix.element+1) // 0 for one from below the right side
		}
	})
	if at < 0 {
		at = min(1, len(p.right))
	}
	for i, e := range p.right {
		if s.routine.effects&placed != 0 && (e.marker || !e.symbol.isTerminal) {
			at = max(at, i+1)
		}
	}
	if at < len(p.right) && test.Kind != invalid {
		test = c.ruleScope(p, at, true, "a condition", 0).typed(node, Bool)
	}
	return at, test
}

// formula splits a condition into atoms, so that the tables ask each once and know p from !p.
func (c *checker) formula(test *Expr) *lr.Formula {
	switch {
	case test.Op == Literal && test.Value != 0:
		return &lr.Formula{Op: lr.And}
	case test.Op == Literal:
		return &lr.Formula{Op: lr.Or}
	case test.Op == Unary:
		return not(c.formula(test.Args[0]))
	case test.operator == token.LAND || test.operator == token.LOR:
		op := map[token.Token]lr.FormulaOp{token.LAND: lr.And, token.LOR: lr.Or}[test.operator]
		return &lr.Formula{Op: op, Args: []*lr.Formula{c.formula(test.Args[0]), c.formula(test.Args[1])}}
	}
	return c.atom(lr.Atom{Name: c.readable(test), Group: c.groupOf(test)}, &Atom{Test: test})
}

func not(f *lr.Formula) *lr.Formula { return &lr.Formula{Op: lr.Not, Args: []*lr.Formula{f}} }

func (c *checker) atom(shape lr.Atom, meaning *Atom) *lr.Formula {
	key := meaning.Test.String()
	id, ok := c.atomIDs[key]
	if !ok {
		id = lr.AtomID(len(c.Atoms))
		c.atomIDs[key] = id
		c.Atoms = append(c.Atoms, meaning)
		c.Grammar.Atoms = append(c.Grammar.Atoms, shape)
	}
	return &lr.Formula{Op: lr.Is, Atom: id}
}

// groupOf puts together the tests of one value against different numbers, or different modes.
func (c *checker) groupOf(test *Expr) int {
	isEquality := test.builtin == builtin.Equals || test.builtin == builtin.IsMode || test.operator == token.EQL
	if !isEquality || test.Args[1].Op != Literal {
		return 0
	}
	key := test.Text + " " + test.Args[0].String()
	if c.atomGroups[key] == 0 {
		c.atomGroups[key] = len(c.atomGroups) + 1
	}
	return c.atomGroups[key]
}

func (s *scope) predicate(p *production, predicate placedPredicate) *lr.Formula {
	var f *lr.Formula
	switch {
	case predicate.Use != nil:
		f = s.formula(s.typed(predicate.Use.Tree(), Bool))
	case predicate.Condition != nil:
		f = s.formula(s.typed(predicate.Condition.Tree(), Bool))
	case predicate.Lookahead == "LAshift":
		f = s.shiftPredicate(predicate.Patterns)
	default:
		f = s.coercePredicate(p, predicate)
	}
	if predicate.Negated {
		return not(f)
	}
	return f
}
