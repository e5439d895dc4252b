// Package regalloc decides which variables live in registers.
package regalloc

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// An Allocator decides which variables live in registers: the most used first,
// each in one register for the whole function, shared where lives do not overlap.
type Allocator struct {
	*lir.Function
	machine     *machine.Machine
	out         lir.Function
	weights     []int64
	regs        []machine.Reg
	inRegisters bool
	rounds      int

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

// Reserve keeps variables out of a register during a statement, from the next round on.
func (v *Allocator) Reserve(ordinal int32, units machine.Units) { v.flows[ordinal].reserved |= units }

const mostRounds = 8

// InRegisters reports whether any variable may be in one.
func (v *Allocator) InRegisters() bool { return v.inRegisters }

// Retry prepares another round, in which all variables stay in memory if giveUp is set.
func (v *Allocator) Retry(giveUp bool) {
	if v.rounds++; giveUp || v.rounds > mostRounds {
		v.inRegisters = false
	}
}

// Allocate returns a copy of the function in which every variable has its place.
func (v *Allocator) Allocate() *lir.Function {
	v.assign()
	tokens, statements, inMemory := v.out.Tokens[:0], v.out.Statements[:0], v.out.InMemory[:0]
	out := &v.out
	*out = *v.Function
	for id, r := range v.regs {
		if out.Used |= v.machine.Registers[r].Units; r == 0 && v.weights[id] > 0 {
			inMemory = append(inMemory, ir.LocalID(id))
		}
	}
	for ordinal, s := range v.Statements {
		own, f := v.TokensOf(ordinal), &v.flows[ordinal]
		if len(own) == 3 && own[2].Op == ir.Local && !own[2].Volatile && f.writes&^f.out != 0 {
			continue
		}
		s.First = int32(len(tokens))
		s.Busy = v.unitsOf(f.in) | f.fixedIn
		s.Dying = v.unitsOf(f.reads&^f.rereads&^(f.out&^f.writes)) | f.fixedRead
		s.Stable = v.unitsOf(f.in & f.out &^ f.writes)
		if own[0].Op == ir.Assign && own[1].Op == ir.Local {
			s.Goal = v.regs[own[1].Local()]
		}
		for _, token := range own {
			if token.Op == ir.Local {
				token = lir.WithReg(token, v.regs[token.Local()])
			}
			tokens = append(tokens, token)
		}
		statements = append(statements, s)
	}
	out.Tokens, out.Statements, out.InMemory = tokens, statements, inMemory
	return out
}

func (v *Allocator) assign() {
	for i := range v.candidates {
		c := &v.candidates[i]
		c.rivals, c.forbidden, c.units, v.regs[c.local] = 0, 0, 0, 0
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
		c.units, v.regs[c.local] = v.machine.Registers[r].Units, r
		used |= c.units
	}
}

func (v *Allocator) findRivals() {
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
	for s := range v.Statements {
		f := &v.flows[s]
		meet(f.in, f.fixedIn|f.reserved)
		clobbered := f.fixedOut
		if v.Tokens[v.Statements[s].First].Op == ir.Call {
			clobbered |= ^v.machine.Convention.Saved
		}
		meet(f.out|f.writes, clobbered)
	}
}

// choose prefers a register that saves a move, then one that costs no save.
func (v *Allocator) choose(c *candidate, taken, used machine.Units) machine.Reg {
	convention := &v.machine.Convention
	class := v.machine.Classes[v.machine.Types[v.Locals[c.local].Type].Class].Registers
	fits := func(r machine.Reg) bool {
		return v.machine.Registers[r].Units&taken == 0 && slices.Contains(class, r)
	}
	for _, partner := range c.partners[:c.partnerCount] {
		if r := v.regs[partner]; fits(r) && slices.Contains(convention.Variables, r) {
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

func (v *Allocator) unitsOf(set varSet) (units machine.Units) {
	for ; set != 0; set &= set - 1 {
		units |= v.candidates[set.first()].units
	}
	return units
}
