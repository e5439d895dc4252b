package codegen

import (
	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// Routines are the parts of a machine's declarations that compute something.
type Routines struct {
	Move [ir.NumTypes]func(g *Gen, from, to Operand)
	// These turn a symbol or a frame offset, given as a constant, into the memory there.
	Global, Local, Incoming, Outgoing func(g *Gen, at Operand) Operand
	Prologue, Epilogue                func(g *Gen)
	Modes                             []ModeRoutines        // by machine.ModeID
	Instructions                      []InstructionRoutines // by machine.InstructionID
}

// ModeRoutines spell and measure an operand.
type ModeRoutines struct {
	Spell func(g *Gen, x Operand)
	Size  func(g *Gen, x Operand) int64   // nil for none
	Then  func(g *Gen, x Operand) Operand // the same memory once a stepping mode has stepped
}

// InstructionRoutines spell, measure and lengthen an instruction.
type InstructionRoutines struct {
	Spell    func(g *Gen, operands []Operand)       // nil for the name and a list of operands
	Size     func(g *Gen, operands []Operand) int64 // without the operands' own bytes
	Lengthen func(g *Gen, operands []Operand)       // emits what replaces it when its label is out of reach
}

// routines is how the state and the listing call a target's Routines, which take a Gen.
type routines Gen

func (r *routines) gen() *Gen { return (*Gen)(r) }

// deepens guards against the one way a description can recur: through a built-in that calls it back.
func (r *routines) deepens() bool {
	const deepest = 8
	r.depth++
	return r.depth <= deepest
}

// lend gives a routine operands until PopLocals.
func (r *routines) lend(operands []value) []Operand {
	lent := r.gen().PushLocals(len(operands))
	for i, x := range operands {
		lent[i] = Operand(x)
	}
	return lent
}

func (r *routines) Move(from, to value) {
	move := r.target.Routines.Move[from.Type()]
	if move == nil {
		fault.Raisef("there is no move for a value of type %s", from.Type())
	} else if !r.deepens() {
		// As a rule, it needs a register, and so a spill, and so a move.
		fault.Raise(&source.Error{Message: "the move for type " + from.Type().String() + " needs itself without end", Cause: machine.ErrRegisters})
	}
	move(r.gen(), Operand(from), Operand(to))
	r.depth--
}

func (r *routines) Global(at value) value {
	return value(r.target.Routines.Global(r.gen(), Operand(at)))
}
func (r *routines) Local(at value) value { return value(r.target.Routines.Local(r.gen(), Operand(at))) }
func (r *routines) Incoming(at value) value {
	return value(r.target.Routines.Incoming(r.gen(), Operand(at)))
}
func (r *routines) Outgoing(at value) value {
	return value(r.target.Routines.Outgoing(r.gen(), Operand(at)))
}

func (r *routines) Stepped(x value) (value, bool) {
	if then := r.target.Routines.Modes[x.Mode()].Then; then != nil {
		return value(then(r.gen(), Operand(x))), true
	}
	return x, false
}

func (r *routines) Size(id machine.InstructionID, operands []value, pushed int32) int32 {
	r.state.SetPushed(pushed)
	size := r.target.Routines.Instructions[id].Size(r.gen(), r.lend(operands))
	r.gen().PopLocals(len(operands))
	for i, x := range operands {
		if measure := r.target.Routines.Modes[x.Mode()].Size; measure != nil && !r.machine.Instructions[id].Operands[i].Inline {
			size += measure(r.gen(), Operand(x))
		}
	}
	return int32(size)
}

func (r *routines) CanLengthen(id machine.InstructionID) bool {
	return r.target.Routines.Instructions[id].Lengthen != nil
}

func (r *routines) Lengthen(id machine.InstructionID, operands []value, pushed int32) {
	r.state.Aside(pushed)
	r.target.Routines.Instructions[id].Lengthen(r.gen(), r.lend(operands))
	r.gen().PopLocals(len(operands))
}

func (r *routines) SpellInstruction(id machine.InstructionID, operands []value, pushed int32) bool {
	r.state.SetPushed(pushed)
	spell := r.target.Routines.Instructions[id].Spell
	if spell != nil {
		spell(r.gen(), r.lend(operands))
		r.gen().PopLocals(len(operands))
	}
	return spell != nil
}

func (r *routines) SpellOperand(x value) bool {
	spell := r.target.Routines.Modes[x.Mode()].Spell
	if spell == nil {
		return false
	} else if !r.deepens() {
		fault.Raisef("the spelling of mode %s needs itself without end", r.machine.Modes[x.Mode()].Name)
	}
	spell(r.gen(), Operand(x))
	r.depth--
	return true
}
