package codegen_test

import (
	"fmt"
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// The checker of allocations shares nothing with the allocator, and knows no liveness. It first shows that an allocated
// function is the planned one with moves added. Then a forward dataflow finds, for each variable, the places that have its
// current value on every path, and each read must be from one of those:
//
//	:= x@r1 5          x is in r1
//	:= x x@r1          in r1 and memory
//	call f()           in memory
//	:= y x@r1          wrong
type checker struct {
	machine            *machine.Machine
	planned, allocated *lir.Function
	steps              []step
	stepOf             map[ir.LabelID]int
}

// A step is an allocated statement, or stands for a copy that was dropped.
type step struct {
	*lir.Statement
	tokens             []ir.Token
	ordinal            int
	isAdded, isDropped bool
}

type places struct {
	units  machine.Units
	memory bool
}

// whereabouts are by local.
type whereabouts []places

func checkAllocation(m *machine.Machine, planned, allocated *lir.Function) error {
	c := &checker{machine: m, planned: planned, allocated: allocated, stepOf: map[ir.LabelID]int{}}
	if err := c.align(); err != nil {
		return err
	} else if err := c.checkEdges(); err != nil {
		return err
	}
	return c.checkReads()
}

func isCopy(tokens []ir.Token) bool {
	return len(tokens) == 3 && tokens[0].Op == ir.Assign && tokens[1].Op == ir.Local && tokens[2].Op == ir.Local
}

func isMove(tokens []ir.Token) bool { return isCopy(tokens) && tokens[1].Local() == tokens[2].Local() }

func isSameButForPlace(planned, allocated ir.Token) bool {
	return planned == allocated || planned.Op == ir.LabelRef && allocated.Op == ir.LabelRef ||
		planned.Op == ir.Local && planned == lir.WithReg(allocated, 0)
}

func (c *checker) align() error {
	next, all := 0, c.allocated.Statements
	for ordinal := range c.planned.Statements {
		own, isKept := c.planned.TokensOf(ordinal), false
		for ; next < len(all) && int(all[next].Ordinal) == ordinal; next++ {
			tokens := c.allocated.TokensOf(next)
			isKept = (next+1 == len(all) || int(all[next+1].Ordinal) != ordinal) && slices.EqualFunc(own, tokens, isSameButForPlace)
			if op := tokens[0].Op; op == ir.Label {
				c.stepOf[tokens[0].Label()] = len(c.steps)
			} else if !isKept && op != ir.Goto && !isMove(tokens) {
				return fmt.Errorf("statement %d was changed", ordinal)
			}
			c.steps = append(c.steps, step{Statement: &all[next], tokens: tokens, ordinal: ordinal, isAdded: !isKept})
		}
		if isKept {
			continue
		} else if !isCopy(own) || own[1].Volatile || own[2].Volatile || !c.isTracked(own[1]) {
			return fmt.Errorf("statement %d was lost", ordinal)
		}
		c.steps = append(c.steps, step{Statement: &c.planned.Statements[ordinal], tokens: own, ordinal: ordinal, isDropped: true})
	}
	if next < len(all) {
		return fmt.Errorf("allocated statement %d is out of order", next)
	}
	return nil
}

func (c *checker) isTracked(token ir.Token) bool {
	return token.Op == ir.Local && (c.planned.Locals[token.Local()].Kind == lir.Movable || c.planned.Locals[token.Local()].Kind == lir.Fixed)
}

func targetsOf(f *lir.Function, tokens []ir.Token) (labels []ir.LabelID) {
	for _, token := range tokens {
		if token.Op == ir.LabelRef {
			labels = append(labels, token.Label())
		} else if token.Op == ir.JumpTable {
			labels = append(labels, f.Tables[token.Value]...)
		}
	}
	return labels
}

// arrival returns the first step of the plan's own that control reaches from a step, or -1.
func (c *checker) arrival(at int) int {
	for range c.steps {
		if s := c.steps[at]; !s.isAdded {
			return at
		} else if at++; s.tokens[0].Op == ir.Goto {
			at = c.stepOf[s.tokens[1].Label()]
		}
	}
	return -1
}

// checkEdges shows that each edge leads where it did, through whatever moves and pads.
func (c *checker) checkEdges() error {
	for at, s := range c.steps {
		if s.isAdded {
			continue
		}
		if fallsThrough(s) && at+1 < len(c.steps) {
			if next := c.arrival(at + 1); next < 0 || c.steps[next].ordinal != s.ordinal+1 {
				return fmt.Errorf("statement %d falls to the wrong place", s.ordinal)
			}
		}
		leadsTo := func(got, want ir.LabelID) bool {
			pad, isHere := c.stepOf[got]
			return got == want || isHere && c.arrival(pad) == c.stepOf[want]
		}
		if !slices.EqualFunc(targetsOf(c.allocated, s.tokens), targetsOf(c.planned, c.planned.TokensOf(s.ordinal)), leadsTo) {
			return fmt.Errorf("statement %d jumps to the wrong place", s.ordinal)
		}
	}
	return nil
}

func fallsThrough(s step) bool { return s.tokens[0].Op != ir.Goto && s.tokens[0].Op != ir.Switch }

// meet returns what holds on both of two paths. Nil is a path that is not reached.
func (w whereabouts) meet(other whereabouts) (both whereabouts, changed bool) {
	if w == nil {
		return slices.Clone(other), other != nil
	}
	for id, p := range other {
		met := places{w[id].units & p.units, w[id].memory && p.memory}
		w[id], changed = met, changed || met != w[id]
	}
	return w, changed
}

func (w whereabouts) clobber(units machine.Units) {
	for id := range w {
		w[id].units &^= units
	}
}

func (c *checker) placeOf(token ir.Token) places {
	return places{c.machine.Registers[lir.Reg(token)].Units, lir.Reg(token) == 0}
}

func (p places) has(q places) bool { return q.units&^p.units == 0 && (p.memory || !q.memory) }

func (c *checker) checkReads() error {
	// A variable that has no value yet is as well in one place as another.
	unset := slices.Repeat(whereabouts{{lir.AllUnits, true}}, len(c.planned.Locals))
	outside := slices.Repeat(whereabouts{{memory: true}}, len(unset))
	jumpedTo, readElsewhere := make([]whereabouts, len(c.steps)), c.readElsewhere()
	for again := true; again; {
		again = false
		here := slices.Clone(unset)
		for at, s := range c.steps {
			here, _ = here.meet(jumpedTo[at])
			if !s.isAdded && s.Boundary == lir.Entry {
				here, _ = here.meet(outside)
			}
			if here == nil {
				continue
			} else if err := c.execute(s, here); err != nil {
				return fmt.Errorf("statement %d: %w", s.ordinal, err)
			}
			for _, label := range targetsOf(c.allocated, s.tokens) {
				if to, isHere := c.stepOf[label]; isHere {
					met, changed := jumpedTo[to].meet(here)
					jumpedTo[to], again = met, again || changed && to <= at
				}
			}
			if !s.isAdded && s.Boundary == lir.Exit {
				if i := slices.IndexFunc(readElsewhere, func(id ir.LocalID) bool { return !here[id].memory }); i >= 0 {
					return fmt.Errorf("statement %d: local %d is not in memory for the other parts", s.ordinal, readElsewhere[i])
				}
				_, changed := outside.meet(here)
				again = again || changed
			}
			if !fallsThrough(s) {
				here = nil
			}
		}
	}
	return nil
}

// readElsewhere returns the locals that the source names outside this part.
func (c *checker) readElsewhere() (ids []ir.LocalID) {
	body, statements := c.planned.Source.Func.Body, c.planned.Statements
	if c.planned.Lasting == 0 {
		return nil
	}
	first, last := statements[0].Origin, statements[len(statements)-1].Origin
	for _, token := range slices.Concat(body[:first], body[last+body[last].Span:]) {
		if token.Op == ir.Local {
			ids = append(ids, token.Local())
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// execute takes a step as the worst matcher might: it overwrites every register that it is allowed to.
func (c *checker) execute(s step, w whereabouts) error {
	tokens := s.tokens
	if tokens[0].Op == ir.Label {
		return nil
	} else if s.isDropped {
		w[tokens[1].Local()] = places{}
		return nil
	}
	taken := ^s.Busy
	if !s.isAdded {
		taken |= s.Reserved &^ c.planned.FixedUnits(c.machine, s.Ordinal)
	}
	w.clobber(taken)
	var reads []ir.Token
	for i, token := range tokens {
		if c.isTracked(token) && !lir.IsDestination(tokens, i) {
			reads = append(reads, token)
		}
	}
	for _, id := range c.planned.FixedIn(s.Ordinal) {
		if local := c.planned.Locals[id]; local.Outbound && local.Until == s.Ordinal {
			reads = append(reads, lir.WithReg(ir.Token{Value: int64(id)}, local.Reg))
		}
	}
	for _, token := range reads {
		if !w[token.Local()].has(c.placeOf(token)) {
			return fmt.Errorf("local %d is not in %q", token.Local(), c.machine.Registers[lir.Reg(token)].Name)
		}
		w.clobber(c.placeOf(token).units & s.Dying) // before the next operand is read
	}
	if tokens[0].Op == ir.Call {
		w.clobber(^c.machine.Convention.Saved)
		for _, id := range c.planned.FixedIn(s.Ordinal + 1) {
			w[id] = places{units: c.machine.Registers[c.planned.Locals[id].Reg].Units}
		}
	} else if tokens[0].Op == ir.Assign && c.isTracked(tokens[1]) {
		id, to := tokens[1].Local(), c.placeOf(tokens[1])
		if w.clobber(to.units); to.units&s.Stable != 0 {
			return fmt.Errorf("local %d is assigned in a register that is called stable", id)
		} else if !isMove(tokens) {
			w[id] = places{}
		}
		w[id] = places{w[id].units | to.units, w[id].memory || to.memory}
	}
	return nil
}
