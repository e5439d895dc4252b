package regalloc

import (
	"slices"
	"sort"

	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Splitting. A range gets no register because something is in the way somewhere, which need not be where
// it is used. So it is cut: first at the obstacles outside any loop, then to each outermost loop, then at
// the obstacles in that loop, and so on inwards. An obstacle is a call, or a statement that ran short of
// registers. With x a float, which no call preserves:
//
//	    := x 0.5                   := x@f0 0.5
//	up: := x * x x             up: := x@f0 * x@f0 x@f0
//	    > x y up                   > x@f0 y up
//	                               := x x@f0
//	    call show()                call show()
//	    return x                   return x

type loopID int32

// split tries smaller ranges for those that stayed in memory.
func (c *colouring) split(left []liveRange) {
	// A range that gains nothing as a whole can still gain in a loop.
	if len(c.graph.loops) == 0 && !slices.ContainsFunc(left, func(r liveRange) bool { return r.gain > 0 }) {
		return
	}
	c.findObstacles()
	c.splitAtObstacles(left, 0)
	if len(c.graph.loops) == 0 {
		return
	}
	c.residents = zeroed(c.residents, len(c.graph.loops))
	for id := range c.ranges {
		c.settle(rangeID(id))
	}
	l := c.liveness
	triedIn := make([]loopID, len(l.variables)) // plus one
	for id := range loopID(len(c.graph.loops)) {
		loop := c.graph.loops[id]
		firstJump, endJump := c.graph.jumpsFrom(loop.from.statement(), loop.to.statement())
		for _, u := range l.uses[l.firstUse[loop.from.statement()]:l.firstUse[loop.to.statement()]] {
			// Jumps that far outnumber a variable's uses would make the work quadratic. It is still tried in the loops inside.
			if u.reg == 0 && triedIn[u.variable] != id+1 && int(endJump-firstJump) <= 256+16*len(l.variables[u.variable].uses) {
				triedIn[u.variable] = id + 1
				c.enqueue(u.variable, c.withdraw(u.variable, loop.segment), true)
			}
		}
		if slices.ContainsFunc(c.queue, func(r liveRange) bool { return r.gain > 0 }) {
			c.loop, c.victims = id, c.victimsIn(id)
		}
		left := c.placeQueued()
		c.victims = nil
		c.splitAtObstacles(left, loop.depth)
	}
}

// withdraw takes out the segments within bounds in which a variable is in memory.
func (c *colouring) withdraw(v variableID, bounds segment) segments {
	all := c.inMemory[v]
	first := all.search(bounds.from)
	end := first
	for end < len(all) && all[end].from < bounds.to {
		end++
	}
	inside := all.within(bounds)
	c.inMemory[v] = slices.Replace(all, first, end, all[first:end].without(segments{bounds})...)
	return inside
}

func (c *colouring) leaveInMemory(v variableID, s segments) { c.inMemory[v] = c.inMemory[v].add(s...) }

// splitAtObstacles tries ranges again without the obstacles that are no deeper in loops than depth.
func (c *colouring) splitAtObstacles(left []liveRange, depth int32) {
	for _, r := range left {
		var holes segments
		if r.gain > 0 || r.isSplit {
			holes = c.obstaclesIn(r, depth)
		}
		if len(holes) == 0 {
			c.leaveInMemory(r.variable, r.segments)
			continue
		}
		rest := r.without(holes)
		c.leaveInMemory(r.variable, r.without(rest))
		c.enqueue(r.variable, rest, true)
	}
	for _, r := range c.placeQueued() {
		c.leaveInMemory(r.variable, r.segments)
	}
}

func (c *colouring) findObstacles() {
	c.obstacles = c.obstacles[:0]
	for s, statement := range c.function.Statements {
		if statement.Reserved != 0 || c.function.Tokens[statement.First].Op == ir.Call {
			c.obstacles = append(c.obstacles, int32(s))
		}
	}
}

// obstaclesIn returns none if they far outnumber the variable's uses, which keeps the work linear.
func (c *colouring) obstaclesIn(r liveRange, depth int32) (holes segments) {
	patience := 16 + 4*len(c.liveness.variables[r.variable].uses)
	for _, own := range r.segments {
		first, _ := slices.BinarySearch(c.obstacles, own.from.statement())
		for _, s := range c.obstacles[first:] {
			if before(s) >= own.to {
				break
			} else if patience--; patience < 0 {
				return nil
			}
			// A call is not in the way of a variable that only names its callee.
			if c.graph.nodes[s].depth <= depth && (after(s) < own.to || c.function.Statements[s].Reserved != 0) {
				holes = holes.add(segment{before(s), before(s + 1)})
			}
		}
	}
	return holes
}

// settle notes the loops that a range has its register all through.
func (c *colouring) settle(id rangeID) {
	loops := c.graph.loops
	for _, own := range c.ranges[id].segments {
		for i := c.graph.loopFrom(own.from); i < len(loops) && loops[i].from < own.to; i++ {
			if loops[i].to <= own.to {
				c.residents[i] = append(c.residents[i], id)
			}
		}
	}
}

// A victim is a range that could spend a loop in memory.
type victim struct {
	id    rangeID
	units machine.Units
	loss  price.Cost
}

func (c *colouring) victimsIn(id loopID) (victims []victim) {
	loop := c.graph.loops[id]
	for _, resident := range c.residents[id] {
		r := &c.ranges[resident]
		if r.reg == 0 {
			continue
		}
		// It loses its uses in the loop, and is stored before it and loaded after. If it sits idle
		// through a run of loops, one store and one load will free its register for them all.
		inside := liveRange{segments: segments{loop.segment}, variable: r.variable}
		c.appraise(&inside)
		moves, frequency := c.movesOf(r.variable), c.graph.frequency(loop.from.statement())>>turnsLog2
		loss := inside.gain + (moves.Store.At(frequency)+moves.Load.At(frequency))/price.Cost(max(1, c.idleLoops(r.variable, loop)))
		victims = append(victims, victim{resident, c.machine.Registers[r.reg].Units, loss})
	}
	return victims
}

// idleLoops counts the loops that lie between a variable's uses on either side of one.
func (c *colouring) idleLoops(v variableID, round loop) int {
	all, own := c.liveness.uses, c.liveness.variables[v].uses
	next := sort.Search(len(own), func(i int) bool { return all[own[i]].at >= round.from })
	if next == 0 || next == len(own) || all[own[next]].at < round.to {
		return 0
	}
	return c.graph.loopFrom(all[own[next]].at) - c.graph.loopFrom(all[own[next-1]].at)
}

func (c *colouring) evictFrom(units machine.Units) {
	c.victims = slices.DeleteFunc(c.victims, func(v victim) bool {
		if v.units&units != 0 {
			c.evict(v.id)
		}
		return v.units&units != 0
	})
}

// evict puts a range in memory for the loop. What lies outside keeps its register where that still pays.
func (c *colouring) evict(id rangeID) {
	old, loop := c.ranges[id], segments{c.graph.loops[c.loop].segment}
	c.release(&c.ranges[id])
	c.leaveInMemory(old.variable, loop)
	c.graph.components(old.without(loop), func(s segments) {
		r := liveRange{segments: s, variable: old.variable, isSplit: true, reg: old.reg}
		if c.appraise(&r); r.gain > 0 {
			r.worth = r.gain
			c.assign(r)
		} else {
			c.leaveInMemory(r.variable, s)
		}
	})
}
