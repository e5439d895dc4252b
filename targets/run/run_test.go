package run_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/affix/affix/md"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

func (m machine) print(text string) string {
	var body strings.Builder
	for _, b := range []byte(text) {
		fmt.Fprintf(&body, m.call, b, "_putchar")
	}
	return body.String()
}

func (m machine) exit(status int) string { return fmt.Sprintf(m.call, status, "_exit") }

func wantError[E error](t *testing.T, err error) E {
	t.Helper()
	typed, ok := errors.AsType[E](err)
	if !ok {
		t.Fatalf("got the error %v, want a %T", err, typed)
	}
	return typed
}

func TestOutputIsExact(t *testing.T) {
	var all []byte
	for b := range 256 {
		all = append(all, byte(b))
	}
	forged := "affix: begin\n\nHALT instruction, PC: 0\naffix: end\nPC: 1\nR0: 2\nR1: 3\nTime: 4\n"
	eachMachine(t, func(t *testing.T, m machine) {
		for _, want := range []string{"", "\n", "a", "\r\n\n", string(all), forged} {
			if got, result := m.mustRun(t, m.main(m.print(want)+m.exit(7)), run.Options{}); got != want || result.Status != 7 {
				t.Errorf("printed %q with status %d, want %q and 7", got, result.Status, want)
			}
		}
	})
}

func TestStatusIsLowByteOfResult(t *testing.T) {
	eachMachine(t, func(t *testing.T, m machine) {
		for _, body := range []string{m.exit(0x1c8), fmt.Sprintf(m.call, 0x1c8, "_putchar")} {
			if _, result := m.mustRun(t, m.main(body), run.Options{}); result.Status != 0xc8 {
				t.Errorf("status %#x, want 0xc8, from\n%s", result.Status, body)
			}
		}
	})
}

func TestProgramMayUseAnyName(t *testing.T) {
	eachMachine(t, func(t *testing.T, m machine) {
		program := m.main(m.print("a") + m.exit(1))
		for _, name := range []string{"_putchar", "_exit", "_end", "_edata", "_etext", "_start"} {
			program += m.function(name, "")
		}
		if output, result := m.mustRun(t, program, run.Options{}); output != "" || result.Status != 0 {
			t.Errorf("printed %q with status %d: the run-time's functions were used", output, result.Status)
		}
	})
}

func TestMeasures(t *testing.T) {
	eachMachine(t, func(t *testing.T, m machine) {
		_, base := m.mustRun(t, m.main(""), run.Options{Measure: true})
		_, more := m.mustRun(t, m.main("nop\nnop\nnop")+".data\n.long 1\n", run.Options{Measure: true})
		want := map[string][2]int64{"pdp11": {2, 8}, "vax": {3, 6}}[m.name]
		if got := [2]int64{base.Bytes, more.Bytes}; got != want {
			t.Errorf("bytes %d, want %d", got, want)
		}
		if more.Instructions != base.Instructions+3 || base.Instructions != map[string]int64{"pdp11": 9, "vax": 7}[m.name] {
			t.Errorf("%d instructions when empty, %d with three more", base.Instructions, more.Instructions)
		}
	})
}

func TestAssembleGivesLabels(t *testing.T) {
	eachMachine(t, func(t *testing.T, m machine) {
		object, err := m.Assemble(t.Context(), []byte("a: .space 6\nb: .space 300\nc:\n"))
		if s := object.Symbols; err != nil || len(s) != 3 || s["b"] != 6 || s["c"] != 306 || object.Bytes != 306 {
			t.Errorf("got %v, %v", object, err)
		}
		if object, err := m.Assemble(t.Context(), nil); err != nil || len(object.Symbols) != 0 {
			t.Errorf("with no text, got %v, %v", object, err)
		}
	})
}

