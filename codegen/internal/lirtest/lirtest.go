// Package lirtest gives the tests of the passes a toy machine, and functions written as text.
package lirtest

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/lower"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

//go:embed toy.afx
var toy string

// Toy returns the toy machine, with edits made to its description: each some text, then what replaces it.
func Toy(t testing.TB, edits ...string) *codegen.Target {
	t.Helper()
	text := toy
	for edit := range slices.Chunk(edits, 2) {
		if !strings.Contains(text, edit[0]) {
			t.Fatalf("the toy has no %q", edit[0])
		}
		text = strings.ReplaceAll(text, edit[0], edit[1])
	}
	target, err := load.File(&source.File{Name: "toy.afx", Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	return target
}

// Reg returns a register by its name.
func Reg(m *machine.Machine, name string) machine.Reg {
	return machine.Reg(slices.IndexFunc(m.Registers, func(r machine.Register) bool { return r.Name == name }))
}

// Parse reads a module.
func Parse(t testing.TB, text string) *ir.Module {
	t.Helper()
	module, err := ir.Parse(&source.File{Name: "test.ir", Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	return module
}

// Lower returns the parts of the module's function f, of which there is one unless it is huge.
func Lower(m *machine.Machine, module *ir.Module) (parts []*lir.Function) {
	id := slices.IndexFunc(module.Symbols, func(s ir.Symbol) bool { return s.Name == "f" })
	lowerer := lower.New(m, lower.PrivateFunctions(module))
	for labels, isLast := lowerer.Begin(ir.SymbolID(id), &module.Symbols[id]).Labels, false; !isLast; {
		var part *lir.Function
		part, isLast = lowerer.Next(labels)
		parts, labels = append(parts, part.Clone()), part.Labels
	}
	return parts
}

// Text returns a function's statements on one line.
func Text(m *machine.Machine, module *ir.Module, f *lir.Function) string {
	return oneLine(string(f.AppendText(nil, m, module)))
}

// After returns, on one line, a module's only function after a pass.
func After(t testing.TB, target *codegen.Target, pass codegen.Pass, text string) string {
	t.Helper()
	var dump strings.Builder
	if err := target.Dump(&dump, Parse(t, text), pass, codegen.Options{}); err != nil {
		t.Fatal(err)
	}
	_, body, _ := strings.Cut(dump.String(), "\n")
	return oneLine(body)
}

var lineEnd = regexp.MustCompile(`([^:])\n`)

func oneLine(text string) string {
	return strings.Join(strings.Fields(lineEnd.ReplaceAllString(strings.TrimSpace(text), "$1; ")), " ")
}

// Want fails the test unless two texts are the same, a line's end being as good as a semicolon.
func Want(t testing.TB, got, want string) {
	t.Helper()
	if want = oneLine(want); got != want {
		t.Errorf("\ngot  %s\nwant %s", got, want)
	}
}
