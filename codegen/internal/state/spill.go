package state

import (
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// spilling keeps the values that were put out of their registers. A spilled
// affix is reloaded before the action that reads it, so rules never see a spill.
type spilling struct {
	spills  []spill
	waiting int // how many of them are yet to be reloaded
	parked  []parked
}

type spill struct {
	slot operand.Operand
	holders
}

// A parked value is an argument or result that left the register the convention gives it.
type parked struct {
	local ir.LocalID
	slot  operand.Operand
}

// A Shortage is a register that a statement needs, and a variable has. With no units, no one register would do.
type Shortage struct {
	Ordinal int32
	Units   machine.Units
}

// vacate empties registers that the running action has just taken.
func (s *State) vacate(units machine.Units) {
	for units&s.held != 0 {
		s.evict(lowestUnit(units & s.held))
	}
	for units&s.busy != 0 {
		unit := units & s.busy & -(units & s.busy)
		if !s.park(unit) {
			// Matching goes on, to find the other shortages; the output is thrown away.
			for _, statement := range s.function.Statements[s.spanStart:s.upcoming] {
				s.Shortages = append(s.Shortages, Shortage{statement.Ordinal, unit})
			}
			s.withdraw(unit)
		}
	}
}

// evict moves the value in a held register to another register, or else to the frame.
func (s *State) evict(unit int) {
	where := s.holders[unit]
	old, t := s.holdingAt(int(where.first), 1<<unit)
	from := operand.Register(old, t)
	units := old.Units(s.machine)
	taken := s.busy | s.held | s.pinned() | s.machine.Registers[s.goal].Units
	if r := s.pickFree(&s.machine.Classes[s.machine.Types[t].Class], taken, 0); r != 0 {
		s.used |= s.machine.Registers[r].Units
		s.rehome(where, old, operand.Holding(r)|operand.Owned)
		s.Copy(from, operand.Register(operand.Holding(r), t))
	} else {
		slot := s.newSlot(t)
		s.rehome(where, old, operand.Owned|operand.Spilled|operand.Holding(len(s.spills)))
		s.spills = append(s.spills, spill{slot, where})
		s.waiting++
		s.Copy(from, slot)
	}
	s.held &^= units
}

// holdingAt returns the register of an affix that covers unit, and the type of what is in it.
func (s *State) holdingAt(index int, unit machine.Units) (operand.Holding, ir.Type) {
	x := s.values[index]
	switch {
	case x.IsRegister() && x.Type() != ir.Void:
		return x.Base(), x.Type()
	case x.Base().Units(s.machine)&unit != 0:
		return x.Base(), s.machine.Layout.Pointer
	}
	return x.Index(), s.machine.Layout.Pointer
}

// rehome makes the affixes that refer to one register or spill refer to another.
func (s *State) rehome(where holders, old, moved operand.Holding) {
	for i := int(where.first); i <= min(int(where.last), len(s.values)-1); i++ {
		x := &s.values[i]
		for _, h := range x.Holdings() {
			if *h == old {
				*h = moved
				s.hold(moved.Units(s.machine), i)
			}
		}
	}
}

// reloadHandle brings back what the rule about to act will read.
func (s *State) reloadHandle() {
	for _, depth := range s.context {
		s.reload(len(s.values) - int(depth))
	}
	for i := s.handle; i < len(s.values); i++ {
		s.reload(i)
	}
	if s.waiting == 0 {
		s.spills = s.spills[:0]
	}
}

func (s *State) reload(index int) {
	for _, h := range s.values[index].Holdings() {
		if *h&operand.Spilled == 0 {
			continue
		}
		spill := s.spills[h.Spill()]
		t := spill.slot.Type()
		r := s.Alloc(t, s.machine.Types[t].Class, 0)
		s.Copy(spill.slot, r)
		s.rehome(spill.holders, *h, r.Base())
		s.free = append(s.free, spill.slot)
		s.waiting--
	}
}

// park stores the argument or result that is in unit, and reports whether there is one.
func (s *State) park(unit machine.Units) bool {
	id, ok := s.function.FixedAt(s.machine, s.Statement().Ordinal, unit)
	if !ok {
		return false
	}
	home := registerOf(&s.function.Locals[id])
	slot := s.newSlot(home.Type())
	s.Copy(home, slot)
	s.parked = append(s.parked, parked{id, slot})
	s.withdraw(home.Units(s.machine))
	return true
}

func (s *State) withdraw(units machine.Units) {
	s.busy &^= units
	s.dying &^= units
	s.stable &^= units
}

// unpark puts arguments back for the statement that passes them; a result is read from its slot.
func (s *State) unpark(next *lir.Statement) {
	kept := s.parked[:0]
	for _, p := range s.parked {
		local := &s.function.Locals[p.local]
		switch {
		case next.Ordinal > local.Until:
			s.free = append(s.free, p.slot)
		case next.Ordinal == local.Until && local.Outbound:
			s.Copy(p.slot, registerOf(local))
			s.free = append(s.free, p.slot)
		default:
			s.withdraw(s.machine.Registers[local.Reg].Units)
			kept = append(kept, p)
		}
	}
	s.parked = kept
}

func registerOf(fixed *lir.Local) operand.Operand {
	return operand.Register(operand.Holding(fixed.Reg), fixed.Type)
}
