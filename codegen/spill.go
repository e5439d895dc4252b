package codegen

import (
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
	slot Operand
	holders
}

// A parked value is an argument or result that left the register the convention gives it.
type parked struct {
	local ir.LocalID
	slot  Operand
}

// vacate empties registers that the running action has just taken.
func (g *Gen) vacate(units machine.Units) {
	for units&g.held != 0 {
		g.evict(lowestUnit(units & g.held))
	}
	for units&g.busy != 0 {
		unit := units & g.busy & -(units & g.busy)
		if !g.park(unit) {
			// Matching goes on, to find the other shortages; the output is thrown away.
			g.variables.reserve(g.statements[g.spanStart:g.upcoming], unit)
			g.withdraw(unit)
		}
	}
}

// evict moves the value in a held register to another register, or else to the frame.
func (g *Gen) evict(unit int) {
	where := g.holders[unit]
	old, t := g.holdingAt(int(where.first), 1<<unit)
	from := registerOperand(old, t)
	units := g.unitsOf(old)
	taken := g.busy | g.held | g.pinned() | g.machine.Registers[g.goal].Units
	if r := g.pickFree(&g.machine.Classes[g.machine.Types[t].Class], taken, 0); r != 0 {
		g.used |= g.machine.Registers[r].Units
		g.rehome(where, old, holding(r)|owned)
		g.Copy(from, registerOperand(holding(r), t))
	} else {
		slot := g.newSlot(t)
		g.rehome(where, old, owned|spilled|holding(len(g.spills)))
		g.spills = append(g.spills, spill{slot, where})
		g.waiting++
		g.Copy(from, slot)
	}
	g.held &^= units
}

// holdingAt returns the register of an affix that covers unit, and the type of what is in it.
func (g *Gen) holdingAt(index int, unit machine.Units) (holding, ir.Type) {
	x := g.values[index]
	switch {
	case x.Mode() == machine.RegisterMode && x.Type() != ir.Void:
		return x.base, x.Type()
	case g.unitsOf(x.base)&unit != 0:
		return x.base, g.machine.Layout.Pointer
	}
	return x.index, g.machine.Layout.Pointer
}

// rehome makes the affixes that refer to one register or spill refer to another.
func (g *Gen) rehome(where holders, old, moved holding) {
	for i := int(where.first); i <= min(int(where.last), len(g.values)-1); i++ {
		x := &g.values[i]
		for _, h := range [...]*holding{&x.base, &x.index} {
			if *h == old {
				*h = moved
				g.hold(g.unitsOf(moved), i)
			}
		}
	}
}

// reloadHandle brings back what the rule about to act will read.
func (g *Gen) reloadHandle() {
	for _, depth := range g.rule.Context {
		g.reload(len(g.values) - int(depth))
	}
	for i := g.handle; i < len(g.values); i++ {
		g.reload(i)
	}
	if g.waiting == 0 {
		g.spills = g.spills[:0]
	}
}

func (g *Gen) reload(index int) {
	for _, h := range [...]*holding{&g.values[index].base, &g.values[index].index} {
		if *h&spilled == 0 {
			continue
		}
		s := g.spills[*h&(spilled-1)]
		r := g.Alloc(s.slot.Type())
		g.Copy(s.slot, r)
		g.rehome(s.holders, *h, r.base)
		g.freeSlot(s.slot)
		g.waiting--
	}
}

// park stores the argument or result that is in unit, and reports whether there is one.
func (g *Gen) park(unit machine.Units) bool {
	id, ok := g.lowered.fixedAt(g.current.ordinal, unit)
	if !ok {
		return false
	}
	home := g.homes[id]
	slot := g.newSlot(home.Type())
	g.Copy(home, slot)
	g.homes[id] = slot
	g.parked = append(g.parked, parked{id, slot})
	g.withdraw(g.mentioned(home))
	return true
}

func (g *Gen) withdraw(units machine.Units) {
	g.busy &^= units
	g.dying &^= units
	g.stable &^= units
}

// unpark puts arguments back for the statement that passes them; a result is read from its slot.
func (g *Gen) unpark(s *statement) {
	kept := g.parked[:0]
	for _, p := range g.parked {
		local := &g.lowered.locals[p.local]
		switch {
		case s.ordinal > local.until:
			g.freeSlot(p.slot)
		case s.ordinal == local.until && local.outbound:
			g.Copy(p.slot, registerOperand(holding(local.reg), local.typ))
			g.homes[p.local] = registerOperand(holding(local.reg), local.typ)
			g.freeSlot(p.slot)
		default:
			g.withdraw(g.machine.Registers[local.reg].Units)
			kept = append(kept, p)
		}
	}
	g.parked = kept
}
