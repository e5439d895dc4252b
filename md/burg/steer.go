package burg

import (
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/md/check"
)

// steering is the search for an order and for guards.
type steering struct {
	*sampler
	samples []*node // which all have covers
	drafts  int     // left to spend on cures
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
		s.addCounterexamples(t.draft, report)
		checked := t.draft
		if t = s.cureSamples(s.run(checked)); t.draft == checked {
			return &Result{Text: t.File.Text, Proved: report.Proved != "", Refused: spellFailures(t.failures),
				Gap: 100 * float64(t.excess) / float64(max(t.least, 1)), name: s.file.Name, rules: len(s.rules)}, nil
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
