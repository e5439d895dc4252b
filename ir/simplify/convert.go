package simplify

import (
	"math"

	"github.com/affix/affix/ir"
)

// In a tree, sext and zext make a wider integer and trunc a narrower one, whatever the width of a ptr.
// The exception is a retyping: a sext between ptr and the integer type that it stands for.

func (r *rewriter) isRetyping(n *node) bool {
	return n.Op == ir.SignExtend && r.layout.Resolve(n.Type) == r.layout.Resolve(n.From)
}

func (r *rewriter) isExtension(n *node) bool {
	return n.Op == ir.ZeroExtend || n.Op == ir.SignExtend && !r.isRetyping(n)
}

func (r *rewriter) conversion(op ir.Op, t ir.Type, x *node) *node {
	n := r.newNode(op, t)
	n.From = x.Type
	return r.attach(n, x, nil)
}

// resize converts an integer to the type t. If that is wider, signed says how it is filled.
func (r *rewriter) resize(t ir.Type, x *node, signed bool) *node {
	if r.isRetyping(x) {
		x = x.x
	}
	to, from := r.layout.Resolve(t), r.layout.Resolve(x.Type)
	switch {
	case t == x.Type:
		return x
	case x.Op == ir.Const && signed:
		return r.integer(t, x.Value)
	case x.Op == ir.Const:
		return r.integer(t, int64(from.Unsigned(x.Value)))
	case x.Op == ir.Truncate && to <= from:
		return r.resize(t, x.x, false)
	case r.isExtension(x) && (to <= from || signed || x.Op == ir.ZeroExtend):
		return r.resize(t, x.x, x.Op == ir.SignExtend)
	case to < from:
		return r.truncate(t, x)
	case to > from && !signed:
		return r.conversion(ir.ZeroExtend, t, x)
	}
	if rest, constant := split(x); t == ir.Ptr && to == from && constant != 0 {
		return r.offset(r.resize(t, rest, true), constant)
	}
	return r.conversion(ir.SignExtend, t, x)
}

// truncate does the arithmetic under a trunc at the narrow type, if that saves
// conversions, or if the wide type is more than the machine's word.
func (r *rewriter) truncate(t ir.Type, x *node) *node {
	if x.Span <= smallTree && r.narrows(t, x) {
		added, removed := r.conversionsToNarrow(t, x)
		if added == 0 || removed > 0 && added <= removed+1 || r.layout.Resolve(x.Type) > r.layout.Pointer {
			return r.narrow(t, x)
		}
	}
	return r.conversion(ir.Truncate, t, x)
}

// narrows reports whether the operator of n gives the same low bits at the narrow type t.
func (r *rewriter) narrows(t ir.Type, n *node) bool {
	switch n.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.And, ir.Or, ir.Xor, ir.Neg, ir.Not:
		return true
	case ir.Shl, ir.Shr, ir.ShrU:
		if n.y.Op != ir.Const || n.y.Value < 0 || n.y.Value >= r.bits(t) {
			return false
		}
		// A right shift brings in bits from above, which must be those of an extension.
		return n.Op == ir.Shl || r.isExtension(n.x) && r.bits(n.x.From) == r.bits(t) && (n.Op == ir.Shr || n.x.Op == ir.ZeroExtend)
	}
	return false
}

func (r *rewriter) conversionsToNarrow(t ir.Type, n *node) (added, removed int) {
	switch {
	case n == nil || n.Op == ir.Const || n.Op == ir.Truncate:
		return 0, 0
	case r.isExtension(n) && r.bits(n.From) >= r.bits(t):
		return 0, 1
	case r.isExtension(n):
		return 0, 0
	case !r.narrows(t, n):
		return 1, 0
	}
	added, removed = r.conversionsToNarrow(t, n.x)
	moreAdded, moreRemoved := r.conversionsToNarrow(t, n.y)
	return added + moreAdded, removed + moreRemoved
}

func (r *rewriter) narrow(t ir.Type, n *node) *node {
	switch {
	case !r.narrows(t, n):
		return r.resize(t, n, false)
	case n.y == nil:
		return r.unary(n.Op, r.narrow(t, n.x))
	case n.Op == ir.Shr && n.x.Op == ir.ZeroExtend:
		return r.binary(ir.ShrU, r.narrow(t, n.x), n.y)
	case n.Op.IsShift():
		return r.binary(n.Op, r.narrow(t, n.x), n.y)
	}
	return r.binary(n.Op, r.narrow(t, n.x), r.narrow(t, n.y))
}

// maskExtension simplifies & of an extension and a constant.
func (r *rewriter) maskExtension(x, mask *node) *node {
	all := int64(r.unsigned(x.From, -1))
	switch {
	case mask.Value == all || x.Op == ir.ZeroExtend && mask.Value&all == all:
		return r.resize(x.Type, x.x, false)
	case mask.Value&^all == 0:
		// The fill is masked off, and no machine finds the sign harder to fill with than zeros.
		x = r.conversion(ir.SignExtend, x.Type, x.x)
	}
	return r.apply(ir.And, x, mask)
}

// convertFloat folds a conversion to or from a floating type, if nothing is rounded.
func (r *rewriter) convertFloat(t *ir.Token, x *node) *node {
	const exactInteger = 1 << 53
	switch value := x.Float(); {
	case x.Op != ir.Const:
	case t.Op == ir.IntToFloat:
		if x.Value > -exactInteger && x.Value < exactInteger && r.isExact(t.Type, float64(x.Value)) {
			return r.float(t.Type, float64(x.Value))
		}
	case !r.isExact(x.Type, value):
	case t.Op == ir.FloatToFloat:
		if r.isExact(t.Type, value) {
			return r.float(t.Type, value)
		}
	case math.Abs(value) < math.Ldexp(1, int(r.bits(t.Type))-1):
		return r.integer(t.Type, int64(value))
	}
	return r.join(t, x, nil)
}

// isExact reports whether the target's type t holds a number just as it is.
func (r *rewriter) isExact(t ir.Type, number float64) bool {
	if math.IsNaN(number) || math.IsInf(number, 0) || !r.layout.Has(t) {
		return false
	}
	var bytes [8]byte
	value := int64(math.Float64bits(number))
	r.layout.Encode(bytes[:], t, value)
	return r.layout.Decode(bytes[:], t) == value
}

func (r *rewriter) float(t ir.Type, value float64) *node {
	return r.leaf(&ir.Token{Op: ir.Const, Type: t, Span: 1, Value: int64(math.Float64bits(value))})
}
