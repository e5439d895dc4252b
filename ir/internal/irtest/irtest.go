// Package irtest holds what the tests of the ir packages share.
package irtest

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/source"
)

// Layouts are three that differ in every way that a layout can.
var Layouts = map[string]ir.Layout{
	"16-bit": {Pointer: ir.Word, Int: ir.Word, Formats: [ir.NumTypes]ir.Format{
		ir.Byte: {Align: 1}, ir.Word: {Align: 2}, ir.Long: {Align: 2, Order: ir.MiddleEndian},
		ir.Float:  {Align: 2, Order: ir.MiddleEndian, ExponentBits: 8, Bias: 129, Finite: true},
		ir.Double: {Align: 2, Order: ir.MiddleEndian, ExponentBits: 8, Bias: 129, Finite: true},
	}},
	"32-bit": bigEndian32(),
	"64-bit": ir.DefaultLayout(),
}

func bigEndian32() ir.Layout {
	layout := ir.DefaultLayout()
	layout.Pointer = ir.Long
	for t := range layout.Formats {
		format := &layout.Formats[t]
		format.Align, format.Order = min(format.Align, 4), ir.BigEndian
	}
	return layout
}

// Parse reads text that must be a valid module.
func Parse(t testing.TB, text string) *ir.Module {
	t.Helper()
	m, err := ir.Parse(&source.File{Name: "test.ir", Text: []byte(text)})
	if err == nil {
		err = m.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Output runs a module that must end with status 0, and returns what it prints.
func Output(t testing.TB, m *ir.Module, layout ir.Layout) string {
	t.Helper()
	var out strings.Builder
	result, err := interp.Run(m, interp.Options{Layout: layout, Stdout: &out, MaxSteps: 10_000_000})
	if err != nil || result.Status != 0 {
		t.Fatalf("status %d after printing %q: %v", result.Status, out.String(), err)
	}
	return out.String()
}

// RoundTrip checks that printing and reading m gives m again, but for positions.
func RoundTrip(t testing.TB, m *ir.Module) {
	t.Helper()
	text := m.String()
	sameTokens := cmp.Comparer(slices.Equal[[]ir.Token])
	ignored := cmpopts.IgnoreTypes(source.Pos{}, []ir.Origin{})
	if diff := cmp.Diff(m, Parse(t, text), sameTokens, ignored); diff != "" {
		t.Fatalf("the module changed when printed and read:\n%s\n%s", diff, text)
	}
}
