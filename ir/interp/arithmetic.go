package interp

import (
	"math"

	"github.com/affix/affix/ir"
)

// Integers are held with their signs extended; the caller wraps each result.

func unary(op ir.Op, from ir.Type, x int64) int64 {
	switch op {
	case ir.Neg:
		return -x
	case ir.Not:
		return ^x
	case ir.SignExtend:
		return x
	}
	return int64(from.Unsigned(x))
}

func (m *machine) binary(op ir.Op, t ir.Type, x, y int64) int64 {
	switch op {
	case ir.Add:
		return x + y
	case ir.Sub:
		return x - y
	case ir.Mul:
		return x * y
	case ir.And:
		return x & y
	case ir.Or:
		return x | y
	case ir.Xor:
		return x ^ y
	case ir.Shl, ir.Shr, ir.ShrU:
		return m.shift(op, t, x, y)
	}
	return m.divide(op, t, x, y)
}

func (m *machine) shift(op ir.Op, t ir.Type, x, count int64) int64 {
	if count < 0 || count >= int64(8*t.Size()) {
		m.trap("shift count out of range: a %s is shifted by %d", t, count)
	}
	switch op {
	case ir.Shl:
		return x << count
	case ir.Shr:
		return x >> count
	}
	return int64(t.Unsigned(x) >> count)
}

func (m *machine) divide(op ir.Op, t ir.Type, x, y int64) int64 {
	switch {
	case y == 0:
		m.trap("division by zero")
	case op == ir.DivU:
		return int64(t.Unsigned(x) / t.Unsigned(y))
	case op == ir.RemU:
		return int64(t.Unsigned(x) % t.Unsigned(y))
	case y == -1 && x != 0 && t.Wrap(-x) == x:
		m.trap("division overflow: %d divided by -1 does not fit in a %s", x, t)
	case op == ir.Div:
		return x / y
	}
	return x % y
}

// holds relies on extending the sign keeping the unsigned order.
func holds(op ir.Op, x, y int64) bool {
	if op >= ir.LtU {
		return compare(op-ir.LtU+ir.Lt, uint64(x), uint64(y))
	}
	return compare(op, x, y)
}

func compare[T int64 | uint64 | float64](op ir.Op, x, y T) bool {
	switch op {
	case ir.Eq:
		return x == y
	case ir.Ne:
		return x != y
	case ir.Lt:
		return x < y
	case ir.Le:
		return x <= y
	case ir.Gt:
		return x > y
	}
	return x >= y
}

func float(value int64) float64 { return math.Float64frombits(uint64(value)) }

// round returns the value of type t nearest to x, and whether the format has one.
func (m *machine) round(t ir.Type, x float64) (value int64, ok bool) {
	var bytes [8]byte
	value = int64(math.Float64bits(x))
	m.layout.Encode(bytes[:], t, value)
	return m.layout.Decode(bytes[:], t), !m.layout.Formats[t].Finite || m.layout.Representable(t, value)
}

func (m *machine) floatResult(t ir.Type, x float64) int64 {
	value, ok := m.round(t, x)
	if !ok {
		m.trap("floating overflow: %g is out of the range of a %s", x, t)
	}
	return value
}

func (m *machine) floatBinary(op ir.Op, t ir.Type, x, y float64) int64 {
	switch op {
	case ir.Add:
		return m.floatResult(t, x+y)
	case ir.Sub:
		return m.floatResult(t, x-y)
	case ir.Mul:
		return m.floatResult(t, x*y)
	}
	if y == 0 && m.layout.Formats[t].Finite {
		m.trap("division by zero")
	}
	return m.floatResult(t, x/y)
}

func (m *machine) floatUnary(op ir.Op, t ir.Type, x int64) int64 {
	switch op {
	case ir.Neg:
		return m.floatResult(t, -float(x))
	case ir.FloatToFloat:
		return m.floatResult(t, float(x))
	case ir.IntToFloat:
		return m.floatResult(t, intToFloat(t, x))
	}
	whole, bound := math.Trunc(float(x)), math.Ldexp(1, 8*t.Size()-1)
	if !(whole >= -bound && whole < bound) {
		m.trap("conversion out of range: %g does not fit in a %s", float(x), t)
	}
	return int64(whole)
}

// intToFloat keeps a Float from being rounded twice: the bits that a float64
// cannot hold are folded into one that still tells a tie from a near miss.
func intToFloat(t ir.Type, x int64) float64 {
	const exactBits, lost = 53, 1<<11 - 1
	if high := x >> exactBits; t == ir.Float && high != 0 && high != -1 && x&lost != 0 {
		x = x&^lost | (lost + 1)
	}
	return float64(x)
}
