package yacc

import (
	"slices"

	"github.com/affix/affix/md/lr"
)

// markers says where the marker goes, and which token chooses each reduction.
//
// A marker before one item of a state would hide the look-ahead from the others.
// So it stands at the dot of every kernel item of a marked state, and any other
// state that has one of those items is marked too. A marked state can then do
// nothing but reduce the marker, and one marker serves them all.
type markers struct {
	a      *lr.Automaton
	states []stateFacts
	before map[lr.Item]bool  // the kernel items with a marker at the dot, and the empty rules that await a token
	choice map[lr.RuleID]int // from 1; rules that one state can reduce have different numbers
	used   []bool            // by rule: some state reduces it
}

type stateFacts struct {
	marked    bool
	complete  []lr.Item
	hasMove   []bool    // by look-ahead
	undecided bool      // yacc alone would not do what the matcher does
	sites     []lr.Item // its kernel and its empty rules
}

func placeMarkers(a *lr.Automaton, table *lr.Table) *markers {
	m := &markers{a: a, before: map[lr.Item]bool{}, choice: map[lr.RuleID]int{}, used: make([]bool, len(a.Grammar.Rules))}
	for s := range lr.StateID(a.StateCount()) {
		m.states = append(m.states, m.study(s))
	}
	for row, actions := range table.Actions {
		if s := &m.states[table.State(lr.TableState(row))]; !table.IsRefined(lr.TableState(row)) {
			for token, action := range actions {
				if action.Kind == lr.Ask || action.Kind == lr.Refine || action.Kind == lr.Block && s.hasMove[token] {
					s.undecided = true
				}
			}
		}
	}
	if slices.ContainsFunc(m.states, func(s stateFacts) bool { return s.undecided }) {
		m.spread()
		m.numberChoices()
	}
	return m
}

func (m *markers) study(s lr.StateID) stateFacts {
	g := m.a.Grammar
	facts := stateFacts{hasMove: make([]bool, g.Terminals)}
	addMove := func(token lr.Symbol) {
		facts.undecided = facts.undecided || facts.hasMove[token]
		facts.hasMove[token] = true
	}
	for _, t := range m.a.Transitions(s) {
		if g.IsTerminal(t.Symbol) {
			addMove(t.Symbol)
		}
	}
	for _, it := range m.a.Items(s) {
		complete := it.Rule != lr.AcceptRule && it.Dot == len(g.Right(it.Rule))
		if complete || it.IsKernel() {
			facts.sites = append(facts.sites, it)
		}
		if complete {
			facts.complete, m.used[it.Rule] = append(facts.complete, it), true
			for _, token := range m.a.Lookaheads(s, it) {
				addMove(token)
			}
		}
	}
	return facts
}

// spread marks the undecided states and all that share items with them. It also marks
// those that tell reductions apart by look-ahead, since yacc would there expect
// a deciding token. A lone reduction needs no look-ahead: yacc makes it the default.
func (m *markers) spread() {
	var queue []int
	holders := map[lr.Item][]int{}
	for s, facts := range m.states {
		if facts.undecided || len(facts.complete) > 1 {
			queue = append(queue, s)
		}
		for _, it := range facts.sites {
			holders[it] = append(holders[it], s)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		facts := &m.states[queue[0]]
		if facts.marked {
			continue
		}
		facts.marked = true
		for _, it := range facts.sites {
			if !m.before[it] {
				m.before[it] = true
				queue = append(queue, holders[it]...)
			}
		}
	}
}

// numberChoices gives each marked reduction the lowest number that no conflicting one has.
func (m *markers) numberChoices() {
	conflicting := make([][][]lr.Item, len(m.used))
	for _, facts := range m.states {
		for _, it := range facts.complete {
			if facts.marked {
				conflicting[it.Rule] = append(conflicting[it.Rule], facts.complete)
			}
		}
	}
	for id, lists := range conflicting {
		taken := map[int]bool{}
		for _, list := range lists {
			for _, it := range list {
				taken[m.choice[it.Rule]] = true
			}
		}
		// The rule is in each of its own lists, so 0 is taken if it has any.
		for taken[m.choice[lr.RuleID(id)]] {
			m.choice[lr.RuleID(id)]++
		}
	}
}
