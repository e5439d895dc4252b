package cfront

import (
	"math"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

// convert converts a scalar. The IR has only signed conversions to and from floats, so unsigned ones are built from them.
func (f *function) convert(x ir.Expr, from, to *tree.Type) ir.Expr {
	switch {
	case from.IsFloat() && to.IsFloat():
		return f.Convert(to.IR, x)
	case to.IsFloat():
		if signed := f.signedHolding(from); signed != nil {
			return f.Convert(to.IR, f.convert(x, from, signed))
		}
		return f.unsignedToFloat(x, to.IR)
	case from.IsFloat():
		if signed := f.signedHolding(to); signed != nil {
			return f.convert(f.Convert(signed.IR, x), signed, to)
		}
		return f.floatToUnsigned(x, to)
	case x.Token().Op == ir.Const:
		return f.Int(to.IR, from.Wrap(x.Token().Value))
	}
	converted := f.Convert(to.IR, x)
	if from.Unsigned && from.Size() < to.Size() {
		converted = f.ConvertUnsigned(to.IR, x)
	}
	if from.Size() == to.Size() && f.isStable(x) {
		f.markStable(converted)
	}
	return converted
}

// signedHolding returns a signed type, from int on, that has every value of the integer type t, or nil.
func (f *function) signedHolding(t *tree.Type) *tree.Type {
	if t = f.types.Promoted(t); !t.Unsigned {
		return f.types.Basic(t.Kind, false)
	}
	if long := f.types.Basic(tree.Long, false); long.Size() > t.Size() {
		return long
	}
	return nil
}

func (f *function) unsignedToFloat(x ir.Expr, to ir.Type) ir.Expr {
	x = f.reusable(x)
	result, end := f.save(f.Convert(to, x)), f.newLabel("converted")
	f.Branch(ir.Ge, x, f.Int(x.Type(), 0), end.target())
	if x.Type().Size() < to.Size() {
		f.Assign(result, f.Binary(ir.Add, result, f.Float(to, math.Ldexp(1, 8*x.Type().Size()))))
	} else {
		// Halve it, keeping the lost bit to break a tie, so that it is rounded only once.
		one := f.Int(x.Type(), 1)
		f.Assign(result, f.Convert(to, f.Binary(ir.Or, f.Binary(ir.ShrU, x, one), f.Binary(ir.And, x, one))))
		f.Assign(result, f.Binary(ir.Add, result, result))
	}
	f.land(end)
	return result
}

func (f *function) floatToUnsigned(x ir.Expr, to *tree.Type) ir.Expr {
	x = f.reusable(x)
	result, large, end := f.temporary(ir.Scalar(to.IR)), f.newLabel("large"), f.newLabel("converted")
	topBit := f.Float(x.Type(), math.Ldexp(1, int(to.Bits()-1)))
	f.Branch(ir.Ge, x, topBit, large.target())
	f.Assign(result, f.Convert(to.IR, x))
	f.jump(end)
	f.place(large)
	f.Assign(result, f.Binary(ir.Or, f.Convert(to.IR, f.Binary(ir.Sub, x, topBit)), f.Int(to.IR, -1<<(to.Bits()-1))))
	f.land(end)
	return result
}
