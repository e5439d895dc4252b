package cfront

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

var opposite = map[ir.Op]ir.Op{ir.Eq: ir.Ne, ir.Ne: ir.Eq, ir.Lt: ir.Ge, ir.Ge: ir.Lt, ir.Gt: ir.Le, ir.Le: ir.Gt,
	ir.LtU: ir.GeU, ir.GeU: ir.LtU, ir.GtU: ir.LeU, ir.LeU: ir.GtU}

// branch jumps to a label if a test comes out as wanted.
func (f *function) branch(test *tree.Expr, wanted bool, to *label) {
	if !f.reachable {
		return
	}
	switch test.Form {
	case tree.Const:
		if test.IsZero() != wanted {
			f.jump(to)
		}
	case tree.Not:
		f.branch(test.X, !wanted, to)
	case tree.And, tree.Or:
		decisive, decided := test.Form == tree.Or, to
		if decisive != wanted {
			decided = f.newLabel("skip")
		}
		f.branch(test.X, decisive, decided)
		f.branch(test.Y, wanted, to)
		if decided != to {
			f.land(decided)
		}
	default:
		defer f.release(len(f.busy))
		f.comparison(test, wanted, to)
	}
}

func (f *function) comparison(test *tree.Expr, wanted bool, to *label) {
	var x, y ir.Expr
	if f.comparesAfterStep(test) {
		f.effect(test.X)
		x, y = f.value(test.X.X), f.Int(test.Y.Type.IR, test.Y.Int+test.X.Int)
	} else {
		x, y = f.settled(test.X), f.settled(test.Y)
	}
	switch op := test.Op; {
	case wanted:
		f.Branch(op, x, y, to.target())
	case op != ir.Eq && op != ir.Ne && x.Type().IsFloat() && !f.options.Layout.Formats[x.Type()].Finite:
		// With a NaN, neither an order nor its opposite holds.
		skip := f.newLabel("skip")
		f.Branch(op, x, y, skip.target())
		f.jump(to)
		f.land(skip)
	default:
		f.Branch(opposite[op], x, y, to.target())
	}
}

// comparesAfterStep reports whether a test such as n-- != 0 can be made as --n != -1, without a temporary.
func (f *function) comparesAfterStep(test *tree.Expr) bool {
	step, t := test.X, test.X.Type
	if step.Form != tree.Postfix || test.Y.Form != tree.Const || !f.canDefer(step) || !t.IsInteger() || t.Kind == tree.Bool {
		return false
	}
	moved := t.Wrap(test.Y.Int + step.Int)
	return test.Op == ir.Eq || test.Op == ir.Ne || !t.Unsigned && t.Kind >= tree.Int && (moved > test.Y.Int) == (step.Int > 0)
}

// either emits one thing for when a test holds, and another for when it does not.
func (f *function) either(test *tree.Expr, then, otherwise func()) {
	second, end := f.newLabel("else"), f.newLabel("end")
	if f.branch(test, false, second); f.reachable {
		then()
	}
	f.jump(end)
	if f.land(second); f.reachable {
		otherwise()
	}
	f.land(end)
}

// deliver hands each alternative of a ?: to use on its own path, so that they need not meet in a temporary.
func (f *function) deliver(e *tree.Expr, use func(*tree.Expr)) {
	for e.Form == tree.Convert && e.Type.IR == e.X.Type.IR {
		e = e.X
	}
	if e.Form != tree.Choice {
		defer f.release(len(f.busy))
		use(e)
		return
	}
	f.either(e.X, func() { f.deliver(e.Y, use) }, func() { f.deliver(e.Z, use) })
}
