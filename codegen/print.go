package codegen

import (
	"strconv"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

func (g *Gen) printHeading() {
	g.out = append(g.out, '\n')
	g.printDirective(g.machine.Syntax.Function)
	g.printDefinition(g.symbol)
}

func (g *Gen) printCode() {
	for _, r := range g.code {
		start := len(g.out)
		if r.site == NoSite {
			g.printName(labelName(ir.LabelID(r.first)))
			g.out = append(g.out, ':')
		} else {
			g.printInstruction(r)
		}
		if g.trace != nil {
			g.traceLine(r, string(g.out[start:]))
		}
		g.out = append(g.out, '\n')
	}
}

func (g *Gen) traceLine(r record, text string) {
	line := Line{Text: text, Site: r.site, Step: r.step, Size: int64(g.sizeOf(r))}
	if r.site != NoSite {
		line.Cost = g.machine.Instructions[g.machine.Sites[r.site].Instruction].Cost
	}
	g.trace.Code = append(g.trace.Code, line)
}

func (g *Gen) printDefinition(id ir.SymbolID) {
	if symbol := &g.module.Symbols[id]; symbol.Linkage == ir.Exported {
		g.printAround(g.machine.Syntax.Export, func() { g.printName(symbolName(id)) })
	}
	g.printName(symbolName(id))
	g.out = append(g.out, ":\n"...)
}

func (g *Gen) printDirective(text string) { g.printAround(text, func() {}) }

func (g *Gen) printCount(template string, n int64) { g.printAround(template, func() { g.PrintInt(n) }) }

// printAround prints a directive, if there is one, with what fill prints in place of each {}.
func (g *Gen) printAround(template string, fill func()) {
	if template == "" {
		return
	}
	g.out = append(g.out, '\t')
	for more := true; more; {
		var text string
		text, template, more = strings.Cut(template, "{}")
		if g.PrintText(text); more {
			fill()
		}
	}
	g.out = append(g.out, '\n')
}

func (g *Gen) printInstruction(r record) {
	id, operands := g.instructionOf(r)
	g.pushed = r.pushed
	g.out = append(g.out, '\t')
	if spell := g.target.Routines.Instructions[id].Spell; spell != nil {
		spell(g, operands)
		return
	}
	instruction := &g.machine.Instructions[id]
	g.out = append(g.out, instruction.Name...)
	separator := "\t"
	for i, x := range operands {
		g.out = append(g.out, separator...)
		separator = ", "
		if instruction.Operands[i].Inline {
			g.PrintBare(x)
		} else {
			g.spell(x)
		}
	}
}

// spell prints an operand as its mode says.
func (g *Gen) spell(x Operand) {
	if spell := g.target.Routines.Modes[x.Mode()].Spell; spell != nil {
		g.enterHook("the spelling of mode", g.machine.Modes[x.Mode()].Name)
		spell(g, x)
		g.hookDepth--
		return
	}
	switch x.Mode() {
	case machine.RegisterMode:
		g.out = append(g.out, g.machine.Registers[x.base.reg()].Spelling[x.Type()]...)
	case machine.ConstantMode, machine.LabelMode:
		g.PrintBare(x)
	default:
		g.failf("an operand from the look-ahead cannot be emitted")
	}
}

// PrintText adds text to the spelling under way.
func (g *Gen) PrintText(text string) { g.out = append(g.out, text...) }

// PrintInt adds a decimal number.
func (g *Gen) PrintInt(n int64) { g.out = strconv.AppendInt(g.out, n, 10) }

// PrintOperand adds an operand as its mode spells it.
func (g *Gen) PrintOperand(x Operand) { g.spell(x) }

// PrintBare adds an operand, but a constant without its mode's decoration.
func (g *Gen) PrintBare(x Operand) {
	switch {
	case x.Mode() != machine.ConstantMode && x.Mode() != machine.LabelMode:
		g.spell(x)
	case x.name == 0:
		g.PrintInt(x.Value)
	default:
		g.printName(x.name)
		if x.Value > 0 {
			g.out = append(g.out, '+')
		}
		if x.Value != 0 {
			g.PrintInt(x.Value)
		}
	}
}

func (g *Gen) printName(n name) {
	spelling := &g.target.labelSpelling
	if n > 0 {
		spelling = &g.target.symbolSpelling
	}
	g.PrintText(spelling.prefix)
	if n > 0 {
		g.out = append(g.out, g.module.Symbols[n.symbol()].Name...)
	} else {
		g.PrintInt(int64(g.symbol))
		g.out = append(g.out, '_')
		g.PrintInt(int64(n.label()))
	}
	g.PrintText(spelling.suffix)
}

// A nameSpelling is what goes round a symbol or a label.
type nameSpelling struct{ prefix, suffix string }

func newNameSpelling(template string) (s nameSpelling) {
	s.prefix, s.suffix, _ = strings.Cut(template, "{}")
	return s
}
