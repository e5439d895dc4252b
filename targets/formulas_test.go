package targets_test

import (
	"fmt"
	"strings"

	"github.com/affix/affix/ir"
)

// A formula is a piece of IR with a %s for each operand. If it has no result it is a
// statement, which may jump to the label "out" or call a function that sinks defines.
type formula struct {
	text     string
	result   ir.Type
	operands []ir.Type
}

func (f formula) with(operands ...string) string {
	text := f.text
	for _, operand := range operands {
		text = strings.Replace(text, "%s", operand, 1)
	}
	return text
}

func typesOf(layout ir.Layout) (types []ir.Type) {
	for _, t := range []ir.Type{ir.Byte, ir.Word, ir.Long, ir.Quad, ir.Float, ir.Double} {
		if layout.Has(t) {
			types = append(types, t)
		}
	}
	return types
}

// formulasOf returns every operator at every type, and the compounds that machines have an instruction for.
func formulasOf(layout ir.Layout) (all []formula) {
	for _, t := range typesOf(layout) {
		add := func(texts string, result ir.Type, operands ...ir.Type) {
			for text := range strings.SplitSeq(texts, ", ") {
				all = append(all, formula{strings.ReplaceAll(text, "T", t.String()), result, operands})
			}
		}
		add("%s, neg %s", t, t)
		add("+ %s %s, - %s %s, * %s %s, / %s %s", t, t, t)
		add("== %s %s out, != %s %s out, < %s %s out, <= %s %s out, > %s %s out, >= %s %s out", ir.Void, t, t)
		add("call sink_T(%s)", ir.Void, t)
		add("call second_T(%s,%s)", ir.Void, t, t)
		for _, from := range typesOf(layout) {
			add := func(text string) { add(text, t, from) }
			switch {
			case from == t:
			case from.IsFloat() && t.IsFloat():
				add("ftof.T %s")
			case from.IsFloat():
				add("ftoi.T %s")
			case t.IsFloat():
				add("itof.T %s")
			case from.Size() < t.Size():
				add("sext.T %s, zext.T %s, >> zext.T %s 3")
			default:
				add(fmt.Sprintf("trunc.T %%s, trunc.T >>u %%s %d", 4*from.Size()))
			}
		}
		if t.IsFloat() {
			continue
		}
		add("~ %s, & >>u %s 2 15, & >> %s 2 15, >> << %s 2 4", t, t)
		add("% %s %s, /u %s %s, %u %s %s, & %s %s, | %s %s, ^ %s %s, & %s ~ %s", t, t, t)
		add("<< %s %s, >> %s %s, >>u %s %s", t, t, ir.Byte)
		add("<u %s %s out, <=u %s %s out, >u %s %s out, >=u %s %s out, == & %s %s 0 out, != & %s %s 0 out", ir.Void, t, t)
		add("switch %s next (next,out,next,out), < %s 0 out, != & %s 4 0 out", ir.Void, t)
	}
	return all
}

// sinks defines functions for each type that store their last argument at the start of "sunk".
func sinks(layout ir.Layout) string {
	text := "var sunk: double\n"
	for _, t := range typesOf(layout) {
		text += fmt.Sprintf("func sink_%[1]s(x: %[1]s) { := @.%[1]s &sunk x }\n", t)
		text += fmt.Sprintf("func second_%[1]s(x, y: %[1]s) { := @.%[1]s &sunk y }\n", t)
	}
	return text
}
