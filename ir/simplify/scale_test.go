package simplify_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/simplify"
)

// numbered repeats a pattern with %[1]d counting from 0, and %[2]d one ahead.
func numbered(pattern string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, pattern, i, i+1)
	}
	return text.String()
}

// largeBodies are shapes on which a careless pass would recurse deeply, or take quadratic time.
func largeBodies(n int) map[string]string {
	repeat := strings.Repeat
	return map[string]string{
		"left deep":   ":= x " + repeat("+ ", n) + "x" + repeat(" y", n),
		"right deep":  ":= x " + repeat("* y ", n) + "x",
		"constants":   ":= x " + repeat("+ 1 * 3 ", n) + "x",
		"narrowing":   ":= b " + repeat("+.long b ", n) + "b",
		"conversions": ":= x " + repeat("sext.long trunc.word + y ", n) + "x",
		"addresses":   ":= p " + repeat("+ &g + p ", n) + "p\n:= x + x - p p",
		"scaled":      ":= p " + repeat("* + ", n) + "p" + repeat(" 1 3", n) + "\n:= x p",
		"gotos":       numbered("L%[1]d: goto L%[2]d\n", n) + fmt.Sprintf("L%d:", n),
		"decided":     ":= y 1\n" + numbered("== y 1 L%[1]d\n:= y %[2]d\nL%[1]d:\n", n),
		"temporaries": "var t0: long = x\n" + numbered("var t%[2]d: long = ^ * t%[1]d y 5\n", n) + fmt.Sprint(":= x t", n),
		"dead chain":  "var t0: long = x\n" + numbered("var t%[2]d: long = * t%[1]d t%[1]d\n== x 7 out\n", n) + "out:",
		"nested ifs":  numbered("== x %[2]d L%[1]d\n", n) + reverseLines(numbered("L%[1]d: # %[2]d\n", n)),
		"loops":       numbered("L%[1]d: >= x %[2]d E%[1]d\n:= x + x y\ngoto L%[1]d\nE%[1]d:\n", n),
		"tails":       numbered("!= x %[2]d L%[1]d\n:= y + y 1\ngoto out\nL%[1]d:\n", n) + ":= y + y 1\nout: := x + x y",
	}
}

func reverseLines(text string) string {
	lines := strings.SplitAfter(text, "\n")
	slices.Reverse(lines)
	return strings.Join(lines, "")
}

func largeModule(t testing.TB, body string) *ir.Module {
	return irtest.Parse(t, "var g: long\nfunc f(x, y: long, b: byte, p: ptr): long {\n"+body+"\nreturn + x b\n}\ncall putchar(call f(3, 5, 7, 9))")
}

func TestLargeFunctionsNeedNoDeepStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	for name, body := range largeBodies(20_000) {
		t.Run(name, func(t *testing.T) { keepsItsOutput(t, largeModule(t, body), irtest.Layouts["32-bit"]) })
	}
}

func clone(m *ir.Module) (copied *ir.Module, tokens int) {
	copied = &ir.Module{Symbols: slices.Clone(m.Symbols)}
	for i, symbol := range copied.Symbols {
		if symbol.Func != nil {
			f := *symbol.Func
			f.Body, f.Origins, f.Locals, f.Labels = slices.Clone(f.Body), slices.Clone(f.Origins), slices.Clone(f.Locals), slices.Clone(f.Labels)
			copied.Symbols[i].Func, tokens = &f, tokens+len(f.Body)
		}
	}
	return copied, tokens
}

func benchmark(b *testing.B, m *ir.Module) {
	b.ReportAllocs()
	total := 0
	for b.Loop() {
		b.StopTimer()
		copied, tokens := clone(m)
		total += tokens
		runtime.GC()
		b.StartTimer()
		simplify.Module(copied, irtest.Layouts["32-bit"])
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(total), "ns/token")
}

// BenchmarkTypical simplifies the C benchmark programs, each with its functions a hundred times over.
func BenchmarkTypical(b *testing.B) {
	for _, path := range samples(b, "c/programs/*.c") {
		m := readSample(b, path, irtest.Layouts["32-bit"])
		m.Symbols = slices.Repeat(m.Symbols, 100)
		b.Run(filepath.Base(path), func(b *testing.B) { benchmark(b, m) })
	}
}

func BenchmarkRandom(b *testing.B) {
	seeds := make([]uint64, 100)
	for i := range seeds {
		seeds[i] = uint64(i)
	}
	benchmark(b, random.Batch(seeds, random.Options{Layout: irtest.Layouts["32-bit"], Floats: true}))
}

// BenchmarkLarge shows the time to be linear: a token takes about as long at both sizes.
func BenchmarkLarge(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(largeBodies(0))) {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) { benchmark(b, largeModule(b, largeBodies(n)[name])) })
		}
	}
}
