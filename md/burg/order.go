package burg

import (
	"cmp"
	"maps"
	"slices"
)

// The order of the rules is improved by hill climbing. Where the matcher's cover of a sample is dear, its first
// reduction that a cheapest cover lacks names two rules. If it took reg -> con where the cheapest cover has
// addr -> con, the second is moved above the first, and stays there if the samples get cheaper and no more of them fail.

// sortRules puts large patterns before small ones, and cheap before dear.
func (g *grammar) sortRules() {
	plain := func(r *rule) int { return map[bool]int{true: 1}[r.condition == nil] }
	slices.SortStableFunc(g.rules, func(a, b *rule) int {
		return cmp.Or(cmp.Compare(a.section(), b.section()), len(b.right)-len(a.right), cmp.Compare(a.cost, b.cost), plain(a)-plain(b))
	})
}

// A section is a part of the description. Any order of the rules within it is safe.
type section uint8

const (
	patterns section = iota
	openChains
	cyclicChains // last, so that the matcher leaves a circle when it can
	retiredRules
)

func (r *rule) section() section {
	switch {
	case r.retired:
		return retiredRules
	case r.cyclic:
		return cyclicChains
	case r.isChain():
		return openChains
	}
	return patterns
}

// A promotion moves a rule that the cheapest cover has above the one that the matcher took.
type promotion struct{ better, taken *rule }

// improveOrder tries the promotions that promise most, and keeps those that make the samples cheaper.
func (s *steering) improveOrder(best trial) trial {
	const mostTries = 24
	tried := map[promotion]bool{}
	for range mostTries {
		p, ok := s.nextPromotion(best, tried)
		if !ok {
			break
		}
		tried[p] = true
		before := s.rules
		s.rules = without(before, p.better)
		s.rules = slices.Insert(s.rules, slices.Index(s.rules, p.taken), p.better)
		if t, err := s.try(); err == nil && len(t.failures) <= len(best.failures) && t.excess < best.excess {
			best = t
		} else {
			s.rules = before
		}
	}
	return best
}

func (g *grammar) nextPromotion(t trial, tried map[promotion]bool) (promotion, bool) {
	promise := map[promotion]int64{}
	for _, r := range t.dear {
		p := g.divergence(r)
		if p.better != nil && !tried[p] && p.better.section() == p.taken.section() &&
			slices.Index(g.rules, p.better) > slices.Index(g.rules, p.taken) {
			promise[p] += r.excess()
		}
	}
	if len(promise) == 0 {
		return promotion{}, false
	}
	return slices.MaxFunc(slices.Collect(maps.Keys(promise)), func(a, b promotion) int {
		return cmp.Or(cmp.Compare(promise[a], promise[b]), b.better.number-a.better.number, b.taken.number-a.taken.number)
	}), true
}

// divergence returns the first reductions in which a run and a cheapest cover differ, if they end at one token.
func (g *grammar) divergence(r *run) promotion {
	for i, step := range g.cover(nil, r.tokens[0], g.nonterminals[0], r.reduced) {
		if i == len(r.reduced) {
			break
		}
		if taken := r.reduced[i]; taken != step && lastToken(taken.node) == lastToken(step.node) {
			return promotion{step.rule, taken.rule}
		} else if taken != step {
			break
		}
	}
	return promotion{}
}

func lastToken(n *node) *node {
	for len(n.kids) > 0 {
		n = n.kids[len(n.kids)-1]
	}
	return n
}

// cover appends the reductions of a cheapest cover. Among equals it takes those of the matcher.
func (g *grammar) cover(steps []reduction, n *node, goal *symbol, matched []reduction) []reduction {
	var upwards []reduction
	for seen := []*symbol{goal}; ; {
		var best *rule
		for _, r := range goal.rules {
			cost := r.right.cost([]*node{n})
			isCheapest := cost != noCover && cost+int64(r.cost) == n.best[goal.index] && n.allows(r)
			if isCheapest && !slices.Contains(seen, r.right[0]) && (best == nil || slices.Contains(matched, reduction{r, n})) {
				best = r
			}
		}
		if best == nil {
			return steps // it went round a circle that costs nothing; the cover is cut short
		}
		if upwards = slices.Insert(upwards, 0, reduction{best, n}); !best.isChain() {
			return append(g.coverLeaves(steps, best.right, n, matched), upwards...)
		}
		goal, seen = best.right[0], append(seen, best.right[0])
	}
}

func (g *grammar) coverLeaves(steps []reduction, p pattern, n *node, matched []reduction) []reduction {
	if !p[0].isTerminal {
		return g.cover(steps, n, p[0], matched)
	}
	first, rest := p, p[1:]
	for _, kid := range n.kids {
		first, rest = rest.cut()
		steps = g.coverLeaves(steps, first, kid, matched)
	}
	return steps
}
