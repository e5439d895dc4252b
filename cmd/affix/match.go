package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
)

type matchCommand struct {
	Description string `arg:"" help:"A built-in target, or the path of an .afx file."`
	Input       string `arg:"" help:"Terminals with space between, for a bare grammar; IR text, for a machine."`
	Rules       bool   `help:"Print the names of the rules reduced, on one line, and not the tree."`
	output
}

func (c *matchCommand) Run(s *session) error {
	target, err := targets.Open(c.Description)
	if err != nil {
		return err
	}
	trace, err := match(target.Backend, &source.File{Name: "input", Text: []byte(c.Input)})
	if err != nil {
		return err
	}
	return c.write(s, func(w io.Writer) error {
		if !c.Rules {
			return explain.WriteTrees(w, &target.Backend.Grammar, trace)
		}
		_, err := fmt.Fprintln(w, strings.Join(explain.Reductions(&target.Backend.Grammar, trace), " "))
		return err
	})
}

func match(backend *codegen.Target, input *source.File) (*codegen.Trace, error) {
	options := codegen.Options{Trace: &codegen.Trace{}}
	if backend.Machine == nil {
		_, err := backend.Match(input, options)
		return options.Trace, err
	}
	module, err := ir.Parse(input)
	if err != nil {
		return nil, err
	}
	return options.Trace, backend.Compile(io.Discard, module, options)
}
