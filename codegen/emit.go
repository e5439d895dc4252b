package codegen

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// listing is a function's code. It stays in this form until the frame is
// finished, since that decides the spelling and size of some operands.
type listing struct {
	code     []record
	spare    []record // for rewriting code
	operands []Operand
	labels   int
	stepped  machine.Units // registers whose stepping operand has been used in this statement
	places   []int64       // of the labels, while branches are lengthened
}

// A record is an instruction or, with NoSite, a label.
type record struct {
	site   machine.SiteID
	first  int32 // indexes operands; for a label, its ir.LabelID
	pushed int32
	step   int32
	size   int32
}

func (g *Gen) instructionOf(r record) (machine.InstructionID, []Operand) {
	id := g.machine.Sites[r.site].Instruction
	return id, g.operands[r.first:][:len(g.machine.Instructions[id].Operands)]
}

// Emit appends the instruction of one of the description's emit statements.
func (g *Gen) Emit(site machine.SiteID, operands ...Operand) {
	instruction := &g.machine.Instructions[g.machine.Sites[site].Instruction]
	first := len(g.operands)
	g.operands = appendFew(g.operands, operands)
	for i, role := range instruction.Operands {
		x := &g.operands[first+i]
		if x.Mode() >= machine.FirstDeclaredMode && g.machine.Modes[x.Mode()].Steps {
			*x = g.stepOnce(*x)
		}
		if role.Type != ir.Void {
			*x = g.As(*x, role.Type)
		}
		if role.Written && x.Mode() != machine.RegisterMode && !x.isMemory() {
			g.failf("instruction %s cannot write to an operand in mode %s", instruction.Name, g.machine.Modes[x.Mode()].Name)
		}
	}
	g.learn(instruction, g.operands[first:])
	g.code = append(g.code, record{site: site, first: int32(first), pushed: g.pushed, step: g.currentStep()})
}

// stepOnce keeps an operand with a side effect from having it twice.
func (g *Gen) stepOnce(x Operand) Operand {
	then := g.target.Routines.Modes[x.Mode()].Then
	if then == nil {
		return x
	}
	if units := g.mentioned(x); g.stepped&units == 0 {
		g.stepped |= units
		return x
	}
	return then(g, x).accessed(x.Type(), x.volatile())
}

func (g *Gen) currentStep() int32 {
	if g.trace == nil {
		return NoStep
	}
	return int32(len(g.trace.Steps))
}

// NewLabel returns a label that no other code uses.
func (g *Gen) NewLabel() Operand {
	g.labels++
	return labelOperand(ir.LabelID(g.labels - 1))
}

// Place defines a label at this point of the code.
func (g *Gen) Place(label Operand) {
	g.forget()
	g.code = append(g.code, record{site: NoSite, first: int32(label.name.label()), step: g.currentStep()})
}
