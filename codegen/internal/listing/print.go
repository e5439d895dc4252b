package listing

import (
	"cmp"
	"slices"
	"strings"

	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A Printer writes a module's assembly.
type Printer struct {
	Function ir.SymbolID // whose labels are being printed
	Sections Sections

	machine       *machine.Machine
	module        *ir.Module
	routines      Routines
	symbol, label nameSpelling
	joiner        string                 // of a label's two numbers
	define        string                 // the line that defines a label
	escaped       map[ir.SymbolID]string // the symbols spelled so far, if the syntax has an escape
	whole         operand.Operand        // whose mode is being spelled
	pool          []pooled               // the function's floating constants
	out           []byte
	pieces        [][]byte // the output before out
}

// A nameSpelling is what goes round a symbol or a label.
type nameSpelling struct{ prefix, suffix string }

// NewPrinter returns a printer that has printed nothing.
func NewPrinter(m *machine.Machine, module *ir.Module, routines Routines) Printer {
	p := Printer{machine: m, module: module, routines: routines}
	p.symbol.prefix, p.symbol.suffix, _ = strings.Cut(m.Syntax.Symbol, "{}")
	p.label.prefix, p.label.suffix, _ = strings.Cut(m.Syntax.Label, "{}")
	p.joiner, p.define = m.Syntax.Names.Joiner(), cmp.Or(m.Syntax.Define, "{}:")
	if m.Syntax.Names.Escape != "" {
		p.escaped = map[ir.SymbolID]string{}
	}
	return p
}

// Take returns all that has been printed, and starts afresh.
func (p *Printer) Take() (pieces [][]byte) {
	pieces, p.pieces, p.out = append(p.pieces, slices.Clone(p.out)), nil, p.out[:0]
	return pieces
}

// Put prints again what was taken.
func (p *Printer) Put(pieces [][]byte) { p.pieces = append(p.Take(), pieces...) }

// limitPiece keeps the buffer from growing, and being copied, again and again.
func (p *Printer) limitPiece() {
	const pieceSize = 64 << 10
	if len(p.out) > pieceSize {
		p.pieces = p.Take()
	}
}

// Capture returns what print prints, which is not kept.
func (p *Printer) Capture(print func()) string {
	start := len(p.out)
	defer func() { p.out = p.out[:start] }()
	print()
	return string(p.out[start:])
}

// Heading prints what comes before the code of the function.
func (p *Printer) Heading() {
	p.out = append(p.out, '\n')
	syntax, symbol, name := &p.machine.Syntax, &p.module.Symbols[p.Function], operand.SymbolName(p.Function)
	if symbol.Section != "" {
		p.directive(p.namedSection(symbol.Section))
	}
	if symbol.Func.Interrupt {
		p.declare(syntax.Handler, name)
	}
	p.declare(syntax.Function, name)
	p.export(p.Function)
	p.line(cmp.Or(syntax.Open, p.define), name)
}

// Footing prints what comes after it.
func (p *Printer) Footing() {
	p.line(p.machine.Syntax.Close, operand.SymbolName(p.Function))
	if len(p.pool) > 0 || p.module.Symbols[p.Function].Section != "" {
		p.constants()
		p.directive(p.machine.Syntax.Text)
	}
}

// Code prints a listing.
func (p *Printer) Code(l *Listing) {
	for _, r := range l.Records {
		p.Record(l, r)
		p.out = append(p.out, '\n')
		p.limitPiece()
	}
}

// Record prints an instruction or a label, without ending the line.
func (p *Printer) Record(l *Listing, r Record) {
	if r.Site == NoSite {
		p.fill(p.define, func() { p.name(operand.LabelName(ir.LabelID(r.first))) })
		return
	}
	id, operands := l.Instruction(r)
	p.out = append(p.out, '\t')
	if p.routines.SpellInstruction(id, operands, r.pushed) {
		return
	}
	instruction := &p.machine.Instructions[id]
	p.out = append(p.out, instruction.Name...)
	separator := "\t"
	for i, x := range operands {
		p.out = append(p.out, separator...)
		separator = ", "
		if instruction.Operands[i].Inline {
			p.Bare(x)
		} else {
			p.Operand(x)
		}
	}
}

func (p *Printer) export(id ir.SymbolID) {
	if p.module.Symbols[id].Linkage == ir.Exported {
		p.declare(p.machine.Syntax.Export, operand.SymbolName(id))
	}
}

// line prints a line about a name, if there is one, from the first column.
func (p *Printer) line(template string, n operand.Name) {
	if template != "" {
		p.fill(template, func() { p.name(n) })
		p.out = append(p.out, '\n')
	}
}

func (p *Printer) declare(template string, n operand.Name) { p.around(template, func() { p.name(n) }) }

func (p *Printer) directive(text string) { p.around(text, func() {}) }

func (p *Printer) count(template string, n int64) { p.around(template, func() { p.Int(n) }) }

// around prints a directive, if there is one.
func (p *Printer) around(template string, blank func()) {
	if template != "" {
		p.out = append(p.out, '\t')
		p.fill(template, blank)
		p.out = append(p.out, '\n')
	}
}

// fill prints a template, with what blank prints in place of each {}.
func (p *Printer) fill(template string, blank func()) {
	for more := true; more; {
		var text string
		text, template, more = strings.Cut(template, "{}")
		if p.Text(text); more {
			blank()
		}
	}
}

// Text prints text.
func (p *Printer) Text(text string) { p.out = append(p.out, text...) }
