package regalloc

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir/machine"
)

// What a range gains from a register is what its uses save over memory, each as often as it runs, less the moves at its
// borders. That is adjusted for each register: up where a move would be coalesced, down where the rules like it less or a
// statement would then spill. On the PDP-11, for the parameter in `again: := @ p 0; goto again`:
//
//	@ p       saves an access, eight times
//	:= p …    costs the load that p would not need on the stack

// eachUse calls visit with a variable's uses in some segments.
func (c *colouring) eachUse(v variableID, s segments, visit func(*use)) {
	all, own := c.liveness.uses, c.liveness.variables[v].uses
	for _, bounds := range s {
		// By statements, since a statement's destination comes before its operands.
		if first := bounds.from.statement(); len(own) > 0 && all[own[0]].at.statement() < first {
			own = own[sort.Search(len(own), func(i int) bool { return all[own[i]].at.statement() >= first }):]
		}
		for _, id := range own {
			if u := &all[id]; before(u.at.statement()) >= bounds.to {
				break
			} else if bounds.from <= u.at && u.at < bounds.to {
				visit(u)
			}
		}
	}
}

func (c *colouring) appraise(r *liveRange) {
	c.eachUse(r.variable, r.segments, func(u *use) {
		r.gain += u.Saving.At(c.graph.frequency(u.at.statement()))
		r.isDirty = r.isDirty || u.writes()
	})
	if r.isSplit && r.gain > 0 {
		moves := c.movesOf(r.variable)
		c.graph.borders(r.segments, c.liveness.variables[r.variable].live, func(e edge, enters bool) {
			if frequency := min(c.graph.frequency(e.from), c.graph.frequency(e.to)); enters {
				r.gain -= moves.Load.At(frequency)
			} else if r.isDirty {
				r.gain -= moves.Store.At(frequency)
			}
		})
	}
}

func (c *colouring) noteWishes() {
	c.wished.reset(len(c.barred))
	for i := range c.queue {
		r := &c.queue[i]
		c.eachUse(r.variable, r.segments, func(u *use) { r.wishes |= c.machine.Registers[u.fixed].Units })
		if r.wishes != 0 && r.gain > 0 {
			c.wished.add(r.segments, r.wishes&^c.taken.in(r.segments))
		}
	}
}

// weigh works out how much better or worse than its gain a range does in each register.
func (c *colouring) weigh(r *liveRange, registers []machine.Reg) {
	clear(c.bias)
	move := c.movesOf(r.variable).Copy
	c.eachUse(r.variable, r.segments, func(u *use) {
		frequency := c.graph.frequency(u.at.statement())
		if u.Extra != nil {
			for _, reg := range registers {
				c.bias[reg] -= u.Extra[reg].At(frequency)
			}
		}
		tie := max(u.tie.At(frequency), move.At(frequency)/4)
		if u.partner != 0 {
			c.bias[c.liveness.uses[u.partner-1].reg] += tie
		} else {
			c.bias[u.fixed] += tie
		}
	})
}

// weighCrowding charges a range for the spills that it would cause, until no register that it could have is left that pays.
func (c *colouring) weighCrowding(r *liveRange, registers []machine.Reg, taken machine.Units) {
	moves, gain := c.movesOf(r.variable), r.gain+c.framePrice(r.variable)
	for _, v := range c.victims {
		taken &^= v.units
	}
	pays := func(reg machine.Reg) bool { return c.machine.Registers[reg].Units&taken == 0 && gain+c.bias[reg] > 0 }
	for _, own := range r.segments {
		first, _ := slices.BinarySearch(c.crowded, (own.from + 1).statement())
		for _, s := range c.crowded[first:] {
			if before(s) >= own.to {
				break
			} else if !slices.ContainsFunc(registers, pays) {
				return
			}
			crowding := c.function.Statements[s].Crowding
			for _, reg := range registers {
				units := c.machine.Registers[reg].Units & crowding.Units
				if units != 0 && bits.OnesCount64(uint64(units|c.variablesAt(before(s))&crowding.Units)) > int(crowding.Room) {
					c.bias[reg] -= moves.Store.At(c.graph.frequency(s)) + moves.Load.At(c.graph.frequency(s))
				}
			}
		}
	}
}

// framePrice is what it costs to put a variable in memory, besides its uses.
func (c *colouring) framePrice(v variableID) price.Cost {
	if c.hasFrame || c.localOf(v).OnStack {
		return 0
	}
	return c.prices.Frame.At(price.Once)
}

// dropUnpaidSaves puts back in memory the ranges of each register that gains less in all than it costs to preserve.
func (c *colouring) dropUnpaidSaves() {
	saved := c.used & c.machine.Convention.Saved
	if saved == 0 || c.function.Lasting > 0 {
		return
	}
	var worth [machine.MaxUnits]price.Cost
	eachUnit := func(r *liveRange, visit func(worth *price.Cost, count price.Cost)) {
		units := c.machine.Registers[r.reg].Units & saved
		for rest := units; rest != 0; rest &= rest - 1 {
			visit(&worth[bits.TrailingZeros64(uint64(rest))], price.Cost(bits.OnesCount64(uint64(units))))
		}
	}
	for i := range c.ranges {
		eachUnit(&c.ranges[i], func(worth *price.Cost, count price.Cost) { *worth += c.ranges[i].worth / count })
	}
	for i := range c.ranges {
		r, total, isSaved := &c.ranges[i], price.Cost(0), false
		eachUnit(r, func(worth *price.Cost, _ price.Cost) { total, isSaved = total+*worth, true })
		if isSaved && total <= c.prices.Save[r.reg].At(price.Once) {
			c.release(r)
		}
	}
}
