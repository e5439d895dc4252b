package simplify

import "github.com/affix/affix/ir"

// A sum of pointers takes the shape of an addressing mode: a variable's address first, then the rest,
// then the constant, unless the address has taken that in.

// maxOffset keeps an address near enough to its symbol for any linker.
const maxOffset = 1 << 24

// split returns n as rest + constant.
func split(n *node) (rest *node, constant int64) {
	switch {
	case n.byConstant(ir.Add):
		return n.x, n.y.Value
	case n.byConstant(ir.Sub):
		return n.x, -n.y.Value
	}
	return n, 0
}

// isBased reports whether n is a variable's address plus something.
func isBased(n *node) bool { return n.Op == ir.Add && isAddress(n.x.Op) }

// sum simplifies + and - of integers.
func (r *rewriter) sum(op ir.Op, x, y *node) *node {
	sign := int64(1)
	if op == ir.Sub {
		sign = -1
	}
	if y.Op == ir.Const {
		return r.offset(x, sign*y.Value)
	}
	xRest, xConstant := split(x)
	yRest, yConstant := split(y)
	switch {
	case x.Op == ir.Const && yConstant != 0:
		return r.terms(op, r.integer(x.Type, x.Value-yConstant), yRest)
	case x.Type == ir.Ptr || xConstant != 0 && yConstant != 0:
		return r.offset(r.terms(op, xRest, yRest), xConstant+sign*yConstant)
	}
	return r.terms(op, x, y)
}

// terms adds or subtracts two operands, of which the second is not a constant.
func (r *rewriter) terms(op ir.Op, x, y *node) *node {
	switch {
	case op == ir.Sub && x.is(0):
		return r.unary(ir.Neg, y)
	case op == ir.Sub && same(x, y):
		return r.integer(x.Type, 0)
	case op == ir.Sub && isAddress(x.Op) && x.WithOffset(0) == y.WithOffset(0):
		return r.integer(x.Type, int64(x.Offset())-int64(y.Offset()))
	case y.Op == ir.Neg && op == ir.Sub:
		return r.ordered(ir.Add, x, y.x)
	case y.Op == ir.Neg:
		return r.apply(ir.Sub, x, y.x)
	case op == ir.Sub || isAddress(x.Op):
		return r.apply(op, x, y)
	case isAddress(y.Op):
		return r.apply(op, y, x)
	case isBased(x) && !isBased(x.y) && !isBased(y):
		return r.apply(op, x.x, r.ordered(ir.Add, x.y, y))
	case isBased(y) && !isBased(y.y) && !isBased(x):
		return r.apply(op, y.x, r.ordered(ir.Add, x, y.y))
	}
	return r.ordered(ir.Add, x, y)
}

// offset adds a constant to n.
func (r *rewriter) offset(n *node, constant int64) *node {
	n, own := split(n)
	t := r.layout.Resolve(n.Type)
	switch constant = t.Wrap(constant + own); {
	case constant == 0:
		return n
	case n.Op == ir.Const:
		return r.integer(n.Type, n.Value+constant)
	case n.Op == ir.Sub && n.x.Op == ir.Const:
		return r.terms(ir.Sub, r.integer(n.Type, n.x.Value+constant), n.y)
	case isAddress(n.Op):
		if moved := r.displaced(n, constant); moved != nil {
			return moved
		}
	case isBased(n):
		if moved := r.displaced(n.x, constant); moved != nil {
			return r.apply(ir.Add, moved, n.y)
		}
	}
	if t.Wrap(-constant) > 0 {
		return r.apply(ir.Sub, n, r.integer(n.Type, -constant))
	}
	return r.apply(ir.Add, n, r.integer(n.Type, constant))
}

// displaced returns a variable's address with a constant added to its offset, or nil if that is too far.
func (r *rewriter) displaced(address *node, constant int64) *node {
	offset := r.layout.Pointer.Wrap(int64(address.Offset()) + constant)
	if offset < -maxOffset || offset > maxOffset {
		return nil
	}
	moved := address.WithOffset(int32(offset))
	return r.leaf(&moved)
}

// address writes the operand of a load with +, which is how descriptions match a displacement.
func (r *rewriter) address(n *node) *node {
	if n.byConstant(ir.Sub) {
		return r.apply(ir.Add, n.x, r.integer(n.Type, -n.y.Value))
	}
	return n
}
