package check

import (
	"maps"
	"slices"

	"github.com/affix/affix/md/lr"
)

// A rule that the search never reduces by is explained at the furthest item that it reaches, by the rules that go on there.
// Of two rules s -> "a" x, the second is dropped after "a", where the first awaits the same symbols: so that one shadows it.

// activity is what the matcher may do. It errs towards too much, so what it lacks never happens.
type activity struct {
	fired   []bool // by rule
	reached []bool // by table state
}

// tableActivity takes every cell of the table as possible.
func (g *grammar) tableActivity() activity {
	a := activity{make([]bool, len(g.Rules)), slices.Repeat([]bool{true}, len(g.table.Actions))}
	seen := map[lr.Action]bool{}
	for _, cells := range g.table.Actions {
		for _, cell := range cells {
			g.outcomes(cell, seen)
		}
	}
	for action := range seen {
		if action.Kind == lr.Reduce {
			a.fired[action.Target] = true
		}
	}
	return a
}

// outcomes adds the actions of a cell's decision tree to a set.
func (g *grammar) outcomes(action lr.Action, set map[lr.Action]bool) {
	if action.Kind == lr.Block || set[action] {
		return
	}
	if set[action] = true; action.Kind == lr.Ask {
		g.outcomes(g.table.Tests[action.Target].Then, set)
		g.outcomes(g.table.Tests[action.Target].Else, set)
	}
}

// checkRules reports the rules that never fire. Beyond a block or a loop nothing
// fires, so while there is one, only the rules that lose to another are reported.
func (g *grammar) checkRules(a activity, faulty bool) (findings []Finding) {
	var unfired []lr.RuleID
	for id, rule := range g.Rules {
		if !a.fired[id] && !rule.Hidden && g.isUseful(lr.RuleID(id)) {
			unfired = append(unfired, lr.RuleID(id))
		}
	}
	if len(unfired) == 0 {
		return nil
	}
	furthest, conflicting := g.furthestItems(a), map[lr.RuleID][]lr.RuleID{}
	unfired = slices.DeleteFunc(unfired, func(id lr.RuleID) bool {
		conflicting[id] = slices.DeleteFunc(g.conflicting(id, furthest[id]), func(r lr.RuleID) bool { return r == id || !a.fired[r] || g.Rules[r].Hidden })
		return faulty && len(conflicting[id]) == 0
	})
	for _, copies := range g.bySource(unfired) {
		first, names := copies.members[0], g.ruleNames(copies.members)
		f := Finding{Severity: Warning, Kind: NeverFires, Pos: copies.key, Rules: names, Message: list(names) + " can never fire"}
		switch winners := conflicting[first]; {
		case len(winners) == 0:
			f.Notes = []string{"no input gets through its right side and predicates, where its left side is wanted"}
		case winners[0] < first:
			f.Notes = []string{"it is shadowed by " + g.cite(winners...)}
			f.Suggestion = "if it is a special case, move it before " + g.Grammar.RuleName(winners[0]) + "; if not, delete it"
		default:
			f.Notes = []string{"it always gives way to " + g.cite(winners...)}
			f.Suggestion = "give it a predicate that says when it should win, or delete it"
		}
		findings = append(findings, f)
	}
	return findings
}

// progress is how far a rule comes, and in which states.
type progress struct {
	dot    int
	states []lr.TableState
}

func (g *grammar) furthestItems(a activity) []progress {
	furthest := make([]progress, len(g.Rules))
	for state, reached := range a.reached {
		if !reached {
			continue
		}
		for _, item := range g.table.Live(lr.TableState(state)) {
			if p := &furthest[item.Rule]; item.Dot > p.dot {
				*p = progress{item.Dot, []lr.TableState{lr.TableState(state)}}
			} else if item.Dot == p.dot {
				p.states = append(p.states, lr.TableState(state))
			}
		}
	}
	return furthest
}

// conflicting returns, in file order, the rules that go on where a rule stops.
func (g *grammar) conflicting(id lr.RuleID, p progress) []lr.RuleID {
	const mostStates = 8
	conflicting, rest := map[lr.RuleID]bool{}, g.Grammar.Right(id)[p.dot:]
	for _, state := range p.states[:min(len(p.states), mostStates)] {
		if twins := g.earlierTwins(state, lr.Item{Rule: id, Dot: p.dot}); len(rest) > 0 && len(twins) > 0 {
			return twins
		}
		actions := map[lr.Action]bool{}
		for _, terminal := range g.continuations(state, lr.Item{Rule: id, Dot: p.dot}) {
			g.outcomes(g.table.Actions[state][terminal], actions)
		}
		for action := range actions {
			if action.Kind == lr.Reduce {
				conflicting[lr.RuleID(action.Target)] = true
			} else if action.Kind == lr.Shift && len(rest) == 0 {
				conflicting[g.table.Live(lr.TableState(action.Target))[0].Rule] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(conflicting))
}

// earlierTwins returns the earlier rules that await the same symbols as an item, and no guard that it lacks.
// The table drops the item as soon as one of them is sure to beat it.
func (g *grammar) earlierTwins(state lr.TableState, it lr.Item) (twins []lr.RuleID) {
	own := g.guardsAhead(it)
	for _, other := range g.table.Live(state) {
		if other.Rule < it.Rule && slices.Equal(g.Grammar.Right(other.Rule)[other.Dot:], g.Grammar.Right(it.Rule)[it.Dot:]) &&
			!slices.ContainsFunc(g.guardsAhead(other), func(text string) bool { return !slices.Contains(own, text) }) {
			twins = append(twins, other.Rule)
		}
	}
	slices.Sort(twins)
	return slices.Compact(twins)
}

func (g *grammar) guardsAhead(it lr.Item) (texts []string) {
	for i, guard := range g.Grammar.Rules[it.Rule].Guards {
		if guard.At >= it.Dot {
			texts = append(texts, g.Rules[it.Rule].Guards[i].Text)
		}
	}
	return texts
}

// continuations returns the look-aheads on which an item could go on.
func (g *grammar) continuations(state lr.TableState, item lr.Item) (terminals []lr.Symbol) {
	right := g.Grammar.Right(item.Rule)
	if item.Dot == len(right) {
		return g.Automaton.Lookaheads(g.table.State(state), item)
	}
	seen := map[lr.Symbol]bool{right[item.Dot]: true}
	for queue := []lr.Symbol{right[item.Dot]}; len(queue) > 0; queue = queue[1:] {
		if g.Grammar.IsTerminal(queue[0]) {
			terminals = append(terminals, queue[0])
		}
		for _, id := range g.rulesOf[queue[0]] {
			if first := g.Grammar.Right(id); len(first) > 0 && !seen[first[0]] {
				seen[first[0]], queue = true, append(queue, first[0])
			}
		}
	}
	return terminals
}
