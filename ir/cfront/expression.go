package cfront

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

// value returns the value of a scalar, or the address of a record.
func (f *function) value(e *tree.Expr) ir.Expr {
	if e.Type.IsRecord() {
		return f.pointer(f.locate(e))
	}
	t := f.held(e.Pos, e.Type)
	switch e.Form {
	case tree.Const:
		if t.IsFloat() {
			return f.floatConstant(e)
		}
		return f.Int(t, e.Int)
	case tree.Var, tree.Literal, tree.Deref:
		return f.load(f.placeOf(e), e.Type)
	case tree.Addr:
		return f.pointer(f.addressIn(e))
	case tree.Convert:
		if e.X.Bits != nil {
			return f.load(f.placeOf(e.X), e.Type)
		}
		return f.convert(f.value(e.X), e.X.Type, e.Type)
	case tree.Unary:
		return f.Unary(e.Op, f.value(e.X))
	case tree.Binary:
		if e.Type.Kind == tree.Pointer {
			return f.pointer(f.addressIn(e))
		}
		return f.Binary(e.Op, f.value(e.X), f.value(e.Y))
	case tree.Choice:
		result := f.temporary(ir.Scalar(t))
		f.assignVariable(result, e)
		return result
	case tree.Comma:
		return f.value(f.lastOf(e))
	case tree.Assign, tree.Update, tree.Postfix:
		return f.assignment(e, true)
	case tree.Old:
		return f.old
	case tree.Call:
		return f.callValue(e)
	case tree.VaArg:
		mark, result := len(f.steps), f.temporary(ir.Scalar(t))
		f.VaArg(result, f.value(e.X))
		f.takeSteps(mark)
		return result
	}
	return f.truthValue(e)
}

func (f *function) truthValue(test *tree.Expr) ir.Expr {
	result, end := f.save(f.Int(test.Type.IR, 0)), f.newLabel("false")
	if f.branch(test, false, end); f.reachable {
		f.Assign(result, f.Int(test.Type.IR, 1))
	}
	f.land(end)
	return result
}

// lastOf evaluates all of a comma expression but its last operand.
func (f *function) lastOf(comma *tree.Expr) *tree.Expr {
	for _, e := range comma.List[:len(comma.List)-1] {
		f.effect(e)
	}
	return comma.List[len(comma.List)-1]
}

// effect evaluates e for its side effects alone.
func (f *function) effect(e *tree.Expr) {
	defer f.release(len(f.busy))
	mark := len(f.steps)
	switch e.Form {
	case tree.Assign, tree.Update, tree.Postfix:
		f.assignment(e, false)
	case tree.Call:
		f.callForEffect(e)
	case tree.Comma:
		f.effect(f.lastOf(e))
	case tree.Choice:
		f.deliver(e, f.effect)
	case tree.And, tree.Or:
		end := f.newLabel("end")
		if f.branch(e.X, e.Form == tree.Or, end); f.reachable {
			f.effect(e.Y)
		}
		f.land(end)
	case tree.VaStart:
		f.VaStart(f.value(e.X))
	case tree.VaArg:
		f.value(e)
	case tree.Literal:
		f.initialise(e.Object)
	case tree.Addr:
		if e.X.Form != tree.Var {
			f.effect(e.X)
		}
	default:
		f.operandEffects(e)
	}
	f.takeSteps(mark)
}

func (f *function) operandEffects(e *tree.Expr) {
	switch readsVolatile := (e.Form == tree.Var || e.Form == tree.Deref) && e.Type.HasVolatile(); {
	case readsVolatile && e.Type.IsScalar():
		f.save(f.value(e))
	case readsVolatile && e.Type.IsRecord():
		f.storeRecord(f.recordTemporary(e), e, true)
	default:
		for _, operand := range []*tree.Expr{e.X, e.Y} {
			if operand != nil {
				f.effect(operand)
			}
		}
	}
}

// settled returns a value for a statement that jumps, after which no step can wait.
func (f *function) settled(e *tree.Expr) ir.Expr {
	mark := len(f.steps)
	return f.settle(f.value(e), mark)
}

// settle takes the steps that have waited for x since mark, and returns its value from before them.
func (f *function) settle(x ir.Expr, mark int) ir.Expr {
	if len(f.steps) > mark {
		x = f.save(x)
		f.takeSteps(mark)
	}
	return x
}

// takeSteps follows a statement that has used up every value made since mark.
func (f *function) takeSteps(mark int) {
	steps := append([]*tree.Expr(nil), f.steps[mark:]...)
	f.steps = f.steps[:mark]
	for _, step := range steps {
		f.assignment(step, false)
	}
}

// canDefer reports whether nothing in the expression in hand could tell that a postfix step came late.
func (f *function) canDefer(step *tree.Expr) bool {
	return step.X.Form == tree.Var && !step.X.Type.Volatile && (isPrivate(step.X.Object) || !f.calls)
}
