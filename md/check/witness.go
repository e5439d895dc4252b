package check

import (
	"cmp"
	"container/heap"
	"maps"
	"slices"

	"github.com/affix/affix/md/lr"
)

// A fact records only its way from the start of its activation. So a witness is put together from the cheapest chain of
// callers that leads there (Dijkstra's algorithm), each call on the way being unfolded into the moves of its exit.
// If the fault is in the second operand of "+", that gives + and the smallest first operand, then the fault's own tokens.

// A witness is an input, with the moves that bring the matcher to a fault in it.
type witness struct {
	tokens  []token
	at      int // the look-ahead at the fault
	state   lr.TableState
	steps   []step
	guesses []guess
}

// lookahead returns the token at the fault.
func (w *witness) lookahead() token {
	if w.at < len(w.tokens) {
		return w.tokens[w.at]
	}
	return token{terminal: lr.End}
}

// An approach is the cheapest way from the start into an activation.
type approach struct {
	caller factID
	cost   int
}

// A tracer turns the search's facts back into inputs.
type tracer struct {
	*search
	approaches map[activationID]approach
}

func newTracer(s *search) *tracer {
	t := &tracer{s, map[activationID]approach{}}
	type call struct {
		caller factID
		callee activationID
	}
	calls := []call{{}}
	from := make([][]factID, len(s.activations)) // indexes calls
	for callee, f := range s.activations {
		for _, caller := range f.callers {
			home := s.facts[caller].activation
			from[home], calls = append(from[home], factID(len(calls))), append(calls, call{caller, activationID(callee)})
		}
	}
	for queue := (agenda{{}}); len(queue) > 0; {
		next := heap.Pop(&queue).(task)
		c := calls[next.fact]
		if _, ok := t.approaches[c.callee]; ok {
			continue
		}
		t.approaches[c.callee] = approach{c.caller, next.cost}
		for _, i := range from[c.callee] {
			heap.Push(&queue, task{next.cost + s.excess(&s.facts[calls[i].caller]), i})
		}
	}
	return t
}

// cost orders facts by the smallest input through them, and then by their guesses.
func (t *tracer) cost(f *fact) int {
	return perToken*t.size(t.start) + t.approaches[f.activation].cost + t.excess(f)
}

// witness returns the smallest input through a fact, or nil if that is too long to be of use.
func (t *tracer) witness(f *fact) *witness {
	const mostTokens, mostMoves = 2_000, 100_000
	if t.cost(f) > mostTokens*perToken {
		return nil
	}
	w, input := &witness{state: f.state}, f.input
	var todo []*fact // last first
	for inner := f; ; {
		todo = append(todo, inner)
		if inner.activation == 0 {
			break
		}
		window := t.activations[inner.activation].window
		inner = &t.facts[t.approaches[inner.activation].caller]
		input += inner.input.from(window.len())
	}
	// The moves come out last first: a fact's own, then those of the activation it called, then those before it.
	slices.Reverse(todo)
	for n := 0; len(todo) > 0; n++ {
		if n > mostMoves {
			return nil
		}
		f, todo = todo[len(todo)-1], todo[:len(todo)-1]
		w.prepend(f, t.language)
		for _, id := range [...]factID{f.prev, f.via} {
			if id != 0 {
				todo = append(todo, &t.facts[id])
			}
		}
	}
	slices.Reverse(w.tokens)
	slices.Reverse(w.steps)
	slices.Reverse(w.guesses)
	w.at, w.tokens = len(w.tokens), t.complete(w.tokens, input)
	return w
}

func (w *witness) prepend(f *fact, l *language) {
	if f.step.Kind == lr.Shift {
		w.tokens = append(w.tokens, l.choices[f.step.shifted].token)
	}
	if f.step.Kind != lr.Block {
		w.steps = append(w.steps, f.step)
	}
	for g := f.guesses; g != nil; g = g.earlier {
		w.guesses = append(w.guesses, *g)
	}
}

// deadEnds returns, smallest first, the smallest dead end of each state and that of each kind of token.
func (t *tracer) deadEnds() []*fact {
	type key struct {
		state lr.TableState
		token token
	}
	type candidate struct {
		cost, index int
		choice      choiceID
	}
	best := map[key]candidate{}
	for i := range t.stuck {
		f := &t.stuck[i]
		first := &t.slots[f.input.at(0)]
		base := t.cost(f) - perToken*first.size
		for j, id := range first.choices {
			_, size := t.smallest(first.choices[j : j+1])
			c, next := candidate{base + perToken*size, i, id}, t.choices[id].token
			keys := []key{{lr.NoState, token{terminal: next.terminal, class: next.class}}, {state: f.state}}
			if next.terminal == unmentioned {
				keys = keys[:1]
			}
			for _, k := range keys {
				if old, ok := best[k]; !ok || c.cost < old.cost {
					best[k] = c
				}
			}
		}
	}
	var ends []*fact
	for _, c := range slices.Compact(slices.SortedFunc(maps.Values(best), func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.index, b.index), cmp.Compare(a.choice, b.choice))
	})) {
		f := t.stuck[c.index]
		f.input = f.input.with(0, t.narrow(f.input.at(0), []choiceID{c.choice}))
		ends = append(ends, &f)
	}
	return ends
}
