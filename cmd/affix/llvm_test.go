package main

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/affix/affix/ir"
)

// An llvmWriter spells a 64-bit integer program in LLVM's IR, one instruction an
// operator and one alloca a local, so that llc can be timed on the same work.
type llvmWriter struct {
	bytes.Buffer
	module   *ir.Module
	layout   ir.Layout
	function *ir.Function
	next     int // token
	values   int
}

func toLLVM(module *ir.Module) []byte {
	w := &llvmWriter{module: module, layout: ir.DefaultLayout()}
	for id, symbol := range module.Symbols {
		switch {
		case symbol.Data != nil:
			w.data(ir.SymbolID(id))
		case symbol.Linkage == ir.External:
			fmt.Fprintf(w, "declare %s @%s(%s)\n", w.typeOf(symbol.Func.Result), symbol.Name, w.parameters(symbol.Func, false))
		default:
			w.define(symbol)
		}
	}
	return w.Bytes()
}

func (w *llvmWriter) typeOf(t ir.Type) string {
	if t == ir.Void {
		return "void"
	}
	return fmt.Sprint("i", 8*w.layout.Size(t))
}

func (w *llvmWriter) parameters(f *ir.Function, named bool) string {
	var list []string
	for i, v := range f.Locals[:f.Params] {
		if list = append(list, w.typeOf(v.Type)); named {
			list[i] += fmt.Sprintf(" %%p%d", i)
		}
	}
	return strings.Join(list, ", ")
}

// fields lays a variable out as a packed structure, and returns its types and values.
func (w *llvmWriter) fields(data *ir.Data, withValues bool) (types, values []string) {
	rest := data.Count * int64(w.layout.Size(data.Type))
	add := func(t, value string) { types, values = append(types, t), append(values, t+" "+value) }
	for _, d := range data.Init {
		rest -= w.layout.DatumSize(d)
		switch {
		case d.Kind == ir.Number:
			add(w.typeOf(d.Type), fmt.Sprint(d.Value))
		case d.Kind == ir.Address && withValues:
			add("i64", w.address(d.Symbol, d.Value))
		case d.Kind == ir.Address:
			add("i64", "")
		case d.Kind == ir.Zeros:
			add(fmt.Sprintf("[%d x i8]", d.Value), "zeroinitializer")
		default:
			for _, b := range []byte(d.Bytes) {
				add("i8", fmt.Sprint(b))
			}
		}
	}
	if rest > 0 {
		add(fmt.Sprintf("[%d x i8]", rest), "zeroinitializer")
	}
	return types, values
}

func (w *llvmWriter) data(id ir.SymbolID) {
	symbol := w.module.Symbols[id]
	_, values := w.fields(symbol.Data, true)
	fmt.Fprintf(w, "@%s = dso_local global %s <{%s}>, align 8\n", symbol.Name, w.symbolType(id), strings.Join(values, ", "))
}

func (w *llvmWriter) symbolType(id ir.SymbolID) string {
	if f := w.module.Symbols[id].Func; f != nil {
		return fmt.Sprintf("%s (%s)", w.typeOf(f.Result), w.parameters(f, false))
	}
	types, _ := w.fields(w.module.Symbols[id].Data, false)
	return "<{" + strings.Join(types, ", ") + "}>"
}

func (w *llvmWriter) address(id ir.SymbolID, offset int64) string {
	address := fmt.Sprintf("ptrtoint (%s* @%s to i64)", w.symbolType(id), w.module.Symbols[id].Name)
	if offset != 0 {
		address = fmt.Sprintf("add (i64 %s, i64 %d)", address, offset)
	}
	return address
}

func (w *llvmWriter) define(symbol ir.Symbol) {
	f := symbol.Func
	w.function, w.next, w.values = f, 0, 0
	fmt.Fprintf(w, "define dso_local %s @%s(%s) nounwind {\n", w.typeOf(f.Result), symbol.Name, w.parameters(f, true))
	for i, v := range f.Locals {
		fmt.Fprintf(w, "%%l%d = alloca %s, i32 %d\n", i, w.typeOf(v.Type), v.Count)
	}
	for i, v := range f.Locals[:f.Params] {
		fmt.Fprintf(w, "store %[1]s %%p%[2]d, %[1]s* %%l%[2]d\n", w.typeOf(v.Type), i)
	}
	for w.next < len(f.Body) {
		w.statement()
	}
	if f.Result == ir.Void {
		w.WriteString("ret void\n}\n")
	} else {
		fmt.Fprintf(w, "ret %s 0\n}\n", w.typeOf(f.Result))
	}
}

func (w *llvmWriter) take() ir.Token {
	w.next++
	return w.function.Body[w.next-1]
}

func (w *llvmWriter) name(format string, args ...any) string {
	w.values++
	fmt.Fprintf(w, "%%v%d = %s\n", w.values, fmt.Sprintf(format, args...))
	return fmt.Sprintf("%%v%d", w.values)
}

// leave ends a block; what follows it goes into a new one.
func (w *llvmWriter) leave(format string, args ...any) {
	w.values++
	fmt.Fprintf(w, strings.ReplaceAll(format, "NEXT", fmt.Sprintf("%%%%b%d", w.values))+"\n", args...)
	fmt.Fprintf(w, "b%d:\n", w.values)
}

