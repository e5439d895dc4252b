package check_test

import (
	"errors"
	"flag"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/check"
	"github.com/affix/affix/md/lr"
	"github.com/affix/affix/targets"
)

var everyRule = flag.Bool("every-rule", false, "delete every rule of every target in turn, and not a sample")

func without(t *testing.T, d *md.Description, rule int) *targets.Target {
	mutant, grammar := *d, *d.Grammar
	grammar.Rules = slices.Delete(slices.Clone(grammar.Rules), rule, rule+1)
	mutant.Grammar, mutant.Rules = &grammar, slices.Delete(slices.Clone(d.Rules), rule, rule+1)
	var err error
	if mutant.Automaton, err = lr.Build(&grammar, lr.LALR); err != nil {
		t.Fatal(err)
	}
	target, err := targets.FromDescription(&mutant, nil)
	if err != nil {
		t.Fatal(err)
	}
	return target
}

func isStuck(err error) bool {
	return errors.Is(err, codegen.ErrBlocked) || errors.Is(err, codegen.ErrLoops)
}

func TestDeletingRules(t *testing.T) {
	const sample = 6
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			whole, err := targets.Open(name)
			if err != nil {
				t.Fatal(err)
			}
			d := whole.Description()
			module := random.Batch([]uint64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, random.Options{Layout: d.Machine.Layout, Floats: true})
			order := slices.DeleteFunc(rand.New(rand.NewPCG(1, 1)).Perm(len(d.Rules)), func(id int) bool { return d.Rules[id].Hidden })
			if !*everyRule {
				order = order[:sample]
			}
			counts := map[string]int{}
			for _, id := range order {
				mutant, rule := without(t, d, id), d.Grammar.Rules[id].Name
				report := run(t, mutant)
				if err := mutant.Backend.Compile(io.Discard, module, codegen.Options{}); isStuck(err) {
					if counts["random IR blocks"]++; !report.Failed() {
						t.Errorf("without %s, check finds no fault, but\n%v", rule, err)
					}
				}
				if report.Failed() {
					counts["check fails"]++
				}
				for _, f := range report.Findings {
					counts[string(f.Kind)]++
					if f.Severity != check.Warning && !isStuck(replayer(mutant.Backend)(&source.File{Text: []byte(f.Input)})) {
						t.Errorf("without %s, this does not replay:\n%s", rule, f)
					}
				}
			}
			if t.Log(len(order), "rules deleted:", counts); counts["check fails"] == 0 {
				t.Error("no deletion did any harm")
			}
		})
	}
}
