package main

import (
	"cmp"
	"io"

	"github.com/affix/affix/codegen/gogen"
)

type generateCommand struct {
	descriptionInput
	Folder  string `name:"output" short:"o" placeholder:"DIR" help:"Write the package's one file in this folder, and not to standard output."`
	Package string `placeholder:"NAME" help:"The package's name; by default the description's."`
}

func (c *generateCommand) Run(s *session) error {
	if c.Package != "" {
		if err := gogen.CheckPackageName(c.Package); err != nil {
			return usageError{err}
		}
	}
	description, err := c.load(s)
	if err != nil {
		return err
	}
	text, err := gogen.Source(description, cmp.Or(c.Package, gogen.PackageName(description)))
	if err != nil {
		return err
	}
	var destination output
	if c.Folder != "" && c.Folder != "-" {
		if destination.Output, err = gogen.Destination(c.Folder); err != nil {
			return err
		}
	}
	return destination.write(s, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}
