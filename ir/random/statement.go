package random

import "github.com/affix/affix/ir"

var (
	relations      = []ir.Op{ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.Gt, ir.Ge, ir.LtU, ir.LeU, ir.GtU, ir.GeU}
	floatRelations = relations[:6]
)

func (f *function) statements(n int) {
	for range n {
		f.statement()
	}
}

func (f *function) statement() {
	const maxNesting = 2
	f.spend(1)
	if f.nesting < maxNesting && f.oneIn(3+3*f.nesting) {
		f.nesting++
		pick(f.dice, f.conditional, f.conditional, f.countedLoop, f.countedLoop, f.walk, f.walk, f.jumpTable)()
		f.nesting--
		return
	}
	if len(f.floats) > 0 && f.oneIn(6) {
		f.floatStatement(pick(f.dice, f.floats...))
		return
	}
	pick(f.dice,
		f.assignment, f.assignment, f.assignment, f.assignment, f.assignment, f.assignment,
		f.assignAndTest, f.assignAndTest, f.assignAndTest, f.atBoundaries, f.atBoundaries, f.guardedDivision,
		f.comparison, f.pressure, f.repoint, f.callStatement, f.pendingAcrossCall, f.jumpOut,
	)()
}

// focusOn makes operands likely to be the given places, until the result is called.
func (f *function) focusOn(places ...ir.Expr) (restore func()) {
	n := len(f.focus)
	f.focus = append(f.focus, places...)
	return func() { f.focus = f.focus[:n] }
}

// update assigns a place, often from its own value.
func (f *function) update(place ir.Expr) {
	defer f.focusOn(place)()
	t := place.Type()
	if t.IsFloat() {
		f.Assign(place, f.value(t, f.IntN(2)))
		return
	}
	switch f.IntN(12) {
	case 0, 1, 2, 3:
		f.Assign(place, f.operation(place, f.depth()-1))
	case 4:
		f.Assign(place, f.Binary(pick(f.dice, ir.Add, ir.Sub), place, f.Int(t, 1)))
	case 5:
		f.Assign(place, f.Unary(pick(f.dice, ir.Neg, ir.Not), place))
	case 6:
		// As C would: widen, operate, narrow.
		f.Assign(place, f.resized(t, f.operation(f.resized(pick(f.dice, f.integers...), place), 0)))
	case 7:
		f.Assign(place, f.integer(t, 0))
	default:
		f.Assign(place, f.integer(t, f.depth()))
	}
}

func (f *function) assignment() {
	place := f.place(f.anyType(), f.IntN(3))
	f.update(place)
	if !f.oneIn(3) {
		f.observe(place)
	}
}

// record makes the outcome of a comparison count in the output.
func (f *function) record(op ir.Op, x, y ir.Expr) {
	skip := f.NewLabel("skip")
	f.Branch(op, x, y, skip)
	f.observeInline(f.Int(ir.Word, 2*f.Int64N(1<<14)+1))
	f.Label(skip)
}

// assignAndTest tempts a back end to use the flags that arithmetic leaves.
func (f *function) assignAndTest() {
	t := f.integerType()
	place, zero := f.place(t, 0), f.Int(t, 0)
	if f.oneIn(2) {
		f.Assign(place, f.nearOverflow(t))
	}
	if f.oneIn(2) {
		f.Assign(place, f.Binary(pick(f.dice, ir.Add, ir.Sub), place, pick(f.dice, f.Int(t, 1), f.Int(t, 1), f.operand(t, 0))))
	} else {
		f.update(place)
	}
	if f.oneIn(8) {
		f.update(f.place(f.integerType(), 0))
	}
	for range f.between(1, 2) {
		if op := pick(f.dice, relations...); f.oneIn(6) {
			f.record(op, zero, place)
		} else {
			f.record(op, place, zero)
		}
	}
}

func (f *function) nearOverflow(t ir.Type) ir.Expr {
	least, half := int64(-1)<<(f.bits(t)-1), int64(1)<<(f.bits(t)/2)
	return f.Int(t, pick(f.dice, 0, 1, -1, least, ^least, half, half-1, half/2))
}

// atBoundaries operates on boundary values that are held in variables.
func (f *function) atBoundaries() {
	t := f.integerType()
	x, y := f.place(t, -1), f.variable(t)
	f.Assign(x, pick(f.dice, f.constant, f.nearOverflow)(t))
	f.Assign(y, pick(f.dice, f.constant, f.nearOverflow)(t))
	switch f.IntN(4) {
	case 0:
		f.record(pick(f.dice, relations...), x, y)
	case 1:
		f.divideIfDefined(x, y)
	case 2:
		f.observe(f.operation(x, -1))
	default:
		f.observe(f.Binary(pick(f.dice, totalOps...), x, y))
	}
	f.Assign(y, f.Int(t, f.startValue(t)))
}

