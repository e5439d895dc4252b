package source

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Error is a fault in an input. It prints as the position, the cause, the line and a caret.
type Error struct {
	Pos     Pos
	Message string
	Notes   []string // printed below the caret
	Cause   error    // if not nil, what kind of fault it is, for errors.Is
}

// Errorf returns an error at pos.
func Errorf(pos Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// Notef adds a note to e and returns e.
func (e *Error) Notef(format string, args ...any) *Error {
	e.Notes = append(e.Notes, fmt.Sprintf(format, args...))
	return e
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// Error returns the position and the message, with the source line and a caret.
func (e *Error) Error() string {
	var b strings.Builder
	if e.Pos.IsValid() {
		fmt.Fprintf(&b, "%s: %s\n%s", e.Pos, e.Message, e.Pos.excerpt())
	} else {
		b.WriteString(e.Message)
	}
	for _, note := range e.Notes {
		b.WriteString("\n  " + note)
	}
	return b.String()
}

// excerpt shows the line with a caret under p, cut to a width that a terminal can show.
func (p Pos) excerpt() string {
	const reach = 100
	head, tail := p.split()
	const reachInBytes = (reach + 1) * utf8.UTFMax
	before, after := bytes.Runes(head[max(len(head)-reachInBytes, 0):]), bytes.Runes(tail[:min(len(tail), reachInBytes)])
	if len(before) > reach {
		before = append([]rune("..."), before[len(before)-reach:]...)
	}
	if len(after) > reach {
		after = append(after[:reach], []rune("...")...)
	}
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(before))
	line := strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, string(before)+string(after))
	return "  " + line + "\n  " + indent + "^"
}

// Errors is several faults found in one run.
type Errors []*Error

// Error returns the errors one after another.
func (list Errors) Error() string {
	texts := make([]string, len(list))
	for i, e := range list {
		texts[i] = e.Error()
	}
	return strings.Join(texts, "\n")
}

// Unwrap lets errors.As find the first [Error].
func (list Errors) Unwrap() []error {
	errs := make([]error, len(list))
	for i, e := range list {
		errs[i] = e
	}
	return errs
}

// Err returns the list, or nil if it is empty.
func (list Errors) Err() error {
	if len(list) == 0 {
		return nil
	}
	return list
}
