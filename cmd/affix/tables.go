package main

import (
	"errors"
	"io"

	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
	"github.com/affix/affix/md/lr/report"
)

// descriptionInput is the part of a command line that names a description whose matcher is not needed.
type descriptionInput struct {
	Description string `arg:"" help:"A built-in target, or the path of an .afx file."`
	variant
}

func (in descriptionInput) load(s *session) (*md.Description, error) {
	return in.loadDescription(s, in.Description)
}

type tablesCommand struct {
	descriptionInput
	Method lr.Method     `default:"lalr" help:"How to find look-aheads: slr, lalr or lr1."`
	Stats  bool          `xor:"state,rule,format" help:"Print only figures, one a line."`
	State  []lr.StateID  `xor:"state" placeholder:"N" help:"Show these states in full."`
	Rule   []string      `xor:"rule" sep:"none" placeholder:"NAME" help:"Show the states and conflicts of this rule."`
	Format report.Format `xor:"format" placeholder:"text|json|dot" help:"The kind of output."`
	output
}

func (c *tablesCommand) Run(s *session) error {
	// An error about the automaton sends its reader here, so the report comes first.
	description, err := c.load(s)
	if description == nil {
		return err
	}
	return errors.Join(c.report(s, description.Automaton), err)
}

func (c *tablesCommand) report(s *session, automaton *lr.Automaton) (err error) {
	if c.Method != automaton.Method {
		if automaton, err = lr.Build(automaton.Grammar, c.Method); err != nil {
			return err
		}
	}
	return c.write(s, func(w io.Writer) error {
		if c.Stats {
			return report.WriteStats(w, automaton)
		}
		return report.Write(w, automaton, report.Options{Format: c.Format, States: c.State, Rules: c.Rule})
	})
}
