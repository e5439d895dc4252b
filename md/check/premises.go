package check

import (
	"slices"

	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// In a tree grammar, an extern predicate that a rule asks of its own root is a premise: it says which trees
// the rule covers, as a dynamic cost does in lburg. So the sentences that the rule derives have it true there.
//
// If con -> LAshift("CNST"(small)) "CNST" is the only rule for "CNST", a constant that is not small is in no sentence, and so is no block.

// findPremises records each rule's premises, as the answers that they need of its first token.
func (g *grammar) findPremises() {
	g.premises = make([]answerSet, len(g.Rules))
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
			if (root.Whole || root.First == rule.Right[0]) && mentions(root.Test, builtin.Extern) && g.testID(root.Test) != noTest {
				g.premises[id] = g.answers.with(g.premises[id], answer{g.testID(root.Test), true})
			}
		}
	}
}

// premisesBelow returns, for each nonterminal that chain rules lead to from a goal, the premises of each way there.
func (s *sentences) premisesBelow(goal lr.Symbol) map[lr.Symbol][]answerSet {
	ways := map[lr.Symbol][]answerSet{}
	var visit func(from lr.Symbol, answers answerSet)
	visit = func(from lr.Symbol, answers answerSet) {
		needsNoMore := func(known answerSet) bool { return s.answers.includes(answers, known) }
		if from == lr.End || slices.ContainsFunc(ways[from], needsNoMore) || !s.spend(1+len(ways[from])) {
			return
		}
		ways[from] = append(ways[from], answers)
		for _, id := range s.rulesOf[from] {
			visit(s.corner(id), s.answers.union(answers, s.premises[id]))
		}
	}
	visit(goal, noAnswers)
	return ways
}

// denies reports whether a token is known to fail one of a rule's premises.
func (g *grammar) denies(t token, id lr.RuleID) bool {
	return g.answers.some(g.premises[id], func(a answer) bool { return g.answers.has(t.answers, answer{a.test, false}) })
}
