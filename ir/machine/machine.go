// Package machine is the plain data that a description declares about a machine.
// The description checker fills it in and the code generator reads it; the parts
// of a description that compute something are not here.
package machine

import "github.com/affix/affix/ir"

// A Machine is everything declared once and used by all rules.
type Machine struct {
	Title        string
	Layout       ir.Layout
	Types        [ir.NumTypes]Type
	Registers    []Register // by Reg; the first is unused
	Classes      []Class
	Modes        []Mode
	Instructions []Instruction
	Sites        []Site
	Convention   Convention
	Syntax       Syntax
	Lacks        []Lack
}

// TypeOf returns where values of a type are kept and passed. Pointers go as the integers
// of their width, unless the description declares Ptr.
func (m *Machine) TypeOf(t ir.Type) *Type {
	if m.Types[t].Result == 0 {
		t = m.Layout.Resolve(t)
	}
	return &m.Types[t]
}

// A Reg indexes [Machine.Registers]. The zero Reg is no register.
type Reg int32

// Units is a set of the registers that are not pairs, one bit each in the order declared.
// Two registers overlap when their units do.
type Units uint64

// MaxUnits is the number of registers, pairs aside, that a machine may have.
const MaxUnits = 64

// MaxTurns is the number of turns that a counted loop in an action may make.
const MaxTurns = 64

// A Register is a single register or a pair.
type Register struct {
	Name      string
	Spelling  [ir.NumTypes]string // in assembly, by the type it holds
	Units     Units
	High, Low Reg // the halves of a pair
}

// A ClassID indexes [Machine.Classes].
type ClassID int32

// A Class is a set of registers in order of preference.
type Class struct {
	Name      string
	Registers []Reg
	Units     Units
}

// A Type says where values of one IR type are kept and passed.
type Type struct {
	Class     ClassID
	Result    Reg
	Arguments []ClassID // tried in order; an argument that finds no register goes on the stack
	Variadic  []ClassID // the same, for the arguments past a function's fixed ones
	Private   []ClassID // the same, for a function that only its own module can call
	Directive string    // lays down one integer as data
	Also      Reg       // gets a copy of a result, for callers from other compilers
	Parts     []string  // spell the parts of this type of an address, the least significant first
}

// A Convention says how functions call each other and use the stack.
type Convention struct {
	Saved     Units // what a call preserves
	Variables []Reg // where variables may live, in order of preference
	Slot      int64 // stack arguments take a multiple of this many bytes
	Pushed    bool  // stack arguments are pushed, last first, and not stored in an outgoing area
	Upward    bool  // locals lie at rising offsets from 0, and not below it

	Interrupts   Units    // what the prologue of an interrupt handler can preserve; none if there is no such prologue
	StaticFrames bool     // a function that cannot recur has its locals at fixed addresses
	NoCallback   []string // external functions that call nothing of the program's
}
