package cfront

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

// assignment emits any operator that stores, and returns its value if that is wanted.
func (f *function) assignment(e *tree.Expr, wanted bool) (result ir.Expr) {
	if e.Type.IsRecord() {
		f.assignRecord(e, false)
		return result
	}
	if e.Form == tree.Postfix && wanted && f.canDefer(e) {
		f.steps = append(f.steps, e)
		return f.value(e.X)
	}
	mark, old, eager := len(f.steps), f.old, f.eager
	p := f.placeOf(e.X)
	if e.Form != tree.Assign {
		// The read and the write are one act to any function that is called, so calls come first.
		f.eager = eager || !f.stable[p.variable]
		p.address = f.pin(p.address)
		f.old = f.load(p, e.Type)
	}
	if e.Form == tree.Postfix && wanted {
		if result = f.save(f.old); p.typ.Volatile || p.bits != nil {
			f.old = result
		}
	}
	if wanted && !exists(result) {
		result = f.storeKeeping(p, e)
	} else {
		f.storeValue(p, e.Y)
	}
	f.old, f.eager = old, eager
	f.takeSteps(mark)
	return result
}

func (f *function) storeValue(p place, e *tree.Expr) {
	switch {
	case exists(p.variable):
		f.assignVariable(p.variable, e)
	case p.bits != nil && e.Calls: // the call may change the neighbouring fields
		f.store(p, f.reusable(f.value(e)))
	default:
		f.store(p, f.value(e))
	}
}

// storeKeeping is storeValue for an assignment whose own value is used.
func (f *function) storeKeeping(p place, assignment *tree.Expr) ir.Expr {
	if f.stable[p.variable] {
		f.assignVariable(p.variable, assignment.Y)
		return p.variable
	}
	x := f.reusable(f.settled(assignment.Y))
	if f.store(p, x); p.bits != nil {
		return f.extract(f.convert(x, p.typ, f.types.Promoted(p.typ)), 0, p.bits, assignment.Type)
	}
	return x
}

func (f *function) assignVariable(variable ir.Expr, e *tree.Expr) {
	f.deliver(e, func(e *tree.Expr) {
		mark := len(f.steps)
		f.Assign(variable, f.value(e))
		// In i = f(i++) the step comes first, and so is lost.
		kept := slices.DeleteFunc(f.steps[mark:], func(step *tree.Expr) bool { return f.locals[step.X.Object] == variable })
		f.steps = f.steps[:mark+len(kept)]
		f.takeSteps(mark)
	})
}
