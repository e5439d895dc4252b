// Package fold has the facts about operators that the packages below ir share. The interpreter
// uses only those about floats, so that for integers it stays an independent reference.
package fold

import "github.com/affix/affix/ir"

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
