package main

import (
	"errors"
	"io"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/explain"
)

type targetFlag struct {
	Target string `short:"t" required:"" placeholder:"TARGET" help:"A built-in target, or the path of an .afx file."`
	variant
}

type compileCommand struct {
	targetFlag
	programInput
	optimization
	output
	Emit     string        `enum:"asm,ir" default:"asm" help:"What to print: asm or ir."`
	Annotate bool          `help:"Comment the assembly with each statement's source and each instruction's rule."`
	Dump     *codegen.Pass `placeholder:"PASS" enum:"expand,lower,allocate,combine,match,finish" help:"Print each function after a pass: expand, lower, allocate, combine, match or finish."`
}

func (c *compileCommand) Validate() error {
	if c.Dump != nil && (c.Annotate || c.Emit != "asm") {
		return errors.New("--dump goes with neither --annotate nor --emit ir")
	}
	return nil
}

func (c *compileCommand) Run(s *session) error {
	target, err := c.openMachine(s, c.Target)
	if err != nil {
		return err
	}
	if !c.Annotate {
		defer c.paceCollector()()
	}
	module, err := c.prepare(c.programInput, target.Backend.Machine.Layout)
	if err != nil {
		return err
	}
	switch {
	case c.Emit == "ir":
		return c.write(s, func(w io.Writer) error {
			_, err := module.WriteTo(w)
			return err
		})
	case c.Dump != nil:
		return c.write(s, func(w io.Writer) error {
			return target.Backend.Dump(w, module, *c.Dump, codegen.Options{Checked: true})
		})
	case c.Annotate:
		return c.write(s, func(w io.Writer) error { return explain.Annotate(w, target.Description(), module) })
	}
	return c.stream(s, func(w io.Writer) error {
		return target.Backend.Compile(w, module, codegen.Options{Checked: true})
	})
}
