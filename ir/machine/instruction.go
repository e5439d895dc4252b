package machine

import "github.com/affix/affix/ir"

// A ModeID indexes [Machine.Modes].
type ModeID uint8

// Every machine has these modes. A description's own modes follow, and all address memory.
const (
	NoMode ModeID = iota
	RegisterMode
	ConstantMode
	LabelMode
	UnparsedMode // memory whose address is still in the look-ahead
	FirstDeclaredMode
)

// A Mode is a way to name an operand.
type Mode struct {
	Name   string
	Steps  bool     // using the operand changes a register
	Fields [2]Field // its base and its index
}

// A Field is a register of a mode.
type Field struct {
	HasClass bool
	Class    ClassID // that the register must be in
}

// An InstructionID indexes [Machine.Instructions].
type InstructionID int32

// An Instruction is what the code generator knows of a machine instruction.
type Instruction struct {
	Name     string
	Operands []Role
	Cost     int64
	Effect   Effect
	Flags    Flags // for SetsFlags
	Copies   bool  // the written operand becomes equal to the other
	Jumps    bool  // control never passes to the next instruction
	// A Limited instruction reaches labels from Back to Forward bytes past its own start.
	Limited       bool
	Back, Forward int64
}

// A Role says what an instruction does with one operand.
type Role struct {
	Type    ir.Type // Void keeps the operand's own
	Written bool
	Inline  bool // part of the instruction's own bytes; a constant is spelled bare
}

// Effect says what an instruction changes besides its written operands.
type Effect uint8

// The effects.
const (
	Opaque     Effect = iota // anything
	KeepsFlags               // nothing
	SetsFlags                // the flags; those in Instruction.Flags as a test of the result against zero would
)

// Flags is a set of condition flags, one bit each in the order declared.
type Flags uint32

// A SiteID indexes [Machine.Sites].
type SiteID int32

// A Site is one emit statement of the description.
type Site struct {
	Instruction InstructionID
	Line        int32
	File        string // the included file that holds it, if any
}
