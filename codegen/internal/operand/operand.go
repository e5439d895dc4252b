// Package operand has the value of an affix, and all that can be worked out from it and the machine alone.
package operand

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// An Operand is a register, a constant, a label, or memory in some mode.
type Operand struct {
	Value int64 // a number, or the offset of an address
	holdings
	name Name
	form form
}

// Go keeps a structure in registers only if it has at most four fields, so the small ones are grouped.
type holdings struct{ base, index Holding }

// A form holds an operand's mode, type and scale, a byte each; the type's has a bit for a mode that steps. The last
// byte says whether it is volatile, which part of its symbol it stands for, and whether it is a list of registers.
type form uint32

const (
	typeShift     = 8
	scaleShift    = 16
	partShift     = 25
	partTypeShift = 28

	typeBits    form = 0x7f << typeShift
	stepsBit    form = 0x80 << typeShift
	volatileBit form = 1 << 24
	partBits    form = 0x3f << partShift
	listBit     form = 1 << 31
)

func formOf(mode machine.ModeID, t ir.Type) form { return form(mode) | form(t)<<typeShift }

// Constant returns a number or, with a name, an address.
func Constant(t ir.Type, name Name, value int64) Operand {
	return Operand{Value: value, name: name, form: formOf(machine.ConstantMode, t)}
}

// Int returns the number n, with no type.
func Int(n int64) Operand { return Constant(ir.Void, 0, n) }

// Label returns a label.
func Label(l ir.LabelID) Operand { return Operand{name: LabelName(l), form: form(machine.LabelMode)} }

// Register returns a register that holds a value of type t.
func Register(h Holding, t ir.Type) Operand {
	return Operand{holdings: holdings{base: h}, form: formOf(machine.RegisterMode, t)}
}

// Memory returns the place that a mode addresses.
func Memory(m *machine.Machine, mode machine.ModeID, offset Operand, base, index Holding, scale uint8) Operand {
	x := Operand{offset.Value, holdings{base, index}, offset.name, form(mode) | form(scale)<<scaleShift | offset.form&partBits}
	if m.Modes[mode].Steps {
		x.form |= stepsBit
	}
	return x
}

// Mode returns how x names its place.
func (x Operand) Mode() machine.ModeID { return machine.ModeID(x.form) }

// Type returns the type of the value in x.
func (x Operand) Type() ir.Type { return ir.Type(x.form & typeBits >> typeShift) }

// Name returns the symbolic part of a constant, a label or an offset.
func (x Operand) Name() Name { return x.name }

// Base returns the register that x is, or the first of its address.
func (x Operand) Base() Holding { return x.base }

// Index returns the second register of an address.
func (x Operand) Index() Holding { return x.index }

// Holdings returns the base and the index, to be changed.
func (x *Operand) Holdings() [2]*Holding { return [...]*Holding{&x.base, &x.index} }

// Scale returns the integer field of an address.
func (x Operand) Scale() uint8 { return uint8(x.form >> scaleShift) }

// IsVolatile reports whether x must be read and written exactly as the program says.
func (x Operand) IsVolatile() bool { return x.form&volatileBit != 0 }

// Steps reports whether using x changes a register.
func (x Operand) Steps() bool { return x.form&stepsBit != 0 }

// IsRegister reports whether x is a register.
func (x Operand) IsRegister() bool { return x.Mode() == machine.RegisterMode }

// IsMemory reports whether x is in memory.
func (x Operand) IsMemory() bool { return x.Mode() >= machine.UnparsedMode }

// IsNumber reports whether x is a constant with no symbol.
func (x Operand) IsNumber() bool { return x.Mode() == machine.ConstantMode && x.name == 0 }

// IsTemporary reports whether x is a register whose value nothing else needs.
func (x Operand) IsTemporary() bool { return x.IsRegister() && x.base&Owned != 0 }

// Typed returns x with another type, and nothing else changed.
func (x Operand) Typed(t ir.Type) Operand {
	x.form = x.form&^typeBits | form(t)<<typeShift
	return x
}

// As returns the same place seen as type t. A number is cut to that width.
func (x Operand) As(t ir.Type) Operand {
	if x = x.Typed(t); x.IsNumber() {
		x.Value = t.Wrap(x.Value)
	}
	return x
}

// Accessed returns x with the type and volatility of an access to it.
func (x Operand) Accessed(t ir.Type, volatile bool) Operand {
	if x.form &^= volatileBit; volatile {
		x.form |= volatileBit
	}
	return x.Typed(t)
}

// A Holding is a register as an operand refers to it.
type Holding int32

const (
	// Owned marks a register that the operand may overwrite, and that is free once the operand is consumed.
	Owned Holding = 1 << 30
	// Spilled marks a value waiting in the frame; the low bits then number the spill.
	Spilled Holding = 1 << 29
	// Unparsed is where a computation that is still in the look-ahead will leave its value.
	Unparsed = Owned | Spilled | (Spilled - 1)
)

// Reg returns the register, or none for a value that is not in one.
func (h Holding) Reg() machine.Reg {
	if h&Spilled != 0 {
		return 0
	}
	return machine.Reg(h &^ Owned)
}

// Spill returns the number of a spilled value.
func (h Holding) Spill() int { return int(h & (Spilled - 1)) }

// Units returns what the register is made of.
func (h Holding) Units(m *machine.Machine) machine.Units { return m.Registers[h.Reg()].Units }

// A Name is the symbolic part of a constant: none (0), a symbol or static frame (positive), or a label or jump table (negative).
type Name int32

const (
	firstTable Name = -1 << 31
	firstFrame Name = 1 << 30
)

// SymbolName names a symbol of the module.
func SymbolName(s ir.SymbolID) Name { return Name(s + 1) }

// FrameName names the static frame of a function.
func FrameName(s ir.SymbolID) Name { return firstFrame + Name(s) }

// LabelName names a label of the function.
func LabelName(l ir.LabelID) Name { return Name(-l - 1) }

// TableName lets a jump table's operand, a constant count, say which table it is.
func TableName(table int64) Name { return firstTable + Name(table) }

// Symbol returns the symbol named, if it is one.
func (n Name) Symbol() (ir.SymbolID, bool) { return ir.SymbolID(n - 1), 0 < n && n < firstFrame }

// Frame returns the function whose static frame is named, if one is.
func (n Name) Frame() (ir.SymbolID, bool) { return ir.SymbolID(n - firstFrame), n >= firstFrame }

// Label returns the label named.
func (n Name) Label() ir.LabelID { return ir.LabelID(-n - 1) }

// Table returns the jump table named, if it is one.
func (n Name) Table() (int, bool) { return int(n - firstTable), n < firstTable/2 }
