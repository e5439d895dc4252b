package state

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Spilling. When a rule needs a register and none is free, the value that is needed last moves to another
// register of its class, or to the frame. It is back in that class before the action that reads it:
//
//	:= @ p deep      movea.l p, %a0          # waits, as the base of an address
//	                 move.l  %a0, slot       # deep needs every register
//	                 ...
//	                 movea.l slot, %a1       # not in a data register
//	                 move.l  %d0, (%a1)
//
// So rules never see a spill. Where one could have used the memory, package relief sees to it in the next round.

// spilling keeps the values that were put out of their registers.
type spilling struct {
	spills  []spill
	waiting int // how many of them are yet to be reloaded
	parked  []parked
}

type spill struct {
	slot operand.Operand
	kept keeping
	holders
}

// A parked value is an argument or result that left the register the convention gives it.
type parked struct {
	local ir.LocalID
	slot  operand.Operand
}

// vacate empties registers that the running action has just taken.
func (s *State) vacate(units machine.Units) {
	for units&s.held != 0 {
		s.evict(lowestUnit(units & s.held))
	}
	for units&s.busy != 0 {
		unit := units & s.busy & -(units & s.busy)
		if s.isAlone {
			exhausted("the rule needs a register that is kept for an argument or a result")
		} else if !s.park(unit) {
			// Matching goes on, to find the other shortages; the output is thrown away.
			for _, statement := range s.function.Statements[s.spanStart:s.upcoming] {
				s.Shortages = append(s.Shortages, lir.Shortage{Kind: lir.Displaced, Statement: statement.Ordinal, Units: unit})
			}
			s.withdraw(unit)
		}
	}
}

// evict moves the value in a held register to another register, or else to the frame.
func (s *State) evict(unit int) {
	old, t := s.holdingAt(int(s.holders[unit].first), 1<<unit)
	from := operand.Register(old, t)
	units := old.Units(s.machine)
	where, kept := s.holders[unit], s.keepingOf(from)
	where.operand = s.holders[lowestUnit(units)].operand
	taken := s.busy | s.held | s.pinned() | s.machine.Registers[s.goal].Units
	if r := s.pickFree(&s.machine.Classes[kept.class], taken|^kept.units, 0); r != 0 {
		s.used |= s.machine.Registers[r].Units
		s.rehome(where, old, operand.Holding(r)|operand.Owned)
		s.setKeeping(s.machine.Registers[r].Units, kept)
		s.holders[lowestUnit(s.machine.Registers[r].Units)].operand = where.operand
		s.Copy(from, operand.Register(operand.Holding(r), t))
	} else {
		slot := s.newSlot(t)
		s.rehome(where, old, operand.Owned|operand.Spilled|operand.Holding(len(s.spills)))
		s.spills = append(s.spills, spill{slot, kept, where})
		s.waiting++
		s.noteSpill(where.operand, s.machine.Classes[s.ClassOf(from)].Units)
		s.Copy(from, slot)
	}
	s.held &^= units
}

// keepingOf returns the class to move a register's value within, and which of its registers will do.
func (s *State) keepingOf(r operand.Operand) keeping {
	own, k := s.ClassOf(r), s.kept[lowestUnit(r.Units(s.machine))]
	switch {
	case k.units == 0 || !r.In(&s.machine.Classes[k.class]): // as the half of a pair is not
		return keeping{s.machine.Classes[own].Units, own}
	case r.In(&s.machine.Classes[own]):
		return keeping{k.units & s.machine.Classes[own].Units, own}
	}
	return k
}

func (s *State) noteSpill(token int32, class machine.Units) {
	statement := s.Statement()
	shortage := lir.Shortage{Kind: lir.Spilled, Statement: statement.Ordinal, Units: class, Waiting: int32(s.waiting)}
	if token > statement.First && s.function.Tokens[token].Span > 1 {
		shortage.Token = token - statement.First
	}
	s.Shortages = append(s.Shortages, shortage)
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
		kept := spill.kept
		if own := s.machine.Types[t].Class; spill.operand != 0 && s.pick(kept.class, 0, ^kept.units) == 0 {
			kept = keeping{s.machine.Classes[own].Units, own} // a variable could have been in any of these
		}
		r := s.allocate(t, kept.class, 0, ^kept.units)
		s.setKeeping(r.Units(s.machine), kept)
		s.Copy(spill.slot, r)
		s.rehome(spill.holders, *h, r.Base())
		s.free = append(s.free, spill.slot)
		s.waiting--
	}
}

// unparkable returns the registers of the arguments and results that cannot leave them:
// the running action can see them, or the statement is the one that passes them.
func (s *State) unparkable(pinned machine.Units) (units machine.Units) {
	statement := s.Statement()
	if statement == nil {
		return 0
	}
	for _, id := range s.function.FixedIn(statement.Ordinal) {
		local := &s.function.Locals[id]
		if own := s.machine.Registers[local.Reg].Units & s.busy; own&pinned != 0 || local.Outbound && local.Until == statement.Ordinal {
			units |= own
		}
	}
	return units
}

// park stores the argument or result that is in unit, and reports whether there is one.
func (s *State) park(unit machine.Units) bool {
	fixed := s.function.FixedIn(s.Statement().Ordinal)
	i := slices.IndexFunc(fixed, func(id ir.LocalID) bool { return s.machine.Registers[s.function.Locals[id].Reg].Units&unit != 0 })
	if i < 0 {
		return false
	}
	s.withdraw(s.store(fixed[i]))
	return true
}

// store copies an argument or result to the frame, and returns its registers.
func (s *State) store(id ir.LocalID) machine.Units {
	home := registerOf(&s.function.Locals[id])
	slot := s.newSlot(home.Type())
	s.Copy(home, slot)
	s.parked = append(s.parked, parked{id, slot})
	return home.Units(s.machine)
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
