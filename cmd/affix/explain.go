package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/md"
)

type explainCommand struct {
	targetFlag
	programInput
	optimization
	output
	Trace    bool       `xor:"view" help:"Add every shift, reduction and predicate."`
	WhyNot   string     `xor:"view" placeholder:"RULE" help:"Say where this rule, or each copy of it, dropped out."`
	Against  string     `xor:"view" placeholder:"TARGET" help:"Show only what differs from the code of this other description."`
	Function string     `placeholder:"NAME" help:"Explain only this function."`
	Line     sourceLine `placeholder:"[FILE:]N" help:"Explain only this line."`
	Library  bool       `help:"Explain the functions of the C library too."`
	Format   string     `enum:"text,json,html" default:"text" help:"What to write: text, json or html."`

	AgainstOption []string `sep:"none" placeholder:"NAME=VALUE" help:"Set an option of the description after --against."`
}

type sourceLine struct {
	file   string
	number int
}

func (l *sourceLine) UnmarshalText(text []byte) (err error) {
	colon := strings.LastIndexByte(string(text), ':')
	l.file = string(text[:max(colon, 0)])
	if l.number, err = strconv.Atoi(string(text[colon+1:])); err != nil || l.number < 1 {
		return fmt.Errorf("expected a line's number or FILE:NUMBER, not %q", text)
	}
	return nil
}

// An explanation is any of the results of package explain.
type explanation interface {
	WriteText(io.Writer, explain.Style) error
}

func (c *explainCommand) Run(s *session) error {
	if c.Format == "html" && c.WhyNot+c.Against != "" {
		return usageError{errors.New("--why-not and --against write text or JSON; the page has the closest misses of every rule")}
	}
	if c.Against == "" && len(c.AgainstOption) > 0 {
		return usageError{errors.New("--against-option needs --against")}
	}
	result, failure := c.explain(s)
	// What the matcher did before it failed is worth seeing, but is not to replace a file.
	if result == nil || failure != nil && c.Output != "" && c.Output != "-" {
		return failure
	}
	err := c.write(s, func(w io.Writer) error {
		switch c.Format {
		case "json":
			encoder := json.NewEncoder(w)
			encoder.SetEscapeHTML(false)
			encoder.SetIndent("", "  ")
			return encoder.Encode(result)
		case "html":
			return result.(*explain.Report).WriteHTML(w)
		}
		return result.WriteText(w, explain.Style{Colour: bool(s.colour) && (c.Output == "" || c.Output == "-")})
	})
	if failure != nil {
		return failure
	}
	return err
}

func (c *explainCommand) explain(s *session) (explanation, error) {
	target, err := c.openMachine(s, c.Target)
	if err != nil {
		return nil, err
	}
	description := target.Description()
	module, err := c.prepare(c.programInput, description.Machine.Layout)
	if err != nil {
		return nil, err
	}
	options := explain.Options{Function: c.Function, File: c.Line.file, Line: c.Line.number, Library: c.Library, Predicates: c.Trace || c.Format == "html"}
	if c.WhyNot != "" {
		return c.whyNot(description, module, options)
	}
	report, err := explain.New(description, module, options)
	switch {
	case report == nil, err != nil && c.Against != "":
		return nil, err
	case c.Against != "":
		return c.compare(s, report, description, module, options)
	}
	return report, err
}

func (c *explainCommand) whyNot(description *md.Description, module *ir.Module, options explain.Options) (explanation, error) {
	var written *ir.Module
	if c.Optimize != "0" && !slices.Contains(c.Files, "-") {
		written, _ = c.read(description.Machine.Layout) // it gives only hints, and a pipe cannot be read again
	}
	inquiry, err := explain.WhyNot(description, c.WhyNot, module, written, options)
	if inquiry == nil {
		return nil, err
	}
	return inquiry, err
}

func (c *explainCommand) compare(s *session, after *explain.Report, description *md.Description, module *ir.Module, options explain.Options) (explanation, error) {
	target, err := variant{c.AgainstOption}.openMachine(s, c.Against)
	if err != nil {
		return nil, err
	}
	other := target.Description()
	if other.Machine.Layout != description.Machine.Layout {
		if slices.Contains(c.Files, "-") {
			return nil, usageError{errors.New("the two descriptions lay out data differently, so the program must be in a file")}
		}
		if module, err = c.prepare(c.programInput, other.Machine.Layout); err != nil {
			return nil, err
		}
	}
	before, err := explain.New(other, module, options)
	if err != nil {
		return nil, err
	}
	return explain.Compare(before, after), nil
}
