package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// A grammar is a description with what several checks need to know about it.
type grammar struct {
	*md.Description
	table      *lr.Table
	used       []bool            // by symbol: the start symbol leads to it
	rulesOf    [][]lr.RuleID     // by symbol: its productive rules
	literals   map[lr.Item]int64 // the numbers that right sides spell out, where numbers share a terminal
	premises   []answerSet       // by rule
	testIDs    map[string]testID
	answers    answerSets
	evaluator  *md.Evaluator[*trial, value]
	procedures map[*md.Expr]*md.Procedure[*trial, value]
	stubs      int // the rules suggested so far
	widest     int // the most slots of coming input that the search keeps in view
}

func newGrammar(d *md.Description, table *lr.Table) *grammar {
	n := len(d.Grammar.Symbols)
	g := &grammar{Description: d, table: table, used: make([]bool, n),
		rulesOf: make([][]lr.RuleID, n), literals: map[lr.Item]int64{},
		testIDs: map[string]testID{}, answers: answerSets{ids: map[answerNode]answerSet{}},
		evaluator: md.NewEvaluator(abstract{}), procedures: map[*md.Expr]*md.Procedure[*trial, value]{}}
	const margin = 12
	for id, rule := range d.Grammar.Rules {
		g.widest = max(g.widest, len(rule.Right)+margin)
		if g.allProductive(rule.Right) {
			g.rulesOf[rule.Left] = append(g.rulesOf[rule.Left], lr.RuleID(id))
		}
		for i, guard := range rule.Guards {
			if g.isLiteral(lr.RuleID(id), i) {
				g.literals[lr.Item{Rule: lr.RuleID(id), Dot: guard.At}] = *d.Atoms[guard.Formula.Atom].Pattern[0].Number
			}
		}
	}
	g.use(d.Grammar.Start)
	g.findPremises()
	return g
}

// isLiteral reports whether a rule's guard stands for a number in its right side.
func (g *grammar) isLiteral(id lr.RuleID, guard int) bool {
	f := g.Grammar.Rules[id].Guards[guard].Formula
	if f.Op != lr.Is {
		return false
	}
	pattern := g.Atoms[f.Atom].Pattern
	text := g.Rules[id].Guards[guard].Text
	return len(pattern) == 1 && pattern[0].Number != nil && strings.ContainsAny(text[:1], "+-'0123456789")
}

func (g *grammar) allProductive(symbols []lr.Symbol) bool {
	return !slices.ContainsFunc(symbols, func(s lr.Symbol) bool { return !g.Automaton.Productive(s) })
}

func (g *grammar) use(s lr.Symbol) {
	if g.used[s] {
		return
	}
	g.used[s] = true
	for _, id := range g.rulesOf[s] {
		for _, next := range g.Grammar.Right(id) {
			g.use(next)
		}
	}
}

// isUseful reports whether a rule is part of some sentence.
func (g *grammar) isUseful(id lr.RuleID) bool {
	rule := &g.Grammar.Rules[id]
	return g.used[rule.Left] && g.allProductive(rule.Right)
}

func (g *grammar) operandsOf(t token) int {
	if g.IsTree {
		return g.Symbols[t.terminal].Operands
	}
	return t.class.Operands()
}

func (g *grammar) name(s lr.Symbol) string { return g.Grammar.Symbols[s].Name }

func (g *grammar) ruleNames(ids []lr.RuleID) (names []string) {
	for _, id := range ids {
		names = append(names, g.Grammar.RuleName(id))
	}
	return names
}

// cite names rules with their lines, a loop's copies once.
func (g *grammar) cite(ids ...lr.RuleID) string {
	var cited []string
	for _, copies := range g.bySource(ids) {
		cited = append(cited, fmt.Sprintf("%s (%s)", g.Grammar.RuleName(copies.members[0]), g.LineOf(copies.key)))
	}
	return list(cited)
}

// bySource puts together the copies that a loop made of one rule.
func (g *grammar) bySource(ids []lr.RuleID) []group[source.Pos, lr.RuleID] {
	return groupBy(ids, func(id lr.RuleID) source.Pos { return g.Rules[id].Pos })
}

// list joins names as a sentence does, and cuts a long list short.
func list(names []string) string {
	const most = 6
	if len(names) > most {
		names = append(names[:most-1:most-1], fmt.Sprint(len(names)-most+1, " more"))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// checkSymbols reports the nonterminals that are part of no sentence.
func (g *grammar) checkSymbols() (findings []Finding) {
	var useless []lr.Symbol
	for s := lr.Symbol(g.Grammar.Terminals); int(s) < len(g.Symbols); s++ {
		if !g.Symbols[s].Hidden && !(g.Automaton.Productive(s) && g.used[s]) {
			useless = append(useless, s)
		}
	}
	type fault struct {
		pos        source.Pos
		productive bool
	}
	for _, same := range groupBy(useless, func(s lr.Symbol) fault { return fault{g.Symbols[s].Pos, g.Automaton.Productive(s)} }) {
		var names []string
		for _, s := range same.members {
			names = append(names, g.name(s))
		}
		f := Finding{Severity: Warning, Kind: Unused, Pos: same.key.pos, Message: "no input is ever matched as " + list(names),
			Notes: []string{"no usable rule leads there from the start symbol"}}
		if !same.key.productive {
			f.Kind, f.Message = Unproductive, "no finite input derives from "+list(names)
			f.Notes = []string{"each of its rules needs itself, or another such nonterminal"}
		}
		findings = append(findings, f)
	}
	return findings
}
