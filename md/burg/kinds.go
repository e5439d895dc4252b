package burg

import (
	"slices"
)

// Two trees are of one kind, as an operand of a terminal, if the same patterns match them there.
// There are finitely many kinds, so a terminal over each kind of each operand, with each way for
// its conditions to turn out, shows every set of nonterminals that can cover a tree with that root.

// A place is one operand of a terminal.
type place struct {
	patterns []pattern // that rules have there
	seen     map[string]bool
	kinds    []*node
}

// everyKind returns, by terminal, a tree of each kind. It stops early if there are very many, and
// then a chain rule may be dropped that is needed; the final check finds that out.
func (g *grammar) everyKind() [][]*node {
	const mostTrees = 30_000
	places, byRoot := g.places(), make([][]*node, len(g.terminals))
	var queue []*node
	build := func(op *symbol, kids ...*node) {
		for _, refused := range subsets(g.conditionsAt(op)) {
			if len(queue) < mostTrees {
				n := g.newNode(op, kids, refused)
				queue, byRoot[op.index] = append(queue, n), append(byRoot[op.index], n)
			}
		}
	}
	for _, op := range g.terminals {
		if op.operands == 0 {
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
	return byRoot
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

// add reports whether a tree is of a new kind that some rule can use.
func (p *place) add(n *node) bool {
	kind := make([]byte, len(p.patterns))
	for i, pattern := range p.patterns {
		if pattern.matches(n) {
			kind[i] = 1
		}
	}
	if p.seen[string(kind)] || !slices.Contains(kind, 1) {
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

// subsets returns all subsets or, of a large set, those that leave out one member or none.
func subsets(set []*condition) [][]*condition {
	const most = 8
	all := [][]*condition{nil}
	for i, c := range set {
		if len(set) > most {
			all = append(all, slices.Concat(set[:i], set[i+1:]))
			continue
		}
		for _, subset := range all {
			all = append(all, append(slices.Clip(subset), c))
		}
	}
	if len(set) > most {
		all = append(all, set)
	}
	return all
}
