package burg

import (
	"fmt"
	"slices"
)

// Chain rules go round in circles, such as reg -> addr -> reg, and the way out depends on which nonterminal
// is wanted. But the operands that begin with one terminal need few of them. So for each terminal the import
// drops the chain rules that make no cover cheaper. The order of the rules can lead out of a circle that is alone;
// where circles meet, the import also drops from them the rules that no cover needs.
//
// With reg -> REG, addr -> reg and reg -> addr, a REG is a reg already, so for it reg -> addr is dropped.
// With addr -> GLOBAL too, a GLOBAL keeps reg -> addr and drops addr -> reg. Neither can then go round.

// A pruning decides on the chain rules for one terminal.
type pruning struct {
	goals []int // the nonterminals that patterns ask for
	cases []*labelling
	kept  []*rule
	work  int // left to spend; after that the rules are kept
}

// A labelling stands for trees whose costs differ only by a constant.
type labelling struct {
	*node
	weight int64
}

func (g *grammar) pruneChains(samples []*node) {
	// With some kinds missing, a rule may be dropped that is needed; the final check finds that out.
	kinds, _ := g.everyKind(g.newNode)
	byRoot := make([][]*node, len(g.terminals))
	for _, n := range append(kinds, flattenEach(samples)...) {
		byRoot[n.op.index] = append(byRoot[n.op.index], n)
	}
	const mostWork = 300_000_000
	p, tangled := pruning{goals: g.goals(), work: mostWork}, circlesMeet(g.chains)
	for _, op := range g.terminals {
		p.cases = g.labellings(byRoot[op.index])
		relevant := p.reached(g.chains, g.chains)
		p.kept = relevant
		if p.dropUseless(); tangled {
			p.breakCircles()
		}
		live := p.reached(relevant, p.kept)
		for _, r := range relevant {
			if slices.Contains(p.kept, r) {
				r.kept, r.cyclic = append(r.kept, op), r.cyclic || isCyclic(r, p.kept)
			} else if slices.Contains(live, r) {
				r.dropped = append(r.dropped, op)
			}
		}
	}
}

func flattenEach(trees []*node) (nodes []*node) {
	for _, tree := range trees {
		nodes = append(nodes, flatten(tree)...)
	}
	return nodes
}

func (g *grammar) goals() []int {
	goals := []int{0}
	for _, r := range g.rules {
		for _, s := range r.right[1:] {
			if !s.isTerminal && !r.retired && !slices.Contains(goals, s.index) {
				goals = append(goals, s.index)
			}
		}
	}
	return goals
}

func (g *grammar) labellings(trees []*node) (cases []*labelling) {
	byKey := map[string]*labelling{}
	for _, n := range trees {
		var key []byte
		least := slices.Min(n.own)
		for i, cost := range n.own {
			if cost != noCover {
				key = fmt.Append(key, i, cost-least, " ")
			}
		}
		for _, r := range g.chains {
			if !n.allows(r) {
				key = fmt.Append(key, "!", r.number)
			}
		}
		if byKey[string(key)] == nil {
			byKey[string(key)] = &labelling{node: n}
			cases = append(cases, byKey[string(key)])
		}
		byKey[string(key)].weight++
	}
	return cases
}

// reached returns the rules whose right sides some chain rules can lead to.
func (p *pruning) reached(rules, chains []*rule) []*rule {
	var all []costs
	for _, c := range p.cases {
		all = append(all, c.through(chains))
	}
	return slices.DeleteFunc(slices.Clone(rules), func(r *rule) bool {
		return !slices.ContainsFunc(all, func(c costs) bool { return c[r.right[0].index] != noCover })
	})
}

// loss returns how much dearer than the cheapest the covers are with some chain rules, or noCover if one is lost.
func (p *pruning) loss(chains []*rule) (loss int64) {
	p.work -= len(p.cases) * (len(chains) + len(p.goals))
	for _, c := range p.cases {
		costs := c.through(chains)
		for _, goal := range p.goals {
			if costs[goal] == noCover && c.best[goal] != noCover {
				return noCover
			}
			loss += c.weight * (costs[goal] - c.best[goal])
		}
	}
	return loss
}

func without[T comparable](list []T, member T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(other T) bool { return other == member })
}

func (p *pruning) dropUseless() {
	loss := p.loss(p.kept)
	for _, r := range slices.Backward(p.kept) {
		if others := without(p.kept, r); p.work > 0 && p.loss(others) == loss {
			p.kept = others
		}
	}
}

func (p *pruning) breakCircles() {
	for {
		var best *rule
		least := int64(noCover)
		for _, r := range p.kept {
			if p.work -= len(p.kept); p.work <= 0 || !isCyclic(r, p.kept) {
				continue
			}
			if loss := p.loss(without(p.kept, r)); loss < least {
				best, least = r, loss
			}
		}
		if best == nil {
			return
		}
		p.kept, best.missed = without(p.kept, best), true
		p.dropUseless()
	}
}

// circlesMeet reports whether some nonterminal has two ways to go round.
func circlesMeet(chains []*rule) bool {
	goesRound := map[*symbol]bool{}
	for _, r := range chains {
		if !isCyclic(r, chains) {
			continue
		} else if goesRound[r.right[0]] {
			return true
		}
		goesRound[r.right[0]] = true
	}
	return false
}

// isCyclic reports whether chain rules lead from a rule's left side back to its right side.
func isCyclic(r *rule, chains []*rule) bool {
	reached := []*symbol{r.left}
	for i := 0; i < len(reached); i++ {
		for _, next := range chains {
			if next.right[0] == reached[i] && !slices.Contains(reached, next.left) {
				reached = append(reached, next.left)
			}
		}
	}
	return slices.Contains(reached, r.right[0])
}

// chainsAt returns the chain rules that are in use on operands that begin with a terminal.
func (g *grammar) chainsAt(op *symbol) []*rule {
	return slices.DeleteFunc(slices.Clone(g.chains), func(r *rule) bool { return !slices.Contains(r.kept, op) })
}