var llvmOps = map[ir.Op]string{
	ir.Add: "add", ir.Sub: "sub", ir.Mul: "mul", ir.Div: "sdiv", ir.DivU: "udiv", ir.Rem: "srem", ir.RemU: "urem",
	ir.And: "and", ir.Or: "or", ir.Xor: "xor", ir.Shl: "shl", ir.Shr: "ashr", ir.ShrU: "lshr",
	ir.Eq: "eq", ir.Ne: "ne", ir.Lt: "slt", ir.Le: "sle", ir.Gt: "sgt", ir.Ge: "sge",
	ir.LtU: "ult", ir.LeU: "ule", ir.GtU: "ugt", ir.GeU: "uge",
}

func (w *llvmWriter) statement() {
	if w.function.Body[w.next].Op == ir.Call {
		w.value()
		return
	}
	token := w.take()
	t := w.typeOf(token.Type)
	switch token.Op {
	case ir.Assign:
		place := w.place(w.take())
		fmt.Fprintf(w, "store %[1]s %[2]s, %[1]s* %[3]s\n", t, w.value(), place)
	case ir.Label:
		fmt.Fprintf(w, "br label %%L%d\nL%[1]d:\n", token.Label())
	case ir.Goto:
		w.leave("br label %%L%d", w.take().Label())
	case ir.Return:
		if token.Type != ir.Void {
			t += " " + w.value()
		}
		w.leave("ret %s", t)
	case ir.Switch:
		text := fmt.Sprintf("switch %s %s, label %%L%d [", t, w.value(), w.take().Label())
		for i := range token.Value {
			text += fmt.Sprintf(" %s %d, label %%L%d", t, i, w.take().Label())
		}
		w.leave("%s ]", text)
	default:
		holds := w.name("icmp %s %s %s, %s", llvmOps[token.Op], t, w.value(), w.value())
		w.leave("br i1 %s, label %%L%d, label NEXT", holds, w.take().Label())
	}
}

func (w *llvmWriter) place(token ir.Token) string {
	switch token.Op {
	case ir.Local:
		return fmt.Sprintf("%%l%d", token.Local())
	case ir.Global:
		return fmt.Sprintf("bitcast (%s* @%s to %s*)", w.symbolType(token.Symbol()), w.module.Symbols[token.Symbol()].Name, w.typeOf(token.Type))
	}
	return w.name("inttoptr i64 %s to %s*", w.value(), w.typeOf(token.Type))
}

func (w *llvmWriter) value() string {
	token := w.take()
	t := w.typeOf(token.Type)
	switch op := token.Op; {
	case op == ir.Const:
		return fmt.Sprint(token.Value)
	case op == ir.Local || op == ir.Global || op == ir.Load:
		return w.name("load %[1]s, %[1]s* %[2]s", t, w.place(token))
	case op == ir.GlobalAddr:
		return w.address(token.Symbol(), int64(token.Offset()))
	case op == ir.LocalAddr:
		address := w.name("ptrtoint %s* %%l%d to i64", w.typeOf(w.function.Locals[token.Local()].Type), token.Local())
		if token.Offset() != 0 {
			address = w.name("add i64 %s, %d", address, token.Offset())
		}
		return address
	case op == ir.Neg:
		return w.name("sub %s 0, %s", t, w.value())
	case op == ir.Not:
		return w.name("xor %s %s, -1", t, w.value())
	case op.IsConversion():
		return w.convert(w.value(), token.From, token.Type, op == ir.SignExtend)
	case op.IsShift():
		return w.name("%s %s %s, %s", llvmOps[op], t, w.value(), w.count(token.Type))
	case op == ir.Call:
		return w.call(token)
	}
	return w.name("%s %s %s, %s", llvmOps[token.Op], t, w.value(), w.value())
}

func (w *llvmWriter) count(t ir.Type) string {
	if w.function.Body[w.next].Op == ir.Const {
		return w.value()
	}
	return w.convert(w.value(), ir.Byte, t, false)
}

func (w *llvmWriter) convert(value string, from, to ir.Type, signed bool) string {
	op := "zext"
	switch a, b := w.layout.Size(from), w.layout.Size(to); {
	case a == b:
		return value
	case a > b:
		op = "trunc"
	case signed:
		op = "sext"
	}
	return w.name("%s %s %s to %s", op, w.typeOf(from), value, w.typeOf(to))
}

func (w *llvmWriter) call(token ir.Token) string {
	head, result := w.function.Body[w.next], w.typeOf(token.Type)
	callee := w.value()
	var types, arguments []string
	for range token.Arguments() {
		t := w.typeOf(w.function.Body[w.next].Type)
		types, arguments = append(types, t), append(arguments, t+" "+w.value())
	}
	if symbol := head.Symbol(); head.Op == ir.GlobalAddr {
		callee, result = "@"+w.module.Symbols[symbol].Name, w.typeOf(w.module.Symbols[symbol].Func.Result)
	} else {
		callee = w.name("inttoptr i64 %s to %s (%s)*", callee, result, strings.Join(types, ", "))
	}
	if result == "void" {
		fmt.Fprintf(w, "call void %s(%s)\n", callee, strings.Join(arguments, ", "))
		return ""
	}
	return w.name("call %s %s(%s)", result, callee, strings.Join(arguments, ", "))
}
