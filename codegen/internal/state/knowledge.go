package state

import (
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// knowledge is what the declared effects of the instructions since the last label
// say about the flags and the contents of the registers.
type knowledge struct {
	flags    machine.Flags // are as a test against zero of either of tested would leave them
	tested   [2]operand.Operand
	known    machine.Units // the single registers whose contents are known
	loaded   machine.Units // of those, the ones that hold memory
	contents [machine.MaxUnits]content
	copied   machine.Units // the single registers that have been copied to or from another
	origins  [machine.MaxUnits]origin
	copies   int32 // how many origins there have been
}

// An origin numbers a value. Registers that have the same one are equal.
type origin struct {
	number int32
	typ    ir.Type
}

type content struct {
	reg   machine.Reg
	value operand.Operand // a constant or memory
}

// Forget drops all knowledge, as at a label.
func (k *knowledge) Forget() { k.flags, k.known, k.copied = 0, 0, 0 }

// learn takes in the effect of an instruction.
func (s *State) learn(instruction *machine.Instruction, operands []operand.Operand) {
	if instruction.Effect == machine.Opaque || s.isAlone {
		s.Forget()
		return
	}
	var result, other operand.Operand
	var changed machine.Units
	wroteMemory := false
	for i, x := range operands {
		isWritten := instruction.Operands[i].Written
		if isWritten {
			result, wroteMemory = x, wroteMemory || x.IsMemory()
		} else {
			other = x
		}
		if x.Steps() || isWritten && !x.IsMemory() {
			changed |= x.Units(s.machine) | x.Listed()
		}
	}
	s.invalidate(changed, wroteMemory)
	if result.Mode() == machine.NoMode {
		result, other = other, operand.Operand{}
	} else if !instruction.Copies {
		other = operand.Operand{}
	}
	// Whatever is addressed through a register that has just changed is no longer that place.
	if !isTrackable(result) || result.IsMemory() && changed != 0 && result.Units(s.machine)&changed != 0 {
		result = operand.Operand{}
	}
	if other.Mode() != machine.NoMode && (!isTrackable(other) || other.Units(s.machine)&changed != 0 || other.IsMemory() && wroteMemory) {
		other = operand.Operand{}
	}
	if instruction.Effect == machine.SetsFlags {
		s.flags, s.tested = instruction.Flags, [2]operand.Operand{result, other}
	}
	if result.IsRegister() && isWorthKnowing(other) {
		s.remember(result, other)
	} else if other.IsRegister() && isWorthKnowing(result) {
		s.remember(other, result)
	} else if result.IsRegister() && other.IsRegister() {
		s.equate(result, other)
	}
}

// equate notes that one register has just been given the value of another.
func (s *State) equate(to, from operand.Operand) {
	toUnit, fromUnit := to.Units(s.machine), from.Units(s.machine)
	if !isSingle(toUnit) || !isSingle(fromUnit) || to.Type() != from.Type() {
		return
	}
	source := &s.origins[lowestUnit(fromUnit)]
	if s.copied&fromUnit == 0 || source.typ != from.Type() {
		s.copies++
		*source = origin{s.copies, from.Type()}
	}
	s.copied, s.origins[lowestUnit(toUnit)] = s.copied|toUnit|fromUnit, *source
}

// AreCopies reports whether a and b are registers that copying has left with the same value.
func (s *State) AreCopies(a, b operand.Operand) bool {
	first, second := a.Units(s.machine), b.Units(s.machine)
	if !a.IsRegister() || !b.IsRegister() || !isSingle(first) || !isSingle(second) || (first|second)&^s.copied != 0 {
		return false
	}
	shared := s.origins[lowestUnit(first)]
	return shared == s.origins[lowestUnit(second)] && shared.typ == b.Type()
}

func isSingle(units machine.Units) bool { return units != 0 && units&(units-1) == 0 }

func isTrackable(x operand.Operand) bool { return !x.IsVolatile() && !x.Steps() && x.Listed() == 0 }

func isWorthKnowing(x operand.Operand) bool { return x.Mode() == machine.ConstantMode || x.IsMemory() }

func (s *State) invalidate(changed machine.Units, wroteMemory bool) {
	for i := 0; i < len(s.tested) && s.flags != 0; i++ {
		if x := &s.tested[i]; wroteMemory && x.IsMemory() || x.Units(s.machine)&changed != 0 {
			*x = operand.Operand{}
		}
	}
	s.copied &^= changed
	if s.known &^= changed; wroteMemory {
		s.known &^= s.loaded
	}
	for rest := s.known & s.loaded; rest != 0; rest &= rest - 1 {
		if s.contents[lowestUnit(rest)].value.Units(s.machine)&changed != 0 {
			s.known &^= rest & -rest
		}
	}
}

func (s *State) remember(r, value operand.Operand) {
	if unit := r.Base().Units(s.machine); isSingle(unit) {
		if s.known, s.loaded = s.known|unit, s.loaded&^unit; value.IsMemory() {
			s.loaded |= unit
		}
		s.contents[lowestUnit(unit)] = content{r.Base().Reg(), value}
	}
}

// Flagged reports whether the flags are already as a test of x against zero would set them.
func (s *State) Flagged(x operand.Operand, flags machine.Flags) bool {
	if s.flags&flags != flags || x.IsVolatile() {
		return false
	}
	return s.isSameValue(x, s.tested[0]) || s.isSameValue(x, s.tested[1])
}

func (s *State) isSameValue(a, b operand.Operand) bool {
	return a.Type() == b.Type() && a.Same(b)
}

// Holds reports whether the place r is known to have the value of x.
func (s *State) Holds(r, x operand.Operand) bool {
	if x.IsVolatile() || r.IsVolatile() {
		return false
	}
	if r.Same(x) {
		return true
	}
	units := r.Units(s.machine)
	if !r.IsRegister() || units&s.known == 0 {
		return false
	}
	content := &s.contents[lowestUnit(units)]
	return content.reg == r.Base().Reg() && s.isSameValue(content.value, x)
}

// Cached returns a register that is known to have the value of x and can keep it, or else x.
func (s *State) Cached(x operand.Operand) operand.Operand {
	if s.known == 0 || x.IsVolatile() || x.IsRegister() {
		return x
	}
	free := ^(s.busy | s.held | s.pinned())
	for rest := s.known & (free | s.stable); rest != 0; rest &= rest - 1 {
		unit := rest & -rest
		content := &s.contents[lowestUnit(unit)]
		r := operand.Register(operand.Holding(content.reg), x.Type())
		if !s.isSameValue(content.value, x) || !r.In(&s.machine.Classes[s.ClassOf(x)]) {
			continue
		}
		if unit&free != 0 {
			s.fresh |= unit
			s.setKeeping(unit, keeping{})
			r = operand.Register(r.Base()|operand.Owned, r.Type())
		}
		return r
	}
	return x
}
