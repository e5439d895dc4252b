// Package interp runs IR. It is the reference for what a module means on a target
// with a given layout, and it reports what is undefined instead of choosing a result.
package interp

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/floating"
	"github.com/affix/affix/ir/internal/fold"
	"github.com/affix/affix/ir/source"
)

// Options says how to run a module. The zero value runs main under [ir.DefaultLayout] and drops its output.
type Options struct {
	Layout   ir.Layout
	Stdout   io.Writer // receives what putchar writes
	Entry    string    // the function to run, if not main; its parameters are zero
	MaxSteps int64     // stops a run that takes more, unless it is 0
}

// A Result is what a run came to.
type Result struct {
	Status int   // the low byte of what the entry function returned or exit was given; 0 for no value
	Steps  int64 // about the number of tokens evaluated
}

// ErrStepLimit is in the chain of the error of a run that exceeded [Options.MaxSteps].
var ErrStepLimit = errors.New("step limit reached")

// Run runs a module. A fault in the module, or undefined behaviour, gives
// a *[source.Error] that points at the statement. Output up to there is written.
func Run(module *ir.Module, opts Options) (result Result, err error) {
	m, entry, err := load(module, opts)
	if err != nil {
		return Result{}, err
	}
	defer func() {
		err = m.explain(recover())
		result = Result{Status: int(uint8(m.status)), Steps: m.steps}
		if flushErr := m.stdout.Flush(); err == nil {
			err = flushErr
		}
	}()
	m.run(entry)
	return
}

// A machine is the state of a run.
type machine struct {
	module    *ir.Module
	layout    ir.Layout
	formats   [ir.NumTypes]floating.Format
	packed    *ir.Layout  // for the bits of floats
	functions []*function // by SymbolID; nil for data
	memory

	values   []int64 // each call's arguments, locals and pending operands
	assigned []bool  // beside values: whether a local has been given a value
	frames   []activation
	calls    int64
	at       *instruction // what is being executed, if it can trap

	steps, maxSteps int64
	status          int64
	stdout          *bufio.Writer
}

func load(module *ir.Module, opts Options) (*machine, *function, error) {
	m := &machine{module: module, layout: opts.Layout, maxSteps: opts.MaxSteps}
	if m.layout == (ir.Layout{}) {
		m.layout = ir.DefaultLayout()
	}
	if p := m.layout.Pointer; p < ir.Word || p > ir.Quad {
		return nil, nil, fmt.Errorf("a layout's pointers must be words, longs or quads, not %s", p)
	}
	m.formats[ir.Float], m.formats[ir.Double] = fold.Format(&m.layout, ir.Float), fold.Format(&m.layout, ir.Double)
	m.packed = fold.Packed(&m.layout)
	if m.maxSteps == 0 {
		m.maxSteps = math.MaxInt64
	}
	if opts.Stdout == nil {
		opts.Stdout = io.Discard
	}
	m.stdout = bufio.NewWriter(opts.Stdout)
	if err := module.Validate(); err != nil {
		return nil, nil, err
	}
	if err := m.layout.Check(module); err != nil {
		return nil, nil, err
	}
	if err := m.placeSymbols(); err != nil {
		return nil, nil, err
	}
	entry, err := m.entry(opts.Entry)
	return m, entry, err
}

func (m *machine) entry(name string) (*function, error) {
	if name == "" {
		name = "main"
	}
	for _, f := range m.functions {
		if f != nil && f.symbol.Name == name && f.symbol.Linkage != ir.External {
			return f, nil
		}
	}
	return nil, source.Errorf(source.Pos{}, "there is no function %s to run", name)
}

// A stop ends a run by a panic, which Run recovers. Its error is nil after exit.
type stop struct{ err error }

func (m *machine) explain(recovered any) error {
	s, ok := recovered.(stop)
	if !ok && recovered != nil {
		panic(recovered)
	}
	return s.err
}

// trap ends the run with an error at the current instruction.
func (m *machine) trap(format string, args ...any) {
	panic(stop{m.located(format, args...)})
}

func (m *machine) located(format string, args ...any) *source.Error {
	const mostCallers, longestStatement = 5, 200
	if m.at == nil {
		return source.Errorf(source.Pos{}, format, args...)
	}
	f, token := m.frames[len(m.frames)-1].function, int(m.at.token)
	err := source.Errorf(f.PosOf(token), format, args...)
	if !err.Pos.IsValid() {
		err.Notef("in %s: %.*s", f.symbol.Name, longestStatement, m.module.Statement(f.Function, token))
	}
	for i := len(m.frames) - 2; i >= max(0, len(m.frames)-1-mostCallers); i-- {
		caller := &m.frames[i]
		note := "called from " + caller.function.symbol.Name
		if pos := caller.function.PosOf(int(caller.function.code[caller.pc-1].token)); pos.IsValid() {
			note += " at " + pos.String()
		}
		err.Notef("%s", note)
	}
	return err
}

// A stepLimitError prints as its located error, and is also ErrStepLimit.
type stepLimitError struct{ located *source.Error }

func (e stepLimitError) Error() string   { return e.located.Error() }
func (e stepLimitError) Unwrap() []error { return []error{e.located, ErrStepLimit} }

func (m *machine) checkSteps() {
	if m.steps > m.maxSteps {
		panic(stop{stepLimitError{m.located("still running after %d steps", m.maxSteps)}})
	}
}
