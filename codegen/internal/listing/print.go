package listing

import (
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A Printer writes a module's assembly.
type Printer struct {
	Function ir.SymbolID // whose labels are being printed

	machine       *machine.Machine
	module        *ir.Module
	routines      Routines
	symbol, label nameSpelling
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
	p.around(p.machine.Syntax.Function, func() { p.name(operand.SymbolName(p.Function)) })
	p.definition(p.Function)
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
		p.name(operand.LabelName(ir.LabelID(r.first)))
		p.out = append(p.out, ':')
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

func (p *Printer) definition(id ir.SymbolID) {
	if p.module.Symbols[id].Linkage == ir.Exported {
		p.around(p.machine.Syntax.Export, func() { p.name(operand.SymbolName(id)) })
	}
	p.name(operand.SymbolName(id))
	p.out = append(p.out, ":\n"...)
}

func (p *Printer) directive(text string) { p.around(text, func() {}) }

func (p *Printer) count(template string, n int64) { p.around(template, func() { p.Int(n) }) }

// around prints a directive, if there is one, with what fill prints in place of each {}.
func (p *Printer) around(template string, fill func()) {
	if template == "" {
		return
	}
	p.out = append(p.out, '\t')
	for more := true; more; {
		var text string
		text, template, more = strings.Cut(template, "{}")
		if p.Text(text); more {
			fill()
		}
	}
	p.out = append(p.out, '\n')
}

// Text prints text.
func (p *Printer) Text(text string) { p.out = append(p.out, text...) }

// Int prints a decimal number.
func (p *Printer) Int(n int64) { p.out = strconv.AppendInt(p.out, n, 10) }

// Operand prints x as its mode says.
func (p *Printer) Operand(x operand.Operand) {
	if x.Listed() != 0 {
		p.registerList(x)
		return
	}
	if p.routines.SpellOperand(x) {
		return
	}
	switch x.Mode() {
	case machine.RegisterMode:
		p.Text(p.machine.Registers[x.Base().Reg()].Spelling[x.Type()])
	case machine.ConstantMode, machine.LabelMode:
		p.Bare(x)
	default:
		fault.Raisef("an operand from the look-ahead cannot be emitted")
	}
}

// Bare prints x, but a constant without its mode's decoration.
func (p *Printer) Bare(x operand.Operand) {
	switch {
	case x.Mode() != machine.ConstantMode && x.Mode() != machine.LabelMode:
		p.Operand(x)
	case x.Name() == 0:
		p.Int(x.Value)
	default:
		if t, i := x.SymbolPart(); t != ir.Void {
			before, after, _ := strings.Cut(p.machine.Types[t].Parts[i], "{}")
			p.Text(before)
			defer p.Text(after)
		}
		p.name(x.Name())
		if x.Value > 0 {
			p.out = append(p.out, '+')
		}
		if x.Value != 0 {
			p.Int(x.Value)
		}
	}
}

func (p *Printer) name(n operand.Name) {
	if id, isSymbol := n.Symbol(); isSymbol {
		p.Text(p.symbol.prefix)
		p.Text(p.module.Symbols[id].Name)
		p.Text(p.symbol.suffix)
		return
	}
	p.Text(p.label.prefix)
	p.Int(int64(p.Function))
	p.out = append(p.out, '_')
	p.Int(int64(n.Label()))
	p.Text(p.label.suffix)
}
