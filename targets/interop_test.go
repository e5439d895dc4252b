package targets_test

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run/runtest"
)

const interop = "../testdata/interop/"

// A platform is a target with a gcc and a C library.
type platform struct {
	name, gcc string
	emulator  []string
	absolute  bool // its code is not position-independent
	target    *targets.Target
}

func onEveryPlatform(t *testing.T, test func(*testing.T, platform)) {
	for _, p := range []platform{
		{name: "amd64", gcc: "x86_64-linux-gnu-gcc"},
		{name: "riscv64", gcc: "riscv64-linux-gnu-gcc", emulator: []string{"qemu-riscv64", "-L", "/usr/riscv64-linux-gnu"}},
		{name: "m68k", gcc: "m68k-linux-gnu-gcc", emulator: []string{"qemu-m68k", "-L", "/usr/m68k-linux-gnu"}, absolute: true},
	} {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			p.target, p.gcc = open(t, p.name), runtest.RequireCommand(t, p.gcc)
			if p.emulator != nil {
				p.emulator[0] = runtest.RequireCommand(t, p.emulator[0])
			}
			test(t, p)
		})
	}
}

// quietly returns a command's output. A warning, such as one of a relocation in the text, is a failure.
func quietly(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), args[0], args[1:]...)
	command.Stdout, command.Stderr = &stdout, &stderr
	if err := command.Run(); err != nil || stderr.Len() > 0 {
		t.Fatalf("%q: %v\n%s%s", args, err, &stdout, &stderr)
	}
	return stdout.String()
}

// build runs gcc, optimizing so that its code relies on the convention, and returns the file that it made.
func (p platform) build(t *testing.T, args ...string) string {
	t.Helper()
	output := filepath.Join(t.TempDir(), "built")
	quietly(t, slices.Concat([]string{p.gcc, "-O2", "-fexcess-precision=standard", "-o", output}, args)...)
	return output
}

func (p platform) linkAndRun(t *testing.T, args ...string) string {
	t.Helper()
	return quietly(t, slices.Concat(p.emulator, []string{p.build(t, args...)})...)
}

// object compiles a module with affix.
func (p platform) object(t *testing.T, module *ir.Module) string {
	t.Helper()
	var assembly bytes.Buffer
	if err := p.target.Backend.Compile(&assembly, module, codegen.Options{}); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "affix.s")
	if err := os.WriteFile(path, assembly.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	return p.build(t, "-c", path)
}

func readInterop(t *testing.T, name string) *source.File {
	t.Helper()
	file, err := source.ReadFile(interop + name)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// Two copies of calls.c call each other. With one from affix, they must print what they do with both from gcc.
func TestCInteroperatesWithGCC(t *testing.T) {
	onEveryPlatform(t, func(t *testing.T, p platform) {
		main := p.build(t, "-c", interop+"main.c")
		right := p.build(t, "-c", "-DME=right", "-DYOU=left", interop+"calls.c")
		want := p.linkAndRun(t, main, p.build(t, "-c", "-DME=left", "-DYOU=right", interop+"calls.c"), right)
		if want == "" {
			t.Fatal("gcc's program prints nothing")
		}
		layout := p.target.Backend.Machine.Layout
		module, err := cfront.Compile([]*source.File{readInterop(t, "calls.c")},
			cfront.Options{Layout: layout, Defines: []string{"ME=left", "YOU=right"}, NoLibrary: true})
		if err != nil {
			t.Fatal(err)
		}
		asWritten := p.object(t, module)
		simplify.Module(module, layout)
		simplified := p.object(t, module)
		for name, left := range map[string][]string{
			"as written": {asWritten}, "simplified": {simplified}, "static": {"-static", simplified},
		} {
			t.Run(name, func(t *testing.T) {
				if diff := cmp.Diff(want, p.linkAndRun(t, slices.Concat([]string{main}, left, []string{right})...)); diff != "" {
					t.Errorf("-gcc +affix:\n%s", diff)
				}
			})
		}
	})
}

func TestIRInteroperatesWithGCC(t *testing.T) {
	onEveryPlatform(t, func(t *testing.T, p platform) {
		object := p.object(t, parse(t, string(readInterop(t, "narrow.ir").Text)))
		args := []string{interop + "narrow.c", object}
		if !p.absolute {
			args = append(args, "-fPIE", "-pie")
		}
		got := p.linkAndRun(t, args...)
		if want := string(readInterop(t, "narrow.out").Text); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	})
}

// gcc for the m68k reads a pointer from d0 or from a0, by how it calls.
func TestResultsAreCopiedForOtherCompilers(t *testing.T) {
	functions := functionsOf(t, open(t, "m68k"), `func public(): ptr { return call hidden() }
		private func hidden(): ptr { return 0 }; private func taken(): ptr { return &taken }; func number(): long { return 1 }`, false)
	for name, want := range map[string]bool{"public": true, "hidden": false, "taken": true, "number": false} {
		if slices.Contains(functions[name], "move.l\t%a0, %d0") != want {
			t.Errorf("%s is %q", name, functions[name])
		}
	}
	file, files, _ := targets.Find("m68k")
	file.Text = bytes.Replace(file.Text, []byte("also d0"), []byte("also d2"), 1)
	if _, err := targets.New(file, files); err == nil || !strings.Contains(err.Error(), "d2, which a call preserves") {
		t.Errorf("got %v, want a refusal", err)
	}
}

func TestABuiltInTargetIsAShortDescriptionAndNoGo(t *testing.T) {
	const mostLines = 900
	for _, name := range targets.Names() {
		file, _, err := targets.Find(name)
		if err != nil {
			t.Fatal(err)
		}
		if lines := bytes.Count(file.Text, []byte("\n")); lines > mostLines {
			t.Errorf("%s has %d lines, more than %d", file.Name, lines, mostLines)
		}
		paths, _ := filepath.Glob(filepath.Join(name, "*.go"))
		for _, path := range paths {
			code, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.PackageClauseOnly|parser.ParseComments)
			if err != nil || !ast.IsGenerated(code) {
				t.Errorf("%s is not generated code (%v)", path, err)
			}
		}
	}
}
