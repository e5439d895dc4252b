package matcher

import (
	"math"
	"slices"
)

// A bare grammar's moves mostly have no action, affix or question to attend to. skim makes such
// moves in a tight loop, from tables in which a move and the reductions that are sure to
// follow it are one stride. Every other move goes back to Sentence.

// strideTables has, for each state, a stride for every look-ahead and for every goto.
type strideTables struct {
	moves, gotos            []stride
	runs                    []run
	terminals, nonterminals int
}

// A stride reduces by a run of rules and pushes a state. If it pops any,
// it goes on instead with a goto of the state that it uncovers.
type stride struct {
	target uint16 // the state, or the goto's column
	under  uint16 // what the top state is refined into first
	run    uint16
	pops   uint8
	flags  uint8 // the length of the run, and the bits below; none if the move is not for skim
}

type run [4]RuleID

const (
	runLength uint8 = 7
	accepts   uint8 = 1 << 6
	advances  uint8 = 1 << 7
)

type strideBuilder struct {
	*Tables
	sure  []RuleID // by state: the one reduction that it makes on all input that can be right, or -1
	runs  []run
	runAt map[run]int
}

// Stride derives the tables with which a parser can skim.
func (t *Tables) Stride() { t.strides = newStrideTables(t) }

func newStrideTables(grammar *Tables) strideTables {
	const mostCells = 1 << 22
	t := strideTables{terminals: len(grammar.Terminals)}
	for _, rule := range grammar.Rules {
		t.nonterminals = max(t.nonterminals, int(rule.Left)+1)
	}
	states := StateID(len(grammar.States))
	if max(int(states), t.nonterminals) > math.MaxUint16 || int(states)*(t.terminals+t.nonterminals) > mostCells {
		return strideTables{}
	}
	b := strideBuilder{Tables: grammar, runs: []run{{}}, runAt: map[run]int{{}: 0}}
	for state := range states {
		b.sure = append(b.sure, grammar.sureReduction(state))
	}
	t.moves, t.gotos = make([]stride, 0, int(states)*t.terminals), make([]stride, 0, int(states)*t.nonterminals)
	for state := range states {
		for terminal := range TerminalID(t.terminals) {
			t.moves = append(t.moves, b.move(state, terminal))
		}
		for column := range int32(t.nonterminals) {
			t.gotos = append(t.gotos, b.push(state, grammar.gotoAt(state, column)))
		}
	}
	if t.runs = b.runs; len(b.runs) > math.MaxUint16 {
		return strideTables{}
	}
	return t
}

func (r *Production) isPlain() bool { return !r.Acts && r.Length > 0 && r.Length <= math.MaxUint8 }

func (t *Tables) sureReduction(state StateID) RuleID {
	var only Move
	for terminal := range TerminalID(len(t.Terminals)) {
		if move := t.moveAt(state, terminal); only.kind() == Block {
			only = move
		} else if move.kind() != Block && move != only {
			return -1
		}
	}
	// While another rule is under way, a Block may be the verdict of nonassoc, and not a dead end.
	underWay := func(item Item) bool { return item.Dot < t.Rules[item.Rule].Length }
	if only.kind() != Reduce || slices.ContainsFunc(t.States[state].Items, underWay) {
		return -1
	}
	rule := &t.Rules[only.target()]
	if !rule.isPlain() || rule.Guarded {
		return -1
	}
	return RuleID(only.target())
}

func (b *strideBuilder) move(state StateID, terminal TerminalID) (s stride) {
	move := b.moveAt(state, terminal)
	if move.kind() == Refine {
		state = StateID(move.target())
		move = b.moveAt(state, terminal)
	}
	switch kind := move.kind(); {
	case kind == Accept:
		s.flags = accepts
	case kind == Shift && !b.Terminals[terminal].HasAffix:
		s = b.push(state, StateID(move.target()))
		s.flags |= advances
	case kind == Reduce && b.Rules[move.target()].isPlain():
		rule := &b.Rules[move.target()]
		s = stride{target: uint16(rule.Left), run: b.intern(run{RuleID(move.target())}), pops: uint8(rule.Length), flags: 1}
	}
	s.under = uint16(state)
	return s
}

// push returns the stride that puts one state on another, and makes the reductions that are sure to follow.
func (b *strideBuilder) push(under, state StateID) (s stride) {
	var rules run
	for s.target = uint16(state); int(s.flags) < len(rules) && s.pops == 0 && b.sure[s.target] >= 0; s.flags++ {
		rules[s.flags] = b.sure[s.target]
		rule := &b.Rules[rules[s.flags]]
		if s.target, s.pops = uint16(rule.Left), uint8(rule.Length-1); s.pops == 0 {
			s.target = uint16(b.gotoAt(under, rule.Left))
		}
	}
	s.run = b.intern(rules)
	return s
}

func (b *strideBuilder) intern(rules run) uint16 {
	if rules == (run{}) {
		return 0
	}
	at, seen := b.runAt[rules]
	if !seen {
		at, b.runs = len(b.runs), append(b.runs, rules)
		b.runAt[rules] = at
	}
	return uint16(at)
}

// skim stops before a move that is not plain, or when it has made so many that a loop could be hiding among them.
// It goes on to the next sentence only from a fresh start, since the client may have affixes of this one.
func (p *Parser) skim(isFresh bool) {
	const burst = 1024
	t := &p.tables.strides
	top, count, next := len(p.stack)-1, len(p.Reduced), p.Next
	room := len(run{}) * (2*burst + top + 1) // each stride either is one of the burst, or pops
	stack, reduced, terminals := slices.Grow(p.stack, burst)[:top+1+burst], slices.Grow(p.Reduced, room)[:count+room], p.Input
	state := int(stack[top].state)
	for range burst {
		s := &t.moves[state*t.terminals+int(terminals[next])]
		if s.flags&^accepts == 0 {
			if s.flags != accepts || next+1 == len(terminals) || !isFresh {
				break
			}
			top, state, next = 0, 0, next+1
			stack[0] = entry{first: int32(next)}
			continue
		}
		stack[top].state, stack[top+1].first = StateID(s.under), int32(next)
		next += int(s.flags / advances)
		for {
			*(*run)(reduced[count:]) = t.runs[s.run]
			count += int(s.flags & runLength)
			if s.pops == 0 {
				break
			}
			top -= int(s.pops)
			s = &t.gotos[int(stack[top].state)*t.nonterminals+int(s.target)]
		}
		top++
		state = int(s.target)
		stack[top].state = StateID(state)
	}
	p.stack, p.Reduced, p.Next = stack[:top+1], reduced[:count], next
}
