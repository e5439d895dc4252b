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
	description, err := c.load(s)
	if err != nil {
		return err
	}
	export, err := yacc.New(description)
	if err != nil {
		return err
	}
	text, err := export.Source(c.Yacc)
	if err != nil {
		return err
	}
	err = c.write(s, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
	if err == nil {
		fmt.Fprint(s.stderr, export.Growth())
	}
	return err
}
