package codegen

import (
	"slices"

	"github.com/affix/affix/ir"
)

func (g *Gen) printOpening() {
	g.printDirective(g.machine.Syntax.Begin)
	g.printData()
	g.printDirective(g.machine.Syntax.Text)
}

func (g *Gen) printClosing() { g.printDirective(g.machine.Syntax.End) }

// pieceSize keeps the output buffer from growing, and being copied, again and again.
const pieceSize = 64 << 10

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
				g.printDirective(section)
				section = ""
				g.printVariable(ir.SymbolID(id))
			}
			if len(g.out) > pieceSize {
				g.flush()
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
		g.printCount(g.machine.Syntax.Align, int64(align))
	}
}

func (g *Gen) printZeros(n int64) {
	if n > 0 {
		g.printCount(g.machine.Syntax.Zero, n)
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
		g.printAround(g.machine.Types[pointer].Directive, func() {
			g.PrintBare(constant(pointer, symbolName(datum.Symbol), pointer.Wrap(datum.Value)))
		})
		return int64(pointer.Size())
	}
	t := g.machine.Layout.Resolve(datum.Type)
	g.printNumber(t, datum.Value)
	return int64(t.Size())
}

func (g *Gen) printNumber(t ir.Type, value int64) {
	if directive := g.machine.Types[t].Directive; directive != "" && t.IsInteger() {
		g.printCount(directive, t.Wrap(value))
		return
	}
	encoded := make([]byte, t.Size())
	g.machine.Layout.Encode(encoded, t, value)
	g.printBytes(encoded)
}

// printBytes prints numbers, never a quoted string, so that no text can be read as assembly.
func (g *Gen) printBytes(data []byte) {
	const perLine = 16
	for line := range slices.Chunk(data, perLine) {
		g.printAround(g.machine.Types[ir.Byte].Directive, func() {
			for i, b := range line {
				if i > 0 {
					g.PrintText(", ")
				}
				g.PrintInt(int64(b))
			}
		})
	}
}

// printPool prints the function's floating constants.
func (g *Gen) printPool() {
	if len(g.lowered.pool) == 0 {
		return
	}
	g.printDirective(g.machine.Syntax.Data)
	for i := range g.lowered.locals {
		if local := &g.lowered.locals[i]; local.kind == pooled {
			g.printAlignment(local.typ)
			g.printName(labelName(local.label))
			g.out = append(g.out, ":\n"...)
			g.printNumber(local.typ, local.offset)
		}
	}
	g.printDirective(g.machine.Syntax.Text)
}
