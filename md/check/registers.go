package check

import (
	"fmt"
	gotoken "go/token"
	"math/bits"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// A demand counts, for each class, the registers that some code is certain to take from it, a pair as two.
// A register from alloc stays taken until the action ends; the other built-ins may reuse one, and count as none.
type demand struct {
	taken []int // on every path
	peak  []int // on some branch
}

type registerCounter struct {
	machine  *machine.Machine
	routines map[*md.Routine]demand
}

func (g *grammar) checkRegisters() (findings []Finding) {
	if g.Machine == nil {
		return nil
	}
	c := registerCounter{g.Machine, map[*md.Routine]demand{}}
	var greedy []lr.RuleID
	shortages := map[lr.RuleID]string{}
	for id, rule := range g.Rules {
		if rule.Action == nil {
			continue
		}
		if shortage := c.shortage(c.routine(rule.Action)); shortage != "" {
			greedy, shortages[lr.RuleID(id)] = append(greedy, lr.RuleID(id)), shortage
		}
	}
	for _, copies := range g.bySource(greedy) {
		names := g.ruleNames(copies.members)
		findings = append(findings, Finding{Kind: Registers, Pos: copies.key, Rules: names,
			Message:    "there are too few registers for " + list(names),
			Notes:      []string{shortages[copies.members[0]]},
			Suggestion: "take an operand's register with reuse where it is no longer needed, or split the rule in two"})
	}
	return findings
}

func (c *registerCounter) shortage(d demand) string {
	for id, class := range c.machine.Classes {
		if have := bits.OnesCount64(uint64(class.Units)); d.peak[id] > have {
			width := max(1, narrowest(c.machine, class))
			return fmt.Sprintf("its action takes at least %d of class %s, which has %d", (d.peak[id]+width-1)/width, class.Name, have/width)
		}
	}
	return ""
}

// narrowest returns the fewest units in a register of the class.
func narrowest(m *machine.Machine, class machine.Class) int {
	width := bits.OnesCount64(uint64(class.Units))
	for _, r := range class.Registers {
		width = min(width, bits.OnesCount64(uint64(m.Registers[r].Units)))
	}
	return width
}

func (c *registerCounter) none() demand {
	return demand{make([]int, len(c.machine.Classes)), make([]int, len(c.machine.Classes))}
}

// then adds what follows.
func (d demand) then(next demand) {
	for i := range d.taken {
		d.peak[i] = max(d.peak[i], min(d.taken[i]+next.peak[i], huge))
		d.taken[i] = min(d.taken[i]+next.taken[i], huge)
	}
}

// or makes d the demand of a choice between d and other.
func (d demand) or(other demand) demand {
	for i := range d.taken {
		d.taken[i], d.peak[i] = min(d.taken[i], other.taken[i]), max(d.peak[i], other.peak[i])
	}
	return d
}

func (c *registerCounter) routine(r *md.Routine) demand {
	d, ok := c.routines[r]
	if !ok {
		d = c.block(r.Body)
		c.add(d, r.Result)
		c.routines[r] = d
	}
	return d
}

func (c *registerCounter) block(body []*md.Stmt) demand {
	d := c.none()
	for _, s := range body {
		if c.add(d, s.Expr); s.Op == md.If || s.Op == md.Each {
			d.then(c.block(s.Body).or(c.block(s.Else)))
		}
	}
	return d
}

func (c *registerCounter) add(d demand, e *md.Expr) {
	if e == nil {
		return
	}
	args := e.Args
	if e.Op == md.Choice || e.Operator() == gotoken.LAND || e.Operator() == gotoken.LOR {
		args = args[:1]
	}
	for _, arg := range args {
		c.add(d, arg)
	}
	switch {
	case e.Op == md.Call:
		// A callee's branches may depend on its arguments, so only what it always takes is certain.
		taken := c.routine(e.Routine).taken
		d.then(demand{taken, taken})
	case e.Builtin() == builtin.Alloc && args[0].Op == md.Literal:
		d.then(c.one(c.machine.Types[args[0].Value].Class))
	case e.Builtin() == builtin.AllocIn && args[1].Op == md.Literal:
		d.then(c.one(machine.ClassID(args[1].Value)))
	}
}

// one is the demand for a register of a class, which falls on every class that contains it.
func (c *registerCounter) one(id machine.ClassID) demand {
	d, class := c.none(), c.machine.Classes[id]
	for i, outer := range c.machine.Classes {
		if class.Units&^outer.Units == 0 {
			d.taken[i] = narrowest(c.machine, class)
			d.peak[i] = d.taken[i]
		}
	}
	return d
}
