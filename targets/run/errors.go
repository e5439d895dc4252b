package run

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"
)

var errNoTools = errors.New("the description has no tools block, so its code cannot be run")

// A MissingError says that tools are not installed.
type MissingError struct {
	Names []string
	Hint  string // how to get them, from the description
}

// Error says what is missing.
func (e *MissingError) Error() string {
	message := "cannot find " + strings.Join(e.Names, ", ") + " in the tool cache or on PATH"
	if e.Hint != "" {
		message += "; " + e.Hint
	}
	return message
}

// A ToolError says that a tool failed, warned or gave an unreadable answer.
type ToolError struct {
	Command []string
	Output  string // what it printed
	Err     error
}

// Error says which tool failed, and how.
func (e *ToolError) Error() string {
	return strings.TrimSpace(fmt.Sprintf("%s: %v\n%s", strings.Join(e.Command, " "), e.Err, e.Output))
}

// Unwrap returns Err.
func (e *ToolError) Unwrap() error { return e.Err }

// A TooLargeError says that the program does not fit the machine's memory.
type TooLargeError struct {
	Output string // the line of a tool's output that shows it
}

// Error says that the program does not fit.
func (e *TooLargeError) Error() string {
	return "the program is too large for the machine's memory\n" + e.Output
}

// A TrapError says that the machine stopped the program.
type TrapError struct {
	Cause   string // as the run-time support or the system names it: "odd address"
	Address uint64 // at or just after the instruction at fault, if Where is set
	Where   string // Address from the nearest label, "_main+12", or in hexadecimal; "" if unknown
}

// Error gives the cause and the place of the trap.
func (e *TrapError) Error() string { return "trap: " + e.Cause + near(e.Where) }

// A LimitError says that the program was still running at one of its bounds.
type LimitError struct {
	Steps   int64         // the bound that was reached, or 0 if it was
	Timeout time.Duration // this one
	Where   string        // as in a TrapError

	unit string // of Steps, if they may not be instructions
}

// Error names the limit that stopped the run.
func (e *LimitError) Error() string {
	if e.Steps == 0 {
		return fmt.Sprintf("the program was still running after %v", e.Timeout)
	}
	return fmt.Sprintf("the program was still running after %d %s%s", e.Steps, cmp.Or(e.unit, "instructions"), near(e.Where))
}

func near(where string) string {
	if where == "" {
		return ""
	}
	return ", near " + where
}
