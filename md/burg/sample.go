package burg

import (
	"math/rand/v2"
	"slices"
)

// A sampler derives random trees. Every rule that fits in the room left is equally likely.
type sampler struct {
	*grammar
	random   *rand.Rand
	size     []int   // by nonterminal: the nodes of its smallest tree, or tooLarge
	smallest []*rule // by nonterminal: the rule of that tree
	asked    [][]*condition
}

const tooLarge = 200

func (g *grammar) newSampler(seed uint64) *sampler {
	s := &sampler{grammar: g, random: rand.New(rand.NewPCG(seed, 0)),
		size: slices.Repeat([]int{tooLarge}, len(g.nonterminals)), smallest: make([]*rule, len(g.nonterminals))}
	for changed := true; changed; {
		changed = false
		for _, r := range g.rules {
			if size := s.sizeOf(r.right); size < s.size[r.left.index] {
				s.size[r.left.index], s.smallest[r.left.index], changed = size, r, true
			}
		}
	}
	for _, op := range g.terminals {
		s.asked = append(s.asked, g.conditionsAt(op))
	}
	return s
}

func (s *sampler) sizeOf(p pattern) (size int) {
	for _, symbol := range p {
		if size++; !symbol.isTerminal {
			size += s.size[symbol.index] - 1
		}
	}
	return size
}

// trees returns trees that the grammar covers, with up to so many nodes more than its smallest.
func (s *sampler) trees(count, slack int) (trees []*node) {
	for len(trees) < count && s.size[0] < tooLarge {
		trees = append(trees, s.derive(s.nonterminals[0], s.random.IntN(slack+1), nil))
	}
	return trees
}

// derive returns a tree of a nonterminal at whose root the needed conditions hold.
func (s *sampler) derive(goal *symbol, slack int, needed []*condition) *node {
	r := s.smallest[goal.index]
	const mostChainRules = 20
	for i, fitting := 0, 0; i < len(goal.rules) && len(needed) < mostChainRules; i++ {
		if size := s.sizeOf(goal.rules[i].right); size <= s.size[goal.index]+slack && size < tooLarge {
			if fitting++; s.random.IntN(fitting) == 0 {
				r = goal.rules[i]
			}
		}
	}
	return s.fill(r.right, slack+s.size[goal.index]-s.sizeOf(r.right), append(needed, r.condition))
}

func (s *sampler) fill(p pattern, slack int, needed []*condition) *node {
	if !p[0].isTerminal {
		return s.derive(p[0], slack, needed)
	}
	var kids []*node
	for rest := p[1:]; len(rest) > 0; {
		first, share := rest, slack
		if first, rest = rest.cut(); len(rest) > 0 {
			share = s.random.IntN(slack + 1)
		}
		kids, slack = append(kids, s.fill(first, share, nil)), slack-share
	}
	return s.newNode(p[0], kids, s.refusals(p[0], needed))
}

func (s *sampler) refusals(op *symbol, needed []*condition) (refused []*condition) {
	for _, c := range s.asked[op.index] {
		if !slices.Contains(needed, c) && s.random.IntN(2) == 0 {
			refused = append(refused, c)
		}
	}
	return refused
}

// read returns the tree that some terminals spell, with its conditions answered at random, and the terminals left over.
func (s *sampler) read(p pattern) (*node, pattern) {
	op, rest := p[0], p[1:]
	kids := make([]*node, op.operands)
	for i := range kids {
		kids[i], rest = s.read(rest)
	}
	return s.newNode(op, kids, s.refusals(op, nil)), rest
}
