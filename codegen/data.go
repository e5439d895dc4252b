package codegen

import (
	"strconv"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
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
	g.printAlignment(data.Type)
	g.printDefinition(id)
	rest := int64(layout.Size(data.Type)) * data.Count
	for _, datum := range data.Init {
		rest -= g.printDatum(datum)
	}
	g.printZeros(rest)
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
func (g *Gen) printDatum(datum ir.Datum) int64 {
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
	t := g.machine.Layout.Resolve(datum.Type)
	g.printNumber(t, datum.Value)
	return int64(t.Size())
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
