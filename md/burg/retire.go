package burg

import "slices"

// A guard sees a fixed number of tokens, and whether a pattern matches can depend on a node at any depth.
// If other rules cover all that such a pattern does, the import does without it: covers get dearer, and none is lost.
//
// With con -> CNST | NEG con, only the leaf tells whether NEG NEG ... is a con. Given reg -> NEG reg, the second rule can go.

// troubled is the number of guards after which a rule is taken to be of that kind.
const troubled = 3

// findSpare returns the rule of an item, or of one that it serves at its level, that no tree needs.
func (q *inquest) findSpare(first item) *rule {
	for items := []item{first}; len(items) > 0; items = items[1:] {
		it := items[0]
		if !it.needed && q.isSpare(it.rule) {
			return it.rule
		}
		it.needed = true
		for _, parent := range q.live[it.level] {
			if it.dot == 0 && parent.awaits(it.left) && !q.blamed[parent] {
				q.blamed[parent], items = true, append(items, parent)
			}
		}
	}
	return nil
}

func (g *grammar) isSpare(r *rule) bool {
	kinds, complete := g.everyKind(func(op *symbol, kids []*node, refused []*condition) *node {
		n, twins := g.newNode(op, kids, refused), make([]*node, len(kids))
		for i, kid := range kids {
			twins[i] = kid.twin
		}
		r.retired = true
		n.twin, r.retired = g.newNode(op, twins, refused), false
		return n
	})
	return complete && !slices.ContainsFunc(kinds, func(n *node) bool { return n.best[0] != noCover && n.twin.best[0] == noCover })
}

// retire does without a rule, and starts afresh, since chain rules that were dropped may now be needed.
func (s *steering) retire(spare *rule) {
	spare.retired = true
	for _, r := range s.rules {
		r.guidance = guidance{}
	}
	for i, tree := range s.samples {
		s.samples[i] = s.relabel(tree)
		s.handicap += s.samples[i].best[0] - tree.best[0]
	}
	s.pruneChains(s.samples)
	s.sortRules()
}

func (g *grammar) relabel(n *node) *node {
	kids := make([]*node, len(n.kids))
	for i, kid := range n.kids {
		kids[i] = g.relabel(kid)
	}
	return g.newNode(n.op, kids, n.refused)
}