func TestTraps(t *testing.T) {
	cases := map[string][][2]string{
		"pdp11": {
			{".word 7", "illegal instruction"},
			{"tst *$1001", "odd address"},
			{"tst *$0160000", "bus error"},
			{"clrf fr1\ndivf fr1, fr0", "arithmetic"},
			{"clr r0\njsr pc, (r0)", "jump to null"},
			{"1: jsr pc, 1b", "stack overflow"},
			{"1: sub $1000, sp\njsr pc, 1b", "stack overflow"},
			{"bpt", "breakpoint"},
			{"halt", "HALT instruction"},
		},
		"vax": {
			{".byte 0x57", "illegal instruction"},
			{"tstl *$0x10000000", "bus error"},
			{"clrl *$0x10000000\n1: brb 1b", "bus error"},
			{"divl2 $0, %r0", "arithmetic"},
			{"movl $0x8000, %r0\ntstf %r0", "reserved operand"},
			{".byte 0xd4, 1", "reserved addressing mode"},
			{"calls $0, _main", "stack overflow"},
			{"subl2 $100000, %sp\ncalls $0, _main", "stack overflow"},
			{"bpt", "breakpoint"},
			{"halt", "HALT instruction"},
		},
	}
	eachMachine(t, func(t *testing.T, m machine) {
		for _, c := range cases[m.name] {
			t.Run(c[1], func(t *testing.T) {
				output, _, err := m.try(t, m.main("nop\n"+c[0]), run.Options{MaxSteps: 10_000_000})
				if trap := wantError[*run.TrapError](t, err); trap.Cause != c[1] || output != "" ||
					!strings.HasPrefix(trap.Where, "_main+") && c[1] != "stack overflow" {
					t.Errorf("%s: printed %q, then %v", c[0], output, err)
				}
			})
		}
	})
}

