package lr

import (
	"math"
	"slices"
)

// unranked is the rank of an item that is not live.
const unranked RuleID = math.MaxInt32

// A view is the live items of a table state, given which of its guards before
// nonterminals have passed. Those guards decide how far the closure extends.
//
// With s -> "a" . [p] x and s -> "a" . y, the rules of y are in both views, and those of x only in the one where p has passed.
type view struct {
	roots   []item       // the live kernel, ascending
	start   bool         // it is of the start state, whose roots have their dots at 0
	passed  []item       // ascending
	rank    []RuleID     // by nonterminal: the earliest root that gives rise to its rules
	refined []TableState // the rows that remember this view
}

// A guide holds the guards, and the steps by which a closure grows.
type guide struct {
	*index
	conditions *conditions
	guard      []condition // by item
	corners    [][]item    // by symbol: its first items that stand before a nonterminal, less unguarded repeats
}

func newGuide(x *index) *guide {
	g := &guide{index: x, conditions: newConditions(x.g),
		guard: slices.Repeat([]condition{always}, len(x.next)), corners: make([][]item, len(x.starts))}
	for id := range x.rules {
		for _, guard := range x.rules[id].Guards {
			c := &g.guard[x.firstItem[id]+item(guard.At)]
			*c = g.conditions.combine(And, *c, g.conditions.compile(guard.Formula))
		}
	}
	reachedFrom := make([]int, len(x.starts))
	for left, starts := range x.starts {
		for _, it := range starts {
			if !x.beforeNonterminal(it) {
				continue
			}
			if g.guard[it] == always {
				if reachedFrom[x.next[it]] == left {
					continue
				}
				reachedFrom[x.next[it]] = left
			}
			g.corners[left] = append(g.corners[left], it)
		}
	}
	return g
}

// rootsOf returns the items by which shifts rank. The start state's kernel has no
// place in the file, so there the start symbol's rules stand in for it.
func (x *index) rootsOf(s StateID, kernel []item) []item {
	if s == 0 {
		return slices.Concat(x.starts[x.g.Start], kernel)
	}
	return kernel
}

// newView closes roots, asking passes about each guard before a nonterminal that it meets.
func (g *guide) newView(roots []item, passes func(*view, item) bool) *view {
	v := &view{roots: roots, start: len(roots) > 0 && g.dot(roots[0]) == 0}
	var stack []item
	for _, root := range roots {
		if !g.beforeNonterminal(root) {
			continue
		}
		if v.rank == nil {
			v.rank = slices.Repeat([]RuleID{unranked}, len(g.starts)-g.g.Terminals)
		}
		stack = append(stack[:0], root)
		for i := 0; i < len(stack); i++ {
			it := stack[i]
			if at, done := slices.BinarySearch(v.passed, it); g.guard[it] != always && !done {
				if !passes(v, it) {
					continue
				}
				v.passed = slices.Insert(v.passed, at, it)
			}
			if rank := &v.rank[int(g.next[it])-g.g.Terminals]; *rank == unranked {
				*rank = g.ruleOf[root]
				stack = append(stack, g.corners[g.next[it]]...)
			}
		}
	}
	return v
}

func allPass(*view, item) bool  { return true }
func nonePass(*view, item) bool { return false }

// rankOf returns the rule of the earliest root that is, or gives rise to, an item.
func (g *guide) rankOf(v *view, it item) RuleID {
	id, rank := g.ruleOf[it], unranked
	if it == g.firstItem[id] && v.rank != nil {
		rank = v.rank[int(g.rules[id].Left)-g.g.Terminals]
	}
	if id < rank && (it != g.firstItem[id] || v.start) {
		if _, ok := slices.BinarySearch(v.roots, it); ok {
			return id
		}
	}
	return rank
}

// advances reports whether an item before a nonterminal is live and has passed its guard.
func (g *guide) advances(v *view, it item) bool {
	return g.rankOf(v, it) != unranked && (g.guard[it] == always || slices.Contains(v.passed, it))
}
