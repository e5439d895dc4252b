package listing

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
)

// Opening prints what comes before the functions.
func (p *Printer) Opening() {
	p.directive(p.machine.Syntax.Begin)
	p.data()
	p.directive(p.machine.Syntax.Text)
}

// Closing prints what comes after them.
func (p *Printer) Closing() { p.directive(p.machine.Syntax.End) }

// data prints the module's variables, those that start as zero last.
func (p *Printer) data() {
	syntax := &p.machine.Syntax
	for _, zeroed := range [...]bool{false, true} {
		section := syntax.Data
		if zeroed && syntax.BSS != "" {
			section = syntax.BSS
		}
		for id := range p.module.Symbols {
			symbol := &p.module.Symbols[id]
			if symbol.Data != nil && symbol.Linkage != ir.External && len(symbol.Data.Init) == 0 == zeroed {
				p.directive(section)
				section = ""
				p.variable(ir.SymbolID(id))
			}
			p.limitPiece()
		}
	}
}

func (p *Printer) variable(id ir.SymbolID) {
	symbol, layout := &p.module.Symbols[id], &p.machine.Layout
	data := symbol.Data
	p.alignment(data.Type)
	p.definition(id)
	rest := int64(layout.Size(data.Type)) * data.Count
	for _, datum := range data.Init {
		rest -= p.datum(datum)
	}
	p.zeros(rest)
}

func (p *Printer) alignment(t ir.Type) {
	if align := p.machine.Layout.Align(t); align > 1 {
		p.count(p.machine.Syntax.Align, int64(align))
	}
}

func (p *Printer) zeros(n int64) {
	if n > 0 {
		p.count(p.machine.Syntax.Zero, n)
	}
}

// datum returns the bytes it laid down.
func (p *Printer) datum(datum ir.Datum) int64 {
	switch datum.Kind {
	case ir.Zeros:
		p.zeros(datum.Value)
		return datum.Value
	case ir.Text:
		p.bytes([]byte(datum.Bytes))
		return int64(len(datum.Bytes))
	case ir.Address:
		pointer := p.machine.Layout.Pointer
		p.around(p.machine.Types[pointer].Directive, func() {
			p.Bare(operand.Constant(pointer, operand.SymbolName(datum.Symbol), pointer.Wrap(datum.Value)))
		})
		return int64(pointer.Size())
	}
	t := p.machine.Layout.Resolve(datum.Type)
	p.number(t, datum.Value)
	return int64(t.Size())
}

func (p *Printer) number(t ir.Type, value int64) {
	if directive := p.machine.Types[t].Directive; directive != "" && t.IsInteger() {
		p.count(directive, t.Wrap(value))
		return
	}
	encoded := make([]byte, t.Size())
	p.machine.Layout.Encode(encoded, t, value)
	p.bytes(encoded)
}

// bytes prints numbers, never a quoted string, so that no text can be read as assembly.
func (p *Printer) bytes(data []byte) {
	const perLine = 16
	for line := range slices.Chunk(data, perLine) {
		p.around(p.machine.Types[ir.Byte].Directive, func() {
			for i, b := range line {
				if i > 0 {
					p.Text(", ")
				}
				p.Int(int64(b))
			}
		})
	}
}

// Pool prints a function's floating constants.
func (p *Printer) Pool(f *lir.Function) {
	if len(f.Pool) == 0 {
		return
	}
	p.directive(p.machine.Syntax.Data)
	for _, id := range f.Pool {
		local := &f.Locals[id]
		p.alignment(local.Type)
		p.name(operand.LabelName(local.Label))
		p.out = append(p.out, ":\n"...)
		p.number(local.Type, local.Offset)
	}
	p.directive(p.machine.Syntax.Text)
}
