package main

import (
	"fmt"
	"io"

	"github.com/affix/affix/md/yacc"
)

type exportCommand struct {
	descriptionInput
	Yacc yacc.Language `required:"" placeholder:"c|go" help:"The language of the parser: c for Bison, go for goyacc."`
	output
}

func (c *exportCommand) Run(s *session) error {
	description, err := c.load()
	if err != nil {
		return err
	}
	export, err := yacc.New(description)
	if err != nil {
		return err
	}
	growth, err := export.Growth()
	if err != nil {
		return err
	}
	err = c.write(s, func(w io.Writer) error {
		_, err := w.Write(export.Source(c.Yacc))
		return err
	})
	if err == nil {
		fmt.Fprint(s.stderr, growth)
	}
	return err
}
