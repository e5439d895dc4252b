// Package floating computes in a target's floating format, whatever the host's is.
//
// An operation gives a [Number] of 64 significant bits, rounded to odd: if anything was lost, the last bit is set.
// That keeps a near miss apart from a tie, so a [Format] of up to 62 bits rounds it as it would the exact result.
// With 6 bits and 3, say, 1.0010001 is kept as 1.00101 and then goes up to 1.01. Rounded to the nearest it would
// be kept as 1.00100, a tie, and go down to 1.00.
package floating

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// A class is a kind of number. They are in order of magnitude.
type class uint8

const (
	zero class = iota
	finite
	infinite
	notANumber
)

// A Number is a floating value in no particular format. The zero Number is 0.
type Number struct {
	class    class
	negative bool
	// A finite value is significand × 2^(exponent-63), and the significand's top bit is set.
	exponent    int
	significand uint64
}

// invalid is the result of an operation that has none. Machines differ over its sign.
var invalid = Number{class: notANumber, negative: true}

// scaled returns (high + low/2^64) × 2^power.
func scaled(negative bool, high, low uint64, power int) Number {
	if high == 0 {
		high, low, power = low, 0, power-64
	}
	if high == 0 {
		return Number{negative: negative}
	}
	shift := bits.LeadingZeros64(high)
	return Number{finite, negative, power + 63 - shift, high<<shift | low>>(64-shift) | min(low<<shift, 1)}
}

// FromUint returns an unsigned integer as a Number.
func FromUint(n uint64) Number { return scaled(false, n, 0, 0) }

// FromInt returns an integer as a Number.
func FromInt(n int64) Number {
	if n < 0 {
		return FromUint(-uint64(n)).Neg()
	}
	return FromUint(uint64(n))
}

// FromFloat64 returns x as a Number.
func FromFloat64(x float64) Number { return host.Unpack(math.Float64bits(x)) }

// Float64 returns the float64 nearest to x.
func (x Number) Float64() float64 {
	bits, _ := host.Pack(x)
	return math.Float64frombits(bits)
}

// Parse reads a decimal or hexadecimal literal. One beyond the range of a float64 is an infinity or a zero.
func Parse(text string) (x Number, ok bool) {
	rough, err := strconv.ParseFloat(text, 64)
	if x = FromFloat64(rough); x.class != finite {
		return x, err == nil || x.class == infinite
	}
	exact, ok := new(big.Rat).SetString(text)
	if !ok {
		return x, false
	}
	cut := new(big.Float).SetPrec(64).SetMode(big.ToZero).SetRat(exact.Abs(exact))
	var lost uint64
	if cut.Acc() != big.Exact {
		lost = 1
	}
	power := cut.MantExp(nil) - 64
	significand, _ := cut.SetMantExp(cut, -power).Uint64()
	return scaled(x.negative, significand, lost, power), true
}

// Whole returns the magnitude of x without its fraction, if that fits in 64 bits.
func (x Number) Whole() (magnitude uint64, ok bool) {
	if x.class > finite || x.exponent > 63 {
		return 0, false
	}
	return x.significand >> (63 - x.exponent), true
}

// IsZero reports whether x is a zero of either sign.
func (x Number) IsZero() bool { return x.class == zero }

// IsNaN reports whether x is not a number.
func (x Number) IsNaN() bool { return x.class == notANumber }

// Signbit reports whether x has a minus sign, as a zero or a NaN may.
func (x Number) Signbit() bool { return x.negative }

// Neg returns x with the other sign.
func (x Number) Neg() Number {
	x.negative = !x.negative
	return x
}

// Compare is like cmp.Compare. A NaN is not ordered with anything.
func (x Number) Compare(y Number) (order int, ordered bool) {
	switch order = compareMagnitudes(x, y); {
	case x.IsNaN() || y.IsNaN():
		return 0, false
	case x.negative != y.negative && !(x.IsZero() && y.IsZero()):
		order = 1
	}
	if x.negative {
		return -order, true
	}
	return order, true
}

func compareMagnitudes(x, y Number) int {
	return cmp.Or(cmp.Compare(x.class, y.class), cmp.Compare(x.exponent, y.exponent), cmp.Compare(x.significand, y.significand))
}

// Add returns x + y, for two values of the format f. It is yet to be rounded.
func (f Format) Add(x, y Number) Number {
	if compareMagnitudes(x, y) < 0 {
		x, y = y, x
	}
	subtracts := x.negative != y.negative
	switch {
	case y.class == infinite && x.class == infinite && subtracts:
		return invalid
	case x.class == zero && subtracts:
		return Number{}
	case x.class != finite || y.class == zero:
		return x
	}
	// Both move down a bit, to leave room for a carry. A y that is far below x only has to be more than nothing.
	shift := min(x.exponent-y.exponent+1, 127)
	high, low := y.significand>>shift, y.significand<<max(64-shift, 0)>>max(shift-64, 0)
	if kept := f.fractionBits() + 1 + f.Guard; f.Guard > 0 && kept <= 63 {
		high, low = high>>(63-kept)<<(63-kept), 0
	}
	if !subtracts {
		return scaled(x.negative, x.significand>>1+high, low, x.exponent-62)
	}
	low, borrow := bits.Sub64(0, low, 0)
	high = x.significand>>1 - high - borrow
	return scaled(x.negative && high|low != 0, high, low, x.exponent-62)
}

// Mul returns x × y.
func (x Number) Mul(y Number) Number {
	negative := x.negative != y.negative
	if x.class < y.class {
		x, y = y, x
	}
	switch {
	case x.IsNaN():
		return x
	case x.class == infinite && y.class == zero:
		return invalid
	case x.class == infinite:
		return Number{class: infinite, negative: negative}
	}
	high, low := bits.Mul64(x.significand, y.significand)
	return scaled(negative, high, low, x.exponent+y.exponent-62)
}

// Div returns x / y.
func (x Number) Div(y Number) Number {
	negative := x.negative != y.negative
	switch {
	case x.IsNaN():
		return x
	case y.IsNaN():
		return y
	case x.class == y.class && x.class != finite:
		return invalid
	case x.class > y.class:
		return Number{class: infinite, negative: negative}
	case x.class < y.class:
		return Number{negative: negative}
	}
	high, rest := bits.Div64(x.significand>>1, x.significand<<63, y.significand)
	low, rest := bits.Div64(rest, 0, y.significand)
	return scaled(negative, high, low|min(rest, 1), x.exponent-y.exponent-63)
}
