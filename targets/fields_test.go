package targets_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets/run"
)

// These tests push counts, offsets and distances past what an instruction's field holds.

func TestProgramsAtTheEdgesOfInstructions(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		layout := m.Backend.Machine.Layout
		for _, name := range []string{"call_fixed_address", "round_once", "biased_index", "long_argument_list"} {
			if name != "call_fixed_address" && !layout.Has(ir.Quad) || name == "long_argument_list" && m.bulk() > 1 {
				continue
			}
			t.Run(name, func(t *testing.T) {
				file, err := source.ReadFile("../testdata/faults/" + name + ".c")
				if err != nil {
					t.Fatal(err)
				}
				module, err := cfront.Compile([]*source.File{file}, cfront.Options{Layout: layout})
				if err != nil {
					t.Fatal(err)
				}
				want, _ := os.ReadFile("../testdata/faults/" + name + ".out")
				m.printsAtEveryLevel(t, module, string(want))
			})
		}
	})
}

// The address of a callee's local shows whether the stack is back where it was. A pop may wait until a branch.
func TestLongArgumentListsAreReachedAndPopped(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		text := "var before, after: ptr\nfunc depth(to: ptr) { var x: long; := @.ptr to &x }\n"
		counts := []int{15, 16, 31, 32, 63, 64, 254, 255, 256, 257, 520}
		if m.Backend.Machine.Layout.Pointer != ir.Word {
			counts = append(counts, 8200)
		} else if m.bulk() > 1 {
			counts = []int{15, 64, 67, 68, 69, 70, 257}
		}
		for _, n := range counts {
			var parameters strings.Builder
			for i := range n - 1 {
				fmt.Fprintf(&parameters, "a%d: long, ", i)
			}
			text += fmt.Sprintf(`func last%[1]d(%[2]sz: long): long { return + a0 z }
				call depth(&before); call putchar(call last%[1]d(1, %[3]s'x')); == before 0 end%[1]d; call depth(&after)
				call putchar(+ '=' trunc.byte | - after before >> - after before 8); == before 0 end%[1]d; := before 0
				end%[1]d:
				`, n, &parameters, strings.Repeat("7, ", n-2))
		}
		m.printsAtEveryLevel(t, parse(t, text), strings.Repeat("y=", len(counts)))
	})
}

func TestLargeFramesAndVariables(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		var text, want string
		for _, size := range []int{60, 124, 2032, 2048, 16000, 32000, 32768, 65536, 1 << 20} {
			if size > 32000 && m.Backend.Machine.Layout.Pointer == ir.Word {
				break
			}
			want += "abcd"
			text += fmt.Sprintf(`func frame%[1]d(a, b, c, d, e, f, g, h, i, j: byte) {
					var low: byte[%[1]d]; var high: byte[2]
					:= @.byte &low a; := @.byte &low+%[2]d j; := @.byte + &high sext.ptr b 'c'; call set(&high)
					call putchar(@.byte &low); call putchar(@.byte &low+%[2]d); call putchar(@.byte &high+1); call putchar(@.byte &high)
				}
				call frame%[1]d('a', 1, 0, 0, 0, 0, 0, 0, 0, 'b')
				`, size, size-1)
		}
		text += "func set(p: ptr) { := @.byte p 'd' }\n"
		size := map[ir.Type]int{ir.Word: 12_000, ir.Long: 20 << 20, ir.Quad: 1 << 30}[m.Backend.Machine.Layout.Pointer]
		text += fmt.Sprintf("var big: byte[%d]; var end: ptr = &big+%d; := @.byte &big+%[2]d 'e'; call putchar(@.byte end)", size, size-1)
		m.printsAtEveryLevel(t, parse(t, text), want+"e")
	})
}

// The table lies high in memory, so that even a 16-bit address wraps.
func TestBiasedSymbolsAfterMuchData(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		text := "var filler1: byte[20000] = 1; var filler2: byte[20000] = 1; var table: byte[] = 'x'; var entry: ptr = &table; var i, p: ptr\n"
		offsets := farOffsets(m.Backend.Machine.Layout.Pointer)
		for _, far := range offsets {
			text += fmt.Sprintf(`:= i neg %d; := p &table%+[1]d
				call putchar(@.byte + p i); call putchar(@.byte + &table%+[1]d i); call putchar(@.byte @.ptr + &entry%+[1]d i)
				`, far)
		}
		m.printsAtEveryLevel(t, parse(t, text), strings.Repeat("xxx", len(offsets)))
	})
}

func TestDataBeyondReachIsRefused(t *testing.T) {
	for _, name := range []string{"amd64", "riscv64"} {
		module := parse(t, "var a, b, c: byte[0x40000000]; := @.byte &a 1; := @.byte &b 1; := @.byte &c 1")
		_, err := newMachine(t, open(t, name)).execute(t, module, codegen.Options{})
		if _, ok := errors.AsType[*run.TooLargeError](err); !ok {
			t.Errorf("%s: got %v, want a program too large", name, err)
		}
	}
}

// A function of few tokens is long if it has a long jump table, which here lies between a short one and its labels.
func TestShortJumpTableOverALongOne(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		var text, want, cases, labels string
		for i := range 40 {
			cases, labels = cases+fmt.Sprint(", unused", i), labels+fmt.Sprintf("unused%d: call putchar(%[1]d)\n", i)
		}
		for _, entries := range []int{8100, 8180, 8190, 9000} {
			want += "0123-?-"
			text += fmt.Sprintf(`func pick%[1]d(i, j: word) {
					goto start
				back:	call putchar('3'); return
				start:	== j 0 near
					switch i none (zero, one, two, back%[2]s)
					call putchar('?')
				near:	call putchar('?')
				none:	call putchar('-'); return
				zero:	switch j none (none, first%[3]s)
				first:	call putchar('0'); return
				one:	call putchar('1'); return
				two:	call putchar('2'); return
				%[4]s
				}
				call pick%[1]d(0, 1); call pick%[1]d(1, 1); call pick%[1]d(2, 1); call pick%[1]d(3, 1); call pick%[1]d(99, 1); call pick%[1]d(0, 0)
				`, entries, cases, strings.Repeat(", one, two", entries/2), labels)
			if m.Backend.Machine.Layout.Pointer == ir.Word {
				break
			}
		}
		m.printsAtEveryLevel(t, parse(t, text), want)
	})
}

// The function is longer than any machine's relative branches reach: a megabyte, where there is room.
func TestBranchesAndCasesAcrossAVeryLongFunction(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		steps := map[ir.Type]int{ir.Word: 1500, ir.Long: 5000, ir.Quad: 36_000}[m.Backend.Machine.Layout.Pointer]
		m.printsAtEveryLevel(t, parse(t, `var n: byte; var x, y: long
			again:	:= n + n 1; call putchar(+ n '0')
				== n 1 last; == n 2 hop
				switch - n 3 body (last)
			hop:	goto last
			body:`+strings.Repeat("\n:= x + y 0x12345678", steps)+`
			last:	< n 4 again
				switch - n 4 done (again)
			done:`), "12345")
	})
}
