package interp

import "github.com/affix/affix/ir"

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

func compare[T int64 | uint64](op ir.Op, x, y T) bool {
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
