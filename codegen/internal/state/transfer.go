package state

import (
	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// These built-in functions bring values to the registers that an instruction needs them in.

// Claim reserves particular registers for the running action, moving out whatever
// else is in them. The rule's own operands stay where they are; see [State.Avoid].
func (s *State) Claim(class machine.ClassID) {
	units := s.machine.Classes[class].Units
	mine := s.pinned() & (s.held | s.fresh)
	s.fresh |= units
	s.used |= units
	s.vacate(units &^ mine)
	s.setKeeping(units&^mine, keeping{})
}

// Avoid returns x, moved if need be so that it uses no register of the class.
func (s *State) Avoid(x operand.Operand, class machine.ClassID) operand.Operand {
	shunned := s.machine.Classes[class].Units
	t := x.Type()
	if !x.IsRegister() {
		t = s.machine.Layout.Pointer
	}
	for i, h := range x.Holdings() {
		if h.Units(s.machine)&shunned != 0 {
			own := s.machine.Types[t].Class
			if field := s.machine.Modes[x.Mode()].Fields[i]; field.HasClass {
				own = field.Class
			}
			moved := s.allocate(t, own, 0, shunned)
			s.Copy(operand.Register(*h, t), moved)
			*h = moved.Base()
		}
	}
	return x
}

// Temporary returns a claimed register as a temporary of type t, fit to be a rule's result.
func (s *State) Temporary(r operand.Operand, t ir.Type) operand.Operand {
	if units := r.Units(s.machine); units&^s.fresh != 0 {
		fault.Raisef("register %s is used as a result without being claimed", s.machine.Registers[r.Base().Reg()].Name)
	}
	s.setKeeping(r.Units(s.machine), keeping{})
	return operand.Register(r.Base()|operand.Owned, t)
}

// Load returns x in a register of the class, which may be a variable's and must then not be changed.
func (s *State) Load(x operand.Operand, class machine.ClassID) operand.Operand {
	if x.In(&s.machine.Classes[class]) {
		s.keep(x.Base(), class)
		return x
	}
	return s.Scratch(x, class)
}

// Scratch returns x in a register of the class that the action may overwrite.
func (s *State) Scratch(x operand.Operand, class machine.ClassID) operand.Operand {
	// A temporary from the left context is the enclosing rule's to overwrite.
	if x.IsTemporary() && x.In(&s.machine.Classes[class]) && x.Units(s.machine)&^(s.heldByHandle()|s.fresh) == 0 {
		s.keep(x.Base(), class)
		return x
	}
	if x.Type() == ir.Void {
		x = x.Typed(s.machine.Layout.Pointer)
	}
	r := s.Alloc(x.Type(), class, x.OwnedUnits(s.machine))
	s.Copy(x, r)
	return r
}

// Field returns x as a register of the class, for a mode's field. A register that is
// neither a temporary nor a variable is one that the description names, and stays as it is.
func (s *State) Field(mode *machine.Mode, x operand.Operand, class machine.ClassID) operand.Operand {
	switch {
	case x.IsRegister() && x.Base()&operand.Owned == 0 && x.Units(s.machine)&(s.busy|s.held|s.fresh) == 0, x.Base()&operand.Spilled != 0:
		return x
	case x.In(&s.machine.Classes[class]) && !s.acting:
		return x
	case !x.In(&s.machine.Classes[class]) && (!s.acting || mode.Steps):
		fault.Raisef("mode %s needs a register of class %s, and cannot load one here", mode.Name, s.machine.Classes[class].Name)
	}
	return s.Load(x, class)
}

// ClassOf returns the class in which values of x's type are kept.
func (s *State) ClassOf(x operand.Operand) machine.ClassID {
	if x.Type() == ir.Void {
		return s.machine.Types[s.machine.Layout.Pointer].Class
	}
	return s.machine.Types[x.Type()].Class
}

// Copy runs the description's move for the type of from, unless to is known to hold it already.
func (s *State) Copy(from, to operand.Operand) {
	if from.Type() == ir.Void {
		from = from.As(to.Type())
	}
	if to = to.Typed(from.Type()); s.Holds(to, from) {
		return
	}
	// What a move takes is free again after it.
	fresh := s.fresh
	s.routines.Move(from, to)
	s.fresh = fresh
}
