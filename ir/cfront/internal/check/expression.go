package check

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

// literalName is what a compound literal is called, which no variable can be.
const literalName = "compound literal"

// value checks an expression whose value is wanted, and so is not an array or a function.
func (c *checker) value(n cc.ExpressionNode) *tree.Expr { return c.decay(c.expression(n)) }

func (c *checker) expression(node cc.ExpressionNode) *tree.Expr {
	if left, operator, right := binaryParts(node); left != nil {
		return c.binary(c.pos(operator), operator.SrcStr(), c.value(left), c.value(right))
	}
	switch n := node.(type) {
	case *cc.ConstantExpression:
		return c.expression(n.ConditionalExpression)
	case *cc.PrimaryExpression:
		return c.primary(n)
	case *cc.PostfixExpression:
		return c.postfix(n)
	case *cc.UnaryExpression:
		return c.unary(n)
	case *cc.CastExpression:
		return c.cast(c.pos(n.Token), c.typeName(n.TypeName), c.value(n.CastExpression))
	case *cc.ConditionalExpression:
		if n.ExpressionList == nil {
			c.refuse(n.Token, "?: without a middle operand is")
		}
		return c.choice(c.pos(n.Token), c.test(c.value(n.LogicalOrExpression)), c.value(n.ExpressionList), c.value(n.ConditionalExpression))
	case *cc.AssignmentExpression:
		pos, place, value := c.pos(n.Token), c.expression(n.UnaryExpression), c.value(n.AssignmentExpression)
		if n.Case != cc.AssignmentExpressionAssign {
			return c.update(pos, strings.TrimSuffix(n.Token.SrcStr(), "="), place, value)
		}
		needModifiable(pos, place)
		return made(tree.Expr{Form: tree.Assign, Pos: pos, Type: c.valueType(place), X: place, Y: c.assigned(place.Type, value, "assign")})
	}
	var list []*tree.Expr
	for n := node.(*cc.ExpressionList); n != nil; n = n.ExpressionList {
		list = append(list, c.value(n.AssignmentExpression))
	}
	return sequence(list...)
}

func sequence(list ...*tree.Expr) *tree.Expr {
	last := list[len(list)-1]
	return made(tree.Expr{Form: tree.Comma, Pos: last.Pos, Type: last.Type, List: list})
}

func binaryParts(node cc.ExpressionNode) (left cc.ExpressionNode, operator cc.Token, right cc.ExpressionNode) {
	switch n := node.(type) {
	case *cc.MultiplicativeExpression:
		return n.MultiplicativeExpression, n.Token, n.CastExpression
	case *cc.AdditiveExpression:
		return n.AdditiveExpression, n.Token, n.MultiplicativeExpression
	case *cc.ShiftExpression:
		return n.ShiftExpression, n.Token, n.AdditiveExpression
	case *cc.RelationalExpression:
		return n.RelationalExpression, n.Token, n.ShiftExpression
	case *cc.EqualityExpression:
		return n.EqualityExpression, n.Token, n.RelationalExpression
	case *cc.AndExpression:
		return n.AndExpression, n.Token, n.EqualityExpression
	case *cc.ExclusiveOrExpression:
		return n.ExclusiveOrExpression, n.Token, n.AndExpression
	case *cc.InclusiveOrExpression:
		return n.InclusiveOrExpression, n.Token, n.ExclusiveOrExpression
	case *cc.LogicalAndExpression:
		return n.LogicalAndExpression, n.Token, n.InclusiveOrExpression
	case *cc.LogicalOrExpression:
		return n.LogicalOrExpression, n.Token, n.LogicalAndExpression
	}
	return nil, cc.Token{}, nil
}

// made finishes a node that has operands.
func made(e tree.Expr) *tree.Expr {
	calls := func(operand *tree.Expr) bool { return operand != nil && operand.Calls }
	e.Calls = e.Form == tree.Call || calls(e.X) || calls(e.Y) || calls(e.Z) || slices.ContainsFunc(e.List, calls)
	return &e
}

