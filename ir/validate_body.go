package ir

import (
	"fmt"
	"slices"
)

// bodyFault checks each token against its own operands, which proves the whole without recursion.
func (v *validator) bodyFault(f *Function) (at int, fault string) {
	v.function = f
	v.defined = append(v.defined[:0], make([]bool, len(f.Labels))...)
	statement := 0
	for i, t := range f.Body {
		if i == statement {
			if t.Op < Call {
				return i, fmt.Sprintf("%s is not a statement", t.Op)
			}
			if t.Span < 1 || int(t.Span) > len(f.Body)-i {
				return i, badSpan
			}
			statement += int(t.Span)
		}
		if fault := v.tokenFault(t); fault != "" {
			return i, fault
		}
		if fault := v.operandsFault(f.Body[i : i+int(t.Span)]); fault != "" {
			return i, fault
		}
	}
	if missing := slices.Index(v.defined, false); missing >= 0 {
		use := slices.IndexFunc(f.Body, func(t Token) bool { return t.Op == LabelRef && t.Value == int64(missing) })
		return use, "the label " + f.Labels[missing] + " is not defined"
	}
	return 0, ""
}

const badSpan = "a token's Span is not the length of its operands"

// tokenFault checks the fields of one token.
func (v *validator) tokenFault(t Token) string {
	op := t.Op
	switch {
	case op == Invalid || op > VaArg:
		return fmt.Sprintf("%s cannot stand in a module", op)
	case !validType(op, t.Type), op.IsConversion() && !t.From.isValue():
		return fmt.Sprintf("%s cannot have the type %s", op, t.Type)
	case t.From != Void && !op.IsConversion():
		return fmt.Sprintf("%s is not a conversion, so it has no From type", op)
	case t.Volatile && op != Global && op != Local && op != Load:
		return fmt.Sprintf("%s cannot be volatile", op)
	case op == Return && t.Type != v.function.Result:
		return fmt.Sprintf("this function returns %s, not %s", v.function.Result, t.Type)
	case op == VaStart && !v.function.Variadic:
		return notVariadic
	}
	if fault := v.valueFault(t); fault != "" {
		return fault
	}
	return operatorFault(t)
}

func validType(op Op, t Type) bool {
	switch op {
	case LabelRef, Label, Goto:
		return t == Void
	case GlobalAddr, LocalAddr, VaStart:
		return t == Ptr
	case Call, Return:
		return t <= Ptr
	}
	return t.isValue()
}

// valueFault checks a token's Value, and what it refers to.
func (v *validator) valueFault(t Token) string {
	symbols, f := v.module.Symbols, v.function
	ok := false
	switch t.Op {
	case Const:
		ok = t.Type.IsFloat() || t.Type.Wrap(t.Value) == t.Value
	case Global:
		if within(t.Value, len(symbols)) && symbols[t.Value].Data != nil {
			return variableFault(t, symbols[t.Value].Name, &symbols[t.Value].Data.Storage)
		}
	case Local:
		if within(t.Value, len(f.Locals)) {
			return variableFault(t, f.Locals[t.Value].Name, &f.Locals[t.Value].Storage)
		}
	case GlobalAddr:
		ok = within(int64(t.Symbol()), len(symbols))
	case LocalAddr:
		ok = within(int64(t.Local()), len(f.Locals))
	case LabelRef:
		ok = within(t.Value, len(f.Labels))
	case Label:
		if ok = within(t.Value, len(f.Labels)); ok {
			if v.defined[t.Value] {
				return "the label " + f.Labels[t.Value] + " is already defined"
			}
			v.defined[t.Value] = true
		}
	case Call:
		fixed, _ := t.Variadic()
		ok = within(int64(t.Arguments()), int(t.Span)) && fixed >= -1 && fixed <= t.Arguments()
	case Switch:
		ok = t.Value > 0 && t.Value < int64(t.Span)
	default:
		ok = t.Value == 0
	}
	if !ok {
		return fmt.Sprintf("%s cannot have the Value %d here", t.Op, t.Value)
	}
	return ""
}

func variableFault(t Token, name string, s *Storage) string {
	switch {
	case s.Array:
		return name + " is an array, and is reached only through its address"
	case s.Type != t.Type:
		return fmt.Sprintf("%s is a %s, not a %s", name, s.Type, t.Type)
	case s.Volatile != t.Volatile:
		return "a use of " + name + " is volatile exactly when the variable is"
	}
	return ""
}

// operandsFault checks the spans and types of the operands of tokens[0], which spans tokens.
func (v *validator) operandsFault(tokens []Token) string {
	t, at := tokens[0], 1
	var callee *Function
	if len(tokens) > 1 {
		var fault string
		if callee, fault = v.firstOperandFault(t, tokens[1]); fault != "" {
			return fault
		}
	}
	for n := range t.Operands() {
		if at == len(tokens) || tokens[at].Span < 1 || int(tokens[at].Span) > len(tokens)-at {
			return badSpan
		}
		operand := tokens[at]
		switch want, isLabel := operandType(t, n, callee); {
		case isLabel != (operand.Op == LabelRef), !isLabel && (operand.Op > Call || operand.Type == Void):
			return fmt.Sprintf("operand %d of %s cannot be %s.%s", n+1, t.Op, operand.Op, operand.Type)
		case want != Void && operand.Type != want:
			return fmt.Sprintf("operand %d of %s must be a %s, not a %s", n+1, t.Op, want, operand.Type)
		}
		at += int(operand.Span)
	}
	if at != len(tokens) {
		return badSpan
	}
	return ""
}

// firstOperandFault checks a store's place or a direct call's callee, which it returns.
func (v *validator) firstOperandFault(t, first Token) (*Function, string) {
	if t.Op == Assign || t.Op == VaArg {
		return nil, placeFault(t.Op, first.Op)
	}
	if t.Op != Call {
		return nil, ""
	}
	callee := v.module.callee(first)
	if callee == nil {
		return nil, ""
	}
	if callee.Func.Result != t.Type {
		return nil, fmt.Sprintf("%s returns %s, not %s", callee.Name, callee.Func.Result, t.Type)
	}
	return callee.Func, callFault(t, callee)
}

// operandType returns the type of t's operand n, counted from 0. It is Void if any type will do.
func operandType(t Token, n int, callee *Function) (want Type, isLabel bool) {
	switch op := t.Op; {
	case op == Goto, op == Switch && n > 0, op.IsBranch() && n == 2:
		return Void, true
	case op == Load, op == Call && n == 0, op == VaArg && n == 1:
		return Ptr, false
	case op == Call && callee != nil && n <= callee.Params:
		return callee.Locals[n-1].Type, false
	case op == Call:
		return Void, false
	case op.IsConversion():
		return t.From, false
	case op.IsShift() && n == 1:
		return Byte, false
	}
	return t.Type, false
}
