package listing

import (
	"cmp"
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
)

// Opening prints what comes before the functions.
func (p *Printer) Opening() {
	p.directive(p.machine.Syntax.Begin)
	p.imports()
	for r := range afterCode {
		p.variables(r)
	}
	p.directive(p.machine.Syntax.Text)
}

// Closing prints what comes after them.
func (p *Printer) Closing() {
	p.variables(afterCode)
	p.directive(p.machine.Syntax.End)
}

// imports declares the externals that are used.
func (p *Printer) imports() {
	syntax, symbols := &p.machine.Syntax, p.module.Symbols
	if syntax.ImportFunction == "" && syntax.ImportData == "" {
		return
	}
	used := make([]bool, len(symbols))
	for _, symbol := range symbols {
		if symbol.Func != nil {
			for _, token := range symbol.Func.Body {
				if token.Op == ir.Global || token.Op == ir.GlobalAddr {
					used[token.Symbol()] = true
				}
			}
			continue
		}
		for _, datum := range symbol.Data.Init {
			if datum.Kind == ir.Address {
				used[datum.Symbol] = true
			}
		}
	}
	for id, symbol := range symbols {
		template := syntax.ImportData
		if symbol.Func != nil {
			template = syntax.ImportFunction
		}
		if used[id] && symbol.Linkage == ir.External {
			p.declare(template, operand.SymbolName(ir.SymbolID(id)))
		}
	}
}

func (p *Printer) variable(id ir.SymbolID) {
	symbol, layout := &p.module.Symbols[id], &p.machine.Layout
	data := symbol.Data
	p.alignment(data.Type)
	p.export(id)
	p.line(p.define, operand.SymbolName(id))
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
		if p.machine.Syntax.Numbers.UnsignedData {
			p.around(directive, func() { p.unsigned(t.Unsigned(value)) })
		} else {
			p.count(directive, t.Wrap(value))
		}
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

// A pooled is a floating constant.
type pooled struct {
	label ir.LabelID
	typ   ir.Type
	bits  int64
}

// BeginFunction forgets the constants of earlier code.
func (p *Printer) BeginFunction() { p.pool = p.pool[:0] }

// Pool keeps the floating constants of a function, or of a part of one, for its footing.
func (p *Printer) Pool(f *lir.Function) {
	for _, id := range f.Pool {
		local := &f.Locals[id]
		p.pool = append(p.pool, pooled{local.Label, local.Type, local.Offset})
	}
}

func (p *Printer) constants() {
	if len(p.pool) > 0 {
		p.directive(cmp.Or(p.machine.Syntax.ReadOnly, p.machine.Syntax.Data))
	}
	for _, constant := range p.pool {
		p.alignment(constant.typ)
		p.line(p.define, operand.LabelName(constant.label))
		p.number(constant.typ, constant.bits)
	}
}
