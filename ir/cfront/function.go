package cfront

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

// A function is the state of the body that is being built.
//
// An [ir.Expr] is evaluated where a statement uses it, not where it is made. So the methods that return one first
// emit the side effects that C lets come earlier, and their callers use it exactly once, unless it is stable.
type function struct {
	*ir.FuncBuilder
	*program
	object    *tree.Object
	result    ir.Expr // where a record is returned
	locals    map[*tree.Object]ir.Expr
	labels    map[*tree.Label]*label
	reachable bool

	stable map[ir.Expr]bool // cheap to use again, and unchanged by any store or call
	busy   []temporary
	spare  map[ir.Storage][]ir.Expr

	// Of the expression in hand:
	calls bool         // it has a call somewhere
	eager bool         // calls happen now, and not where their values are used
	steps []*tree.Expr // each postfix ++ or -- that waits for the statement that uses the old value
	old   ir.Expr      // the value of tree.Old
}

type temporary struct {
	storage ir.Storage
	ir.Expr
}

type label struct {
	ir.Target
	used bool
}

func (p *program) defineFunction(s *symbol) {
	object := s.object
	var names []string
	if object.Type.Elem.IsRecord() {
		names = append(names, "result")
	}
	hidden := len(names)
	for i, param := range object.Params {
		if names = append(names, param.Name); !p.arrivesReady(object, i) {
			names[hidden+i] += ".in"
		}
	}
	f := &function{FuncBuilder: p.builder.Func(s.name, s.linkage, s.signature, names...), program: p, object: object, reachable: true,
		locals: map[*tree.Object]ir.Expr{}, labels: map[*tree.Label]*label{}, stable: map[ir.Expr]bool{}, spare: map[ir.Storage][]ir.Expr{}}
	if hidden > 0 {
		f.result = f.markStable(f.Param(0))
	}
	for i := range object.Params {
		f.receive(i, f.markStable(f.Param(hidden+i)))
	}
	f.statement(object.Body)
	if f.reachable && object.Name == "main" && s.signature.Result != ir.Void {
		f.At(object.Body.Pos)
		f.Return(f.Int(s.signature.Result, 0))
	}
}

// arrivesReady reports whether the IR's parameter can be the C variable.
func (p *program) arrivesReady(function *tree.Object, i int) bool {
	t := function.Params[i].Type
	return t.IsScalar() && !t.Volatile && t.IR == p.types.Promoted(function.Type.Params[i]).IR
}

func (f *function) receive(i int, passed ir.Expr) {
	switch param := f.object.Params[i]; {
	case f.arrivesReady(f.object, i):
		f.locals[param], f.stable[passed] = passed, isPrivate(param)
	case param.Type.IsRecord():
		f.copy(address{base: f.local(param)}, address{rest: passed}, param.Type)
		f.release(0)
	default:
		f.Assign(f.local(param), f.Convert(param.Type.IR, passed))
	}
}

// isPrivate reports whether only statements that name an object can read or change it.
func isPrivate(object *tree.Object) bool {
	return object.Class == tree.Automatic && object.Type.IsScalar() && !object.AddressTaken && !object.Type.Volatile
}

// local returns a scalar as a place, and an aggregate as its address. It is declared at its first use.
func (f *function) local(object *tree.Object) ir.Expr {
	x, ok := f.locals[object]
	if !ok {
		x = f.Declare(object.Name, f.storageOf(object))
		f.locals[object], f.stable[x] = x, isPrivate(object)
	}
	return x
}

func (f *function) markStable(x ir.Expr) ir.Expr {
	f.stable[x] = true
	return x
}

func (f *function) isStable(x ir.Expr) bool {
	op := x.Token().Op
	return op == ir.Const || op == ir.GlobalAddr || op == ir.LocalAddr || f.stable[x]
}

// temporary returns a local that is free until it is released.
func (f *function) temporary(storage ir.Storage) (x ir.Expr) {
	if spare := f.spare[storage]; len(spare) > 0 {
		x, f.spare[storage] = spare[len(spare)-1], spare[:len(spare)-1]
	} else {
		x = f.markStable(f.Declare("t", storage))
	}
	f.busy = append(f.busy, temporary{storage, x})
	return x
}

// release frees all but the first temporaries.
func (f *function) release(keep int) {
	for ; len(f.busy) > keep; f.busy = f.busy[:len(f.busy)-1] {
		t := f.busy[len(f.busy)-1]
		f.spare[t.storage] = append(f.spare[t.storage], t.Expr)
	}
}

// save evaluates x now, into a temporary.
func (f *function) save(x ir.Expr) ir.Expr {
	t := f.temporary(ir.Scalar(x.Type()))
	f.Assign(t, x)
	return t
}

// reusable returns the value of x in a form that may be used many times.
func (f *function) reusable(x ir.Expr) ir.Expr {
	if f.isStable(x) {
		return x
	}
	return f.save(x)
}

func (f *function) newLabel(name string) *label { return &label{Target: f.NewLabel(name)} }

func (f *function) labelOf(l *tree.Label) *label {
	if f.labels[l] == nil {
		f.labels[l] = f.newLabel(l.Name)
	}
	return f.labels[l]
}

// target returns l for a jump to go to.
func (l *label) target() ir.Target {
	l.used = true
	return l.Target
}

func (f *function) jump(to *label) {
	if f.reachable {
		f.Goto(to.target())
	}
	f.reachable = false
}

// land places a label to which no later statement jumps, if an earlier one does.
func (f *function) land(l *label) {
	if l.used {
		f.place(l)
	}
}

func (f *function) place(l *label) {
	f.Label(l.Target)
	f.reachable = true
}
