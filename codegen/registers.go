package codegen

import (
	"math"
	"math/bits"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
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
	spanStart         int // the first statement with tokens on the stack
	spilling
}

// holders is the range of the value stack in which a held register appears.
type holders struct{ first, last int32 }

// beginStatement runs as the first token of a statement is shifted.
func (g *Gen) beginStatement() {
	s := &g.statements[g.upcoming]
	if len(g.values) == 0 {
		g.spanStart, g.stepped = g.upcoming, 0
		g.busy, g.dying, g.stable, g.goal = s.busy, s.dying, s.stable, s.goal
	} else {
		// A rule spans two statements, and the first one's operands are yet to be read.
		g.busy |= s.busy
		g.dying, g.stable, g.goal = 0, g.stable&s.stable, 0
	}
	g.current = s
	g.upcoming++
	if len(g.parked) > 0 {
		g.unpark(s)
	}
}

// takeOver passes a dying variable's registers to the affix at index.
func (g *Gen) takeOver(units machine.Units, index int) {
	g.busy &^= units
	g.hold(units, index)
}

func (g *Gen) hold(units machine.Units, index int) {
	for rest := units; rest != 0; rest &= rest - 1 {
		h := &g.holders[lowestUnit(rest)]
		if g.held&rest&-rest == 0 {
			h.first = int32(index)
		}
		h.last = int32(index)
	}
	g.held |= units
}

// heldByHandle returns the held registers that nothing below the right side refers to.
func (g *Gen) heldByHandle() (units machine.Units) {
	for rest := g.held; rest != 0; rest &= rest - 1 {
		if int(g.holders[lowestUnit(rest)].first) >= g.handle {
			units |= rest & -rest
		}
	}
	return units
}

// releaseHandle runs once the left side's affixes have replaced the right side's.
func (g *Gen) releaseHandle() {
	released := g.heldByHandle() | g.fresh
	g.held &^= released
	g.fresh = 0
	for i := g.handle; i < len(g.values); i++ {
		x := &g.values[i]
		for _, h := range [...]*holding{&x.base, &x.index} {
			if units := g.unitsOf(*h); units != 0 && units&^released == 0 {
				*h |= owned
			}
		}
		g.hold(g.ownedBy(*x), i)
	}
}

// pinned returns the registers that the running action can see, which must not move.
func (g *Gen) pinned() machine.Units {
	units := g.fresh
	if g.rule == nil {
		return units
	}
	for _, x := range g.values[g.handle:] {
		units |= g.mentioned(x)
	}
	for _, depth := range g.rule.Context {
		units |= g.mentioned(g.Affix(int64(depth)))
	}
	return units
}

// Alloc returns a free register for a value of type t.
func (g *Gen) Alloc(t ir.Type) Operand { return g.AllocIn(t, g.machine.Types[t].Class) }

// AllocIn returns a free register of the class.
func (g *Gen) AllocIn(t ir.Type, class machine.ClassID) Operand { return g.allocate(t, class, 0, 0) }

// Reuse returns a register for a value of type t, perhaps one that x gives up.
func (g *Gen) Reuse(t ir.Type, x Operand) Operand { return g.ReuseIn(t, g.machine.Types[t].Class, x) }

// ReuseEither is Reuse for two operands.
func (g *Gen) ReuseEither(t ir.Type, x, y Operand) Operand {
	return g.allocate(t, g.machine.Types[t].Class, g.ownedBy(x)|g.ownedBy(y), 0)
}

// ReuseIn is Reuse within a class.
func (g *Gen) ReuseIn(t ir.Type, class machine.ClassID, x Operand) Operand {
	return g.allocate(t, class, g.ownedBy(x), 0)
}

// allocate takes a register of the class, outside shunned. Those in offered are about to come free.
func (g *Gen) allocate(t ir.Type, id machine.ClassID, offered, shunned machine.Units) Operand {
	class := &g.machine.Classes[id]
	if offered != 0 {
		offered &= g.heldByHandle() | g.fresh
	}
	pinned := g.pinned()&^offered | shunned
	r := g.pickFree(class, (g.busy|g.held)&^offered|pinned, offered)
	if r == 0 {
		r = g.pickVictim(class, pinned, offered, shunned)
	}
	units := g.machine.Registers[r].Units
	g.fresh |= units
	g.used |= units
	g.vacate(units &^ offered)
	return registerOperand(holding(r)|owned, t)
}

// pickFree prefers the statement's destination, then a register in hand, then one that costs no save.
func (g *Gen) pickFree(class *machine.Class, taken, offered machine.Units) machine.Reg {
	if g.goal != 0 && g.machine.Registers[g.goal].Units&taken == 0 && slices.Contains(class.Registers, g.goal) {
		return g.goal
	}
	unsaved := g.machine.Convention.Saved &^ g.used
	best, bestCost := machine.Reg(0), math.MaxInt
	for _, r := range class.Registers {
		units := g.machine.Registers[r].Units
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
func (g *Gen) pickVictim(class *machine.Class, pinned, offered, shunned machine.Units) machine.Reg {
	const variableCost = 1 << 40
	best, bestCost := machine.Reg(0), int64(math.MaxInt64)
	for _, r := range class.Registers {
		units := g.machine.Registers[r].Units &^ offered
		if units&(pinned&^g.busy|shunned) != 0 {
			continue
		}
		cost := int64(bits.OnesCount64(uint64(units&g.busy)))*variableCost + int64(bits.OnesCount64(uint64(units&pinned)))*variableCost
		for rest := units & g.held; rest != 0; rest &= rest - 1 {
			cost += 1 + int64(g.holders[lowestUnit(rest)].first)
		}
		if cost < bestCost {
			best, bestCost = r, cost
		}
	}
	if best == 0 {
		best = g.displaceDestination(class, shunned)
	}
	return best
}

// displaceDestination is the last resort: the rule's own destination variable is in the way.
func (g *Gen) displaceDestination(class *machine.Class, shunned machine.Units) machine.Reg {
	for _, r := range class.Registers {
		if units := g.machine.Registers[r].Units; units&(g.fresh|shunned) == 0 && g.variables.inRegisters {
			g.variables.giveUp()
			return r
		}
	}
	g.failf("the rule needs more registers of class %s than there are", class.Name)
	return 0
}
