package listing

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Int prints a number as the assembler reads it.
func (p *Printer) Int(n int64) {
	magnitude := uint64(n)
	if n < 0 {
		p.out, magnitude = append(p.out, '-'), -magnitude
	}
	p.unsigned(magnitude)
}

func (p *Printer) unsigned(n uint64) {
	format := &p.machine.Syntax.Numbers
	p.Text(format.Prefix)
	p.out = strconv.AppendUint(p.out, n, cmp.Or(format.Radix, 10))
	p.Text(format.Suffix)
}

// Operand prints x as its mode says.
func (p *Printer) Operand(x operand.Operand) {
	if x.Listed() != 0 {
		p.registerList(x)
		return
	}
	outer := p.whole
	p.whole = x
	spelled := p.routines.SpellOperand(x)
	if p.whole = outer; spelled {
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
		p.constant(x)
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

// constant prints a number that is an operand, or a field of one.
func (p *Printer) constant(x operand.Operand) {
	format := &p.machine.Syntax.Numbers
	t, unsigned := x.Type(), format.UnsignedOperands
	if p.whole.IsMemory() && (p.whole.Base() != 0 || p.whole.Index() != 0) {
		unsigned = format.UnsignedOffsets
	} else if p.whole.IsNumber() && p.whole.Value == x.Value {
		t = p.whole.Type() // a mode's field has the type of a pointer, whatever the constant's
	}
	if !unsigned || x.Value >= 0 {
		p.Int(x.Value)
	} else if t.IsInteger() {
		p.unsigned(t.Unsigned(x.Value))
	} else {
		p.unsigned(p.machine.Layout.Pointer.Unsigned(x.Value))
	}
}

func (p *Printer) name(n operand.Name) {
	if id, isSymbol := n.Symbol(); isSymbol {
		p.symbolName(id)
		return
	}
	owner, isFrame := n.Frame()
	if !isFrame {
		owner = p.Function
	}
	p.Text(p.label.prefix)
	p.out = strconv.AppendInt(p.out, int64(owner), 10)
	if p.Text(p.joiner); isFrame {
		p.Text("frame")
	} else {
		p.out = strconv.AppendInt(p.out, int64(n.Label()), 10)
	}
	p.Text(p.label.suffix)
}

func (p *Printer) symbolName(id ir.SymbolID) {
	name := p.module.Symbols[id].Name
	if p.escaped == nil {
		p.Text(p.symbol.prefix)
		p.Text(name)
		p.Text(p.symbol.suffix)
		return
	}
	if p.escaped[id] == "" {
		p.escaped[id] = p.machine.Syntax.Spell(name)
	}
	p.Text(p.escaped[id])
}
