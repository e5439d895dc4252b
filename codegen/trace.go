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
}

// A FunctionTrace is the record of one function or sentence.
type FunctionTrace struct {
	Symbol    ir.SymbolID
	Lowered   *ir.Function // the tokens that the matcher read; nil for a sentence
	Words     []source.Pos // where each token of a sentence stands
	Terminals []TerminalID // of those tokens, then End
	Steps     []Step
	Code      []Line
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
}

// These mark the absence of a [Line]'s site and step.
const (
	NoSite machine.SiteID = -1
	NoStep int32          = -1
)

func (g *Gen) record(step Step, affixes []Operand) {
	step.State, step.Token = g.stack[len(g.stack)-1].state, int32(g.next)
	step.operands, step.pushed = slices.Clone(affixes), g.pushed
	g.trace.Steps = append(g.trace.Steps, step)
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
