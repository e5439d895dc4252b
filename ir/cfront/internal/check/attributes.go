package check

import (
	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/cfront/internal/parse"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

// attribute applies to an object the attributes of its declaration, those after a * of its declarator, and any others.
func (c *checker) attribute(object *tree.Object, s *specifiers, n *cc.Declarator, lists ...*cc.AttributeSpecifierList) {
	for pointer := n.Pointer; pointer != nil; pointer = pointer.Pointer {
		for q := pointer.TypeQualifiers; q != nil; q = q.TypeQualifiers {
			lists = append(lists, q.TypeQualifier.AttributeSpecifierList)
		}
	}
	for _, list := range append(lists, s.attributes...) {
		for ; list != nil; list = list.AttributeSpecifierList {
			for values := list.AttributeSpecifier.AttributeValueList; values != nil; values = values.AttributeValueList {
				c.honour(object, values.AttributeValue)
			}
		}
	}
}

func (c *checker) honour(object *tree.Object, n *cc.AttributeValue) {
	switch pos := c.pos(n.Token); parse.AttributeName(n.Token.SrcStr()) {
	case parse.Section:
		object.Place(pos, c.sectionName(n))
	case parse.Interrupt:
		if t := object.Type; t.Kind != tree.Function || t.Elem.Kind != tree.Void || len(t.Params) > 0 {
			tree.Fail(pos, "an interrupt handler is a function that takes and returns nothing, but %s is %s", object.Name, t)
		}
		object.Interrupt = true
	default:
		return
	}
	c.honoured[n.Token] = true
}

func (c *checker) sectionName(n *cc.AttributeValue) string {
	if arguments := n.ArgumentExpressionList; arguments != nil && arguments.ArgumentExpressionList == nil {
		if e := c.expression(arguments.AssignmentExpression); e.Form == tree.Var && c.texts[e.Object] != nil {
			if name, _ := e.Object.Text(0); name != "" && int64(len(name)) == e.Type.Length-1 {
				return name
			}
		}
	}
	tree.Fail(c.pos(n.Token), "the attribute section needs a name, in quotes and parentheses")
	return ""
}
