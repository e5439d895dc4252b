package burg

import (
	"math"
	"slices"
	"strings"
)

// Labelling is dynamic programming from the leaves up: a node's cost as each nonterminal, first by patterns, then by chain rules.
//
//	con -> CNST 0,  reg -> con 1,  reg -> ADD reg con 1        CNST             con 0, reg 1
//	                                                           ADD CNST CNST    reg 2

// A node is a tree, labelled as iburg would label it. A nil node is a hole, which
// matches anything, so a tree with holes has a cover if some way to fill them might.
type node struct {
	op      *symbol
	kids    []*node
	refused []*condition // the others hold
	own     costs        // by the rules that have op at their root
	best    costs        // by those and chain rules
	twin    *node        // the same tree under other rules, where two sets of them are compared
}

// costs holds, by nonterminal, the least cost of a cover.
type costs []int64

const noCover = math.MaxInt64

func (g *grammar) newNode(op *symbol, kids []*node, refused []*condition) *node {
	n := &node{op: op, kids: kids, refused: refused, own: slices.Repeat(costs{noCover}, len(g.nonterminals))}
	for _, r := range op.rules {
		if cost := r.right[1:].cost(kids); cost != noCover && n.allows(r) {
			n.own[r.left.index] = min(n.own[r.left.index], cost+int64(r.cost))
		}
	}
	n.best = n.through(g.chains)
	return n
}

func (n *node) allows(r *rule) bool { return !r.retired && !slices.Contains(n.refused, r.condition) }

// through returns the node's costs with just these chain rules.
func (n *node) through(chains []*rule) costs {
	best := slices.Clone(n.own)
	for changed := true; changed; {
		changed = false
		for _, r := range chains {
			if cost := best[r.right[0].index]; cost != noCover && cost+int64(r.cost) < best[r.left.index] && n.allows(r) {
				best[r.left.index], changed = cost+int64(r.cost), true
			}
		}
	}
	return best
}

// cost returns the least that a pattern's nonterminals cost, where it is laid over as many trees as it has.
func (p pattern) cost(trees []*node) (total int64) {
	for i := 0; len(p) > 0; i++ {
		var first pattern
		first, p = p.cut()
		cost := int64(noCover)
		switch n := trees[i]; {
		case n == nil:
			cost = 0
		case !first[0].isTerminal:
			cost = n.best[first[0].index]
		case first[0] == n.op:
			cost = first[1:].cost(n.kids)
		}
		if cost == noCover {
			return noCover
		}
		total += cost
	}
	return total
}

func (p pattern) matches(trees ...*node) bool { return p.cost(trees) != noCover }

// flatten lists the nodes and holes of some trees in prefix order.
func flatten(trees ...*node) (list []*node) {
	for todo := slices.Clone(trees); len(todo) > 0; {
		n := todo[0]
		if list, todo = append(list, n), todo[1:]; n != nil {
			todo = slices.Concat(n.kids, todo)
		}
	}
	return list
}

// String spells a tree without holes as `affix match` reads it.
func (n *node) String() string {
	var words []string
	for _, n := range flatten(n) {
		words = append(words, n.op.name)
	}
	return strings.Join(words, " ")
}

// replace returns the trees with one node replaced.
func (g *grammar) replace(trees []*node, old, with *node) []*node {
	changed := slices.Clone(trees)
	for i, n := range trees {
		if n == old {
			changed[i] = with
		} else if n != nil {
			if kids := g.replace(n.kids, old, with); !slices.Equal(kids, n.kids) {
				changed[i] = g.newNode(n.op, kids, n.refused)
			}
		}
	}
	return changed
}
