package regalloc_test

import (
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/internal/lirtest"
)

// The toy gives variables r2, which calls preserve, and f0, which they do not.
func TestAllocation(t *testing.T) {
	toy := lirtest.Toy(t)
	for _, c := range []struct{ name, body, want string }{
		{"the package's example", `var n, i: word; := n 9; := i 0
			up: := n + n n; < n 999 up
			on: := i + i 1; < i 999 on
			:= g n`, `:= n@r2 9; := i 0
			up: := n@r2 + n@r2 n@r2; < n@r2 999 up; := n n@r2; := i@r2 i
			on: := i@r2 + i@r2 1; < i@r2 999 on
			:= g n`},
		{"the example of splitting", `var x: double; := x y
			up: := x * x x; > x y up
			call show(); := y x`, `:= x@f0 y
			up: := x@f0 * x@f0 x@f0; > x@f0 y up; := x x@f0
			call show(); := y x`},
		{"a branch's moves go on a pad", `var n, i: word; := n 9; := i 0
			up: := n + n n; := n * n n; < n 999 up
			on: := i + i i; < i 0 out; < i 999 on
			:= n * n n
			out: := g * n i`, `:= n@r2 9; := i 0
			up: := n@r2 + n@r2 n@r2; := n@r2 * n@r2 n@r2; < n@r2 999 up; := n n@r2; := i@r2 i
			on: := i@r2 + i@r2 i@r2; < i@r2 0 _label4; < i@r2 999 on; := i i@r2; := n@r2 n
			:= n@r2 * n@r2 n@r2; goto out
			_label4: := i i@r2; := n@r2 n
			out: := g * n@r2 i`},
		{"a last use and an assignment share a register", "var a, b: word; := a * g g; := b * a a; := g * b b",
			":= a@r2 * g g; := b@r2 * a@r2 a@r2; := g * b@r2 b@r2"},
		{"the busier of two that interfere wins", "var a, b: word; := a * g g; := b * g g; := g * a * b * b b",
			":= a * g g; := b@r2 * g g; := g * a * b@r2 * b@r2 b@r2"},
		{"a loop counts for more", "var a, b: word; := a * g g; := b * g g; up: < a a up; := g * b * b b",
			":= a@r2 * g g; := b * g g; up: < a@r2 a@r2 up; := g * b * b b"},
		{"a variable's ranges are placed apart", "var x: double; := x * y y; := y * x x; := x y; call show(); := y x",
			":= x@f0 * y y; := y * x@f0 x@f0; := x y; call show(); := y x"},
		{"a copy that nothing reads is dropped", "var a, b: word; := a b; := g 1", ":= g 1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := "var g: word\nvar y: double\nextern func show()\nfunc f() { " + c.body + " }"
			lirtest.Want(t, lirtest.After(t, toy, codegen.Allocate, text), c.want)
		})
	}
}
