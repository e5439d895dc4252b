package md

import (
	"go/token"

	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/internal/syntax"
)

// emitted checks an operand of an emit, which alone may be a list of registers: `saved(general) | lr`.
func (s *scope) emitted(node *syntax.Node) *Expr {
	members := node.Joined("|")
	first := s.expr(members[0])
	isList := first.Kind == List || first.Kind == Class || len(members) > 1 && first.builtin == builtin.Register
	switch {
	case !isList && len(members) == 1:
		return s.convert(first, Operand, node.At)
	case !isList:
		return s.typed(node, Operand)
	case s.Machine.Syntax.ListSeparator == "":
		s.errorf(node.Start, "the syntax does not say how a list of registers is spelled").
			Notef(`add its separator and, if there is one, its mark for a range: list "/", "-"`)
	}
	mask := s.mask(first, members[0].At)
	for _, member := range members[1:] {
		mask = binary(token.OR, Int, mask, s.mask(s.expr(member), member.At))
	}
	return builtinCall(builtin.RegisterList, mask)
}

// mask returns the registers of one member of a list, a bit each.
func (s *scope) mask(member *Expr, at int) *Expr {
	switch {
	case member.builtin == builtin.Saved:
		return builtinCall(builtin.SavedMask, member.Args...)
	case member.builtin == builtin.Register:
		return literal(Int, int64(s.Machine.Registers[member.Args[0].Value].Units))
	case member.Kind == Class && member.Op == Literal:
		return literal(Int, int64(s.Machine.Classes[member.Value].Units))
	case member.Kind != invalid:
		s.errorf(at, "a list of registers is made of saved(CLASS) and the names of classes and registers, joined by |")
	}
	return bad
}

// listSetting reads the syntax's `list SEPARATOR, RANGE`.
func (c *checker) listSetting(it *iteration) setting {
	return setting{count: anyCount, read: func(values []*syntax.Word) {
		marks := []*string{&c.Machine.Syntax.ListSeparator, &c.Machine.Syntax.ListRange}
		for i, w := range values {
			if i == len(marks) {
				c.errorf(w.Pos.Offset, "list takes a separator, and perhaps a mark for a range")
				return
			}
			*marks[i] = c.template(it, w, noBlank)
		}
	}}
}
