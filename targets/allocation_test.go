package targets_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/audit"
	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
)

const usersFolder = "../testdata/released/users/"

// variantOf returns a target with edits made to its description: each a pattern, then what replaces it.
func variantOf(t *testing.T, nameOrPath string, edits ...string) (*targets.Target, error) {
	t.Helper()
	file, files, err := targets.Find(nameOrPath)
	if err != nil {
		t.Fatal(err)
	}
	text := string(file.Text)
	for edit := range slices.Chunk(edits, 2) {
		pattern := regexp.MustCompile("(?m)" + edit[0])
		if !pattern.MatchString(text) {
			t.Fatalf("%s has no %s", nameOrPath, edit[0])
		}
		text = pattern.ReplaceAllString(text, edit[1])
	}
	return targets.New(&source.File{Name: "variant.afx", Text: []byte(text)}, files)
}

func variantMachine(t *testing.T, nameOrPath string, edits ...string) machine {
	t.Helper()
	target, err := variantOf(t, nameOrPath, edits...)
	if err != nil {
		t.Fatal(err)
	}
	return newMachine(t, target)
}

func simplifiedC(t *testing.T, target *targets.Target, text string) *ir.Module {
	t.Helper()
	layout := target.Backend.Machine.Layout
	module, err := cfront.Compile([]*source.File{{Name: "test.c", Text: []byte(text)}}, cfront.Options{Layout: layout})
	if err != nil {
		t.Fatal(err)
	}
	simplify.Module(module, layout)
	return module
}

func usersProgram(t *testing.T, target *targets.Target, name string) *ir.Module {
	t.Helper()
	text, err := os.ReadFile(usersFolder + name)
	if err != nil {
		t.Fatal(err)
	}
	return simplifiedC(t, target, string(text))
}

func assemblyFor(t *testing.T, target *targets.Target, module *ir.Module) string {
	t.Helper()
	var text strings.Builder
	if err := target.Backend.Compile(&text, module, codegen.Options{}); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// allocationOf returns the statements of a module, in which x@r is the variable x in the register r.
func allocationOf(t *testing.T, target *targets.Target, module *ir.Module) string {
	t.Helper()
	var text strings.Builder
	if err := target.Backend.Dump(&text, module, codegen.Allocate, codegen.Options{}); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func wantMatches(t *testing.T, text string, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		pattern, isBarred := strings.CutPrefix(pattern, "!")
		if regexp.MustCompile("(?m)"+pattern).MatchString(text) == isBarred {
			t.Errorf("%s should match: %t, in\n%s", pattern, !isBarred, text)
		}
	}
}

// numbered repeats a text, with 0, 1 and so on in place of #.
func numbered(text string, n int) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(i)))
	}
	return all.String()
}

func (m machine) agreesOnRandomPrograms(t *testing.T, options random.Options, batches uint64) {
	t.Helper()
	for seed := range batches {
		m.agreesWithInterpreter(t, random.Batch([]uint64{2 * seed, 2*seed + 1}, options))
	}
}

