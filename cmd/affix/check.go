package main

import (
	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/check"
)

type proofCommand struct {
	descriptionInput
	Format string `enum:"text,json" default:"text" help:"The kind of output: text or json."`
	output
}

func (c *proofCommand) Run(s *session) error {
	target, err := c.openQuietly(c.Description) // the report has the warnings
	if err != nil {
		return err
	}
	report, err := check.Run(target.Description(), func(input *source.File) error {
		_, err := match(target.Backend, input, codegen.Options{})
		return err
	})
	if err != nil {
		return err
	}
	write := report.WriteText
	if c.Format == "json" {
		write = report.WriteJSON
	}
	if err = c.write(s, write); err == nil && report.Failed() {
		return exitStatus(statusBadInput)
	}
	return err
}
