package lir

import (
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// A Shortage is a want of registers that the matcher met in a statement.
type Shortage struct {
	Kind      ShortageKind
	Statement int32         // its Ordinal
	Token     int32         // where a Spilled operand starts in the statement as matched; 0 if it is not a whole one
	Waiting   int32         // how many were then spilled, with it
	Units     machine.Units // that the operand could be in; that the rule took; that variables had
	Err       *source.Error // of an Exhausted one
}

// A ShortageKind says what came of a shortage.
type ShortageKind uint8

// The kinds of shortage. After any but the first, the code is not right.
const (
	Spilled   ShortageKind = iota // an operand waited in the frame
	Displaced                     // a rule took a variable's register
	Exhausted                     // a rule could not go on
)

// Crowding says that a statement spills if variables have more than Room of some registers.
type Crowding struct {
	Units machine.Units
	Room  int32
}

// AllUnits is every register.
const AllUnits = ^machine.Units(0)

// Flatness is how far a statement's operands have been hoisted into memory, for want of registers.
type Flatness uint8

// The steps of flatness.
const (
	AsWritten   Flatness = iota
	LeftLeaning          // only a first operand is computed
	OneOperator          // no operand is
	Isolated             // each is a Spill, as is a computed result, and a label stands on either side
	LastResort           // and arguments and results wait in the frame, so nothing round the statement bears on it
)
