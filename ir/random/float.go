package random

import (
	"math"

	"github.com/affix/affix/ir"
)

// An exact is a floating expression whose value, and that of each of its parts, needs
// no rounding in any format: it is a multiple of 2^-fraction, and less than 2^whole in size.
type exact struct {
	ir.Expr
	whole, fraction int
}

// What a variable, parameter or result holds.
const storedWhole, storedFraction = 8, 2

func stored(e ir.Expr) exact { return exact{e, storedWhole, storedFraction} }

func (p *program) floatValue() float64 {
	if p.oneIn(2) {
		return pick(p.dice, 0, 0, 1, -1, 0.5, 2, 0.25, 1.5, 120, 128, -128)
	}
	const steps = 1<<(storedWhole+storedFraction) - 1
	return math.Ldexp(float64(p.between(-steps, steps)), -storedFraction)
}

// precision is the most bits that an exact may have: they fit in a Float and in some integer.
func (p *program) precision() int {
	if p.Layout.Has(ir.Long) {
		return 23
	}
	return 15
}

func (f *function) float(t ir.Type, depth int) exact {
	if depth <= 0 {
		return f.floatOperand(t, depth)
	}
	switch f.IntN(10) {
	case 0:
		x := f.float(t, depth-1)
		return exact{f.Unary(ir.Neg, x.Expr), x.whole, x.fraction}
	case 1:
		x := f.float(pick(f.dice, f.floats...), depth-1)
		return exact{f.Convert(t, x.Expr), x.whole, x.fraction}
	case 2:
		return f.fromInteger(t, f.variableInteger(pick(f.dice, f.integers...), depth-1), f.between(4, 14))
	case 3:
		if c, ok := f.affordable(true); ok && c.Result.IsFloat() {
			return stored(f.Convert(t, f.call(c, depth-1)))
		}
	}
	return f.floatOperation(f.float(t, f.IntN(depth)), depth-1)
}

func (f *function) floatOperand(t ir.Type, depth int) exact {
	if e, ok := f.focused(t); ok {
		return stored(e)
	}
	if f.oneIn(4) {
		return stored(f.Float(t, f.floatValue()))
	}
	return stored(f.place(t, depth))
}

// floatOperation applies a binary operator to x and a new operand, unless the result could be inexact.
func (f *function) floatOperation(x exact, depth int) exact {
	t := x.Type()
	var result exact
	switch y := f.float(t, depth); f.IntN(6) {
	case 0, 1:
		result = exact{f.eitherOrder(ir.Mul, x.Expr, y.Expr), x.whole + y.whole, x.fraction + y.fraction}
	case 2:
		result = exact{f.Binary(ir.Div, x.Expr, f.powerOfTwo(t)), x.whole + 1, x.fraction + 3}
	default:
		sum := f.eitherOrder(pick(f.dice, ir.Add, ir.Sub), x.Expr, y.Expr)
		result = exact{sum, max(x.whole, y.whole) + 1, max(x.fraction, y.fraction)}
	}
	if result.whole+result.fraction > f.precision() {
		return x
	}
	return result
}

// powerOfTwo returns a divisor from 1/2 to 8 in size.
func (f *function) powerOfTwo(t ir.Type) ir.Expr {
	value := pick(f.dice, 0.5, 1, -1, 2, -4, 8)
	switch f.IntN(3) {
	case 0:
		return f.Global(f.data("divisor", ir.Scalar(t), ir.FloatDatum(t, value)))
	case 1:
		return f.Convert(t, f.Binary(ir.Shl, f.Int(ir.Word, 1), f.masked(ir.Byte, 3, -1)))
	}
	return f.Float(t, value)
}

// fromInteger converts at most the given number of an integer's top bits.
func (f *function) fromInteger(t ir.Type, e ir.Expr, bits int) exact {
	width := f.bits(e.Type())
	if width > bits {
		e, width = f.Binary(ir.Shr, e, f.Int(ir.Byte, int64(width-bits))), bits
	}
	return exact{f.Convert(t, e), width, 0}
}

// fromFloat converts a floating value that the integer type t can hold.
func (f *function) fromFloat(t, from ir.Type, depth int) ir.Expr {
	if x := f.float(from, depth); x.whole < f.bits(t) {
		return f.Convert(t, x.Expr)
	}
	return f.Convert(t, f.Binary(ir.Mul, f.floatOperand(from, 0).Expr, f.Float(from, 0.25)))
}

// truncated converts x to some integer type that can hold it.
func (f *function) truncated(x exact) ir.Expr {
	t, _ := pickWhere(f.dice, f.integers, func(t ir.Type) bool { return f.bits(t) > x.whole })
	return f.Convert(t, x.Expr)
}

// allBits returns x as an integer, scaled so that none of it is lost.
func (f *function) allBits(x exact) ir.Expr {
	scaled := f.Binary(ir.Mul, x.Expr, f.Float(x.Type(), math.Ldexp(1, x.fraction)))
	return f.truncated(exact{scaled, x.whole + x.fraction, 0})
}

// asInteger returns an integer as it is, and all the bits of a stored float.
func (f *function) asInteger(e ir.Expr) ir.Expr {
	if e.Type().IsFloat() {
		return f.allBits(stored(e))
	}
	return e
}

// storable brings x within what a variable may hold.
func (f *function) storable(x exact) ir.Expr {
	if x.whole <= storedWhole && x.fraction <= storedFraction {
		return x.Expr
	}
	return f.Convert(x.Type(), f.Convert(ir.Byte, f.allBits(x)))
}

// floatStatement stores a result too wide for a variable's invariant, looks at it, and mends the invariant.
// Nothing else reads the variable in between.
func (f *function) floatStatement(t ir.Type) {
	place := f.variable(t)
	if f.oneIn(3) {
		a, _ := pickWhere(f.dice, f.arrays, func(a array) bool { return a.element == t })
		place = f.Load(t, f.indexed(a.base(f), pick(f.dice, f.smalls...).get(f), f.size(t), 0))
	}
	x := f.float(t, f.depth())
	if f.oneIn(2) {
		x = f.floatOperation(stored(place), f.depth()-1)
	}
	f.Assign(place, x.Expr)
	x.Expr = place
	if f.oneIn(3) {
		f.record(pick(f.dice, floatRelations...), place, f.Float(t, 0))
	}
	f.observe(f.allBits(x))
	f.Assign(place, f.Float(t, f.floatValue()))
}

// floatComb is comb for floating registers.
func (f *function) floatComb(t ir.Type, length int) exact {
	e := f.float(t, 1)
	if !f.Layout.Has(ir.Long) {
		return e // no integer could hold the sum
	}
	for e.whole+e.fraction+5 > f.precision() {
		e = f.float(t, 0)
	}
	for range length {
		left := f.Binary(pick(f.dice, ir.Add, ir.Sub), f.variable(t), f.variable(t))
		e.Expr = f.Binary(pick(f.dice, ir.Add, ir.Sub), left, e.Expr)
	}
	return exact{e.Expr, max(e.whole+1, storedWhole+6), max(e.fraction, storedFraction)}
}
