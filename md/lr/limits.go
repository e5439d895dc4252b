package lr

import "fmt"

// The limits keep a hopeless construction short and well under a gigabyte.
const (
	maxStates  = 200_000
	maxEntries = 24_000_000 // transitions, items and set words of an automaton, or cells of a table
	maxTests   = 1_000_000  // partial decisions explored for one table
)

// A TooLargeError reports that an automaton or a table outgrew a limit.
type TooLargeError struct {
	What  string // what there are too many of
	Limit int
}

// Error names the limit that was passed.
func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the grammar needs more than %d %s", e.Limit, e.What)
}

// A budget counts what a construction has made, and keeps the first limit passed.
type budget struct {
	states, entries, tests int
	err                    error
}

func (b *budget) spendState()        { b.spend(&b.states, 1, maxStates, "states") }
func (b *budget) spendEntries(n int) { b.spend(&b.entries, n, maxEntries, "table entries") }
func (b *budget) spendTest()         { b.spend(&b.tests, 1, maxTests, "predicate tests") }

func (b *budget) spend(count *int, n, limit int, what string) {
	if *count += n; *count > limit && b.err == nil {
		b.err = &TooLargeError{what, limit}
	}
}
