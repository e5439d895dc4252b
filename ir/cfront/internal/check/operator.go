package check

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

// operators gives the IR's operator for signed or floating operands, and for unsigned ones.
var operators = map[string]struct{ signed, unsigned ir.Op }{
	"+": {ir.Add, ir.Add}, "-": {ir.Sub, ir.Sub}, "*": {ir.Mul, ir.Mul}, "/": {ir.Div, ir.DivU}, "%": {ir.Rem, ir.RemU},
	"&": {ir.And, ir.And}, "|": {ir.Or, ir.Or}, "^": {ir.Xor, ir.Xor}, "<<": {ir.Shl, ir.Shl}, ">>": {ir.Shr, ir.ShrU},
	"==": {ir.Eq, ir.Eq}, "!=": {ir.Ne, ir.Ne}, "<": {ir.Lt, ir.LtU}, "<=": {ir.Le, ir.LeU}, ">": {ir.Gt, ir.GtU}, ">=": {ir.Ge, ir.GeU},
}

func operatorFor(spelling string, t *tree.Type) ir.Op {
	if t.Unsigned {
		return operators[spelling].unsigned
	}
	return operators[spelling].signed
}

func (c *checker) binary(pos source.Pos, spelling string, x, y *tree.Expr) *tree.Expr {
	if spelling == "&&" || spelling == "||" {
		return c.logical(pos, spelling == "||", c.test(x), c.test(y))
	}
	op := operators[spelling].signed
	xPoints, yPoints := x.Type.Kind == tree.Pointer, y.Type.Kind == tree.Pointer
	switch integers := x.Type.IsInteger() && y.Type.IsInteger(); {
	case op.IsShift() && integers:
		x = c.promote(x)
		return c.fold(pos, operatorFor(spelling, x.Type), x, y)
	case integers || x.Type.IsArithmetic() && y.Type.IsArithmetic() && op.TakesFloats():
		t := c.types.Common(c.types.Promoted(x.Type), c.types.Promoted(y.Type))
		if op = operatorFor(spelling, t); op.IsBranch() {
			return c.compare(pos, op, c.convert(t, x), c.convert(t, y))
		}
		return c.fold(pos, op, c.convert(t, x), c.convert(t, y))
	case op.IsBranch() && xPoints && (yPoints || y.Type.IsInteger()):
		return c.compare(pos, operatorFor(spelling, x.Type), x, c.convert(x.Type, y))
	case op.IsBranch() && yPoints && x.Type.IsInteger():
		return c.compare(pos, operatorFor(spelling, y.Type), c.convert(y.Type, x), y)
	case (op == ir.Add || op == ir.Sub) && xPoints && y.Type.IsInteger():
		return c.index(pos, op, x, y)
	case op == ir.Add && yPoints && x.Type.IsInteger():
		return c.index(pos, op, y, x)
	case op == ir.Sub && xPoints && yPoints:
		return c.distance(pos, x, y)
	}
	tree.Fail(pos, "%s cannot be applied to %s and %s", spelling, x.Type, y.Type)
	return nil
}

// test returns whether e is other than zero.
func (c *checker) test(e *tree.Expr) *tree.Expr {
	switch {
	case !e.Type.IsScalar():
		tree.Fail(e.Pos, "%s cannot be a condition", e.Type)
	case e.IsTest():
		return e
	case e.Form == tree.Convert && e.X.IsTest():
		return e.X
	case e.Form == tree.Convert && e.Type.IsInteger() && e.X.Type.IsInteger() && e.Type.Size() >= e.X.Type.Size():
		return c.test(e.X)
	}
	return c.compare(e.Pos, ir.Ne, e, c.convert(e.Type, integer(e.Pos, c.types.Int, 0)))
}

func (c *checker) truth(pos source.Pos, holds bool) *tree.Expr {
	if holds {
		return integer(pos, c.types.Int, 1)
	}
	return integer(pos, c.types.Int, 0)
}

func (c *checker) not(test *tree.Expr) *tree.Expr {
	switch test.Form {
	case tree.Const:
		return c.truth(test.Pos, test.IsZero())
	case tree.Not:
		return test.X
	}
	return made(tree.Expr{Form: tree.Not, Pos: test.Pos, Type: c.types.Int, X: test})
}

