package simplify_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
)

var programs = flag.Uint64("programs", 150, "random programs of each kind to simplify under each layout")

// simplified simplifies m and returns its text, having checked that it is valid and that the text simplifies to itself.
func simplified(t *testing.T, m *ir.Module, layout ir.Layout) string {
	t.Helper()
	simplify.Module(m, layout)
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	text := m.String()
	again := irtest.Parse(t, text)
	simplify.Module(again, layout)
	if twice := again.String(); twice != text {
		t.Fatalf("simplifying again changes the module:\n%s", cmp.Diff(strings.Split(text, "\n"), strings.Split(twice, "\n")))
	}
	return text
}

func keepsItsOutput(t *testing.T, m *ir.Module, layout ir.Layout) {
	t.Helper()
	want := irtest.Output(t, m, layout)
	simplified(t, m, layout)
	if got := irtest.Output(t, m, layout); got != want {
		t.Fatalf("got %q, want %q", got, want)
	}
}

func underEveryLayout(t *testing.T, test func(*testing.T, ir.Layout)) {
	for name, layout := range irtest.Layouts {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, layout)
		})
	}
}

// forSeeds runs test until it fails, and then names the seed.
func forSeeds(t *testing.T, count uint64, test func(seed uint64)) {
	var seed uint64
	defer func() {
		if t.Failed() {
			t.Log("seed", seed)
		}
	}()
	for seed = range count {
		test(seed)
	}
}

func TestRandomProgramsKeepTheirOutput(t *testing.T) {
	underEveryLayout(t, func(t *testing.T, layout ir.Layout) {
		forSeeds(t, *programs, func(seed uint64) {
			keepsItsOutput(t, random.Program(seed, random.Options{Layout: layout, Floats: true}), layout)
		})
	})
}

func samples(t testing.TB, pattern string) []string {
	paths, _ := filepath.Glob("../../testdata/" + pattern)
	if len(paths) < 10 {
		t.Fatalf("only %d files match %s", len(paths), pattern)
	}
	return paths
}

func readSample(t testing.TB, path string, layout ir.Layout) *ir.Module {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if filepath.Ext(path) == ".ir" {
		return irtest.Parse(t, string(text))
	}
	m, err := cfront.Compile([]*source.File{{Name: path, Text: text}}, cfront.Options{Layout: layout})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSampleProgramsKeepTheirOutput(t *testing.T) {
	paths := append(samples(t, "programs/*.ir"), samples(t, "c/*/*.c")...)
	underEveryLayout(t, func(t *testing.T, layout ir.Layout) {
		for _, path := range paths {
			if name := filepath.Base(path); name != "quads.c" || layout.Has(ir.Quad) {
				t.Run(name, func(t *testing.T) { keepsItsOutput(t, readSample(t, path, layout), layout) })
			}
		}
	})
}
