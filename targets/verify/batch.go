package verify

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"sort"
	"time"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
)

// A bench compiles and executes modules for one target.
type bench struct {
	*targets.Target
	tools *run.Toolchain
}

// A trial is one module compiled and, if that went well, executed.
type trial struct {
	module    *ir.Module
	trace     codegen.Trace
	assembly  []byte
	want, got []byte
	symptom   Symptom
	err       error
}

func (t *trial) isTooLarge() bool {
	_, tooLarge := errors.AsType[*run.TooLargeError](t.err)
	return tooLarge
}

// try holds a module against what the interpreter did with it in so many steps.
func (b *bench) try(ctx context.Context, module *ir.Module, want []byte, steps int64) *trial {
	t := &trial{module: module, want: want}
	if t.assembly, t.err = compile(b.Backend, module, &t.trace); t.err != nil {
		t.symptom = CompileError
		return t
	}
	if b.execute(ctx, t, steps); t.symptom == Endless && len(b.Backend.Machine.Lacks) > 0 {
		b.execute(ctx, t, b.stepsExpanded(module, steps))
	}
	return t
}

func (b *bench) execute(ctx context.Context, t *trial, steps int64) {
	// A token may cost a whole division routine, but on average far less.
	var output bytes.Buffer
	options := run.Options{Stdout: &output, MaxSteps: 500_000 + 60*steps}
	if b.Description().Tools.Simulate == nil {
		options.MaxSteps *= 50 // here a step may be a cycle of a small machine
		options.Timeout = 3*time.Second + time.Duration(steps)*5*time.Microsecond
	}
	_, err := b.tools.Run(ctx, t.assembly, options)
	t.got, t.err, t.symptom = output.Bytes(), err, 0
	_, trapped := errors.AsType[*run.TrapError](err)
	_, endless := errors.AsType[*run.LimitError](err)
	switch {
	case trapped:
		t.symptom = Trap
	case endless:
		t.symptom = Endless
	case err != nil:
		t.symptom = ToolError
	case !bytes.Equal(t.got, t.want):
		t.symptom = WrongOutput
	}
}

// A failure is a program that disagrees with the interpreter or, rarely, some that do so only together.
type failure struct {
	programs []*program
	symptom  Symptom
}

// A verdict is what became of a batch. Programs after the first few failures are not judged.
type verdict struct {
	passed   []*program
	failures []failure
	sizes    []measurement
	skipped  int   // programs that were not judged
	err      error // trouble that is no fault of a rule
}

// A judge runs a batch, and finds which of its programs are to blame if it fails.
type judge struct {
	*bench
	verdict
	mostFailures int
	measures     bool
}

func (j *judge) tryAll(ctx context.Context, programs []*program) *trial {
	text, starts := join(programs)
	module, err := parse(text)
	if err != nil {
		j.err = err
		return nil
	}
	var want []byte
	var steps int64
	for _, p := range programs {
		want, steps = append(want, p.want...), steps+p.steps
	}
	t := j.try(ctx, module, want, steps)
	if j.err = ctx.Err(); j.err != nil {
		return nil
	}
	t.attribute(programs, starts)
	return t
}

func (j *judge) settle(ctx context.Context, programs []*program) {
	if len(programs) == 0 || j.err != nil {
		return
	}
	if len(j.failures) >= j.mostFailures {
		j.skipped += len(programs)
		return
	}
	t := j.tryAll(ctx, programs)
	if t == nil {
		return
	}
	if j.measures && t.symptom != CompileError && t.symptom != ToolError {
		j.measures = false
		j.sizes, j.err = j.measure(ctx, t)
	}
	switch {
	case t.symptom == 0:
		j.passed = append(j.passed, programs...)
	case len(programs) == 1 && t.isTooLarge():
		j.skipped++
	case len(programs) == 1:
		j.failures = append(j.failures, failure{programs, t.symptom})
	default:
		j.divide(ctx, programs, t)
	}
}

// divide looks first at the program in whose output the batch went wrong, and failing that at each half.
func (j *judge) divide(ctx context.Context, programs []*program, t *trial) {
	first, rest := 0, t.got
	for first < len(programs)-1 && bytes.HasPrefix(rest, programs[first].want) {
		first, rest = first+1, rest[len(programs[first].want):]
	}
	if t.symptom != CompileError && t.symptom != ToolError {
		if alone := j.tryAll(ctx, programs[first:first+1]); alone != nil && alone.symptom != 0 {
			j.passed = append(j.passed, programs[:first]...)
			j.failures = append(j.failures, failure{programs[first : first+1], alone.symptom})
			j.settle(ctx, programs[first+1:])
			return
		}
	}
	known := len(j.failures)
	j.settle(ctx, programs[:len(programs)/2])
	j.settle(ctx, programs[len(programs)/2:])
	if len(j.failures) == known && j.err == nil && !t.isTooLarge() {
		j.failures = append(j.failures, failure{programs, t.symptom})
	}
}

// attribute tells each program which parts of the description made its code.
func (t *trial) attribute(programs []*program, starts []int) {
	for _, p := range programs {
		p.used, p.ran = nil, nil
	}
	for _, f := range t.trace.Functions {
		if int(f.Symbol) >= len(t.module.Symbols) {
			continue // a helper, which belongs to no one program
		}
		heading := t.module.Symbols[f.Symbol].Pos.Line() - 1
		i := sort.SearchInts(starts, heading+1) - 1
		if i < 0 || i >= len(programs) {
			continue
		}
		p := programs[i]
		eachPart(f, func(made part, line int) {
			p.used = append(p.used, made)
			if line -= starts[i]; 0 <= line && line < len(p.roles) && p.roles[line] != doubtful {
				p.ran = append(p.ran, made)
			}
		})
	}
	for _, p := range programs {
		p.used, p.ran = distinct(p.used), distinct(p.ran)
	}
}

func distinct(parts []part) []part {
	slices.SortFunc(parts, part.compare)
	return slices.Clone(slices.Compact(parts))
}

// batches cuts programs into runs that should fit a machine whose addresses have 16 bits.
// The cut does not depend on the number of cores, so neither does the report.
func batches(programs []*program) (cut [][]*program) {
	const mostText = 100_000
	first, size := 0, 0
	for i, p := range programs {
		if size += len(p.text); size > mostText && i > first {
			cut, first, size = append(cut, programs[first:i]), i, len(p.text)
		}
	}
	if first < len(programs) {
		cut = append(cut, programs[first:])
	}
	return cut
}
