package codegen

import (
	"slices"
	"strconv"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// A Trace records what the matcher did and what came of it.
type Trace struct {
	Functions []*FunctionTrace // in the module's order; one, for a bare grammar's sentence
	// NewInquirer, if set, is called whenever the matching of a function begins, perhaps concurrently.
	NewInquirer func() Inquirer
}

// An Inquirer says which guards to test before the matcher's next move, whether or not the tables
// will ask. It is given the Shift or Reduce just made, or nil at the start of a sentence.
type Inquirer func(last *Step, lookahead TerminalID) []Question

// A Question is a guard to test, and the affixes to record with its answer.
type Question struct {
	Rule  RuleID
	Guard int32
	Reads []int32 // depths, as for [Gen.Affix]; 0 is the look-ahead's affix
}

// An Answer is the outcome of a [Question]. A guard that fails to give one does not hold.
type Answer struct {
	Question
	Step   int32 // how many were recorded before it
	Holds  bool
	Values []string // of Reads

	operands []Operand
	pushed   int32
}

// A FunctionTrace is the record of one function or sentence.
type FunctionTrace struct {
	Symbol    ir.SymbolID
	Lowered   *ir.Function // the tokens that the matcher read; nil for a sentence
	Words     []source.Pos // where each token of a sentence stands
	Terminals []TerminalID // of those tokens, then End
	Steps     []Step
	Answers   []Answer
	Code      []Line

	inquirer Inquirer
	inquired int32 // the look-ahead when it was last called
}

// A Step is a shift, a reduction, or a question put to an atom.
type Step struct {
	Kind      MoveKind // Shift, Reduce or Ask
	State     StateID  // on top of the stack beforehand
	Token     int32    // the look-ahead
	Rule      RuleID   // of a Reduce
	First     int32    // the first token that a Reduce covers
	Atom      AtomID   // of an Ask
	Holds     bool     // its answer
	Affixes   []string // of the symbol pushed, spelled as in assembly
	Inherited []string // by the left side of a Reduce

	operands []Operand
	inherits int32 // how many of operands are inherited
	pushed   int32
}

// A Line is an instruction or a label of the output.
type Line struct {
	Text       string
	Site       machine.SiteID // NoSite for a label
	Step       int32          // the step that emitted it; NoStep for the prologue and epilogue
	Size, Cost int64
	// These say that it writes or reads the place where a value waits for a register.
	Spills, Reloads bool
}

// These mark the absence of a [Line]'s site and step.
const (
	NoSite machine.SiteID = -1
	NoStep int32          = -1
)

func (g *Gen) record(step Step, affixes []Operand) {
	step.State, step.Token = g.stack[len(g.stack)-1].state, int32(g.next)
	step.operands, step.pushed = slices.Clone(affixes), g.pushed
	if g.options.Trace == nil || g.options.Trace.NewInquirer == nil {
		g.trace.Steps = append(g.trace.Steps, step)
		return
	}
	trace := g.trace
	if len(trace.Steps) == 0 {
		trace.Answers, trace.inquirer, trace.inquired = nil, g.options.Trace.NewInquirer(), -1
	}
	if trace.inquired != step.Token {
		g.inquire(nil, step.Token, []entry{{first: step.Token}}, nil)
	}
	switch trace.Steps = append(trace.Steps, step); step.Kind {
	case Shift:
		g.inquire(&step, step.Token+1, []entry{{}, {first: step.Token}}, g.values)
	case Reduce:
		g.inquire(&step, step.Token, []entry{{}, {first: step.First}}, g.values)
	}
}

// inquire puts the inquirer's questions, with the look-ahead and the stacks as they are between two moves.
func (g *Gen) inquire(last *Step, next int32, top []entry, values []Operand) {
	token, stack, all, locals := g.next, g.stack, g.values, len(g.locals)
	g.next, g.stack, g.values, g.trace.inquired = int(next), top, values, next
	for _, question := range g.trace.inquirer(last, g.terminals[next]) {
		answer := Answer{Question: question, Step: int32(len(g.trace.Steps)), pushed: g.pushed}
		_ = catch(func() {
			for _, depth := range question.Reads {
				if depth == 0 {
					answer.operands = append(answer.operands, g.Ahead(0))
				} else {
					answer.operands = append(answer.operands, g.Affix(int64(depth)))
				}
			}
			answer.Holds = g.target.Grammar.Rules[question.Rule].Guards[question.Guard].Holds(g)
		})
		g.trace.Answers = append(g.trace.Answers, answer)
	}
	g.next, g.stack, g.values, g.locals = token, stack, all, g.locals[:locals]
}

// spellSteps runs last, because an operand's spelling can depend on the finished frame.
func (g *Gen) spellSteps() {
	if g.trace == nil {
		return
	}
	for i := range g.trace.Steps {
		step := &g.trace.Steps[i]
		g.pushed = step.pushed
		for _, x := range step.operands {
			step.Affixes = append(step.Affixes, g.describe(x))
		}
		step.Inherited, step.Affixes, step.operands = step.Affixes[:step.inherits], step.Affixes[step.inherits:], nil
	}
	for i := range g.trace.Answers {
		answer := &g.trace.Answers[i]
		g.pushed = answer.pushed
		for _, x := range answer.operands {
			answer.Values = append(answer.Values, g.describe(x)+g.traits(x))
		}
		answer.operands = nil
	}
	g.markSpills()
}

// traits is what a predicate can learn of an operand that its spelling does not show.
func (g *Gen) traits(x Operand) string {
	switch {
	case g.IsTemporary(x):
		return " (temporary)"
	case x.volatile():
		return " (volatile)"
	}
	return ""
}

func (g *Gen) markSpills() {
	slots := slices.Concat(g.freeSlots[:]...)
	for _, s := range g.spills {
		slots = append(slots, s.slot)
	}
	for _, p := range g.parked {
		slots = append(slots, p.slot)
	}
	bytes := map[Operand]bool{}
	for _, slot := range slots {
		for offset := range int64(slot.Type().Size()) {
			bytes[placeOf(slot, offset)] = true
		}
	}
	for i := range g.trace.Code {
		if line := &g.trace.Code[i]; line.Site != NoSite {
			id, operands := g.instructionOf(g.code[i])
			for n, x := range operands {
				if bytes[placeOf(x, 0)] {
					line.Spills = g.machine.Instructions[id].Operands[n].Written
					line.Reloads = !line.Spills
				}
			}
		}
	}
}

func placeOf(x Operand, offset int64) Operand {
	x.Value += offset
	return x.typed(ir.Void)
}

func (g *Gen) describe(x Operand) string {
	switch {
	case g.machine == nil, x.name < labelName(ir.LabelID(g.labels)):
		return strconv.FormatInt(x.Value, 10)
	case (x.base|x.index)&spilled != 0:
		return "(spilled)"
	}
	start := len(g.out)
	defer func() { g.out = g.out[:start] }()
	if catch(func() { g.spell(x) }) != nil {
		return "?"
	}
	return string(g.out[start:])
}
