package codegen

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// These built-in functions bring values to the registers that an instruction needs them in.

// Claim reserves particular registers for the running action, moving out whatever
// else is in them. The rule's own operands stay where they are; see [Gen.Avoid].
func (g *Gen) Claim(class machine.ClassID) {
	units := g.machine.Classes[class].Units
	mine := g.pinned() & (g.held | g.fresh)
	g.fresh |= units
	g.used |= units
	g.vacate(units &^ mine)
}

// Avoid returns x, moved if need be so that it uses no register of the class.
func (g *Gen) Avoid(x Operand, class machine.ClassID) Operand {
	shunned := g.machine.Classes[class].Units
	t := x.Type()
	if x.Mode() != machine.RegisterMode {
		t = g.machine.Layout.Pointer
	}
	for _, h := range [...]*holding{&x.base, &x.index} {
		if g.unitsOf(*h)&shunned != 0 {
			moved := g.allocate(t, g.machine.Types[t].Class, 0, shunned)
			g.Copy(registerOperand(*h, t), moved)
			*h = moved.base
		}
	}
	return x
}

// Temporary returns a claimed register as a temporary of type t, fit to be a rule's result.
func (g *Gen) Temporary(r Operand, t ir.Type) Operand {
	if units := g.mentioned(g.InRegister(r)); units&^g.fresh != 0 {
		g.failf("register %s is used as a result without being claimed", g.machine.Registers[r.base.reg()].Name)
	}
	return registerOperand(r.base|owned, t)
}

// Load returns x in a register, which may be a variable's and must then not be changed.
func (g *Gen) Load(x Operand) Operand { return g.LoadIn(x, g.classOf(x)) }

// LoadIn is Load within a class.
func (g *Gen) LoadIn(x Operand, class machine.ClassID) Operand {
	if g.InClass(x, class) {
		return x
	}
	return g.ScratchIn(x, class)
}

// Scratch returns x in a register that the action may overwrite.
func (g *Gen) Scratch(x Operand) Operand { return g.ScratchIn(x, g.classOf(x)) }

// ScratchIn is Scratch within a class.
func (g *Gen) ScratchIn(x Operand, class machine.ClassID) Operand {
	// A temporary from the left context is the enclosing rule's to overwrite.
	if g.IsTemporary(x) && g.InClass(x, class) && g.mentioned(x)&^(g.heldByHandle()|g.fresh) == 0 {
		return x
	}
	if x.Type() == ir.Void {
		x = x.typed(g.machine.Layout.Pointer)
	}
	r := g.ReuseIn(x.Type(), class, x)
	g.Copy(x, r)
	return r
}

func (g *Gen) classOf(x Operand) machine.ClassID {
	if x.Type() == ir.Void {
		return g.machine.Types[g.machine.Layout.Pointer].Class
	}
	return g.machine.Types[x.Type()].Class
}

// Copy runs the description's move for the type of from, unless to is known to hold it already.
func (g *Gen) Copy(from, to Operand) {
	if from.Type() == ir.Void {
		from = g.As(from, to.Type())
	}
	if to = to.typed(from.Type()); g.Holds(to, from) {
		return
	}
	move := g.target.Routines.Move[from.Type()]
	if move == nil {
		g.failf("there is no move for a value of type %s", from.Type())
	}
	g.enterHook("the move for type", from.Type().String())
	move(g, from, to)
	g.hookDepth--
}
