package explain

import (
	"strings"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// A grammar is a description with the indexes that explanations need.
type grammar struct {
	*md.Description
	shapes   []lr.Rule
	guards   [][]guard
	byFirst  [][]lr.RuleID // by the first symbol of the right side
	chains   [][]lr.RuleID // by left side: those that begin with a nonterminal
	empty    []lr.RuleID
	followed []bool // by rule: its statements keep their misses
}

func newGrammar(d *md.Description) *grammar {
	symbols := len(d.Symbols)
	g := &grammar{Description: d, shapes: d.Grammar.Rules, byFirst: make([][]lr.RuleID, symbols), chains: make([][]lr.RuleID, symbols),
		followed: make([]bool, len(d.Rules))}
	for id := range lr.RuleID(len(g.shapes)) {
		if shape := &g.shapes[id]; len(shape.Right) > 0 {
			first := shape.Right[0]
			if g.byFirst[first] = append(g.byFirst[first], id); !d.Grammar.IsTerminal(first) {
				g.chains[shape.Left] = append(g.chains[shape.Left], id)
			}
		} else {
			g.empty = append(g.empty, id)
		}
		g.guards = append(g.guards, g.describeGuards(id))
	}
	return g
}

// text returns a rule as written, without the indentation of its first line.
func (g *grammar) text(id lr.RuleID) string {
	rule := g.Rules[id]
	if rule.Hidden {
		return ""
	}
	indent := "\n" + strings.Repeat(" ", rule.Pos.Column()-1)
	return strings.ReplaceAll(string(rule.Pos.File.Text[rule.Pos.Offset:rule.End.Offset]), indent, "\n")
}

// admits reports whether the rest of an item can begin with a token, or be empty.
func (g *grammar) admits(it lr.Item, token lr.Symbol) bool {
	return g.Automaton.Admits(g.shapes[it.Rule].Right[it.Dot:], token)
}

func (g *grammar) name(s lr.Symbol) string { return g.Grammar.Symbols[s].Name }

func (g *grammar) line(id lr.RuleID) int { return g.Rules[id].Pos.Line() }

func (g *grammar) included(id lr.RuleID) string { return g.FileOf(g.Rules[id].Pos) }

// sitesOf returns the emit statements that some routines can reach.
func sitesOf(routines ...*md.Routine) map[machine.SiteID]bool {
	sites := map[machine.SiteID]bool{}
	walker := md.Walker{Visit: func(e *md.Expr) bool {
		if e.Builtin() == builtin.Emit {
			sites[machine.SiteID(e.Args[0].Value)] = true
		}
		return true
	}}
	for _, r := range routines {
		walker.Routine(r)
	}
	return sites
}