func variable(pos source.Pos, object *tree.Object) *tree.Expr {
	return &tree.Expr{Form: tree.Var, Pos: pos, Type: object.Type, Object: object}
}

func (c *checker) primary(n *cc.PrimaryExpression) *tree.Expr {
	pos, text := c.pos(n.Token), n.Token.SrcStr()
	switch n.Case {
	case cc.PrimaryExpressionExpr:
		if name, unknown := c.unknownName(n.ExpressionList); unknown { // as in sizeof(T) and (T)-1
			panic(c.parsed.NotATypeOrVariable(c.pos(name), name.SrcStr(), c.visibleNames))
		}
		return c.expression(n.ExpressionList)
	case cc.PrimaryExpressionInt, cc.PrimaryExpressionFloat:
		return c.number(pos, text)
	case cc.PrimaryExpressionChar, cc.PrimaryExpressionLChar:
		return c.character(pos, text)
	case cc.PrimaryExpressionString, cc.PrimaryExpressionLString:
		return c.stringLiteral(pos, c.parsed.WithFileNames(text))
	case cc.PrimaryExpressionStmt:
		c.refuse(n.Token, "statement expressions are")
	case cc.PrimaryExpressionGeneric:
		c.refuse(n.GenericSelection.Token, "_Generic is")
	}
	m, _ := c.lookup(text)
	if m.constant != nil {
		return integer(pos, m.constant.Type, m.constant.Int)
	}
	if m.object == nil {
		tree.Fail(pos, "%s is not declared%s", text, c.parsed.Advice(text, c.visibleNames))
	}
	return variable(pos, m.object)
}

// unknownName recognises an expression that is just a name that is not declared.
func (c *checker) unknownName(n cc.ExpressionNode) (name cc.Token, unknown bool) {
	primary, ok := n.(*cc.PrimaryExpression)
	if !ok || primary.Case != cc.PrimaryExpressionIdent {
		return name, false
	}
	_, declared := c.lookup(primary.Token.SrcStr())
	return primary.Token, !declared
}

// needNoDeclaration refuses the statement "T *p;" or "T *p, q;", which the parser takes for a product if T is unknown.
func (c *checker) needNoDeclaration(n cc.ExpressionNode) {
	if list, ok := n.(*cc.ExpressionList); ok {
		n = list.AssignmentExpression
	}
	if left, operator, _ := binaryParts(n); left != nil && operator.SrcStr() == "*" {
		if name, unknown := c.unknownName(left); unknown {
			c.notAType(name)
		}
	}
}

func (c *checker) postfix(n *cc.PostfixExpression) *tree.Expr {
	pos := c.pos(n.Token)
	switch n.Case {
	case cc.PostfixExpressionIndex:
		x, y := c.value(n.PostfixExpression), c.value(n.ExpressionList)
		if x.Type.Kind != tree.Pointer && y.Type.Kind != tree.Pointer {
			tree.Fail(pos, "%s cannot be indexed", x.Type)
		}
		return deref(pos, c.binary(pos, "+", x, y))
	case cc.PostfixExpressionCall:
		return c.call(n)
	case cc.PostfixExpressionSelect:
		return c.member(c.expression(n.PostfixExpression), n.Token2)
	case cc.PostfixExpressionPSelect:
		return c.member(deref(pos, c.value(n.PostfixExpression)), n.Token2)
	case cc.PostfixExpressionComplit:
		return c.compoundLiteral(pos, n)
	}
	e := c.step(n.Token, n.PostfixExpression)
	e.Form = tree.Postfix
	return e
}

// step checks ++ or --.
func (c *checker) step(operator cc.Token, operand cc.ExpressionNode) *tree.Expr {
	pos, sign := c.pos(operator), operator.SrcStr()[:1]
	e := c.update(pos, sign, c.expression(operand), integer(pos, c.types.Int, 1))
	if e.Int = 1; e.Type.Kind == tree.Pointer {
		e.Int = e.Type.Elem.Size()
	}
	if sign == "-" {
		e.Int = -e.Int
	}
	return e
}

