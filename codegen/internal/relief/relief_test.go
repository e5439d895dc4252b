package relief_test

import (
	"slices"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/lirtest"
	"github.com/affix/affix/codegen/internal/relief"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

func TestRemediesGetStrongerAndEnd(t *testing.T) {
	m, module := lirtest.Toy(t).Machine, lirtest.Parse(t, "func f() { var x, a, b, c: word; := x - a + b c; := x - * a b c }")
	plan, cause := relief.NewPlan(m, nil, lirtest.Lower(m, module)[0], true), &source.Error{Message: "no register"}
	exhaustAll := func() (bool, *source.Error) {
		var shortages []lir.Shortage
		for s := range plan.Function.Statements {
			if plan.Function.TokensOf(s)[0].Op != ir.Label {
				shortages = append(shortages, lir.Shortage{Kind: lir.Exhausted, Statement: int32(s), Units: 0b100, Err: cause})
			}
		}
		return plan.Revise(plan.Function, shortages)
	}
	if again, _ := plan.Revise(plan.Function, nil); again {
		t.Error("there is another round with no shortage")
	}
	if plan.Revise(plan.Function, []lir.Shortage{{Kind: lir.Displaced, Units: 0b100}}); plan.Function.Statements[0].Reserved != 0b100 {
		t.Errorf("a displaced variable's register is not reserved: %+v", plan.Function.Statements[0])
	}
	if exhaustAll(); slices.ContainsFunc(plan.Function.Statements, func(s lir.Statement) bool { return s.Reserved != lir.AllUnits }) {
		t.Errorf("variables are not kept out: %+v", plan.Function.Statements)
	}
	for _, want := range []string{
		":= _spill4 + b c; := x - a _spill4; := x - * a b c",
		":= _spill4 + b c; := x - a _spill4; := _spill5 * a b; := x - _spill5 c",
	} {
		exhaustAll()
		lirtest.Want(t, lirtest.Text(m, module, plan.Function), want)
	}
	for range 10 {
		if again, err := exhaustAll(); !again {
			if err != cause || plan.InRegisters || plan.Function.Check(m) != nil {
				t.Errorf("it ends with %v, and %s", err, lirtest.Text(m, module, plan.Function))
			}
			return
		}
	}
	t.Error("the rounds do not end")
}

func TestRemedies(t *testing.T) {
	oneRegister := []string{"general  = r0, r1, r2", "general = r0", "variables r2, f0", "variables f0"}
	for _, c := range []struct {
		name       string
		edits      []string
		pass       codegen.Pass
		body, want string
	}{
		{"a variable leaves the register that a rule claims", nil, codegen.Allocate,
			"var x: word; := x * a a; := b / b c; := a * x x", ":= x * a a; := b / b c; := a * x x"},
		{"and keeps it otherwise", nil, codegen.Allocate,
			"var x: word; := x * a a; := b - b c; := a * x x", ":= x@r2 * a a; := b - b c; := a * x@r2 x@r2"},
		{"one register is enough", oneRegister, codegen.Match,
			":= a - a + b c", "mov b, r0; add c, r0; mov r0, 0(sp); mov a, r0; sub 0(sp), r0; mov r0, a"},
		{"volatile reads stay in order", oneRegister, codegen.Combine,
			":= a - u + v c", ":= _temp0 u; := _spill1 + v c; := a - _temp0 _spill1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := "var a, b, c: word\nvolatile var u, v: word\nfunc f() { " + c.body + " }"
			lirtest.Want(t, lirtest.After(t, lirtest.Toy(t, c.edits...), c.pass, text), c.want)
		})
	}
}
