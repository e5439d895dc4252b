package targets_test

import (
	"io"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/targets/amd64"
)

// BenchmarkTextToAssembly is the work of `affix compile` in one process, for profiling.
func BenchmarkTextToAssembly(b *testing.B) {
	seeds := make([]uint64, 400)
	for i := range seeds {
		seeds[i] = uint64(i + 1)
	}
	text := random.Batch(seeds, random.Options{NoVariadic: true}).String()
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		module := parse(b, text)
		simplify.Module(module, amd64.Target.Machine.Layout)
		if err := amd64.Target.Compile(io.Discard, module, codegen.Options{Checked: true}); err != nil {
			b.Fatal(err)
		}
	}
}
