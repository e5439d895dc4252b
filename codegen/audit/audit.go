// Package audit finds where the matcher's cover of some input costs more than the cheapest.
//
// The cheapest cover comes from dynamic programming over the description's rules, with no use of
// its tables. Conditions and actions really run, on copies of the code generator's state.
package audit

import (
	"bytes"
	"errors"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

// An Audit adds up the findings for any amount of input to one description.
type Audit struct {
	Report  Report
	grammar *grammar
	options codegen.Options
}

// New begins an audit of a description and the target that was made from it.
func New(d *md.Description, target *codegen.Target, measure Measure, options codegen.Options) *Audit {
	report := Report{Description: d.File.Name, Machine: d.Machine != nil, Measure: measure, Causes: []*Cause{}}
	return &Audit{report, newGrammar(d, target, measure), options}
}

// Program audits every statement of a module, for a machine.
func (a *Audit) Program(module *ir.Module) error { return a.program(module, nil) }

func (a *Audit) program(module *ir.Module, wanted func(source.Pos) bool) error {
	return a.grammar.target.Replay(module, a.options, func(trace *codegen.FunctionTrace, start *codegen.Point) error {
		u := subject{grammar: a.grammar, trace: trace}
		u.position = func(first int32) source.Pos { return trace.Lowered.PosOf(int(first)) }
		u.text = func(first, end int32) string {
			var statements []string
			for _, at := range statementsIn(trace.Lowered, first, end) {
				statements = append(statements, trace.Module.Statement(trace.Lowered, at))
			}
			return strings.Join(statements, "; ")
		}
		if wanted != nil {
			u.wanted = func(first int32) bool { return wanted(u.position(first)) }
		}
		return u.audit(&a.Report, start)
	})
}

// Sentences audits each line of a file that is not blank, for a bare grammar.
func (a *Audit) Sentences(file *source.File) error {
	offset := 0
	for line := range bytes.Lines(file.Text) {
		if text := bytes.TrimRight(line, " \t\r\n"); len(text) > 0 {
			u, start, err := a.match(text, file.At(offset))
			if located, ok := errors.AsType[*source.Error](err); ok && located.Pos.IsValid() {
				located.Pos = file.At(offset + int(located.Pos.Offset))
			}
			if err == nil {
				err = u.audit(&a.Report, start)
			}
			if err != nil {
				return err
			}
		}
		offset += len(line)
	}
	return nil
}

func (a *Audit) match(sentence []byte, pos source.Pos) (*subject, *codegen.Point, error) {
	trace, start, err := a.grammar.target.ReplaySentence(&source.File{Name: "sentence", Text: sentence}, a.options)
	return &subject{
		grammar: a.grammar, trace: trace,
		position: func(int32) source.Pos { return pos },
		text:     func(_, _ int32) string { return strings.Join(strings.Fields(string(sentence)), " ") },
	}, start, err
}

// Small audits input of its own making: a machine's small statements, or
// all of a bare grammar's sentences of up to size tokens, or fewer if they are too many.
// Input that the matcher fails on is counted and left out, unless that is all of it.
func (a *Audit) Small(size int) error {
	r := &a.Report
	r.Generated = true
	small := a.smallStatements
	if !r.Machine {
		small = func() error { return a.smallSentences(size) }
	}
	if err := small(); err != nil || r.Statements+r.TooLarge > 0 {
		return err
	} else if r.Unmatched > 0 {
		return errors.New("the matcher fails on every small input, such as " + r.Failure)
	}
	return errors.New(r.Description + " has no sentence of up to " + plural(r.Size, "token"))
}

func (r *Report) unmatched(input string, err error) {
	if r.Unmatched++; r.Unmatched > 1 {
		return
	}
	r.Failure = "`" + input + "`: " + err.Error()
	if located, ok := errors.AsType[*source.Error](err); ok {
		r.Failure = "`" + input + "`: " + located.Message
	}
}
