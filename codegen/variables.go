package codegen

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// variables decides which variables live in registers: the most used first,
// each in one register for the whole function, shared where lives do not overlap.
type variables struct {
	*lowering
	inRegisters bool
	rounds      int
	short       bool // a statement lacked a register in this round

	flows            []flow   // by statement
	bit              []varSet // by local; empty if it is no candidate
	candidates       []candidate
	labelAt, loopEnd []int32  // by label: the statement after it, and after its loop
	liveAt           []varSet // by label
}

type candidate struct {
	local        ir.LocalID
	rivals       varSet
	forbidden    machine.Units
	units        machine.Units // of its register
	partners     [4]ir.LocalID
	partnerCount int
}

// reserve keeps variables out of a register during some statements, from the next round on.
func (v *variables) reserve(statements []statement, unit machine.Units) {
	for _, s := range statements {
		v.flows[s.ordinal].reserved |= unit
	}
	v.short = true
}

// giveUp keeps all variables in memory from the next round on.
func (v *variables) giveUp() { v.rounds, v.short = mostRounds, true }

const mostRounds = 8

func (v *variables) mustRetry() bool {
	// With no variable in a register, what was in the way was a value that is no longer needed.
	if !v.short || !v.inRegisters {
		return false
	}
	if v.rounds++; v.rounds > mostRounds {
		v.inRegisters = false
	}
	return true
}

func (v *variables) assign() {
	v.short = false
	for i := range v.candidates {
		c := &v.candidates[i]
		c.rivals, c.forbidden, c.units, v.locals[c.local].reg = 0, 0, 0, 0
	}
	if !v.inRegisters {
		return
	}
	v.findRivals()
	var used machine.Units
	for i := range v.candidates {
		c := &v.candidates[i]
		taken := c.forbidden
		for rest := c.rivals; rest != 0; rest &= rest - 1 {
			taken |= v.candidates[rest.first()].units
		}
		r := v.choose(c, taken, used)
		c.units, v.locals[c.local].reg = v.machine.Registers[r].Units, r
		used |= c.units
	}
}

func (v *variables) findRivals() {
	var previous varSet
	meet := func(live varSet, forbidden machine.Units) {
		if live&^previous == 0 && forbidden == 0 {
			return
		}
		for rest := live; rest != 0; rest &= rest - 1 {
			c := &v.candidates[rest.first()]
			c.rivals |= live
			c.forbidden |= forbidden
		}
		previous = live
	}
	for s := range v.statements {
		f := &v.flows[s]
		meet(f.in, f.fixedIn|f.reserved)
		clobbered := f.fixedOut
		if v.tokens[v.statements[s].first].Op == ir.Call {
			clobbered |= ^v.machine.Convention.Saved
		}
		meet(f.out|f.writes, clobbered)
	}
}

// choose prefers a register that saves a move, then one that costs no save.
func (v *variables) choose(c *candidate, taken, used machine.Units) machine.Reg {
	convention := &v.machine.Convention
	class := v.machine.Classes[v.machine.Types[v.locals[c.local].typ].Class].Registers
	fits := func(r machine.Reg) bool {
		return v.machine.Registers[r].Units&taken == 0 && slices.Contains(class, r)
	}
	for _, partner := range c.partners[:c.partnerCount] {
		if r := v.locals[partner].reg; fits(r) && slices.Contains(convention.Variables, r) {
			return r
		}
	}
	best := machine.Reg(0)
	for _, r := range convention.Variables {
		if !fits(r) {
			continue
		}
		if v.machine.Registers[r].Units&convention.Saved&^used == 0 {
			return r
		} else if best == 0 {
			best = r
		}
	}
	return best
}

func (v *variables) unitsOf(set varSet) (units machine.Units) {
	for ; set != 0; set &= set - 1 {
		units |= v.candidates[set.first()].units
	}
	return units
}
