// Package check turns parsed C into a [tree.Unit]. It works out types, layout and constants itself,
// for the parser's own checker assumes an int of 32 bits. It stops at the first fault, with [tree.Fail].
package check

import (
	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/cfront/internal/parse"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

type checker struct {
	types    *tree.Types
	parsed   *parse.Tree
	unit     *tree.Unit
	scope    *scope
	linked   map[string]*tree.Object // the unit's objects by name, in whatever scope they were declared
	shared   map[*tree.Object]bool   // functions with a declaration that is not just inline
	guessed  map[*tree.Object]bool   // functions that have only been declared by a call
	strings  map[string]*tree.Object
	texts    map[*tree.Object][]int64 // the characters of each string literal
	honoured map[cc.Token]bool        // the names of attributes
	// unevaluated counts the enclosing uses of sizeof.
	unevaluated int
	// needsConstant is set within what cannot be left to run time.
	needsConstant bool
	function      *function // nil outside one
}

// A meaning is what an ordinary name stands for: one of the three.
type meaning struct {
	object   *tree.Object
	typedef  *tree.Type
	constant *tree.Expr
}

type scope struct {
	outer *scope
	names map[string]meaning
	tags  map[string]*tree.Type
	// lengths are those of the parameters that are declared as arrays. A function evaluates them on entry.
	lengths []*tree.Stmt
}

// Unit checks a parsed file.
func Unit(parsed *parse.Tree, types *tree.Types) *tree.Unit {
	c := &checker{types: types, parsed: parsed, unit: &tree.Unit{}, linked: map[string]*tree.Object{},
		shared: map[*tree.Object]bool{}, guessed: map[*tree.Object]bool{},
		strings: map[string]*tree.Object{}, texts: map[*tree.Object][]int64{}, honoured: map[cc.Token]bool{}}
	c.enter()
	for list := parsed.Declarations; list != nil; list = list.TranslationUnit {
		switch n := list.ExternalDeclaration; n.Case {
		case cc.ExternalDeclarationFuncDef:
			c.functionDefinition(n.FunctionDefinition)
		case cc.ExternalDeclarationDecl:
			c.declaration(n.Declaration)
		case cc.ExternalDeclarationAsmStmt:
			c.refuse(n.AsmStatement.Asm.Token, "inline assembly is")
		}
	}
	if err := parsed.NeedHonoured(c.honoured); err != nil {
		panic(err)
	}
	for _, object := range c.unit.Objects {
		c.finish(object)
	}
	return c.unit
}

// finish settles what depends on all of an object's declarations.
func (c *checker) finish(object *tree.Object) {
	switch t := object.Type; {
	case object.Body != nil && !c.shared[object]:
		object.Class = tree.Static
	case object.Tentative && t.Kind == tree.Array && t.Length == tree.Unknown:
		object.Type = tree.ArrayOf(t.Elem, 1)
	case object.Tentative:
		needComplete(object.Pos, t, object.Name)
	}
}

func (c *checker) pos(node cc.Node) source.Pos { return c.parsed.Pos(node) }

func (c *checker) refuse(token cc.Token, whatIs string) {
	tree.Fail(c.pos(token), "%s not supported", whatIs)
}

// needConstant sets needsConstant, and returns the function that puts it back.
func (c *checker) needConstant(needed bool) (restore func()) {
	outer := c.needsConstant
	c.needsConstant = outer || needed
	return func() { c.needsConstant = outer }
}

func needComplete(pos source.Pos, t *tree.Type, what string) {
	if !t.IsComplete() {
		tree.Fail(pos, "%s has the incomplete type %s", what, t)
	}
}

func (c *checker) enter() {
	c.scope = &scope{outer: c.scope, names: map[string]meaning{}, tags: map[string]*tree.Type{}}
}

func (c *checker) leave() { c.scope = c.scope.outer }

func (c *checker) lookup(name string) (meaning, bool) {
	for s := c.scope; s != nil; s = s.outer {
		if m, ok := s.names[name]; ok {
			return m, true
		}
	}
	return meaning{}, false
}

func (c *checker) visibleNames(yield func(string) bool) {
	for s := c.scope; s != nil; s = s.outer {
		for name := range s.names {
			if !yield(name) {
				return
			}
		}
	}
}

// bind gives a name its meaning in the innermost scope.
func (c *checker) bind(name string, pos source.Pos, m meaning) {
	old, taken := c.scope.names[name]
	if taken && old != m && (old.typedef == nil || m.typedef == nil || !old.typedef.Compatible(m.typedef)) {
		tree.Fail(pos, "%s is already declared in this scope", name)
	}
	c.scope.names[name] = m
}
