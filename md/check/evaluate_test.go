package check_test

import (
	"fmt"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/check"
)

// Each probe is a condition, and what the code generator says to it.
var probes = map[string]func(g *codegen.Gen, x codegen.Operand) bool{
	"temporary(x)":                          (*codegen.Gen).IsTemporary,
	"memory(x)":                             (*codegen.Gen).IsMemory,
	"number(x)":                             (*codegen.Gen).IsNumber,
	"x == 1":                                func(g *codegen.Gen, x codegen.Operand) bool { return g.Equals(x, 1) },
	"x in -3..9":                            func(g *codegen.Gen, x codegen.Operand) bool { return g.Within(x, -3, 9) },
	"value(x) > 2":                          func(g *codegen.Gen, x codegen.Operand) bool { return g.Value(x) > 2 },
	"x is register":                         func(g *codegen.Gen, x codegen.Operand) bool { return g.IsMode(x, machine.RegisterMode) },
	"x is constant":                         func(g *codegen.Gen, x codegen.Operand) bool { return g.IsMode(x, machine.ConstantMode) },
	"x is label":                            func(g *codegen.Gen, x codegen.Operand) bool { return g.IsMode(x, machine.LabelMode) },
	"memory(x) ? !temporary(x) : number(x)": func(g *codegen.Gen, x codegen.Operand) bool { return g.IsMemory(x) || g.IsNumber(x) },
}

// While the real matcher runs, every token in view is put to both.
func TestPredictionsAgreeWithTheCodeGenerator(t *testing.T) {
	text, err := os.ReadFile("../../targets/pdp11/pdp11.afx")
	if err != nil {
		t.Fatal(err)
	}
	var conditions []string
	for condition := range probes {
		text = fmt.Appendf(text, "predicate probe%d(x) = %s\n", len(conditions), condition)
		conditions = append(conditions, condition)
	}
	target, err := load(string(text))
	if err != nil {
		t.Fatal(err)
	}
	d := target.Description()
	ahead := &md.Expr{Op: md.Builtin, Kind: md.Operand, Text: "Ahead", Args: []*md.Expr{{Kind: md.Int}}}
	var tests []*md.Expr
	for i := range conditions {
		probe := d.Routines[slices.IndexFunc(d.Routines, func(r *md.Routine) bool { return r.Name == fmt.Sprint("probe", i) })]
		tests = append(tests, &md.Expr{Op: md.Call, Kind: md.Bool, Routine: probe, Args: []*md.Expr{ahead}})
	}

	predict, terminals := check.Predictor(d), int64(d.Grammar.Terminals)
	seen, undecided := make([]bool, terminals), map[machine.OperandKind]int{}
	compare := func(g *codegen.Gen, n int64) {
		terminal := int64(1)
		for terminal < terminals && !g.Sees(n, terminal, terminal) {
			terminal++
		}
		if terminal == terminals {
			return
		}
		class, x, open := d.Symbols[terminal].Class, g.Ahead(n), 0
		for i, test := range tests {
			canHold, canFail := predict(test, class, x.Value)
			if holds := probes[conditions[i]](g, x); holds && !canHold || !holds && !canFail {
				t.Errorf("of %s, %s is %v, which check rules out", class, conditions[i], holds)
			} else if canHold && canFail {
				open++
			}
		}
		seen[terminal], undecided[class.Kind()] = true, open
	}
	for i := range target.Backend.Grammar.Atoms {
		atom := &target.Backend.Grammar.Atoms[i]
		holds := atom.Holds
		atom.Holds = func(g *codegen.Gen) bool {
			for n := int64(0); n < 4 && !t.Failed(); n++ {
				compare(g, n)
			}
			return holds(g)
		}
	}
	for seed := uint64(1); seed <= 200 && slices.Contains(seen[1:], false); seed++ {
		module := random.Batch([]uint64{seed}, random.Options{Layout: d.Machine.Layout, Floats: true})
		if seed == 1 {
			module = steppingAccesses(t)
		}
		if err := target.Backend.Compile(io.Discard, module, codegen.Options{}); err != nil {
			t.Fatal(err)
		}
	}
	for terminal, ok := range seen[1:] {
		if !ok {
			t.Errorf("no program had %s", d.Symbols[terminal+1].Class)
		}
	}
	if undecided[machine.NumberOperand] != 0 || undecided[machine.ComputedOperand] != 1 || undecided[machine.LoadedOperand] != 1 {
		t.Errorf("the token should decide all but the value of what is no number; open by kind: %v", undecided)
	}
}

// steppingAccesses has the tokens that random programs seldom have.
func steppingAccesses(t *testing.T) *ir.Module {
	var text []byte
	for _, typ := range []ir.Type{ir.Byte, ir.Word, ir.Long, ir.Float, ir.Double} {
		text = fmt.Appendf(text, "var g%[1]s: %[1]s\nfunc f%[1]s(p: ptr) {\nl:\n:= g%[1]s @.%[1]s p\n:= p + p %[2]d\n:= g%[1]s g%[1]s\n"+
			":= p - p %[2]d\n:= g%[1]s @.%[1]s p\n!= p 0 l\n}\n", typ, typ.Size())
	}
	module, err := ir.Parse(&source.File{Name: "steps.ir", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	return module
}
