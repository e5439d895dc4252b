package random

import "github.com/affix/affix/ir"

// A cursor is a pointer that steps along an array, as auto-increment and auto-decrement would.
type cursor struct {
	pointer, start, element ir.Expr
	step                    int64
	stepsFirst              bool
}

const walkSteps = 3

func (f *function) newCursor(t ir.Type) cursor {
	a, _ := pickWhere(f.dice, f.arrays, func(a array) bool { return a.element == t })
	size := int64(f.size(t))
	c := cursor{pointer: f.private("cursor", ir.Ptr), start: f.Offset(a.base(f), size*arrayLength/2), step: size}
	if f.oneIn(5) {
		c.step *= 2
	}
	if f.oneIn(2) {
		c.step = -c.step
	}
	c.stepsFirst, c.element = c.step < 0 != f.oneIn(6), f.load(t, c.pointer)
	if t.IsInteger() && f.oneIn(8) {
		c.element = f.load(ir.Byte, c.pointer)
	}
	f.Assign(c.pointer, c.start)
	return c
}

// walk steps one or two cursors, in a line or in a loop.
func (f *function) walk() {
	t := f.anyType()
	cursors := []cursor{f.newCursor(t)}
	if f.oneIn(3) {
		cursors = append(cursors, f.newCursor(t))
	}
	top, exit := f.NewLabel("walk"), f.NewLabel("exit")
	if first := cursors[0]; f.oneIn(2) {
		for range f.between(1, walkSteps) {
			f.repeated(exit, func() { f.step(cursors) })
		}
	} else {
		f.Label(top)
		f.repeated(exit, func() { f.step(cursors) })
		end := f.Offset(first.start, walkSteps*first.step)
		f.Branch(pick(f.dice, approaching(first.step), ir.Ne), first.pointer, end, top)
	}
	f.Label(exit)
	for _, c := range cursors {
		f.observe(f.Binary(ir.Sub, c.pointer, c.start))
	}
}

func (f *function) step(cursors []cursor) {
	advance := func(first bool) {
		for _, c := range cursors {
			if c.stepsFirst == first {
				f.advance(c.pointer, c.step)
			}
		}
	}
	advance(true)
	after := f.useElements(cursors[0].element, cursors[len(cursors)-1].element)
	advance(false)
	after()
}

// useElements makes one statement that uses x and y, which may be the same.
// The result finishes what must wait until the cursors have stepped.
func (f *function) useElements(x, y ir.Expr) (after func()) {
	defer f.focusOn(x, y)()
	t := x.Type()
	if y.Type() != t {
		y = f.resized(t, y)
	}
	switch kind := f.IntN(8); {
	case kind == 0 && x != y:
		f.Assign(x, y)
	case kind <= 1:
		f.update(x)
	case kind == 2:
		f.Assign(x, f.value(t, f.IntN(2)))
	case kind == 3:
		f.observe(x)
	case kind == 4 && t.IsInteger():
		// The step is not made if the branch is taken, so it may not be folded into the operand.
		f.Branch(pick(f.dice, relations...), x, f.integer(t, 0), f.exits[len(f.exits)-1])
	default:
		result := f.variable(t)
		if t.IsInteger() && f.oneIn(2) {
			y = f.operation(y, 0)
		}
		f.Assign(result, y)
		return func() { f.observe(result) }
	}
	return func() {}
}
