package targets_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
)

const test6502 = "../testdata/6502/m6502.afx"

// edited returns a target with the first of each pair of texts replaced by the second.
func edited(t *testing.T, name string, pairs ...string) *targets.Target {
	t.Helper()
	file, files, err := targets.Find(name)
	if err != nil {
		t.Fatal(err)
	}
	text := string(file.Text)
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(text, pair[0]) {
			t.Fatalf("%s has no %q", name, pair[0])
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	target, err := targets.New(&source.File{Name: file.Name, Text: []byte(text)}, files)
	if err != nil {
		t.Fatal(err)
	}
	return target
}

func assemblyOf(t *testing.T, target *targets.Target, module *ir.Module) string {
	t.Helper()
	var assembly strings.Builder
	if err := target.Backend.Compile(&assembly, module, codegen.Options{}); err != nil {
		t.Fatal(err)
	}
	return assembly.String()
}

func mustHold(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in\n%s", part, text)
		}
	}
}

func mustRefuse(t *testing.T, target *targets.Target, program, want string) {
	t.Helper()
	var assembly bytes.Buffer
	err := target.Backend.Compile(&assembly, parse(t, program), codegen.Options{})
	if err == nil || !regexp.MustCompile(want).MatchString(err.Error()) || assembly.Len() > 0 {
		t.Errorf("got %v and %d bytes, want %s", err, assembly.Len(), want)
	}
}

func TestToolsThatAreNotGNUs(t *testing.T) {
	m := newMachine(t, open(t, test6502))
	for _, name := range []string{"recursion", "text", "indirect", "checksums"} {
		text, _ := os.ReadFile("../testdata/programs/" + name + ".ir")
		m.agreesWithInterpreter(t, parse(t, string(text)))
	}
	const putchar = "extern func putchar(c: word): word\n"
	m.agreesWithInterpreter(t, parse(t, putchar+`
		var a.b: byte = -1
		var a__2eb: word = -2
		var a_.b: long = -3
		func main(): word {
		  call putchar(+ sext.word a.b 'b')
		  call putchar(+ a__2eb 'd')
		  call putchar(+ trunc.word a_.b 'f')
		  return -1
		}`))

	// Digits at the end of the output must not run into the count.
	var cycles []int64
	for _, last := range "7x" {
		var output bytes.Buffer
		assembly := assemblyOf(t, m.Target, parse(t, fmt.Sprintf("%sfunc main() { call putchar('%c') }", putchar, last)))
		keep := t.TempDir()
		result, err := m.tools.Run(t.Context(), []byte(assembly), run.Options{Stdout: &output, Measure: true, CountCycles: true, Keep: keep})
		linked, _ := os.ReadFile(keep + "/program.out")
		if err != nil || output.String() != string(last) || result.Bytes == 0 || result.Image != int64(len(linked)) || result.Cycles == 0 {
			t.Errorf("printed %q: %+v, %v", &output, result, err)
		}
		cycles = append(cycles, result.Cycles)
	}
	if cycles[0] != cycles[1] {
		t.Errorf("the same instructions took %v cycles", cycles)
	}

	const main = ".export _main\n_main: "
	object, err := m.tools.Assemble(t.Context(), []byte(main+"jsr there\nthere: rts\n"))
	if err != nil || object.Bytes != 4 || object.Symbols["there"]-object.Symbols["_main"] != 3 {
		t.Errorf("got %+v, %v", object, err)
	}
	_, err = m.tools.Run(t.Context(), []byte(main+"jmp _main\n"), run.Options{MaxSteps: 50_000})
	if limit, ok := errors.AsType[*run.LimitError](err); !ok || limit.Steps != 50_000 {
		t.Errorf("an endless loop gave %v", err)
	}
	_, err = m.tools.Run(t.Context(), []byte(main+".byte 2\n"), run.Options{})
	if _, ok := errors.AsType[*run.TrapError](err); !ok {
		t.Errorf("an illegal instruction gave %v", err)
	}
}

