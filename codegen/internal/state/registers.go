package state

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// registers tracks who has each register while a statement is matched. A register is
// busy (a variable's), held (by an affix on the stack), fresh (taken by the running
// action) or free. Nothing is freed by hand: after an action, only the registers
// that its results refer to stay held.
type registers struct {
	busy, held, fresh machine.Units
	dying, stable     machine.Units // as in statement
	goal              machine.Reg
	used              machine.Units // by the whole function
	holders           [machine.MaxUnits]holders
	kept              [machine.MaxUnits]keeping // of the held and fresh ones
	spanStart         int                       // the first statement with tokens on the stack
	isAlone           bool                      // the statement is matched as the last resort
}

// holders is the range of the value stack in which a held register appears.
type holders struct {
	first, last int32
	operand     int32 // the token of the whole operand that it has the value of, if any register of that type would do
}

// A keeping is the classes that rules have put a value in, and that it must come back in if it is moved.
type keeping struct {
	units machine.Units   // that are in them all; none if there is no such class
	class machine.ClassID // the last
}

// keep notes that a register is in a class by a rule's choice.
func (s *State) keep(h operand.Holding, class machine.ClassID) {
	if h&operand.Owned == 0 {
		return
	}
	k := &s.kept[lowestUnit(h.Units(s.machine))]
	if k.units == 0 {
		k.units = lir.AllUnits
	}
	k.units, k.class = k.units&s.machine.Classes[class].Units, class
}

func (s *State) setKeeping(units machine.Units, k keeping) {
	for ; units != 0; units &= units - 1 {
		s.kept[lowestUnit(units)] = k
	}
}

// beginStatement runs as the first token of a statement is shifted.
func (s *State) beginStatement() {
	next := &s.function.Statements[s.upcoming]
	if len(s.values) == 0 {
		s.spanStart, s.stepped = s.upcoming, 0
		s.busy, s.dying, s.stable, s.goal = next.Busy, next.Dying, next.Stable, next.Goal
	} else {
		// A rule spans two statements, and the first one's operands are yet to be read.
		s.busy |= next.Busy
		s.dying, s.stable, s.goal = 0, s.stable&next.Stable, 0
	}
	s.upcoming++
	if s.isAlone = next.Flatness == lir.LastResort; s.isAlone {
		s.evacuate(next)
	}
	if len(s.parked) > 0 {
		s.unpark(next)
	}
}

// takeOver passes a dying variable's registers to the affix at index.
func (s *State) takeOver(units machine.Units, index int) {
	s.busy &^= units
	s.hold(units, index)
	s.setKeeping(units, keeping{})
}

func (s *State) hold(units machine.Units, index int) {
	for rest := units; rest != 0; rest &= rest - 1 {
		h := &s.holders[lowestUnit(rest)]
		if s.held&rest&-rest == 0 {
			h.first, h.operand = int32(index), 0
		}
		h.last = int32(index)
	}
	s.held |= units
}

// heldByHandle returns the held registers that nothing below the right side refers to.
func (s *State) heldByHandle() (units machine.Units) {
	for rest := s.held; rest != 0; rest &= rest - 1 {
		if int(s.holders[lowestUnit(rest)].first) >= s.handle {
			units |= rest & -rest
		}
	}
	return units
}

// releaseHandle runs once the left side's affixes have replaced the right side's.
func (s *State) releaseHandle() {
	released := s.heldByHandle() | s.fresh
	s.held &^= released
	s.fresh = 0
	for i := s.handle; i < len(s.values); i++ {
		x := &s.values[i]
		for _, h := range x.Holdings() {
			if units := h.Units(s.machine); units != 0 && units&^released == 0 {
				*h |= operand.Owned
			}
		}
		s.hold(x.OwnedUnits(s.machine), i)
	}
}

// pinned returns the registers that the running action can see, which must not move.
func (s *State) pinned() machine.Units {
	units := s.fresh
	if !s.acting {
		return units
	}
	for _, x := range s.values[s.handle:] {
		units |= x.Units(s.machine)
	}
	for _, depth := range s.context {
		units |= s.Affix(int(depth)).Units(s.machine)
	}
	return units
}

// Alloc takes a register of the class for a value of type t. It may be one of those that are offered, as about to come free.
func (s *State) Alloc(t ir.Type, class machine.ClassID, offered machine.Units) operand.Operand {
	return s.allocate(t, class, offered, 0)
}

// allocate takes a register of the class, outside shunned. Those in offered are about to come free.
func (s *State) allocate(t ir.Type, id machine.ClassID, offered, shunned machine.Units) operand.Operand {
	if offered != 0 {
		offered &= s.heldByHandle() | s.fresh
	}
	r := s.pick(id, offered, shunned)
	if r == 0 {
		exhausted("the rule needs more registers of class %s than there are", s.machine.Classes[id].Name)
	}
	units := s.machine.Registers[r].Units
	s.fresh |= units
	s.used |= units
	s.vacate(units &^ offered)
	s.setKeeping(units, keeping{s.machine.Classes[id].Units, id})
	return operand.Register(operand.Holding(r)|operand.Owned, t)
}

func exhausted(format string, args ...any) {
	fault.Raise(&source.Error{Message: fmt.Sprintf(format, args...), Cause: machine.ErrRegisters})
}

// pick returns a register that is free or can be emptied, or none.
func (s *State) pick(id machine.ClassID, offered, shunned machine.Units) machine.Reg {
	class := &s.machine.Classes[id]
	pinned := s.pinned()&^offered | shunned
	if r := s.pickFree(class, (s.busy|s.held)&^offered|pinned, offered); r != 0 {
		return r
	}
	return s.pickVictim(class, pinned, offered, shunned|s.unparkable(pinned))
}

// pickFree prefers the statement's destination, then a register in hand, then one that costs no save.
func (s *State) pickFree(class *machine.Class, taken, offered machine.Units) machine.Reg {
	if s.goal != 0 && s.machine.Registers[s.goal].Units&taken == 0 && slices.Contains(class.Registers, s.goal) {
		return s.goal
	}
	unsaved := s.machine.Convention.Saved &^ s.used
	if s.isAlone {
		unsaved = s.machine.Convention.Saved
	}
	best, bestCost := machine.Reg(0), math.MaxInt
	for _, r := range class.Registers {
		units := s.machine.Registers[r].Units
		if units&taken != 0 {
			continue
		}
		cost := 2 * bits.OnesCount64(uint64(units&unsaved))
		if offered != 0 && units&offered == 0 {
			cost++
		}
		if cost == 0 {
			return r
		} else if cost < bestCost {
			best, bestCost = r, cost
		}
	}
	return best
}

// pickVictim chooses the register that is cheapest to empty: the one needed last,
// and a variable's only if no other will do.
func (s *State) pickVictim(class *machine.Class, pinned, offered, shunned machine.Units) machine.Reg {
	const variableCost = 1 << 40
	best, bestCost := machine.Reg(0), int64(math.MaxInt64)
	for _, r := range class.Registers {
		units := s.machine.Registers[r].Units &^ offered
		if units&(pinned&^s.busy|shunned) != 0 {
			continue
		}
		cost := int64(bits.OnesCount64(uint64(units&s.busy)))*variableCost + int64(bits.OnesCount64(uint64(units&pinned)))*variableCost
		for rest := units & s.held; rest != 0; rest &= rest - 1 {
			cost += 1 + int64(s.holders[lowestUnit(rest)].first)
		}
		if cost < bestCost {
			best, bestCost = r, cost
		}
	}
	return best
}

func lowestUnit(units machine.Units) int { return bits.TrailingZeros64(uint64(units)) }
