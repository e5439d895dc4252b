package lr

import "container/heap"

// A symbol's shortest sentence is a fixed point over the rules. With those lengths on the automaton's transitions,
// Dijkstra's algorithm gives the shortest input that reaches each state. For e -> "+" e e | "r",
// e has length 1, and the state of e -> "+" e . e is at distance 2, by + r.

// far is the length of what derives no sentence. Sums saturate below it.
const far = 1 << 40

func addLengths(a, b int64) int64 { return min(a+b, far-1) }

// A queue yields values in order of length, then of steps, then of arrival.
type queue[T any] struct {
	entries []entry[T]
	arrived int
}

type entry[T any] struct {
	length         int64
	steps, arrival int
	value          T
}

func (q *queue[T]) put(length int64, steps int, value T) {
	q.arrived++
	q.entries = append(q.entries, entry[T]{length, steps, q.arrived, value})
	heap.Fix(q, q.Len()-1)
}

func (q *queue[T]) take() entry[T] { return heap.Pop(q).(entry[T]) }

func (q *queue[T]) Len() int      { return len(q.entries) }
func (q *queue[T]) Swap(i, j int) { q.entries[i], q.entries[j] = q.entries[j], q.entries[i] }
func (q *queue[T]) Push(e any)    { q.entries = append(q.entries, e.(entry[T])) }

func (q *queue[T]) Pop() any {
	last := q.entries[q.Len()-1]
	q.entries = q.entries[:q.Len()-1]
	return last
}

func (q *queue[T]) Less(i, j int) bool {
	a, b := &q.entries[i], &q.entries[j]
	if a.length != b.length {
		return a.length < b.length
	}
	return a.steps < b.steps || a.steps == b.steps && a.arrival < b.arrival
}

// shortest holds the lengths of the shortest inputs for symbols and states.
type shortest struct {
	*index
	length       []int64  // by symbol
	by           []RuleID // by nonterminal: the rule that gives that length
	distance     []int64  // by state
	predecessors [][]StateID
}

func (a *Automaton) findShortest() *shortest {
	m := &shortest{index: a.x, distance: make([]int64, len(a.states)), predecessors: make([][]StateID, len(a.states))}
	m.measureSymbols()
	for s := range a.states {
		m.distance[s] = far
	}
	var q queue[StateID]
	m.distance[0] = 0
	for q.put(0, 0, 0); q.Len() > 0; {
		e := q.take()
		if e.length > m.distance[e.value] {
			continue
		}
		for _, t := range a.states[e.value].transitions {
			m.predecessors[t.Target] = append(m.predecessors[t.Target], e.value)
			if d := addLengths(e.length, m.length[t.Symbol]); d < m.distance[t.Target] {
				m.distance[t.Target] = d
				q.put(d, 0, t.Target)
			}
		}
	}
	return m
}

func (m *shortest) measureSymbols() {
	m.length, m.by = make([]int64, len(m.g.Symbols)), make([]RuleID, len(m.g.Symbols))
	for s := range m.length {
		if m.length[s] = far; m.g.IsTerminal(Symbol(s)) {
			m.length[s] = 1
		}
	}
	for changed := true; changed; {
		changed = false
		for id, rule := range m.g.Rules {
			var sum int64
			for _, s := range rule.Right {
				sum = max(addLengths(sum, m.length[s]), sum, m.length[s])
			}
			if sum < m.length[rule.Left] {
				m.length[rule.Left], m.by[rule.Left], changed = sum, RuleID(id), true
			}
		}
	}
}

// longestExpansion bounds what one symbol is expanded to: a shortest sentence can be exponentially long.
const longestExpansion = 100

// expand appends the shortest sentences of symbols.
func (m *shortest) expand(input, symbols []Symbol) []Symbol {
	for _, s := range symbols {
		if m.g.IsTerminal(s) || m.length[s] > longestExpansion {
			input = append(input, s)
		} else if m.length[s] > 0 {
			input = m.expand(input, m.rules[m.by[s]].Right)
		}
	}
	return input
}
