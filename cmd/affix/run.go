package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/targets/run"
)

type stepLimit struct {
	MaxSteps int64 `default:"1000000000" placeholder:"N" help:"Stop a program that takes more steps than this."`
}

type runCommand struct {
	targetFlag
	programInput
	optimization
	stepLimit
	Timeout time.Duration `default:"2m" help:"Stop a program that takes longer than this."`
	Stats   bool          `help:"Report the bytes of code and of the linked file, and the instructions or cycles taken."`
	Keep    string        `placeholder:"DIR" help:"Keep the assembly, objects and scripts in this folder."`
}

func (c *runCommand) Run(s *session) error {
	target, err := c.openMachine(s, c.Target)
	if err != nil {
		return err
	}
	layout := target.Backend.Machine.Layout
	module, err := c.read(layout)
	if err != nil {
		return err
	}
	written := externalUses(module) // simplifying moves a use to another statement
	if err := c.apply(module, layout); err != nil {
		return err
	}
	var assembly bytes.Buffer
	if err := target.Backend.Compile(&assembly, module, codegen.Options{}); err != nil {
		return err
	}
	tools := target.Toolchain()
	for _, path := range tools.Overwrites(c.Keep) {
		if err := inputs.refuseOverwrite(path); err != nil {
			return err
		}
	}
	ctx, release := s.interruptible()
	defer release()
	result, err := tools.Run(ctx, assembly.Bytes(),
		run.Options{Stdout: s.stdout, Keep: c.Keep, MaxSteps: c.MaxSteps, Timeout: c.Timeout, Measure: c.Stats, CountCycles: c.Stats})
	if _, ok := errors.AsType[*run.ToolError](err); ok {
		return cmp.Or(findUndefined(ctx, target.Backend, tools, module, written), err)
	} else if err != nil {
		return err
	}
	if c.Stats {
		fmt.Fprintln(s.stderr, "bytes", result.Bytes)
		if result.Instructions > 0 {
			fmt.Fprintln(s.stderr, "instructions", result.Instructions)
		}
		if result.Image > 0 {
			fmt.Fprintln(s.stderr, "image", result.Image)
		}
		if result.Cycles > 0 {
			fmt.Fprintln(s.stderr, "cycles", result.Cycles)
		}
	}
	return exitStatus(result.Status)
}

type evalCommand struct {
	Target string `short:"t" placeholder:"TARGET" help:"Lay out data as this target does. The default is a 64-bit little-endian machine."`
	variant
	programInput
	stepLimit
}

func (c *evalCommand) Run(s *session) error {
	options := interp.Options{Layout: ir.DefaultLayout(), Stdout: s.stdout, MaxSteps: c.MaxSteps}
	if c.Target != "" {
		target, err := c.openMachine(s, c.Target)
		if err != nil {
			return err
		}
		options.Layout = target.Backend.Machine.Layout
	} else if len(c.Option) > 0 {
		return usageError{errors.New("--option sets an option of a description, so it needs -t")}
	}
	module, err := c.read(options.Layout)
	if err != nil {
		return err
	}
	result, err := interp.Run(module, options)
	if err != nil {
		return err
	}
	return exitStatus(result.Status)
}
