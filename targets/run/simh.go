package run

// SIMH mixes console output and its own messages on standard output, in no
// reliable order, but its log has both in true order. The script brackets the run
// with two lines of its own, so that the log reads:
//
//	messages of the setup
//	affix: begin
//	THE PROGRAM'S OUTPUT, any bytes
//	HALT instruction, PC: 000432 (...)      after a newline of SIMH's
//	affix: end
//	PC: 282, the other two registers, and Time: 1234, a line each
//
// The first begin and the last end are ours, whatever the program prints.

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/affix/affix/md"
)

const (
	beginMark = "affix: begin\n"
	endMark   = "affix: end\n"

	// The run-time support halts after one of these labels.
	exitLabel  = "exited"
	trapPrefix = "trap_"
)

// A report is how the simulator stopped.
type report struct {
	reason              string // in SIMH's words
	pc, status, address uint64
	instructions        int64
}

// simulate runs the program under SIMH.
func (w *workspace) simulate(ctx context.Context, options Options) (Result, error) {
	options.MaxSteps = min(options.MaxSteps, math.MaxInt32) // the most that step takes
	symbols, err := w.symbols(ctx, programFile)
	if err != nil {
		return Result{}, err
	}
	if err := w.writeScript(options.MaxSteps); err != nil {
		return Result{}, err
	}
	process, runErr := w.runLimited(ctx, w.tools.Simulate, nil, options)
	log, _ := w.read(logFile) // no log is reported below, as no report
	setup, output, r := parseLog(log)
	if _, err := options.Stdout.Write(output); err != nil {
		return Result{}, err
	}
	switch {
	case runErr != nil:
		return Result{}, runErr
	case r == nil:
		return Result{}, process.failure(fmt.Errorf("it ended (%v) without a report", process.ProcessState), setup)
	}
	result, err := r.outcome(symbols, options.MaxSteps)
	if err != nil && r.instructions <= 1 && options.MaxSteps > 1 {
		return Result{}, process.failure(errors.New("the program did not start; check the setup lines"), setup+r.reason)
	}
	return result, err
}

func (w *workspace) writeScript(maxSteps int64) error {
	if w.tools.Setup.Uses(md.PlaceTape) {
		image, err := w.read(imageFile)
		if err != nil {
			return err
		}
		if err := w.write(tapeFile, absoluteTape(image)); err != nil {
			return err
		}
	}
	script := fmt.Appendf(nil, "set console log=%s\n%s\n", logFile, strings.Join(expand(w.tools.Setup, nil), "\n"))
	script = fmt.Appendf(script, "echo %sstep %d\necho %s", beginMark, maxSteps, endMark)
	for _, register := range []string{w.tools.Registers.PC, w.tools.Registers.Status, w.tools.Registers.Address} {
		script = fmt.Appendf(script, "examine -d %s\n", register)
	}
	// Without quit, SIMH would prompt for ever at the end of its input.
	return w.write(scriptFile, append(script, "show time\nquit\n"...))
}

var reportPattern = regexp.MustCompile(`^\S+:\s+(\d+)\n\S+:\s+(\d+)\n\S+:\s+(\d+)\nTime:\s+(\d+)\n`)

// parseLog splits a log. If that has no whole report, r is nil and output is all
// that follows the start of the run.
func parseLog(log []byte) (setup string, output []byte, r *report) {
	before, output, _ := bytes.Cut(log, []byte(beginMark))
	end := bytes.LastIndex(output, []byte("\n"+endMark))
	if end < 0 {
		return string(before), output, nil
	}
	after := output[end+1+len(endMark):]
	stop := max(bytes.LastIndexByte(output[:end], '\n'), 0)
	reason, _, _ := strings.Cut(strings.TrimSpace(string(output[stop:end])), ", PC:")
	match := reportPattern.FindSubmatch(after)
	if match == nil {
		return string(before) + string(after), output[:stop], nil
	}
	number := func(i int) uint64 {
		n, _ := strconv.ParseUint(string(match[i]), 10, 64) // digits, by the pattern
		return n
	}
	return string(before), output[:stop], &report{reason, number(1), number(2), number(3), int64(number(4))}
}

func (r *report) outcome(symbols []symbol, maxSteps int64) (Result, error) {
	result := Result{Instructions: r.instructions}
	if r.reason == "Step expired" {
		return result, &LimitError{Steps: maxSteps, Where: describe(symbols, r.pc)}
	}
	trap := &TrapError{Cause: r.reason, Address: r.pc}
	if r.reason == "HALT instruction" {
		label := enclosing(symbols, r.pc-1).name
		if label == exitLabel {
			result.Status = int(r.status & 0xff)
			return result, nil
		}
		if cause, ok := strings.CutPrefix(label, trapPrefix); ok {
			trap = &TrapError{Cause: strings.ReplaceAll(cause, "_", " "), Address: r.address}
		}
	}
	trap.Where = describe(symbols, trap.Address)
	return result, trap
}
