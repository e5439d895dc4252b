package proof

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// An unknown number travels through the real state as a constant with a symbol, which the state never looks into. It has
// the set of values that the guesses so far leave it, so guesses agree: after `k in 0..63` holds, `k < 0` is not asked.
// What is computed from it is another unknown, about which nothing follows.

// A role is a thing that a program chooses.
type role uint8

const (
	constant role = iota // or the offset of an address
	frameOffset
	stackOffset // among arguments, or their bytes
	tableLength
	functionLength
	variadic
	roles
)

type roleSet uint8

// A span is the numbers from low to high.
type span struct{ low, high int64 }

var (
	everything = span{math.MinInt64, math.MaxInt64}
	natural    = span{0, math.MaxInt32}
	truths     = span{0, 1}
)

func spanOf(t ir.Type) span {
	if !t.IsInteger() {
		return everything
	}
	shift := 64 - 8*t.Size()
	return span{everything.low >> shift, everything.high >> shift}
}

type unknown struct {
	what      string
	values    []span
	roles     roleSet      // that it is, or is computed from
	isDerived bool         // the latter
	isSlot    bool         // the offset of a variable, which no other has
	symbol    operand.Name // that it may be added to
	isGuessed bool
}

// unknowns are those of one run.
type unknowns struct {
	guess func() bool
	all   []*unknown
	byKey map[string]int
}

// Each unknown has two names, which no module's symbols reach: for itself, and for its sum with its symbol.
const firstUnknown operand.Name = 1 << 28

// intern returns the name of the unknown with a key, which is u if it is new.
func (us *unknowns) intern(key string, u unknown, values span) operand.Name {
	id, ok := us.byKey[key]
	if !ok {
		id, u.values = len(us.all), []span{values}
		us.byKey[key], us.all = id, append(us.all, &u)
	}
	name := firstUnknown + operand.Name(2*id)
	if u.symbol != 0 {
		name++
	}
	return name
}

// named returns the unknown that a name stands for, if any, and the symbol that goes with it.
func (us *unknowns) named(name operand.Name) (u *unknown, symbol operand.Name) {
	if _, isSymbol := name.Symbol(); !isSymbol || name < firstUnknown {
		return nil, name
	}
	if u = us.all[(name-firstUnknown)/2]; name&1 != 0 {
		symbol = u.symbol
	}
	return u, symbol
}

// derive returns an unknown that is computed from operands, and is the same whenever they are.
func (us *unknowns) derive(how string, symbol operand.Name, values span, from ...operand.Operand) operand.Name {
	u := unknown{what: how, isDerived: true, symbol: symbol}
	for _, x := range from {
		if source, _ := us.named(x.Name()); source != nil {
			u.roles |= source.roles
			u.what = "a number computed from " + strings.TrimPrefix(source.what, "a number computed from ")
		}
	}
	return us.intern(string(operand.AppendKey([]byte(how), from...)), u, values)
}

// A term is an unknown, if there is one, plus a number.
type term struct {
	*unknown
	plus int64
}

// A slot's offset is known to be small enough not to wrap, if it is displaced by no more than this.
const nearby = 16

// termOf returns the number of a constant, or the numeric offset of an address.
func (us *unknowns) termOf(x operand.Operand) term {
	n := us.numberOf(x)
	u, _ := us.named(n.Name())
	if u != nil && !u.isSlot && len(u.values) == 1 && u.values[0].low == u.values[0].high {
		return term{plus: u.values[0].low}
	}
	return term{u, n.Value}
}

// numberOf returns the same as an int of the description's.
func (us *unknowns) numberOf(x operand.Operand) operand.Operand {
	name, plus := x.Name(), x.Value
	u, symbol := us.named(name)
	if _, isTable := name.Table(); isTable {
		name, plus = us.intern(fmt.Sprint("table", plus), unknown{what: "the table's length", roles: 1 << tableLength}, natural), 0
	} else if u == nil {
		name = 0
	} else if name &^= 1; plus != 0 && (!u.isSlot || plus < -nearby || plus > nearby) {
		name, plus = us.derive("displace", 0, everything, operand.Constant(ir.Void, name, plus)), 0
		if displaced, _ := us.named(name); u.isSlot {
			displaced.roles |= 1 << constant
		}
	} else if fits := spanOf(x.Type()); x.Mode() == machine.ConstantMode && symbol == 0 && !u.isSlot &&
		slices.ContainsFunc(u.values, func(v span) bool { return v.low < fits.low || v.high > fits.high }) {
		// The state cuts a number to the width of a type that it gives it, and could not cut this one.
		name = us.derive("as", 0, fits, x)
	}
	return operand.Constant(ir.Void, name, plus)
}

// within reports whether a term is in a span, and guesses if it could be either.
func (us *unknowns) within(t term, s span) bool {
	if t.unknown == nil {
		return s.low <= t.plus && t.plus <= s.high
	}
	var inside, outside []span
	for _, v := range t.values {
		// Only a slot has something added, so none of this overflows.
		low, high := max(v.low+t.plus, s.low), min(v.high+t.plus, s.high)
		if low > high {
			outside = append(outside, v)
			continue
		}
		low, high = low-t.plus, high-t.plus
		if inside = append(inside, span{low, high}); v.low < low {
			outside = append(outside, span{v.low, low - 1})
		}
		if high < v.high {
			outside = append(outside, span{high + 1, v.high})
		}
	}
	if inside == nil || outside == nil {
		return inside != nil
	}
	holds := us.guess()
	if t.values, t.isGuessed = outside, true; holds {
		t.values = inside
	}
	return holds
}

// nearestZero returns the plainest value that is left.
func (u *unknown) nearestZero() int64 {
	distance := func(n int64) uint64 { return uint64(max(n, ^n)) }
	best := u.values[0].low
	for _, v := range u.values {
		if n := min(max(0, v.low), v.high); distance(n) <= distance(best) {
			best = n
		}
	}
	return best
}

// A sample is numbers that fit the guesses, but for the roles that something unknown was computed from.
type sample struct {
	numbers  [roles]int64
	unsolved roleSet
}

func (us *unknowns) samples() (s sample) {
	for _, u := range us.all {
		if u.isGuessed && u.isDerived {
			s.unsolved |= u.roles
			continue
		}
		for r := range roles {
			if n, old := u.nearestZero(), s.numbers[r]; u.isGuessed && u.roles == 1<<r && max(n, ^n) >= max(old, ^old) {
				s.numbers[r] = n
			}
		}
	}
	return s
}

func (us *unknowns) conditions() (conditions []string) {
	for _, u := range us.all {
		var spans []string
		for _, v := range u.values {
			spans = append(spans, v.String())
		}
		if condition := u.what + " is " + strings.Join(spans, " or "); u.isGuessed && !slices.Contains(conditions, condition) {
			conditions = append(conditions, condition)
		}
	}
	return conditions
}

func (s span) String() string {
	switch {
	case s.low == s.high:
		return fmt.Sprint(s.low)
	case s.low == everything.low:
		return fmt.Sprint("at most ", s.high)
	case s.high == everything.high:
		return fmt.Sprint("at least ", s.low)
	}
	return fmt.Sprintf("%d..%d", s.low, s.high)
}
