package matcher

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

const (
	a TerminalID = iota + 1
	b
)

// tables are for the rules 0: s -> "a" x, 1: x -> "b" if some atom holds, 2: x -> "b", and perhaps 3: x -> x.
func tables(loops bool) *Tables {
	shift, reduce := func(to int32) Move { return NewMove(Shift, to) }, func(by int32) Move { return NewMove(Reduce, by) }
	afterX := reduce(0)
	if loops {
		afterX = reduce(3)
	}
	t := &Tables{
		Terminals: make([]Terminal, 3),
		Rules:     []Production{{Left: 0, Length: 2}, {Left: 1, Length: 1, Guarded: true}, {Left: 1, Length: 1}, {Left: 1, Length: 1}},
		Tests:     []Test{{Atom: 7, Then: reduce(1), Else: NewMove(Refine, 5)}},
		Gotos:     []StateID{4, 3},
	}
	for _, row := range [][4]Move{{a: shift(1)}, {b: shift(2)}, {End: NewMove(Ask, 0)}, {End: afterX}, {End: NewMove(Accept, 0)}, {End: reduce(2)}} {
		t.States, t.Moves = append(t.States, State{Moves: int32(len(t.Moves))}), append(t.Moves, row[:]...)
	}
	t.States[1].Items = []Item{{Rule: 0, Dot: 1}}
	return t
}

type recorder struct {
	answer bool
	moves  []string
}

func (r *recorder) Shift() { r.moves = append(r.moves, "shift") }

func (r *recorder) Reduce(rule RuleID, first int32) {
	r.moves = append(r.moves, fmt.Sprintf("rule %d from %d", rule, first))
}

func (r *recorder) Ask(atom AtomID) bool {
	r.moves = append(r.moves, fmt.Sprint("ask ", atom))
	return r.answer
}

func TestAnswerPicksTheRule(t *testing.T) {
	for answer, want := range map[bool]string{
		true:  "shift, shift, ask 7, rule 1 from 1, rule 0 from 0",
		false: "shift, shift, ask 7, rule 2 from 1, rule 0 from 0",
	} {
		p, client := NewParser(tables(false)), &recorder{answer: answer}
		p.Input = []TerminalID{a, b, End}
		if outcome, got := p.Sentence(client), strings.Join(client.moves, ", "); outcome != Accepted || got != want || p.Next != 2 {
			t.Errorf("outcome %d after %s, want %s", outcome, got, want)
		}
	}
}

func TestSkimmingHidesOnlyPlainMoves(t *testing.T) {
	strided := tables(false)
	strided.Stride()
	p, client := NewParser(strided), &recorder{answer: true}
	p.Input, p.Collects, p.Skims = []TerminalID{a, b, End}, true, true
	if p.Sentence(client) != Accepted || !slices.Equal(p.Reduced, []RuleID{1, 0}) || client.moves[0] != "ask 7" {
		t.Errorf("reduced %v, and the client saw %v", p.Reduced, client.moves)
	}
}

func TestBlockLeavesTheRulesUnderWay(t *testing.T) {
	p := NewParser(tables(false))
	p.Input = []TerminalID{a, a, End}
	if outcome := p.Sentence(&recorder{}); outcome != Blocked || p.Next != 1 || !slices.Equal(p.Items(), []Item{{Rule: 0, Dot: 1}}) {
		t.Errorf("outcome %d at %d with %v", outcome, p.Next, p.Items())
	}
}

func TestLoopIsFoundWithItsRules(t *testing.T) {
	p := NewParser(tables(true))
	p.Input = []TerminalID{a, b, End}
	if outcome := p.Sentence(&recorder{}); outcome != Looping || !slices.Equal(p.Cycle(), []RuleID{3}) {
		t.Errorf("outcome %d with the cycle %v", outcome, p.Cycle())
	}
}
