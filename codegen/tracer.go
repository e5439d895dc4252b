package codegen

import (
	"slices"
	"strconv"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/listing"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
)

// A tracer stands between the matcher and the selection, and records every move.
type tracer struct {
	*selection
	*FunctionTrace
	inquirer Inquirer
	inquired int32 // the look-ahead when it was last called
}

// unspelled operands wait for the finished frame, on which their spelling can depend.
type unspelled struct {
	operands []value
	pushed   int32
}

func newTracer(s *selection, newInquirer func() Inquirer) *tracer {
	t := &tracer{selection: s, FunctionTrace: &FunctionTrace{Module: s.module}, inquired: -1}
	if s.code.Step = 0; newInquirer != nil {
		t.inquirer = newInquirer()
	}
	return t
}

func (t *tracer) Ask(atom AtomID) bool {
	holds := t.selection.Ask(atom)
	t.record(Step{Kind: Ask, Atom: atom, Holds: holds}, nil)
	return holds
}

func (t *tracer) Shift() {
	before := len(t.state.Affixes())
	t.selection.Shift()
	t.record(Step{Kind: Shift}, t.state.Affixes()[before:])
}

func (t *tracer) Reduce(id RuleID, first int32) {
	rule := &t.target.Grammar.Rules[id]
	below := len(t.state.Affixes()) - int(rule.Takes+rule.Inherits)
	t.selection.Reduce(id, first)
	t.record(Step{Kind: Reduce, Rule: id, First: first, inherits: rule.Inherits}, t.state.Affixes()[below:])
}

func (t *tracer) record(step Step, affixes []value) {
	step.State, step.Token = t.parser.State(), int32(t.parser.Next)
	step.unspelled = unspelled{slices.Clone(affixes), t.state.Pushed()}
	if t.inquired != step.Token {
		t.inquire(nil, step.Token, -1)
	}
	t.Steps = append(t.Steps, step)
	switch t.code.Step = int32(len(t.Steps)); step.Kind {
	case Shift:
		t.inquire(&step, step.Token+1, step.Token)
	case Reduce:
		t.inquire(&step, step.Token, step.First)
	}
}

// inquire puts the inquirer's questions, with the parser as it is between two moves.
func (t *tracer) inquire(last *Step, next, top int32) {
	if t.inquired = next; t.inquirer == nil {
		return
	}
	parser := t.parser
	t.parser = parser.At(int(next), top)
	for _, question := range t.inquirer(last, parser.Input[next]) {
		answer := Answer{Question: question, Step: int32(len(t.Steps)), unspelled: unspelled{pushed: t.state.Pushed()}}
		t.attempt(func() {
			for _, depth := range question.Reads {
				if depth == 0 {
					answer.operands = append(answer.operands, t.state.Operand(int(next)))
				} else {
					answer.operands = append(answer.operands, t.state.Affix(int(depth)))
				}
			}
			answer.Holds = t.target.Grammar.Rules[question.Rule].Guards[question.Guard].Holds(t.Gen)
		})
		t.Answers = append(t.Answers, answer)
	}
	t.parser = parser
}

// attempt runs f between moves, and reports whether it did not fail.
func (g *Gen) attempt(f func()) bool {
	if fault.Catch(f) != nil {
		g.unwound()
		return false
	}
	return true
}

// spellOperands runs once the frame is finished.
func (t *tracer) spellOperands() {
	for i := range t.Steps {
		step := &t.Steps[i]
		all := t.spell(&step.unspelled, func(value) string { return "" })
		step.Inherited, step.Affixes = all[:step.inherits], all[step.inherits:]
	}
	for i := range t.Answers {
		t.Answers[i].Values = t.spell(&t.Answers[i].unspelled, traits)
	}
}

func (t *tracer) spell(u *unspelled, suffix func(value) string) (texts []string) {
	t.state.SetPushed(u.pushed)
	for _, x := range u.operands {
		texts = append(texts, t.describe(x)+suffix(x))
	}
	u.operands = nil
	return texts
}

// traits is what a predicate can learn of an operand that its spelling does not show.
func traits(x value) string {
	switch {
	case x.IsTemporary():
		return " (temporary)"
	case x.IsVolatile():
		return " (volatile)"
	}
	return ""
}

func (t *tracer) describe(x value) string {
	if _, isTable := x.Name().Table(); isTable || t.machine == nil {
		return strconv.FormatInt(x.Value, 10)
	} else if (x.Base()|x.Index())&operand.Spilled != 0 {
		return "(spilled)"
	}
	text := "?"
	t.attempt(func() { text = t.printer.Capture(func() { t.printer.Operand(x) }) })
	return text
}

// lines spells and measures the listing.
func (g *Gen) lines() (lines []Line) {
	if len(g.code.Records) == 0 {
		return nil
	}
	slots, hoisted := g.state.SpillSlots()
	isSlot, isHoisted := g.bytesOf(slots), g.bytesOf(hoisted)
	for _, r := range g.code.Records {
		line := Line{Text: g.printer.Capture(func() { g.printer.Record(&g.code, r) }), Site: r.Site, Step: r.Step, Size: int64(g.code.Size(r))}
		if r.Site != listing.NoSite {
			id, operands := g.code.Instruction(r)
			instruction := &g.machine.Instructions[id]
			line.Cost = instruction.Cost
			for i, x := range operands {
				if x = x.Typed(ir.Void); isSlot[x] || isHoisted[x] && instruction.Copies {
					line.Spills, line.Reloads = instruction.Operands[i].Written, !instruction.Operands[i].Written
				}
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func (g *Gen) bytesOf(places []value) map[value]bool {
	bytes := map[value]bool{}
	for _, place := range places {
		for offset := range int64(place.Type().Size()) {
			bytes[place.Displaced(g.machine, offset).Typed(ir.Void)] = true
		}
	}
	return bytes
}
