package check

import (
	"slices"

	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

// declaration returns the statements that initialise its automatic variables.
func (c *checker) declaration(n *cc.Declaration) (statements []*tree.Stmt) {
	switch n.Case {
	case cc.DeclarationAssert:
		c.staticAssertion(n.StaticAssertDeclaration)
		return nil
	case cc.DeclarationAuto:
		c.refuse(n.Token, "__auto_type is")
	}
	s := c.specifiers(n.DeclarationSpecifiers, n.InitDeclaratorList == nil)
	for list := n.InitDeclaratorList; list != nil; list = list.InitDeclaratorList {
		item := list.InitDeclarator
		c.needNoLabel(item)
		switch d := c.declarator(s.base, item.Declarator, false); {
		case s.typedef:
			c.bind(d.name, d.pos, meaning{typedef: d.typ})
		case c.function == nil || s.extern || d.typ.Kind == tree.Function:
			c.linkedVariable(s, d, item.Initializer)
			c.attribute(c.linked[d.name], s, item.Declarator, list.AttributeSpecifierList, item.AttributeSpecifierList)
		default:
			statements = append(statements, c.localVariable(s, d, item.Initializer)...)
			if object := c.scope.names[d.name].object; s.static {
				c.attribute(object, s, item.Declarator, list.AttributeSpecifierList, item.AttributeSpecifierList)
				c.unit.Objects = append(c.unit.Objects, object)
			}
		}
	}
	return statements
}

func (c *checker) needNoLabel(n *cc.InitDeclarator) {
	if n.Asm != nil {
		c.refuse(n.Asm.Token, "naming a symbol or a register with asm is")
	}
}

func (c *checker) staticAssertion(n *cc.StaticAssertDeclaration) {
	if c.integerConstant(n.ConstantExpression, "a static assertion").IsZero() {
		tree.Fail(c.pos(n.Token), "static assertion failed: %s", n.Token4.SrcStr())
	}
}

func (c *checker) localVariable(s *specifiers, d declared, initialiser *cc.Initializer) []*tree.Stmt {
	object := &tree.Object{Name: d.name, Pos: d.pos, Type: d.typ, Defined: true}
	if s.static {
		object.Class = tree.Static
	}
	c.bind(d.name, d.pos, meaning{object: object})
	if initialiser != nil {
		c.initialise(object, initialiser)
	}
	needComplete(d.pos, object.Type, d.name)
	if initialiser == nil || s.static {
		return nil
	}
	return []*tree.Stmt{{Action: tree.Initialise, Pos: d.pos, Object: object}}
}

func (c *checker) linkedVariable(s *specifiers, d declared, initialiser *cc.Initializer) {
	object := c.link(s, d)
	switch {
	case initialiser != nil && (c.function != nil || d.typ.Kind == tree.Function):
		tree.Fail(d.pos, "%s cannot be initialised here", d.name)
	case initialiser != nil:
		define(object, d.pos)
		c.initialise(object, initialiser)
	case !s.extern && d.typ.Kind != tree.Function && !object.Defined:
		object.Pos, object.Defined, object.Tentative = d.pos, true, true
	}
}

func define(object *tree.Object, pos source.Pos) {
	if object.Defined && !object.Tentative {
		panic(source.Errorf(pos, "%s is already defined", object.Name).Notef("the first definition is at %s", object.Pos))
	}
	object.Pos, object.Defined, object.Tentative = pos, true, false
}

// link declares an object that has linkage, or adds to what is known about it.
func (c *checker) link(s *specifiers, d declared) *tree.Object {
	object := c.linked[d.name]
	switch {
	case object == nil:
		object = &tree.Object{Name: d.name, Pos: d.pos, Type: d.typ, Class: tree.External}
		if s.static {
			object.Class = tree.Static
		}
		c.linked[d.name], c.unit.Objects = object, append(c.unit.Objects, object)
	case c.guessed[object] && d.typ.Kind == tree.Function && !s.static:
		object.Type, c.guessed[object] = d.typ, false
	case !object.Type.Compatible(d.typ):
		panic(source.Errorf(d.pos, "%s is declared here as %s", d.name, d.typ).Notef("but as %s at %s", object.Type, object.Pos))
	case s.static && object.Class != tree.Static:
		panic(source.Errorf(d.pos, "%s is declared static here", d.name).Notef("but not at %s", object.Pos))
	case d.typ.Kind == tree.Function && !object.Type.Prototyped && object.Body == nil, d.typ.Kind != tree.Function && d.typ.IsComplete():
		object.Type = d.typ.With(object.Type.Qualifiers)
	}
	if c.function == nil && (!s.inline || s.extern || d.name == "main") {
		c.shared[object] = true
	}
	c.bind(d.name, d.pos, meaning{object: object})
	return object
}

func (c *checker) functionDefinition(n *cc.FunctionDefinition) {
	s := c.specifiers(n.DeclarationSpecifiers, false)
	d := c.heading(s.base, n.Declarator, false)
	if d.typ.Kind != tree.Function || d.scope == nil || s.typedef {
		tree.Fail(d.pos, "%s is not a function, so it cannot have a body", d.name)
	}
	if d.typ.Prototyped && n.DeclarationList != nil {
		tree.Fail(d.pos, "the declaration of %s needs a ; or a body after it", d.name)
	}
	object := c.link(s, d)
	define(object, d.pos)
	c.attribute(object, s, n.Declarator)
	c.scope = d.scope
	defer c.leave()
	if !d.typ.Prototyped {
		c.oldStyleParameters(object, d, n.DeclarationList)
	}
	if result := object.Type.Elem; result.Kind != tree.Void {
		needComplete(d.pos, result, "the result of "+d.name)
	}
	for _, param := range d.params {
		needComplete(param.Pos, param.Type, "the parameter "+param.Name)
	}
	object.Params = d.params
	c.functionBody(object, n.CompoundStatement)
}

func (c *checker) oldStyleParameters(object *tree.Object, d declared, list *cc.DeclarationList) {
	for ; list != nil; list = list.DeclarationList {
		s := c.specifiers(list.Declaration.DeclarationSpecifiers, false)
		for items := list.Declaration.InitDeclaratorList; items != nil; items = items.InitDeclaratorList {
			c.needNoLabel(items.InitDeclarator)
			param := c.declarator(s.base, items.InitDeclarator.Declarator, true)
			named := d.scope.names[param.name].object
			if named == nil || items.InitDeclarator.Initializer != nil {
				tree.Fail(param.pos, "%s is not a parameter of %s", param.name, d.name)
			}
			named.Type = c.parameterType(param)
		}
	}
	var passed []*tree.Type
	for _, param := range d.params {
		passed = append(passed, c.argumentType(param.Type))
	}
	agree := func(declared, passed *tree.Type) bool { return c.argumentType(declared).Compatible(passed) }
	if !object.Type.Prototyped {
		object.Type = tree.FunctionOf(d.typ.Elem, passed, false, false)
	} else if !slices.EqualFunc(object.Type.Params, passed, agree) {
		tree.Fail(d.pos, "the parameters of %s do not match its prototype, %s", d.name, object.Type)
	}
}
