package codegen

import (
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir/machine"
)

// These built-in functions emit instructions, and later spell them.

// Emit appends the instruction of one of the description's emit statements.
func (g *Gen) Emit(site machine.SiteID, operands ...Operand) {
	listed := g.code.Append(site, len(operands), g.state.Pushed())
	for i, x := range operands {
		listed[i] = value(x)
	}
	g.state.Issue(&g.machine.Instructions[g.machine.Sites[site].Instruction], listed)
}

// NewLabel returns a label that no other code uses.
func (g *Gen) NewLabel() Operand { return Operand(operand.Label(g.code.NewLabel())) }

// Place defines a label at this point of the code.
func (g *Gen) Place(label Operand) {
	g.state.Forget()
	g.code.Place(value(label).Name().Label())
}

// PrintText adds text to the spelling under way.
func (g *Gen) PrintText(text string) { g.printer.Text(text) }

// PrintInt adds a number.
func (g *Gen) PrintInt(n int64) { g.printer.Int(n) }

// PrintOperand adds an operand as its mode spells it.
func (g *Gen) PrintOperand(x Operand) { g.printer.Operand(value(x)) }

// PrintBare adds an operand, but a constant without its mode's decoration.
func (g *Gen) PrintBare(x Operand) { g.printer.Bare(value(x)) }
