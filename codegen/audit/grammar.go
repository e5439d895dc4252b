package audit

import (
	"slices"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// grammar is a description's rules, indexed for a search from the top down. It has no tables.
type grammar struct {
	*lr.Grammar
	description *md.Description
	target      *codegen.Target
	measure     Measure
	goal        lr.Symbol     // what one cover derives: a statement, or a bare grammar's sentence
	rulesOf     [][]lr.RuleID // by left side
	steers      [][]bool      // by rule, then guard: it only steers the matcher
}

func newGrammar(d *md.Description, target *codegen.Target, measure Measure) *grammar {
	n := len(d.Grammar.Symbols)
	g := &grammar{Grammar: d.Grammar, description: d, target: target, measure: measure, goal: d.Grammar.Start,
		rulesOf: make([][]lr.RuleID, n)}
	if d.Machine != nil {
		g.goal = d.Statement
	}
	for id, rule := range g.Rules {
		g.rulesOf[rule.Left] = append(g.rulesOf[rule.Left], lr.RuleID(id))
		steers := make([]bool, len(rule.Guards))
		for i, guard := range rule.Guards {
			text := strings.TrimLeft(d.Rules[id].Guards[i].Text, "! ")
			name, _, _ := strings.Cut(text, "(")
			name = strings.TrimSpace(name)
			steers[i] = name == "LAcoerce" || name == "LAshift" && !g.testsAffix(guard.Formula)
		}
		g.steers = append(g.steers, steers)
	}
	return g
}

// testsAffix reports whether a look-ahead pattern tests a token's affix, or compares an operand with one of the rule's.
func (g *grammar) testsAffix(f *lr.Formula) bool {
	if f.Op != lr.Is {
		return slices.ContainsFunc(f.Args, g.testsAffix)
	}
	return slices.ContainsFunc(g.description.Atoms[f.Atom].Pattern, func(part md.PatternPart) bool {
		return part.Test != nil && part.Number == nil && (!part.Whole || readsAffix(part.Test))
	})
}

func readsAffix(e *md.Expr) bool {
	return e.Builtin() == builtin.Affix || slices.ContainsFunc(e.Args, readsAffix)
}

// admits reports whether symbols can derive input that begins with the terminal, or nothing.
func (g *grammar) admits(symbols []lr.Symbol, terminal codegen.TerminalID) bool {
	return g.description.Automaton.Admits(symbols, lr.Symbol(terminal))
}

// refusal returns the first guard after dot symbols of a rule that is false at a point, or nil.
// It looks either at those that steer or at the real conditions.
func (g *grammar) refusal(rule lr.RuleID, dot int, at *codegen.Point, steering bool) *codegen.Guard {
	guards := g.target.Grammar.Rules[rule].Guards
	for i := range guards {
		if guard := &guards[i]; int(guard.At) == dot && g.steers[rule][i] == steering && !at.Holds(guard) {
			return guard
		}
	}
	return nil
}

// try makes a move and prices it.
func (g *grammar) try(at *codegen.Point, m move) (after *codegen.Point, code []codegen.Line, price Price) {
	step := codegen.Step{Kind: codegen.Shift}
	if m.rule != shift {
		step = codegen.Step{Kind: codegen.Reduce, Rule: codegen.RuleID(m.rule), First: m.first}
	}
	after, code = at.Try(step)
	for _, line := range code {
		price = price.plus(Price{line.Cost, line.Size})
	}
	if m.rule != shift && g.description.Rules[m.rule].HasCost {
		price.Cost = g.description.Rules[m.rule].Cost
	}
	return after, code, price
}
