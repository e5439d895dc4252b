package operand

import (
	"math/bits"
	"slices"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Part returns the i'th least significant t of x. For the long 0x0A0B0C0D, part 1 of type byte is 0x0C:
//
//	in a number             that number
//	in big-endian memory    2 bytes on; little-endian, 1; middle-endian, 3
//	in (a:b):(c:d)          register c
//	in an address           the same constant, marked so that it is printed as the machine's `parts` says
func (x Operand) Part(m *machine.Machine, i int64, t ir.Type) Operand {
	size, width := int64(t.Size()), x.width(m)
	switch {
	case t.IsFloat():
		fault.Raisef("a part is an integer, and cannot be a %s", t)
	case i < 0 || i >= width/size:
		fault.Raisef("an operand of %d bytes has no %s numbered %d", width, t, i)
	}
	below := i * size
	switch {
	case x.IsRegister():
		x = x.registerPart(m, width, below, t)
	case x.IsNumber():
		x.Value >>= 8 * below
	case size == width:
	case x.IsMemory():
		// The other parts need the address too, so loading this one must not reuse its registers.
		x.base, x.index = x.base&^Owned, x.index&^Owned
		x = x.Displaced(m, x.offsetOfPart(m, "part", below, t))
	default:
		x = x.symbolPart(m, below, t)
	}
	return x.As(t)
}

// width returns the bytes that x has parts in.
func (x Operand) width(m *machine.Machine) int64 {
	t := x.Type()
	switch units := x.pairUnits(m); {
	case units > 0:
		// A pair that the description names has the pointer's type, so its size tells more.
		asWide := func(r machine.Reg) bool { return bits.OnesCount64(uint64(m.Registers[r].Units)) == units }
		for _, kept := range [...]ir.Type{t, ir.Quad, ir.Long, ir.Word} {
			if m.Has(kept) && slices.ContainsFunc(m.Classes[m.Types[kept].Class].Registers, asWide) {
				return int64(kept.Size())
			}
		}
	case t != ir.Void:
	case x.IsMemory():
		fault.Raisef("part needs to know the type of the memory; give it one with as")
	case x.IsNumber():
		t = ir.Quad
	default:
		t = m.Layout.Pointer
	}
	return int64(t.Size())
}

func (x Operand) registerPart(m *machine.Machine, width, below int64, t ir.Type) Operand {
	for width > int64(t.Size()) && x.pairUnits(m) > 0 {
		width /= 2
		x, below = x.Half(m, below >= width), below%width
	}
	if below != 0 {
		fault.Raisef("register %s is not a pair, so only its lowest %s is a part", m.Registers[x.base.Reg()].Name, t)
	}
	return x
}

func (x Operand) symbolPart(m *machine.Machine, below int64, t ir.Type) Operand {
	outer, i := x.SymbolPart()
	below += int64(i * outer.Size())
	if i := below / int64(t.Size()); i >= int64(len(m.Types[t].Parts)) {
		fault.Raisef("the `parts` of type %s do not say how to spell part %d of an address; add that, or load it first", t, i)
	}
	x.form = x.form&^partBits | form(t)<<partTypeShift | form(below/int64(t.Size()))<<partShift
	return x
}

// SymbolPart says which part of its symbolic constant x stands for. The type is Void if it is all of it.
func (x Operand) SymbolPart() (t ir.Type, i int) {
	return ir.Type(x.form >> partTypeShift & 7), int(x.form >> partShift & 7)
}

// Offset returns the constant part of an address, or a label as a constant.
func (x Operand) Offset(m *machine.Machine) Operand {
	k := Constant(m.Layout.Pointer, x.name, x.Value)
	k.form |= x.form & partBits
	return k
}
