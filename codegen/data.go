package codegen

import (
	"strconv"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// printData prints the module's variables, those that start as zero last.
func (g *Gen) printData() {
	syntax := &g.machine.Syntax
	for _, zeroed := range [...]bool{false, true} {
		section := syntax.Data
		if zeroed && syntax.BSS != "" {
			section = syntax.BSS
		}
		for id := range g.module.Symbols {
			symbol := &g.module.Symbols[id]
			if symbol.Data != nil && symbol.Linkage != ir.External && len(symbol.Data.Init) == 0 == zeroed {
				g.printDirective(section, "")
				section = ""
				g.printVariable(ir.SymbolID(id))
			}
		}
	}
}

func (g *Gen) printVariable(id ir.SymbolID) {
	symbol, layout := &g.module.Symbols[id], &g.machine.Layout
	data := symbol.Data
	size := int64(requireType(g.machine, data.Type, symbol.Pos).Size())
	if limit := int64(1) << min(8*layout.Size(ir.Ptr), 62); data.Count >= limit/size {
		panic(failure{source.Errorf(symbol.Pos, "%s is too large for the addresses of the %s", symbol.Name, g.machine.Title)})
	}
	g.printAlignment(data.Type)
	g.printDefinition(id)
	rest := size * data.Count
	for _, datum := range data.Init {
		rest -= g.printDatum(datum, symbol.Pos)
	}
	if rest < 0 {
		panic(failure{source.Errorf(symbol.Pos, "the initial data of %s is larger than %s on the %s", symbol.Name, symbol.Name, g.machine.Title)})
	}
	g.printZeros(rest)
}

// requireType returns the target's own type for t, or fails if it has none.
func requireType(m *machine.Machine, t ir.Type, pos source.Pos) ir.Type {
	if !m.Layout.Has(t) {
		panic(failure{source.Errorf(pos, "the %s has no type %s", m.Title, t)})
	}
	return m.Layout.Resolve(t)
}

func (g *Gen) printAlignment(t ir.Type) {
	if align := g.machine.Layout.Align(t); align > 1 {
		g.printDirective(g.machine.Syntax.Align, strconv.Itoa(align))
	}
}

func (g *Gen) printZeros(n int64) {
	if n > 0 {
		g.printDirective(g.machine.Syntax.Zero, strconv.FormatInt(n, 10))
	}
}

// printDatum returns the bytes it laid down.
func (g *Gen) printDatum(datum ir.Datum, pos source.Pos) int64 {
	switch datum.Kind {
	case ir.Zeros:
		g.printZeros(datum.Value)
		return datum.Value
	case ir.Text:
		g.printBytes([]byte(datum.Bytes))
		return int64(len(datum.Bytes))
	case ir.Address:
		pointer := g.machine.Layout.Pointer
		start := len(g.out)
		g.PrintBare(Operand{Mode: machine.ConstantMode, name: symbolName(datum.Symbol), Value: pointer.Wrap(datum.Value)})
		address := string(g.out[start:])
		g.out = g.out[:start]
		g.printDirective(g.machine.Types[pointer].Directive, address)
		return int64(pointer.Size())
	}
	t := requireType(g.machine, datum.Type, pos)
	requireRepresentable(g.machine, t, datum.Value, pos)
	g.printNumber(t, datum.Value)
	return int64(t.Size())
}

func requireRepresentable(m *machine.Machine, t ir.Type, value int64, pos source.Pos) {
	if t.IsFloat() && !m.Layout.Representable(t, value) {
		panic(failure{source.Errorf(pos, "%g is outside the range of a %s on the %s", ir.Token{Value: value}.Float(), t, m.Title)})
	}
}

func (g *Gen) printNumber(t ir.Type, value int64) {
	if directive := g.machine.Types[t].Directive; directive != "" && t.IsInteger() {
		g.printDirective(directive, strconv.FormatInt(t.Wrap(value), 10))
		return
	}
	encoded := make([]byte, t.Size())
	g.machine.Layout.Encode(encoded, t, value)
	g.printBytes(encoded)
}

// printBytes prints numbers, never a quoted string, so that no text can be read as assembly.
func (g *Gen) printBytes(data []byte) {
	const perLine = 16
	var list []byte
	for i, b := range data {
		list = strconv.AppendUint(list, uint64(b), 10)
		if i%perLine == perLine-1 || i == len(data)-1 {
			g.printDirective(g.machine.Types[ir.Byte].Directive, string(list))
			list = list[:0]
		} else {
			list = append(list, ", "...)
		}
	}
}

// printPool prints the function's floating constants.
func (g *Gen) printPool() {
	if len(g.lowered.pool) == 0 {
		return
	}
	g.printDirective(g.machine.Syntax.Data, "")
	for i := range g.lowered.locals {
		if local := &g.lowered.locals[i]; local.kind == pooled {
			g.printAlignment(local.typ)
			g.printName(labelName(local.label))
			g.out = append(g.out, ":\n"...)
			g.printNumber(local.typ, local.offset)
		}
	}
	g.printDirective(g.machine.Syntax.Text, "")
}
