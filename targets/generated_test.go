package targets_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/gogen"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/targets"
)

func TestGeneratedPackagesAreFresh(t *testing.T) {
	for _, name := range targets.Names() {
		target := open(t, name)
		want, err := gogen.Source(target.Description(), name)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := os.ReadFile(filepath.Join(name, gogen.FileName)); !bytes.Equal(got, want) {
			t.Errorf("the package targets/%s is stale: run `make generate`", name)
		}
		if target.Backend != open(t, name).Backend {
			t.Errorf("%s is loaded afresh each time, and not taken from its package: run `make generate`", name)
		}
	}
}

// compiled returns the assembly for a module, or the error.
func compiled(target *codegen.Target, module *ir.Module, options codegen.Options) string {
	var assembly bytes.Buffer
	if err := target.Compile(&assembly, module, options); err != nil {
		return fmt.Sprint("error: ", err)
	}
	return assembly.String()
}

func TestGeneratedAndLoadedTargetsAgree(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/programs/*.ir")
	if len(paths) == 0 {
		t.Fatal("found no programs")
	}
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			target := open(t, name)
			loaded, err := load.Target(target.Description())
			if err != nil {
				t.Fatal(err)
			}
			agree := func(t *testing.T, module *ir.Module, what string) {
				t.Helper()
				for _, options := range []codegen.Options{{}, {VariablesInMemory: true}} {
					if got, want := compiled(target.Backend, module, options), compiled(loaded, module, options); got != want {
						t.Fatalf("%s (%+v): -loaded +generated\n%.2000s", what, options, cmp.Diff(want, got))
					}
				}
			}
			for _, path := range paths {
				text, _ := os.ReadFile(path)
				agree(t, parse(t, string(text)), path)
			}
			onEveryCProgram(t, target, func(t *testing.T, module *ir.Module, _ string) { agree(t, module, "in C") })
			for seed := *firstSeed; seed < *firstSeed+uint64(*programs); seed++ {
				agree(t, random.Program(seed, random.Options{Layout: loaded.Machine.Layout, Floats: true}), fmt.Sprint("seed ", seed))
			}
			agreeStepByStep(t, target.Backend, loaded)
		})
	}
}

// agreeStepByStep also compares what the assembly does not show: each test, size and cost.
func agreeStepByStep(t *testing.T, generated, loaded *codegen.Target) {
	module := random.Batch([]uint64{1, 2, 3}, random.Options{Layout: loaded.Machine.Layout, Floats: true})
	var got, want codegen.Trace
	compiled(generated, module, codegen.Options{Trace: &got})
	compiled(loaded, module, codegen.Options{Trace: &want})
	if len(got.Functions) == 0 || !reflect.DeepEqual(got, want) {
		t.Error("the traces differ")
	}
}

// The race detector is what makes this test strict.
func TestOneTargetServesManyGoroutines(t *testing.T) {
	for _, name := range targets.Names() {
		target := open(t, name)
		module := random.Batch([]uint64{1, 2, 3, 4, 5, 6}, random.Options{Layout: target.Backend.Machine.Layout})
		outcomes := make([]string, 4)
		var compilers sync.WaitGroup
		for i := range outcomes {
			compilers.Go(func() {
				outcomes[i] = target.Description().File.Name + compiled(target.Backend, module, codegen.Options{})
			})
		}
		compilers.Wait()
		var want bytes.Buffer
		if err := target.Backend.Compile(&want, module, codegen.Options{}); err != nil {
			t.Fatal(err)
		}
		for i, got := range outcomes {
			if got != name+".afx"+want.String() {
				t.Errorf("%s: goroutine %d got other assembly", name, i)
			}
		}
	}
}
