package load_test

import (
	"io"
	"os"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
)

func builtIn(t testing.TB, name string) *source.File {
	text, err := os.ReadFile("../../targets/" + name + "/" + name + ".afx")
	if err != nil {
		t.Fatal(err)
	}
	return &source.File{Name: name + ".afx", Text: text}
}

func BenchmarkStartUp(b *testing.B) {
	file := builtIn(b, "pdp11")
	for b.Loop() {
		if _, err := load.File(file); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkCompile(b *testing.B) {
	for _, name := range []string{"pdp11", "amd64"} {
		b.Run(name, func(b *testing.B) {
			target, err := load.File(builtIn(b, name))
			if err != nil {
				b.Fatal(err)
			}
			module := random.Batch([]uint64{1, 2, 3, 4, 5, 6, 7, 8}, random.Options{Layout: target.Machine.Layout, NoVariadic: true})
			for b.Loop() {
				if err := target.Compile(io.Discard, module, codegen.Options{Checked: true}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