func TestLoopsCostTheSameAmongMany(t *testing.T) {
	shapes := []struct{ name, before, loop, after string }{
		{"own variables", "", "{ int i, a = 7; for (i = 0; i < 10; i++) a += t[i] ^ i; sum += a; }\n", ""},
		{"shared variables", "", "s = 7; for (j = 0; j < 10; j++) s += t[j] ^ j; sum += s;\n", ""},
		{"long-lived variables", "int a# = t[3];\n", "{ int i; for (i = 0; i < 10; i++) a# += (t[i] ^ a#) + i; }\n", "sum += a#;\n"},
		{"calls and ways out", "", "{ int i, *p = t, a = 1; for (i = 0; i < 10; i++) if ((a += *p++) == 777) goto out; if (a == 999) putchar(a); sum += a; }\n", ""},
	}
	onEveryMachine(t, func(t *testing.T, m machine) {
		for _, shape := range shapes {
			measure := func(n int) run.Result {
				module := simplifiedC(t, m.Target, "int putchar(int); int t[10] = {3, 1, 4, 1, 5};\nint main(void) { unsigned sum = 0; int j, s;\n"+
					numbered(shape.before, n)+numbered(shape.loop, n)+numbered(shape.after, n)+"out: putchar(sum ^ sum >> 8); return 0; }")
				var output bytes.Buffer
				result, err := m.tools.Run(t.Context(), []byte(assemblyFor(t, m.Target, module)), run.Options{Stdout: &output, Measure: true})
				if want := m.interpret(t, module); err != nil || output.String()+"status 0" != want {
					t.Fatalf("%d loops with %s: got %q, want %q: %v", n, shape.name, &output, want, err)
				}
				return result
			}
			few := measure(20)
			for _, n := range []int64{200, 4000} {
				if m.Backend.Machine.Layout.Pointer == ir.Word {
					n = min(n, 800/int64(m.bulk())) // no more fit in memory, and 800 are still compiled in parts
				}
				if shape.before != "" && few.Instructions == 0 {
					continue
				}
				many := measure(int(n))
				size, time := float64(many.Bytes*20)/float64(few.Bytes*n), float64(many.Instructions*20)/float64(max(few.Instructions, 1)*n)
				// Variables that are all live at once make a larger frame, whose offsets take more bytes.
				if t.Logf("%d with %s: %.3f %.3f", n, shape.name, size, time); size > 1.05 && shape.before == "" || time > 1.05 || size == 0 {
					t.Errorf("each of %d loops with %s takes %.3f times the bytes and %.3f times the instructions of one among 20", n, shape.name, size, time)
				}
			}
		}
	})
}

// hotLoop uses v# enough for a register to pay, even where memory is an operand like any other.
var hotLoop = "up#: " + strings.Repeat(":= v# + + v# v# 1; := sum + sum v#; ", 3) + "!= & v# 127 127 up#\n"

func TestAnyNumberOfVariablesGetRegisters(t *testing.T) {
	const n = 150
	onEveryMachine(t, func(t *testing.T, m machine) {
		module := parse(t, "var sum: word\nfunc main() {\n"+numbered("var v#: word = + sum #\n", n)+
			numbered(hotLoop, n)+numbered(":= sum ^ sum v#\n", n)+"call putchar(sum) }")
		if got := len(regexp.MustCompile(`!= & v\d+@`).FindAllString(allocationOf(t, m.Target, module), -1)); got != n {
			t.Errorf("%d of %d variables are in registers in their loops", got, n)
		}
		m.agreesWithInterpreter(t, module)
	})
}

// Neither machine's calls preserve a floating register.
func TestFloatIsSplitAtCalls(t *testing.T) {
	for _, name := range []string{"pdp11", "amd64"} {
		m, module := newMachine(t, open(t, name)), parse(t, `func main() {
			var x: double = 1.5
			up: := x * x x; < x 99.0 up
			call putchar('.')
			down: := x - x 7.0; > x 70.0 down
			call putchar(ftoi.byte x) }`)
		wantMatches(t, allocationOf(t, m.Target, module), `:= x@\w+ \* x@\w+ x@`, `(?s):= x x@.*call putchar.*:= x@\w+ x\n`, `:= x@\w+ - x@`)
		m.agreesWithInterpreter(t, module)
	}
}

// Each variable is live all through, and there are more than any machine has registers.
func TestVariableIsSplitAtLoops(t *testing.T) {
	const n = 40
	onEveryMachine(t, func(t *testing.T, m machine) {
		module := parse(t, "var sum: word\nfunc main() {\nvar rounds: word = 2\n"+numbered("var v#: word = #\n", n)+"again:\n"+
			numbered(hotLoop, n)+":= rounds - rounds 1; > rounds 0 again\n"+
			numbered(":= sum + sum v#\n", n)+"call putchar(sum) }")
		wantMatches(t, allocationOf(t, m.Target, module), `:= v\d+@\w+ v\d+\nup`, `:= v\d+ v\d+@`, `!!= & v\d+ `)
		m.agreesWithInterpreter(t, module)
	})
}

