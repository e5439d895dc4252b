// Package fault unwinds a compilation from wherever it fails.
//
// A description's actions and the built-in functions call each other, and return no errors. So a failure
// is a panic, which the driver catches and gives the position of the statement in hand.
package fault

import "github.com/affix/affix/ir/source"

type raised struct{ err *source.Error }

// Raise unwinds to the nearest Catch.
func Raise(err *source.Error) { panic(raised{err}) }

// Raisef raises an error whose position is left to the catcher.
func Raisef(format string, args ...any) { Raise(source.Errorf(source.Pos{}, format, args...)) }

// Catch runs f, and returns the error that it raises, if any.
func Catch(f func()) (err *source.Error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case raised:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	f()
	return nil
}
