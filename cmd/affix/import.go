package main

import (
	"fmt"
	"io"

	"github.com/affix/affix/md/burg"
)

type importCommand struct {
	File string `arg:"" help:"A grammar for iburg or lburg, or - for standard input."`
	output
}

func (c *importCommand) Run(s *session) error {
	file, err := readSource(c.File)
	if err != nil {
		return err
	}
	result, err := burg.Import(file)
	if err != nil {
		return err
	}
	err = c.write(s, func(w io.Writer) error {
		_, err := w.Write(result.Text)
		return err
	})
	if err == nil {
		fmt.Fprint(s.stderr, result)
	}
	return err
}
