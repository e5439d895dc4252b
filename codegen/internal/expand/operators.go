package expand

import (
	"math/bits"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// operators is the stage that builds the lacked operators on integers. At a type that is yet to be split, it leaves
// those that splitting can do. Each recipe uses what the machine has, what a recipe below it builds, or a wider type.
type operators struct{ *function }

// classOf returns a token's class, with no Ptr. It is the zero class for a conversion that has nothing to do.
func (e *Expander) classOf(t ir.Token) machine.Terminal {
	class := machine.Terminal{Op: t.Op, Type: e.layout.Resolve(t.Type), From: e.layout.Resolve(t.From)}
	switch {
	case t.Op < ir.SignExtend || t.Op > ir.Truncate:
	case class.Type == class.From:
		return machine.Terminal{}
	case class.Type < class.From:
		class.Op = ir.Truncate
	case t.Op == ir.Truncate:
		class.Op = ir.ZeroExtend
	}
	return class
}

// can reports whether an operator other than a shift or a conversion needs no recipe.
func (o operators) can(op ir.Op, t ir.Type) bool {
	if o.native[t] {
		return o.has(op, t)
	}
	return (op < ir.Mul || op > ir.RemU) && o.machine.HelperFor(machine.Terminal{Op: op, Type: t}) == ""
}

func (o operators) concerns(tokens []ir.Token) bool {
	switch c := o.classOf(tokens[0]); {
	case !machine.CanLack(c.Op) || o.admits[c.Op][c.Type][c.From] || c.Type.IsFloat() || c.From.IsFloat():
		return false
	case c.Op.IsConversion():
		return o.native[c.Type] && o.native[c.From] || o.machine.HelperFor(c) != ""
	case c.Op.IsShift():
		count := tokens[1+tokens[1].Span]
		return count.Op != ir.Const || !o.canShift(c.Op, c.Type, int(count.Value))
	case c.Op == ir.Switch:
		return o.native[c.Type] || c.Type == ir.Word && tokens[0].Value > 256
	default:
		return !o.can(c.Op, c.Type)
	}
}

func (o operators) value(n *node) *node {
	c := o.classOf(n.Token)
	if !machine.CanLack(c.Op) || o.admits[c.Op][c.Type][c.From] || c.Type.IsFloat() || c.From.IsFloat() {
		return n
	}
	x := o.integer(n.kids[0])
	switch {
	case c.Op.IsConversion():
		x = o.resize(c.Op, c.Type, x)
	case c.Op.IsBinary():
		x = o.binary(c.Op, x, o.integer(n.kids[1]))
	default:
		x = o.unary(c.Op, x)
	}
	if n.Type == ir.Ptr {
		return conversion(ir.SignExtend, ir.Ptr, x)
	}
	return x
}

// integer gives a pointer the type of its width.
func (f *function) integer(n *node) *node {
	if n.Type == ir.Ptr {
		return resize(ir.SignExtend, f.layout.Pointer, n)
	}
	return n
}

func (o operators) statement(n *node) {
	switch t := o.layout.Resolve(n.Type); {
	case n.Op.IsBranch() && t.IsInteger() && !o.can(n.Op, t):
		o.branch(n.Op, o.integer(n.kids[0]), o.integer(n.kids[1]), n.kids[2])
	case n.Op == ir.Switch && !o.has(n.Op, t):
		o.dispatch(n)
	default:
		o.emit(n)
	}
}

// wider returns the narrowest type above t that the machine has and that suits, or Void.
func (o operators) wider(t ir.Type, suits func(ir.Type) bool) ir.Type {
	for t++; t <= ir.Quad; t++ {
		if o.native[t] && suits(t) {
			return t
		}
	}
	return ir.Void
}

func (o operators) widerWith(op ir.Op, t ir.Type) ir.Type {
	return o.wider(t, func(w ir.Type) bool { return o.has(op, w) })
}

// promote does an operator at a wider type.
func (o operators) promote(op ir.Op, wide ir.Type, x, y *node) *node {
	t, extend := x.Type, ir.ZeroExtend
	isIndifferent := op != ir.DivU && op != ir.RemU && op != ir.ShrU
	if op == ir.Div || op == ir.Rem || op == ir.Shr || isIndifferent && o.admits[ir.SignExtend][wide][t] {
		extend = ir.SignExtend
	}
	if x = o.resize(extend, wide, x); y == nil {
		return o.resize(extend, t, o.unary(op, x))
	} else if !op.IsShift() {
		y = o.resize(extend, wide, y)
	}
	return o.resize(extend, t, o.binary(op, x, y))
}

func (o operators) unary(op ir.Op, x *node) *node {
	t := x.Type
	if x.Op == ir.Const {
		value, _ := op.Fold(t, x.Value, 0)
		return constant(t, value)
	} else if o.can(op, t) {
		return apply(op, t, x)
	} else if call := o.named(machine.Terminal{Op: op, Type: t}, x); call != nil {
		return call
	}
	switch {
	case op == ir.Neg && o.has(ir.Sub, t):
		return apply(ir.Sub, t, constant(t, 0), x)
	case op == ir.Neg && (o.has(ir.Not, t) || o.has(ir.Xor, t)):
		return o.binary(ir.Add, o.unary(ir.Not, x), constant(t, 1))
	case op == ir.Not && o.has(ir.Xor, t):
		return apply(ir.Xor, t, x, constant(t, -1))
	case op == ir.Not && o.has(ir.Sub, t):
		return apply(ir.Sub, t, constant(t, -1), x)
	case op == ir.Not && o.has(ir.Neg, t):
		return o.binary(ir.Add, apply(ir.Neg, t, x), constant(t, -1))
	}
	return o.promote(op, o.piece(ir.Quad), x, nil)
}

func (o operators) binary(op ir.Op, x, y *node) *node {
	if op.IsShift() {
		return o.shift(op, x, y)
	}
	if x.Op == ir.Const && commutes(op) {
		x, y = y, x
	}
	t, plain := x.Type, binary(op, x, y)
	if plain == x || plain.Op == ir.Const || o.can(op, t) {
		return plain
	}
	if y.Op == ir.Const {
		if n := o.byConstant(op, x, y.Value); n != nil {
			return n
		}
	}
	if call := o.named(machine.Terminal{Op: op, Type: t}, x, y); call != nil {
		return call
	} else if wide := o.widerWith(op, t); wide != ir.Void {
		return o.promote(op, wide, x, y)
	}
	switch {
	case op == ir.Mul:
		return o.call(o.multiplier(t), x, y)
	case op == ir.Div, op == ir.Rem:
		return o.call(helper{"divide_signed", t, 0}, x, y, constant(ir.Byte, int64(op-ir.Div)/2))
	case op == ir.DivU, op == ir.RemU:
		return o.call(helper{"divide", t, 0}, x, y, constant(ir.Byte, int64(op-ir.DivU)/2))
	case op == ir.Xor:
		x, y = o.share(x), o.share(y)
		return o.binary(ir.Sub, o.binary(ir.Or, x, y), o.binary(ir.And, x, y))
	case op == ir.And && o.has(ir.Or, t), op == ir.Or && o.has(ir.And, t):
		return o.unary(ir.Not, apply(ir.And+ir.Or-op, t, o.unary(ir.Not, x), o.unary(ir.Not, y)))
	case op == ir.Sub && o.has(ir.Add, t):
		return o.binary(ir.Add, x, o.unary(ir.Neg, y))
	}
	return o.promote(op, o.piece(ir.Quad), x, y)
}

func (o operators) multiplier(t ir.Type) helper {
	switch half := t - 1; {
	case half > ir.Byte && o.has(ir.Mul, half) && o.hasShifts(half):
		return helper{"multiply_halves", t, 0}
	case o.canHalve(t):
		return helper{"multiply_halving", t, 0}
	}
	return helper{"multiply_doubling", t, 0}
}

// byConstant returns shifts and sums for a product, quotient or remainder, or nil if they would be long.
func (o operators) byConstant(op ir.Op, x *node, value int64) *node {
	t := x.Type
	k := t.Unsigned(value)
	isPower, log := bits.OnesCount64(k) == 1, bits.Len64(k)-1
	switch {
	case op == ir.Mul && value < 0 && !isPower:
		if product := o.byConstant(op, x, -value); product != nil {
			return o.unary(ir.Neg, product)
		}
	case op == ir.Mul && (isPower || t == o.piece(t) && bits.OnesCount64(k) <= 3 && (k < 128 || o.has(ir.Shl, t)) || bits.OnesCount64(k) == 2 && k <= 10):
		return o.product(x, k)
	case op == ir.DivU && isPower:
		return o.shiftBy(ir.ShrU, x, log)
	case op == ir.RemU && isPower:
		return o.binary(ir.And, x, constant(t, value-1))
	case (op == ir.Div || op == ir.Rem) && isPower && value > 0:
		x = o.share(x)
		biased, done := o.save(x), o.newLabel()
		o.branch(ir.Ge, biased, constant(t, 0), done)
		o.assign(biased, o.binary(ir.Add, biased, constant(t, value-1)))
		if o.place(done); op == ir.Div {
			return o.shiftBy(ir.Shr, biased, log)
		}
		return o.binary(ir.Sub, x, o.binary(ir.And, biased, constant(t, -value)))
	}
	return nil
}

// product goes by Horner's rule: x * 10 is ((x << 2) + x) << 1.
func (o operators) product(x *node, k uint64) *node {
	if zeros := bits.TrailingZeros64(k); zeros > 0 {
		return o.shiftBy(ir.Shl, o.product(x, k>>zeros), zeros)
	} else if k == 1 {
		return x
	}
	x = o.share(x)
	return o.binary(ir.Add, o.product(x, k-1), x)
}

// resize converts between integers. With no operator for it, one extension is made from the other, or it goes through memory.
func (o operators) resize(extend ir.Op, to ir.Type, x *node) *node {
	from, plain := x.Type, resize(extend, to, x)
	if plain == x || plain.Op == ir.Const || o.admits[plain.Op][to][from] {
		return plain
	} else if call := o.named(machine.TerminalOf(plain.Token), x); call != nil {
		return call
	} else if !o.native[to] || !o.native[from] {
		return plain
	}
	for between := min(from, to) + 1; between < max(from, to); between++ {
		if o.admits[plain.Op][between][from] || o.admits[plain.Op][to][between] {
			return o.resize(extend, to, o.resize(extend, between, x))
		}
	}
	switch {
	case plain.Op == ir.Truncate:
		return o.partOf(x, to, 0)
	case plain.Op == ir.SignExtend:
		sign := constant(to, 1<<(width(from)-1))
		biased := o.resize(ir.ZeroExtend, to, x)
		if o.has(ir.Xor, to) {
			return o.binary(ir.Sub, o.binary(ir.Xor, biased, sign), sign)
		}
		return o.binary(ir.Sub, o.binary(ir.And, o.binary(ir.Add, biased, sign), constant(to, int64(from.Unsigned(-1)))), sign)
	case o.admits[ir.SignExtend][to][from] && o.has(ir.And, to):
		return binary(ir.And, conversion(ir.SignExtend, to, x), constant(to, int64(from.Unsigned(-1))))
	}
	return o.withPart(to, x, 0)
}

// partOf takes a part of an integer by way of memory.
func (o operators) partOf(x *node, part ir.Type, index int) *node {
	offset := o.offset(x.Type, part, index)
	if x.Op == ir.Load && !x.Volatile {
		return load(part, x.kids[0], offset)
	}
	memory := o.scratch(x.Type)
	o.assign(load(x.Type, memory, 0), x)
	return o.save(load(part, memory, offset))
}

// withPart makes an integer that is zero but for one part, by way of memory.
func (o operators) withPart(t ir.Type, part *node, index int) *node {
	memory := o.scratch(t)
	o.assign(load(t, memory, 0), constant(t, 0))
	o.assign(load(part.Type, memory, o.offset(t, part.Type, index)), part)
	return o.save(load(t, memory, 0))
}
