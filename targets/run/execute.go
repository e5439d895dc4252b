package run

import (
	"bytes"
	"context"
	"io"
	"os/exec"
	"strconv"
	"strings"

	"github.com/affix/affix/md"
)

// A finished process is one that ran the program.
type finished struct {
	*exec.Cmd
	stderr bytes.Buffer
}

// runLimited runs the command that executes the program. However that ends by
// itself is for the caller to judge; the errors are failing to start, to pass on
// the output, or to end in time.
func (w *workspace) runLimited(ctx context.Context, c md.Command, stdout io.Writer, options Options) (*finished, error) {
	limited, cancel := context.WithTimeout(ctx, options.Timeout)
	defer cancel()
	cmd, err := w.command(limited, c, places{md.PlaceSteps: {strconv.FormatInt(options.MaxSteps, 10)}})
	if err != nil {
		return nil, err
	}
	process := &finished{Cmd: cmd}
	cmd.Stdout, cmd.Stderr = stdout, &process.stderr
	err = runBound(cmd)
	_, exited := err.(*exec.ExitError)
	switch {
	case err == nil:
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case limited.Err() != nil:
		return nil, &LimitError{Timeout: options.Timeout}
	case !exited:
		return nil, process.failure(err, "")
	}
	return process, nil
}

func (p *finished) failure(err error, output string) error {
	return &ToolError{p.Args, p.stderr.String() + output, err}
}

// execute runs the program as a process, natively or under a user-mode emulator.
func (w *workspace) execute(ctx context.Context, options Options) (Result, error) {
	stdout := &watchedWriter{Writer: options.Stdout}
	process, err := w.runLimited(ctx, w.tools.Execute, stdout, options)
	switch {
	case stdout.err != nil:
		return Result{}, stdout.err
	case err != nil:
		return Result{}, err
	}
	state := process.ProcessState
	if !state.Exited() {
		cause := strings.TrimSuffix(strings.TrimPrefix(state.String(), "signal: "), " (core dumped)")
		return Result{}, &TrapError{Cause: cause}
	}
	for line := range strings.Lines(process.stderr.String()) {
		if containsAny(line, w.tools.Expired) {
			return Result{}, &LimitError{Steps: options.MaxSteps, unit: "steps"}
		} else if containsAny(line, w.tools.Trapped) {
			return Result{}, &TrapError{Cause: strings.TrimSpace(line)}
		}
	}
	if !state.Success() && process.stderr.Len() > 0 && !isBuilt(w.tools.Execute) {
		// An emulator that cannot load the program must not pass for the program.
		return Result{}, process.failure(&exec.ExitError{ProcessState: state}, "")
	}
	result := Result{Status: state.ExitCode()}
	if options.CountCycles && w.tools.Cycles != nil {
		result.Cycles, err = w.countCycles(ctx, stdout.written, options)
	}
	return result, err
}

// countCycles runs the program again, for a simulator may print its count straight after the program's
// own output: nothing else tells "42" and "1234 cycles" from "4" and "21234 cycles". The first run printed so many bytes.
func (w *workspace) countCycles(ctx context.Context, printed int64, options Options) (int64, error) {
	stdout := &tailWriter{skip: printed}
	process, err := w.runLimited(ctx, w.tools.Cycles, stdout, options)
	if err != nil {
		return 0, err
	}
	return figure(process.Args, string(stdout.tail)+"\n"+process.stderr.String(), w.tools.CyclesLine)
}

// A tailWriter keeps what follows its first few bytes.
type tailWriter struct {
	skip int64
	tail []byte
}

func (w *tailWriter) Write(p []byte) (int, error) {
	skipped := min(w.skip, int64(len(p)))
	w.skip, w.tail = w.skip-skipped, append(w.tail, p[skipped:]...)
	return len(p), nil
}

// A watchedWriter keeps its error, which would otherwise show only as the
// program dying of a broken pipe.
type watchedWriter struct {
	io.Writer
	written int64
	err     error
}

func (w *watchedWriter) Write(p []byte) (n int, err error) {
	n, w.err = w.Writer.Write(p)
	w.written += int64(n)
	return n, w.err
}
