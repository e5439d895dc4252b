// Package expand builds the types and operators that a machine lacks from those that it has. It rewrites IR as IR.
//
// A function goes through stages, each of which leaves less that is lacked. With words, and no longs or products:
//
//	:= x * x 2        operators       := x << x 1
//	                  split long      := x.high << x.high 1
//	                                  >= x.low 0 done
//	                                  := x.high + x.high 1
//	                                  done: := x.low << x.low 1
//
// Before those, variables that must stay in memory are reached through their addresses, and floats become integers.
// What is too long to do in line calls a helper, which is IR text that joins the module and is expanded in its turn.
package expand

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
)

// An Expander knows what one machine has. It is safe for concurrent use.
type Expander struct {
	machine *machine.Machine
	layout  ir.Layout // with every type, since a double needs a quad to carry it
	native  [ir.NumTypes]bool
	admits  tokenSet
	passes  tokenSet // those of a module that need no stage
}

// A tokenSet is indexed by a token's Op, Type and From.
type tokenSet [ir.NumAllOps][ir.NumTypes][ir.NumTypes]bool

// New returns the expander for a machine, or nil if it lacks nothing. Its grammar mentions the tokens that matches accepts.
func New(m *machine.Machine, matches func(ir.Token) bool) *Expander {
	if len(m.Lacks) == 0 {
		return nil
	}
	e := &Expander{machine: m, layout: m.FullLayout()}
	for t := range ir.Type(ir.NumTypes) {
		e.native[t] = t == ir.Void || m.Has(t)
		for op := range ir.Op(ir.NumAllOps) {
			for from := range ir.Type(ir.NumTypes) {
				token := ir.Token{Op: op, Type: t, From: from}
				e.admits[op][t][from] = m.Admits(machine.TerminalOf(token)) && (int(op) < ir.NumOps || matches(token))
			}
		}
	}
	for op := range ir.Op(ir.NumOps) {
		for t := range ir.Type(ir.NumTypes) {
			for from := range ir.Type(ir.NumTypes) {
				c := e.classOf(ir.Token{Op: op, Type: t, From: from})
				e.passes[op][t][from] = e.native[t] && (!machine.CanLack(c.Op) || e.admits[c.Op][c.Type][c.From])
			}
		}
	}
	return e
}

// isReady reports whether a symbol has nothing that is lacked, as most have not.
func (e *Expander) isReady(symbol *ir.Symbol) bool {
	f := symbol.Func
	if f == nil {
		return true
	}
	for _, t := range f.Body {
		if !e.passes[t.Op][t.Type][t.From] {
			return false
		}
	}
	return e.native[f.Result] && !slices.ContainsFunc(f.Locals, func(v ir.Variable) bool { return !e.native[v.Type] })
}

// has reports whether the machine itself has an operator that is not a conversion.
func (e *Expander) has(op ir.Op, t ir.Type) bool { return e.admits[op][t][ir.Void] }

// piece returns the type of the parts that an integer ends up in.
func (e *Expander) piece(t ir.Type) ir.Type {
	for !e.native[t] {
		t--
	}
	return t
}

// An expansion is the work on one module.
type expansion struct {
	*Expander
	original, module *ir.Module
	linker
	err *source.Error
}

// Module returns a module that does what a valid one does, with nothing that the machine lacks but shifts by one place,
// which are for [Expander.Fit]. The symbols keep their numbers, and helpers follow them. The original is not changed.
func (e *Expander) Module(original *ir.Module) (*ir.Module, error) {
	copied := *original
	copied.Symbols = slices.Clone(original.Symbols)
	x := &expansion{Expander: e, original: original, module: &copied}
	// Simplifying can bring back an operator, whose helper may then be new.
	for first := 0; first < len(copied.Symbols) && x.err == nil; {
		var changed []*function
		for ; first < len(copied.Symbols) && x.err == nil; first++ {
			if f := x.expand(ir.SymbolID(first)); f != nil {
				changed = append(changed, f)
			}
		}
		x.simplify(changed)
		for _, f := range changed {
			f.run(markers{f})
			f.supply()
			f.shareTemporaries()
		}
	}
	if x.err != nil {
		return nil, x.err
	}
	return &copied, nil
}

// expand takes a symbol through the stages. It returns its function, if that has a body that has changed.
func (x *expansion) expand(id ir.SymbolID) *function {
	symbol := x.module.Symbols[id]
	if x.isReady(&symbol) {
		return nil
	}
	if result := symbol.Func.Result; symbol.Name == "main" && !x.native[result] {
		x.err = source.Errorf(symbol.Pos, "main cannot return a %s, which the %s lacks: the start-up code takes an int", result, x.machine.Title)
	}
	own := *symbol.Func
	f := &function{expansion: x, Function: &own, pos: symbol.Pos}
	f.house()
	f.supply()
	if !f.changed {
		return nil
	}
	if x.module.Symbols[id].Func = f.Function; symbol.Linkage == ir.External {
		return nil
	}
	return f
}

func (f *function) supply() {
	f.softenFloats()
	for t := ir.Quad; t > ir.Byte; t-- {
		if !f.native[t] {
			f.run(operators{f})
			f.split(t)
		}
	}
	f.run(operators{f})
}

// simplify leaves alone the functions that had nothing to expand.
func (x *expansion) simplify(functions []*function) {
	if len(functions) == 0 {
		return
	}
	chosen := map[*ir.Function]bool{}
	for _, f := range functions {
		f.Locals, f.Labels, f.Body, f.Origins = slices.Clone(f.Locals), slices.Clone(f.Labels), slices.Clone(f.Body), slices.Clone(f.Origins)
		chosen[f.Function] = true
	}
	view := ir.Module{Symbols: slices.Clone(x.module.Symbols)}
	for i, symbol := range view.Symbols {
		if !chosen[symbol.Func] {
			view.Symbols[i].Linkage = ir.External
		}
	}
	simplify.Module(&view, x.layout)
}

// Fit puts the shifts by one place, in a module that [Expander.Module] made, into the form that the grammar has. That is not valid IR.
func (e *Expander) Fit(expanded *ir.Module) {
	x := &expansion{Expander: e, module: expanded}
	for i := range expanded.Symbols {
		if symbol := &expanded.Symbols[i]; !e.isReady(symbol) {
			own := *symbol.Func
			f := &function{expansion: x, Function: &own}
			f.run(singleShifts{f})
			symbol.Func = &own
		}
	}
}
