package interp_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/interp"
)

const programs = "../../testdata/programs/"

func contents(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestPrograms(t *testing.T) {
	paths, _ := filepath.Glob(programs + "*.ir")
	if len(paths) < 12 {
		t.Fatalf("only %d programs", len(paths))
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			m, want := irtest.Parse(t, contents(t, path)), contents(t, strings.TrimSuffix(path, ".ir")+".out")
			irtest.RoundTrip(t, m)
			for name, layout := range irtest.Layouts {
				if got := irtest.Output(t, m, layout); got != want {
					t.Errorf("%s: got\n%swant\n%s", name, got, want)
				}
			}
		})
	}
}

func BenchmarkRun(b *testing.B) {
	for _, name := range []string{"primes", "recursion", "pi"} {
		m := irtest.Parse(b, contents(b, programs+name+".ir"))
		b.Run(name, func(b *testing.B) {
			steps := int64(0)
			for b.Loop() {
				result, err := interp.Run(m, interp.Options{Layout: ir.DefaultLayout()})
				if err != nil {
					b.Fatal(err)
				}
				steps += result.Steps
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(steps), "ns/step")
		})
	}
}
