package targets_test

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
)

func wantLocated(t *testing.T, err error) {
	t.Helper()
	if _, ok := errors.AsType[*source.Error](err); err != nil && (!ok || err.Error() == "") {
		t.Errorf("got %v, want an error about the input", err)
	}
}

func textsOf(f *testing.F, pattern string) (texts []string) {
	paths, _ := filepath.Glob(pattern)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		texts = append(texts, string(text))
	}
	return texts
}

// FuzzMatch gives any sentence to any bare grammar.
func FuzzMatch(f *testing.F) {
	for _, grammar := range textsOf(f, "../testdata/*/*.afx") {
		terminals := strings.Join(regexp.MustCompile(`"[^"]+"`).FindAllString(grammar, 5), " ")
		f.Add(grammar, strings.NewReplacer(`"number"`, "7", `"`, "").Replace(terminals))
		f.Add(grammar, "3 * 4")
	}
	f.Fuzz(func(t *testing.T, grammar, sentence string) {
		if target, err := load.File(&source.File{Name: "fuzz.afx", Text: []byte(grammar)}); err == nil && target.Machine == nil {
			_, err = target.Match(&source.File{Name: "input", Text: []byte(sentence)}, codegen.Options{Trace: &codegen.Trace{}})
			wantLocated(t, err)
		}
	})
}

// FuzzCompile wants every target to compile all valid IR that fits it, simplified or not.
func FuzzCompile(f *testing.F) {
	for _, text := range textsOf(f, "../testdata/programs/*.ir") {
		f.Add(text, true)
		f.Add(text, false)
	}
	var backends []*codegen.Target
	for _, name := range targets.Names() {
		backends = append(backends, open(f, name).Backend)
	}
	f.Fuzz(func(t *testing.T, text string, simplified bool) {
		for _, backend := range backends {
			module, err := ir.Parse(&source.File{Name: "fuzz.ir", Text: []byte(text)})
			if err != nil {
				return
			} else if backend.Machine.Layout.Check(module) != nil {
				continue
			}
			if simplified {
				simplify.Module(module, backend.Machine.Layout)
			}
			if err := backend.Compile(io.Discard, module, codegen.Options{}); err != nil {
				t.Errorf("%s: %v", backend.Name, err)
			}
		}
	})
}

// FuzzWrongDescription makes a few slips in a machine description. It may then be refused, fail to
// compile a program, or give wrong code; it may not panic.
func FuzzWrongDescription(f *testing.F) {
	for seed := range uint64(12) {
		f.Add(seed)
	}
	var originals []string
	var samples [][]*ir.Module
	for _, name := range targets.Names() {
		file, _, err := targets.Find(name)
		if err != nil {
			f.Fatal(err)
		}
		originals = append(originals, regexp.MustCompile(`(?m)(^|\s)#.*`).ReplaceAllString(string(file.Text), ""))
		samples = append(samples, samplePrograms(f, open(f, name).Backend.Machine.Layout))
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		which := seed % uint64(len(originals))
		text, slips := withSlips(originals[which], rand.New(rand.NewPCG(seed, 0)))
		defer func() {
			if cause := recover(); cause != nil {
				t.Errorf("%s with %s", targets.Names()[which], slips)
				panic(cause)
			}
		}()
		backend, err := load.File(&source.File{Name: "wrong.afx", Text: []byte(text)})
		if err != nil || backend.Machine == nil {
			return
		}
		for _, module := range samples[which] {
			wantLocated(t, backend.Compile(io.Discard, module, codegen.Options{}))
		}
	})
}

func samplePrograms(f *testing.F, layout ir.Layout) (modules []*ir.Module) {
	for seed := range uint64(6) {
		modules = append(modules, random.Program(seed, random.Options{Layout: layout, Floats: seed%2 == 0}))
	}
	for _, text := range textsOf(f, "../testdata/programs/*.ir") {
		modules = append(modules, parse(f, text))
	}
	return modules
}

// kindred are words that can stand for one another and still pass the checker.
var kindred = [][]string{
	strings.Fields("byte word long quad float double"),
	strings.Fields("high low base index offset load scratch cached"),
	strings.Fields("value unsigned log2 size scale"),
	strings.Fields("temporary memory number volatile external power_of_two"),
	strings.Fields("a b d r k l t x m 0 1"),
	strings.Fields("0 1 2 8 -1 64 0x7fffffffffffffff"),
	strings.Fields("out inout inline"),
}

var descriptionWord = regexp.MustCompile(`\w+`)

// misuses pass the checker whatever operands X and Y are.
var misuses = []string{
	"high(X)", "low(X)", "base(X)", "index(X)", "offset(X)", "load(X)", "scratch(X)", "cached(X)", "value(X)", "log2(X)", "scale(X)",
	"size(X)", "unsigned(X)", "as(X, byte)", "as(X, long)", "as(X, double)", "displace(X, 2)", "temporary(X, word)", "reuse(long, X)",
	"reuse(word, X, Y)", "alloc(type_of(X))", "global(X)", "local(X)", "(depends(X, Y) ? X : Y)", "(holds(X, Y) ? X : Y)",
	"Y", "7",
}

var (
	emitted = regexp.MustCompile(`emit \S+ [^;}]*`)
	operand = regexp.MustCompile(`\b[a-z]\b`)
)

// withSlips makes one or two, and returns the lines that it changed as well.
func withSlips(text string, r *rand.Rand) (changed, slips string) {
	lines := strings.Split(text, "\n")
	slip := []func(string, *rand.Rand) string{swapWord, misuseOperand, misuseOperand}[r.IntN(3)]
	for left := 1 + r.IntN(2); left > 0; {
		i := r.IntN(len(lines))
		if line := slip(lines[i], r); line != lines[i] {
			lines[i], slips, left = line, slips+"\n"+line, left-1
		}
	}
	return strings.Join(lines, "\n"), slips
}

func pick[T any](r *rand.Rand, list []T) T { return list[r.IntN(len(list))] }

func swapWord(line string, r *rand.Rand) string {
	if words := descriptionWord.FindAllStringIndex(line, -1); words != nil {
		if at, kind := pick(r, words), pick(r, kindred); slices.Contains(kind, line[at[0]:at[1]]) {
			return line[:at[0]] + pick(r, kind) + line[at[1]:]
		}
	}
	return line
}

// misuseOperand changes an operand of an instruction, or does something with it first.
func misuseOperand(line string, r *rand.Rand) string {
	at := emitted.FindStringIndex(line)
	if at == nil {
		return line
	}
	statement := line[at[0]:at[1]]
	start := len("emit ") + strings.Index(statement[len("emit "):], " ")
	operands := operand.FindAllStringIndex(statement[start:], -1)
	if operands == nil {
		return line
	}
	x, y := pick(r, operands), pick(r, operands)
	head, rest := statement[:start], statement[start:]
	fill := strings.NewReplacer("X", rest[x[0]:x[1]], "Y", rest[y[0]:y[1]]).Replace
	wrong := fill(pick(r, misuses))
	statement = pick(r, []string{
		head + rest[:x[0]] + wrong + rest[x[1]:], head + rest[:x[0]] + wrong + rest[x[1]:],
		"copy(" + wrong + fill(", Y); ") + statement, fill("copy(Y, ") + wrong + "); " + statement,
		"for each in cases(" + wrong + ") { " + statement + " }",
	})
	return line[:at[0]] + statement + line[at[1]:]
}
