package codegen

import (
	"bytes"
	"fmt"
	"math/bits"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Narrow returns the low-order part of x that has type t: of a number, a register, a pair, or memory in any byte order.
func (g *Gen) Narrow(x Operand, t ir.Type) Operand {
	from := x.Type()
	switch {
	case from == ir.Void && g.IsMemory(x):
		g.Fail("narrow needs to know the type of the memory; give it one with as")
	case from.IsFloat() || t.IsFloat() || from != ir.Void && from < t && (g.pairUnits(x) == 0 || g.IsTemporary(x)):
		if from != t {
			g.Fail(fmt.Sprintf("narrow cannot make a %s of a %s", t, from))
		}
	case !g.IsMemory(x):
		for g.isPairWiderThan(x, t) {
			x = g.Low(x)
		}
	case from != t:
		x = g.Displace(x, g.lowOrderOffset(x, t))
	}
	return g.As(x, t)
}

// lowOrderOffset finds a part within memory by laying both out with a different value in every byte.
func (g *Gen) lowOrderOffset(memory Operand, part ir.Type) int64 {
	if mode := &g.machine.Modes[memory.Mode()]; mode.Steps {
		g.Fail(fmt.Sprintf("narrow cannot take part of an operand in mode %s, which steps; load it first", mode.Name))
	}
	image := func(t ir.Type) []byte {
		encoded := make([]byte, t.Size())
		g.machine.Layout.Encode(encoded, t, 0x0807060504030201)
		return encoded
	}
	offset := bytes.Index(image(memory.Type()), image(part))
	if offset < 0 {
		g.Fail(fmt.Sprintf("narrow finds no %s within a %s in memory, since their orders differ; load it first", part, memory.Type()))
	}
	return int64(offset)
}

// isPairWiderThan goes by the registers as well as the type, since a pair that the description names has the pointer's type.
func (g *Gen) isPairWiderThan(x Operand, t ir.Type) bool {
	units, class := g.pairUnits(x), g.machine.Types[t].Class
	asWide := func(r machine.Reg) bool { return bits.OnesCount64(uint64(g.machine.Registers[r].Units)) >= units }
	return units > 0 && !g.InClass(x, class) && (x.Type() > t || !slices.ContainsFunc(g.machine.Classes[class].Registers, asWide))
}

// pairUnits returns how many single registers make up x, or 0 if it is not a pair.
func (g *Gen) pairUnits(x Operand) int {
	for r := range g.machine.Registers {
		if pair := &g.machine.Registers[r]; pair.Low != 0 && g.Same(x, g.Register(machine.Reg(r))) {
			return bits.OnesCount64(uint64(pair.Units))
		}
	}
	return 0
}
