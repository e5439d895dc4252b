package verify

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/targets"
)

var (
	mutantCount = flag.Int("mutants", 4, "mutants of each target")
	mutantSeed  = flag.Uint64("seed", 1, "chooses the mutants")
	only        = flag.String("only", "", "run just the mutants whose description holds this")
	referee     = flag.Int("referee", 1, "how many times verify's programs the referee runs")
)

// TestMutants holds verify's default programs against faulty descriptions. A mutant that they
// miss goes to a referee: the test programs, and more generated ones from another seed.
// The programs are chosen once, for the sound description, and only those that a mutant changes are run.
func TestMutants(t *testing.T) {
	var mutex sync.Mutex
	totals := map[string]int{}
	t.Cleanup(func() {
		caught, missed := totals["caught"], totals["MISSED"]
		t.Logf("in all: %v", totals)
		// One miss says little of a small sample.
		if missed > max(1, (caught+missed)/20) || caught == 0 && len(totals) > 0 {
			t.Errorf("verify caught only %d of %d mutants that change behaviour", caught, caught+missed)
		}
	})
	onEveryTarget(t, func(t *testing.T, name string) {
		v := defaultRun(t, name)
		wider := sync.OnceValue(func() []*program {
			return explored(t, name, Options{Seed: 0x5eed, Programs: *referee * len(v.agreed)}).agreed
		})
		for _, m := range chooseMutants(v.Description(), *mutantSeed, *mutantCount) {
			if !strings.Contains(m.text, *only) {
				continue
			}
			mutant := &bench{m.apply(t, v.Target), v.tools}
			outcome := "caught"
			symptom, changed := v.expose(t.Context(), mutant, m, v.agreed)
			if symptom == 0 {
				outcome = "survived"
				refereed, changedThere := v.expose(t.Context(), mutant, m, wider())
				if refereed != 0 || failsTestPrograms(t, v.Target, mutant) {
					outcome = "MISSED"
				} else if changed+changedThere == 0 {
					outcome = "idle"
				}
			}
			t.Logf("%s %s.afx:%d: %s (%v; %d programs changed)", outcome, name, m.line, m.text, symptom, changed)
			mutex.Lock()
			totals[outcome]++
			mutex.Unlock()
		}
	})
}

// expose runs the programs whose code a mutant changes, up to the first that fails.
func (v *verifier) expose(ctx context.Context, mutant *bench, m mutation, programs []*program) (symptom Symptom, changed int) {
	programs = slices.DeleteFunc(slices.Clone(programs), func(p *program) bool {
		return !slices.ContainsFunc(p.used, func(made part) bool { return slices.Contains(m.sites, made.site) })
	})
	for _, batch := range batches(programs) {
		if batch = changedBy(v.Backend, mutant.Backend, batch); len(batch) == 0 {
			continue
		}
		changed += len(batch)
		j := judge{bench: mutant, mostFailures: 1}
		if j.settle(ctx, batch); len(j.failures) > 0 {
			return j.failures[0].symptom, changed
		}
	}
	return 0, changed
}

// changedBy returns copies of the programs that two back ends compile differently.
func changedBy(sound, mutant *codegen.Target, programs []*program) (changed []*program) {
	differs := func(programs ...*program) bool {
		text, _ := join(programs)
		module, _ := parse(text)
		before, _ := compile(sound, module, nil)
		after, _ := compile(mutant, module, nil)
		return !slices.Equal(before, after)
	}
	for few := range slices.Chunk(programs, 8) {
		if !differs(few...) {
			continue
		}
		for _, p := range few {
			if differs(p) {
				changed = append(changed, &program{text: p.text, want: p.want, steps: p.steps})
			}
		}
	}
	return changed
}

func failsTestPrograms(t *testing.T, sound *targets.Target, mutant *bench) bool {
	paths, _ := filepath.Glob("../../testdata/programs/*.ir")
	if len(paths) == 0 {
		t.Fatal("found no test programs")
	}
	return slices.ContainsFunc(paths, func(path string) bool {
		text, _ := os.ReadFile(path)
		module, err := parse(string(text))
		if err != nil {
			t.Fatal(err)
		}
		return disagrees(t, sound, mutant, module)
	})
}

func disagrees(t *testing.T, sound *targets.Target, mutant *bench, module *ir.Module) bool {
	before, err := compile(sound.Backend, module, nil)
	if after, _ := compile(mutant.Backend, module, nil); err != nil || slices.Equal(before, after) {
		return false
	}
	want, result, err := interpret(module, sound.Backend.Machine.Layout, 0)
	if err != nil {
		t.Fatal(fmt.Errorf("a test program: %w", err))
	}
	return mutant.try(t.Context(), module, want, result.Steps).symptom != 0
}
