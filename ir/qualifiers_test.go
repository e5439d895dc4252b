package ir_test

import (
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
)

const qualified = `private section ".vectors" readonly var table: ptr = &tick
extern readonly volatile var status: byte

section "INIT-2" interrupt func tick() {
}
`

func TestQualifiersAreReadPrintedAndBuilt(t *testing.T) {
	b := ir.NewBuilder()
	table := b.DeclareData("table", ir.Scalar(ir.Ptr))
	b.SetReadOnly(table)
	b.SetSection(table, ".vectors")
	b.SetReadOnly(b.DeclareData("status", ir.Storage{Type: ir.Byte, Count: 1, Volatile: true}))
	tick := b.DeclareFunc("tick", ir.Signature{})
	b.SetInterrupt(tick)
	b.Func("tick", ir.Exported, ir.Signature{})
	b.SetSection(tick, "INIT-2")
	b.Data("table", ir.Private, ir.Scalar(ir.Ptr), ir.AddressDatum(tick, 0))
	built, err := b.Finish()
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range []*ir.Module{built, irtest.Parse(t, qualified)} {
		if got := m.String(); got != qualified {
			t.Errorf("got\n%s", got)
		}
	}
}

func TestQualifiersAreStillNames(t *testing.T) {
	irtest.Parse(t, `var section, readonly: word
func interrupt(section: word) { readonly: := readonly section }
section: := section readonly
interrupt: call interrupt(section)`)
}

func TestQualifierMistakes(t *testing.T) {
	for text, want := range map[string]string{
		`section "a\n nop" var x: byte`:         `1:9: "a\n nop" cannot name a section`,
		`section "a,b" var x: byte`:             "cannot name a section",
		`section "" var x: byte`:                "cannot name a section",
		`section "-a" var x: byte`:              "cannot name a section",
		`section a var x: byte`:                 "the section's name in quotes",
		`readonly func f() {}`:                  `expected "var"`,
		`interrupt var x: byte`:                 `expected "func"`,
		`interrupt func f(a: byte) {}`:          "1:16: f is an interrupt handler, so it takes and returns nothing",
		`interrupt func f(): byte { return 0 }`: "takes and returns nothing",
		`interrupt func main() {}`:              "main is called",
		"interrupt func f() {}\ncall f()":       "2:6: f is an interrupt handler, so it cannot be called",
		`func f() { readonly var x: byte }`:     "outside functions",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
	for want, spoil := range map[string]func([]ir.Symbol){
		"cannot name a section":     func(s []ir.Symbol) { s[0].Section = "a;b" },
		"cannot be called":          func(s []ir.Symbol) { s[0].Func.Interrupt = true },
		"takes and returns nothing": func(s []ir.Symbol) { s[1].Func.Interrupt = true },
	} {
		m := irtest.Parse(t, "func f() {}\nfunc g(a: byte) { call f() }")
		spoil(m.Symbols)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
