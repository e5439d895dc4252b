package burg

import (
	"slices"
)

// Two trees are of one kind, as an operand of a terminal, if the same patterns match them there.
// There are finitely many kinds, so a terminal over each kind of each operand, with each way for
// its conditions to turn out, shows every set of nonterminals that can cover a tree with that root.
//
// If the rules have reg and con as the right operand of ADD, and reg -> con, that place has two kinds: a CNST, which
// both match, and everything else, which only reg does. These are the representer states of a BURS automaton.

// A place is one operand of a terminal.
type place struct {
	patterns []pattern // that rules have there
	seen     map[string]bool
	kinds    []*node
}

// everyKind makes each terminal over each kind of operand, unless that is too many trees.
func (g *grammar) everyKind(newNode func(*symbol, []*node, []*condition) *node) (queue []*node, complete bool) {
	const mostTrees = 30_000
	places, refusals := g.places(), make([][][]*condition, len(g.terminals))
	build := func(op *symbol, kids ...*node) {
		for _, refused := range refusals[op.index] {
			if len(queue) < mostTrees {
				queue = append(queue, newNode(op, kids, refused))
			}
		}
	}
	for _, op := range g.terminals {
		if refusals[op.index] = subsets(g.conditionsAt(op)); op.operands == 0 {
			build(op)
		}
	}
	for i := 0; i < len(queue) && len(queue) < mostTrees; i++ {
		for _, op := range g.terminals {
			for at, p := range places[op.index] {
				if p.add(queue[i]) {
					combine(places[op.index], at, queue[i], nil, func(kids []*node) { build(op, kids...) })
				}
			}
		}
	}
	return queue, len(queue) < mostTrees && !slices.ContainsFunc(g.terminals, g.hasTooManyConditions)
}

// places returns, by terminal, its operands.
func (g *grammar) places() [][]*place {
	places := make([][]*place, len(g.terminals))
	for _, op := range g.terminals {
		for range op.operands {
			places[op.index] = append(places[op.index], &place{seen: map[string]bool{}})
		}
	}
	for _, r := range g.rules {
		for at, op := range r.right {
			rest := r.right[at+1:]
			for i := range op.operands {
				var first pattern
				first, rest = rest.cut()
				if p := places[op.index][i]; !slices.ContainsFunc(p.patterns, func(q pattern) bool { return slices.Equal(q, first) }) {
					p.patterns = append(p.patterns, first)
				}
			}
		}
	}
	return places
}

// admits reports whether some rule might have a tree in the place. A nil place has anything.
func (p *place) admits(n *node) bool {
	return p == nil || slices.ContainsFunc(p.patterns, func(q pattern) bool { return q.matches(n) })
}

// add reports whether a tree is of a new kind that some rule can use.
func (p *place) add(n *node) bool {
	kind := make([]byte, len(p.patterns))
	for i, pattern := range p.patterns {
		if pattern.matches(n) {
			kind[i]++
		}
		if n.twin != nil && pattern.matches(n.twin) {
			kind[i]++
		}
	}
	if p.seen[string(kind)] || slices.Max(kind) == 0 {
		return false
	}
	p.seen[string(kind)], p.kinds = true, append(p.kinds, n)
	return true
}

// combine yields each list of operands that has n at one place, and known kinds at the others.
func combine(places []*place, at int, n *node, kids []*node, yield func([]*node)) {
	if len(kids) == len(places) {
		yield(kids)
		return
	}
	choices := places[len(kids)].kinds
	if len(kids) == at {
		choices = []*node{n}
	}
	for _, kid := range choices {
		combine(places, at, n, append(slices.Clip(kids), kid), yield)
	}
}

// mostConditions is how many conditions of one node are tried in every combination.
const mostConditions = 8

// hasTooManyConditions reports whether [subsets] misses a combination that matters, as that of a rule and a chain rule does.
func (g *grammar) hasTooManyConditions(op *symbol) bool {
	return len(g.conditionsAt(op)) > mostConditions && slices.ContainsFunc(g.chains, func(r *rule) bool { return r.condition != nil })
}

// subsets returns all subsets or, of a large set, the empty one and those that leave out one member or none.
func subsets(set []*condition) [][]*condition {
	all := [][]*condition{nil}
	for i, c := range set {
		if len(set) > mostConditions {
			all = append(all, slices.Concat(set[:i], set[i+1:]))
			continue
		}
		for _, subset := range all {
			all = append(all, append(slices.Clip(subset), c))
		}
	}
	if len(set) > mostConditions {
		all = append(all, set)
	}
	return all
}
