package ir_test

import (
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/source"
)

func TestBuilderNamesAndDeclarations(t *testing.T) {
	b := ir.NewBuilder()
	table := b.DeclareData("table", ir.ArrayOf(ir.Ptr, 0))
	later := b.DeclareFunc("later", ir.Signature{})
	f := b.Func("f", ir.Private, ir.Signature{Params: []ir.Type{ir.Word, ir.Ptr}}, "table")
	f.NewLabel("unused")
	second, first := f.NewLabel("L"), f.NewLabel("L")
	x, y := f.Var("table", ir.Long), f.Var("2é", ir.Byte)
	f.Label(first)
	f.Assign(x, f.Binary(ir.Shl, f.ConvertUnsigned(ir.Long, f.Param(0)), x))
	f.Assign(y, f.Load(ir.Byte, f.Offset(f.Addr(f.Load(ir.Ptr, f.Global(table))), 4)))
	f.Label(second)
	f.Do(f.Call(later))
	b.Func("later", ir.Exported, ir.Signature{}).ReturnVoid()
	b.Data("table", ir.Exported, ir.ArrayOf(ir.Ptr, 1), ir.AddressDatum(table, 0))
	b.Data(b.UniqueName("f"), ir.Private, ir.Scalar(ir.Byte), ir.IntDatum(ir.Byte, 255))
	if id, ok := b.Lookup("later"); !ok || id != later || b.DeclareFunc("later", ir.Signature{}) != later {
		t.Error("a name has two symbols")
	}
	m, err := b.Finish()
	if err != nil {
		t.Fatal(err)
	}
	f.ReturnVoid()
	const want = `var table: ptr[1] = &table

func later() {
	return
}

private func f(table: word, p1: ptr) {
	var table.1: long
	var _2_: byte
L.1:
	:= table.1 << zext.long table trunc.byte table.1
	:= _2_ @.byte &$table+4
L:
	call later()
}

private var f.1: byte = -1
`
	if got := m.String(); got != want {
		t.Errorf("got\n%s", got)
	}
	irtest.RoundTrip(t, m)
	if _, err := b.Finish(); err == nil {
		t.Error("a builder finished twice")
	}
}

func TestBuilderMisuse(t *testing.T) {
	type (
		B = *ir.Builder
		F = *ir.FuncBuilder
	)
	other := func(b B) F { return b.Func("other", ir.Private, ir.Signature{}) }
	for want, misuse := range map[string]func(b B, f F, x ir.Expr){
		"operand is missing":            func(b B, f F, x ir.Expr) { f.Assign(x, f.Unary(ir.Neg, ir.Expr{})) },
		"another function":              func(b B, f F, x ir.Expr) { other(b).Return(x) },
		"NewLabel":                      func(b B, f F, x ir.Expr) { f.Goto(other(b).NewLabel("")) },
		"the label L is not defined":    func(b B, f F, x ir.Expr) { f.Goto(f.NewLabel("")) },
		"must be a word, not a byte":    func(b B, f F, x ir.Expr) { f.Assign(x, f.Int(ir.Byte, 1)) },
		"not a binary operator":         func(b B, f F, x ir.Expr) { f.Binary(ir.Eq, x, x) },
		"not a comparison":              func(b B, f F, x ir.Expr) { f.Branch(ir.Add, x, x, f.NewLabel("")) },
		"local is not a statement":      func(b B, f F, x ir.Expr) { f.Do(x) },
		"has an address":                func(b B, f F, x ir.Expr) { f.Addr(f.Int(ir.Ptr, 0)) },
		"no parameter 1":                func(b B, f F, x ir.Expr) { f.Param(1) },
		"no symbol -1":                  func(b B, f F, x ir.Expr) { f.Call(-1) },
		"f takes 1 argument, not 0":     func(b B, f F, x ir.Expr) { f.Do(f.Call(f.Symbol())) },
		"the signature has 0 arguments": func(b B, f F, x ir.Expr) { f.CallIndirect(ir.Signature{}, f.Addr(x), x) },
		"returns void, not word":        func(b B, f F, x ir.Expr) { f.Return(x) },
		"no unsigned conversion":        func(b B, f F, x ir.Expr) { f.ConvertUnsigned(ir.Float, x) },
		"at least one label":            func(b B, f F, x ir.Expr) { f.Switch(x, f.NewLabel("")) },
		"f is already defined":          func(b B, f F, x ir.Expr) { b.Func("f", ir.Private, ir.Signature{}) },
		"function and as data":          func(b B, f F, x ir.Expr) { b.DeclareData("f", ir.Scalar(ir.Word)) },
		"tokens": func(b B, f F, x ir.Expr) {
			for range 100 {
				x = f.Binary(ir.Add, x, x)
			}
		},
	} {
		file, b := &source.File{Name: "c", Text: []byte("one\ntwo\n")}, ir.NewBuilder()
		b.At(file.LineStart(1))
		f := b.Func("f", ir.Exported, ir.Signature{Params: []ir.Type{ir.Word}})
		f.Assign(f.Param(0), f.Param(0))
		f.At(file.LineStart(2))
		misuse(b, f, f.Param(0))
		if _, err := b.Finish(); err == nil || !strings.HasPrefix(err.Error(), "c:2:1: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestBuilderTakesDeepExpressions(t *testing.T) {
	const depth = 200_000
	b := ir.NewBuilder()
	f := b.Func("f", ir.Exported, ir.Signature{Result: ir.Word})
	sum := f.Int(ir.Word, 0)
	for range depth {
		sum = f.Binary(ir.Add, sum, f.Int(ir.Word, 1))
	}
	f.Return(sum)
	if m, err := b.Finish(); err != nil || len(m.Symbols[0].Func.Body) != 2*depth+2 {
		t.Error(err)
	}
}