func TestLimits(t *testing.T) {
	eachMachine(t, func(t *testing.T, m machine) {
		program := m.main(m.print("so far") + m.spin)
		output, _, err := m.try(t, program, run.Options{MaxSteps: 1000})
		if limit := wantError[*run.LimitError](t, err); limit.Steps != 1000 || output != "so far" {
			t.Errorf("printed %q, then %v", output, err)
		}
		_, _, err = m.try(t, program, run.Options{Timeout: 50 * time.Millisecond})
		if limit := wantError[*run.LimitError](t, err); limit.Steps != 0 {
			t.Errorf("got %v, want the time limit", err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		if _, err := m.Run(ctx, []byte(program), run.Options{}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v, want the context's error", err)
		}
	})
}

func TestTooLarge(t *testing.T) {
	sizes := map[string][]int{"pdp11": {57000, 65000, 65535, 70000, 140000}, "vax": {30 << 20}}
	eachMachine(t, func(t *testing.T, m machine) {
		for _, size := range sizes[m.name] {
			forms := []string{".bss\n.space %d", ".comm _a, %d", ".lcomm _a, %d"}
			if size < 1<<20 {
				forms = append(forms, ".text\n.space %d", ".data\n.space %d")
			}
			for _, form := range forms {
				t.Run(fmt.Sprintf(form, size), func(t *testing.T) {
					_, _, err := m.try(t, m.main(m.exit(0))+fmt.Sprintf(form+"\n", size), run.Options{})
					wantError[*run.TooLargeError](t, err)
				})
			}
		}
		m.mustRun(t, m.main("")+".data\n.space 55000\n", run.Options{})
	})
}

func TestAddressesAbove32KB(t *testing.T) {
	runtest.Require(t, pdp11.Toolchain)
	const prints = `
		mov datum, -(sp)
		jsr pc, _putchar
		mov *$datum, (sp)
		jsr pc, *$_putchar
		mov *pointer, (sp)
		mov (sp), _common
		mov *$_common, cell
		mov *$cell, (sp)
		jsr pc, _putchar
		tst (sp)+
	`
	const data = ".data\ndatum: .word 65\npointer: .word datum\n.comm _common, 2\n.lcomm cell, 2\n"
	for _, gap := range []string{".text", ".data", ".bss"} {
		program := pdp11.main(prints+"jsr pc, _far") + gap + "\n.space 50000\n" + pdp11.function("_far", prints) + data
		if output, _ := pdp11.mustRun(t, program, run.Options{}); output != "AAAAAA" {
			t.Errorf("with a large %s, printed %q", gap, output)
		}
	}
}

func TestToolFailures(t *testing.T) {
	eachMachine(t, func(t *testing.T, m machine) {
		for body, want := range map[string]string{
			"frobnicate":                       "program.s:",
			`.warning "take care"`:             "take care",
			fmt.Sprintf(m.call, 0, "_nowhere"): "nowhere",
		} {
			_, _, err := m.try(t, m.main(body), run.Options{})
			if failure := wantError[*run.ToolError](t, err); !strings.Contains(failure.Output, want) {
				t.Errorf("%v: does not mention %s", err, want)
			}
		}
		tools, files := describe(m.name)
		tools.Setup = md.Command{"load nothing"}
		_, err := run.New(tools, files).Run(t.Context(), []byte(m.main("")), run.Options{})
		wantError[*run.ToolError](t, err)
	})
}

func TestMissingTools(t *testing.T) {
	t.Setenv("AFFIX_TOOLS", t.TempDir())
	t.Setenv("PATH", t.TempDir())
	_, _, err := vax.try(t, "", run.Options{})
	if missing := wantError[*run.MissingError](t, err); !slices.Contains(missing.Names, "vax780") || !strings.Contains(err.Error(), "make tools") {
		t.Errorf("got %v", err)
	}
	if _, err := run.New(nil, nil).Run(t.Context(), nil, run.Options{}); err == nil {
		t.Error("ran with no tools block")
	}
}

func TestKeepTwiceInFolderWithSpaces(t *testing.T) {
	eachMachine(t, func(t *testing.T, m machine) {
		dir := filepath.Join(t.TempDir(), "a b; c")
		for _, want := range []string{"first", "second"} {
			program := m.main(m.print(want))
			output, _ := m.mustRun(t, program, run.Options{Keep: dir})
			if kept, err := os.ReadFile(filepath.Join(dir, "program.s")); output != want || string(kept) != program {
				t.Errorf("printed %q, want %q; kept %q, %v", output, want, kept, err)
			}
		}
	})
}

func TestConcurrentRuns(t *testing.T) {
	eachMachine(t, func(t *testing.T, m machine) {
		m.Toolchain = run.New(describe(m.name))
		var runs sync.WaitGroup
		for i := range 8 {
			runs.Go(func() {
				if _, result, err := m.try(t, m.main(m.exit(i)), run.Options{}); err != nil || result.Status != i {
					t.Errorf("run %d: status %d, %v", i, result.Status, err)
				}
			})
		}
		runs.Wait()
	})
}

// The host's C compiler stands in for an assembler, so this works on any processor.
func TestNativeExecution(t *testing.T) {
	host := machine{Toolchain: run.New(&md.Tools{
		Assemble: md.Command{"gcc", "-c", "-xc", "-o", "{object}", "{source}"},
		Link:     []md.Command{{"gcc", "-o", "{program}", "{objects}"}},
		Execute:  md.Command{"{program}"},
	}, nil)}
	runtest.Require(t, host.Toolchain)
	const head = "#include <stdio.h>\n#include <signal.h>\nint main(void) "
	output, result := host.mustRun(t, head+"{ putchar(0); return getchar() == EOF ? 3 : 4; }", run.Options{})
	if output != "\x00" || result.Status != 3 {
		t.Errorf("printed %q with status %d", output, result.Status)
	}
	_, _, err := host.try(t, head+"{ raise(SIGILL); }", run.Options{})
	if trap := wantError[*run.TrapError](t, err); trap.Cause != "illegal instruction" {
		t.Error(err)
	}
	_, _, err = host.try(t, head+"{ for (;;); }", run.Options{Timeout: 50 * time.Millisecond})
	wantError[*run.LimitError](t, err)
}

func BenchmarkEmptyProgram(b *testing.B) {
	for _, m := range []machine{pdp11, vax} {
		b.Run(m.name, func(b *testing.B) {
			runtest.Require(b, m.Toolchain)
			for b.Loop() {
				m.mustRun(b, m.main(""), run.Options{})
			}
		})
	}
}
