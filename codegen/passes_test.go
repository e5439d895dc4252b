package codegen_test

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

var tangles = flag.Uint64("tangles", 30, "programs of random control flow to check on each target")

// hugeTokens is enough for a function to be compiled in parts.
const hugeTokens = 1<<16 + 1

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(text string) *ir.Module {
	return must(ir.Parse(&source.File{Name: "test.ir", Text: []byte(text)}))
}

func onEveryTarget(t *testing.T, test func(*testing.T, *targets.Target)) {
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) { t.Parallel(); test(t, must(targets.Open(name))) })
	}
}

// checkPasses holds each function to its invariants after each pass, and each allocation to the checker.
// It shows see the allocations, one at a time.
func checkPasses(t *testing.T, target *codegen.Target, name string, module *ir.Module, see func(planned, allocated *lir.Function)) {
	t.Helper()
	var lock sync.Mutex
	m, planned := target.Machine, map[ir.SymbolID]*lir.Function{}
	err := target.Observe(module, codegen.Options{}, func(pass codegen.Pass, f *lir.Function) {
		lock.Lock()
		defer lock.Unlock()
		var err error
		switch pass {
		case codegen.Lower, codegen.Relieve:
			planned[f.ID], err = f, f.Check(m)
		default:
			err = f.CheckAllocated(m)
		}
		if err == nil && pass == codegen.Allocate {
			if err = checkAllocation(m, planned[f.ID], f); see != nil {
				see(planned[f.ID], f)
			}
		}
		if err != nil {
			t.Errorf("%s, function %s, after %s: %v", name, f.Source.Name, pass, err)
		}
	})
	if err != nil {
		t.Errorf("%s: %v", name, err)
	}
}

func TestPassesKeepTheirInvariants(t *testing.T) {
	paths := slices.Concat(must(filepath.Glob("../testdata/c/*/*.c")), must(filepath.Glob("../testdata/programs/*.ir")))
	onEveryTarget(t, func(t *testing.T, target *targets.Target) {
		layout, checked := target.Backend.Machine.Layout, 0
		for _, path := range paths {
			file := must(source.ReadFile(path))
			module, err := ir.Parse(file)
			if filepath.Ext(path) == ".c" {
				module, err = cfront.Compile([]*source.File{file}, cfront.Options{Layout: layout})
			}
			if err != nil || layout.Check(module) != nil {
				continue // it needs a type that the target lacks
			}
			checkPasses(t, target.Backend, path, module, nil)
			simplify.Module(module, layout)
			checkPasses(t, target.Backend, path+", simplified", module, nil)
			checked++
		}
		if checked < len(paths)*3/4 || checked == 0 {
			t.Errorf("only %d of %d programs were checked", checked, len(paths))
		}
		for seed := range uint64(20) {
			checkPasses(t, target.Backend, fmt.Sprint("seed ", seed), random.Program(seed, random.Options{Layout: layout, Floats: true, Depth: 4}), nil)
		}
	})
}

// tangleFor makes one program in ten huge.
func tangleFor(seed uint64, layout ir.Layout) *ir.Module {
	if seed%10 == 8 {
		return parse(tangle(seed, layout, hugeTokens))
	}
	return parse(tangle(seed, layout, 0))
}

func TestTanglesAreAllocatedRightly(t *testing.T) {
	var lock sync.Mutex
	met := map[string]bool{}
	t.Cleanup(func() {
		if t.Logf("met %q", slices.Sorted(maps.Keys(met))); len(met) < len(hardCases) {
			t.Errorf("only %d of the %d hard cases were met", len(met), len(hardCases))
		}
	})
	onEveryTarget(t, func(t *testing.T, target *targets.Target) {
		m := target.Backend.Machine
		for seed := range *tangles {
			checkPasses(t, target.Backend, fmt.Sprint("tangle ", seed), tangleFor(seed, m.Layout), func(planned, allocated *lir.Function) {
				lock.Lock()
				defer lock.Unlock()
				for name, isIn := range hardCases {
					for s := 0; s < len(allocated.Statements) && !met[name]; s++ {
						if isIn(allocated.Statements[s], allocated.TokensOf(s), planned, allocated) {
							met[name] = true
						}
					}
				}
			})
		}
	})
}

