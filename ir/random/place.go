package random

import (
	"math/bits"

	"github.com/affix/affix/ir"
)

// place returns something of type t to read or assign.
func (f *function) place(t ir.Type, depth int) ir.Expr {
	switch f.IntN(12) {
	case 0, 1:
		return f.load(t, f.element(t, depth))
	case 2, 3:
		if p, ok := pickWhere(f.dice, f.pointers, func(p pointer) bool { return f.overlays(t, p.element) }); ok {
			return f.load(t, f.near(p, t, depth))
		}
	case 4:
		if v, ok := pickWhere(f.dice, f.variables, func(v variable) bool { return f.overlays(t, v.typ) }); ok && f.oneIn(3) {
			return f.load(t, f.Offset(f.Addr(v.get(f)), f.part(t, v.typ)))
		}
	}
	return f.variable(t)
}

func (f *function) variable(t ir.Type) ir.Expr {
	hasType := func(v variable) bool { return v.typ == t }
	v, ok := pickWhere(f.dice, f.locals, hasType)
	if !ok || f.oneIn(2) {
		v, _ = pickWhere(f.dice, f.variables, hasType)
	}
	return v.get(f)
}

func (f *function) load(t ir.Type, address ir.Expr) ir.Expr {
	if f.oneIn(25) {
		return f.LoadVolatile(t, address)
	}
	return f.Load(t, address)
}

// overlays reports whether memory that holds a whole may be used as a part. Now and then the types differ.
func (f *function) overlays(part, whole ir.Type) bool {
	return part == whole || part.IsInteger() && whole.IsInteger() && f.oneIn(3) &&
		f.size(part) <= f.size(whole) && f.Layout.Align(part) <= f.Layout.Align(whole)
}

// part returns the offset of a part within a whole.
func (f *function) part(part, whole ir.Type) int64 {
	return int64(f.size(part) * f.IntN(f.size(whole)/f.size(part)))
}

// element returns the address of a t in an array.
func (f *function) element(t ir.Type, depth int) ir.Expr {
	a, _ := pickWhere(f.dice, f.arrays, func(a array) bool { return f.overlays(t, a.element) })
	base, size := a.base(f), f.size(t)
	length := arrayLength * f.size(a.element) / size
	if f.oneIn(4) {
		return f.Offset(base, int64(size*f.IntN(length)))
	}
	stride, span := size, 8
	if align := f.Layout.Align(t); f.oneIn(4) {
		stride = pick(f.dice, 2*size, 3*size, 4*size)
		if t.IsInteger() && f.oneIn(2) {
			stride = align
		}
		for span*stride > length*size {
			span /= 2
		}
	}
	spare := (length*size - (span-1)*stride - size) / size
	return f.indexed(base, f.index(span, depth), stride, int64(size*f.IntN(spare+1)*f.IntN(2)))
}

// index returns an integer from 0 to below span, a power of two.
func (f *function) index(span, depth int) ir.Expr {
	if span >= 8 && len(f.indexes) > 0 && f.oneIn(2) {
		return pick(f.dice, f.indexes...)
	}
	if span >= 8 && f.oneIn(2) {
		return pick(f.dice, f.smalls...).get(f)
	}
	return f.masked(f.integerType(), int64(span-1), depth-1)
}

func (f *function) masked(t ir.Type, mask int64, depth int) ir.Expr {
	return f.Binary(ir.And, f.variableInteger(t, depth), f.Int(t, mask))
}

// indexed returns base + index*stride + offset, in one of the many ways to write it.
func (f *function) indexed(base, index ir.Expr, stride int, offset int64) ir.Expr {
	if index.Type() == ir.Byte || !f.oneIn(4) {
		index = f.widened(index)
	}
	t := index.Type()
	switch {
	case stride == 1:
	case bits.OnesCount(uint(stride)) == 1 && f.oneIn(2):
		index = f.Binary(ir.Shl, index, f.Int(ir.Byte, int64(bits.TrailingZeros(uint(stride)))))
	default:
		index = f.eitherOrder(ir.Mul, index, f.Int(t, int64(stride)))
	}
	index = f.widened(index)
	switch f.IntN(8) {
	case 0, 1:
		return f.Offset(f.eitherOrder(ir.Add, base, index), offset)
	case 2:
		return f.Binary(ir.Sub, f.Offset(base, offset), f.Unary(ir.Neg, index))
	}
	return f.eitherOrder(ir.Add, f.Offset(base, offset), index)
}

// widened returns an integer that is not negative as a Ptr.
func (f *function) widened(e ir.Expr) ir.Expr {
	return f.ConvertWith(pick(f.dice, ir.SignExtend, ir.ZeroExtend), ir.Ptr, e)
}

func (f *function) eitherOrder(op ir.Op, usualLeft, usualRight ir.Expr) ir.Expr {
	if f.oneIn(4) {
		return f.Binary(op, usualRight, usualLeft)
	}
	return f.Binary(op, usualLeft, usualRight)
}

// tableEntry returns one of the two pointers in a table.
func (f *function) tableEntry(table ir.SymbolID) ir.Expr {
	index := f.variable(f.integerType())
	index = f.Binary(ir.And, index, f.Int(index.Type(), 1))
	return f.Load(ir.Ptr, f.indexed(f.Global(table), index, f.size(ir.Ptr), 0))
}

// near returns the address of a t at, or within reach of, where p points.
func (f *function) near(p pointer, t ir.Type, depth int) ir.Expr {
	address, size, part := p.get(f), f.size(p.element), f.part(t, p.element)
	if !p.roomy {
		return f.Offset(address, part)
	}
	switch f.IntN(8) {
	case 0, 1:
		return f.Offset(address, part+int64(size*f.between(-reach, reach)))
	case 2:
		return f.Binary(ir.Sub, address, f.Int(ir.Ptr, int64(size*f.between(-reach, reach))-part))
	case 3:
		return f.indexed(address, f.index(reach+1, depth), size, part-int64(size*f.IntN(reach+1)))
	case 4:
		// The top two bits make an index from -2 to 1, whose sign must be extended.
		from := f.integerType()
		index := f.Binary(ir.Shr, f.variableInteger(from, depth-1), f.Int(ir.Byte, int64(f.bits(from)-2)))
		return f.Binary(ir.Add, address, f.Binary(ir.Mul, f.Convert(ir.Ptr, index), f.Int(ir.Ptr, int64(size))))
	}
	return address
}

// address returns a value for a pointer.
func (f *function) address(to pointee, needsGlobal bool, depth int) ir.Expr {
	if p, ok := pickWhere(f.dice, f.pointers, func(p pointer) bool {
		return p.element == to.element && (p.roomy || !to.roomy) && (p.holdsGlobal || !needsGlobal)
	}); ok && f.oneIn(3) {
		return p.get(f)
	}
	variables := f.variables
	if needsGlobal {
		variables = f.globals.variables
	}
	if v, ok := pickWhere(f.dice, variables, func(v variable) bool { return v.typ == to.element }); ok && !to.roomy {
		return f.Addr(v.get(f))
	}
	a, _ := pickWhere(f.dice, f.arrays, func(a array) bool { return a.element == to.element && (a.global || !needsGlobal) })
	size := f.size(to.element)
	if f.oneIn(2) {
		return f.indexed(a.base(f), f.index(8, depth), size, int64(reach*size))
	}
	return f.Offset(a.base(f), int64(size*f.between(reach, arrayLength-1-reach)))
}
