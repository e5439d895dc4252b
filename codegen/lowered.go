package codegen

import (
	"fmt"
	"slices"

	"github.com/affix/affix/ir"
)

// loweredFunction returns the matcher's input in a form that the IR printer takes.
func (g *Gen) loweredFunction() *ir.Function {
	original := g.module.Symbols[g.symbol].Func
	f := &ir.Function{Result: original.Result, Params: original.Params, Variadic: original.Variadic, Body: slices.Clone(g.tokens)}
	f.Locals, f.Labels = slices.Clone(original.Locals), slices.Clone(original.Labels)
	for id := len(f.Locals); id < len(g.lowered.locals); id++ {
		local := &g.lowered.locals[id]
		f.Locals = append(f.Locals, ir.Variable{Name: g.localName(id), Storage: ir.Storage{Type: local.typ, Count: 1}})
	}
	for id := len(f.Labels); id < g.lowered.labels; id++ {
		f.Labels = append(f.Labels, fmt.Sprintf("_label%d", id))
	}
	f.Labels[g.lowered.exit] = "_exit"
	for _, s := range g.statements {
		f.Origins = append(f.Origins, ir.Origin{Token: s.first, Pos: original.PosOf(int(s.origin))})
	}
	return f
}

func (g *Gen) localName(id int) string {
	local := &g.lowered.locals[id]
	if local.kind == fixedRegister {
		return fmt.Sprintf("_%s.%d", g.machine.Registers[local.reg].Name, id)
	}
	return fmt.Sprintf("_%s%d", local.kind, id)
}
