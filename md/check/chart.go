package check

import (
	"math/bits"

	"github.com/affix/affix/md/lr"
)

// A chart says what the rules derive in a short run of symbols, whatever the matcher would do.
// Entry [i][symbol] has bit j set if the symbol derives the run from i up to j.
//
// It is filled from the right, as in CYK parsing. For e -> "+" e e | "r" and the run + r r,
// e ends at 3 from 2, at 2 from 1, and so at 3 from 0.
type chart struct {
	*grammar
	form []token // a nonterminal stands in the place of a terminal
	ends [][]uint64
}

// longestForm is the most symbols that a chart can hold.
const longestForm = 63

// newChart ignores predicates, but leaves out the rules that have any unless predicated is set.
func (g *grammar) newChart(form []token, predicated bool) *chart {
	return g.chartAfter(0, form, g.rulesAllowed(predicated))
}

func (g *grammar) rulesAllowed(predicated bool) func(lr.RuleID) bool {
	return func(id lr.RuleID) bool { return predicated || !g.Grammar.Rules[id].Predicated }
}

// chartAfter takes the first symbols as a stack, in which no rule can end short of the top.
func (g *grammar) chartAfter(stacked int, form []token, allowed func(lr.RuleID) bool) *chart {
	c := &chart{g, form, make([][]uint64, len(form)+1)}
	for i := len(form); i >= 0; i-- {
		c.ends[i] = make([]uint64, len(g.Symbols))
		if i < len(form) && form[i].terminal != unmentioned {
			c.ends[i][form[i].terminal] = 1 << (i + 1)
		}
		for changed := true; changed; {
			changed = false
			for id := len(g.Rules) - 1; id >= 0; id-- {
				rule := &g.Grammar.Rules[id]
				if len(rule.Right) > 0 && c.ends[i][rule.Right[0]] == 0 || !allowed(lr.RuleID(id)) {
					continue
				}
				if ends := c.match(lr.RuleID(id), i) >> stacked << stacked; ends&^c.ends[i][rule.Left] != 0 {
					c.ends[i][rule.Left], changed = c.ends[i][rule.Left]|ends, true
				}
			}
		}
	}
	return c
}

// match returns where a rule's right side can end if it starts at from.
func (c *chart) match(id lr.RuleID, from int) uint64 {
	reached := uint64(1) << from
	for dot, symbol := range c.Grammar.Right(id) {
		next := uint64(0)
		for ; reached != 0; reached &= reached - 1 {
			at := bits.TrailingZeros64(reached)
			if ends := c.ends[at][symbol]; ends != 0 && (at == len(c.form) || c.accepts(lr.Item{Rule: id, Dot: dot}, c.form[at])) {
				next |= ends
			}
		}
		reached = next
	}
	return reached
}

// accepts reports whether a token is the number that an item spells out, if it does, and fails no premise.
func (g *grammar) accepts(item lr.Item, t token) bool {
	n, ok := g.literals[item]
	return (!ok || t.numbers == exactly(n)) && (item.Dot > 0 || !g.denies(t, item.Rule))
}

func (c *chart) derives(s lr.Symbol, from, to int) bool { return c.ends[from][s]>>to&1 != 0 }

func (c *chart) isSentence() bool { return c.derives(c.Grammar.Start, 0, len(c.form)) }

// covering returns the nonterminals that derive a part of the form.
func (c *chart) covering(from, to int) (symbols []lr.Symbol) {
	for s := lr.Symbol(c.Grammar.Terminals); int(s) < len(c.Symbols); s++ {
		if c.derives(s, from, to) && !c.Symbols[s].Hidden {
			symbols = append(symbols, s)
		}
	}
	return symbols
}
