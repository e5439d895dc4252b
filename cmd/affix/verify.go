package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/affix/affix/targets/verify"
)

type verifyCommand struct {
	Target   string        `arg:"" help:"A built-in target, or the path of a description."`
	Seed     uint64        `default:"1" help:"Choose the programs by this number."`
	Programs int           `placeholder:"N" help:"Run this many programs. The default grows with the number of rules."`
	Budget   time.Duration `placeholder:"DURATION" help:"Run programs for this long, such as 30s or 10m."`
	Keep     string        `placeholder:"DIR" help:"Save each fault's program and assembly in this folder."`
	variant
}

func (c *verifyCommand) Run(s *session) error {
	if c.Programs < 0 || c.Budget < 0 {
		return usageError{errors.New("--programs and --budget cannot be negative")}
	}
	target, err := c.openMachine(s, c.Target)
	if err != nil {
		return err
	}
	ctx, release := s.interruptible()
	defer release()
	meter := newMeter(s.stderr)
	report, err := verify.Run(ctx, target, verify.Options{Seed: c.Seed, Programs: c.Programs, Budget: c.Budget, Progress: meter.show})
	meter.clear()
	if ctx.Err() != nil {
		return errors.New("interrupted")
	} else if err != nil {
		return err
	}
	if _, err := fmt.Fprint(s.stdout, report); err != nil {
		return err
	}
	if err := c.keep(s, report.Faults); err != nil || report.OK() {
		return err
	}
	return exitStatus(statusBadInput)
}

func (c *verifyCommand) keep(s *session, faults []verify.Fault) error {
	if c.Keep == "" || len(faults) == 0 {
		return nil
	}
	err := os.MkdirAll(c.Keep, 0o777)
	for i := 0; i < len(faults) && err == nil; i++ {
		path := filepath.Join(c.Keep, fmt.Sprint("fault", i+1))
		err = errors.Join(s.replaceFile(path+".ir", faults[i].IR), s.replaceFile(path+".s", faults[i].Assembly))
	}
	return err
}

// A meter shows progress: on a terminal as one live line, and elsewhere as a line now and then.
type meter struct {
	out  io.Writer
	live bool
	last time.Time
}

func newMeter(out io.Writer) *meter { return &meter{out: out, live: isTerminal(out)} }

func (m *meter) show(p verify.Progress) {
	line := fmt.Sprintf("%d programs, %d failing; %d of %d rules exercised", p.Programs, p.Failures, p.Exercised, p.Rules)
	if p.Shrinking {
		line += "; shrinking"
	}
	if m.live {
		fmt.Fprint(m.out, "\r", line, "\x1b[K")
	} else if time.Since(m.last) >= 5*time.Second {
		m.last = time.Now()
		fmt.Fprintln(m.out, line)
	}
}

func (m *meter) clear() {
	if m.live {
		fmt.Fprint(m.out, "\r\x1b[K")
	}
}
