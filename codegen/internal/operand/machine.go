package operand

import (
	"encoding/binary"
	"slices"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Units returns the registers that x is in or that address it.
func (x Operand) Units(m *machine.Machine) machine.Units {
	if x.index == 0 {
		return x.base.Units(m)
	}
	return x.base.Units(m) | x.index.Units(m)
}

// OwnedUnits returns the registers that come free with x.
func (x Operand) OwnedUnits(m *machine.Machine) (units machine.Units) {
	if x.base&Owned != 0 {
		units = x.base.Units(m)
	}
	if x.index&Owned != 0 {
		units |= x.index.Units(m)
	}
	return units
}

// In reports whether x is a register of the class.
func (x Operand) In(class *machine.Class) bool {
	return x.IsRegister() && slices.Contains(class.Registers, x.base.Reg())
}

// Same reports whether x and y are one place or one constant, whatever their types.
func (x Operand) Same(y Operand) bool {
	return (x.form^y.form)&^(typeBits|volatileBit) == 0 && x.Value == y.Value && x.name == y.name &&
		x.base&^Owned == y.base&^Owned && x.index&^Owned == y.index&^Owned &&
		x.Mode() != machine.UnparsedMode && x.base != Unparsed && !x.Steps()
}

// Displaced returns the constant or address x plus n.
func (x Operand) Displaced(m *machine.Machine, n int64) Operand {
	if x.form&partBits != 0 && n != 0 {
		fault.Raisef("a part of an address cannot be displaced; displace the address, and then take its part")
	}
	x.Value = m.Layout.Pointer.Wrap(x.Value + n)
	return x
}

// A Half is the more or the less significant half of a value.
type Half bool

// The halves.
const (
	High Half = true
	Low  Half = false
)

var halfTypes = [ir.NumTypes]ir.Type{ir.Word: ir.Byte, ir.Long: ir.Word, ir.Quad: ir.Long, ir.Float: ir.Word, ir.Double: ir.Long}

// Half returns a half of a pair, a number or memory.
func (x Operand) Half(m *machine.Machine, which Half) Operand {
	if x.IsRegister() {
		return x.halfRegister(m, which)
	}
	part := halfTypes[x.Type()]
	if part == ir.Void || !x.IsMemory() && !x.IsNumber() {
		fault.Raisef("an operand of type %s in mode %s has no halves", x.Type(), m.Modes[x.Mode()].Name)
	}
	if x.IsMemory() {
		// The other half needs the address too, so loading this one must not reuse its registers.
		x.base, x.index = x.base&^Owned, x.index&^Owned
		order := m.Layout.Formats[x.Type()].Order
		first := Half(order == ir.BigEndian || order == ir.MiddleEndian && part != ir.Byte)
		if which != first {
			x = x.Displaced(m, int64(part.Size()))
		}
	} else if which == High {
		x.Value >>= 8 * part.Size()
	}
	return x.As(part)
}

func (x Operand) halfRegister(m *machine.Machine, which Half) Operand {
	pair := &m.Registers[x.base.Reg()]
	half := pair.Low
	if which == High {
		half = pair.High
	}
	if x.base == 0 {
		fault.Raisef("the address has no such register to take half of")
	} else if half == 0 {
		fault.Raisef("register %s is not a pair", pair.Name)
	}
	part := halfTypes[x.Type()]
	if x.Type().Size() <= m.Layout.Size(ir.Ptr) {
		part = x.Type() // a pair named in the description has the pointer's type
	}
	return Register(Holding(half)|x.base&Owned, part)
}

// AppendKey appends bytes that are equal only for equal lists of operands.
func AppendKey(key []byte, list ...Operand) []byte {
	key = binary.AppendVarint(key, int64(len(list)))
	for _, x := range list {
		for _, n := range [...]int64{x.Value, int64(x.base), int64(x.index), int64(x.name), int64(x.form)} {
			key = binary.AppendVarint(key, n)
		}
	}
	return key
}

// Append is append without its call of memmove, which costs more than copying two or three operands.
func Append(list, few []Operand) []Operand {
	//lint:ignore S1011 the loop is the point
	for _, x := range few {
		list = append(list, x)
	}
	return list
}
