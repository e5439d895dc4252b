package regalloc

import (
	"slices"
	"testing"

	"github.com/affix/affix/codegen/internal/lower"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

func TestLivenessExample(t *testing.T) {
	module, err := ir.Parse(&source.File{Text: []byte("func f() { var i, t: word; := i 0; up: := t * i i; := i + t 1; < i 99 up }")})
	if err != nil {
		t.Fatal(err)
	}
	lowerer := lower.New(&machine.Machine{Layout: ir.DefaultLayout()}, []bool{false})
	f, _ := lowerer.Next(lowerer.Begin(0, &module.Symbols[0]).Labels)
	var g graph
	g.build(f)
	l := liveness{prices: &price.List{}}
	l.prices.Registers[ir.Word] = []machine.Reg{1}
	l.variableOf = make([]variableID, len(f.Locals))
	for s := range int32(len(f.Statements)) {
		l.firstUse = append(l.firstUse, useID(len(l.uses)))
		l.findUses(f, s)
	}
	l.firstUse = append(l.firstUse, useID(len(l.uses)))
	l.solve(f, &g)
	l.gather()
	for id, want := range []segments{{{after(0), after(2)}, {after(3), before(5)}}, {{after(2), after(3)}}} {
		if got := l.variables[id].live; !slices.Equal(got, want) {
			t.Errorf("variable %d is live in %v, want %v", id, got, want)
		}
	}
	if want := []loop{{segment{before(1), before(5)}, 1}}; !slices.Equal(g.loops, want) || g.frequency(2) != 8*g.frequency(0) {
		t.Errorf("the loops are %v, want %v, which runs eight times", g.loops, want)
	}
}
