package codegen

import (
	"github.com/affix/affix/codegen/internal/listing"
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

	unspelled
}

// A FunctionTrace is the record of one function or sentence.
type FunctionTrace struct {
	Module    *ir.Module // that its symbols are in: the caller's, or a copy with helpers added if the machine lacks something
	Symbol    ir.SymbolID
	Lowered   *ir.Function // the tokens that the matcher read; nil for a sentence
	Words     []source.Pos // where each token of a sentence stands
	Terminals []TerminalID // of those tokens, then End
	Steps     []Step
	Answers   []Answer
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

	unspelled
	inherits int32 // how many of the operands are inherited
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
	NoSite = listing.NoSite
	NoStep = listing.NoStep
)
