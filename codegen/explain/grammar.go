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
	begins   [][]bool // by symbol, then terminal: it can come first in the symbol
	nullable []bool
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
	g.findBeginnings()
	return g
}

// text returns a rule as written, without the indentation of its first line.
func (g *grammar) text(id lr.RuleID) string {
	rule := g.Rules[id]
	if rule.Hidden {
		return ""
	}
	indent := "\n" + strings.Repeat(" ", rule.Pos.Column()-1)
	return strings.ReplaceAll(string(g.File.Text[rule.Pos.Offset:rule.End.Offset]), indent, "\n")
}

func (g *grammar) findBeginnings() {
	g.nullable = make([]bool, len(g.Symbols))
	for s := range g.Symbols {
		if g.begins = append(g.begins, make([]bool, g.Grammar.Terminals)); s < g.Grammar.Terminals {
			g.begins[s][s] = true
		}
	}
	for changed := true; changed; {
		changed = false
		include := func(flag *bool, value bool) { *flag, changed = *flag || value, changed || value && !*flag }
		for _, shape := range g.shapes {
			empty := true
			for _, s := range shape.Right {
				for t, can := range g.begins[s] {
					include(&g.begins[shape.Left][t], can)
				}
				if empty = g.nullable[s]; !empty {
					break
				}
			}
			include(&g.nullable[shape.Left], empty)
		}
	}
}

// admits reports whether the rest of an item can begin with a token, or be empty.
func (g *grammar) admits(it lr.Item, token lr.Symbol) bool {
	for _, s := range g.shapes[it.Rule].Right[it.Dot:] {
		if int(token) < g.Grammar.Terminals && g.begins[s][token] {
			return true
		} else if !g.nullable[s] {
			return false
		}
	}
	return true
}

func (g *grammar) name(s lr.Symbol) string { return g.Grammar.Symbols[s].Name }

func (g *grammar) line(id lr.RuleID) int { return g.Rules[id].Pos.Line() }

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
