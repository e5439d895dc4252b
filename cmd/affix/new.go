package main

import (
	"errors"
	"fmt"

	"github.com/affix/affix/targets/starter"
)

type newCommand struct {
	Name string `arg:"" help:"The new target's name or path. NAME.afx and NAME-start.asm are written, unless either exists."`
}

func (c *newCommand) Run(s *session) error {
	description, runtime, err := starter.Write(c.Name)
	if errors.Is(err, starter.ErrBadName) {
		return usageError{err}
	} else if err != nil {
		return err
	}
	_, err = fmt.Fprintf(s.stdout, "wrote %s and %s\nnext, `affix check %[1]s` lists the rules to add\n", description, runtime)
	return err
}
