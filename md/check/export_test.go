package check

import (
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
)

// Predictor returns what the search takes a test to say of a token: whether it can hold, and whether it can fail.
func Predictor(d *md.Description) func(test *md.Expr, class machine.Terminal, number int64) (canHold, canFail bool) {
	g := newGrammar(d, nil)
	return func(test *md.Expr, class machine.Terminal, number int64) (bool, bool) {
		answer := g.evaluate(test, token{class: class, numbers: exactly(number)})
		return answer != no, answer != yes
	}
}
