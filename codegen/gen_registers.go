package codegen

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// These built-in functions take registers, and bring values to them.

// Alloc returns a free register for a value of type t.
func (g *Gen) Alloc(t ir.Type) Operand { return g.AllocIn(t, g.machine.Types[t].Class) }

// AllocIn returns a free register of the class.
func (g *Gen) AllocIn(t ir.Type, class machine.ClassID) Operand {
	return Operand(g.state.Alloc(t, class, 0))
}

// Reuse returns a register for a value of type t, perhaps one that x gives up.
func (g *Gen) Reuse(t ir.Type, x Operand) Operand { return g.ReuseIn(t, g.machine.Types[t].Class, x) }

// ReuseEither is Reuse for two operands.
func (g *Gen) ReuseEither(t ir.Type, x, y Operand) Operand {
	return Operand(g.state.Alloc(t, g.machine.Types[t].Class, value(x).OwnedUnits(g.machine)|value(y).OwnedUnits(g.machine)))
}

// ReuseIn is Reuse within a class.
func (g *Gen) ReuseIn(t ir.Type, class machine.ClassID, x Operand) Operand {
	return Operand(g.state.Alloc(t, class, value(x).OwnedUnits(g.machine)))
}

// Load returns x in a register, which may be a variable's and must then not be changed.
func (g *Gen) Load(x Operand) Operand { return g.LoadIn(x, g.state.ClassOf(value(x))) }

// LoadIn is Load within a class.
func (g *Gen) LoadIn(x Operand, class machine.ClassID) Operand {
	return Operand(g.state.Load(value(x), class))
}

// Scratch returns x in a register that the action may overwrite.
func (g *Gen) Scratch(x Operand) Operand { return g.ScratchIn(x, g.state.ClassOf(value(x))) }

// ScratchIn is Scratch within a class.
func (g *Gen) ScratchIn(x Operand, class machine.ClassID) Operand {
	return Operand(g.state.Scratch(value(x), class))
}

// Claim reserves particular registers for the running action, moving out whatever
// else is in them. The rule's own operands stay where they are; see [Gen.Avoid].
func (g *Gen) Claim(class machine.ClassID) { g.state.Claim(class) }

// Avoid returns x, moved if need be so that it uses no register of the class.
func (g *Gen) Avoid(x Operand, class machine.ClassID) Operand {
	return Operand(g.state.Avoid(value(x), class))
}

// Temporary returns a claimed register as a temporary of type t, fit to be a rule's result.
func (g *Gen) Temporary(r Operand, t ir.Type) Operand {
	return Operand(g.state.Temporary(value(g.InRegister(r)), t))
}

// Copy runs the description's move for the type of from, unless to is known to hold it already.
func (g *Gen) Copy(from, to Operand) { g.state.Copy(value(from), value(to)) }

// Holds reports whether the place r is known to have the value of x.
func (g *Gen) Holds(r, x Operand) bool {
	return g.state.Holds(value(r), value(x)) || g.state.AreCopies(value(r), value(x))
}

// Cached returns a register that is known to have the value of x and can keep it, or else x.
func (g *Gen) Cached(x Operand) Operand { return Operand(g.state.Cached(value(x))) }

// Flagged reports whether the flags are already as a test of x against zero would set them.
func (g *Gen) Flagged(x Operand, flags machine.Flags) bool { return g.state.Flagged(value(x), flags) }
