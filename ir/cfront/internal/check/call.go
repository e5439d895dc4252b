package check

import (
	"strings"

	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

// The operations that the predefined macros are written with.
const (
	vaStart = "__affix_va_start"
	vaArg   = "__affix_va_arg" // the parser takes no type as an argument, so the second is sizeof(type)
	expect  = "__builtin_expect"
)

// argumentType returns the type that t is passed as when there is no prototype for it.
func (c *checker) argumentType(t *tree.Type) *tree.Type {
	if t.IsFloat() {
		return c.types.Double
	}
	return c.types.Promoted(t)
}

func (c *checker) call(n *cc.PostfixExpression) *tree.Expr {
	pos := c.pos(n)
	if primary, ok := n.PostfixExpression.(*cc.PrimaryExpression); ok && primary.Case == cc.PrimaryExpressionIdent {
		name := primary.Token.SrcStr()
		if _, declared := c.lookup(name); !declared {
			if strings.HasPrefix(name, "__builtin_") || name == vaStart || name == vaArg {
				return c.builtin(pos, name, n.ArgumentExpressionList)
			}
			c.declareImplicitly(pos, name)
		}
	}
	callee := c.value(n.PostfixExpression)
	if callee.Type.Kind != tree.Pointer || callee.Type.Elem.Kind != tree.Function {
		tree.Fail(pos, "%s cannot be called", callee.Type)
	}
	t := callee.Type.Elem
	if t.Elem.Kind != tree.Void {
		needComplete(pos, t.Elem, "the result of this call")
	}
	arguments := c.values(n.ArgumentExpressionList)
	c.pass(pos, t, arguments)
	return made(tree.Expr{Form: tree.Call, Pos: pos, Type: t.Elem, X: callee, List: arguments})
}

func (c *checker) values(list *cc.ArgumentExpressionList) (values []*tree.Expr) {
	for ; list != nil; list = list.ArgumentExpressionList {
		values = append(values, c.value(list.AssignmentExpression))
	}
	return values
}

func (c *checker) declareImplicitly(pos source.Pos, name string) {
	object := c.linked[name]
	if object == nil {
		object = c.link(&specifiers{}, declared{name: name, pos: pos, typ: tree.FunctionOf(c.types.Int, nil, false, false)})
		c.guessed[object] = true
	}
	c.bind(name, pos, meaning{object: object})
}

// pass converts arguments to the types in which they travel, none narrower than an int.
func (c *checker) pass(pos source.Pos, t *tree.Type, arguments []*tree.Expr) {
	if t.Prototyped && (len(arguments) < len(t.Params) || len(arguments) > len(t.Params) && !t.Variadic) {
		tree.Fail(pos, "this call has %d arguments, but the function is %s", len(arguments), t)
	}
	for i, argument := range arguments {
		passed := c.argumentType(argument.Type)
		if t.Prototyped && i < len(t.Params) {
			passed = t.Params[i]
		}
		needComplete(argument.Pos, passed, "this argument")
		arguments[i] = c.promote(c.assigned(passed, argument, "pass this argument"))
	}
}

func (c *checker) builtin(pos source.Pos, name string, arguments *cc.ArgumentExpressionList) *tree.Expr {
	if name == expect {
		return c.expectation(pos, c.values(arguments))
	}
	if name != vaStart && name != vaArg || arguments == nil {
		tree.Fail(pos, "%s is not supported", name)
	}
	list := c.value(arguments.AssignmentExpression)
	if list.Type.Kind != tree.Pointer {
		tree.Fail(pos, "this needs a va_list, not %s", list.Type)
	}
	if name == vaArg {
		return c.nextArgument(pos, list, arguments.ArgumentExpressionList)
	}
	if c.function == nil || !c.function.object.Type.Variadic {
		tree.Fail(pos, "va_start needs a function whose parameters end with ...")
	}
	return made(tree.Expr{Form: tree.VaStart, Pos: pos, Type: c.types.Void, X: list})
}

// expectation gives the first argument. The second is only a hint, but it is evaluated.
func (c *checker) expectation(pos source.Pos, arguments []*tree.Expr) *tree.Expr {
	long := c.types.Basic(tree.Long, false)
	c.pass(pos, tree.FunctionOf(long, []*tree.Type{long, long}, true, false), arguments)
	if arguments[1].Form == tree.Const {
		return asValue(arguments[0])
	}
	return sequence(arguments[1], arguments[0])
}

func (c *checker) nextArgument(pos source.Pos, list *tree.Expr, rest *cc.ArgumentExpressionList) *tree.Expr {
	t := c.types.Void
	if rest != nil {
		if size, ok := rest.AssignmentExpression.(*cc.UnaryExpression); ok && size.TypeName != nil {
			t = c.typeName(size.TypeName)
		}
	}
	if t.IsRecord() && t.IsComplete() {
		return asValue(deref(pos, made(tree.Expr{Form: tree.VaArg, Pos: pos, Type: c.types.PointerTo(t), X: list})))
	}
	if !t.IsScalar() {
		tree.Fail(pos, "va_arg needs the type of an argument, not %s", t)
	}
	return c.convert(t, made(tree.Expr{Form: tree.VaArg, Pos: pos, Type: c.argumentType(t), X: list}))
}
