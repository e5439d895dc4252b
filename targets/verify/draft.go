package verify

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md/lr"
)

// A draft is an aimed case in the making: a function around a few statements, and the inputs to call it with.
type draft struct {
	*deriver
	dice
	seed       feature
	manner     manner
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

// A manner is a kind of case.
type manner uint8

const (
	varied   manner = iota
	plain           // the least context and the simplest operands, so that one instruction is often all the code
	repeated        // a plain value from memory, computed twice, so that what registers are known to hold is trusted
)

// newDraft turns statements of the lowered grammar back into source IR. It returns nil if they have no
// defined meaning. A seed gives the same statements whatever comes after them.
func (g *deriver) newDraft(seed feature, rule lr.RuleID, m manner, after sequel) *draft {
	d := newDice(uint64(seed), 0)
	f := &draft{deriver: g, dice: d, seed: seed, manner: m, rule: rule, aliasing: oneOf(d, 0, 0, 30, 60, 95), inMemory: oneOf(d, 0, 40, 40, 80)}
	switch m {
	case plain:
		f.aliasing, f.inMemory = oneOf(d, 0, 95, 95), oneOf(d, 0, 0, 60)
	case repeated:
		f.aliasing, f.inMemory = 0, 100
	}
	for _, statement := range g.derive(d, rule, m != varied) {
		f.add(statement)
	}
	if f.statements == nil || f.unfit {
		return nil
	}
	if f.gap = 1; m == varied && f.hasJump() && len(f.gaps) > 0 && f.chance(35) {
		f.widenGap()
	}
	if m == varied && f.chance(25) {
		f.addBystanders()
	}
	if m == varied && f.chance(10) {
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
	if statement.Op == ir.Assign && statement.kids[1].Op != ir.Call {
		if f.manner == repeated {
			statement.kids[1] = repeat(statement.kids[1])
		} else if f.manner == varied && f.chance(15) {
			statement.kids[1] = f.crowd(statement.kids[1])
		}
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
	// With no argument to show, only the result shows that the call was made.
	if len(f.received) > 0 && f.chance(50) {
		return f.call
	}
	return operator(ir.Assign, f.call.Type, operator(ir.Global, f.call.Type), f.call)
}

// putchar is the one external symbol that every target has.
var putchar = &object{name: "putchar"}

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

// repeat adds to a value its own variables, and then itself again.
func repeat(n *node) *node {
	sum := n
	for _, kid := range slices.Backward(n.kids) {
		if kid.isPlace() && kid.Type == n.Type && !kid.slot.isPointer() {
			sum = operator(ir.Add, n.Type, sum, kid)
		}
	}
	return operator(ir.Add, n.Type, sum, n)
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
