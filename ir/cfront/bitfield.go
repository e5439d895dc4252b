package cfront

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

func lowBits(count int64) int64 { return 1<<count - 1 }

// combine applies an operator with a constant, unless that would change nothing.
func (f *function) combine(op ir.Op, x ir.Expr, constant int64) ir.Expr {
	if op != ir.And && constant == 0 || op == ir.And && x.Type().Wrap(constant) == -1 {
		return x
	}
	return f.Binary(op, x, f.Int(x.Type(), constant))
}

func (f *function) loadBits(p place, t *tree.Type) ir.Expr {
	wide, pieces := f.types.Promoted(p.typ).IR, p.bits.Reads
	read := func(piece tree.Piece) ir.Expr {
		return f.ConvertUnsigned(wide, f.memory(piece.Type, p.plus(piece.Offset)))
	}
	if len(pieces) == 1 {
		return f.extract(read(pieces[0]), pieces[0].Shift, p.bits, t)
	}
	p.address = f.pin(p.address)
	var x ir.Expr
	done := int64(0)
	for i, piece := range pieces {
		bits := f.combine(ir.ShrU, read(piece), piece.Shift)
		if i < len(pieces)-1 && piece.Shift+piece.Width < 8*int64(piece.Type.Size()) {
			bits = f.combine(ir.And, bits, lowBits(piece.Width))
		}
		if bits = f.combine(ir.Shl, bits, done); i > 0 {
			bits = f.Binary(ir.Or, x, bits)
		}
		x, done = bits, done+piece.Width
	}
	return f.extract(x, 0, p.bits, t)
}

// extract returns, as a t, the field that starts at a bit of x, which has the field's promoted type.
func (f *function) extract(x ir.Expr, shift int64, field *tree.Field, t *tree.Type) ir.Expr {
	wide := f.types.Promoted(field.Type)
	if field.Type.Unsigned {
		x = f.combine(ir.And, f.combine(ir.ShrU, x, shift), lowBits(field.Width))
	} else {
		x = f.combine(ir.Shr, f.combine(ir.Shl, x, wide.Bits()-field.Width-shift), wide.Bits()-field.Width)
	}
	return f.convert(x, wide, t)
}

func (f *function) storeBits(p place, x ir.Expr) {
	if p.address = f.pin(p.address); len(p.bits.Writes) > 1 {
		x = f.reusable(x)
	}
	done := int64(0)
	for _, piece := range p.bits.Writes {
		unit, mask := f.memory(piece.Type, p.plus(piece.Offset)), lowBits(piece.Width)<<piece.Shift
		var bits ir.Expr
		if x.Token().Op == ir.Const {
			bits = f.Int(piece.Type, x.Token().Value>>done<<piece.Shift&mask)
		} else {
			bits = f.combine(ir.And, f.combine(ir.Shl, f.Convert(piece.Type, f.combine(ir.ShrU, x, done)), piece.Shift), mask)
		}
		f.Assign(unit, f.merge(unit, bits, piece.Type.Wrap(mask)))
		done += piece.Width
	}
}

// merge returns unit with bits in place of what it has under a mask.
func (f *function) merge(unit, bits ir.Expr, mask int64) ir.Expr {
	switch token := bits.Token(); {
	case mask == -1:
		return bits
	case token.Op == ir.Const && token.Value == mask:
		return f.Binary(ir.Or, unit, bits)
	case token.Op == ir.Const:
		return f.combine(ir.Or, f.combine(ir.And, unit, ^mask), token.Value)
	}
	return f.Binary(ir.Or, f.combine(ir.And, unit, ^mask), bits)
}
