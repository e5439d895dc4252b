package random

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/fold"
)

// block makes the body of a conditional or a loop.
// Once in some programs it is too long for a short branch to span.
func (f *function) block() {
	if f.hasFar || !f.oneIn(12) {
		f.statements(f.between(1, 2))
		return
	}
	f.hasFar = true
	length := f.between(4, 24)
	if f.size(ir.Ptr) == 8 && f.oneIn(8) {
		length *= 12
	}
	for range length {
		f.assignment()
	}
}

func (f *function) conditional() {
	otherwise := f.NewLabel("else")
	f.branch(otherwise)
	if f.oneIn(4) {
		f.branch(otherwise)
	}
	f.block()
	if f.oneIn(2) {
		f.Label(otherwise)
		return
	}
	end := f.NewLabel("end")
	f.Goto(end)
	f.Label(otherwise)
	f.statement()
	f.Label(end)
}

func (f *function) jumpTable() {
	t, end := f.integerType(), f.NewLabel("end")
	cases := []ir.Target{end}
	for range f.between(2, 4) {
		cases = append(cases, f.NewLabel("case"))
	}
	table := make([]ir.Target, f.between(1, 8))
	if f.oneIn(20) {
		table = make([]ir.Target, f.between(60, 140)) // past short immediates, and the sign of a byte
	}
	for i := range table {
		table[i] = pick(f.dice, cases...)
	}
	index := f.index(8, 1)
	switch n := f.IntN(6); {
	case n == 0 || len(table) > 8:
		index = f.variableInteger(pick(f.dice, t, ir.Byte), 1)
	case n == 1:
		index = f.Binary(ir.Sub, index, f.Int(index.Type(), int64(f.between(1, 3))))
	case n == 2:
		// Only the high half may put this index past the table.
		index = f.masked(t, 3|1<<f.between(f.bits(t)/2, f.bits(t)-1), 0)
	}
	f.Switch(index, pick(f.dice, cases...), table...)
	for _, label := range cases[1:] {
		f.Label(label)
		if f.oneIn(3) {
			f.statement()
		} else {
			f.observeInline(f.Int(ir.Word, f.startValue(ir.Word)))
		}
		if !f.oneIn(4) {
			f.Goto(end)
		}
	}
	f.Label(end)
}

// private returns a variable that no other statement assigns. A global will do,
// since a function calls itself only from outside its loops.
func (f *function) private(name string, t ir.Type) ir.Expr {
	if f.oneIn(5) {
		return f.Global(f.data(name, ir.Scalar(t)))
	}
	return f.Var(name, t)
}

// A count is the course of a loop: the counter goes from first by step while it stands in a relation to a limit.
type count struct {
	first, limit ir.Expr
	step         int64
	relation     ir.Op
	isIndex      bool // the counter is from 0 to 7 in the body
}

const maxTrips = 7

func (f *function) count(t ir.Type) count {
	n, zero := f.Int(t, int64(f.between(1, maxTrips-2))), f.Int(t, 0)
	if f.oneIn(3) {
		small, _ := pickWhere(f.dice, f.smalls, func(v variable) bool { return v.typ == t })
		n = small.get(f)
	}
	switch f.IntN(8) {
	case 0, 1, 2:
		return count{n, zero, -1, pick(f.dice, ir.Ne, ir.Ne, ir.Gt, ir.Gt, ir.Ge, ir.GtU), true}
	case 3:
		return count{n, f.Int(t, -1), -1, pick(f.dice, ir.Ne, ir.Gt), true}
	case 4, 5:
		return count{zero, n, 1, pick(f.dice, ir.Lt, ir.Le, ir.Ne, ir.LtU, ir.LeU), true}
	case 6:
		return count{zero, n, int64(f.between(2, 3)), pick(f.dice, ir.Lt, ir.Le), true}
	}
	// Count across the point where the sign changes, or where the low half carries.
	edge, step := int64(1)<<pick(f.dice, f.bits(t)-1, f.bits(t)/2), pick[int64](f.dice, 1, -1)
	return count{f.Int(t, edge-2*step), f.Int(t, edge+2*step), step, pick(f.dice, approaching(step), ir.Ne), false}
}

// approaching returns the unsigned relation of a value to a limit that it is stepping towards.
func approaching(step int64) ir.Op {
	if step < 0 {
		return ir.GtU
	}
	return ir.LtU
}

func (f *function) countedLoop() {
	counter := f.private("i", f.integerType())
	c := f.count(counter.Type())
	top, test, exit := f.NewLabel("loop"), f.NewLabel("test"), f.NewLabel("exit")
	f.Assign(counter, c.first)
	testsFirst := f.oneIn(4)
	if testsFirst {
		f.Goto(test)
	}
	f.Label(top)
	indexes := f.indexes
	if c.isIndex {
		f.indexes = append(indexes, counter)
	}
	f.repeated(exit, f.block)
	f.indexes = indexes
	f.advance(counter, c.step)
	if testsFirst {
		f.Label(test)
	}
	if f.oneIn(6) {
		f.Branch(fold.Mirror(c.relation), c.limit, counter, top)
	} else {
		f.Branch(c.relation, counter, c.limit, top)
	}
	f.Label(exit)
	if f.oneIn(2) {
		f.observe(counter)
	}
}

func (f *function) repeated(exit ir.Target, body func()) {
	const usualTrips = 4
	f.exits, f.repeats = append(f.exits, exit), f.repeats*usualTrips
	body()
	f.exits, f.repeats = f.exits[:len(f.exits)-1], f.repeats/usualTrips
}

// advance adds a step to a variable, most often in the plainest way.
func (f *function) advance(v ir.Expr, step int64) {
	if step < 0 != f.oneIn(8) {
		f.Assign(v, f.Binary(ir.Sub, v, f.Int(v.Type(), -step)))
	} else if f.oneIn(10) {
		f.Assign(v, f.Binary(ir.Add, f.Int(v.Type(), step), v))
	} else {
		f.Assign(v, f.Binary(ir.Add, v, f.Int(v.Type(), step)))
	}
}
