package md

// These bound the work of checking a description, and what it can make the compiler do for one rule.
const (
	maxExpandedTokens = 500_000
	maxFiles          = 1000
	maxIncludeDepth   = 100
	maxLoopVariables  = 100
	maxPasted         = 1000 // characters
	maxVariables      = 1000 // of one routine
	maxBranches       = 1000 // of one if
	maxCallDepth      = 100
	maxCallWork       = 1_000_000 // tokens in all the routines that one run of some code calls
	maxComplaints     = 200       // counting each copy that a loop makes
)

// abandoned is the panic that ends checking early.
type abandoned struct{}

// giveUp reports a limit, past which it is not safe to go on.
func (c *checker) giveUp(offset int, format string, args ...any) {
	c.errorf(offset, format, args...)
	panic(abandoned{})
}

// attempt runs a stage of checking, which may give up.
func attempt(stage func()) {
	defer func() {
		if cause := recover(); cause != nil && cause != (abandoned{}) {
			panic(cause)
		}
	}()
	stage()
}
