package cfront

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

func (f *function) statement(s *tree.Stmt) {
	if s == nil || !f.reachable && !s.HasLabel {
		return
	}
	if s.Action != tree.Block {
		f.At(s.Pos)
	}
	f.calls = s.Expr != nil && s.Expr.Calls
	switch s.Action {
	case tree.Block:
		for _, inner := range s.List {
			f.statement(inner)
		}
	case tree.Evaluate:
		f.effect(s.Expr)
	case tree.Initialise:
		f.calls = slices.ContainsFunc(s.Object.Inits, func(init tree.Init) bool { return init.Value.Calls })
		f.initialise(s.Object)
	case tree.If:
		f.conditional(s)
	case tree.Loop:
		f.loop(s)
	case tree.Switch:
		f.selection(s)
	case tree.Place:
		f.place(f.labelOf(s.Label))
	case tree.Goto:
		f.jump(f.labelOf(s.Label))
	case tree.Return:
		f.returnStatement(s.Expr)
	}
	f.release(0)
}

// onlyJump returns where s goes if it does nothing else.
func onlyJump(s *tree.Stmt) *tree.Label {
	for s.Action == tree.Block && len(s.List) == 1 {
		s = s.List[0]
	}
	if s.Action == tree.Goto {
		return s.Label
	}
	return nil
}

func (f *function) conditional(s *tree.Stmt) {
	if s.Expr.IsZero() && !s.HasLabel {
		f.statement(s.Else)
		return
	}
	if to := onlyJump(s.Body); to != nil {
		f.branch(s.Expr, true, f.labelOf(to))
		f.statement(s.Else)
		return
	}
	otherwise, end := f.newLabel("else"), f.newLabel("end")
	f.branch(s.Expr, false, otherwise)
	f.statement(s.Body)
	if s.Else != nil {
		f.jump(end)
	}
	f.land(otherwise)
	f.statement(s.Else)
	f.land(end)
}

// loop puts the test at the bottom, so that each turn takes one branch.
func (f *function) loop(s *tree.Stmt) {
	top, test := f.newLabel("loop"), f.newLabel("test")
	if empty := s.Body.Action == tree.Block && len(s.Body.List) == 0 && s.Step == nil; s.TestFirst && !empty {
		f.jump(test)
	}
	f.place(top)
	f.statement(s.Body)
	f.At(s.Pos)
	f.land(f.labelOf(s.Continue))
	if s.Step != nil && f.reachable {
		f.calls = s.Step.Calls
		f.effect(s.Step)
	}
	f.land(test)
	f.calls = s.Expr.Calls
	f.branch(s.Expr, true, top)
	f.land(f.labelOf(s.Break))
}

func (f *function) returnStatement(e *tree.Expr) {
	switch result := f.object.Type.Elem; {
	case e == nil && result.IsScalar():
		f.Return(f.Int(f.types.Promoted(result).IR, 0))
	case e == nil:
		f.ReturnVoid()
	case result.IsRecord():
		f.storeRecord(address{rest: f.result}, e, true)
		f.ReturnVoid()
	case e.IsTest():
		f.either(e, func() { f.returnValue(f.Int(e.Type.IR, 1)) }, func() { f.returnValue(f.Int(e.Type.IR, 0)) })
	default:
		f.deliver(e, func(e *tree.Expr) {
			x := f.value(e)
			f.steps = slices.DeleteFunc(f.steps, func(step *tree.Expr) bool { return isPrivate(step.X.Object) })
			f.returnValue(f.settle(x, 0))
		})
	}
	f.reachable = false
}

func (f *function) returnValue(x ir.Expr) {
	f.Return(x)
	f.reachable = false
}
