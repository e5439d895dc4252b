package regalloc

import (
	"cmp"
	"math"
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir/machine"
)

// colouring gives registers to live ranges.
type colouring struct {
	machine  *machine.Machine
	prices   *price.List
	function *lir.Function
	graph    *graph
	liveness *liveness

	occupancy
	wished   timeline    // the registers that some range would be moved to or from
	crowded  []int32     // statements
	ranges   []liveRange // that got a register
	inMemory []segments  // by variable
	used     machine.Units
	hasFrame bool

	queue, spare []liveRange
	bias         []price.Cost // by register, for the range in hand
	boundaries   segments
	obstacles    []int32     // statements
	loop         loopID      // that ranges are being split to
	victims      []victim    // that they may evict
	residents    [][]rangeID // by loop: the ranges that have a register all through it
}

type rangeID int32

// A liveRange is connected segments of a variable, which are all in one place.
type liveRange struct {
	segments
	variable variableID
	isSplit  bool          // the variable may be live on an edge that enters or leaves it
	isDirty  bool          // it assigns to the variable, so memory is out of date on leaving
	reg      machine.Reg   // none once it is evicted
	gain     price.Cost    // in its best register, less the moves at its borders
	priority price.Cost    // its gain, scaled down if it is long
	wishes   machine.Units // the registers of the arguments and results that it is moved to or from
	worth    price.Cost    // of the register that it got
}

func (c *colouring) colour(f *lir.Function, g *graph, l *liveness) {
	c.function, c.graph, c.liveness = f, g, l
	c.occupancy.reset(c.machine, f)
	c.ranges, c.inMemory, c.used, c.hasFrame = c.ranges[:0], zeroed(c.inMemory, len(l.variables)), 0, l.hasFrame || f.Lasting > 0
	c.bias, c.residents, c.boundaries = atLeast(c.bias, len(c.machine.Registers)), c.residents[:0], c.boundaries[:0]
	c.crowded = c.crowded[:0]
	for s := range int32(len(f.Statements)) {
		if f.Statements[s].Crowding.Units != 0 {
			c.crowded = append(c.crowded, s)
		}
		if f.Statements[s].Boundary != lir.Inside {
			c.boundaries = c.boundaries.add(segment{before(s), before(s + 1)})
		}
	}
	for id, v := range l.variables {
		c.enqueue(variableID(id), c.betweenBoundaries(&v), len(c.boundaries) > 0)
	}
	c.noteWishes()
	if left := c.placeQueued(); len(left) > 0 {
		c.split(left)
	}
	c.dropUnpaidSaves()
}

// betweenBoundaries returns where a variable may be in a register. If the boundaries
// far outnumber its uses, that is only in the stretches that have one, which keeps the work linear.
func (c *colouring) betweenBoundaries(v *variable) (s segments) {
	if len(c.boundaries) <= 16+4*len(v.uses) {
		return v.live.without(c.boundaries)
	}
	stretch := segment{}
	for _, id := range v.uses {
		if at := c.liveness.uses[id].at; at >= stretch.to {
			next := c.boundaries.search(at)
			if stretch = (segment{0, point(len(c.barred))}); next > 0 {
				stretch.from = c.boundaries[next-1].to
			}
			if next < len(c.boundaries) {
				stretch.to = c.boundaries[next].from
			}
			s = append(s, v.live.within(stretch)...)
		}
	}
	return s
}

// enqueue makes ranges of some segments of a variable.
func (c *colouring) enqueue(v variableID, s segments, isSplit bool) {
	c.graph.components(s, func(s segments) {
		r := liveRange{segments: s, variable: v, isSplit: isSplit}
		c.appraise(&r)
		// A long range keeps its register from many others, so it has to gain more.
		const long = 256 // points
		r.priority = r.gain * long / price.Cost(max(long, s.length()))
		c.queue = append(c.queue, r)
	})
}

func (c *colouring) localOf(v variableID) *lir.Local {
	return &c.function.Locals[c.liveness.variables[v].local]
}

func (c *colouring) movesOf(v variableID) *price.Moves { return &c.prices.Moves[c.localOf(v).Type] }

// placeQueued empties the queue, in order of priority, and returns the ranges that stay in memory,
// which are good until the queue is filled again after the next call.
func (c *colouring) placeQueued() (left []liveRange) {
	queue, left := c.queue, c.queue[:0]
	slices.SortFunc(queue, func(a, b liveRange) int {
		return cmp.Or(cmp.Compare(b.priority, a.priority), cmp.Compare(a.variable, b.variable), cmp.Compare(a.segments[0].from, b.segments[0].from))
	})
	for _, r := range queue {
		if !c.place(r) {
			left = append(left, r)
			c.hasFrame = c.hasFrame || !c.localOf(r.variable).OnStack
		}
	}
	c.queue, c.spare = c.spare[:0], left
	return left
}

// place gives a range the register in which it gains most, if it gains in any.
func (c *colouring) place(r liveRange) bool {
	if r.isSplit && r.gain <= 0 {
		return false
	}
	registers, taken := c.liveness.variables[r.variable].registers, c.taken.in(r.segments)
	if c.weigh(&r, registers); len(c.crowded) > 0 {
		c.weighCrowding(&r, registers, taken)
	}
	if r.wishes != 0 {
		c.wished.remove(r.segments, r.wishes)
	}
	wished := c.wished.in(r.segments)
	// A register may be taken before it is known to pay for its save, since other ranges can share that.
	least, best := c.framePrice(r.variable), price.Cost(math.MinInt64)
	var dearest price.Cost
	if wished != 0 {
		for _, reg := range registers {
			dearest = max(dearest, c.prices.Save[reg].At(price.Once))
		}
	}
	for _, reg := range registers {
		units, gain := c.machine.Registers[reg].Units, r.gain+c.bias[reg]
		inTheWay := units & taken
		for _, v := range c.victims {
			if v.units&units != 0 {
				inTheWay, gain = inTheWay&^v.units, gain-v.loss
			}
		}
		net := gain
		if units&c.machine.Convention.Saved&^c.used != 0 {
			net -= c.prices.Save[reg].At(price.Once)
		} else if units&wished != 0 {
			// The range that wishes for it would need a move, and a register of its own.
			net -= c.movesOf(r.variable).Copy.At(price.Once)/2 + dearest
		}
		if inTheWay == 0 && gain+least > 0 && net > best {
			r.reg, r.worth, best = reg, gain+least, net
		}
	}
	if r.reg == 0 {
		return false
	}
	c.evictFrom(c.machine.Registers[r.reg].Units)
	c.assign(r)
	return true
}

func (c *colouring) assign(r liveRange) {
	units := c.machine.Registers[r.reg].Units
	c.taken.add(r.segments, units)
	c.eachUse(r.variable, r.segments, func(u *use) { u.reg = r.reg })
	c.used, c.ranges = c.used|units, append(c.ranges, r)
	if len(c.residents) > 0 {
		c.settle(rangeID(len(c.ranges) - 1))
	}
}

func (c *colouring) release(r *liveRange) {
	c.taken.remove(r.segments, c.machine.Registers[r.reg].Units)
	c.eachUse(r.variable, r.segments, func(u *use) { u.reg = 0 })
	r.reg = 0
}
