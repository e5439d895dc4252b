package check

import (
	"math"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

// specifiers is what the words before a declarator say.
type specifiers struct {
	base                            *tree.Type
	typedef, extern, static, inline bool
	attributes                      []*cc.AttributeSpecifierList

	qualifiers tree.Qualifiers
	words      []string // of an arithmetic type or void
	pos        source.Pos
}

var kindsByWords = map[string]tree.Kind{
	"": tree.Int, "int": tree.Int, "void": tree.Void, "_Bool": tree.Bool, "char": tree.Char, "short": tree.Short,
	"int short": tree.Short, "long": tree.Long, "int long": tree.Long, "long long": tree.LongLong,
	"int long long": tree.LongLong, "float": tree.Float, "double": tree.Double, "double long": tree.Double,
}

// specifiers takes alone to mean that no declarator follows.
func (c *checker) specifiers(list *cc.DeclarationSpecifiers, alone bool) *specifiers {
	s := &specifiers{}
	for ; list != nil; list = list.DeclarationSpecifiers {
		if class := list.StorageClassSpecifier; class != nil {
			c.storageClass(s, class)
		}
		if list.AttributeSpecifierList != nil {
			s.attributes = append(s.attributes, list.AttributeSpecifierList)
		}
		s.inline = s.inline || list.FunctionSpecifier != nil && list.FunctionSpecifier.Case == cc.FunctionSpecifierInline
		c.specifier(s, list.TypeSpecifier, list.TypeQualifier, list.AlignmentSpecifier, alone)
	}
	c.settleBase(s)
	return s
}

func (c *checker) storageClass(s *specifiers, class *cc.StorageClassSpecifier) {
	if class.Case == cc.StorageClassSpecifierThreadLocal || class.Case == cc.StorageClassSpecifierDeclspec {
		c.refuse(class.Token, class.Token.SrcStr()+" is")
	}
	if s.typedef || s.extern || s.static {
		tree.Fail(c.pos(class.Token), "a declaration can have only one storage class")
	}
	s.typedef, s.extern = class.Case == cc.StorageClassSpecifierTypedef, class.Case == cc.StorageClassSpecifierExtern
	s.static = class.Case == cc.StorageClassSpecifierStatic
}

func (c *checker) baseType(list *cc.SpecifierQualifierList) *tree.Type {
	s := &specifiers{}
	for ; list != nil; list = list.SpecifierQualifierList {
		c.specifier(s, list.TypeSpecifier, list.TypeQualifier, list.AlignmentSpecifier, false)
	}
	c.settleBase(s)
	return s.base
}

func (c *checker) specifier(s *specifiers, n *cc.TypeSpecifier, qualifier *cc.TypeQualifier, alignment *cc.AlignmentSpecifier, alone bool) {
	if alignment != nil {
		c.refuse(alignment.Token, "_Alignas is")
	}
	if c.qualify(&s.qualifiers, qualifier); n == nil {
		return
	}
	named := s.base
	switch s.pos = c.pos(n.Token); n.Case {
	case cc.TypeSpecifierSigned:
		s.words = append(s.words, "signed")
	case cc.TypeSpecifierVoid, cc.TypeSpecifierBool, cc.TypeSpecifierChar, cc.TypeSpecifierShort, cc.TypeSpecifierInt,
		cc.TypeSpecifierLong, cc.TypeSpecifierFloat, cc.TypeSpecifierDouble, cc.TypeSpecifierUnsigned:
		s.words = append(s.words, n.Token.SrcStr())
	case cc.TypeSpecifierStructOrUnion:
		s.base, s.pos = c.record(n.StructOrUnionSpecifier, alone), c.pos(n.StructOrUnionSpecifier.StructOrUnion.Token)
	case cc.TypeSpecifierEnum:
		s.base, s.pos = c.enumeration(n.EnumSpecifier), c.pos(n.EnumSpecifier.Token)
	case cc.TypeSpecifierTypeName:
		m, _ := c.lookup(n.Token.SrcStr())
		if s.base = m.typedef; s.base == nil {
			tree.Fail(s.pos, "%s is not a type", n.Token.SrcStr())
		}
	case cc.TypeSpecifierTypeofExpr:
		s.base = c.unevaluatedOperand(n.ExpressionList).Type
	case cc.TypeSpecifierTypeofType:
		s.base = c.typeName(n.TypeName)
	case cc.TypeSpecifierComplex, cc.TypeSpecifierImaginary:
		c.refuse(n.Token, "complex numbers are")
	case cc.TypeSpecifierAtomic:
		c.refuse(n.AtomicTypeSpecifier.Token, "_Atomic is")
	default:
		c.refuse(n.Token, "the type "+n.Token.SrcStr()+" is")
	}
	if named != nil || s.base != nil && len(s.words) > 0 {
		tree.Fail(s.pos, "this declaration has two types; is a ; missing before it?")
	}
}

func (c *checker) qualify(q *tree.Qualifiers, n *cc.TypeQualifier) {
	switch {
	case n == nil:
	case n.Case == cc.TypeQualifierConst:
		q.Const = true
	case n.Case == cc.TypeQualifierVolatile:
		q.Volatile = true
	case n.Case == cc.TypeQualifierAtomic:
		c.refuse(n.Token, "_Atomic is")
	}
}

func (c *checker) settleBase(s *specifiers) {
	if s.base == nil {
		rest := slices.DeleteFunc(slices.Sorted(slices.Values(s.words)), func(word string) bool { return strings.HasSuffix(word, "signed") })
		kind, ok := kindsByWords[strings.Join(rest, " ")]
		if signs := len(s.words) - len(rest); !ok || signs > 1 || signs == 1 && (kind < tree.Char || kind > tree.LongLong) {
			tree.Fail(s.pos, "%s is not a type", strings.Join(s.words, " "))
		}
		switch {
		case kind == tree.Void:
			s.base = c.types.Void
		case kind == tree.Char && len(s.words) == 1:
			s.base = c.types.Char
		default:
			s.base = c.types.Basic(kind, slices.Contains(s.words, "unsigned"))
		}
	}
	s.base = s.base.With(s.qualifiers)
}

// tagged returns the type that has a tag, in the innermost scope alone if here is set. An enumeration's kind is Int.
func (c *checker) tagged(tag cc.Token, kind tree.Kind, here bool) *tree.Type {
	for s := c.scope; s != nil && (!here || s == c.scope); s = s.outer {
		if t := s.tags[tag.SrcStr()]; t != nil {
			if t.Kind != kind && (t.IsRecord() || kind != tree.Int) {
				tree.Fail(c.pos(tag), "%s is the tag of another kind of type", tag.SrcStr())
			}
			return t
		}
	}
	return nil
}

func (c *checker) record(n *cc.StructOrUnionSpecifier, alone bool) *tree.Type {
	kind, tag, defines := tree.Struct, n.Token.SrcStr(), n.Case == cc.StructOrUnionSpecifierDef
	if n.StructOrUnion.Case == cc.StructOrUnionUnion {
		kind = tree.Union
	}
	t := c.tagged(n.Token, kind, defines || alone)
	if t == nil {
		t = &tree.Type{Kind: kind, Record: &tree.Record{Tag: tag, Unit: c.unit}}
		if tag != "" {
			c.scope.tags[tag] = t
		}
	}
	if !defines {
		return t
	}
	fields, pos := c.fields(n.StructDeclarationList), c.pos(n.StructOrUnion.Token)
	if t.Record.Complete {
		tree.Fail(pos, "%s is already defined", t)
	}
	c.types.Complete(t, fields)
	return c.bounded(pos, t)
}

func (c *checker) fields(list *cc.StructDeclarationList) (fields []*tree.Field) {
	for ; list != nil; list = list.StructDeclarationList {
		n := list.StructDeclaration
		if n.StaticAssertDeclaration != nil {
			c.staticAssertion(n.StaticAssertDeclaration)
			continue
		}
		base := c.baseType(n.SpecifierQualifierList)
		if n.StructDeclaratorList == nil && isUntaggedRecord(n.SpecifierQualifierList) {
			fields = append(fields, &tree.Field{Type: base, Pos: c.pos(n.Token)})
		}
		for declarators := n.StructDeclaratorList; declarators != nil; declarators = declarators.StructDeclaratorList {
			fields = append(fields, c.field(base, declarators.StructDeclarator))
		}
	}
	const maxMembers = 10_000 // since they are found by a linear search
	names := map[string]bool{}
	for i, field := range fields {
		if len(names) >= maxMembers {
			tree.Fail(field.Pos, "a structure or union may have at most %d members", maxMembers)
		}
		if flexible := field.Type.Kind == tree.Array && i == len(fields)-1; !flexible {
			needComplete(field.Pos, field.Type, "the member "+field.Name)
		}
		addNames(names, field)
	}
	return fields
}

func isUntaggedRecord(list *cc.SpecifierQualifierList) bool {
	for ; list != nil; list = list.SpecifierQualifierList {
		if n := list.TypeSpecifier; n != nil && n.StructOrUnionSpecifier != nil {
			return n.StructOrUnionSpecifier.Token.SrcStr() == ""
		}
	}
	return false
}

func addNames(names map[string]bool, field *tree.Field) {
	switch {
	case names[field.Name]:
		tree.Fail(field.Pos, "there is already a member called %s", field.Name)
	case field.Name != "":
		names[field.Name] = true
	case field.Type.IsRecord():
		if len(field.Type.Record.Fields) == 0 {
			tree.Fail(field.Pos, "an anonymous member needs members")
		}
		for _, inner := range field.Type.Record.Fields {
			addNames(names, inner)
		}
	}
}

func (c *checker) field(base *tree.Type, n *cc.StructDeclarator) *tree.Field {
	field := &tree.Field{Type: base, Pos: c.pos(n.Token)}
	if n.Declarator != nil {
		d := c.declarator(base, n.Declarator, false)
		field.Name, field.Pos, field.Type = d.name, d.pos, d.typ
	}
	if n.Case == cc.StructDeclaratorBitField {
		width := c.integerConstant(n.ConstantExpression, "the width of a bit field")
		if !field.Type.IsInteger() {
			tree.Fail(field.Pos, "a bit field needs an integer type, not %s", field.Type)
		}
		if width.Int < 0 || width.Int > field.Type.Bits() || width.Int == 0 && field.Name != "" {
			tree.Fail(width.Pos, "a bit field of type %s has 1 to %d bits on this target", field.Type, field.Type.Bits())
		}
		field.IsBits, field.Width = true, width.Int
	}
	return field
}

// enumeration returns, as GCC does, an unsigned type unless a value is negative.
func (c *checker) enumeration(n *cc.EnumSpecifier) *tree.Type {
	if n.EnumTypeSpecifier != nil {
		c.refuse(n.EnumTypeSpecifier.Token, "an enumeration with a fixed type is")
	}
	defines := n.Case == cc.EnumSpecifierDef
	if t := c.tagged(n.Token2, tree.Int, defines); t != nil && defines {
		tree.Fail(c.pos(n.Token2), "enum %s is already defined", n.Token2.SrcStr())
	} else if t != nil {
		return t
	}
	var next, least, most int64
	for list := n.EnumeratorList; list != nil; list = list.EnumeratorList {
		name, pos := list.Enumerator.Token.SrcStr(), c.pos(list.Enumerator.Token)
		if given := list.Enumerator.ConstantExpression; given != nil {
			value := c.integerConstant(given, "the value of "+name)
			if next = value.Int; next < 0 && value.Type.Unsigned || next == math.MaxInt64 {
				tree.Fail(pos, "the value of %s is too large", name)
			}
		}
		t := c.types.Int
		if t.Wrap(next) != next {
			t = c.holding(min(next, 0), next)
		}
		c.bind(name, pos, meaning{constant: integer(pos, t, next)})
		least, most, next = min(least, next), max(most, next), next+1
	}
	t := c.holding(least, most)
	if tag := n.Token2.SrcStr(); tag != "" && defines {
		c.scope.tags[tag] = t
	}
	return t
}

// holding returns the first type from int on that has a range of values.
func (c *checker) holding(least, most int64) *tree.Type {
	for kind := tree.Int; ; kind++ {
		if t := c.types.Basic(kind, least >= 0); t.Wrap(least) == least && t.Wrap(most) == most {
			return t
		}
	}
}
