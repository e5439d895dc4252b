package expand

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

func once(shift ir.Op) ir.Op { return shift - ir.Shl + ir.ShlOnce }

func (e *Expander) hasShifts(t ir.Type) bool {
	return e.has(ir.Shl, t) && (e.has(ir.Shr, t) || e.has(ir.ShrU, t))
}

// canHalve reports whether shifting right by one place takes no loop.
func (e *Expander) canHalve(t ir.Type) bool {
	for t = e.piece(t); t <= ir.Quad; t++ {
		if e.has(ir.Shr, t) || e.has(ir.ShrU, t) || e.has(ir.ShrOnce, t) || e.has(ir.ShrUOnce, t) {
			return true
		}
	}
	return false
}

// canShift reports whether a shift by a constant needs no recipe.
func (e *Expander) canShift(op ir.Op, t ir.Type, places int) bool {
	if e.native[t] {
		return e.has(op, t) || places == 1 && e.has(once(op), t)
	}
	const mostSteps = 2 // of one place each
	return places > 0 && places < width(t) && (places >= width(t-1) || e.hasShifts(e.piece(t)) || places <= mostSteps && (op == ir.Shl || e.canHalve(t)))
}

func (o operators) shift(op ir.Op, x, count *node) *node {
	if count.Op == ir.Const {
		return o.shiftBy(op, x, int(count.Value)&(width(x.Type)-1))
	} else if o.has(op, x.Type) {
		return apply(op, x.Type, x, count)
	} else if wide := o.widerWith(op, x.Type); wide != ir.Void {
		return o.promote(op, wide, x, count)
	}
	return o.callShift(op, x, count)
}

func (o operators) callShift(op ir.Op, x, count *node) *node {
	t := x.Type
	if call := o.named(machine.Terminal{Op: op, Type: t}, x, count); call != nil {
		return call
	}
	name := [...]string{"left", "right", "right_unsigned"}[op-ir.Shl]
	if !o.native[t] && o.hasShifts(o.piece(t)) {
		name += "_halves"
	} else if op != ir.Shl && !o.canHalve(t) {
		name += "_doubling"
	}
	return o.call(helper{name, t, 0}, x, count)
}

func (o operators) shiftBy(op ir.Op, x *node, places int) *node {
	const mostSteps = 4
	t, half, count := x.Type, x.Type-1, constant(ir.Byte, int64(places))
	otherRight := ir.Shr + ir.ShrU - op
	switch wide := o.wider(t, func(w ir.Type) bool { return o.canShift(op, w, places) }); {
	case places == 0 || x.Op == ir.Const || o.canShift(op, t, places):
		return binary(op, x, count)
	case !o.native[t]:
		return o.callShift(op, x, count)
	case op == ir.Shl && places == 1:
		x = o.share(x)
		return o.binary(ir.Add, x, x)
	case op != ir.Shl && places == width(t)-1:
		return o.signOf(op, x)
	case op == ir.ShrU && o.canShift(otherRight, t, places):
		return o.binary(ir.And, binary(otherRight, x, count), constant(t, int64(t.Unsigned(-1)>>places)))
	case op == ir.Shr && o.canShift(otherRight, t, places):
		sign := constant(t, 1<<(width(t)-1-places))
		return o.binary(ir.Sub, o.binary(ir.Xor, binary(otherRight, x, count), sign), sign)
	case wide != ir.Void:
		return o.promote(op, wide, x, count)
	case op != ir.Shl && places == 1 && o.canHalve(t):
		return o.promote(op, o.wider(t, o.canHalve), x, count)
	case t > ir.Byte && o.native[half] && places >= width(half) && op == ir.Shl:
		return o.withPart(t, o.share(o.shiftBy(op, o.resize(ir.ZeroExtend, half, x), places-width(half))), 1)
	case t > ir.Byte && o.native[half] && places >= width(half):
		return o.resize(extensionFor(op), t, o.shiftBy(op, o.partOf(x, half, 1), places-width(half)))
	case places <= mostSteps && (op == ir.Shl || o.canHalve(t)):
		return o.shiftBy(op, o.shiftBy(op, x, 1), places-1)
	}
	return o.callShift(op, x, count)
}

func extensionFor(shift ir.Op) ir.Op {
	if shift == ir.Shr {
		return ir.SignExtend
	}
	return ir.ZeroExtend
}

// signOf shifts out all but the top bit.
func (o operators) signOf(shift ir.Op, x *node) *node {
	sign, done := o.save(constant(x.Type, 0)), o.newLabel()
	o.branch(ir.Ge, x, constant(x.Type, 0), done)
	o.assign(sign, shiftBy(shift, signBit(x.Type), width(x.Type)-1))
	o.place(done)
	return sign
}

// singleShifts is the stage that turns the lacked shifts that are left, which are by one place, into operators of their own.
type singleShifts struct{ *function }

func (s singleShifts) concerns(tokens []ir.Token) bool { return s.isSingle(tokens[0]) }

func (s singleShifts) isSingle(t ir.Token) bool {
	return t.Op.IsShift() && !s.has(t.Op, s.layout.Resolve(t.Type))
}

func (s singleShifts) value(n *node) *node {
	if s.isSingle(n.Token) {
		return apply(once(n.Op), n.Type, n.kids[0])
	}
	return n
}

func (s singleShifts) statement(n *node) { s.emit(n) }
