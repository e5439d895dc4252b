package burg

import (
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/md/check"
)

// steering is the search for an order and for guards.
//
// It is refinement by counterexamples: write a draft, run it on the samples, guard the rules that made any fail, and
// repeat. When none fails, check gives more samples or a proof. A pattern too rare for random trees is thus met in the second round.
type steering struct {
	*sampler
	samples  []*node // which all have covers
	handicap int64   // how much dearer their cheapest covers are without the retired rules
	drafts   int     // left to spend on cures
}

// A trial is what a draft does with the samples.
type trial struct {
	*draft
	failures []*run // smallest first
	dear     []*run // whose covers are not the cheapest
	excess   int64  // of those over the cheapest
	least    int64  // the cost of the cheapest covers of all that were accepted
}

func (s *steering) finish() (*Result, error) {
	t, err := s.try()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.file.Name, err)
	}
	t = s.improveOrder(s.cureSamples(t))
	for {
		report, err := check.Run(t.Description, nil)
		if err != nil {
			return nil, err
		}
		checked, others := t.draft, s.addCounterexamples(t.draft, report)
		if t = s.cureSamples(s.run(checked)); t.draft == checked {
			return &Result{Text: t.File.Text, Proved: report.Proved != "", Refused: spellFailures(t.failures, others),
				Gap: 100 * float64(t.excess+s.handicap) / float64(max(t.least-s.handicap, 1)), name: s.file.Name, rules: len(s.rules)}, nil
		}
	}
}

// cureSamples adds guards until no sample fails, or none can be helped.
func (s *steering) cureSamples(t trial) trial {
	for ; s.drafts > 0 && s.cureAll(t.failures); s.drafts-- {
		next, err := s.try()
		if err != nil {
			s.drafts = 0 // the guards have outgrown the tables
			break
		}
		t = next
	}
	return t
}

func (s *steering) try() (trial, error) {
	d, err := s.newDraft()
	if err != nil {
		return trial{}, err
	}
	return s.run(d), nil
}

func (s *steering) run(d *draft) trial {
	t := trial{draft: d}
	for _, tree := range s.samples {
		r := d.match(tree)
		if !r.accepted {
			t.failures = append(t.failures, r)
		} else if t.least += tree.best[0]; r.excess() > 0 {
			t.dear, t.excess = append(t.dear, r), t.excess+r.excess()
		}
	}
	slices.SortStableFunc(t.failures, func(a, b *run) int { return len(a.tokens) - len(b.tokens) })
	return t
}

func (s *steering) cureAll(failures []*run) (cured bool) {
	const most = 500
	for _, r := range s.rules {
		r.changed = false
	}
	for _, r := range failures[:min(len(failures), most)] {
		cured = s.cure(r) || cured
	}
	if s.spare != nil {
		s.retire(s.spare)
		s.spare = nil
	}
	return cured
}

// addCounterexamples makes samples of the inputs that check found. It returns
// those for which it finds no answers to the conditions that make the matcher fail.
func (s *steering) addCounterexamples(d *draft, report *check.Report) (others []string) {
	for _, finding := range report.Findings {
		if tree := s.realise(d, strings.Fields(finding.Input)); tree != nil {
			s.samples = append(s.samples, tree)
		} else if finding.Input != "" {
			others = append(others, finding.Input)
		}
	}
	return others
}

func (s *steering) realise(d *draft, words []string) *node {
	const mostTries = 4_000
	var terminals pattern
	for _, word := range words {
		i := slices.IndexFunc(s.terminals, func(op *symbol) bool { return op.name == word })
		if i < 0 {
			i = slices.IndexFunc(s.terminals, func(op *symbol) bool { return op.name == "number" }) // check writes an integer
		}
		terminals = append(terminals, s.terminals[i])
	}
	for tries := 0; tries < mostTries && len(terminals) > 0; tries++ {
		if tree, _ := s.read(terminals); tree.best[0] != noCover && !d.match(tree).accepted {
			return tree
		}
	}
	return nil
}

// spellFailures returns the first few different trees.
func spellFailures(failures []*run, others []string) (trees []string) {
	const most = 10
	for _, r := range failures {
		if tree := r.tokens[0].String(); !slices.Contains(trees, tree) && len(trees) < most {
			trees = append(trees, tree)
		}
	}
	return append(trees, others[:min(len(others), most-len(trees))]...)
}
