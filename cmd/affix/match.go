package main

import (
	"fmt"
	"io"
	"slices"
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
	variant
	assumptions
	output
}

// assumptions is the part of a command line that stands in for a bare grammar's extern predicates.
type assumptions struct {
	Assume []string `placeholder:"NAME" help:"Let a bare grammar's extern predicate hold, or with 'all' every one. The others fail."`
}

func (a assumptions) options(target *targets.Target) (codegen.Options, error) {
	var names []string
	if target.Backend.Machine == nil {
		names = target.Description().ExternPredicates()
	}
	for _, name := range a.Assume {
		if name != "all" && !slices.Contains(names, name) {
			return codegen.Options{}, usageError{fmt.Errorf("%s has no extern predicate %s to assume%s",
				target.Backend.Name, name, source.DidYouMean(name, slices.Values(names)))}
		}
	}
	externs := map[string]codegen.Extern{}
	for _, name := range names {
		holds := codegen.Bool(slices.Contains(a.Assume, name) || slices.Contains(a.Assume, "all"))
		externs[name] = func(*codegen.Gen, []codegen.Operand) codegen.Operand { return holds }
	}
	return codegen.Options{Externs: externs}, nil
}

func (c *matchCommand) Run(s *session) error {
	target, err := c.openTarget(s, c.Description)
	if err != nil {
		return err
	}
	options, err := c.options(target)
	if err != nil {
		return err
	}
	trace, err := match(target.Backend, &source.File{Name: "input", Text: []byte(c.Input)}, options)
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

func match(backend *codegen.Target, input *source.File, options codegen.Options) (*codegen.Trace, error) {
	options.Trace = &codegen.Trace{}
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
