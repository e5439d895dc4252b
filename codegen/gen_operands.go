package codegen

import (
	"math/bits"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// An Operand is the value of an affix: a register, a constant, a label, or memory in some mode.
// Its one exported field, Value, is an int64: a number, or the offset of an address.
type Operand operand.Operand

// A value is an Operand with the methods that only the code generator needs.
type value = operand.Operand

// Mode returns how x names its place.
func (x Operand) Mode() machine.ModeID { return value(x).Mode() }

// Type returns the type of the value in x.
func (x Operand) Type() ir.Type { return value(x).Type() }

// Int returns the constant n.
func Int(n int64) Operand { return Operand(operand.Int(n)) }

// Bool returns the constant 1 or 0.
func Bool(b bool) Operand {
	if b {
		return Int(1)
	}
	return Int(0)
}

// Constant returns the constant n.
func (g *Gen) Constant(n int64) Operand { return Int(n) }

// Register returns a register by name.
func (g *Gen) Register(r machine.Reg) Operand { return g.pointerIn(operand.Holding(r)) }

func (g *Gen) pointerIn(h operand.Holding) Operand {
	return Operand(operand.Register(h, g.machine.Layout.Pointer))
}

// Address builds an operand in a declared mode. A field that the mode lacks is given as the constant 0.
func (g *Gen) Address(mode machine.ModeID, offset, base, index Operand, scale int64) Operand {
	if offset.Mode() != machine.ConstantMode && offset.Mode() != machine.LabelMode {
		fault.Raisef("mode %s needs a constant, and got an operand in mode %s", g.machine.Modes[mode].Name, g.machine.Modes[offset.Mode()].Name)
	}
	declared, registers := &g.machine.Modes[mode], [...]value{value(base), value(index)}
	for i, field := range declared.Fields {
		if field.HasClass {
			registers[i] = g.state.Field(declared, registers[i], field.Class)
		}
	}
	return Operand(operand.Memory(g.machine, mode, value(offset), registers[0].Base(), registers[1].Base(), uint8(scale)))
}

// InRegister returns x, which a mode is about to use as a register.
func (g *Gen) InRegister(x Operand) Operand {
	if x.Mode() != machine.RegisterMode {
		fault.Raisef("a register is needed, and the operand is in mode %s; load it first", g.machine.Modes[x.Mode()].Name)
	}
	return x
}

// Base returns the first register of an address.
func (g *Gen) Base(x Operand) Operand { return g.pointerIn(value(x).Base()) }

// Index returns the second register of an address.
func (g *Gen) Index(x Operand) Operand { return g.pointerIn(value(x).Index()) }

// Offset returns the constant part of an address, or a label as a constant.
func (g *Gen) Offset(x Operand) Operand { return Operand(value(x).Offset(g.machine)) }

// Scale returns the integer field of an address.
func (g *Gen) Scale(x Operand) int64 { return int64(value(x).Scale()) }

// Value returns the number of a constant, or the numeric offset of an address.
func (g *Gen) Value(x Operand) int64 { return x.Value }

// Unsigned returns the number of a constant without its sign extended.
func (g *Gen) Unsigned(x Operand) int64 { return int64(x.Type().Unsigned(x.Value)) }

// Log2 returns the position of the lowest bit set in the number x.
func (g *Gen) Log2(x Operand) int64 { return int64(bits.TrailingZeros64(uint64(x.Value))) }

// SizeOf returns the bytes in a value of type t.
func (g *Gen) SizeOf(t ir.Type) int64 { return int64(t.Size()) }

// Width returns the bytes in x.
func (g *Gen) Width(x Operand) int64 { return int64(x.Type().Size()) }

// TypeOf returns the type of x.
func (g *Gen) TypeOf(x Operand) ir.Type { return x.Type() }

// Displace returns the constant or address x plus n.
func (g *Gen) Displace(x Operand, n int64) Operand { return Operand(value(x).Displaced(g.machine, n)) }

// As returns the same place seen as type t. A number is cut to that width.
func (g *Gen) As(x Operand, t ir.Type) Operand { return Operand(value(x).As(t)) }

// Narrow returns the low-order part of x that has type t: of a number, a register, a pair, or memory in any byte order.
func (g *Gen) Narrow(x Operand, t ir.Type) Operand { return Operand(value(x).Narrow(g.machine, t)) }

// Part returns the i'th least significant byte of x.
func (g *Gen) Part(x Operand, i int64) Operand { return g.PartOf(x, i, ir.Byte) }

// PartOf returns the i'th least significant t of a number, an address, a pair, or memory in any byte order.
func (g *Gen) PartOf(x Operand, i int64, t ir.Type) Operand {
	return Operand(value(x).Part(g.machine, i, t))
}

// RegisterList returns, as one operand, the registers that have a bit in a mask such as [Gen.SavedMask] gives.
func (g *Gen) RegisterList(mask int64) Operand {
	if mask == 0 {
		fault.Raisef("the list of registers is empty; ask saved_count before emitting it")
	}
	return Operand(operand.List(machine.Units(mask), g.machine.Layout.Pointer))
}

// High returns the more significant half of a pair, a number or memory.
func (g *Gen) High(x Operand) Operand { return Operand(value(x).Half(g.machine, operand.High)) }

// Low returns the less significant half of a pair, a number or memory.
func (g *Gen) Low(x Operand) Operand { return Operand(value(x).Half(g.machine, operand.Low)) }

// IsMode reports whether x is in the given mode.
func (g *Gen) IsMode(x Operand, mode machine.ModeID) bool { return x.Mode() == mode }

// IsMemory reports whether x is in memory.
func (g *Gen) IsMemory(x Operand) bool { return value(x).IsMemory() }

// IsNumber reports whether x is a constant with no symbol.
func (g *Gen) IsNumber(x Operand) bool { return value(x).IsNumber() }

// IsTemporary reports whether x is a register whose value nothing else needs.
func (g *Gen) IsTemporary(x Operand) bool { return value(x).IsTemporary() }

// IsVolatile reports whether x must be read and written exactly as the program says.
func (g *Gen) IsVolatile(x Operand) bool { return value(x).IsVolatile() }

// IsExternal reports whether x names a symbol that another module defines.
func (g *Gen) IsExternal(x Operand) bool {
	id, ok := value(x).Name().Symbol()
	return ok && g.module.Symbols[id].Linkage == ir.External
}

// Equals reports whether x is the number n.
func (g *Gen) Equals(x Operand, n int64) bool { return x.Value == n && value(x).IsNumber() }

// Within reports whether x is a number from low to high.
func (g *Gen) Within(x Operand, low, high int64) bool {
	return value(x).IsNumber() && low <= x.Value && x.Value <= high
}

// IsPowerOfTwo reports whether x is a number with one bit set.
func (g *Gen) IsPowerOfTwo(x Operand) bool {
	return value(x).IsNumber() && bits.OnesCount64(x.Type().Unsigned(x.Value)) == 1
}

// InClass reports whether x is a register of the class.
func (g *Gen) InClass(x Operand, class machine.ClassID) bool {
	return value(x).In(&g.machine.Classes[class])
}

// Same reports whether a and b are one place or one constant, whatever their types.
func (g *Gen) Same(a, b Operand) bool { return value(a).Same(value(b)) }

// Depends reports whether writing the place d could change what x reads.
func (g *Gen) Depends(x, d Operand) bool {
	if value(d).IsRegister() {
		return value(x).Units(g.machine)&value(d).Units(g.machine) != 0
	}
	return value(d).IsMemory() && value(x).IsMemory()
}
