package cfront

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

// passedAs returns the type in which an argument travels: nothing is narrower than an int, and a record goes by its address.
func (p *program) passedAs(t *tree.Type) *tree.Type {
	if t.IsRecord() {
		return p.types.PointerTo(t)
	}
	return p.types.Promoted(t)
}

// signatureOf gives a function that returns a record a first parameter, which says where to put it.
func (p *program) signatureOf(t *tree.Type) ir.Signature {
	signature := ir.Signature{Result: p.types.Promoted(t.Elem).IR, Variadic: t.Variadic}
	if t.Elem.IsRecord() {
		signature.Params = append(signature.Params, ir.Ptr)
	}
	for _, param := range t.Params {
		signature.Params = append(signature.Params, p.passedAs(param).IR)
	}
	return signature
}

// calledAs returns the type of the function that a call expects.
func calledAs(call *tree.Expr) *tree.Type {
	t := call.X.Type.Elem
	if t.Prototyped {
		return t
	}
	var params []*tree.Type
	for _, argument := range call.List {
		params = append(params, argument.Type)
	}
	return tree.FunctionOf(t.Elem, params, false, false)
}

// callee returns the function that a call names, or nil.
func (f *function) callee(call *tree.Expr) *symbol {
	object, offset := call.X.StaticAddress()
	if object == nil || offset != 0 || object.Type.Kind != tree.Function {
		return nil
	}
	signature := f.signatureOf(calledAs(call))
	return f.symbolCalled(object, &signature)
}

// call returns a call, to be evaluated once. If the result is a record, it goes to the address result.
func (f *function) call(e *tree.Expr, result ir.Expr) ir.Expr {
	t, callee := calledAs(e), f.callee(e)
	known := callee != nil && callee.knowsType()
	if known {
		t = callee.object.Type
		needSameRecord(e, t.Elem, e.Type)
	}
	if t.Elem.IsScalar() {
		f.held(e.Pos, t.Elem)
	}
	arguments, signature := f.arguments(e, t), f.signatureOf(t)
	if exists(result) {
		arguments = slices.Insert(arguments, 0, result)
	}
	if !known && !t.Prototyped {
		signature.Variadic = true // as the callee may be. Every argument still goes where a fixed one would.
	}
	if known || callee != nil && serves(callee.signature, signature) {
		return f.Call(callee.id, arguments...)
	}
	pointer := f.value(e.X)
	if pointer.Token().Op == ir.GlobalAddr {
		pointer = f.save(pointer) // the IR holds a direct call to the function's one signature
	}
	return f.CallIndirect(signature, pointer, arguments...)
}

// serves reports whether a call made to a declared signature does all that one made to the wanted signature would.
func serves(declared, wanted ir.Signature) bool {
	return declared.Result == wanted.Result && slices.Equal(declared.Params, wanted.Params) && (declared.Variadic || !wanted.Variadic)
}

func needSameRecord(call *tree.Expr, defined, used *tree.Type) {
	if (defined.IsRecord() || used.IsRecord()) && (defined.Kind != used.Kind || defined.Size() != used.Size()) {
		tree.Fail(call.Pos, "this call has %s where the function has %s", used, defined)
	}
}

// arguments fits the arguments of a call to the function's type t, which the caller may not have seen.
func (f *function) arguments(call *tree.Expr, t *tree.Type) (arguments []ir.Expr) {
	for i, argument := range call.List {
		switch {
		case i < len(t.Params):
			// The callee copies a record as its first act.
			needSameRecord(call, t.Params[i], argument.Type)
			f.held(argument.Pos, f.passedAs(t.Params[i]))
			arguments = append(arguments, f.convert(f.value(argument), f.passedAs(argument.Type), f.passedAs(t.Params[i])))
		case !t.Variadic:
			f.effect(argument)
		case argument.Type.IsRecord():
			kept := f.recordTemporary(argument)
			f.storeRecord(kept, argument, true)
			arguments = append(arguments, f.pointer(kept))
		default:
			arguments = append(arguments, f.value(argument))
		}
	}
	for _, missing := range t.Params[min(len(call.List), len(t.Params)):] {
		needSameRecord(call, missing, f.types.Void)
		arguments = append(arguments, f.Int(f.held(call.Pos, f.passedAs(missing)), 0))
	}
	return arguments
}

func (f *function) callValue(e *tree.Expr) ir.Expr {
	e = f.noteFormat(e, true)
	x := f.call(e, ir.Expr{})
	if x.Type() == ir.Void { // the caller's declaration has a result, but the function has none
		f.Do(x)
		return f.Int(e.Type.IR, 0)
	}
	if f.eager {
		x = f.save(x)
	}
	returned := e.Type
	if callee := f.callee(e); callee != nil && callee.knowsType() {
		returned = callee.object.Type.Elem
	}
	return f.convert(x, f.types.Promoted(returned), e.Type)
}

func (f *function) callForEffect(e *tree.Expr) {
	if e.Type.IsRecord() {
		f.locate(e)
	} else {
		f.Do(f.call(f.noteFormat(e, false), ir.Expr{}))
	}
}
