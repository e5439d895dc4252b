package check

import (
	"encoding/binary"
	"slices"

	"github.com/affix/affix/md/lr"
)

type cellKey struct {
	state lr.TableState
	slot  slotID
}

// A move is what a state does on part of a slot. The target of a Shift is a bundle.
type move struct {
	lr.Action
	on slotID
}

// A guess is an answer that the input's tokens do not decide, after earlier ones in the same cell.
type guess struct {
	atom    lr.AtomID
	holds   bool
	earlier *guess
}

// act makes every move that a fact's state can make.
func (s *search) act(id factID) {
	from := fact{situation: s.facts[id].situation, spent: s.facts[id].spent, prev: id}
	s.reached[from.state] = true
	s.settle(from.activation, from.input, 0, func(input row) {
		for _, m := range s.movesOn(from.state, input.at(0)) {
			next := from
			next.input = input.with(0, m.on)
			s.perform(next, m.Action)
		}
	})
}

// movesOn splits a slot only as far as a state tells its tokens apart. All shifts go together
// as one bundle, because most states begin an operand in the same way and can share the work.
func (s *search) movesOn(state lr.TableState, on slotID) []move {
	moves, ok := s.cells[cellKey{state, on}]
	if ok {
		return moves
	}
	s.spend(len(s.slots[on].choices))
	var targets []lr.TableState
	actionOn := func(c choiceID) (action lr.Action) {
		if terminal := s.choices[c].terminal; terminal != unmentioned {
			action = s.table.Actions[state][terminal]
		}
		if action.Kind == lr.Shift {
			targets, action.Target = append(targets, lr.TableState(action.Target)), 0
		}
		return action
	}
	for _, same := range groupBy(s.slots[on].choices, actionOn) {
		if same.key.Kind == lr.Shift {
			same.key.Target = s.bundle(targets)
		}
		moves = append(moves, move{same.key, s.narrow(on, same.members)})
	}
	s.cells[cellKey{state, on}] = moves
	return moves
}

func (s *search) bundle(targets []lr.TableState) int32 {
	var key []byte
	for _, target := range targets {
		key = binary.AppendUvarint(key, uint64(target))
	}
	id, ok := s.bundleIDs[string(key)]
	if !ok {
		id = int32(len(s.bundles))
		s.bundleIDs[string(key)], s.bundles = id, append(s.bundles, targets)
	}
	return id
}

func (s *search) perform(f fact, action lr.Action) {
	switch action.Kind {
	case lr.Block:
		s.stuck = append(s.stuck, f)
	case lr.Shift:
		f.kind, f.target, f.idle = shifting, action.Target, false
		s.add(f)
	case lr.Reduce:
		rule := &s.Grammar.Rules[action.Target]
		s.fired[action.Target], f.step = true, step{Action: action}
		s.reduce(f, rule.Left, int32(len(rule.Right)))
	case lr.Refine:
		f.state = lr.TableState(action.Target)
		s.add(f)
	case lr.Ask:
		test := s.table.Tests[action.Target]
		s.ask(f.activation, test.Atom, f.input, func(input row, holds, guessed bool) {
			next, branch := f, test.Else
			if next.input = input; holds {
				branch = test.Then
			}
			if guessed {
				next.spent, next.guesses = f.spent+1, &guess{test.Atom, holds, f.guesses}
			}
			if branch.Kind == lr.Shift {
				branch.Target = s.bundle(slices.Repeat([]lr.TableState{lr.TableState(branch.Target)}, len(s.slots[input.at(0)].choices)))
			}
			s.perform(next, branch)
		})
	}
}

// settle goes on with each way for an input to have a token at a slot.
func (s *search) settle(f activationID, input row, at int, then func(row)) {
	for ; at < input.len(); input = input.upTo(at) + input.from(at+1) {
		id := input.at(at)
		if !s.spend(1) || id == 0 {
			return
		}
		if !s.slots[id].optional {
			then(input)
			return
		}
		if choices := s.slots[id].choices; len(choices) > 0 {
			then(input.with(at, s.narrow(id, choices)))
		}
	}
	s.widen(f)
}
