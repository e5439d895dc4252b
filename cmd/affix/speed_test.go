//go:build linux

package main

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
)

// A bench times whole processes, in a folder with a freshly built command.
type bench struct {
	*testing.B
	dir string
}

func newBench(b *testing.B) bench {
	dir := b.TempDir()
	if kept := os.Getenv("AFFIX_BENCH_DIR"); kept != "" {
		dir = kept
	}
	if output, err := exec.Command("go", "build", "-o", filepath.Join(dir, "affix"), ".").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	return bench{b, dir}
}

func (b bench) write(name string, text []byte) {
	if err := os.WriteFile(filepath.Join(b.dir, name), text, 0o666); err != nil {
		b.Fatal(err)
	}
}

func (b bench) run(args ...string) []byte {
	command := exec.Command(args[0], args[1:]...)
	command.Dir = b.dir
	output, err := command.CombinedOutput()
	if err != nil {
		b.Fatalf("%v: %v\n%.2000s", args, err, output)
	}
	return output
}

// best returns the shortest of several runs, in milliseconds.
func (b bench) best(runs int, args ...string) float64 {
	shortest := math.Inf(1)
	for range runs {
		start := time.Now()
		b.run(args...)
		shortest = min(shortest, time.Since(start).Seconds()*1000)
	}
	return shortest
}

// peak returns a command's peak memory in megabytes. A child's own figure would start from this process's.
func (b bench) peak(args ...string) float64 {
	if _, err := os.Stat("/usr/bin/time"); err != nil {
		b.Skip("GNU time is not installed")
	}
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(b.run(append([]string{"/usr/bin/time", "-f", "%M"}, args...)...))), 64)
	if err != nil {
		b.Fatal(err)
	}
	return kilobytes * 1024 / 1e6
}

func variedFunctions(programs int) *ir.Module {
	seeds := make([]uint64, programs)
	for i := range seeds {
		seeds[i] = uint64(i + 1)
	}
	return random.Batch(seeds, random.Options{NoVariadic: true})
}

func census(module *ir.Module) (functions, tokens int) {
	for _, symbol := range module.Symbols {
		if symbol.Func != nil {
			functions, tokens = functions+1, tokens+len(symbol.Func.Body)
		}
	}
	return functions, tokens
}

// matrixCopies is a plainer workload: nested loops over arrays.
func matrixCopies(b *testing.B, copies int) *ir.Module {
	const folder = "../../testdata/c/programs"
	text, err := os.ReadFile(folder + "/matrix.c")
	if err != nil {
		b.Fatal(err)
	}
	_, body, _ := strings.Cut(string(text), "int main")
	for i := range copies - 1 {
		text = fmt.Appendf(text, "int copy%d%s", i, body)
	}
	module, err := cfront.Compile([]*source.File{{Name: "matrix.c", Text: text}}, cfront.Options{IncludeDirs: []string{folder}})
	if err != nil {
		b.Fatal(err)
	}
	return module
}

func BenchmarkAgainstLLC(t *testing.B) {
	if _, err := exec.LookPath("llc"); err != nil {
		t.Skip("llc is not on PATH")
	}
	dir := newBench(t).dir
	t.Run("matrix", func(t *testing.B) { bench{t, dir}.raceLLC(matrixCopies(t, 2000)) })
	t.Run("varied", func(t *testing.B) { bench{t, dir}.raceLLC(variedFunctions(400)) })
}

func (b bench) raceLLC(module *ir.Module) {
	b.write("varied.ir", []byte(module.String()))
	b.write("varied.ll", toLLVM(module))
	llc := b.best(3, "llc", "-O0", "-relocation-model=pic", "-o", "llc.s", "varied.ll")
	plain := b.best(9, "./affix", "compile", "-t", "amd64", "-O0", "-o", "affix.s", "varied.ir")
	simplified := b.best(9, "./affix", "compile", "-t", "amd64", "-o", "affix.s", "varied.ir")
	b.run("gcc", "-o", "llc", "llc.s")
	b.run("gcc", "-o", "ours", "affix.s")
	if !bytes.Equal(b.run("./llc"), b.run("./ours")) {
		b.Fatal("the two compilers were not given the same program")
	}
	functions, tokens := census(module)
	b.Logf("%d functions, %d tokens", functions, tokens)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(llc, "llc-ms")
	b.ReportMetric(simplified, "affix-ms")
	b.ReportMetric(llc/simplified, "ratio")
	b.ReportMetric(llc/plain, "ratio-at-O0")
}

// oneFunction is a single body of arithmetic, array accesses, calls and branches.
func oneFunction(tokens int) (text []byte, made int) {
	dice := rand.New(rand.NewPCG(1, 2))
	pick := func(words ...string) string { return words[dice.IntN(len(words))] }
	variable := func() string { return pick("index", "count", "sum", "limit", "left", "right", "total", "seed") }
	text = []byte("var total, seed: long\nvar table: long[256]\nfunc main() {\n\tvar index, count, sum, limit, left, right: long\n")
	for block := 0; made < tokens; block, made = block+1, made+31 {
		text = fmt.Appendf(text, "block%d:\n\t:= %s %s %s %s %s %d\n\t:= @.long + &table * zext.ptr & %s 255 4 %s\n\t:= %s ^ %s %s\n\tcall putchar(%s)\n\t< %s %s block%d\n",
			block, variable(), pick("+", "-", "^"), variable(), pick("*", "|", "+"), variable(), dice.IntN(1000),
			variable(), variable(), variable(), variable(), variable(), variable(), variable(), variable(), block-dice.IntN(min(block, 5)+1))
	}
	return append(text, "}\n"...), made
}

// BenchmarkGrowth reports the time a token, and the peak memory beside its bound of 10 times the input plus 30 MB.
func BenchmarkGrowth(t *testing.B) {
	dir := newBench(t).dir
	shapes := []struct {
		name string
		make func(tokens int) ([]byte, int)
	}{
		{"many functions", func(tokens int) ([]byte, int) {
			_, perHundred := census(variedFunctions(100))
			module := variedFunctions(tokens * 100 / perHundred)
			_, made := census(module)
			return []byte(module.String()), made
		}},
		{"one function", oneFunction},
	}
	for _, shape := range shapes {
		for _, tokens := range []int{100_000, 1_000_000, 10_000_000} {
			t.Run(fmt.Sprint(shape.name, "/", tokens), func(t *testing.B) {
				b, name := bench{t, dir}, fmt.Sprint(shape.name[:3], tokens, ".ir")
				text, made := shape.make(tokens)
				b.write(name, text)
				command := []string{"./affix", "compile", "-t", "amd64", "-o", "out.s", name}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(b.best(2, command...)*1e6/float64(made), "ns/token")
				b.ReportMetric(b.peak(command...), "peak-MB")
				b.ReportMetric(10*float64(len(text))/1e6+30, "bound-MB")
			})
		}
	}
}

func BenchmarkSmallFile(t *testing.B) {
	b := newBench(t)
	for name, path := range map[string]string{"small.ir": "../../testdata/programs/primes.ir", "edited.afx": "../../targets/vax/vax.afx"} {
		text, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		b.write(name, append(text, "# edited\n"...))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(b.best(30, "./affix", "compile", "-t", "vax", "small.ir"), "built-in-ms")
	b.ReportMetric(b.best(10, "./affix", "compile", "-t", "edited.afx", "small.ir"), "edited-ms")
}
