package verify

import (
	"fmt"
	"slices"

	"github.com/affix/affix/ir"
)

func (f *draft) newSlot(t ir.Type, h home) *slot {
	s := &slot{id: len(f.slots), typ: t, home: h}
	s.livesOn = !s.mayBeInRegister() || f.chance(60)
	f.slots = append(f.slots, s)
	return s
}

func (f *draft) newObject(t ir.Type, local bool) *object {
	f.named++
	f.objects = append(f.objects, &object{fmt.Sprint(prefix, "array", f.named), t, local})
	return f.objects[len(f.objects)-1]
}

func (f *draft) newCell(t ir.Type, local bool) *slot {
	s := f.newSlot(t, inCell)
	s.cell, s.volatile = f.newObject(t, local), f.chance(6)
	return s
}

func (f *draft) newVariable(t ir.Type) *slot {
	if !f.chance(f.inMemory) {
		return f.newSlot(t, oneOf(f.dice, inLocal, inLocal, inWideLocal, inWideLocal, inParameter))
	}
	s := f.newSlot(t, oneOf(f.dice, inGlobal, inGlobal, inFrame))
	s.volatile = f.chance(12)
	return s
}

// fill gives the leaves below n their variables and numbers. Unless below is 0, it bounds the useful ones.
func (f *draft) fill(n *node, below int64) {
	for i, kid := range n.kids {
		bound, isDestination := below, n.Op == ir.Assign && i == 0
		if n.Op.IsShift() && i == 1 {
			bound = bitsOf(n.Type)
		} else if n.Op == ir.Switch {
			bound = n.value.n + 2
		} else if n.Op == ir.Load {
			bound = 0
		}
		if earlier := f.alias(kid); earlier != nil && !isDestination && n.Op != ir.Call {
			n.kids[i], earlier.slot.below = earlier, max(earlier.slot.below, bound)
			continue
		}
		if kid.Op == ir.Global && kid.Type.IsFloat() && !isDestination && f.chance(15) {
			kid.Op = ir.Const // which lowering makes a variable
		}
		if f.fill(kid, bound); isDestination {
			kid.slot.written, kid.slot.livesOn = true, true
		}
	}
	switch {
	case n.slot != nil:
	case n.Op == ir.Const:
		f.fillConstant(n, below)
	case n.Op == ir.Global:
		n.slot = f.newVariable(n.Type)
		n.slot.below, f.places = below, append(f.places, n)
	case n.Op == ir.Load:
		base := f.baseOf(n.kids[0])
		n.slot = f.newCell(n.Type, base != nil && base.Op == ir.LocalAddr)
		f.solve(n.kids[0], base, value{base: n.slot.cell, n: int64(n.Type.Size())})
		n.slot.below, f.places = below, slices.Insert(f.places, 0, n)
	case n.Op == ir.Call:
		base := f.baseOf(n.kids[0])
		f.unfit = f.unfit || base != nil && base.Op == ir.LocalAddr
		f.solve(n.kids[0], base, n.value)
	case n.isAddress():
		n.value = value{base: f.newObject(ir.Byte, n.Op == ir.LocalAddr), n: f.Int64N(3)}
		if n.Op == ir.GlobalAddr && f.chance(35) {
			n.value = value{base: putchar}
		}
	}
}

// alias sometimes returns an earlier place to stand for an operand.
func (f *draft) alias(n *node) *node {
	if n.slot != nil || !n.free && n.Op != ir.Global || !f.chance(f.aliasing) {
		return nil
	}
	var chosen *node
	for _, place := range f.places {
		if place.Type == n.Type && (n.free || place.Op == ir.Global) && (chosen == nil || place.slot.written || f.chance(10)) {
			chosen = place
		}
	}
	if chosen != nil && f.aliasing > 50 && f.chance(40) {
		f.aliasing = oneOf(f.dice, 0, 30)
	}
	return chosen
}

func (f *draft) fillConstant(n *node, below int64) {
	if n.Type.IsFloat() {
		n.value.f = f.fraction(n.Type)
		return
	}
	if !n.exact {
		n.value.n = n.Type.Wrap(oneOf(f.dice, f.near(f.numbers[f.rule]), f.near(f.numbers[f.rule]), f.near(f.common), f.edgy(n.Type), f.edgy(n.Type)))
		if f.manner == plain && f.chance(60) {
			n.value.n = n.Type.Wrap(oneOf(f.dice, f.near(f.numbers[f.rule]), 1))
		}
		if below > 0 && (n.value.n < 0 || n.value.n >= below) {
			n.value.n = n.Type.Wrap(oneOf(f.dice, below-1, below/2, f.Int64N(below), f.Int64N(below)))
		}
	}
	f.constants = append(f.constants, n.value.n)
}

// baseOf chooses the leaf of an address that is to hold the pointer. The rest of it is an offset.
func (f *draft) baseOf(n *node) *node {
	switch {
	case n.Type != f.pointer():
	case n.isAddress(), n.isPlace() && !n.slot.pinned:
		return n
	case n.Op == ir.Sub:
		return f.baseOf(n.kids[0])
	case n.Op == ir.Add:
		a, b := f.baseOf(n.kids[0]), f.baseOf(n.kids[1])
		if a == nil || b != nil && !a.isAddress() && (b.isAddress() || f.chance(30)) {
			return b
		}
		return a
	}
	return nil
}

// solve fixes the leaves of an address so that it comes to goal.
func (f *draft) solve(address, base *node, goal value) {
	if base == nil {
		f.unfit = true
		return
	}
	address.walk(func(n *node) {
		if n.isPlace() && !n.slot.pinned {
			n.slot.pinned, n.slot.initial = true, value{n: oneOf(f.dice, 1+f.Int64N(7), -1-f.Int64N(9), 100)}
			if n.Type.IsFloat() {
				n.slot.initial = value{f: float64(n.slot.initial.n)}
			}
		}
	})
	pointer := &base.value
	if base.isPlace() {
		pointer = &base.slot.initial
	}
	if last := len(f.objects) - 2; base.isAddress() && last >= 0 && f.objects[last] == pointer.base {
		f.objects = slices.Delete(f.objects, last, last+1)
	}
	*pointer = value{}
	trial := forecast{slots: f.initialValues()}
	*pointer = value{base: goal.base, n: f.pointer().Wrap(goal.n - trial.eval(address).n)}
	// Assemblers and linkers may refuse a symbol with an offset that takes it far outside the program.
	const farthest = 1 << 12
	f.unfit = f.unfit || base.isAddress() && (pointer.n < -farthest || pointer.n > farthest)
}
