package simplify

import (
	"cmp"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/fold"
)

// A relations maps each comparison to another.
type relations [ir.NumOps]ir.Op

var (
	opposite = relations{ir.Eq: ir.Ne, ir.Ne: ir.Eq, ir.Lt: ir.Ge, ir.Le: ir.Gt, ir.Gt: ir.Le, ir.Ge: ir.Lt,
		ir.LtU: ir.GeU, ir.LeU: ir.GtU, ir.GtU: ir.LeU, ir.GeU: ir.LtU}
	unsigned = relations{ir.Eq: ir.Eq, ir.Ne: ir.Ne, ir.Lt: ir.LtU, ir.Le: ir.LeU, ir.Gt: ir.GtU, ir.Ge: ir.GeU,
		ir.LtU: ir.LtU, ir.LeU: ir.LeU, ir.GtU: ir.GtU, ir.GeU: ir.GeU}

	// towardsZero has, for the constants -1, 0 and 1, the relation to 0 that says the same.
	towardsZero = [3]relations{
		{ir.Gt: ir.Ge, ir.Le: ir.Lt},
		{ir.GtU: ir.Ne, ir.LeU: ir.Eq},
		{ir.Lt: ir.Le, ir.Ge: ir.Gt, ir.LtU: ir.Eq, ir.GeU: ir.Ne},
	}
)

// holds compares two integers whose signs are extended, which keeps their unsigned order.
func holds(op ir.Op, x, y int64) bool {
	if op >= ir.LtU {
		return op.Holds(cmp.Compare(uint64(x), uint64(y)))
	}
	return op.Holds(cmp.Compare(x, y))
}

// branch returns a branch, a goto if it is always taken, or nil if it never is.
func (r *rewriter) branch(op ir.Op, x, y, label *node) *node {
	if goesFirst(y, x) {
		op, x, y = fold.Mirror(op), y, x
	}
	if x.Type.IsInteger() {
		op, x, y = r.comparison(op, x, y)
		if taken, decided := outcome(op, x, y); decided && taken {
			return r.apply(ir.Goto, label, nil)
		} else if decided {
			return nil
		}
	}
	return r.apply(op, x, r.apply(ir.Invalid, y, label))
}

func outcome(op ir.Op, x, y *node) (taken, decided bool) {
	switch {
	case x.Op == ir.Const && y.Op == ir.Const:
		return holds(op, x.Value, y.Value), true
	case same(x, y):
		return holds(op, 0, 0), true
	}
	return op == ir.GeU, (op == ir.GeU || op == ir.LtU) && y.is(0) && !x.effects
}

// comparison returns a simpler way to compare two integers.
func (r *rewriter) comparison(op ir.Op, x, y *node) (ir.Op, *node, *node) {
	if narrow := r.unextended(y, x); narrow != nil {
		if x.Op == ir.ZeroExtend {
			op = unsigned[op]
		}
		x, y = x.x, narrow
	}
	if y.Op != ir.Const {
		return op, x, y
	}
	if y.Value >= -1 && y.Value <= 1 && towardsZero[y.Value+1][op] != ir.Invalid {
		op, y = towardsZero[y.Value+1][op], r.integer(y.Type, 0)
	}
	if op == ir.Eq || op == ir.Ne {
		x, y = r.equality(x, y)
	}
	return op, x, y
}

// unextended returns the operand that the extension like would make y of, or nil.
func (r *rewriter) unextended(y, like *node) *node {
	switch {
	case like.Op != ir.SignExtend && like.Op != ir.ZeroExtend:
	case y.Op == like.Op && y.From == like.From:
		return y.x
	case y.Op == ir.Const:
		narrow := r.integer(like.From, y.Value)
		if r.resize(y.Type, narrow, like.Op == ir.SignExtend).is(y.Value) {
			return narrow
		}
	}
	return nil
}

// equality simplifies the operands of == or != with the constant k.
func (r *rewriter) equality(x, k *node) (*node, *node) {
	if rest, constant := split(x); constant != 0 {
		return rest, r.integer(k.Type, k.Value-constant)
	}
	switch {
	case !k.is(0):
	case x.Op == ir.Sub || x.Op == ir.Xor:
		return x.x, x.y
	case x.byConstant(ir.Rem):
		if _, ok := r.log2(x.y); ok {
			return r.divide(ir.RemU, x.x, x.y), k
		}
	case x.byConstant(ir.And) && r.isExtension(x.x):
		narrow := x.x.x
		if x.x.Op == ir.ZeroExtend || r.unsigned(narrow.Type, x.y.Value) == uint64(x.y.Value) {
			return r.binary(ir.And, narrow, r.integer(narrow.Type, x.y.Value)), r.integer(narrow.Type, 0)
		}
	}
	return x, k
}

// dispatch simplifies a switch, whose operands are on the stack.
func (r *rewriter) dispatch(t *ir.Token) *node {
	index := r.pop()
	if index.Op == ir.ZeroExtend && uint64(t.Value) <= r.unsigned(index.From, -1)/2 {
		index = index.x
	}
	if index.Op != ir.Const {
		return r.join(&ir.Token{Op: ir.Switch, Type: index.Type, Value: t.Value}, index, r.popList(len(r.stack)))
	}
	label := r.pop()
	if i := r.unsigned(index.Type, index.Value); i < uint64(t.Value) {
		label = r.stack[len(r.stack)-1-int(i)]
	}
	r.stack = r.stack[:0]
	return r.apply(ir.Goto, label, nil)
}
