package state

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir/machine"
)

// The last resort. A statement that has had every other remedy is matched as if it were the whole function, so that
// one trial of it speaks for every program. Nothing is known of the flags or the registers, the choice of a register does
// not go by which are saved already, and the arguments and results that it does not pass wait in the frame:
//
//	:= _r0 _spill1
//	:= _spill2 * _spill3 _spill4       mov r0, slot; then the product has every register
//	:= _r1 _spill2
//	call &f                            mov slot, r0

// evacuate parks the arguments and results that a statement does not pass, and brings back those that it does.
// These moves may take no register that ever carries an argument, so it does not matter which are full.
func (s *State) evacuate(next *lir.Statement) {
	s.busy, s.goal = next.Busy|s.carriers(), 0
	for _, id := range s.function.FixedIn(next.Ordinal) {
		local, i := &s.function.Locals[id], slices.IndexFunc(s.parked, func(p parked) bool { return p.local == id })
		if passes := local.Outbound && local.Until == next.Ordinal; !passes && i < 0 {
			s.store(id)
		} else if passes && i >= 0 {
			s.Copy(s.parked[i].slot, registerOf(local))
			s.free, s.parked = append(s.free, s.parked[i].slot), slices.Delete(s.parked, i, i+1)
		}
	}
	s.busy, s.goal = next.Busy, next.Goal
}

func (s *State) carriers() (units machine.Units) {
	for _, t := range s.machine.Types {
		for _, class := range slices.Concat(t.Arguments, t.Variadic, t.Private) {
			units |= s.machine.Classes[class].Units
		}
	}
	return units
}

// TakeAll leaves no register to be had, so that a trial finds out whether some code wants one.
func (s *State) TakeAll() { s.busy, s.isAlone = lir.AllUnits, true }
