package lr

import (
	"fmt"
	"slices"
	"sync"
)

// A Method is a way to find an automaton's look-aheads.
type Method uint8

// The methods.
const (
	LALR Method = iota
	SLR
	LR1 // canonical LR(1)
)

var methodNames = []string{LALR: "lalr", SLR: "slr", LR1: "lr1"}

// String returns the name that UnmarshalText reads.
func (m Method) String() string {
	if int(m) >= len(methodNames) {
		return fmt.Sprintf("Method(%d)", m)
	}
	return methodNames[m]
}

// UnmarshalText reads a method's name: lalr, slr or lr1.
func (m *Method) UnmarshalText(text []byte) error {
	i := slices.Index(methodNames, string(text))
	if i < 0 {
		return fmt.Errorf("unknown method %q: want slr, lalr or lr1", text)
	}
	*m = Method(i)
	return nil
}

// A StateID numbers a state of an [Automaton]. The start state is 0.
type StateID int32

// A Transition is a shift or a goto.
type Transition struct {
	Symbol Symbol
	Target StateID
}

// An Automaton is the LR automaton of a grammar whose guards are ignored.
// It is safe for concurrent use.
type Automaton struct {
	Grammar *Grammar
	Method  Method

	x          *index
	states     []state
	lookaheads sets                // by slot
	arrivals   func() []Transition // by state: the last step of a shortest path, reversed
	shortest   func() *shortest
}

type state struct {
	core        *core
	transitions []Transition
	base        int32 // its first slot in Automaton.lookaheads
}

// Build makes the automaton of g, which must not change afterwards. Rules that
// derive no sentence are left out. An outsize automaton gives a [*TooLargeError].
func Build(g *Grammar, m Method) (*Automaton, error) {
	if err := g.validate(); err != nil {
		return nil, err
	}
	var b budget
	a := &Automaton{Grammar: g, Method: m, x: newIndex(g, &b)}
	if b.err != nil {
		return nil, b.err
	}
	cores := buildCores(a.x, &b)
	switch {
	case b.err != nil:
	case m == LALR:
		a.buildLALR(cores, &b)
	case m == SLR:
		a.buildSLR(cores, &b)
	case m == LR1:
		a.buildLR1(cores, &b)
	default:
		return nil, fmt.Errorf("unknown method %d", m)
	}
	if b.err != nil {
		return nil, b.err
	}
	a.arrivals, a.shortest = sync.OnceValue(a.findArrivals), sync.OnceValue(a.findShortest)
	return a, nil
}

// StateCount returns the number of states. As in Bison, one of them follows the end of input.
func (a *Automaton) StateCount() int { return len(a.states) }

// Productive reports whether a symbol derives any input.
func (a *Automaton) Productive(s Symbol) bool { return a.x.productive[s] }

// Nullable reports whether a symbol derives the empty input.
func (a *Automaton) Nullable(s Symbol) bool { return a.x.nullable[s] }

// Admits reports whether a run of symbols derives the empty input, or one that begins with a
// look-ahead. A look-ahead that is no terminal stands for a token that no rule has.
func (a *Automaton) Admits(symbols []Symbol, lookahead Symbol) bool {
	for _, s := range symbols {
		if lookahead >= End && a.Grammar.IsTerminal(lookahead) && a.x.first.at(int32(s)).has(lookahead) {
			return true
		} else if !a.x.nullable[s] {
			return false
		}
	}
	return true
}

// Items returns the items of a state: its kernel, then its closure, each in file order.
func (a *Automaton) Items(s StateID) []Item {
	c := a.states[s].core
	return a.x.export(slices.Concat(c.kernel, a.x.closureItems(c.closure)))
}

// Kernel returns the kernel items of a state, in file order.
func (a *Automaton) Kernel(s StateID) []Item { return a.x.export(a.states[s].core.kernel) }

// Lookaheads returns the terminals that may follow the rule of one of a state's items.
func (a *Automaton) Lookaheads(s StateID, it Item) []Symbol {
	return a.lookahead(s, a.x.internal(it)).members()
}

func (a *Automaton) lookahead(s StateID, it item) set {
	slot, ok := a.x.slot(a.states[s].core, it)
	if !ok {
		return nil
	}
	return a.lookaheads.at(a.states[s].base + slot)
}

// finalLookahead returns the look-aheads on which an item of s is reduced once it is complete.
func (a *Automaton) finalLookahead(s StateID, it item) set {
	for ; a.x.next[it] != noSymbol; it++ {
		s, _ = a.Goto(s, a.x.next[it])
	}
	return a.lookahead(s, it)
}

// continuers returns the look-aheads with which an item of s can go on or be reduced.
func (a *Automaton) continuers(s StateID, it item) set {
	first := a.x.restFirst.at(int32(it))
	if a.x.restEmpty[it] {
		first = slices.Clone(first)
		first.include(a.finalLookahead(s, it))
	}
	return first
}

// completeItems returns the items that s can reduce, in file order.
func (a *Automaton) completeItems(s StateID) []item {
	c := a.states[s].core
	items := slices.Clone(c.closure.empty)
	for _, it := range c.kernel {
		if a.x.next[it] == noSymbol && a.x.ruleOf[it] != a.x.accept {
			items = append(items, it)
		}
	}
	slices.Sort(items)
	return items
}

// Transitions returns a state's transitions in order of symbol. The caller must not change them.
func (a *Automaton) Transitions(s StateID) []Transition { return a.states[s].transitions }

// Goto returns the state that follows s on a symbol, if there is one.
func (a *Automaton) Goto(s StateID, on Symbol) (StateID, bool) {
	transitions := a.states[s].transitions
	i, ok := slices.BinarySearchFunc(transitions, on, func(t Transition, on Symbol) int { return int(t.Symbol - on) })
	if !ok {
		return 0, false
	}
	return transitions[i].Target, true
}

// Path returns a shortest sequence of symbols that leads from the start state to s.
func (a *Automaton) Path(s StateID) []Symbol {
	var path []Symbol
	for arrivals := a.arrivals(); s != 0; s = arrivals[s].Target {
		path = append(path, arrivals[s].Symbol)
	}
	slices.Reverse(path)
	return path
}

// findArrivals relies on the states being numbered breadth first.
func (a *Automaton) findArrivals() []Transition {
	arrivals := make([]Transition, 1, len(a.states))
	for s := range a.states {
		for _, t := range a.states[s].transitions {
			if int(t.Target) == len(arrivals) {
				arrivals = append(arrivals, Transition{t.Symbol, StateID(s)})
			}
		}
	}
	return arrivals
}
