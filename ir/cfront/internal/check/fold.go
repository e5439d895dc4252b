package check

import (
	"cmp"
	"math"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/internal/fold"
	"github.com/affix/affix/ir/source"
)

func integer(pos source.Pos, t *tree.Type, value int64) *tree.Expr {
	return &tree.Expr{Form: tree.Const, Pos: pos, Type: t, Int: t.Wrap(value)}
}

// floating returns a constant rounded as the target would. One out of its range is left for [ir.Layout.Check].
func (c *checker) floating(pos source.Pos, t *tree.Type, value float64) *tree.Expr {
	layout, bits := &c.types.Layout, int64(math.Float64bits(value))
	if layout.Has(t.IR) && (layout.Representable(t.IR, bits) || !layout.Formats[t.IR].Finite) {
		var stored [8]byte
		layout.Encode(stored[:], t.IR, bits)
		value = math.Float64frombits(uint64(layout.Decode(stored[:], t.IR)))
	}
	return &tree.Expr{Form: tree.Const, Pos: pos, Type: t, Float: value}
}

// convertConstant returns nil if the result is undefined, or needs more precision than is at hand.
func (c *checker) convertConstant(t *tree.Type, e *tree.Expr) *tree.Expr {
	switch from := e.Type; {
	case t.IsFloat() && from.IsFloat():
		return c.floating(e.Pos, t, e.Float)
	case t.IsFloat() && from.Unsigned:
		return c.floating(e.Pos, t, toFloat(t, uint64(e.Int)))
	case t.IsFloat():
		return c.floating(e.Pos, t, toFloat(t, e.Int))
	case !from.IsFloat():
		return integer(e.Pos, t, e.Int)
	case e.Float >= -1<<63 && e.Float < 1<<63:
		return integer(e.Pos, t, int64(e.Float))
	case e.Float > 0 && e.Float < 1<<64:
		return integer(e.Pos, t, int64(uint64(e.Float)))
	}
	return nil
}

// toFloat avoids rounding a wide integer twice on its way to a float.
func toFloat[T int64 | uint64](t *tree.Type, value T) float64 {
	if t.Kind == tree.Float && math.Abs(float64(value)) >= 1<<53 {
		return float64(float32(value))
	}
	return float64(value)
}

func (c *checker) foldUnary(pos source.Pos, op ir.Op, x *tree.Expr) *tree.Expr {
	switch {
	case x.Form != tree.Const:
		return made(tree.Expr{Form: tree.Unary, Op: op, Pos: pos, Type: x.Type, X: x})
	case x.Type.IsFloat():
		return c.floating(pos, x.Type, -x.Float)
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
		return c.floating(pos, t, floatResult(op, x.Float, y.Float))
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

func floatResult(op ir.Op, x, y float64) float64 {
	switch op {
	case ir.Add:
		return x + y
	case ir.Sub:
		return x - y
	case ir.Mul:
		return x * y
	}
	return x / y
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
	order := cmp.Compare(x.Int, y.Int)
	switch {
	case math.IsNaN(x.Float) || math.IsNaN(y.Float):
		return op == ir.Ne
	case x.Type.IsFloat():
		order = cmp.Compare(x.Float, y.Float)
	case x.Type.Unsigned:
		order = cmp.Compare(uint64(x.Int), uint64(y.Int))
	}
	return op.Holds(order)
}