// guardedDivision divides by a plain place, which an expression alone cannot do safely.
func (f *function) guardedDivision() {
	t := f.integerType()
	defer f.withoutCalls()()
	f.divideIfDefined(f.operand(t, 0), f.operand(t, 0))
}

func (f *function) withoutCalls() (restore func()) {
	leaf, focus := f.leaf, f.focus
	f.leaf, f.focus = true, nil
	return func() { f.leaf, f.focus = leaf, focus }
}

// divideIfDefined needs operands that make no calls.
func (f *function) divideIfDefined(x, y ir.Expr) {
	op, t, skip := pick(f.dice, divisions...), x.Type(), f.NewLabel("skip")
	f.Branch(ir.Eq, y, f.Int(t, 0), skip)
	if op == ir.Div || op == ir.Rem {
		f.Branch(ir.Eq, y, f.Int(t, -1), skip)
	}
	result := f.variable(t)
	f.Assign(result, f.Binary(op, x, y))
	f.observe(result)
	f.Label(skip)
}

// condition returns a relation and its operands.
func (f *function) condition() (op ir.Op, x, y ir.Expr) {
	t := f.anyType()
	if t.IsFloat() {
		x = f.float(t, f.depth()-1).Expr
		return pick(f.dice, floatRelations...), x, pick(f.dice, x, f.Float(t, 0), f.float(t, 0).Expr, f.float(t, 1).Expr)
	}
	op, x = pick(f.dice, relations...), f.variableInteger(t, f.depth()-1)
	switch f.IntN(8) {
	case 0:
		return op, f.eitherOrder(ir.And, x, f.integer(t, 0)), f.Int(t, 0)
	case 1:
		y = f.Int(t, 0)
	case 2:
		y = f.constant(t)
	case 3:
		// Operands that differ in one bit have equal halves.
		x = f.operand(t, 0)
		y = f.Binary(ir.Xor, x, f.Int(t, int64(min(f.IntN(4), 1))<<f.IntN(f.bits(t))))
	default:
		y = f.integer(t, f.depth()-1)
	}
	if f.oneIn(5) {
		x, y = y, x
	}
	return op, x, y
}

func (f *function) comparison() { f.record(f.condition()) }

func (f *function) branch(target ir.Target) {
	op, x, y := f.condition()
	f.Branch(op, x, y, target)
}

func (f *function) pressure() {
	length := f.between(4, 7+2*f.size(ir.Ptr))
	switch t := f.anyType(); {
	case t.IsFloat():
		f.observe(f.allBits(f.floatComb(t, length)))
	case f.oneIn(2):
		f.observe(f.comb(t, length))
	default:
		place := f.place(t, 1)
		f.Assign(place, f.bushy(t, f.between(2, f.Depth+1)))
		f.observe(place)
	}
}

func (f *function) repoint() {
	p := pick(f.dice, f.pointers...)
	f.Assign(p.get(f), f.address(p.pointee, p.needsGlobal, 1))
	f.observe(f.Load(p.element, p.get(f)))
}

func (f *function) callStatement() {
	if c, ok := f.affordable(false); ok {
		f.Do(f.call(c, f.depth()))
	} else {
		f.assignment()
	}
}

// pendingAcrossCall leaves a place, or the address of one, waiting while a call changes it.
func (f *function) pendingAcrossCall() {
	if f.leaf {
		f.assignment()
		return
	}
	t := f.integerType()
	p, _ := pickWhere(f.dice, f.pointers, func(p pointer) bool { return p.element == t })
	place, through := f.place(t, -1), f.Load(t, p.get(f))
	var call ir.Expr
	if f.oneIn(3) {
		target := f.address(p.pointee, p.needsGlobal, -1)
		place, call = through, f.Call(f.setter(ir.Ptr), f.Addr(p.get(f)), target)
	} else {
		call = f.Call(f.setter(t), f.Addr(place), f.Int(t, f.startValue(t)))
	}
	call = f.resized(t, call)
	switch f.IntN(4) {
	case 0:
		f.record(pick(f.dice, relations...), place, f.combine(call, place))
	case 1:
		f.Assign(place, pick(f.dice, call, f.combine(place, call)))
		f.observe(place)
	default:
		f.observe(f.combine(place, f.combine(call, place)))
	}
}

// jumpOut at times leaves a loop, or the function.
func (f *function) jumpOut() {
	if len(f.exits) > 0 {
		f.branch(pick(f.dice, f.exits...))
		return
	}
	stay, t := f.NewLabel("stay"), f.integerType()
	f.Branch(ir.Ne, f.masked(t, 7, 0), f.Int(t, int64(f.IntN(8))), stay)
	f.leave()
	f.Label(stay)
}
