// Package fold has the facts about operators that the front end and the simplifier share.
// The interpreter does not use it, so that it stays an independent reference.
package fold

import "github.com/affix/affix/ir"

// Integers applies a binary operator at 64 bits. The caller extends the operands as the
// operator's signedness needs, rules out a zero divisor and a negative count, and wraps the result.
func Integers(op ir.Op, x, y int64) int64 {
	switch op {
	case ir.Add:
		return x + y
	case ir.Sub:
		return x - y
	case ir.Mul:
		return x * y
	case ir.Div:
		return x / y
	case ir.Rem:
		return x % y
	case ir.DivU:
		return int64(uint64(x) / uint64(y))
	case ir.RemU:
		return int64(uint64(x) % uint64(y))
	case ir.And:
		return x & y
	case ir.Or:
		return x | y
	case ir.Xor:
		return x ^ y
	case ir.Shl:
		return x << y
	case ir.Shr:
		return x >> y
	}
	return int64(uint64(x) >> y)
}

// Holds reports whether a relation is true of two operands, given their order as from cmp.Compare.
func Holds(op ir.Op, order int) bool {
	switch op {
	case ir.Eq:
		return order == 0
	case ir.Ne:
		return order != 0
	case ir.Lt, ir.LtU:
		return order < 0
	case ir.Le, ir.LeU:
		return order <= 0
	case ir.Gt, ir.GtU:
		return order > 0
	}
	return order >= 0
}

// Commutes reports whether a binary operator's operands can be exchanged.
func Commutes(op ir.Op) bool {
	return op == ir.Add || op == ir.Mul || op == ir.And || op == ir.Or || op == ir.Xor
}

// Mirror returns the relation that holds with the operands exchanged.
func Mirror(op ir.Op) ir.Op { return mirrored[op] }

var mirrored = [ir.NumOps]ir.Op{
	ir.Eq: ir.Eq, ir.Ne: ir.Ne, ir.Lt: ir.Gt, ir.Le: ir.Ge, ir.Gt: ir.Lt, ir.Ge: ir.Le,
	ir.LtU: ir.GtU, ir.LeU: ir.GeU, ir.GtU: ir.LtU, ir.GeU: ir.LeU,
}
