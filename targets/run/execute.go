package run

import (
	"bytes"
	"context"
	"io"
	"os/exec"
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
	cmd, err := w.command(limited, c, nil)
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
	if !state.Success() && process.stderr.Len() > 0 && !isBuilt(w.tools.Execute) {
		// An emulator that cannot load the program must not pass for the program.
		return Result{}, process.failure(&exec.ExitError{ProcessState: state}, "")
	}
	return Result{Status: state.ExitCode()}, nil
}

// A watchedWriter keeps its error, which would otherwise show only as the
// program dying of a broken pipe.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (n int, err error) {
	n, w.err = w.Writer.Write(p)
	return n, w.err
}
