package check

import (
	"slices"
	"strings"

	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// In a tree grammar, an extern predicate that a rule asks of its own root is a premise: it says which trees
// the rule covers, as a dynamic cost does in lburg. So the sentences that the rule derives have it true there.

// findPremises records each rule's premises, as the answers that they need of its first token.
func (g *grammar) findPremises() {
	g.premises = make([]string, len(g.Rules))
	for id, rule := range g.Grammar.Rules {
		for _, guard := range rule.Guards {
			if !g.IsTree || guard.At > 0 {
				break
			}
			f := guard.Formula
			if f.Op == lr.Or && len(f.Args) == 1 {
				f = f.Args[0]
			}
			if f.Op != lr.Is || len(g.Atoms[f.Atom].Pattern) != 1 {
				continue
			}
			root := g.Atoms[f.Atom].Pattern[0]
			if (root.Whole || root.First == rule.Right[0]) && mentions(root.Test, builtin.Extern) && g.testID(root.Test) != 0 {
				g.premises[id] += answer(g.testID(root.Test), true)
			}
		}
	}
}

// premisesBelow returns, for each nonterminal that chain rules lead to from a goal, the premises of each way there.
func (s *sentences) premisesBelow(goal lr.Symbol) map[lr.Symbol][]string {
	ways := map[lr.Symbol][]string{}
	var visit func(from lr.Symbol, answers string)
	visit = func(from lr.Symbol, answers string) {
		needsNoMore := func(known string) bool { return strings.Trim(known, answers) == "" }
		if from == lr.End || slices.ContainsFunc(ways[from], needsNoMore) || !s.spend(1+len(ways[from])) {
			return
		}
		ways[from] = append(ways[from], answers)
		for _, id := range s.rulesOf[from] {
			visit(s.corner(id), answers+s.premises[id])
		}
	}
	visit(goal, "")
	return ways
}

// denies reports whether a token is known to fail one of a rule's premises.
func (g *grammar) denies(t token, id lr.RuleID) bool {
	return strings.ContainsFunc(g.premises[id], func(holds rune) bool { return strings.Contains(t.answers, answer(holds/2, false)) })
}
