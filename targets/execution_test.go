package targets_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

var (
	programs  = flag.Int("programs", 120, "random programs to execute on each target; a quarter as many on the 6502")
	firstSeed = flag.Uint64("seed", 1, "seed of the first of them")
)

// A machine is a target whose tools are installed.
type machine struct {
	*targets.Target
	tools *run.Toolchain
}

// open takes a built-in target, a path, or a target and its model, as in pdp11:20.
func open(t testing.TB, name string) *targets.Target {
	t.Helper()
	name, model, _ := strings.Cut(name, ":")
	options := map[string]string{}
	if model != "" {
		options["model"] = model
	}
	target, err := targets.OpenWith(name, options)
	if err != nil {
		t.Fatal(err)
	}
	return target
}

func newMachine(t *testing.T, target *targets.Target) machine {
	m := machine{target, target.Toolchain()}
	runtest.Require(t, m.tools)
	return m
}

// bulk is about how many times more room and time code takes than on the PDP-11, where that limits a test.
func (m machine) bulk() int {
	if m.Backend.Machine.Title == "MOS 6502" {
		return 4
	}
	return 1
}

func onEveryMachine(t *testing.T, test func(*testing.T, machine)) {
	for _, name := range append(targets.Names(), "pdp11:20") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, newMachine(t, open(t, name)))
		})
	}
}

func parse(t testing.TB, text string) *ir.Module {
	t.Helper()
	module, err := ir.Parse(&source.File{Name: "test.ir", Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	return module
}

func (m machine) execute(t *testing.T, module *ir.Module, options codegen.Options) (string, error) {
	var assembly, output bytes.Buffer
	if err := m.Backend.Compile(&assembly, module, options); err != nil {
		return "", err
	}
	result, err := m.tools.Run(t.Context(), assembly.Bytes(), run.Options{Stdout: &output, MaxSteps: 50_000_000})
	return fmt.Sprintf("%sstatus %d", &output, result.Status), err
}

func (m machine) interpret(t *testing.T, module *ir.Module) string {
	t.Helper()
	var output bytes.Buffer
	result, err := interp.Run(module, interp.Options{Layout: m.Backend.Machine.Layout, Stdout: &output})
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("%sstatus %d", &output, result.Status)
}

func (m machine) agreesWithInterpreter(t *testing.T, module *ir.Module) {
	t.Helper()
	got, err := m.execute(t, module, codegen.Options{})
	if want := m.interpret(t, module); err != nil || got != want {
		t.Errorf("%v\ngot  %q\nwant %q", err, got, want)
	}
}

func TestProgramsPrintTheirOutput(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/programs/*.ir")
	if len(paths) < 10 {
		t.Fatalf("found only %d programs", len(paths))
	}
	onEveryMachine(t, func(t *testing.T, m machine) {
		for _, path := range paths {
			text, _ := os.ReadFile(path)
			want, _ := os.ReadFile(strings.TrimSuffix(path, ".ir") + ".out")
			for _, options := range []codegen.Options{{}, {VariablesInMemory: true}} {
				if got, err := m.execute(t, parse(t, string(text)), options); err != nil || got != string(want)+"status 0" {
					t.Errorf("%s (%+v): %v\ngot  %q\nwant %q", path, options, err, got, want)
				}
			}
		}
	})
}

func TestRandomProgramsAgreeWithTheInterpreter(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) { m.runsRandomPrograms(t, false) })
}

// runsRandomPrograms runs them a few at a time, or alone where they do not fit together.
func (m machine) runsRandomPrograms(t *testing.T, simplified bool) {
	const perBatch, mostFailures = 3, 5
	layout, count, failures, tooLarge := m.Backend.Machine.Layout, *programs/m.bulk(), 0, 0
	var try func(seeds ...uint64)
	try = func(seeds ...uint64) {
		module := random.Batch(seeds, random.Options{Layout: layout, Floats: true})
		want, options := m.interpret(t, module), codegen.Options{VariablesInMemory: !simplified && seeds[0]%7 == 0}
		if simplified {
			simplify.Module(module, layout)
		}
		got, err := m.execute(t, module, options)
		switch isLarge := errors.As(err, new(*run.TooLargeError)); {
		case isLarge && len(seeds) == 1:
			tooLarge++
		case isLarge:
			for _, seed := range seeds {
				try(seed)
			}
		case err != nil || got != want:
			failures++
			t.Errorf("seeds %v (%+v): %v\ngot\n%s\nwant\n%s", seeds, options, err, got, want)
		}
	}
	for first := 0; first < count && failures < mostFailures; first += perBatch {
		var seeds []uint64
		for i := first; i < min(first+perBatch, count); i++ {
			seeds = append(seeds, *firstSeed+uint64(i))
		}
		try(seeds...)
	}
	if t.Logf("%d of %d are too large", tooLarge, count); tooLarge > count/20 {
		t.Fail()
	}
}
