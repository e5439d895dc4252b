package targets_test

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
)

func withStaticFrames(t *testing.T, name string, pairs ...string) *targets.Target {
	return edited(t, name, append(pairs, "convention {", "convention {\nframes static; no_callback \"putchar\", \"exit\"")...)
}

// staticFunctions names those whose frames the assembly reserves.
func staticFunctions(module *ir.Module, assembly string) string {
	var names []string
	for id, symbol := range module.Symbols {
		if strings.Contains(assembly, fmt.Sprintf("L%d_frame:", id)) {
			names = append(names, symbol.Name)
		}
	}
	return strings.Join(names, " ")
}

func TestStaticFramesRun(t *testing.T) {
	for _, name := range []string{test6502, "pdp11", "vax", "amd64"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var m machine
			if name == test6502 {
				m = newMachine(t, open(t, name))
			} else {
				m = newMachine(t, withStaticFrames(t, name))
			}
			layout := m.Backend.Machine.Layout
			file, _ := source.ReadFile("../testdata/frames/calls.c")
			module, err := cfront.Compile([]*source.File{file}, cfront.Options{Layout: layout})
			if err != nil {
				t.Fatal(err)
			}
			static := " " + staticFunctions(module, assemblyOf(t, m.Target, module)) + " "
			mustHold(t, static, " show ", " leaf ", " above ", " pointed ", " many ", " sum ")
			if regexp.MustCompile(` (recursive|even|odd|through|apply) `).MatchString(static) {
				t.Errorf("these are static: %s", static)
			}
			for _, module := range []*ir.Module{module, random.Batch([]uint64{1}, random.Options{Layout: layout}), random.Batch([]uint64{2}, random.Options{Layout: layout})} {
				for _, options := range []codegen.Options{{}, {VariablesInMemory: true}} {
					if got, err := m.execute(t, module, options); err != nil || got != m.interpret(t, module) {
						t.Errorf("%+v: %v\ngot  %q\nwant %q", options, err, got, m.interpret(t, module))
					}
				}
			}
		})
	}
}

func TestStaticFramesAcrossModules(t *testing.T) {
	m := newMachine(t, withStaticFrames(t, "pdp11"))
	module := parse(t, `
		extern func elsewhere(n: word): word
		func back(n: word): word {
		  volatile var kept: word
		  := kept n
		  == n 0 done
		  := n call elsewhere(- n 1)
		done: return + n kept
		}
		func main(): word { return call back(5) }`)
	program := assemblyOf(t, m.Target, module) + "_elsewhere: jmp _back\n"
	if result, err := m.tools.Run(t.Context(), []byte(program), run.Options{MaxSteps: 10_000}); err != nil || result.Status != 15 {
		t.Errorf("status %d, %v", result.Status, err)
	}
}

func TestWhichFramesAreStatic(t *testing.T) {
	target := withStaticFrames(t, "pdp11", "action prologue {", "action prologue {\nif static_frame { emit clc }")
	const locals = "{ volatile var v: word[50]\n:= @.word &v 1\n"
	functions := strings.ReplaceAll(`
		extern func putchar(c: word): word
		extern func unknown()
		var p: ptr = &c
		func a() { call putchar(1) }
		func b() { }
		private func c() { }
		func d() { call a()
		  call b() }
		`, "{", locals)
	for more, want := range map[string]string{
		"":                                "a b c d",
		"interrupt func h() { call a() }": "b c d",
		"interrupt func h() { call p() }": "",
		"func e() " + locals + "call unknown() }": "a b c d",
	} {
		module := parse(t, functions+more)
		assembly := assemblyOf(t, target, module)
		if got := staticFunctions(module, assembly); len(got) != len(want) || strings.Trim(got, want) != "" || strings.Count(assembly, "clc") != len(strings.Fields(want)) {
			t.Errorf("with %q, %q are static, not %q:\n%s", more, got, want, assembly)
		}
	}
	// Only d lies above the others.
	if assembly := assemblyOf(t, target, parse(t, functions)); strings.Count(assembly, ".space 100\n") != 2 || strings.Count(assembly, ".space") != 2 {
		t.Errorf("the frames are not overlaid:\n%s", assembly)
	}
	mustRefuse(t, target, "extern func unknown()\nfunc f() { call unknown() }\ninterrupt func h() { call f() }", `test.ir:3:.*may call unknown`)
}

func TestStaticFrameOfAHugeFunction(t *testing.T) {
	m := newMachine(t, withStaticFrames(t, "vax"))
	var text bytes.Buffer
	text.WriteString(`
		private func low(n: long): long { volatile var v: long
		  := v n
		  return + v 1 }
		private func huge(a: long, b: long, c: long, d: long, e: long, f: long): long {
		  var x: double
		  := x 1.5
		`)
	for i := range 12_000 {
		fmt.Fprintf(&text, ":= f + ^ f e + call low(a) call low(%d)\n", i)
	}
	text.WriteString(`return + f ftoi.long * x 4.0 }
		func main(): long { volatile var kept: long
		  := kept 3
		  := kept + call huge(1, 2, 3, 4, 5, 6) kept
		  return & kept 255 }`)
	m.agreesWithInterpreter(t, parse(t, text.String()))
}

// The 6502's own stack holds only 128 return addresses.
func TestRecursionGoesDeep(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		m.agreesWithInterpreter(t, parse(t, `
			func even(n: word, a, b, c: long): long { == n 0 last; return + ^ call odd(- n 1, + b 1, c, a) a - b c; last: return a }
			func odd(n: word, a, b, c: long): long { return + call even(n, b, a, c) sext n }
			func fan(n: word): word { <= n 0 last; return + + call fan(- n 1) call fan(- n 30) n; last: return 1 }
			call putchar(call even(500, 1, 2, 3)); call putchar(call fan(70))`))
	})
}
