package verify

import (
	"fmt"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md/lr"
)

// A draft is an aimed case in the making: a function around a few statements, and the inputs to call it with.
type draft struct {
	*deriver
	dice
	seed       feature
	rule       lr.RuleID
	statements []*node
	slots      []*slot
	objects    []*object
	named      int     // objects so far, with those since dropped
	constants  []int64 // in the statements
	unfit      bool

	places   []*node // that a later operand may repeat; the destination is first
	aliasing int     // how often one does, in percent
	inMemory int     // how often a variable is not in a register, in percent

	call     *node
	received []*slot
	fixed    int // arguments before the variable ones; 0 if the callee is not variadic

	frame    int64 // bytes of unused locals
	gap      int   // statements between a jump and its label
	backward bool
	forgets  bool // a label before the statements leaves the code generator knowing nothing
	shuffle  uint // decides the order in which the slots are set

	runs    [][]value
	reached int // the most statements that a run executes
}

// newDraft turns statements of the lowered grammar back into source IR. It returns nil if they have no
// defined meaning. A seed gives the same statements whatever comes after them.
func (g *deriver) newDraft(seed feature, rule lr.RuleID, after sequel) *draft {
	d := newDice(uint64(seed), 0)
	f := &draft{deriver: g, dice: d, seed: seed, rule: rule, aliasing: oneOf(d, 0, 0, 30, 60, 95), inMemory: oneOf(d, 0, 40, 40, 80)}
	for _, statement := range g.derive(d, rule) {
		f.add(statement)
	}
	if f.statements == nil || f.unfit {
		return nil
	}
	if f.gap = 1; f.hasJump() && len(f.gaps) > 0 && f.chance(25) {
		f.widenGap()
	}
	if f.chance(20) {
		f.addBystanders()
	}
	if f.chance(8) {
		f.frame = min(max(f.near(f.common), 0)+oneOf[int64](d, 0, 130, 2100, 33000), 1<<min(bitsOf(f.pointer())-4, 17))
	}
	f.backward, f.forgets, f.shuffle = f.chance(40), f.chance(60), f.Uint()
	f.addSequel(after)
	if !f.findInput() {
		return nil
	}
	return f
}

// widenGap puts the label just within, or just beyond, the reach of some instruction. A long gap is dear, and so rare.
func (f *draft) widenGap() {
	const longestUsual = 200
	if gap := oneOf(f.dice, f.gaps...); gap < longestUsual || f.IntN(gap) < longestUsual/4 {
		f.gap = max(1, gap+oneOf(f.dice, 2, 2, 1, 0, -1, -2, -3))
	}
}

func (f *draft) pointer() ir.Type { return f.Machine.Layout.Pointer }

func (f *draft) anyType() ir.Type {
	for {
		if t := ir.Byte + ir.Type(f.IntN(int(ir.Double))); f.Machine.Layout.Has(t) {
			return t
		}
	}
}

func (f *draft) registersFor(t ir.Type) int {
	return len(f.Machine.Classes[f.Machine.Types[t].Class].Registers)
}

// add appends a statement, with the statements that step its pointers.
func (f *draft) add(statement *node) {
	switch statement.Op {
	case ir.Arg, ir.Call:
		statement = f.newCall(statement)
	case ir.Switch:
		statement.value.n = 1 + f.Int64N(5)
		if n := f.near(f.numbers[f.rule]); f.chance(40) && 0 < n && n <= 300 {
			statement.value.n = n
		} else if f.chance(10) {
			statement.value.n = oneOf[int64](f.dice, 129, 256, 300)
		}
	}
	var before, after []*node
	statement.walk(func(n *node) {
		if n.Op == ir.PreDec {
			before = append(before, f.unfold(n, ir.Sub))
		} else if n.Op == ir.PostInc {
			after = append(after, f.unfold(n, ir.Add))
		}
	})
	f.fill(statement, 0)
	if statement.Op == ir.Assign && statement.kids[1].Op != ir.Call && f.chance(12) {
		statement.kids[1] = f.crowd(statement.kids[1])
	}
	for _, step := range before {
		step.kids[0].slot.initial.n += step.kids[1].kids[1].value.n
	}
	f.statements = slices.Concat(f.statements, before, []*node{statement}, after)
}