// hardCases are what the tangles are there to bring about.
var hardCases = map[string]func(s lir.Statement, tokens []ir.Token, planned, allocated *lir.Function) bool{
	"a reserved register": func(s lir.Statement, _ []ir.Token, _, _ *lir.Function) bool { return s.Reserved != 0 },
	"a crowded statement": func(s lir.Statement, _ []ir.Token, _, _ *lir.Function) bool { return s.Crowding.Units != 0 },
	"a store at a boundary": func(s lir.Statement, tokens []ir.Token, _, _ *lir.Function) bool {
		return s.Boundary == lir.Exit && isMove(tokens)
	},
	"a pad for a branch": func(_ lir.Statement, tokens []ir.Token, planned, _ *lir.Function) bool {
		return tokens[0].Op.IsBranch() && int(tokens[len(tokens)-1].Label()) >= planned.Labels
	},
	"a pad for a table": func(_ lir.Statement, tokens []ir.Token, planned, allocated *lir.Function) bool {
		return tokens[0].Op == ir.Switch && int(slices.Max(targetsOf(allocated, tokens)[1:])) >= planned.Labels
	},
}

func TestTanglesRunRightly(t *testing.T) {
	onEveryTarget(t, func(t *testing.T, target *targets.Target) {
		layout, tools := target.Backend.Machine.Layout, target.Toolchain()
		runtest.Require(t, tools)
		for seed := range *tangles / 3 {
			var assembly, got, want bytes.Buffer
			module := tangleFor(seed, layout)
			must(interp.Run(module, interp.Options{Layout: layout, Stdout: &want}))
			err := target.Backend.Compile(&assembly, module, codegen.Options{})
			if err == nil {
				_, err = tools.Run(t.Context(), assembly.Bytes(), run.Options{Stdout: &got, MaxSteps: 50_000_000})
			}
			if err != nil || got.String() != want.String() {
				t.Errorf("tangle %d: got %q, want %q: %v", seed, &got, &want, err)
			}
		}
	})
}

// Each damage is done to every statement that it fits, one at a time. Some are harmless, as the loss of a store
// that is never read back, so the checker is held to a share of them.
func TestCheckerFindsDamage(t *testing.T) {
	target := must(targets.Open("pdp11")).Backend
	m := target.Machine
	registerOf := func(token ir.Token) machine.Units { return m.Registers[lir.Reg(token)].Units }
	damages := []struct {
		name    string
		percent int
		do      func(f *lir.Function, s int, tokens []ir.Token) bool
	}{
		{"a move is lost", 90, func(f *lir.Function, s int, tokens []ir.Token) bool {
			f.Statements = slices.Delete(f.Statements, s, s+1)
			return isMove(tokens)
		}},
		{"a result goes to memory", 75, func(_ *lir.Function, _ int, tokens []ir.Token) bool {
			if len(tokens) <= 3 || tokens[0].Op != ir.Assign || tokens[1].Op != ir.Local || lir.Reg(tokens[1]) == 0 {
				return false
			}
			tokens[1] = lir.WithReg(tokens[1], 0)
			return true
		}},
		{"a register is not busy", 90, func(f *lir.Function, s int, tokens []ir.Token) bool {
			f.Statements[s].Busy &= f.Statements[s].Busy - 1
			return f.Statements[s].Busy != 0 && tokens[0].Op != ir.Label
		}},
		{"a variable dies early", 95, func(f *lir.Function, s int, tokens []ir.Token) bool {
			if !tokens[0].Op.IsBranch() || tokens[1].Op != ir.Local || registerOf(tokens[1])&f.Statements[s].Stable == 0 {
				return false
			}
			f.Statements[s].Dying |= registerOf(tokens[1])
			return true
		}},
		{"a branch goes astray", 100, func(f *lir.Function, _ int, tokens []ir.Token) bool {
			tokens[len(tokens)-1].Value = int64(f.Exit)
			return tokens[0].Op.IsBranch()
		}},
	}
	tried, found := make([]int, len(damages)), make([]int, len(damages))
	for seed := range uint64(3) {
		checkPasses(t, target, "tangle", parse(tangle(seed+1, m.Layout, 0)), func(planned, allocated *lir.Function) {
			for i, damage := range damages {
				for s := 0; s < len(allocated.Statements) && tried[i] < 20*int(seed+1); s++ {
					if f := allocated.Clone(); damage.do(f, s, f.TokensOf(s)) {
						if tried[i]++; checkAllocation(m, planned, f) != nil {
							found[i]++
						}
					}
				}
			}
		})
	}
	for i, damage := range damages {
		if t.Logf("%s: %d of %d", damage.name, found[i], tried[i]); tried[i] < 20 || 100*found[i] < damage.percent*tried[i] {
			t.Errorf("%s: found %d times in %d", damage.name, found[i], tried[i])
		}
	}
}
