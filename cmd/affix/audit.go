package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/audit"
)

type auditCommand struct {
	descriptionInput
	Files   []string      `arg:"" optional:"" name:"file" help:"For a machine, programs, one to a file; for a bare grammar, sentences, one to a line. The default is all small input."`
	Lang    string        `enum:"auto,ir,c" default:"auto" help:"The programs' language: ir, c, or auto."`
	Include []string      `short:"I" sep:"none" placeholder:"DIR" help:"Look for C headers in this folder."`
	Define  []string      `short:"D" sep:"none" placeholder:"NAME[=VALUE]" help:"Define a C macro."`
	Size    *int          `placeholder:"N" help:"The most tokens in a bare grammar's small sentences; 7 by default."`
	By      audit.Measure `enum:"cost,bytes" default:"cost" help:"What makes a cover cheaper: cost or bytes. The other breaks ties."`
	MaxGap  *float64      `placeholder:"PERCENT" help:"Fail if the matcher exceeds the cheapest by more than this."`
	Format  string        `enum:"text,json" default:"text" help:"The kind of output: text or json."`
	assumptions
	optimization
	output
}

func (c *auditCommand) Run(s *session) error {
	target, err := c.openTarget(s, c.Description)
	if err != nil {
		return err
	}
	switch {
	case c.Size != nil && (len(c.Files) > 0 || target.Backend.Machine != nil):
		return usageError{errors.New("--size is for a bare grammar with no files")}
	case c.Size != nil && (*c.Size < 1 || *c.Size > 100):
		return usageError{errors.New("--size must be from 1 to 100")}
	case c.MaxGap != nil && !(*c.MaxGap >= 0):
		return usageError{errors.New("--max-gap must be 0 or more")}
	}
	options, err := c.options(target)
	if err != nil {
		return err
	}
	a := audit.New(target.Description(), target.Backend, c.By, options)
	if len(c.Files) == 0 {
		err = a.Small(*cmp.Or(c.Size, new(7)))
	}
	for i := 0; i < len(c.Files) && err == nil; i++ {
		err = c.auditFile(a, target.Backend, c.Files[i])
	}
	if err != nil {
		return err
	}
	write := a.Report.WriteText
	if c.Format == "json" {
		write = a.Report.WriteJSON
	}
	if err = c.write(s, write); err == nil && c.MaxGap != nil && a.Report.Gap() > *c.MaxGap {
		return fmt.Errorf("the gap of %.2f%% is more than %g%%", a.Report.Gap(), *c.MaxGap)
	}
	return err
}

func (c *auditCommand) auditFile(a *audit.Audit, backend *codegen.Target, path string) error {
	if backend.Machine == nil {
		file, err := readSource(path)
		if err != nil {
			return err
		}
		return a.Sentences(file)
	}
	module, err := c.prepare(programInput{Files: []string{path}, Lang: c.Lang, Include: c.Include, Define: c.Define}, backend.Machine.Layout)
	if err != nil {
		return err
	}
	return a.Program(module)
}
