package codegen_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/targets"
)

// numbered repeats a text, with 0, 1 and so on in place of #, and the next number in place of ¶.
func numbered(text string, n int) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "¶", fmt.Sprint(i+1)).Replace(text))
	}
	return all.String()
}

// allLive puts a body between the assignment and the use of n variables.
func allLive(n int, body string) string {
	return numbered("var v#: word = g\n", n) + body + numbered(":= g + g v#\n", n)
}

var worstShapes = []struct {
	name string
	body func(n int) string
}{
	{"live", func(n int) string { return allLive(n, "") }},
	{"loops", func(n int) string { return allLive(n, numbered("l#: := v# + v# v#; > v# g l#\n", n)) }},
	{"loops-in-a-loop", func(n int) string {
		return allLive(n, "top:\n"+numbered("l#: := v# + v# v#; > v# g l#\n", n)+"> g 0 top\n")
	}},
	{"evictions", func(n int) string {
		return allLive(8, numbered("var w#: word = g\n", n)+numbered("l#: := w# + * w# w# w#; > w# g l#\n"+numbered(":= g v#\n", 4), n)+numbered(":= g w#\n", n))
	}},
	{"nest", func(n int) string { return allLive(n, numbered("l#: := v# + v# 1\n", n)+numbered("> v# g l#\n", n)) }},
	{"staircase", func(n int) string {
		return allLive(n, fmt.Sprintf("goto l%d; l0: goto out\n", n)+numbered("l¶: := v# + v# 1; goto l#\n", n)+"out:\n")
	}},
	{"calls", func(n int) string { return allLive(n, numbered(":= v# call f(v#)\n", n)) }},
	{"returns", func(n int) string { return allLive(n, numbered("!= v# g l#; return #; l#:\n", n)) }},
	{"branches", func(n int) string { return allLive(n, numbered("!= v# g l#; := g #; l#:\n", n)) }},
	{"ways-out", func(n int) string {
		return allLive(n, numbered("l#: := v# + v# v#; == v# 5 out; > v# g l#\n", n)+"out:\n")
	}},
	{"switch", func(n int) string {
		return allLive(n, "top: switch g out ("+numbered("l#, ", n)+"out)\n"+numbered("l#: := v# + v# v#; > v# g l#; goto top\n", n)+"out:\n")
	}},
	{"deep", func(n int) string { return ":= g " + numbered("- * g + g # ", n) + "g\n" }},
	{"deep-calls", func(n int) string { return ":= g " + numbered("+ g call f(", n) + "g" + strings.Repeat(")", n) + "\n" }},
	{"crowded", func(n int) string { return allLive(n, numbered(":= v# "+strings.Repeat("- ^ v# g ", 7)+"g\n", n)) }},
	{"rounds", func(n int) string {
		return allLive(n, numbered("l#: := v# + /u sext.long v# sext.long g % sext.long g sext.long v#; > v# g l#\n", n))
	}},
}

func functionOf(body string) *ir.Module {
	return parse("var g: word\nfunc f(x: word): word {\n" + body + "return g }")
}

// These shapes are where the allocator cuts corners to stay linear.
func TestWorstShapesAreAllocatedRightly(t *testing.T) {
	const n = 500
	target := must(targets.Open("pdp11")).Backend
	for _, shape := range worstShapes {
		checkPasses(t, target, shape.name, functionOf(shape.body(60)), nil)
	}
	checkPasses(t, target, "deaths", functionOf(allLive(n, numbered("l#: := v# + v# v#; > v# g l#; != v# g on#; return #; on#:\n", n))), nil)
	checkPasses(t, target, "boundaries", functionOf(allLive(60, numbered("far#: := v# + v# v#; l#: := v# * v# v#; > v# g l#\n", 60)+
		strings.Repeat(":= x x\n", hugeTokens/3)+numbered("> v# g far#\n", 60))), nil)
}

// BenchmarkGrowth gives the time for each token of one function, which should not rise with its size.
// The largest size is compiled in parts; the one before is mostly just short of that.
func BenchmarkGrowth(b *testing.B) {
	for _, name := range []string{"pdp11", "amd64"} {
		target := must(targets.Open(name)).Backend
		for _, shape := range worstShapes {
			for _, n := range []int{150, 600, 2400, 9600} {
				b.Run(fmt.Sprintf("%s/%s/%d", name, shape.name, n), func(b *testing.B) {
					module, tokens := functionOf(shape.body(n)), 0
					for _, symbol := range module.Symbols {
						if symbol.Func != nil {
							tokens += len(symbol.Func.Body)
						}
					}
					for b.Loop() {
						if err := target.Compile(io.Discard, module, codegen.Options{Checked: true}); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*tokens), "ns/token")
				})
			}
		}
	}
}
