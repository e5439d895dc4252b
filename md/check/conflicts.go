package check

import (
	"slices"

	"github.com/affix/affix/md/lr"
)

// A grammar without predicates matches all its sentences if, at every conflict, a derivation that
// needs the losing move can be rearranged to take the winning one. That is so for the two usual
// ambiguities, whose inputs nest too freely for the search to finish:
//
//	E -> ... E .   against   E -> E . t ...    either way round: the operators are regrouped
//	A -> x .       against   A -> x . t y      for the shift: t y moves to the innermost A

// conflictsAreHarmless reports whether that argument covers the grammar.
func (g *grammar) conflictsAreHarmless() bool {
	const mostConflicts = 2_000
	conflicts := g.Automaton.Conflicts()
	if len(conflicts) > mostConflicts || slices.ContainsFunc(g.Grammar.Rules, func(r lr.Rule) bool { return len(r.Guards) > 0 }) {
		return false
	}
	if len(conflicts) > 0 && g.canIdle() {
		return false
	}
	for _, c := range conflicts {
		if len(c.Candidates) != 2 || c.Winner < 0 || !g.isHarmless(c, c.Candidates[c.Winner], c.Candidates[1-c.Winner]) {
			return false
		}
	}
	return true
}

func (g *grammar) isHarmless(c lr.Conflict, winner, loser lr.Candidate) bool {
	if winner.Kind == lr.Reduce && loser.Kind == lr.Shift {
		left := g.Grammar.Rules[winner.Item.Rule].Left
		return g.isRightRecursive(winner.Item.Rule) && !slices.ContainsFunc(g.Automaton.Items(c.State), func(it lr.Item) bool {
			return it != winner.Item && !g.isInfix(it, left)
		})
	}
	if winner.Kind != lr.Shift || loser.Kind != lr.Reduce {
		return false
	}
	reduced := &g.Grammar.Rules[loser.Item.Rule]
	for _, it := range g.placesAfter(reduced.Left, c.Lookahead) {
		rule := &g.Grammar.Rules[it.Rule]
		extends := rule.Left == reduced.Left && slices.Equal(rule.Right[:it.Dot], reduced.Right)
		if !extends && !(g.isInfix(it, reduced.Left) && g.isRightRecursive(loser.Item.Rule)) {
			return false
		}
	}
	return true
}

func (g *grammar) isRightRecursive(id lr.RuleID) bool {
	rule := &g.Grammar.Rules[id]
	return len(rule.Right) > 1 && rule.Right[len(rule.Right)-1] == rule.Left
}

// isInfix reports whether an item is E -> E . t ...
func (g *grammar) isInfix(it lr.Item, e lr.Symbol) bool {
	right := g.Grammar.Right(it.Rule)
	return it.Rule != lr.AcceptRule && g.Grammar.Rules[it.Rule].Left == e &&
		it.Dot == 1 && len(right) > 1 && right[0] == e && g.Grammar.IsTerminal(right[1])
}

// placesAfter returns the places in right sides where a terminal may come straight after a nonterminal.
func (g *grammar) placesAfter(nonterminal, terminal lr.Symbol) (places []lr.Item) {
	nullable := g.Automaton.Nullable
	// endsIn holds the symbols that can end with the nonterminal, and follows those that can begin after it.
	endsIn, follows := map[lr.Symbol]bool{nonterminal: true}, map[lr.Symbol]bool{}
	for known := 0; known < len(endsIn)+len(follows); {
		known, places = len(endsIn)+len(follows), nil
		for id, rule := range g.Grammar.Rules {
			inherited, own := follows[rule.Left], false
			for dot, s := range rule.Right {
				if inherited || own {
					if follows[s] = true; s == terminal {
						places = append(places, lr.Item{Rule: lr.RuleID(id), Dot: dot})
					}
				}
				inherited, own = inherited && nullable(s), endsIn[s] || own && nullable(s)
			}
			if own {
				endsIn[rule.Left] = true
			}
		}
	}
	return places
}

// canIdle reports whether some nonterminal derives itself, or begins with itself after symbols that may be empty.
func (g *grammar) canIdle() bool {
	nullable := g.Automaton.Nullable
	solid := func(s lr.Symbol) bool { return !nullable(s) }
	// An edge that adds tokens on the right is plain left recursion, and lets the matcher move on.
	var chains, corners [][2]lr.Symbol
	hidden := false
	for _, rule := range g.Grammar.Rules {
		for i, s := range rule.Right {
			if g.Grammar.IsTerminal(s) || slices.ContainsFunc(rule.Right[:i], solid) {
				break
			}
			if corners, hidden = append(corners, [2]lr.Symbol{rule.Left, s}), hidden || i > 0; !slices.ContainsFunc(rule.Right[i+1:], solid) {
				chains = append(chains, [2]lr.Symbol{rule.Left, s})
			}
		}
	}
	return hasCycle(chains) || hidden && hasCycle(slices.DeleteFunc(corners, func(e [2]lr.Symbol) bool { return g.isPlainRecursion(e) }))
}

// isPlainRecursion reports whether an edge leads from a nonterminal to itself, and never past an empty symbol.
func (g *grammar) isPlainRecursion(edge [2]lr.Symbol) bool {
	return edge[0] == edge[1] && !slices.ContainsFunc(g.rulesOf[edge[0]], func(id lr.RuleID) bool {
		right := g.Grammar.Right(id)
		for i := 1; i < len(right) && g.Automaton.Nullable(right[i-1]); i++ {
			if right[i] == edge[0] {
				return true
			}
		}
		return false
	})
}

func hasCycle(edges [][2]lr.Symbol) bool {
	for n := -1; n != len(edges); {
		n = len(edges)
		goesOn := map[lr.Symbol]bool{}
		for _, e := range edges {
			goesOn[e[0]] = true
		}
		edges = slices.DeleteFunc(edges, func(e [2]lr.Symbol) bool { return !goesOn[e[1]] })
	}
	return len(edges) > 0
}
