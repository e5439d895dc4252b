package codegen

import (
	"fmt"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Narrow returns the low-order part of x that has type t: of a number, a register, a pair, or memory in any byte order.
func (g *Gen) Narrow(x Operand, t ir.Type) Operand {
	from := x.Type()
	switch {
	case from == t || from == ir.Void && !g.IsMemory(x):
	case from == ir.Void:
		g.Fail("narrow needs to know the type of the memory; give it one with as")
	case !from.IsInteger() || !t.IsInteger() || t.Size() > from.Size():
		g.Fail(fmt.Sprintf("narrow cannot make a %s of a %s", t, from))
	case g.IsMemory(x) && g.machine.Modes[x.Mode()].Steps:
		g.Fail(fmt.Sprintf("narrow cannot take part of an operand in mode %s, which steps; load it first", g.machine.Modes[x.Mode()].Name))
	case g.IsMemory(x):
		x = g.Displace(x, lowOrderOffset(g.machine.Layout.Formats[from].Order, from, t))
	default:
		for x.Type().Size() > t.Size() && g.isPair(x) {
			x = g.Low(x)
		}
	}
	return g.As(x, t)
}

// lowOrderOffset returns where the low-order part lies within a whole in memory.
func lowOrderOffset(order ir.ByteOrder, whole, part ir.Type) int64 {
	switch order {
	case ir.BigEndian:
		return int64(whole.Size() - part.Size())
	case ir.MiddleEndian:
		return int64(whole.Size() - max(part.Size(), ir.Word.Size()))
	}
	return 0
}

func (g *Gen) isPair(x Operand) bool {
	for r, register := range g.machine.Registers {
		if register.Low != 0 && g.Same(x, g.Register(machine.Reg(r))) {
			return true
		}
	}
	return false
}
