package burg

import "slices"

// The matcher blocks on a tree that has a cover only if it follows a rule whose pattern cannot match what is
// coming. The cure is a guard on that rule. As a guard refuses only input that its rule cannot match,
// it never takes a cover away, and no cure undoes another.
//
// The stack is searched for the last level from which the tree still had a cover, and the blame falls on the rules
// there that awaited the next symbol on the stack. With reg -> ADD reg MUL reg CNST before the general rules,
// ADD REG MUL CNST REG had a cover up to ADD reg. That rule awaited MUL there, and cannot match MUL CNST REG.

// An item is a rule under way at one level of the matcher's stack.
type item struct {
	*rule
	dot, level int
}

func (it item) awaits(s *symbol) bool { return it.dot < len(it.right) && it.right[it.dot] == s }

// An inquest looks into a run that blocked.
type inquest struct {
	*grammar
	*run
	live   [][]item // by level
	blamed map[item]bool
}

// cure adds guards against what went wrong in a run, and reports whether it found any.
func (g *grammar) cure(r *run) bool {
	if r.circle != nil {
		return g.leaveCircle(r.circle)
	}
	q := inquest{grammar: g, run: r, blamed: map[item]bool{}}
	for level, e := range r.Stack {
		var items []item
		for _, it := range r.table.Live(e.State) {
			rule := r.rules[it.Rule]
			if it.Dot > 0 || e.Next < len(r.tokens) && rule.isTriedOn(r.tokens[e.Next].op) {
				items = append(items, item{rule, it.Dot, level})
			}
		}
		q.live = append(q.live, items)
	}
	level := q.lastGoodLevel()
	return level+1 < len(r.Stack) && q.blameAwaiting(level, r.symbolAt(level+1))
}

// lastGoodLevel returns the top of the part of the stack from which the tree could still be covered.
func (q *inquest) lastGoodLevel() int {
	good := map[item]bool{}
	for level, items := range q.live {
		wanted, found := map[*symbol]bool{q.nonterminals[0]: level == 0}, false
		for changed := true; changed; {
			changed = false
			for _, it := range items {
				supported := it.dot == 0 && wanted[it.left] || good[item{it.rule, it.dot - 1, level - 1}]
				if supported && !good[it] && q.fits(it)(q.coming(it)) {
					if good[it], found, changed = true, true, true; it.dot < len(it.right) {
						wanted[it.right[it.dot]] = true
					}
				}
			}
		}
		if !found {
			return max(level-1, 0)
		}
	}
	return len(q.live) - 1
}

// coming returns the trees that the rest of an item has to match.
func (q *inquest) coming(it item) []*node {
	count := 0
	for rest := it.right[it.dot:]; len(rest) > 0; count++ {
		_, rest = rest.cut()
	}
	return q.operands(q.Stack[it.level].Next)[:count]
}

// A test says whether some trees might be matched, whatever is in their holes.
type test func(trees []*node) bool

func (g *grammar) fits(it item) test {
	if it.dot == 0 && it.isChain() {
		return g.fitsChain(it.rule, nil)
	}
	return func(trees []*node) bool { return it.right[it.dot:].matches(trees...) }
}

// fitsChain tests for a way to the right side of a chain rule that does not go through a certain nonterminal.
func (g *grammar) fitsChain(r *rule, avoided *symbol) test {
	return func(trees []*node) bool {
		n := trees[0]
		if n == nil {
			return true
		}
		chains := slices.DeleteFunc(g.chainsAt(n.op), func(other *rule) bool { return other.right[0] == avoided })
		return n.through(chains)[r.right[0].index] != noCover
	}
}

func (q *inquest) blameAwaiting(level int, s *symbol) (cured bool) {
	for _, it := range q.live[level] {
		if it.awaits(s) && q.blame(it) {
			cured = true
		}
	}
	return cured
}

// blame guards an item that cannot match or, if it can, the items that it serves.
func (q *inquest) blame(it item) bool {
	if q.blamed[it] {
		return false
	}
	q.blamed[it] = true
	switch fits, coming := q.fits(it), q.coming(it); {
	case !fits(coming):
		return q.restrain(it, coming, fits)
	case it.dot > 0:
		return q.blame(item{it.rule, it.dot - 1, it.level - 1})
	}
	return q.blameAwaiting(it.level, it.left)
}

func (q *inquest) restrain(it item, coming []*node, fits test) bool {
	if it.changed {
		return true
	}
	guarded := q.addGuard(it.rule, it.dot, coming, fits)
	if q.spare == nil && (!guarded || len(it.guards) > troubled) {
		q.spare = q.findSpare(it)
	}
	return guarded || q.spare != nil
}

// leaveCircle guards a chain rule that the tree reaches only from the rule's own left side. Failing
// that it drops one for the tree's root, since a tree that is refused is better than a loop.
func (g *grammar) leaveCircle(circle []reduction) bool {
	tree := []*node{circle[0].node}
	for _, step := range circle {
		fits := g.fitsChain(step.rule, step.rule.left)
		if step.rule.changed || !fits(tree) && g.addGuard(step.rule, 0, tree, fits) {
			return true
		}
	}
	last := circle[len(circle)-1].rule
	last.kept = without(last.kept, tree[0].op)
	last.dropped, last.missed, last.changed = append(last.dropped, tree[0].op), true, true
	return true
}
