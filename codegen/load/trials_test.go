package load_test

import (
	"math/rand/v2"
	"testing"

	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/targets"
)

// A run that ended early in some other error would hide any shortage after it.
func TestTrialsRunToTheirEnds(t *testing.T) {
	const stored = "../../testdata/released/users/"
	for _, name := range append(targets.Names(), "../../testdata/lacks/minimal.afx", stored+"6502/m6502.afx", stored+"m68k/m68k.afx", stored+"accumulator/accumulator.afx") {
		target, err := targets.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		trials, err := load.Trials(target.Description())
		if err != nil {
			t.Fatal(err)
		}
		r, guesses := rand.New(rand.NewPCG(1, 1)), 0
		for i, trial := range trials {
			for range 8 {
				if o := trial(func() bool { guesses++; return r.IntN(2) == 0 }); o != nil {
					t.Fatalf("%s, trial %d: %s%v%v", name, i, o.Doubt, o.Other, o.Err)
				}
			}
		}
		t.Logf("%s: %d trials, %d guesses", name, len(trials), guesses)
	}
}
