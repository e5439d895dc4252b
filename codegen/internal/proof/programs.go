package proof

import (
	"math/bits"
	"slices"

	"github.com/affix/affix/codegen/internal/lower"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A form is a small program with its numbers left open. It returns the statements of its function.
type form func(w *writer) string

// formsOf returns programs that between them have every statement of the last resort, unless there are too many.
func formsOf(m *machine.Machine) (forms []form, areAll bool) {
	for op := range ir.Op(ir.NumAllOps) {
		for t := range ir.Type(ir.NumTypes) {
			for from := range ir.Type(ir.NumTypes) {
				if class := (machine.Terminal{Op: op, Type: t, From: from}); m.Admits(class) {
					forms = append(forms, formsWith(m, class)...)
				}
			}
		}
	}
	calls, areAll := callForms(m)
	return append(forms, calls...), areAll
}

// formsWith returns the programs for a terminal. Those of a type's variables also pass and return one.
func formsWith(m *machine.Machine, class machine.Terminal) (forms []form) {
	t := class.Type
	read := func(leaf form) {
		forms = append(forms, func(w *writer) string { return ":= " + w.variable(t) + " " + leaf(w) })
	}
	access := func(place form) {
		read(place)
		forms = append(forms, func(w *writer) string { return ":= " + place(w) + " " + w.variable(t) })
	}
	switch op := class.Op; op {
	case ir.Const:
		read(func(w *writer) string { return w.number(t) })
	case ir.Global:
		for _, volatile := range [...]string{"", "volatile "} {
			access(func(w *writer) string { return w.declare(&w.globals, volatile+"var", t.String()) })
			access(func(w *writer) string { return w.declare(&w.globals, "extern "+volatile+"var", t.String()) })
			access(func(w *writer) string { return w.declare(&w.locals, volatile+"var", t.String()) })
			access(func(w *writer) string { return w.stackParameter(volatile, t) })
		}
		if t.IsFloat() {
			read(func(*writer) string { return "1.5." + t.String() })
		}
		forms = append(forms,
			func(w *writer) string { return w.call(lower.Signature{Types: overflowing(m, t)}, external) },
			func(w *writer) string {
				return w.call(lower.Signature{Types: overflowing(m, t), Private: true}, defined)
			})
		for _, t := range slices.Compact([]ir.Type{t, pointerOr(m, t)}) {
			forms = append(forms,
				func(w *writer) string {
					w.result = t
					return "return " + w.variable(t) + "; return " + w.variable(t)
				},
				func(w *writer) string {
					w.globals = append(w.globals, "extern func g(): "+t.String())
					return ":= " + w.variable(t) + " call g()"
				})
		}
	case ir.GlobalAddr, ir.LocalAddr:
		t = ir.Ptr
		address := func(object form) {
			read(func(w *writer) string { return "&" + object(w) + w.offset() })
		}
		if op == ir.GlobalAddr {
			address(func(w *writer) string { return w.declare(&w.globals, "var", "byte[8]") })
			address(func(w *writer) string { return w.declare(&w.globals, "extern var", "byte[8]") })
			break
		}
		for of := ir.Byte; of < ir.Ptr; of++ {
			if m.Has(of) {
				address(func(w *writer) string { return w.declare(&w.locals, "var", of.String()+"[2]") })
				address(func(w *writer) string { return w.stackParameter("", of) })
			}
		}
	case ir.Load:
		for _, volatile := range [...]string{"", ".volatile"} {
			access(func(w *writer) string { return "@." + t.String() + volatile + " " + w.variable(ir.Ptr) })
		}
	case ir.Assign, ir.Arg, ir.Call, ir.LabelRef, ir.JumpTable, ir.PostInc, ir.PreDec:
		// Other forms have these, and a pointer in the frame does not step.
	case ir.AddPair, ir.SubPair, ir.ShlPair, ir.ShrPair, ir.ShrUPair:
		// Each is made of several statements, which the last resort keeps apart.
	case ir.ShlOnce, ir.ShrOnce, ir.ShrUOnce:
		read(func(w *writer) string { return (op - ir.ShlOnce + ir.Shl).String() + " " + w.variable(t) + " 1" })
	default:
		if op < ir.Call {
			read(func(w *writer) string { return op.String() + "." + t.String() + w.operands(class) })
		} else {
			forms = append(forms, func(w *writer) string { return "L: " + op.String() + w.operands(class) })
		}
	}
	return forms
}

// pointerOr returns Ptr for the pointer's type, since a pointer may be passed in other registers.
func pointerOr(m *machine.Machine, t ir.Type) ir.Type {
	if t == m.Layout.Pointer {
		return ir.Ptr
	}
	return t
}

// overflowing returns so many arguments of a type that the last is on the stack.
func overflowing(m *machine.Machine, t ir.Type) []ir.Type {
	var units machine.Units
	for _, class := range slices.Concat(m.TypeOf(t).Arguments, m.TypeOf(t).Private) {
		units |= m.Classes[class].Units
	}
	return slices.Repeat([]ir.Type{t}, 1+bits.OnesCount64(uint64(units)))
}

// A callee is a way to name the function that is called.
type callee uint8

const (
	defined callee = iota
	external
	indirect
)

// callForms returns each kind of call with each set of registers full, and a call with each type in each register.
func callForms(m *machine.Machine) (forms []form, areAll bool) {
	const mostForms = 3_000
	type filling struct {
		callee
		machine.Units
	}
	type carrying struct {
		ir.Type
		machine.Reg
	}
	filled, carried, seen := map[filling]bool{}, map[carrying]bool{}, 0
	for s := range lower.Signatures(m) {
		if seen++; len(forms) > mostForms || seen > 100*mostForms {
			return forms, false
		}
		var last carrying
		if len(s.Types) > 0 {
			last = carrying{s.Types[len(s.Types)-1], s.Last}
		}
		for _, callee := range [...]callee{defined, external, indirect} {
			if here := (filling{callee, s.Registers}); (callee == defined || !s.Private) && !(filled[here] && carried[last]) {
				filled[here], carried[last] = true, true
				forms = append(forms, func(w *writer) string { return w.call(s, callee) })
			}
		}
	}
	return forms, true
}

// crowded returns a call that fills the registers of a type's arguments, while it computes some that need many.
func crowded(m *machine.Machine, t ir.Type) form {
	return func(w *writer) string {
		w.computes = true
		return w.call(lower.Signature{Types: slices.Concat(overflowing(m, t), overflowing(m, m.Layout.Int))}, external)
	}
}

// recurring returns the form in a function that cannot have a static frame.
func (f form) recurring() form {
	return func(w *writer) string {
		self := w.declare(&w.globals, "var", "ptr")
		w.before = append(w.before, ":= "+self+" &f", "call "+self+"()")
		return f(w)
	}
}
