package check

import (
	"cmp"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/internal/floating"
	"github.com/affix/affix/ir/internal/fold"
	"github.com/affix/affix/ir/source"
)

func integer(pos source.Pos, t *tree.Type, value int64) *tree.Expr {
	return &tree.Expr{Form: tree.Const, Pos: pos, Type: t, Int: t.Wrap(value)}
}

// floating returns a constant rounded as the target would. One out of its range is left for [ir.Layout.Check].
func (c *checker) floating(pos source.Pos, t *tree.Type, value floating.Number) *tree.Expr {
	format := fold.Format(&c.types.Layout, t.IR)
	if bits, ok := format.Pack(value); ok || !format.Finite {
		value = format.Unpack(bits)
	}
	return &tree.Expr{Form: tree.Const, Pos: pos, Type: t, Float: value}
}

// convertConstant returns nil if the result is undefined.
func (c *checker) convertConstant(t *tree.Type, e *tree.Expr) *tree.Expr {
	switch from := e.Type; {
	case t.IsFloat() && from.IsFloat():
		return c.floating(e.Pos, t, e.Float)
	case t.IsFloat() && from.Unsigned:
		return c.floating(e.Pos, t, floating.FromUint(uint64(e.Int)))
	case t.IsFloat():
		return c.floating(e.Pos, t, floating.FromInt(e.Int))
	case !from.IsFloat():
		return integer(e.Pos, t, e.Int)
	}
	switch magnitude, ok := e.Float.Whole(); {
	case ok && !e.Float.Signbit():
		return integer(e.Pos, t, int64(magnitude))
	case ok && magnitude <= 1<<63:
		return integer(e.Pos, t, -int64(magnitude))
	}
	return nil
}

// foldFloats returns nil where the layout may not tell what the machine gives, and the machine can be asked: for
// the sign of a new NaN, and for a rounded sum in a Finite format that does not declare its guard bits.
func (c *checker) foldFloats(pos source.Pos, op ir.Op, t *tree.Type, x, y floating.Number) *tree.Expr {
	format := fold.Format(&c.types.Layout, t.IR)
	exact := fold.Floats(format, op, x, y)
	e := c.floating(pos, t, exact)
	order, _ := exact.Compare(e.Float)
	doubtful := exact.IsNaN() || (op == ir.Add || op == ir.Sub) && order != 0 && format.Finite && format.Guard == 0
	if doubtful && !c.needsConstant && c.types.Layout.Has(t.IR) {
		return nil
	}
	return e
}

func (c *checker) foldUnary(pos source.Pos, op ir.Op, x *tree.Expr) *tree.Expr {
	switch {
	case x.Form != tree.Const:
		return made(tree.Expr{Form: tree.Unary, Op: op, Pos: pos, Type: x.Type, X: x})
	case x.Type.IsFloat():
		return c.floating(pos, x.Type, x.Float.Neg())
	case op == ir.Neg:
		return integer(pos, x.Type, -x.Int)
	}
	return integer(pos, x.Type, ^x.Int)
}

// fold applies a binary operator. The result has the type of x, and any constant on the right if the order is free.
func (c *checker) fold(pos source.Pos, op ir.Op, x, y *tree.Expr) *tree.Expr {
	t := x.Type.Unqualified()
	if op.IsShift() && y.Form == tree.Const {
		y = integer(y.Pos, c.types.Int, y.Int&(t.Bits()-1)) // any other count is undefined, and might not assemble
	}
	switch constants := x.Form == tree.Const && y.Form == tree.Const; {
	case constants && t.IsFloat():
		if folded := c.foldFloats(pos, op, t, x.Float, y.Float); folded != nil {
			return folded
		}
	case constants && (y.Int != 0 || op < ir.Div || op > ir.RemU):
		value, _ := op.Fold(c.types.Layout.Resolve(t.IR), x.Int, y.Int)
		return integer(pos, t, value)
	case x.Form == tree.Const && fold.Commutes(op) && t.Kind != tree.Pointer:
		x, y = y, x
	}
	if y.Form == tree.Const && !t.IsFloat() && isIdentity(op, y.Int) {
		return asValue(x)
	}
	return made(tree.Expr{Form: tree.Binary, Op: op, Pos: pos, Type: t, X: x, Y: y})
}

func isIdentity(op ir.Op, right int64) bool {
	switch op {
	case ir.Mul, ir.Div, ir.DivU:
		return right == 1
	case ir.Rem, ir.RemU, ir.And:
		return false
	}
	return right == 0
}

func (c *checker) compare(pos source.Pos, op ir.Op, x, y *tree.Expr) *tree.Expr {
	if x.Form == tree.Const && y.Form == tree.Const {
		return c.truth(pos, holds(op, x, y))
	}
	if x.Form == tree.Const {
		op, x, y = fold.Mirror(op), y, x
	}
	if y.IsZero() && (op == ir.Eq || op == ir.Ne) {
		switch {
		case x.Form == tree.Addr && x.X.Form == tree.Var:
			return c.truth(pos, op == ir.Ne)
		case x.IsTest() && op == ir.Ne:
			return x
		case x.IsTest():
			return c.not(x)
		}
	}
	return made(tree.Expr{Form: tree.Compare, Op: op, Pos: pos, Type: c.types.Int, X: x, Y: y})
}

// holds compares two constants.
func holds(op ir.Op, x, y *tree.Expr) bool {
	switch {
	case x.Type.IsFloat():
		return fold.FloatsHold(op, x.Float, y.Float)
	case x.Type.Unsigned:
		return op.Holds(cmp.Compare(uint64(x.Int), uint64(y.Int)))
	}
	return op.Holds(cmp.Compare(x.Int, y.Int))
}
