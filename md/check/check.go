// Package check proves that a description's matcher finishes every input, or finds an input on which it
// blocks, loops or runs out of registers. It also finds rules and symbols that are of no use.
package check

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

// A Replay runs the description's real matcher on IR text, or on a bare grammar's tokens, and returns its error.
type Replay func(input *source.File) error

// mostWitnesses bounds the inputs that are traced and diagnosed.
const mostWitnesses = 2_000

// Run checks a description. With a replay, which may be nil, it confirms its counterexamples, and
// chooses their constants and variables to suit the rules' conditions. It fails only if the table is too large.
func Run(d *md.Description, replay Replay) (*Report, error) {
	table, err := d.Automaton.Table()
	if err != nil {
		return nil, err
	}
	g := newGrammar(d, table)
	report := &Report{File: d.File.Name, Findings: slices.Concat(g.checkSymbols(), g.checkByteOrder())}
	for _, doubt := range d.Warnings {
		report.Findings = append(report.Findings, Finding{Severity: Warning, Kind: Braces, Pos: doubt.Pos, Message: doubt.Message, Notes: doubt.Notes})
	}
	g.checkMatching(report, replay)
	if err := g.checkRegisters(report, replay); err != nil {
		return nil, err
	}
	slices.SortStableFunc(report.Findings, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Severity, b.Severity), cmp.Compare(d.FileOf(a.Pos), d.FileOf(b.Pos)), cmp.Compare(a.Pos.Offset, b.Pos.Offset))
	})
	return report, nil
}

func (g *grammar) checkMatching(report *Report, replay Replay) {
	if g.Machine == nil && g.conflictsAreHarmless() {
		report.Proved = g.claim()
		report.Findings = append(report.Findings, g.checkRules(g.tableActivity(), false)...)
		return
	}
	s := explore(g, g.inputs())
	faults := s.faults()
	r := newRealiser(g, replay)
	for _, same := range groupBy(faults, func(f fault) string { return f.cause }) {
		report.Findings = append(report.Findings, r.finding(same.members))
	}
	seen := s.activity
	if s.partial {
		seen = g.tableActivity()
		report.Findings = append(report.Findings, g.undecided(len(faults) > 0))
	} else if len(faults) == 0 {
		report.Proved = g.claim()
	}
	report.Findings = append(report.Findings, g.checkRules(seen, len(faults) > 0)...)
}

func (g *grammar) inputs() *language {
	if g.Machine == nil {
		return sentencesOf(g)
	}
	return programsOf(g.Description)
}

// faults returns the blocks, smallest first, and then the loops.
func (s *search) faults() (faults []fault) {
	if len(s.stuck) == 0 && len(s.idleSteps()) == 0 {
		return nil
	}
	t := newTracer(s)
	ends := t.deadEnds()
	for _, end := range ends[:min(len(ends), mostWitnesses)] {
		if w := t.witness(end); w != nil {
			faults = append(faults, s.diagnose(w))
		} else {
			s.partial = true
		}
	}
	// Where a general rule is missing, it is no news that the special ones refuse.
	missing := map[string]bool{}
	for _, f := range faults {
		missing[f.lacks] = missing[f.lacks] || f.Kind == MissingRule
	}
	faults = slices.DeleteFunc(faults, func(f fault) bool { return f.Kind == Refused && missing[f.lacks] })
	return append(faults, t.loops()...)
}

func (g *grammar) claim() string {
	inputs := "every sentence of the grammar"
	if slices.ContainsFunc(g.premises, func(answers answerSet) bool { return answers != noAnswers }) {
		inputs += " that its extern predicates admit"
	}
	if g.Machine != nil {
		var types []string
		for t := range ir.Type(ir.NumTypes) {
			if t != ir.Void && t != ir.Ptr && g.Machine.Layout.Has(t) {
				types = append(types, t.String())
			}
		}
		inputs = "every well-typed function over " + list(types)
	}
	return fmt.Sprintf("the matcher neither blocks nor loops on %s", inputs)
}

func (g *grammar) undecided(faulty bool) Finding {
	f := Finding{Severity: Undecided, Kind: Limit, Pos: g.Symbols[g.Grammar.Start].Pos,
		Message: "the matcher may or may not finish every input",
		Notes:   []string{"the search reached its limits, and no input that it covered blocks or loops"}}
	if faulty {
		f.Message, f.Notes = "there may be other faults, or smaller inputs for these", []string{"the search reached its limits"}
	}
	return f
}
