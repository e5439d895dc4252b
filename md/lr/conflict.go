package lr

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
)

// A Conflict is a state and look-ahead for which the automaton has several moves.
type Conflict struct {
	State      StateID
	Lookahead  Symbol
	Candidates []Candidate // in file order
	// Winner indexes the candidate that is taken if every predicate holds.
	// It is -1 where a nonassociative operator forbids them all.
	Winner  int
	Decider Decider
	// ShiftReduce and ReduceReduce count, as Bison does, what precedence leaves unsettled.
	ShiftReduce, ReduceReduce int
}

// A Candidate is one of the moves in a conflict.
type Candidate struct {
	Kind ActionKind // Shift, Reduce or Accept
	// Item is the complete item of a reduction, or the kernel item that gives a shift its rank.
	Item      Item
	Guarded   bool // a predicate may have removed it, or lowered its rank
	Overruled bool // precedence removes it
}

// A Decider is what settles a conflict.
type Decider uint8

// The deciders.
const (
	ByPrecedence      Decider = iota // only one candidate or none is left, so the conflict does not count
	ByPredicate                      // the winner is guarded, so it is settled at run time
	ByShiftPreference                // an earlier reduction has no predicate and gives way
	ByFileOrder
)

// String names what decided, as reports do.
func (d Decider) String() string {
	names := []string{"precedence", "predicate", "shift preference", "file order"}
	if int(d) >= len(names) {
		return fmt.Sprintf("Decider(%d)", d)
	}
	return names[d]
}

// Conflicts returns the conflicts in order of state and look-ahead.
func (a *Automaton) Conflicts() []Conflict {
	var conflicts []Conflict
	g := newGuide(a.x)
	for s := range StateID(len(a.states)) {
		var open, sure *view
		for c := range a.conflictsOf(s) {
			if open == nil {
				roots := g.rootsOf(s, a.states[s].core.kernel)
				open = g.newView(roots, allPass)
				sure = g.newView(slices.DeleteFunc(slices.Clone(roots), g.guardedSoFar), nonePass)
			}
			c.Candidates = slices.Clone(c.Candidates)
			for i := range c.Candidates {
				a.describe(&c, &c.Candidates[i], g, open, sure)
			}
			c.order(a.Grammar)
			conflicts = append(conflicts, c)
		}
	}
	return conflicts
}

// ConflictCount returns the number of shift/reduce and reduce/reduce conflicts together,
// as Bison counts them: those that precedence settles are left out, and predicates are ignored.
func (a *Automaton) ConflictCount() int {
	count := 0
	for s := range StateID(len(a.states)) {
		for c := range a.conflictsOf(s) {
			count += c.ShiftReduce + c.ReduceReduce
		}
	}
	return count
}

// conflictsOf yields a state's conflicts with precedence applied. The shift, if any, is
// the last candidate and has no item yet. The candidates are reused by the next conflict.
func (a *Automaton) conflictsOf(s StateID) iter.Seq[Conflict] {
	return func(yield func(Conflict) bool) {
		complete := a.completeItems(s)
		if len(complete) == 0 {
			return
		}
		items, lookaheads := a.x.export(complete), make([]set, len(complete))
		for i, it := range complete {
			lookaheads[i] = a.lookahead(s, it)
		}
		var candidates []Candidate
		for token := range Symbol(a.Grammar.Terminals) {
			candidates = candidates[:0]
			for i, on := range lookaheads {
				if on.has(token) {
					candidates = append(candidates, Candidate{Kind: Reduce, Item: items[i]})
				}
			}
			if _, ok := a.Goto(s, token); ok {
				candidates = append(candidates, Candidate{Kind: Shift})
			}
			if len(candidates) < 2 {
				continue
			}
			c := Conflict{State: s, Lookahead: token, Candidates: candidates}
			if c.applyPrecedence(a.Grammar); !yield(c) {
				return
			}
		}
	}
}

func (c *Conflict) applyPrecedence(g *Grammar) {
	shift := &c.Candidates[len(c.Candidates)-1]
	if shift.Kind != Shift {
		c.ReduceReduce = len(c.Candidates) - 1
		return
	}
	reductions := len(c.Candidates) - 1
	for i := 0; i < len(c.Candidates)-1 && !shift.Overruled && c.Lookahead != End; i++ {
		r := &c.Candidates[i]
		outcome := compare(g.Rules[r.Item.Rule].Precedence, g.Symbols[c.Lookahead].Precedence)
		shift.Overruled = outcome == reductionWins || outcome == neitherWins
		if outcome == shiftWins || outcome == neitherWins {
			r.Overruled = true
			reductions--
		}
		if outcome == neitherWins {
			c.Winner = -1
		}
	}
	c.ReduceReduce = max(reductions-1, 0)
	if reductions > 0 && !shift.Overruled {
		c.ShiftReduce = 1
	}
}

// guardedSoFar reports whether an item has a guard at or before its dot.
func (g *guide) guardedSoFar(it item) bool {
	return slices.ContainsFunc(g.guard[it-item(g.dot(it)):it+1], func(c condition) bool { return c != always })
}

// describe ranks a shift and says whether a candidate is guarded.
// In the open view every guard passes, and in the sure view none does.
func (a *Automaton) describe(c *Conflict, candidate *Candidate, g *guide, open, sure *view) {
	isSure := func(it item) bool { return g.guard[it] == always && g.rankOf(sure, it) != unranked }
	switch {
	case candidate.Kind == Reduce:
		candidate.Guarded = !isSure(g.internal(candidate.Item))
		return
	case c.Lookahead == End:
		candidate.Kind, candidate.Item = Accept, Item{AcceptRule, 1}
		return
	}
	target, _ := a.Goto(c.State, c.Lookahead)
	rank, sureRank := unranked, unranked
	for _, it := range a.states[target].core.kernel {
		rank = min(rank, g.rankOf(open, it-1))
		if isSure(it - 1) {
			sureRank = min(sureRank, g.rankOf(sure, it-1))
		}
	}
	root := slices.IndexFunc(open.roots, func(it item) bool {
		return g.ruleOf[it] == rank && g.restFirst.at(int32(it)).has(c.Lookahead)
	})
	candidate.Item, candidate.Guarded = g.export(open.roots[root : root+1])[0], sureRank != rank
}

// order sorts the candidates into file order, and finds the winner and the decider.
func (c *Conflict) order(g *Grammar) {
	last := c.Candidates[len(c.Candidates)-1]
	shifts := last.Kind != Reduce && !last.Overruled
	slices.SortFunc(c.Candidates, func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(a.Item.Rule, b.Item.Rule), cmp.Compare(a.Kind, b.Kind))
	})
	if c.Winner < 0 {
		return
	}
	c.Decider = ByFileOrder
	for i, candidate := range c.Candidates {
		if candidate.Overruled {
			continue
		}
		if candidate.Kind != Reduce || !shifts || g.Rules[candidate.Item.Rule].Predicated {
			c.Winner = i
			break
		}
		c.Decider = ByShiftPreference
	}
	if c.ShiftReduce+c.ReduceReduce == 0 {
		c.Decider = ByPrecedence
	} else if c.Candidates[c.Winner].Guarded {
		c.Decider = ByPredicate
	}
}
