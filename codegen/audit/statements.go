package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A family is small statements about one type, as IR text. They have these operands:
//
//	kept, p, i    variables that are read again afterwards; p and i are pointers
//	dying         a variable at its last use
//	g, g.TYPE     globals, of the family's type and of each type
//	table, frame  a global array and a local one
type family struct {
	typ        ir.Type
	types      []ir.Type // all of the machine's
	statements []string
}

// add makes a statement of every way to fill the form's blanks from the lists.
func (f *family) add(form string, lists ...[]string) {
	if len(lists) == 0 {
		f.statements = append(f.statements, strings.ReplaceAll(form, "T", f.typ.String()))
		return
	}
	for _, word := range lists[0] {
		f.add(strings.Replace(form, "_", word, 1), lists[1:]...)
	}
}

func list(words string) []string { return strings.Split(words, ",") }

func (f *family) fill() {
	places, variables := list("kept,g,@.T p"), list("kept,dying,g,@.T p")
	values, few := slices.Concat(variables, list("0.T,1.T,2.T,100.T")), list("dying,g,1.T")
	unary, binary, relations := list("neg"), list("+,-,*,/"), list("==,!=,<,<=,>,>=")
	if f.typ.IsInteger() {
		unary, binary, relations = append(unary, "~"), append(binary, list("%,/u,%u,&,|,^")...), append(relations, list("<u,>u")...)
		f.add(":= _ _ _ _", places, list("<<,>>,>>u"), variables, list("1,2,7,g.byte"))
		f.add(":= _ _ _ 1; _ _ _ out", list("kept"), list("+,-"), list("kept"), relations, list("kept"), list("0,100,g"))
		f.add("_ _ _ _ 0 out", list("==,!=,<"), list("&,+,-"), variables, few)
	}
	f.add(":= _ _", places, values)
	f.add(":= _ _ _", places, unary, variables)
	f.add(":= _ _ _ _", places, binary, variables, values)
	f.add(":= _ _ _ _", places, binary, list("1.T,100.T"), variables)
	f.add(":= _ _ _ _ _", list("kept,g"), binary, list("kept,g"), unary, list("g"))
	f.add(":= g _ _ g kept _", binary, list("+,*"), few)
	f.add(":= g _ _ _ g kept", binary, few, list("+,*"))
	f.add("_ _ _ out", relations, variables, values)
	f.add("call take(_)", values)
	f.add("call take(_ _ _)", binary, variables, few)
	size := fmt.Sprint(f.typ.Size())
	addresses := list("p,@.ptr p,&table,+ p 8,+ p i,+ &table i,+ i &table,+ + p i 8,@.ptr + p 8,&frame,+ &frame 8,+ &frame i," +
		"+ &frame * i " + size + ",+ p * i " + size + ",+ * i " + size + " p,+ &table * i " + size + ",+ &table << i 1,+ &table << i 2")
	f.add(":= kept @.T _", addresses)
	f.add(":= @.T _ _", addresses, few)
	for _, from := range f.types {
		f.add(":= _ _.T _", places, conversions(from, f.typ), []string{"g." + from.String(), "@." + from.String() + " p"})
	}
}

func conversions(from, to ir.Type) []string {
	switch {
	case from == to:
		return nil
	case from.IsFloat() && to.IsFloat():
		return list("ftof")
	case from.IsFloat():
		return list("ftoi")
	case to.IsFloat():
		return list("itof")
	case from < to:
		return list("sext,zext")
	}
	return list("trunc")
}

// program puts a statement on the second line, between labels, so that it starts with nothing known.
func (f *family) program(statement string) string {
	var before, after strings.Builder
	if strings.Contains(statement, "&frame") {
		fmt.Fprintf(&before, "var frame: %s[16]; ", f.typ)
	}
	for _, v := range []struct{ name, typ, global string }{
		{"kept", f.typ.String(), "g"}, {"dying", f.typ.String(), "g"}, {"p", "ptr", "g.ptr"}, {"i", "ptr", "g.ptr"},
	} {
		if !slices.Contains(strings.FieldsFunc(statement, func(c rune) bool { return strings.ContainsRune(" ();", c) }), v.name) {
			continue
		}
		fmt.Fprintf(&before, "var %s: %s = %s; ", v.name, v.typ, v.global)
		if v.name != "dying" {
			fmt.Fprintf(&after, ":= %s %s; ", v.global, v.name)
		}
	}
	// The loop makes the variables worth a register.
	text := fmt.Sprintf("func f() { again: %s in:\n%s\nnext: := g.ptr 0; out: %s goto again }\n", &before, statement, &after)
	text += fmt.Sprintf("var g: %[1]s; var g.ptr: ptr; var table: %[1]s[16]; extern func take(x: %[1]s)\n", f.typ)
	for _, t := range f.types {
		text += fmt.Sprintf("var g.%[1]s: %[1]s\n", t)
	}
	return text
}

func (a *Audit) smallStatements() error {
	var types []ir.Type
	for t := range ir.Type(ir.NumTypes) {
		if t != ir.Void && t != ir.Ptr && a.grammar.target.Machine.Has(t) {
			types = append(types, t)
		}
	}
	for _, t := range types {
		f := family{typ: t, types: types}
		f.fill()
		for _, statement := range f.statements {
			module, err := ir.Parse(&source.File{Name: "statement", Text: []byte(f.program(statement))})
			compiled := false
			if err == nil {
				err = a.program(module, func(pos source.Pos) bool {
					compiled = true
					return pos.IsValid() && pos.Line() == 2
				})
			}
			if err != nil && compiled {
				return err
			} else if err != nil {
				a.Report.unmatched(statement, err)
			}
		}
	}
	return nil
}
