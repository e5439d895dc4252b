package check

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// programs builds the language of a machine: every run of well-typed, lowered statements.
type programs struct {
	*language
	machine        *machine.Machine
	values, places [ir.NumTypes]slotID
	variables      [ir.NumTypes]slotID
	label, table   slotID
	first, more    slotID // a statement with all that follow; more may also be the end
}

func programsOf(d *md.Description) *language {
	p := programs{language: newLanguage(), machine: d.Machine}
	operand := func() slotID { return p.newSlot(slot{whole: true}) }
	for t := range p.values {
		p.values[t], p.places[t], p.variables[t] = operand(), operand(), operand()
	}
	p.label, p.table, p.first, p.more = operand(), operand(), p.newSlot(slot{}), p.newSlot(slot{})
	p.slots[p.more].choices = []choiceID{p.choice(token{terminal: lr.End}, "")}

	terminals, cuts := terminalsByClass(d), numbersTested(d, true)
	for _, class := range classesOf(d.Machine) {
		t := token{terminal: unmentioned, class: class}
		if terminal, ok := terminals[class]; ok {
			t.terminal = terminal
		} else if class.Op == ir.PostInc || class.Op == ir.PreDec || int(class.Op) >= ir.NumOps {
			continue
		}
		if class.Op != ir.Const {
			p.add(t)
			continue
		}
		for _, t.numbers = range rangeOf(class.Type).cutAt(cuts) {
			p.add(t)
		}
	}
	p.start = rowOf(p.first)
	p.measure()
	return p.language
}

func terminalsByClass(d *md.Description) map[machine.Terminal]lr.Symbol {
	terminals := map[machine.Terminal]lr.Symbol{}
	for s := lr.End + 1; d.Grammar.IsTerminal(s); s++ {
		terminals[d.Symbols[s].Class] = s
	}
	return terminals
}

// classesOf lists a machine's tokens. Variables come first, as they make the plainest examples.
func classesOf(m *machine.Machine) []machine.Terminal {
	ops := []ir.Op{ir.Global}
	for op := range ir.Op(ir.NumAllOps) {
		if op != ir.Global {
			ops = append(ops, op)
		}
	}
	var classes []machine.Terminal
	for _, op := range ops {
		for t := range ir.Type(ir.NumTypes) {
			for from := range ir.Type(ir.NumTypes) {
				if class := (machine.Terminal{Op: op, Type: t, From: from}); m.Admits(class) {
					classes = append(classes, class)
				}
			}
		}
	}
	return classes
}

func isStatement(op ir.Op) bool { return op >= ir.Call && op <= ir.Arg || op.IsPair() }

func isPlace(op ir.Op) bool {
	return op == ir.Global || op == ir.Load || op == ir.PostInc || op == ir.PreDec
}

// add puts a token into each slot where it can stand.
func (p *programs) add(t token) {
	rest := p.operands(t.class)
	homes := []slotID{p.values[t.class.Type]}
	switch op := t.class.Op; {
	case isStatement(op):
		homes, rest = []slotID{p.first, p.more}, rest+rowOf(p.more)
	case op == ir.Global:
		homes = append(homes, p.places[t.class.Type], p.variables[t.class.Type])
	case isPlace(op):
		homes = append(homes, p.places[t.class.Type])
	case op == ir.LabelRef:
		homes[0] = p.label
	case op == ir.JumpTable:
		homes[0] = p.table
	}
	for _, home := range homes {
		p.slots[home].choices = append(p.slots[home].choices, p.choice(t, rest))
	}
}

func (p *programs) operands(class machine.Terminal) row {
	var slots []slotID
	for i := range class.Operands() {
		switch t := p.machine.OperandType(class, i); {
		case class.Op == ir.Assign && i == 0:
			slots = append(slots, p.places[t])
		case class.Op.IsPair() && i < 2:
			slots = append(slots, p.variables[t])
		case t != ir.Void:
			slots = append(slots, p.values[t])
		case class.Op == ir.Switch && i == 2:
			slots = append(slots, p.table)
		default:
			slots = append(slots, p.label)
		}
	}
	return rowOf(slots...)
}

// operandEnd returns where the operand or statement ends that starts at a token.
func (g *grammar) operandEnd(tokens []token, at int) int {
	for open := 1; open > 0 && at < len(tokens); at++ {
		open += g.operandsOf(tokens[at]) - 1
	}
	return at
}
