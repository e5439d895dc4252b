// Package verify tests a description by execution. It makes small programs aimed at each
// rule, and random ones, runs them with the target's real tools, and compares what they
// print with the interpreter. It knows no machine and no rule: all comes from the description.
package verify

import (
	"context"
	"errors"
	"math"
	"sync"
	"time"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/targets"
)

// Options adjust a run. With no Budget, the same options give the same report.
type Options struct {
	Seed uint64
	// Programs is how many to run. If it is 0, Budget decides, or else the number of rules.
	Programs int
	// Budget, unless it is 0, is the time after which no more programs are started. Shrinking comes on top.
	Budget time.Duration
	// Progress, if set, is called now and then, by one goroutine at a time.
	Progress func(Progress)
}

// Progress says how far a run has come.
type Progress struct {
	Programs, Failures int // so far
	Exercised, Rules   int
	Shrinking          bool
}

const (
	programsPerPart     = 9 // for each rule and each emit statement
	fewestPrograms      = 2000
	mostFailuresInBatch = 3
	mostFailures        = 100
)

// A verifier is the state of a run.
type verifier struct {
	*bench
	options Options
	search  *search
	report  Report

	passes     map[part]int // the programs that agreed, of those that each part helped to make
	ran        map[part]bool
	failures   []failure
	undersized []Undersized // by instruction
}

// Run verifies a target. What is wrong with the description is in the report;
// an error means that it could not be tried, for lack of tools, say.
func Run(ctx context.Context, target *targets.Target, options Options) (*Report, error) {
	v, err := newVerifier(target, options)
	if err != nil {
		return nil, err
	}
	if err := v.explore(ctx, nil); err != nil {
		return nil, err
	}
	if err := v.diagnose(ctx); err != nil {
		return nil, err
	}
	v.summarize()
	return &v.report, nil
}

func newVerifier(target *targets.Target, options Options) (*verifier, error) {
	if target.Description().Machine == nil {
		return nil, errors.New(target.Backend.Name + " is a bare grammar: it has no code to verify")
	}
	if options.Programs < 0 || options.Budget < 0 {
		return nil, errors.New("the budget cannot be negative")
	}
	v := &verifier{bench: &bench{target, target.Toolchain()}, options: options, passes: map[part]int{}, ran: map[part]bool{}}
	if err := v.tools.Check(); err != nil {
		return nil, err
	}
	v.search, v.undersized = newSearch(target, options.Seed), make([]Undersized, len(target.Description().Instructions))
	v.report.File, v.report.Rules, v.report.Emits = target.Backend.Name, len(v.search.rules), len(target.Description().Machine.Sites)
	return v, nil
}

// explore runs rounds of programs until the budget is spent. It hands those that agree to keep, if that is set.
func (v *verifier) explore(ctx context.Context, keep func([]*program)) error {
	left, limited := v.options.Programs, ctx
	if v.options.Budget > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, v.options.Budget)
		defer cancel()
	}
	if left == 0 && v.options.Budget > 0 {
		left = math.MaxInt
	} else if left == 0 {
		left = max(fewestPrograms, programsPerPart*(len(v.search.rules)+len(v.Backend.Machine.Sites)))
	}
	for left > 0 && len(v.failures) < mostFailures && limited.Err() == nil {
		programs, err := v.search.next(limited)
		if err != nil || len(programs) == 0 {
			return errors.Join(err, ctx.Err())
		}
		programs = programs[:min(left, len(programs))]
		left -= len(programs)
		if err := v.runRound(ctx, limited, batches(programs), keep); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// runRound takes in the verdicts in the order of the batches, however they were scheduled.
func (v *verifier) runRound(ctx, limited context.Context, batches [][]*program, keep func([]*program)) (err error) {
	var mutex sync.Mutex
	verdicts, taken := make([]*verdict, len(batches)), 0
	inParallel(limited, len(batches), func(i int) {
		j := judge{bench: v.bench, mostFailures: mostFailuresInBatch, measures: v.canMeasure()}
		j.settle(ctx, batches[i])
		mutex.Lock()
		defer mutex.Unlock()
		for verdicts[i] = &j.verdict; taken < len(verdicts) && verdicts[taken] != nil && err == nil; taken++ {
			err = verdicts[taken].err
			v.add(verdicts[taken])
			if keep != nil {
				keep(verdicts[taken].passed)
			}
			v.progress(false)
		}
	})
	return err
}

func (v *verifier) add(result *verdict) {
	for _, p := range result.passed {
		if p.roles == nil {
			v.report.Random++
		} else {
			v.report.Aimed++
		}
		for _, made := range p.used {
			v.passes[made]++
		}
		for _, made := range p.ran {
			v.ran[made] = true
		}
	}
	v.failures = append(v.failures, result.failures...)
	v.report.Failed, v.report.Skipped = len(v.failures), v.report.Skipped+result.skipped
	v.addSizes(result.sizes)
}

func (v *verifier) progress(shrinking bool) {
	if r := &v.report; v.options.Progress != nil {
		v.options.Progress(Progress{r.Aimed + r.Random + r.Failed, r.Failed, r.Rules - len(v.unexercised()), r.Rules, shrinking})
	}
}

func (v *verifier) unexercised() (rules []Place) {
	for _, id := range v.search.rules {
		if made := rulePart(codegen.RuleID(id)); !v.ran[made] {
			rules = append(rules, v.place(made))
		}
	}
	return rules
}

func (v *verifier) place(p part) Place {
	if p.rule != noRule {
		rule := &v.Backend.Grammar.Rules[p.rule]
		return Place{rule.Name, int(rule.Line), rule.File}
	}
	site := v.Description().Machine.Sites[p.site]
	return Place{v.Description().Machine.Instructions[site.Instruction].Name, int(site.Line), site.File}
}

func (v *verifier) summarize() {
	v.report.Unexercised = v.unexercised()
	for id := range machine.SiteID(v.report.Emits) {
		if !v.ran[sitePart(id)] {
			v.report.Unemitted = append(v.report.Unemitted, v.place(sitePart(id)))
		}
	}
	for _, u := range v.undersized {
		if u.Real > u.Declared {
			v.report.Undersized = append(v.report.Undersized, u)
		}
	}
}
