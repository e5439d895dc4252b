package check

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/lr"
)

// The input that is still to come is a row of slots. A slot is a set of choices, each a
// token and the slots that follow it, so a row stands for a set of inputs. Whatever the
// matcher learns by looking ahead is kept by narrowing a slot, or by opening it into its
// first token and the rest.
//
//	E                     any operand: E is { "r", "+" E E }
//	{ "+" E E }           narrowed, once "+" is seen
//	{ "+" } E E           opened, to look at the next token

// A token is one terminal of the input, with what is settled about its affix.
type token struct {
	terminal lr.Symbol
	class    machine.Terminal
	numbers  interval  // that it may be, if it is a number
	answers  answerSet // given to tests that could go either way
}

// unmentioned is the terminal of an IR token that no rule has.
const unmentioned lr.Symbol = -1

type choice struct {
	token
	rest row
}

type choiceID int32

type slot struct {
	choices  []choiceID
	whole    bool // it is exactly one operand
	optional bool // it may also be nothing
	size     int  // the fewest tokens in it
}

type slotID uint16

// A row is a sequence of slots, packed so that it can be compared and cut cheaply.
type row string

func rowOf(slots ...slotID) row {
	var packed []byte
	for _, s := range slots {
		packed = binary.BigEndian.AppendUint16(packed, uint16(s))
	}
	return row(packed)
}

func (r row) len() int        { return len(r) / 2 }
func (r row) at(i int) slotID { return slotID(r[2*i])<<8 | slotID(r[2*i+1]) }
func (r row) upTo(i int) row  { return r[:2*i] }
func (r row) from(i int) row  { return r[2*i:] }

func (r row) with(i int, s slotID) row {
	if r.at(i) == s {
		return r
	}
	return r.upTo(i) + rowOf(s) + r.from(i+1)
}

// huge is the size at which counting tokens stops.
const huge = 1 << 24

// A language is the inputs that the matcher must finish.
type language struct {
	start     row
	slots     []slot
	choices   []choice
	choiceIDs map[choice]choiceID
	slotIDs   map[string]slotID
	partial   bool // a limit was reached, and some inputs are left out
}

func newLanguage() *language {
	// Slot 0 is empty, and stands in once there are too many.
	return &language{slots: []slot{{size: huge}}, choiceIDs: map[choice]choiceID{}, slotIDs: map[string]slotID{}}
}

func (l *language) choice(t token, rest row) choiceID {
	c := choice{t, rest}
	id, ok := l.choiceIDs[c]
	if !ok {
		id = choiceID(len(l.choices))
		l.choiceIDs[c], l.choices = id, append(l.choices, c)
	}
	return id
}

func (l *language) newSlot(s slot) slotID {
	if len(l.slots) > math.MaxUint16 {
		l.partial = true
		return 0
	}
	l.slots = append(l.slots, s)
	return slotID(len(l.slots) - 1)
}

// narrow returns a slot that is not optional and has just these choices, in place of s.
func (l *language) narrow(s slotID, choices []choiceID) slotID {
	if old := &l.slots[s]; !old.optional && slices.Equal(old.choices, choices) {
		return s
	}
	return l.slotOf(choices, l.slots[s].whole)
}

func (l *language) slotOf(choices []choiceID, whole bool) slotID {
	key := make([]byte, 1, 1+2*len(choices))
	if whole {
		key[0] = 1
	}
	for _, c := range choices {
		key = binary.AppendUvarint(key, uint64(c))
	}
	id, ok := l.slotIDs[string(key)]
	if !ok {
		_, size := l.smallest(choices)
		id = l.newSlot(slot{choices: choices, whole: whole, size: size})
		l.slotIDs[string(key)] = id
	}
	return id
}

func (l *language) size(r row) int {
	size := 0
	for i := range r.len() {
		size = min(size+l.slots[r.at(i)].size, huge)
	}
	return size
}

// smallest returns the first of the choices that have the fewest tokens.
func (l *language) smallest(choices []choiceID) (best choiceID, size int) {
	size = huge
	for _, id := range choices {
		c := &l.choices[id]
		n := l.size(c.rest)
		if c.terminal != lr.End {
			n++
		}
		if n < size {
			best, size = id, n
		}
	}
	return best, size
}

// measure finds the sizes of slots that were defined in terms of each other.
func (l *language) measure() {
	for i := range l.slots {
		if l.slots[i].size = huge; l.slots[i].optional {
			l.slots[i].size = 0
		}
	}
	for changed := true; changed; {
		changed = false
		for i := len(l.slots) - 1; i >= 0; i-- {
			if _, size := l.smallest(l.slots[i].choices); size < l.slots[i].size {
				l.slots[i].size, changed = size, true
			}
		}
	}
}

// complete appends a smallest input of the row.
func (l *language) complete(tokens []token, r row) []token {
	for i := range r.len() {
		if s := &l.slots[r.at(i)]; s.size > 0 {
			best, _ := l.smallest(s.choices)
			tokens = l.complete(append(tokens, l.choices[best].token), l.choices[best].rest)
		}
	}
	return tokens
}

// A group is the values that have one key.
type group[K comparable, V any] struct {
	key     K
	members []V
}

// groupBy partitions values, keeping the order in which keys first appear.
func groupBy[K comparable, V any](values []V, keyOf func(V) K) []group[K, V] {
	var groups []group[K, V]
	index := map[K]int{}
	for _, v := range values {
		key := keyOf(v)
		i, ok := index[key]
		if !ok {
			i, index[key] = len(groups), len(groups)
			groups = append(groups, group[K, V]{key: key})
		}
		groups[i].members = append(groups[i].members, v)
	}
	return groups
}