// logical takes decisive to be the value of x that settles the matter: true for ||, false for &&.
func (c *checker) logical(pos source.Pos, decisive bool, x, y *tree.Expr) *tree.Expr {
	switch {
	case x.Form == tree.Const && x.IsZero() != decisive:
		return x
	case x.Form == tree.Const:
		return y
	case decisive:
		return made(tree.Expr{Form: tree.Or, Pos: pos, Type: c.types.Int, X: x, Y: y})
	}
	return made(tree.Expr{Form: tree.And, Pos: pos, Type: c.types.Int, X: x, Y: y})
}

func (c *checker) choice(pos source.Pos, test, y, z *tree.Expr) *tree.Expr {
	t := c.choiceType(pos, y, z)
	y, z = c.convert(t, y), c.convert(t, z)
	switch {
	case test.Form != tree.Const:
		return made(tree.Expr{Form: tree.Choice, Pos: pos, Type: t, X: test, Y: y, Z: z})
	case test.IsZero():
		return asValue(z)
	}
	return asValue(y)
}

func (c *checker) choiceType(pos source.Pos, y, z *tree.Expr) *tree.Type {
	if y.Type.Kind != tree.Pointer || y.IsZero() && y.Type.Elem.Kind == tree.Void && z.Type.Kind == tree.Pointer {
		y, z = z, y
	}
	switch t, u := y.Type, z.Type; {
	case t.Kind == tree.Void || u.Kind == tree.Void:
		return c.types.Void
	case t.IsArithmetic() && u.IsArithmetic():
		return c.types.Common(c.types.Promoted(t), c.types.Promoted(u))
	case t.Kind == tree.Pointer && u.Kind == tree.Pointer && u.Elem.Kind == tree.Void && !z.IsZero():
		return c.types.PointerTo(u.Elem.With(t.Elem.Qualifiers))
	case t.Kind == tree.Pointer && u.Kind == tree.Pointer:
		return c.types.PointerTo(t.Elem.With(u.Elem.Qualifiers))
	case t.Kind == tree.Pointer && u.IsInteger(), t.IsRecord() && t.Compatible(u):
		return t.Unqualified()
	}
	tree.Fail(pos, "?: cannot choose between %s and %s", z.Type, y.Type)
	return nil
}

func (c *checker) promote(e *tree.Expr) *tree.Expr { return c.convert(c.types.Promoted(e.Type), e) }

// convertible is as lenient as traditional compilers: pointers and integers mix.
func convertible(to, from *tree.Type) bool {
	if to.IsRecord() {
		return to.Compatible(from)
	}
	return to.IsScalar() && from.IsScalar() && !(to.IsFloat() && from.Kind == tree.Pointer) && !(to.Kind == tree.Pointer && from.IsFloat())
}

// assigned converts e as an assignment does.
func (c *checker) assigned(t *tree.Type, e *tree.Expr, verb string) *tree.Expr {
	if !convertible(t, e.Type) {
		tree.Fail(e.Pos, "cannot %s: %s is needed, but this is %s", verb, t, e.Type)
	}
	return c.convert(t, e)
}

func (c *checker) cast(pos source.Pos, t *tree.Type, e *tree.Expr) *tree.Expr {
	if t.Kind != tree.Void && !convertible(t, e.Type) {
		tree.Fail(pos, "%s cannot be cast to %s", e.Type, t)
	}
	return asValue(c.convert(t, e))
}

// convert makes a conversion that is known to be possible.
func (c *checker) convert(t *tree.Type, e *tree.Expr) *tree.Expr {
	t = t.Unqualified()
	if t.Kind == tree.Bool && e.Type.Kind != tree.Bool {
		e = c.test(e)
	}
	switch from := e.Type; {
	case t == from || t.IsRecord():
		return e
	case t.Kind == tree.Void:
	case e.Form == tree.Const:
		if folded := c.convertConstant(t, e); folded != nil {
			return folded
		}
	case t.Kind == tree.Pointer && from.Kind == tree.Pointer && (e.Form == tree.Addr || e.Form == tree.Binary):
		retyped := *e
		retyped.Type = t
		return &retyped
	case e.Form == tree.Convert && isExact(e) && t.IsInteger():
		return c.convert(t, e.X)
	}
	return made(tree.Expr{Form: tree.Convert, Pos: e.Pos, Type: t, X: e})
}

// isExact reports whether a conversion is between integers and keeps every value.
func isExact(conversion *tree.Expr) bool {
	to, from := conversion.Type, conversion.X.Type
	return to.IsInteger() && from.IsInteger() && conversion.X.Bits == nil &&
		(to.Unsigned == from.Unsigned && to.Size() >= from.Size() || from.Unsigned && to.Size() > from.Size())
}