func TestSpellingsOfAnotherAssembler(t *testing.T) {
	target := edited(t, "pdp11", `symbol "_{}"`, `symbol "{}"; define "{} LABEL NEAR"; open "{} PROC"; close "{} ENDP"
		import "EXTERN {}:PROC", "EXTERN {}:BYTE"; radix 16; number "0{}h"; unsigned data, operands
		escape "?"; punctuation "_?"; reserved "add", "r0"; caseless`)
	module := parse(t, `
		extern func used()
		extern func unused()
		extern var far: byte
		var add: word[2] = -2, 171
		var Big: ptr = &far-1
		func f.g(p: ptr) {
		again:
		  := far -3
		  := @.word + p -4 -5
		  call used()
		  goto again
		}`)
	assembly := assemblyOf(t, target, module)
	mustHold(t, assembly, "\tEXTERN used:PROC\n\tEXTERN far:BYTE\n", "\n?61dd LABEL NEAR\n\t.word 0fffeh\n\t.word 0abh\n",
		"\n?42ig LABEL NEAR\n\t.word far-01h\n", "\t.globl f?2eg\nf?2eg PROC\n", "\nL5_0 LABEL NEAR\n", "$0fdh, far\n", "$0fffbh, -04h(r", "\nf?2eg ENDP\n")
	if strings.Contains(assembly, "unused") || strings.Contains(assembly, ":\n") {
		t.Errorf("an unused import, or a label with a colon:\n%s", assembly)
	}
	var annotated strings.Builder
	if err := explain.Annotate(&annotated, target.Description(), module); err != nil {
		t.Fatal(err)
	}
	if bare := regexp.MustCompile(`(?m)^\t/ .*\n| +/ .*`).ReplaceAllString(annotated.String(), ""); bare != assembly || bare == annotated.String() {
		t.Errorf("annotated:\n%s\nplain:\n%s", &annotated, assembly)
	}
}

// GNU as reads these forms, so they can be run.
func TestNumberFormatsRun(t *testing.T) {
	for name, format := range map[string]string{"pdp11": `radix 8; number "0{}"; unsigned data`, "vax": `radix 16; number "0x{}"; unsigned data, operands`} {
		m := newMachine(t, edited(t, name, "syntax {", "syntax {\n"+format))
		text, _ := os.ReadFile("../testdata/programs/arithmetic32.ir")
		m.agreesWithInterpreter(t, parse(t, string(text)))
	}
}

func TestSections(t *testing.T) {
	const program = `
		extern func putchar(c: word): word
		readonly var letters: byte[3] = "abc"
		readonly var where: ptr = &letters+1
		section "table" readonly var first: byte = 'd'
		section "table" var second: word
		section "bank" readonly var odd: byte = 'e'
		section "bank" func banked(): word { return zext.word odd }
		func main(): word {
		  := second + zext.word first 2
		  call putchar(zext.word @.byte where)
		  call putchar(call banked())
		  call putchar(second)
		  return 0
		}`
	for _, name := range []string{"amd64", "riscv64", "vax", test6502} {
		m := newMachine(t, open(t, name))
		module := parse(t, program)
		m.agreesWithInterpreter(t, module)
		assembly, syntax := assemblyOf(t, m.Target, module), &m.Backend.Machine.Syntax
		for symbol, want := range map[string]string{"letters": "rodata", "first": "table", "second": "table", "odd": "bank", "banked": "bank", "main": syntax.Text} {
			before, _, _ := strings.Cut(assembly, " "+syntax.Spell(symbol)+"\n") // its export
			sections := regexp.MustCompile(`\.(section|segment|text|code|data|rodata|bss)\b.*`).FindAllString(before, -1)
			if got := sections[len(sections)-1]; !strings.Contains(got, want) {
				t.Errorf("%s: %s is in %s, not %s", name, symbol, got, want)
			}
		}
	}

	m := newMachine(t, open(t, "amd64"))
	_, err := m.execute(t, parse(t, "readonly var k: long = 1\nvar p: ptr = &k\nfunc main() { := @.long p 2 }"), codegen.Options{})
	if _, ok := errors.AsType[*run.TrapError](err); !ok {
		t.Errorf("writing read-only data gave %v", err)
	}
	mustHold(t, assemblyOf(t, m.Target, parse(t, "func f(): double { return 1.5 }")), "ret\n\t.section .rodata\n")
	mustRefuse(t, m.Target, "section \"s\" func f() { }\nsection \"s\" var v: long", `test.ir:2:.*both code and data`)

	pdp11 := open(t, "pdp11")
	mustHold(t, assemblyOf(t, pdp11, parse(t, "readonly var k: word = 1")), "\t.data\n")
	mustRefuse(t, pdp11, "\nsection \"s\" var v: word", `test.ir:2:.*no named sections`)
}
