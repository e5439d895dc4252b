package fold

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/floating"
)

// Format returns the format of a floating type. One that the target lacks is IEEE's.
func Format(layout *ir.Layout, t ir.Type) floating.Format {
	f := layout.Formats[t]
	if !layout.Has(t) {
		f = ir.DefaultLayout().Formats[t]
	}
	return floating.Format{Bits: 8 * t.Size(), ExponentBits: f.ExponentBits, Bias: f.Bias, Guard: f.Guard, Finite: f.Finite}
}

// Floats applies a binary operator to two values of a format. The result is yet to be rounded.
func Floats(format floating.Format, op ir.Op, x, y floating.Number) floating.Number {
	switch {
	case op == ir.Add || op == ir.Sub && y.IsNaN():
		return format.Add(x, y)
	case op == ir.Sub:
		return format.Add(x, y.Neg())
	case op == ir.Mul:
		return x.Mul(y)
	}
	return x.Div(y)
}

// FloatsHold reports whether a relation is true of two floats.
func FloatsHold(op ir.Op, x, y floating.Number) bool {
	if order, ordered := x.Compare(y); ordered {
		return op.Holds(order)
	}
	return op == ir.Ne
}

// Packed returns a layout whose Long and Quad lie in memory as the target's Float and Double do.
// It encodes and decodes a float's own bits, as an integer of the type [BitsOf].
func Packed(layout *ir.Layout) *ir.Layout {
	var packed ir.Layout
	packed.Formats[ir.Long], packed.Formats[ir.Quad] = layout.Formats[ir.Float], layout.Formats[ir.Double]
	return &packed
}

// BitsOf returns the integer type that is as wide as a floating one.
func BitsOf(t ir.Type) ir.Type { return t - ir.Float + ir.Long }
