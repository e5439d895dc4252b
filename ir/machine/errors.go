package machine

import "errors"

// The ways in which the matcher fails to finish, for [errors.Is].
var (
	ErrBlocked   = errors.New("the matcher blocks")
	ErrLoops     = errors.New("the matcher loops")
	ErrRegisters = errors.New("the registers run out")
)

// A BlockedError is [ErrBlocked] with the token that had no move.
type BlockedError struct {
	At Terminal // the zero Terminal at the end of the input, and in a bare grammar
}

// Error returns the text of ErrBlocked.
func (BlockedError) Error() string { return ErrBlocked.Error() }

// Unwrap returns ErrBlocked.
func (BlockedError) Unwrap() error { return ErrBlocked }
