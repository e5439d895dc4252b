package yacc

import (
	"fmt"
	"strings"

	"github.com/affix/affix/md/lr"
)

// A Size measures a grammar and its LALR automaton.
type Size struct {
	Terminals, Nonterminals, Productions, States int
	// Entries counts the shifts, gotos and reductions that yacc keeps, with each state's commonest reduction once.
	Entries int
}

// Growth compares a grammar, its predicates ignored, with what yacc is given.
type Growth struct {
	Before, After Size
	// DriverEntries is the size of the tables in which the marker's action looks up its decisions.
	DriverEntries int
}

// Growth measures what the rewriting costs.
func (e *Export) Growth() Growth {
	d := e.decisions
	return Growth{measure(e.automaton), measure(e.after), d.steps.entries() + d.roots.entries() + len(d.nodes)}
}

func measure(a *lr.Automaton) Size {
	g := a.Grammar
	size := Size{g.Terminals, len(g.Symbols) - g.Terminals, len(g.Rules), a.StateCount(), 0}
	for s := range lr.StateID(a.StateCount()) {
		size.Entries += entries(a, s)
	}
	return size
}

// entries counts what yacc stores for a state once each look-ahead has one move.
func entries(a *lr.Automaton, s lr.StateID) int {
	taken := make([]bool, len(a.Grammar.Symbols))
	for _, t := range a.Transitions(s) {
		taken[t.Symbol] = true
	}
	total, commonest := len(a.Transitions(s)), 0
	for _, it := range a.Items(s) {
		if it.Dot < len(a.Grammar.Right(it.Rule)) {
			continue
		}
		count := 0
		for _, token := range a.Lookaheads(s, it) {
			if !taken[token] {
				taken[token] = true
				count++
			}
		}
		total, commonest = total+count, max(commonest, count)
	}
	return total - commonest + min(commonest, 1)
}

// String lays the growth out as a table.
func (g Growth) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%-14s %8s %8s %7s\n", "", "before", "after", "growth")
	line := func(name string, before, after int) {
		fmt.Fprintf(&b, "%-14s %8d %8d %+6.0f%%\n", name, before, after, 100*float64(after-before)/float64(before))
	}
	line("terminals", g.Before.Terminals, g.After.Terminals)
	line("nonterminals", g.Before.Nonterminals, g.After.Nonterminals)
	line("productions", g.Before.Productions, g.After.Productions)
	line("states", g.Before.States, g.After.States)
	line("table entries", g.Before.Entries, g.After.Entries)
	line("  with driver", g.Before.Entries, g.After.Entries+g.DriverEntries)
	return b.String()
}
