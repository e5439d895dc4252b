package operand

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Narrow returns the low-order part of x that has type t: of a number, a register, a pair, or memory in any byte order.
func (x Operand) Narrow(m *machine.Machine, t ir.Type) Operand {
	from := x.Type()
	switch {
	case from == ir.Void && x.IsMemory():
		fault.Raisef("narrow needs to know the type of the memory; give it one with as")
	case from.IsFloat() || t.IsFloat() || from != ir.Void && from < t && (x.pairUnits(m) == 0 || x.IsTemporary()):
		if from != t {
			fault.Raisef("narrow cannot make a %s of a %s", t, from)
		}
	case !x.IsMemory():
		for x.isPairWiderThan(m, t) {
			x = x.Half(m, Low)
		}
	case from != t:
		x = x.Displaced(m, x.offsetOfPart(m, "narrow", 0, t))
	}
	return x.As(t)
}

// offsetOfPart finds within memory the part that has so many less significant bytes below it,
// by laying both out with a different value in every byte. Its messages name the built-in function.
func (x Operand) offsetOfPart(m *machine.Machine, function string, below int64, part ir.Type) int64 {
	if mode := &m.Modes[x.Mode()]; mode.Steps {
		fault.Raisef("%s cannot take part of an operand in mode %s, which steps; load it first", function, mode.Name)
	}
	image := func(t ir.Type, below int64) []byte {
		encoded, layout := make([]byte, t.Size()), &m.Layout
		if t.IsFloat() {
			// Its bytes lie as those of an integer in the same order would.
			order := layout.Formats[t].Order
			t, layout = halfTypes[t]+1, new(m.Layout)
			layout.Formats[t].Order = order
		}
		layout.Encode(encoded, t, 0x0807060504030201>>(8*below))
		return encoded
	}
	offset := bytes.Index(image(x.Type(), 0), image(part, below))
	if offset < 0 {
		fault.Raisef("%s finds no %s within a %s in memory, since their orders differ; load it first", function, part, x.Type())
	}
	return int64(offset)
}

// isPairWiderThan goes by the registers as well as the type, since a pair that the description names has the pointer's type.
func (x Operand) isPairWiderThan(m *machine.Machine, t ir.Type) bool {
	units, class := x.pairUnits(m), m.Types[t].Class
	asWide := func(r machine.Reg) bool { return bits.OnesCount64(uint64(m.Registers[r].Units)) >= units }
	return units > 0 && !x.In(&m.Classes[class]) && (x.Type() > t || !slices.ContainsFunc(m.Classes[class].Registers, asWide))
}

// pairUnits returns how many single registers make up x, or 0 if it is not a pair.
func (x Operand) pairUnits(m *machine.Machine) int {
	if pair := &m.Registers[x.base.Reg()]; x.IsRegister() && pair.Low != 0 {
		return bits.OnesCount64(uint64(pair.Units))
	}
	return 0
}
