package lir_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/lirtest"
	"github.com/affix/affix/ir"
)

// Lowered, this is  := x _r1.1; := _r1.2 x; call f(); := x + x _r0.3
const program = "func f(x: word): word { := x + x call f(x) }"

func lowered(t *testing.T) (*lir.Function, func(*lir.Function) error) {
	m := lirtest.Toy(t, `data ".word {}"`, `data ".word {}"; arguments r1`).Machine
	f := lirtest.Lower(m, lirtest.Parse(t, program))[0]
	for i, token := range f.Tokens {
		if token.Op == ir.Local {
			f.Tokens[i] = lir.WithReg(token, f.Locals[token.Local()].Reg)
		}
	}
	for s := range f.Statements {
		f.Statements[s].Busy = f.FixedUnits(m, int32(s))
	}
	f.InMemory, f.Used = []ir.LocalID{0}, 0b11
	return f, func(f *lir.Function) error { return f.CheckAllocated(m) }
}

func TestChecksCanFail(t *testing.T) {
	sound, check := lowered(t)
	if err := check(sound); err != nil {
		t.Fatal(err)
	}
	for want, damage := range map[string]func(*lir.Function){
		"starts at token":        func(f *lir.Function) { f.Statements = slices.Delete(f.Statements, 1, 2) },
		"cover 8 of":             func(f *lir.Function) { f.Statements = f.Statements[:3] },
		"out of order":           func(f *lir.Function) { slices.Reverse(f.Fixed) },
		"lacks an operand":       func(f *lir.Function) { f.TokensOf(2)[1].Op = ir.Load },
		"not a terminal":         func(f *lir.Function) { f.TokensOf(3)[2].Type = ir.Ptr },
		"has a span of":          func(f *lir.Function) { f.TokensOf(3)[2].Op = ir.Load },
		"a call is nested":       func(f *lir.Function) { f.TokensOf(3)[2] = ir.Token{Op: ir.Call, Span: 3}; f.TokensOf(3)[3].Span = 2 },
		"the address is taken":   func(f *lir.Function) { f.TokensOf(3)[3].Op = ir.LocalAddr },
		"dying":                  func(f *lir.Function) { f.Statements[1].Dying = 0b100 },
		"stable":                 func(f *lir.Function) { f.Statements[3].Dying, f.Statements[3].Stable = 1, 1 },
		"neither a register nor": func(f *lir.Function) { f.InMemory = nil },
		"r0 is not marked as":    func(f *lir.Function) { f.Statements[3].Busy = 0 },
		"r1 is not marked as":    func(f *lir.Function) { f.Used = 1 },
	} {
		f := sound.Clone()
		damage(f)
		if err := check(f); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFixedLocalsLastUntilTheyAreRead(t *testing.T) {
	f, _ := lowered(t)
	var got [][]ir.LocalID
	for s := range f.Statements {
		got = append(got, f.FixedIn(int32(s)))
	}
	lirtest.Want(t, fmt.Sprint(got), "[[1] [] [2] [3]]")
}

func TestStatementAt(t *testing.T) {
	f, _ := lowered(t)
	var got []int32
	for token := range f.Tokens {
		got = append(got, f.StatementAt(token).First)
	}
	lirtest.Want(t, fmt.Sprint(got), "[0 0 0 3 3 3 6 6 8 8 8 8 8]")
}