// unfold makes a stepping access a plain one, and returns the statement that steps its pointer.
func (f *draft) unfold(n *node, op ir.Op) *node {
	t, size := f.pointer(), int64(n.Type.Size())
	pointer := f.newSlot(t, inLocal)
	n.Op, n.kids, n.free, n.slot = ir.Load, []*node{pointer.read()}, false, f.newCell(n.Type, false)
	pointer.pinned, pointer.initial, pointer.written, pointer.livesOn = true, value{base: n.slot.cell, n: size}, true, true
	return operator(ir.Assign, t, pointer.read(), operator(op, t, pointer.read(), constant(t, size)))
}

// newCall builds a whole call round an argument or a callee.
func (f *draft) newCall(part *node) *node {
	f.unfit = f.unfit || f.call != nil
	f.call = operator(ir.Call, f.Machine.Layout.Int, operator(ir.GlobalAddr, f.pointer()))
	f.call.value.base = &object{name: prefix + "callee"}
	for range oneOf(f.dice, 0, 0, 1, 1, 2, 3, f.IntN(12)) {
		f.call.kids = append(f.call.kids, operator(ir.Global, f.anyType()))
	}
	if part.Op == ir.Call {
		f.call.kids[0] = part.kids[0]
	} else {
		f.call.kids = slices.Insert(f.call.kids, 1+f.IntN(len(f.call.kids)), part.kids[0])
	}
	if part.Op == ir.Call && part.kids[0].Op == ir.GlobalAddr && f.chance(40) {
		f.call.value.base, f.call.kids = putchar, append(f.call.kids[:1], operator(ir.Global, ir.Byte))
	}
	for _, argument := range f.call.kids[1:] {
		f.received = append(f.received, f.newSlot(argument.Type, inCallee))
		f.call.Type = f.received[0].typ
	}
	if f.call.value.base == putchar {
		return f.call
	}
	if len(f.received) > 0 && f.chance(20) {
		f.fixed = 1 + f.IntN(len(f.received))
	}
	if f.chance(50) {
		return f.call
	}
	return operator(ir.Assign, f.call.Type, operator(ir.Global, f.call.Type), f.call)
}

// putchar is the one external symbol that every target has.
var putchar = &object{name: "putchar"}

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
		if n.Op == ir.GlobalAddr && f.chance(10) {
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
		if below > 0 && (n.value.n < 0 || n.value.n >= below) {
			n.value.n = oneOf(f.dice, below-1, below/2, f.Int64N(below), f.Int64N(below))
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

// crowd keeps about as many other results waiting as there are registers while an operand is computed.
func (f *draft) crowd(n *node) *node {
	t := n.Type
	source := f.newSlot(t, inGlobal)
	source.pinned, source.initial = true, constant(t, 37).value
	for i := range max(1, f.registersFor(t)+1-f.IntN(4)) {
		n = operator(oneOf(f.dice, ir.Add, ir.Sub), t, operator(ir.Sub, t, source.read(), constant(t, int64(2+3*i))), n)
	}
	return n
}

// addBystanders keeps other variables alive in registers across the statements.
func (f *draft) addBystanders() {
	t := oneOf(f.dice, f.pointer(), f.anyType(), f.slotType())
	for i := range 1 + f.IntN(min(f.registersFor(t), 16)) {
		s := f.newSlot(t, inLocal)
		s.livesOn, s.pinned, s.initial = true, true, constant(t, int64(71+5*i)).value
	}
}

func (f *draft) slotType() ir.Type {
	if len(f.slots) == 0 {
		return f.pointer()
	}
	return oneOf(f.dice, f.slots...).typ
}
