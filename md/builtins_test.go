package md

import (
	"reflect"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/builtin"
)

func TestBuiltinsAreTheMethodsOfGen(t *testing.T) {
	goTypes := map[Kind]any{Int: int64(0), Bool: false, Operand: codegen.Operand{}, List: []codegen.Operand{}, Text: "", Type: ir.Void,
		Class: machine.ClassID(0), Flags: machine.Flags(0), ModeName: machine.NoMode, RegisterName: machine.Reg(0), Site: machine.SiteID(0)}
	for id := builtin.None + 1; int(id) < len(builtins); id++ {
		b := builtins[id]
		in, out := []reflect.Type{reflect.TypeFor[*codegen.Gen]()}, []reflect.Type{}
		for _, kind := range b.params {
			in = append(in, reflect.TypeOf(goTypes[kind]))
		}
		variadic := id == builtin.Emit || id == builtin.Extern
		if variadic {
			in = append(in, reflect.TypeOf(goTypes[List]))
		}
		if b.result != Void {
			out = append(out, reflect.TypeOf(goTypes[b.result]))
		}
		if method, _ := in[0].MethodByName(b.method); method.Type != reflect.FuncOf(in, out, variadic) {
			t.Errorf("built-in %d is %q, a %v; the table says %v", id, b.method, method.Type, reflect.FuncOf(in, out, variadic))
		}
		if got := (&Expr{Op: Builtin, Text: b.method}).Builtin(); got != id {
			t.Errorf("a call of %s that a program makes is built-in %d, not %d", b.method, got, id)
		}
	}
}
