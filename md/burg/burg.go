// Package burg imports the tree grammars of iburg and of lcc's lburg.
//
// Those tools label a whole tree before they choose a rule; the matcher chooses as it reads. So the import keeps
// every rule as it is, and adds only an order and look-ahead guards. It limits each chain rule to the operands that
// need it, and puts large and cheap patterns first. Then it runs the matcher on random trees and on the counterexamples
// of package check, and guards the rules that lead it astray, until check has a proof or no guard helps.
package burg

import (
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/check"
)

// A Result is an imported grammar.
type Result struct {
	Text []byte // a bare grammar, with the original's rules
	// Proved says that the matcher accepts every tree that the original covers.
	Proved bool
	// Refused holds trees that the original covers and the matcher does not accept, in prefix order and smallest first.
	Refused []string
	// Gap is by how many percent the matcher's covers of some random trees cost more than the cheapest.
	Gap float64

	name  string
	rules int
}

// Import reads a grammar in either format. The result depends only on the file.
func Import(file *source.File) (*Result, error) {
	g, err := parse(file)
	if err != nil {
		return nil, err
	}
	return g.steer()
}

func (g *grammar) steer() (*Result, error) {
	const count, slack = 4_000, 16
	g.chooseNames()
	if err := g.adoptOperands(); err != nil {
		return nil, err
	}
	s := g.newSampler(1)
	samples := s.trees(count, slack)
	if len(samples) == 0 {
		return nil, source.Errorf(g.nonterminals[0].pos, "the start symbol %s covers no tree of under %d nodes", g.nonterminals[0].name, tooLarge)
	}
	g.pruneChains(samples)
	g.sortRules()
	return (&steering{sampler: s, samples: samples}).finish()
}

// adoptOperands reads the patterns as a description will. That has no brackets, so where two terminals always
// come together it may share their operands out differently. The sentences and their covers are the same.
func (g *grammar) adoptOperands() error {
	d, err := g.load()
	if err != nil {
		return fmt.Errorf("%s cannot be written as a description: %w", g.file.Name, err)
	}
	for i, id := range g.terminalsIn(d) {
		if d.IsTree {
			g.terminals[i].operands = d.Symbols[id].Operands
		}
	}
	return nil
}

// steering is the search for guards.
type steering struct {
	*sampler
	samples []*node // which all have covers
}

func (s *steering) finish() (*Result, error) {
	const mostDrafts = 60
	var result *Result
	for drafts := 1; ; drafts++ {
		d, err := s.newDraft()
		if err != nil && result != nil {
			return result, nil // the guards have outgrown the tables
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", s.file.Name, err)
		}
		failures, gap := s.try(d)
		result = &Result{Text: d.File.Text, Gap: gap, Refused: spellFailures(failures), name: s.file.Name, rules: len(d.rules)}
		if drafts < mostDrafts && s.cureAll(failures) {
			continue
		}
		report, err := check.Run(d.Description, nil)
		if err != nil {
			return nil, err
		}
		s.addCounterexamples(d, report)
		failures, _ = s.try(d)
		if result.Proved, result.Refused = report.Proved != "", spellFailures(failures); drafts == mostDrafts || !s.cureAll(failures) {
			return result, nil
		}
	}
}

// try runs a draft on the samples. It returns the runs that fail, smallest first, and the gap of the others.
func (s *steering) try(d *draft) (failures []*run, gap float64) {
	var cost, least int64
	for _, tree := range s.samples {
		if r := d.match(tree); r.accepted {
			cost, least = cost+r.cost(), least+tree.best[0]
		} else {
			failures = append(failures, r)
		}
	}
	slices.SortStableFunc(failures, func(a, b *run) int { return len(a.tokens) - len(b.tokens) })
	return failures, 100 * float64(cost-least) / float64(max(least, 1))
}

func (s *steering) cureAll(failures []*run) (cured bool) {
	const most = 500
	for _, r := range s.rules {
		r.changed = false
	}
	for _, r := range failures[:min(len(failures), most)] {
		cured = s.cure(r) || cured
	}
	return cured
}

// addCounterexamples makes samples of the inputs that check found, with answers to their conditions that make them fail.
func (s *steering) addCounterexamples(d *draft, report *check.Report) {
	const mostTries = 500
	for _, finding := range report.Findings {
		var terminals pattern
		for word := range strings.FieldsSeq(finding.Input) {
			if i := slices.IndexFunc(s.terminals, func(op *symbol) bool { return op.name == word }); i >= 0 {
				terminals = append(terminals, s.terminals[i])
			}
		}
		for tries := 0; tries < mostTries && len(terminals) > 0 && len(terminals) == len(strings.Fields(finding.Input)); tries++ {
			if tree, _ := s.read(terminals); tree.best[0] != noCover && !d.match(tree).accepted {
				s.samples = append(s.samples, tree)
				break
			}
		}
	}
}

func spellFailures(failures []*run) (trees []string) {
	const most = 10
	for _, r := range failures {
		if tree := r.tokens[0].String(); len(trees) < most && !slices.Contains(trees, tree) {
			trees = append(trees, tree)
		}
	}
	return trees
}

// String reports on the import, in whole lines.
func (r *Result) String() string {
	text := fmt.Sprintf("%s: %s; on random trees, covers cost %.1f%% more than the cheapest\n%[1]s: ", r.name, plural(r.rules, "rule"), r.Gap)
	switch {
	case r.Proved:
		return text + "proved: the matcher accepts every tree that the original covers\n"
	case len(r.Refused) == 0:
		return text + "no tree was found that the matcher refuses, but there is no proof; `affix check` says why\n"
	}
	return text + "the matcher does not accept these trees, and maybe others like them:\n  " + strings.Join(r.Refused, "\n  ") + "\n"
}
