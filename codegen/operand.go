package codegen

import (
	"math/bits"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// An Operand is the value of an affix: a register, a constant, a label, or memory in some mode.
type Operand struct {
	Value int64 // a number, or the offset of an address
	holdings
	name name
	form form
}

// Go keeps a structure in registers only if it has at most four fields, so the small ones are grouped.
type holdings struct{ base, index holding }

// A form holds, a byte each, an operand's mode, type, scale, and whether it is volatile.
type form uint32

const (
	typeShift  = 8
	scaleShift = 16

	typeBits    form = 0xff << typeShift
	volatileBit form = 1 << 24
)

func formOf(mode machine.ModeID, t ir.Type) form { return form(mode) | form(t)<<typeShift }

// Mode returns how x names its place.
func (x Operand) Mode() machine.ModeID { return machine.ModeID(x.form) }

// Type returns the type of the value in x.
func (x Operand) Type() ir.Type { return ir.Type(x.form >> typeShift) }

func (x Operand) scale() uint8   { return uint8(x.form >> scaleShift) }
func (x Operand) volatile() bool { return x.form&volatileBit != 0 }

func (x Operand) typed(t ir.Type) Operand {
	x.form = x.form&^typeBits | form(t)<<typeShift
	return x
}

// accessed returns x with the type and volatility of an access to it.
func (x Operand) accessed(t ir.Type, volatile bool) Operand {
	if x.form &^= volatileBit; volatile {
		x.form |= volatileBit
	}
	return x.typed(t)
}

func constant(t ir.Type, symbol name, value int64) Operand {
	return Operand{Value: value, name: symbol, form: formOf(machine.ConstantMode, t)}
}

// A holding is a register as an operand refers to it.
type holding int32

const (
	// owned marks a register that the operand may overwrite, and that is free once the operand is consumed.
	owned holding = 1 << 30
	// spilled marks a value waiting in the frame; the low bits then index registers.spills.
	spilled holding = 1 << 29
)

func (h holding) reg() machine.Reg {
	if h&spilled != 0 {
		return 0
	}
	return machine.Reg(h &^ owned)
}

// A name is the symbolic part of a constant: none (0), a symbol (positive) or a label (negative).
type name int32

func symbolName(s ir.SymbolID) name { return name(s + 1) }
func labelName(l ir.LabelID) name   { return name(-l - 1) }
func (n name) symbol() ir.SymbolID  { return ir.SymbolID(n - 1) }
func (n name) label() ir.LabelID    { return ir.LabelID(-n - 1) }

func labelOperand(l ir.LabelID) Operand {
	return Operand{name: labelName(l), form: form(machine.LabelMode)}
}

func registerOperand(h holding, t ir.Type) Operand {
	return Operand{holdings: holdings{base: h}, form: formOf(machine.RegisterMode, t)}
}

// Int returns the constant n.
func Int(n int64) Operand { return constant(ir.Void, 0, n) }

// Bool returns the constant 1 or 0.
func Bool(b bool) Operand {
	if b {
		return Int(1)
	}
	return Int(0)
}

func (x Operand) isMemory() bool { return x.Mode() >= machine.UnparsedMode }

func (g *Gen) unitsOf(h holding) machine.Units { return g.machine.Registers[h.reg()].Units }

// mentioned returns the registers that x is in or that address it.
func (g *Gen) mentioned(x Operand) machine.Units { return g.unitsOf(x.base) | g.unitsOf(x.index) }

// ownedBy returns the registers that come free with x.
func (g *Gen) ownedBy(x Operand) (units machine.Units) {
	if x.base&owned != 0 {
		units = g.unitsOf(x.base)
	}
	if x.index&owned != 0 {
		units |= g.unitsOf(x.index)
	}
	return units
}

func lowestUnit(units machine.Units) int { return bits.TrailingZeros64(uint64(units)) }

// Constant returns the constant n.
func (g *Gen) Constant(n int64) Operand { return Int(n) }

// Register returns a register by name.
func (g *Gen) Register(r machine.Reg) Operand {
	return registerOperand(holding(r), g.machine.Layout.Pointer)
}

// Address builds an operand in a declared mode. A field that the mode lacks is given as the constant 0.
func (g *Gen) Address(mode machine.ModeID, offset, base, index Operand, scale int64) Operand {
	if offset.Mode() != machine.ConstantMode && offset.Mode() != machine.LabelMode {
		g.failf("mode %s needs a constant, and got an operand in mode %s", g.machine.Modes[mode].Name, g.machine.Modes[offset.Mode()].Name)
	}
	return Operand{offset.Value, holdings{base.base, index.base}, offset.name, form(mode) | form(uint8(scale))<<scaleShift}
}

// InRegister returns x, which a mode is about to use as a register.
func (g *Gen) InRegister(x Operand) Operand {
	if x.Mode() != machine.RegisterMode {
		g.failf("a register is needed, and the operand is in mode %s; load it first", g.machine.Modes[x.Mode()].Name)
	}
	return x
}

// Base returns the first register of an address.
func (g *Gen) Base(x Operand) Operand { return registerOperand(x.base, g.machine.Layout.Pointer) }

// Index returns the second register of an address.
func (g *Gen) Index(x Operand) Operand { return registerOperand(x.index, g.machine.Layout.Pointer) }

// Offset returns the constant part of an address, or a label as a constant.
func (g *Gen) Offset(x Operand) Operand {
	return constant(g.machine.Layout.Pointer, x.name, x.Value)
}

// Scale returns the integer field of an address.
func (g *Gen) Scale(x Operand) int64 { return int64(x.scale()) }

// Value returns the number of a constant, or the numeric offset of an address.
func (g *Gen) Value(x Operand) int64 { return x.Value }

// Unsigned returns the number of a constant without its sign extended.
func (g *Gen) Unsigned(x Operand) int64 { return int64(x.Type().Unsigned(x.Value)) }

// SizeOf returns the bytes in a value of type t.
func (g *Gen) SizeOf(t ir.Type) int64 { return int64(t.Size()) }

// TypeOf returns the type of x.
func (g *Gen) TypeOf(x Operand) ir.Type { return x.Type() }

// Displace returns the constant or address x plus n.
func (g *Gen) Displace(x Operand, n int64) Operand {
	x.Value = g.machine.Layout.Pointer.Wrap(x.Value + n)
	return x
}

// As returns the same place seen as type t. A number is cut to that width.
func (g *Gen) As(x Operand, t ir.Type) Operand {
	if x = x.typed(t); g.IsNumber(x) {
		x.Value = t.Wrap(x.Value)
	}
	return x
}

// High returns the more significant half of a pair, a number or memory.
func (g *Gen) High(x Operand) Operand { return g.half(x, true) }

// Low returns the less significant half of a pair, a number or memory.
func (g *Gen) Low(x Operand) Operand { return g.half(x, false) }

var halfTypes = [ir.NumTypes]ir.Type{ir.Word: ir.Byte, ir.Long: ir.Word, ir.Quad: ir.Long, ir.Float: ir.Word, ir.Double: ir.Long}

func (g *Gen) half(x Operand, high bool) Operand {
	if x.Mode() == machine.RegisterMode {
		return g.halfRegister(x, high)
	}
	part := halfTypes[x.Type()]
	if part == ir.Void || !x.isMemory() && !g.IsNumber(x) {
		g.failf("an operand of type %s in mode %s has no halves", x.Type(), g.machine.Modes[x.Mode()].Name)
	}
	if x.isMemory() {
		// The other half needs the address too, so loading this one must not reuse its registers.
		x.base, x.index = x.base&^owned, x.index&^owned
		order := g.machine.Layout.Formats[x.Type()].Order
		highFirst := order == ir.BigEndian || order == ir.MiddleEndian && part != ir.Byte
		if high != highFirst {
			x = g.Displace(x, int64(part.Size()))
		}
	} else if high {
		x.Value >>= 8 * part.Size()
	}
	return g.As(x, part)
}

func (g *Gen) halfRegister(x Operand, high bool) Operand {
	pair := &g.machine.Registers[x.base.reg()]
	half := pair.Low
	if high {
		half = pair.High
	}
	if x.base == 0 {
		g.failf("the address has no such register to take half of")
	} else if half == 0 {
		g.failf("register %s is not a pair", pair.Name)
	}
	part := halfTypes[x.Type()]
	if x.Type().Size() <= g.machine.Layout.Size(ir.Ptr) {
		part = x.Type() // a pair named in the description has the pointer's type
	}
	return registerOperand(holding(half)|x.base&owned, part)
}

// Width returns the bytes in x.
func (g *Gen) Width(x Operand) int64 { return int64(x.Type().Size()) }

// appendFew is append without its call of memmove, which costs more than copying two or three operands.
func appendFew(list, few []Operand) []Operand {
	//lint:ignore S1011 the loop is the point
	for _, x := range few {
		list = append(list, x)
	}
	return list
}
