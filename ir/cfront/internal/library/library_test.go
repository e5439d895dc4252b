package library_test

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/cfront/internal/library"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

// suits reports whether a program in testdata has the types it needs.
func suits(path string, layout ir.Layout) bool {
	switch filepath.Base(path) {
	case "floats.c", "math.c":
		return layout.Has(ir.Double)
	case "ieee.c":
		return layout.Has(ir.Double) && !layout.Formats[ir.Double].Finite && layout.Has(ir.Quad)
	case "quad.c":
		return layout.Has(ir.Quad)
	}
	return true
}

// eachProgram checks what output gives for each program against its .out file.
func eachProgram(t *testing.T, layout ir.Layout, output func(t *testing.T, text string) string) {
	paths, _ := filepath.Glob("testdata/*.c")
	if len(paths) == 0 {
		t.Fatal("no programs")
	}
	for _, path := range paths {
		if !suits(path, layout) {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, _ := os.ReadFile(path)
			want, err := os.ReadFile(strings.TrimSuffix(path, ".c") + ".out")
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(string(want), output(t, string(text))); diff != "" {
				t.Errorf("-want +got:\n%s", diff)
			}
		})
	}
}

func compile(t *testing.T, text string, layout ir.Layout) *ir.Module {
	t.Helper()
	module, err := cfront.Compile([]*source.File{{Name: "test.c", Text: []byte(text)}}, cfront.Options{Layout: layout})
	if err != nil {
		t.Fatal(err)
	}
	return module
}

func TestExpectedOutputIsThatOfGlibc(t *testing.T) {
	eachProgram(t, ir.DefaultLayout(), outputWithGlibc)
}

func TestProgramsInTheInterpreter(t *testing.T) {
	for name, layout := range irtest.Layouts {
		t.Run(name, func(t *testing.T) {
			eachProgram(t, layout, func(t *testing.T, text string) string {
				var output strings.Builder
				options := interp.Options{Layout: layout, Stdout: &output, MaxSteps: 1e9}
				if _, err := interp.Run(compile(t, text, layout), options); err != nil {
					t.Error(err)
				}
				return output.String()
			})
		})
	}
}

func TestProgramsOnEveryTarget(t *testing.T) {
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) {
			target, err := targets.Open(name)
			if err != nil {
				t.Fatal(err)
			}
			tools, layout := target.Toolchain(), target.Backend.Machine.Layout
			runtest.Require(t, tools)
			eachProgram(t, layout, func(t *testing.T, text string) string {
				if name == "mos6502" && strings.HasSuffix(t.Name(), "ieee.c") {
					t.Skip("it takes more than a billion cycles")
				}
				var assembly, output bytes.Buffer
				if err := target.Backend.Compile(&assembly, compile(t, text, layout), codegen.Options{}); err != nil {
					t.Fatal(err)
				}
				if _, err := tools.Run(t.Context(), assembly.Bytes(), run.Options{Stdout: &output}); err != nil {
					t.Error(err)
				}
				return output.String()
			})
		})
	}
}

func TestFailedAssertionAborts(t *testing.T) {
	layout := ir.DefaultLayout()
	module := compile(t, `#define NDEBUG
#include <assert.h>
void quiet(void) { assert(0); }
#undef NDEBUG
#include <assert.h>
int main(void) { quiet(); assert(1 < 2); assert(2 < 1); return 0; }
`, layout)
	var output strings.Builder
	result, err := interp.Run(module, interp.Options{Layout: layout, Stdout: &output})
	if want := "test.c:6: main: assertion failed: 2 < 1\n"; err != nil || result.Status != 134 || output.String() != want {
		t.Errorf("got %q, status %d, %v; want %q, status 134", &output, result.Status, err, want)
	}
}

// A program that includes every header and refers to every name in the library
// shows that the two agree, and that each file defines what it is named for.
func TestHeadersDeclareWhatTheLibraryDefines(t *testing.T) {
	headers, _ := fs.Glob(library.Include, "*.h")
	files, _ := fs.Glob(library.Source, "*.c")
	text := ""
	for _, header := range headers {
		text += "#include <" + header + ">\n"
	}
	text += "void *volatile used;\nint main(void) {\n"
	for _, file := range files {
		name := strings.TrimSuffix(file, ".c")
		if got, ok := library.FileDefining(name); !ok || got != file {
			t.Errorf("FileDefining(%q) = %q, %v", name, got, ok)
		}
		if !strings.HasPrefix(name, "__") {
			text += "used = (void *)&" + name + ";\n"
		}
	}
	layout := ir.DefaultLayout()
	irtest.Output(t, compile(t, text+"return 0; }\n", layout), layout)

	for _, name := range []string{"", "putchar", "scanf", "../include/stdio"} {
		if file, ok := library.FileDefining(name); ok {
			t.Errorf("FileDefining(%q) = %q", name, file)
		}
	}
}
