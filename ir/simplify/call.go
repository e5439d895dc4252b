package simplify

import "github.com/affix/affix/ir"

// A callee is a symbol's signature, copied because another worker may be changing the function.
type callee struct {
	parameters                    []ir.Variable
	result                        ir.Type
	isFunction, variadic, handler bool
}

func calleesOf(m *ir.Module) []callee {
	callees := make([]callee, len(m.Symbols))
	for i, symbol := range m.Symbols {
		if f := symbol.Func; f != nil {
			callees[i] = callee{parameters: f.Locals[:f.Params], result: f.Result, isFunction: true, variadic: f.Variadic, handler: f.Interrupt}
		}
	}
	return callees
}

// call keeps an indirect call from becoming a direct one to a handler, or that disagrees with its function,
// which is not valid.
func (r *rewriter) call(t *ir.Token) *node {
	address := r.pop()
	if address.Op == ir.GlobalAddr && address.Offset() == 0 {
		if f := &r.callees[address.Symbol()]; f.isFunction && !r.agrees(t, f) {
			address = r.apply(ir.Add, address, r.integer(ir.Ptr, 0))
		}
	}
	return r.join(t, address, r.popList(t.Arguments()))
}

// agrees reports whether a call, whose arguments are on the stack, has a function's signature.
func (r *rewriter) agrees(call *ir.Token, f *callee) bool {
	fixed, variadic := call.Variadic()
	if !variadic {
		fixed = call.Arguments()
	}
	if f.handler || call.Type != f.result || variadic != f.variadic || fixed != len(f.parameters) {
		return false
	}
	for i := range fixed {
		if r.stack[len(r.stack)-1-i].Type != f.parameters[i].Type {
			return false
		}
	}
	return true
}
