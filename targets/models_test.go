package targets_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
)

func TestEveryPDP11ModelRunsEveryType(t *testing.T) {
	const program = `
		var w: word = -12345; var l: long = -123456789; var q: quad = 0x123456789abcdef; var x: double = 1e9
		func show(n: quad) { next: call putchar(+ 'a' & trunc.byte n 15); := n >>u n 4; != n 0 next }
		call show(sext ^ / w 7 * w w); call show(sext % l sext w); call show(zext /u * l l 1000)
		call show(/ * q q sext l); call show(ftoi * x itof.double w)`
	for _, model := range open(t, "pdp11").Description().Options[0].Allowed {
		t.Run(model, func(t *testing.T) {
			t.Parallel()
			newMachine(t, open(t, "pdp11:"+model)).agreesWithInterpreter(t, parse(t, program))
		})
	}
}

func TestAModelRefusesWhatItDoesNotHave(t *testing.T) {
	eis := map[string]int{"mul r1, r1": 0o070101, "div r2, r0": 0o071002, "ash r1, r1": 0o072101, "ashc r2, r0": 0o073002,
		"xor r1, r1": 0o074101, "sxt r1": 0o006701, "1: sob r1, 1b": 0o077101, "rtt": 0o000006, "setd": 0o170011}
	for name, instructions := range map[string]map[string]int{"pdp11:20": eis, "pdp11:40": {"setd": eis["setd"]}} {
		m := newMachine(t, open(t, name))
		try := func(line string) error {
			_, err := m.tools.Run(t.Context(), []byte(".globl _main\n_main:\n"+line+"\nrts pc\n"), run.Options{MaxSteps: 1000})
			return err
		}
		for text, code := range instructions {
			if err := try(text); !errors.As(err, new(*run.ToolError)) {
				t.Errorf("%s assembles %s: %v", name, text, err)
			}
			var trap *run.TrapError
			if err := try(fmt.Sprint(".word ", code)); !errors.As(err, &trap) || trap.Cause != "illegal instruction" {
				t.Errorf("%s executes %s: %v", name, text, err)
			}
		}
	}
}

func TestTrapsWithNoErrorRegister(t *testing.T) {
	m := newMachine(t, open(t, "pdp11:20"))
	for text, want := range map[string]string{
		"tst *$1001":                          "odd address or bus error",
		"tst *$0160000":                       "odd address or bus error",
		"mov $stack_limit, sp\ntst *$0160000": "stack overflow",
	} {
		var trap *run.TrapError
		if _, err := m.tools.Run(t.Context(), []byte(".globl _main\n_main:\n"+text+"\n"), run.Options{MaxSteps: 1000}); !errors.As(err, &trap) || trap.Cause != want {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

// Models differ over whether mov r, (r)+ reads r before the step, and over where jsr pc, (r)+ goes.
func TestNoCodeDependsOnWhenARegisterSteps(t *testing.T) {
	const program = `
		var cells: ptr[8]; var kept: ptr
		func chain(p: ptr) {
			:= @.ptr p p; := p + p 2
			:= kept p; := @.ptr p kept; := p + p 2
			:= p + p 4; := kept p
			:= p - p 2; := @.ptr p kept
			:= p - p 2; := @.ptr p p
			:= kept p
		}
		func say() { call putchar('!') }
		func each(p: ptr) { call @.ptr p(); := p + p 2; call @.ptr p(); := p + p 2; := kept p }
		var calls: ptr[] = &say, &say
		var i: word = 0
		call chain(&cells); call each(&calls)
		next: call putchar(+ 'a' trunc.byte - @.ptr + &cells i &cells); := i + i 2; < i 8 next`
	m := newMachine(t, open(t, "pdp11:20"))
	m.printsAtEveryLevel(t, parse(t, program), "!!acei")
}

func TestShiftsByEveryConstantWithoutTheEIS(t *testing.T) {
	var text strings.Builder
	text.WriteString("func show(n: long) { var i: byte = 0; next: call putchar(trunc.byte >>u n i); := i + i 8; < i 32 next }\n")
	for typ, bits := range map[string]int{"byte": 8, "word": 16, "long": 32} {
		fmt.Fprintf(&text, "func all_%s(x: %[1]s) {\n", typ)
		for n := range 3 * bits {
			fmt.Fprintf(&text, "call show(%s x %d)\n", []string{"<<", ">>", ">>u"}[n%3], n/3)
		}
		fmt.Fprintf(&text, "}\ncall all_%s(trunc.%[1]s 0x5a3c69b5d3.quad); call all_%[1]s(trunc.%[1]s ~ 0x5a3c69b5d3.quad)\n", typ)
	}
	m, module := newMachine(t, open(t, "pdp11:20")), parse(t, text.String())
	m.agreesWithInterpreter(t, module)
	if code := functionsOf(t, m.Target, "func f(x: word): word { return << x 9 }", true)["f"]; len(code) > 5 {
		t.Errorf("a shift by 9 is %q", code)
	}
}

func TestQuadsUseTheCarry(t *testing.T) {
	branch := regexp.MustCompile(`(?m)^\tb[^i]`)
	for _, name := range []string{"pdp11", "pdp11:20"} {
		for _, value := range []string{"+ a b", "- a b", "<< a 1", ">> a 1", ">>u a 1"} {
			if code := assemblyOf(t, open(t, name), parse(t, "func f(a, b: quad): quad { return "+value+" }")); branch.MatchString(code) {
				t.Errorf("%s: %s has a branch:\n%s", name, value, code)
			}
		}
	}
}

func TestACopyFindsTheSupportOfAnyModel(t *testing.T) {
	file, _, _ := targets.Find("pdp11")
	path := filepath.Join(t.TempDir(), "copy.afx")
	if err := os.WriteFile(path, file.Text, 0o666); err != nil {
		t.Fatal(err)
	}
	if got, err := newMachine(t, open(t, path+":20")).execute(t, parse(t, "call putchar('a')"), codegen.Options{}); err != nil || got != "astatus 0" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAnUnreadFormatCostsQuadsOnlyIfOneIsPassed(t *testing.T) {
	const say = `#include <stdarg.h>
		#include <stdio.h>
		void say(const char *format, ...) { va_list l; va_start(l, format); vprintf(format, l); va_end(l); }
	`
	m := newMachine(t, open(t, "pdp11"))
	for _, c := range []struct {
		program, output string
		hasQuads        bool
	}{
		{`int main(void) { say("%ld", 70000L); }`, "70000", false},
		{`int main(void) { say("%lld", 1LL << 40); }`, "1099511627776", true},
		{`int main(void) { long long n = -1; say("a%lln", &n); return n != 1; }`, "a", true},
		{`void elsewhere(void); int main(void) { elsewhere(); }`, "", true},
		{``, "", true},
	} {
		module, err := cfront.Compile([]*source.File{{Name: "say.c", Text: []byte(say + c.program)}}, cfront.Options{Layout: m.Backend.Machine.Layout})
		if err != nil {
			t.Fatal(err)
		}
		if hasQuads := strings.Contains(module.String(), "quad"); hasQuads != c.hasQuads {
			t.Errorf("%s has quads: %t", c.program, hasQuads)
		}
		if c.output != "" {
			m.printsAtEveryLevel(t, module, c.output)
		}
	}
}
