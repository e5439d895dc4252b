package lr

import "slices"

// The methods here describe a table made by [Automaton.Table].

// State returns the automaton state that a row belongs to.
func (t *Table) State(s TableState) StateID { return t.rows[s].state }

// IsRefined reports whether a row is the target of a [Refine]. Such a row asks nothing,
// and has moves only for the look-aheads that lead to it.
func (t *Table) IsRefined(s TableState) bool { return t.rows[s].refined }

// Live returns the items of a row that no guard has refused: kernel items, then closure
// items, each in file order. It leaves out the items of [AcceptRule], and
// kernel items that an earlier live one is sure to beat.
func (t *Table) Live(s TableState) []Item { return t.guide.export(t.live(s)) }

func (t *Table) live(s TableState) []item {
	g, r := t.guide, &t.rows[s]
	passes := func(_ *view, it item) bool { return !r.refined || slices.Contains(r.passed, it) }
	v := g.newView(g.rootsOf(r.state, r.kernel), passes)
	items := slices.Concat(r.kernel, g.closureItems(t.automaton.states[r.state].core.closure))
	return slices.DeleteFunc(items, func(it item) bool {
		return g.ruleOf[it] == g.accept || g.rankOf(v, it) == unranked || g.beforeNonterminal(it) && !g.advances(v, it)
	})
}

// Guarded returns the live items of a row that could go on with a look-ahead and have a
// guard at the dot. Where the cell blocks, these are the items whose guards refused.
func (t *Table) Guarded(s TableState, lookahead Symbol) []Item {
	return t.guide.export(slices.DeleteFunc(t.live(s), func(it item) bool {
		return t.guide.guard[it] == always || !t.automaton.continuers(t.State(s), it).has(lookahead)
	}))
}
