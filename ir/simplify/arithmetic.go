package simplify

import (
	"math/bits"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/fold"
)

func (r *rewriter) unary(op ir.Op, x *node) *node {
	switch {
	case x.Type.IsFloat():
		if x.Op == ir.Const && x.Float() != 0 && r.isExact(x.Type, x.Float()) {
			return r.float(x.Type, -x.Float())
		}
	case x.Op == op:
		return x.x
	case x.Op == ir.Const && op == ir.Neg:
		return r.integer(x.Type, -x.Value)
	case x.Op == ir.Const:
		return r.integer(x.Type, ^x.Value)
	}
	return r.apply(op, x, nil)
}

func (r *rewriter) binary(op ir.Op, x, y *node) *node {
	if x.Type.IsFloat() {
		return r.ordered(op, x, y)
	}
	if x.Op == ir.Const && y.Op == ir.Const {
		if value, defined := op.Fold(r.layout.Resolve(x.Type), x.Value, y.Value); defined {
			return r.integer(x.Type, value)
		}
	}
	if x.Op == ir.Const && fold.Commutes(op) {
		x, y = y, x
	}
	switch {
	case op == ir.Add || op == ir.Sub:
		return r.sum(op, x, y)
	case y.Op == ir.Const:
		return r.withConstant(op, x, y)
	case (op == ir.And || op == ir.Or) && same(x, y):
		return x
	case op == ir.Xor && same(x, y):
		return r.integer(x.Type, 0)
	}
	return r.ordered(op, x, y)
}

// withConstant simplifies any operator but + and - that has the constant k on its right.
func (r *rewriter) withConstant(op ir.Op, x, k *node) *node {
	switch {
	case op.IsShift():
		return r.shift(op, x, k)
	case !fold.Commutes(op):
		return r.divide(op, x, k)
	case x.byConstant(op):
		return r.binary(op, x.x, r.binary(op, x.y, k))
	case op == ir.Mul && k.is(1), op == ir.And && k.is(-1), (op == ir.Or || op == ir.Xor) && k.is(0):
		return x
	case !x.effects && (k.is(0) || op == ir.Or && k.is(-1)):
		return k
	case op == ir.Mul && k.is(-1):
		return r.unary(ir.Neg, x)
	case op == ir.Xor && k.is(-1):
		return r.unary(ir.Not, x)
	case op == ir.Mul && x.Type == ir.Ptr:
		if rest, c := split(x); c != 0 {
			return r.offset(r.binary(op, rest, k), c*k.Value)
		}
	case op == ir.And && r.isExtension(x):
		return r.maskExtension(x, k)
	}
	return r.apply(op, x, k)
}

func (r *rewriter) shift(op ir.Op, x, count *node) *node {
	switch {
	case count.is(0):
		return x
	case x.byConstant(op) && count.Value > 0 && x.y.Value > 0 && count.Value+x.y.Value < r.bits(x.Type):
		return r.apply(op, x.x, r.integer(ir.Byte, count.Value+x.y.Value))
	}
	return r.apply(op, x, count)
}

// log2 returns the power of two that a constant is as an unsigned number.
func (r *rewriter) log2(k *node) (power int64, ok bool) {
	value := r.unsigned(k.Type, k.Value)
	return int64(bits.TrailingZeros64(value)), bits.OnesCount64(value) == 1
}

func (r *rewriter) divide(op ir.Op, x, k *node) *node {
	power, ok := r.log2(k)
	signed := op == ir.Div || op == ir.Rem
	switch {
	case !ok || signed && power > 0 && (k.Value < 0 || !r.isNatural(x)):
		return r.apply(op, x, k)
	case op == ir.Div:
		return r.shift(ir.Shr, x, r.integer(ir.Byte, power))
	case op == ir.DivU:
		return r.shift(ir.ShrU, x, r.integer(ir.Byte, power))
	}
	return r.binary(ir.And, x, r.integer(x.Type, k.Value-1))
}

// isNatural reports whether the sign bit of n is plainly clear.
func (r *rewriter) isNatural(n *node) bool {
	return n.Op == ir.ZeroExtend || (n.byConstant(ir.And) || n.byConstant(ir.ShrU)) && n.y.Value > 0
}

// canSwap reports whether it makes no difference which operand is evaluated first.
func canSwap(x, y *node) bool {
	return !x.effects && !y.effects || x.Op == ir.Const || y.Op == ir.Const
}

// goesFirst reports whether y should be evaluated before x.
func goesFirst(y, x *node) bool {
	return y.Op != ir.Const && (x.Op == ir.Const || y.need > x.need && canSwap(x, y))
}

// ordered applies an operator, and if it commutes puts the operands in their canonical order.
func (r *rewriter) ordered(op ir.Op, x, y *node) *node {
	swap := false
	switch {
	case op == ir.And && (x.Op == ir.Not || y.Op == ir.Not):
		swap = y.Op != ir.Not && canSwap(x, y)
	case op == ir.Add && x.Type == ir.Ptr && x.need == 0:
		// A base stays before its index.
	case fold.Commutes(op):
		swap = goesFirst(y, x)
	}
	if swap {
		x, y = y, x
	}
	return r.apply(op, x, y)
}

// assign puts the destination first in its own new value, where a two-address instruction wants it.
func (r *rewriter) assign(t *ir.Token, place, value *node) *node {
	if same(place, value) {
		return nil
	}
	if fold.Commutes(value.Op) && same(place, value.y) && !value.effects && !isAddress(value.x.Op) {
		value = r.apply(value.Op, value.y, value.x)
	}
	return r.join(t, place, value)
}
