package regalloc

import (
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// occupancy says which registers are taken at each point. It stands in for an interference graph:
// a range interferes with a register if that is taken at any of its points.
type occupancy struct {
	taken  timeline
	barred []machine.Units // by point: taken, and not by a variable
	fixed  []machine.Units // by statement: hold arguments or results as it begins
}

// reset takes the registers that the convention and the matcher need.
func (o *occupancy) reset(m *machine.Machine, f *lir.Function) {
	points := 2 * len(f.Statements)
	o.barred, o.fixed = zeroed(o.barred, points), zeroed(o.fixed, len(f.Statements))
	for _, id := range f.Fixed {
		local := &f.Locals[id]
		units := m.Registers[local.Reg].Units
		if local.Since >= 0 {
			o.barred[after(local.Since)] |= units
		}
		for s := local.Since + 1; s <= local.Until; s++ {
			if o.fixed[s] |= units; s < local.Until {
				o.barred[after(s)] |= units
			}
		}
	}
	for s := range int32(len(f.Statements)) {
		statement := &f.Statements[s]
		o.barred[before(s)] = o.fixed[s] | statement.Reserved
		if statement.Reserved == lir.AllUnits {
			o.barred[after(s)] = lir.AllUnits
		} else if f.Tokens[statement.First].Op == ir.Call {
			o.barred[after(s)] |= ^m.Convention.Saved
		}
	}
	o.taken.reset(points)
	copy(o.taken.points, o.barred)
	for block := range o.taken.blocks {
		o.taken.summarise(point(block))
	}
}

// variablesAt returns the registers that hold variables.
func (o *occupancy) variablesAt(p point) machine.Units { return o.taken.points[p] &^ o.barred[p] }

// A timeline has a set of registers for each point.
type timeline struct {
	points []machine.Units
	blocks []machine.Units // the union for each blockLength points, so that a long range is asked about quickly
}

const blockLength = 64

func (t *timeline) reset(points int) {
	t.points, t.blocks = zeroed(t.points, points), zeroed(t.blocks, points/blockLength+1)
}

func (t *timeline) in(s segments) (units machine.Units) {
	for _, own := range s {
		// The points before the first whole block, the blocks, and the points after the last.
		first, end := (own.from+blockLength-1)/blockLength, own.to/blockLength
		if first >= end {
			units |= union(t.points[own.from:own.to])
		} else {
			units |= union(t.points[own.from:first*blockLength]) | union(t.blocks[first:end]) | union(t.points[end*blockLength:own.to])
		}
	}
	return units
}

func (t *timeline) add(s segments, units machine.Units) {
	for _, own := range s {
		for p := own.from; p < own.to; p++ {
			t.points[p] |= units
		}
		for block := own.from / blockLength; block <= (own.to-1)/blockLength; block++ {
			t.blocks[block] |= units
		}
	}
}

func (t *timeline) remove(s segments, units machine.Units) {
	for _, own := range s {
		for p := own.from; p < own.to; p++ {
			t.points[p] &^= units
		}
		for block := own.from / blockLength; block <= (own.to-1)/blockLength; block++ {
			t.summarise(block)
		}
	}
}

func union(sets []machine.Units) (all machine.Units) {
	for _, units := range sets {
		all |= units
	}
	return all
}

func (t *timeline) summarise(block point) {
	t.blocks[block] = union(t.points[block*blockLength : min(int(block+1)*blockLength, len(t.points))])
}
