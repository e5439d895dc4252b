package check

import (
	"iter"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// Only the code generator knows what it does with registers, and it depends on the description language, not the
// other way about. So it registers itself here, as an image format does with package image.

var trialsOf func(*md.Description) ([]Trial, error)

// RegisterTrials gives [Run] the trials that together cover every input to a machine. Package codegen/load
// calls it when it is linked. Without it, Run claims nothing about registers.
func RegisterTrials(of func(*md.Description) ([]Trial, error)) { trialsOf = of }

// A Trial matches one statement, and has guess answer each condition that could go either way. The same guesses
// give the same outcome, which is nil if the statement is compiled. The trials of a description are not safe for concurrent use.
type Trial func(guess func() bool) *Outcome

// An Outcome is a shortage, a reason why a trial shows nothing, or another error.
type Outcome struct {
	Doubt string        // the reason
	Other *source.Error // a block, which the proof about matching finds, or an action that fails in another way
	Pos   source.Pos    // of a doubt or a shortage

	Err        *source.Error
	Rule       lr.RuleID        // whose action ran out; negative if it was a move of an argument or a result
	Conditions []string         // that were guessed
	Inputs     iter.Seq[string] // programs that may meet them, the likeliest first
}