// The loads for a loop stand before the goto that enters it.
func TestGotoMayTakeARegister(t *testing.T) {
	m := variantMachine(t, "pdp11", `^(rule goto: .*\{) emit br l`, "$1 claim(r1); emit clr r1; r = alloc(word); emit clr r; emit br l")
	m.agreesWithInterpreter(t, parse(t, "var sum: word\nfunc main() {\n"+numbered("var v#: word = #\n", 12)+
		numbered("goto test#; up#: := v# + + v# v# 1; test#: != & v# 15 15 up#\n", 12)+numbered(":= sum + sum v#\n", 12)+"call putchar(sum) }"))
}

func TestHugeFunctionIsExplainedAndAudited(t *testing.T) {
	for _, name := range []string{"pdp11", "riscv64"} {
		target := open(t, name)
		module := parse(t, "var sum: word\nfunc huge(n: word): word {\nvar i: word\nvar x: double = 0.5\ntop:\n"+
			numbered(":= i 9; up#: := sum + sum * i n; == sum # out; := i - i 1; > i 0 up#; := x + x 1.5; < n # top\n"+
				strings.Repeat(":= n n\n", 220), 100)+"call putchar(ftoi.byte x); out: return n }")
		assembly := assemblyFor(t, target, module)
		if parts := strings.Count(allocationOf(t, target, module), "# huge,"); parts < 2 {
			t.Fatalf("%s: the function has %d parts", name, parts)
		}

		report, err := explain.New(target.Description(), module, explain.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var explained []string
		for _, statement := range report.Functions[0].Statements {
			for _, line := range statement.Code {
				explained = append(explained, strings.Fields(line.Text)...)
			}
		}
		// The floating constants follow the code.
		_, body, _ := strings.Cut(assembly, "huge:\n")
		if emitted := strings.Fields(regexp.MustCompile(`(?m)^\t\.`).Split(body, 2)[0]); len(explained) < 1000 || !slices.Equal(explained, emitted) {
			t.Errorf("%s: explain shows %d words of code, and compile emits %d", name, len(explained), len(emitted))
		}

		var annotated strings.Builder
		if err := explain.Annotate(&annotated, target.Description(), module); err != nil {
			t.Fatal(err)
		}
		mark := regexp.QuoteMeta(target.Backend.Machine.Syntax.Comment)
		if bare := regexp.MustCompile(`(?m)^\t`+mark+` .*\n| +`+mark+` .*`).ReplaceAllString(annotated.String(), ""); bare != assembly {
			t.Errorf("%s: the annotated assembly differs by more than its comments", name)
		}
		wantMatches(t, annotated.String(), `!^\t\..* `+mark+` `, `!^\t[a-z][^`+mark+`]*$`)

		a := audit.New(target.Description(), target.Backend, audit.ByCost, codegen.Options{})
		if err := a.Program(module); err != nil || a.Report.Statements < 600 || a.Report.Gap() > 1 {
			t.Errorf("%s: the audit has %d statements and a gap of %v: %v", name, a.Report.Statements, a.Report.Gap(), err)
		}
	}
}

const baseInDataRegister = `!\((\S+,)?%d\d[,)]`

func TestWaitingBaseComesBackInItsClass(t *testing.T) {
	m := newMachine(t, open(t, usersFolder+"m68k/draft.afx"))
	module := usersProgram(t, m.Target, "m68k/waiting_base.c")
	wantMatches(t, assemblyFor(t, m.Target, module), baseInDataRegister)
	m.agreesWithInterpreter(t, module)
}

func TestFieldWithAClassLoadsItsRegister(t *testing.T) {
	// The fields take the place of all that the description does to keep a base in its class.
	m := variantMachine(t, usersFolder+"m68k/m68k.afx",
		`^(mode (displaced|indexed\w*)\(k, r:) register`, "$1 address", `load\(p, address\)`, "p", `rebased\(d\)`, "d")
	module := usersProgram(t, m.Target, "m68k/waiting_base.c")
	wantMatches(t, assemblyFor(t, m.Target, module), baseInDataRegister)
	m.agreesWithInterpreter(t, module)

	options := random.Options{Layout: m.Backend.Machine.Layout, Depth: 5}
	wantMatches(t, assemblyFor(t, m.Target, random.Batch([]uint64{1, 2, 3, 4}, options)), baseInDataRegister)
	m.agreesOnRandomPrograms(t, options, 6)
}

func TestMisusedFieldIsALocatedError(t *testing.T) {
	for _, c := range []struct{ pattern, edit, want string }{
		{`^(mode displaced\(k, r:) register`, "$1 adress", `^variant.afx:\d+:\d+: .*adress`},
		{`^(mode displaced\(k, r:) register`, "$1 d0", `^variant.afx:\d+:\d+: `},
		{`^(mode postincrement\(r:) register`, "$1 fpu", `^test.c:1:\d+: mode postincrement needs a register of class fpu`},
	} {
		target, err := variantOf(t, usersFolder+"m68k/draft.afx", c.pattern, c.edit)
		if err == nil {
			err = target.Backend.Compile(&bytes.Buffer{}, usersProgram(t, target, "m68k/idioms.c"), codegen.Options{})
		}
		wantMatches(t, fmt.Sprint(err), c.want)
	}
}

func TestVariablesGoToTheClassThatTheirUsesWant(t *testing.T) {
	target := open(t, usersFolder+"m68k/m68k.afx")
	module := usersProgram(t, target, "m68k/idioms.c")
	wantMatches(t, allocationOf(t, target, module), `\b[dsp]@a\d`, `!\b[dsp]@d\d`, `\bn@d\d`, `!\bn@a\d`)
	wantMatches(t, assemblyFor(t, target, module), `move.b\t\(%a\d\)\+, \(%a\d\)\+`, `dbra`)
}

func TestPointersHaveTheirOwnRegisters(t *testing.T) {
	m := variantMachine(t, usersFolder+"m68k/m68k.afx", `^type quad`,
		"class pointers_in = a0, a1\ntype ptr { class address; result a0; arguments pointers_in; variadic pointers_in }\n$0")
	module := simplifiedC(t, m.Target, `#include <stdarg.h>
		int putchar(int);
		char *pick(char *a, int which, char *b, char *c) { return which == 0 ? a : which == 1 ? b : c; }
		char *(*indirect)(char *, int, char *, char *) = pick;
		void show(char *format, ...) {
			va_list list;
			va_start(list, format);
			for (; *format; format++) putchar(*format == 's' ? *va_arg(list, char *) : va_arg(list, int));
			va_end(list);
		}
		int main(void) {
			for (int i = 0; i < 3; i++) show("sdsds", pick("a", i, "b", "c"), '0' + i, indirect("x", i, pick("y", 0, 0, 0), "z"), '-', "!");
			return 0;
		}`)
	wantMatches(t, allocationOf(t, m.Target, module), `:= a\S* _a0\.`, `:= b\S* _a1\.`, `:= _a0\.\d+ c\b`)
	if got, err := m.execute(t, module, codegen.Options{}); err != nil || got != "a0x-!b1y-!c2z-!status 0" {
		t.Errorf("got %q: %v", got, err)
	}
	m.agreesOnRandomPrograms(t, random.Options{Layout: m.Backend.Machine.Layout}, 8)
}

func TestOneAccumulatorIsEnough(t *testing.T) {
	target := open(t, usersFolder+"accumulator/accumulator.afx")
	layout := target.Backend.Machine.Layout
	wantMatches(t, assemblyFor(t, target, usersProgram(t, target, "accumulator/nested.c")),
		`_f:\n\tld\t_b, d\n\top\t_c, d\n\tst\td, 0,s\n\tld\t_a, d\n\top\t0,s, d\n`)
	paths, _ := filepath.Glob("../testdata/c/p*/*.c")
	fitting := 0
	for _, path := range paths {
		file, err := source.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		module, err := cfront.Compile([]*source.File{file}, cfront.Options{Layout: layout})
		if err != nil {
			wantMatches(t, err.Error(), "the target has no type")
			continue
		}
		fitting++
		assemblyFor(t, target, module)
		simplify.Module(module, layout)
		assemblyFor(t, target, module)
	}
	if fitting < 11 {
		t.Errorf("only %d programs fit", fitting)
	}
	for seed := range uint64(40) {
		assemblyFor(t, target, random.Program(seed, random.Options{Layout: layout, Depth: 5}))
	}
}

// The accumulator has no tools, so machines that do are cut down to be like it.
func TestTwoRegistersAreEnough(t *testing.T) {
	const programs = 30
	dec := []string{`^(class general +=).*`, "$1 r0, r1", `^(class pair +=).*`, "$1 r01", `\b(variables) r\d[^;\n]*`, "$1 r1", `private \w+;`, ""}
	for _, c := range []struct {
		name    string
		edits   []string
		without []ir.Type // an operator on two pairs needs four registers
		greedy  string    // the rules that need a third
	}{
		{"riscv64", []string{`^(class general +=).*`, "$1 a0, a1", `^(class integer_in +=).*`, "$1 a0",
			`^(class (floating|float_in) +=).*`, "$1 fa0, fa1", `^(  variables).*`, "$1 a1, fa1",
			`origin = alloc\(quad\)`, "origin = t6"}, nil, "none"},
		{"vax", dec, []ir.Type{ir.Quad, ir.Double}, `remainder_unsigned`},
		{"pdp11", append([]string{`^(class odd +=).*`, "$1 r1"}, dec...), []ir.Type{ir.Long, ir.Quad}, `(multiply|divide\w*|remainder\w*)\.byte|right_unsigned\.word`},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			m := variantMachine(t, c.name, c.edits...)
			layout, refused := m.Backend.Machine.Layout, 0
			for _, lacking := range c.without {
				layout.Formats[lacking] = ir.Format{}
			}
			for seed := range uint64(programs) {
				module := random.Program(seed, random.Options{Layout: layout, Floats: layout.Has(ir.Long)})
				got, err := m.execute(t, module, codegen.Options{})
				if errors.Is(err, codegen.ErrRegisters) {
					refused++
					wantMatches(t, err.Error(), "in rule ("+c.greedy+")")
				} else if want := m.interpret(t, module); err != nil || got != want {
					t.Errorf("seed %d: got %q, want %q: %v", seed, got, want, err)
				}
			}
			if refused > programs*3/4 {
				t.Errorf("%d of %d programs ran out of registers", refused, programs)
			}
		})
	}
}

// Each ^ waits for the sum to its right, and there are more of them than registers.
func TestSpilledOperandIsUsedFromMemory(t *testing.T) {
	const n = 24
	for name, fromFrame := range map[string]string{"pdp11": `add\t\d*\(sp\)`, "vax": `addl[23]\t.*\(%fp\)`, "amd64": `addl\t.*\(%r[sb]p\)`} {
		m := newMachine(t, open(t, name))
		integer := m.Backend.Machine.Layout.Int.String()
		module := parse(t, numbered("var a#: "+integer+" = #\n", n)+"func f() { := a0 "+numbered("+ ^ a# a7 ", n)+"~ a1 }\ncall f(); call putchar(a0)")
		m.agreesWithInterpreter(t, module)
		wantMatches(t, assemblyFor(t, m.Target, module), fromFrame, `!mov\w*\t-?\d*\(%?(sp|fp|rsp|rbp)\), %?[re]`)
	}
}
