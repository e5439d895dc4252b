package check

import (
	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

// maxWeight bounds a type, which typedefs can deepen or double at each step.
const maxWeight = 5000

// declared is what a declarator says.
type declared struct {
	name string
	pos  source.Pos
	typ  *tree.Type
	// Of a function: its parameters, and the scope that holds them.
	params []*tree.Object
	scope  *scope
	names  *cc.IdentifierList // if they are given without types
}

func (c *checker) bounded(pos source.Pos, t *tree.Type) *tree.Type {
	if t.Weight() > maxWeight {
		tree.Fail(pos, "this type is too complicated")
	}
	if t.Size() > c.types.MaxSize() {
		tree.Fail(pos, "this type takes more than %d bytes", c.types.MaxSize())
	}
	return t
}

func (c *checker) typeName(n *cc.TypeName) *tree.Type {
	return c.abstract(c.baseType(n.SpecifierQualifierList), n.AbstractDeclarator, false)
}

func (c *checker) pointers(t *tree.Type, n *cc.Pointer) *tree.Type {
	for ; n != nil; n = n.Pointer {
		if n.Case == cc.PointerBlock {
			c.refuse(n.Token, "blocks are")
		}
		t = c.bounded(c.pos(n.Token), c.types.PointerTo(t).With(c.qualifiers(n.TypeQualifiers)))
	}
	return t
}

func (c *checker) qualifiers(list *cc.TypeQualifiers) (q tree.Qualifiers) {
	for ; list != nil; list = list.TypeQualifiers {
		c.qualify(&q, list.TypeQualifier)
	}
	return q
}

// needNoNames refuses parameters without types. Outside a definition they are meant as types, and would make no prototype.
func (c *checker) needNoNames(names *cc.IdentifierList) {
	if names != nil {
		c.notAType(names.Token2)
	}
}

func (c *checker) notAType(name cc.Token) { panic(c.parsed.NotAType(c.pos(name), name.SrcStr())) }

// isBarePointer recognises the *p that the parser takes for a parameter in "unknown (*p)(void)".
func isBarePointer(n *cc.ParameterDeclaration) bool {
	return n.DeclarationSpecifiers == nil && n.Declarator != nil && n.Declarator.Pointer != nil
}

// namesNoType reports whether a parameter has nothing but qualifiers before its name.
func namesNoType(list *cc.DeclarationSpecifiers) bool {
	for list != nil && list.TypeQualifier != nil {
		list = list.DeclarationSpecifiers
	}
	return list == nil
}

// declarator checks one that has no body after it.
func (c *checker) declarator(t *tree.Type, n *cc.Declarator, isParam bool) declared {
	d := c.heading(t, n, isParam)
	c.needNoNames(d.names)
	return d
}

func (c *checker) heading(t *tree.Type, n *cc.Declarator, isParam bool) (d declared) {
	t = c.pointers(t, n.Pointer)
	for direct := n.DirectDeclarator; ; {
		next := direct.DirectDeclarator
		switch pos := c.pos(direct.Token); direct.Case {
		case cc.DirectDeclaratorIdent:
			d.name, d.pos, d.typ = direct.Token.SrcStr(), pos, t
			return d
		case cc.DirectDeclaratorDecl:
			t, next = c.pointers(t, direct.Declarator.Pointer), direct.Declarator.DirectDeclarator
		case cc.DirectDeclaratorFuncParam, cc.DirectDeclaratorFuncIdent:
			c.needNoNames(d.names)
			if list := direct.ParameterTypeList; list != nil && next.Case == cc.DirectDeclaratorIdent && isBarePointer(list.ParameterList.ParameterDeclaration) {
				c.notAType(next.Token)
			}
			d = c.functionOf(pos, t, direct.ParameterTypeList, direct.IdentifierList)
			t = d.typ
		default:
			decays := isParam && next.Case == cc.DirectDeclaratorIdent
			if t = c.arrayOf(pos, t, direct.AssignmentExpression, decays); decays {
				t = c.types.PointerTo(t.Elem).With(c.qualifiers(direct.TypeQualifiers))
			}
		}
		direct = next
	}
}

func (c *checker) abstract(t *tree.Type, n *cc.AbstractDeclarator, isParam bool) *tree.Type {
	if n == nil {
		return t
	}
	t = c.pointers(t, n.Pointer)
	for direct := n.DirectAbstractDeclarator; direct != nil; direct = direct.DirectAbstractDeclarator {
		switch pos := c.pos(direct.Token); direct.Case {
		case cc.DirectAbstractDeclaratorDecl:
			return c.abstract(t, direct.AbstractDeclarator, isParam)
		case cc.DirectAbstractDeclaratorFunc:
			t = c.functionOf(pos, t, direct.ParameterTypeList, nil).typ
		default:
			t = c.arrayOf(pos, t, direct.AssignmentExpression, isParam && direct.DirectAbstractDeclarator == nil)
		}
	}
	return t
}

// arrayOf takes decays to mean that the array is a parameter, and so only a pointer whatever its length.
func (c *checker) arrayOf(pos source.Pos, element *tree.Type, length cc.ExpressionNode, decays bool) *tree.Type {
	needComplete(pos, element, "an element of this array")
	if length == nil {
		return c.bounded(pos, tree.ArrayOf(element, tree.Unknown))
	}
	defer c.needConstant(!decays)()
	n := c.value(length)
	switch {
	case !n.Type.IsInteger():
		tree.Fail(n.Pos, "the length of an array must be an integer, not %s", n.Type)
	case decays:
		c.scope.lengths = append(c.scope.lengths, &tree.Stmt{Action: tree.Evaluate, Pos: n.Pos, Expr: n})
		return tree.ArrayOf(element, tree.Unknown)
	case n.Form != tree.Const:
		tree.Fail(n.Pos, "variable-length arrays are not supported")
	case n.Int < 0 && !n.Type.Unsigned:
		tree.Fail(n.Pos, "the length of this array is negative")
	}
	return c.sizedArray(pos, element, n.Int)
}

func (c *checker) sizedArray(pos source.Pos, element *tree.Type, length int64) *tree.Type {
	if uint64(length) > uint64(c.types.MaxSize()) {
		tree.Fail(pos, "this array has more than %d elements", c.types.MaxSize())
	}
	return c.bounded(pos, tree.ArrayOf(element, length))
}

func (c *checker) functionOf(pos source.Pos, result *tree.Type, list *cc.ParameterTypeList, names *cc.IdentifierList) (d declared) {
	if result.Kind == tree.Array || result.Kind == tree.Function {
		tree.Fail(pos, "a function cannot return %s", result)
	}
	c.enter()
	defer c.leave()
	d.scope, d.names = c.scope, names
	for ; names != nil; names = names.IdentifierList {
		d.params = append(d.params, c.parameter(declared{name: names.Token2.SrcStr(), pos: c.pos(names.Token2), typ: c.types.Int}))
	}
	if list == nil {
		d.typ = c.bounded(pos, tree.FunctionOf(result.Unqualified(), nil, false, false))
		return d
	}
	var types []*tree.Type
	for params := list.ParameterList; params != nil; params = params.ParameterList {
		n := params.ParameterDeclaration
		param := declared{pos: pos, typ: c.specifiers(n.DeclarationSpecifiers, false).base}
		if n.Declarator != nil {
			param = c.declarator(param.typ, n.Declarator, true)
			if namesNoType(n.DeclarationSpecifiers) && n.Declarator.Pointer == nil {
				panic(c.parsed.NotAType(param.pos, param.name))
			}
		} else {
			param.typ = c.abstract(param.typ, n.AbstractDeclarator, true)
		}
		if param.typ.Kind == tree.Void && param.name == "" && types == nil && params.ParameterList == nil {
			break
		}
		object := c.parameter(param)
		d.params, types = append(d.params, object), append(types, object.Type.Unqualified())
	}
	d.typ = c.bounded(pos, tree.FunctionOf(result.Unqualified(), types, true, list.Case == cc.ParameterTypeListVar))
	return d
}

func (c *checker) parameter(d declared) *tree.Object {
	object := &tree.Object{Name: d.name, Pos: d.pos, Type: c.parameterType(d)}
	if d.name != "" {
		c.bind(d.name, d.pos, meaning{object: object})
	}
	return object
}

func (c *checker) parameterType(d declared) *tree.Type {
	switch d.typ.Kind {
	case tree.Void:
		tree.Fail(d.pos, "a parameter cannot be void")
	case tree.Array:
		return c.types.PointerTo(d.typ.Elem)
	case tree.Function:
		return c.types.PointerTo(d.typ)
	}
	return d.typ
}