func (c *checker) update(pos source.Pos, operator string, place, operand *tree.Expr) *tree.Expr {
	needModifiable(pos, place)
	old := &tree.Expr{Form: tree.Old, Pos: pos, Type: c.valueType(place)}
	value := c.assigned(place.Type, c.binary(pos, operator, old, operand), "assign")
	return made(tree.Expr{Form: tree.Update, Pos: pos, Type: old.Type, X: place, Y: value})
}

func (c *checker) compoundLiteral(pos source.Pos, n *cc.PostfixExpression) *tree.Expr {
	object := &tree.Object{Name: literalName, Pos: pos, Type: c.typeName(n.TypeName), Defined: true}
	if c.function == nil && c.unevaluated == 0 {
		object.Class = tree.Static
	}
	c.fill(object, func(f *filling, whole part) { f.braces(whole, n.InitializerList) })
	e := variable(pos, object)
	if object.Class == tree.Automatic {
		e.Form, e.Calls = tree.Literal, slices.ContainsFunc(object.Inits, func(init tree.Init) bool { return init.Value.Calls })
	}
	return e
}

func (c *checker) unary(n *cc.UnaryExpression) *tree.Expr {
	pos := c.pos(n.Token)
	switch n.Case {
	case cc.UnaryExpressionInc, cc.UnaryExpressionDec:
		return c.step(n.Token, n.UnaryExpression)
	case cc.UnaryExpressionAddrof:
		place := c.expression(n.CastExpression)
		if !isPlace(place) || place.Bits != nil {
			tree.Fail(pos, "this has no address")
		}
		return c.addressOf(place, place.Type)
	case cc.UnaryExpressionDeref:
		return deref(pos, c.value(n.CastExpression))
	case cc.UnaryExpressionNot:
		return c.not(c.test(c.value(n.CastExpression)))
	case cc.UnaryExpressionPlus, cc.UnaryExpressionMinus, cc.UnaryExpressionCpl:
		return c.arithmeticUnary(pos, n.Token.SrcStr(), c.promote(c.value(n.CastExpression)))
	case cc.UnaryExpressionSizeofExpr, cc.UnaryExpressionSizeofType:
		return integer(pos, c.types.Size, c.measured(pos, n).Size())
	case cc.UnaryExpressionAlignofExpr, cc.UnaryExpressionAlignofType:
		return integer(pos, c.types.Size, c.measured(pos, n).Align())
	case cc.UnaryExpressionLabelAddr:
		c.refuse(n.Token, "the address of a label is")
	}
	c.refuse(n.Token, "complex numbers are")
	return nil
}

func (c *checker) arithmeticUnary(pos source.Pos, operator string, x *tree.Expr) *tree.Expr {
	switch {
	case !x.Type.IsArithmetic() || operator == "~" && x.Type.IsFloat():
		tree.Fail(pos, "%s cannot be applied to %s", operator, x.Type)
	case operator == "-":
		return c.foldUnary(pos, ir.Neg, x)
	case operator == "~":
		return c.foldUnary(pos, ir.Not, x)
	}
	return asValue(x)
}

// measured returns the type that sizeof or _Alignof asks about.
func (c *checker) measured(pos source.Pos, n *cc.UnaryExpression) (t *tree.Type) {
	if n.TypeName != nil {
		t = c.typeName(n.TypeName)
	} else if e := c.unevaluatedOperand(n.UnaryExpression); e.Bits != nil {
		tree.Fail(pos, "a bit field has no size in bytes")
	} else {
		t = e.Type
	}
	if t.Kind != tree.Void && t.Kind != tree.Function {
		needComplete(pos, t, "the operand of "+n.Token.SrcStr())
	}
	return t
}

func (c *checker) unevaluatedOperand(n cc.ExpressionNode) *tree.Expr {
	c.unevaluated++
	defer func() { c.unevaluated-- }()
	return c.expression(n)
}
