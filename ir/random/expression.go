package random

import "github.com/affix/affix/ir"

// totalOps are defined for all operands. Those that lose no information come up most.
var totalOps = []ir.Op{ir.Add, ir.Add, ir.Add, ir.Sub, ir.Sub, ir.Sub, ir.Xor, ir.Xor, ir.Mul, ir.Mul, ir.And, ir.And, ir.Or}

// depth returns a depth for an expression. Most are shallow, since most special cases are.
func (f *function) depth() int { return min(f.between(1, f.Depth), f.between(1, f.Depth)) }

// value returns what may be assigned to a variable of type t.
func (f *function) value(t ir.Type, depth int) ir.Expr {
	if t.IsFloat() {
		return f.storable(f.float(t, depth))
	}
	return f.integer(t, depth)
}

func (f *function) constant(t ir.Type) ir.Expr { return f.Int(t, f.boundary(f.bits(t))) }

func (f *function) integer(t ir.Type, depth int) ir.Expr {
	if depth <= 0 && f.oneIn(4) {
		return f.constant(t)
	}
	return f.variableInteger(t, depth)
}

// variableInteger returns an integer expression that is not just a constant.
func (f *function) variableInteger(t ir.Type, depth int) ir.Expr {
	if depth <= 0 {
		return f.operand(t, depth)
	}
	switch f.IntN(16) {
	case 0:
		return f.Unary(pick(f.dice, ir.Neg, ir.Not), f.integer(t, depth-1))
	case 1, 2:
		return f.conversion(t, depth-1)
	case 3, 4:
		if c, ok := f.affordable(true); ok {
			return f.resized(t, f.asInteger(f.call(c, depth-1)))
		}
	case 5:
		return f.place(t, depth)
	}
	return f.operation(f.integer(t, f.IntN(depth)), depth-1)
}

// operand returns a place, or at times a place of another type converted.
func (f *function) operand(t ir.Type, depth int) ir.Expr {
	if e, ok := f.focused(t); ok {
		return e
	}
	switch {
	case depth < 0:
		return f.variable(t)
	case f.oneIn(8):
		return f.resized(t, f.operand(pick(f.dice, f.integers...), depth))
	case len(f.indexes) > 0 && f.oneIn(8):
		return f.resized(t, pick(f.dice, f.indexes...))
	}
	return f.place(t, depth)
}

// focused often returns one of the places in focus, so that operands alias.
func (f *function) focused(t ir.Type) (ir.Expr, bool) {
	e, ok := pickWhere(f.dice, f.focus, func(e ir.Expr) bool { return e.Type() == t })
	return e, ok && f.oneIn(3)
}

func (f *function) conversion(t ir.Type, depth int) ir.Expr {
	if len(f.floats) > 0 && f.oneIn(2) {
		return f.fromFloat(t, pick(f.dice, f.floats...), depth)
	}
	from, _ := pickWhere(f.dice, f.integers, func(from ir.Type) bool { return from != t })
	return f.resized(t, f.integer(from, depth))
}

// resized converts between integer types by any operator that is allowed.
func (f *function) resized(t ir.Type, e ir.Expr) ir.Expr {
	switch {
	case t == ir.Ptr || e.Type() == ir.Ptr:
		return f.ConvertWith(pick(f.dice, ir.SignExtend, ir.ZeroExtend, ir.Truncate), t, e)
	case f.oneIn(2):
		return f.ConvertUnsigned(t, e)
	}
	return f.Convert(t, e)
}

// operation applies any binary operator to x and a new operand.
func (f *function) operation(x ir.Expr, depth int) ir.Expr {
	t := x.Type()
	switch f.IntN(10) {
	case 0, 1:
		return f.Binary(pick(f.dice, ir.Shl, ir.Shr, ir.ShrU), x, f.shiftCount(t, depth))
	case 2, 3:
		return f.division(x, depth)
	case 4:
		return f.Binary(pick(f.dice, ir.Add, ir.Sub), x, f.Int(t, pick[int64](f.dice, 1, 1, 1, -1, 2)))
	case 5:
		return f.eitherOrder(pick(f.dice, totalOps...), x, f.constant(t))
	}
	return f.eitherOrder(pick(f.dice, totalOps...), x, f.integer(t, depth))
}

func (f *function) combine(x, y ir.Expr) ir.Expr {
	return f.Binary(pick(f.dice, ir.Add, ir.Add, ir.Sub, ir.Sub, ir.Xor, ir.Xor, ir.Mul), x, y)
}

func (f *function) shiftCount(t ir.Type, depth int) ir.Expr {
	bits := f.bits(t)
	switch f.IntN(6) {
	case 0, 1:
		return f.masked(f.integerType(), int64(bits-1), depth-1)
	case 2:
		return f.index(8, depth)
	case 3:
		return f.Int(ir.Byte, int64(f.IntN(bits)))
	}
	return f.Int(ir.Byte, int64(pick(f.dice, 0, 1, 1, 2, 3, 8, bits/2-1, bits/2, bits/2+1, bits-1)%bits))
}

var divisions = []ir.Op{ir.Div, ir.DivU, ir.Rem, ir.RemU}

// division never divides by zero, nor the least integer by -1.
func (f *function) division(x ir.Expr, depth int) ir.Expr {
	op, t := pick(f.dice, divisions...), x.Type()
	switch f.IntN(4) {
	case 0:
		small, _ := pickWhere(f.dice, f.smalls, func(v variable) bool { return v.typ == t })
		return f.Binary(op, x, small.get(f))
	case 1:
		set := int64(1) << f.IntN(3)
		y := f.variableInteger(t, depth-1)
		if f.oneIn(2) {
			y = f.Binary(ir.Shr, y, f.Int(ir.Byte, int64(f.IntN(f.bits(t)))))
		}
		return f.Binary(op, f.notLeast(op, x), f.Binary(ir.Or, y, f.Int(t, set)))
	}
	divisor := f.boundary(f.bits(t))
	if divisor == 0 {
		divisor = 10
	} else if divisor == -1 {
		x = f.notLeast(op, x)
	}
	return f.Binary(op, x, f.Int(t, divisor))
}

func (f *function) notLeast(division ir.Op, x ir.Expr) ir.Expr {
	if division == ir.DivU || division == ir.RemU {
		return x
	}
	return f.Binary(ir.Or, x, f.Int(x.Type(), 1<<f.IntN(f.bits(x.Type())-1)))
}

// bushy returns a full tree, which needs a register for each level.
func (f *function) bushy(t ir.Type, depth int) ir.Expr {
	if depth == 0 {
		return f.integer(t, f.IntN(4)/3)
	}
	return f.combine(f.bushy(t, depth-1), f.bushy(t, depth-1))
}

// comb returns a tree that leans right, so that all its computed left operands are pending at once.
func (f *function) comb(t ir.Type, length int) ir.Expr {
	e := f.variableInteger(t, 1)
	for range length {
		left := f.variable(t)
		if !f.oneIn(4) {
			left = f.operation(left, -1)
		}
		if e = f.combine(left, e); f.oneIn(6) {
			t = f.integerType()
			e = f.resized(t, e)
		}
	}
	return e
}
