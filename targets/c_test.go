package targets_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
)

// typeNeeded lists the C programs that a target without some type must refuse.
var typeNeeded = map[string]ir.Type{"floats.c": ir.Double, "quads.c": ir.Quad, "folding.c": ir.Double}

// onEveryCProgram gives test each program's module, and what running it must give.
func onEveryCProgram(t *testing.T, target *targets.Target, test func(t *testing.T, module *ir.Module, want string)) {
	paths, _ := filepath.Glob("../testdata/c/*/*.c")
	if len(paths) < 19 {
		t.Fatalf("found only %d programs", len(paths))
	}
	layout := target.Backend.Machine.Layout
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			file, err := source.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			module, err := cfront.Compile([]*source.File{file}, cfront.Options{Layout: layout})
			if needed, ok := typeNeeded[filepath.Base(path)]; ok && !layout.Has(needed) {
				if err == nil || !strings.Contains(err.Error(), "the target has no type") {
					t.Errorf("got %v, want a refusal for lack of %s", err, needed)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			// Those that show their bytes have a second output, which is that of gcc for the m68k.
			want, err := os.ReadFile(strings.TrimSuffix(path, ".c") + ".big.out")
			if err != nil || layout.Formats[ir.Word].Order != ir.BigEndian {
				want, _ = os.ReadFile(strings.TrimSuffix(path, ".c") + ".out")
			}
			if filepath.Base(path) == "bitfields.c" && layout.Align(ir.Word) == 1 {
				want, _ = os.ReadFile(strings.TrimSuffix(path, ".c") + ".unaligned.out")
			}
			test(t, module, string(want)+"status 0")
		})
	}
}

func TestCProgramsPrintTheirOutput(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		onEveryCProgram(t, m.Target, func(t *testing.T, module *ir.Module, want string) {
			if got := m.interpret(t, module); got != want {
				t.Errorf("interpreted: got\n%s\nwant\n%s", got, want)
			}
			if got, err := m.execute(t, module, codegen.Options{}); err != nil || got != want {
				t.Errorf("executed: %v\ngot\n%s\nwant\n%s", err, got, want)
			}
		})
	})
}

// The first call leaves a zero where amd64 counts the vector registers. RISC-V has to pass the doubles as fixed ones.
func TestCallsWithoutAPrototypeReachGCC(t *testing.T) {
	const program = `int zero(), fixed(), variadic(), (*pointer)();
		int main(void) {
			int wrong = variadic(0);
			pointer = fixed;
			wrong += fixed(1, 1.5) + pointer(1, 1.5);
			pointer = variadic;
			if (VARIADIC) { zero(); wrong += variadic(1, 1.5); zero(); wrong += pointer(1, 1.5); }
			return wrong;
		}`
	const callees = `#include <stdarg.h>
		int zero(void) { return 0; }
		int fixed(int n, double x) { return x != 1.5; }
		int variadic(int n, ...) { va_list l; va_start(l, n); return n && va_arg(l, double) != 1.5; }`
	onEveryPlatform(t, func(t *testing.T, p platform) {
		path := filepath.Join(t.TempDir(), "callees.c")
		if err := os.WriteFile(path, []byte(callees), 0o666); err != nil {
			t.Fatal(err)
		}
		// Only where both kinds of argument travel alike can such a call reach a variadic function.
		double, layout := p.target.Backend.Machine.Types[ir.Double], p.target.Backend.Machine.Layout
		alike := map[bool]string{false: "VARIADIC=0", true: "VARIADIC=1"}[slices.Equal(double.Arguments, double.Variadic)]
		module, err := cfront.Compile([]*source.File{{Name: "main.c", Text: []byte(program)}},
			cfront.Options{Layout: layout, Defines: []string{alike}, NoLibrary: true})
		if err != nil {
			t.Fatal(err)
		}
		p.linkAndRun(t, path, p.object(t, module))
		simplify.Module(module, layout)
		p.linkAndRun(t, path, p.object(t, module))
	})
}

func TestIRFromCReadsBackToTheSameAssembly(t *testing.T) {
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) {
			target := open(t, name)
			onEveryCProgram(t, target, func(t *testing.T, module *ir.Module, _ string) {
				var direct, reread bytes.Buffer
				for out, module := range map[*bytes.Buffer]*ir.Module{&direct: module, &reread: parse(t, module.String())} {
					if err := target.Backend.Compile(out, module, codegen.Options{}); err != nil {
						t.Fatal(err)
					}
				}
				if direct.Len() == 0 || direct.String() != reread.String() {
					t.Errorf("from C:\n%s\nfrom its IR:\n%s", &direct, &reread)
				}
			})
		})
	}
}
