package verify

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/ir"
)

func label(statement, n int) string { return fmt.Sprintf("to%d_%d", statement, n) }

func (w *writer) spellStatement(n *node, index int) string {
	text := w.spell(n)
	if n.jumps() {
		text += " " + label(index, 0)
	}
	if n.Op == ir.Switch {
		table := make([]string, n.value.n)
		for i := range table {
			table[i] = label(index, 1+i%switchLabels)
		}
		text += " (" + strings.Join(table, ", ") + ")"
	}
	return text
}

func (w *writer) spell(n *node) string {
	text := n.Op.String()
	switch {
	case n.Op == ir.Const || n.isAddress():
		return spellValue(n.Type, n.value)
	case n.Op == ir.Global:
		return n.slot.place()
	case n.Op == ir.Call:
		return w.spellCall(n)
	case n.Op == ir.Load:
		if text += "." + n.slot.typeName(); n.slot.volatile {
			text += ".volatile"
		}
	case n.Op.IsConversion():
		text += "." + n.Type.String()
	}
	for _, kid := range n.kids {
		text += " " + w.spell(kid)
	}
	return text
}

func (w *writer) spellCall(n *node) string {
	var arguments []string
	for i, argument := range n.kids[1:] {
		text := w.spell(argument)
		if isPointer(argument) {
			text = "trunc." + argument.Type.String() + " " + text
		}
		if arguments = append(arguments, text); i+1 == w.fixed && n.kids[0].Op != ir.GlobalAddr {
			arguments = append(arguments, "...")
		}
	}
	if n.kids[0].Op == ir.GlobalAddr {
		return "call " + n.value.base.name + "(" + strings.Join(arguments, ", ") + ")"
	}
	return "call." + n.Type.String() + " " + w.spell(n.kids[0]) + "(" + strings.Join(arguments, ", ") + ")"
}

// isPointer reports whether the reader will give an operand the type ptr.
func isPointer(n *node) bool {
	switch {
	case n.isPlace():
		return n.slot.isPointer()
	case n.Op.IsShift():
		return isPointer(n.kids[0])
	}
	return n.isAddress() || !n.Op.IsConversion() && slices.ContainsFunc(n.kids, isPointer)
}

func spellValue(t ir.Type, v value) string {
	const farthest = 1 << 12
	switch {
	case t.IsFloat():
		return strconv.FormatFloat(v.f, 'e', -1, 64) + "." + t.String()
	case v.base == nil:
		return strconv.FormatInt(v.n, 10) + "." + t.String()
	case -farthest <= v.n && v.n <= farthest:
		return spellAddress(v.base, v.n)
	}
	return "+ &" + v.base.name + " " + strconv.FormatInt(v.n, 10)
}

func spellAddress(o *object, offset int64) string {
	if offset == 0 {
		return "&" + o.name
	}
	return fmt.Sprintf("&%s%+d", o.name, offset)
}
