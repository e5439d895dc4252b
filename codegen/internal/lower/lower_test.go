package lower_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/lirtest"
)

const externs = "var g: word\nvolatile var u, v: word\nextern func h(a: word): word\nextern func two(a, b: word): word\n"

func TestLowering(t *testing.T) {
	inRegisters := []string{`data ".word {}"`, `data ".word {}"; arguments r1; variadic r1`}
	pointers := []string{"convention {", "type ptr { class general; result r3; arguments r2 }\nconvention {", "r0, r1, r2\n", "r0, r1, r2, r3\n"}
	for _, c := range []struct {
		name       string
		edits      []string
		text, want string
	}{
		{"the package's example", nil, "func f() { var x, y: word; := x + g call h(y) }",
			":= _temp2 g; arg y; call h(); := x + _temp2 _r0.3"},
		{"a local cannot be changed by a call", nil, "func f() { var x: word; := x + x call h(1) }",
			"arg 1.word; call h(); := x + x _r0.1"},
		{"unless its address is taken", nil, "func f() { var x: word; := g + x call h(&x) }",
			":= _temp1 x; arg &x; call h(); := g + _temp1 _r0.2"},
		{"a destination's address is read before a call", nil, "func f() { := @.word @.ptr &g call h(1) }",
			":= _temp0 @.word &g; arg 1.word; call h(); := @.word _temp0 _r0.1"},
		{"a result is saved from the next call", nil, "func f() { := g - call h(1) call h(2) }",
			"arg 1.word; call h(); := _temp1 _r0.0; arg 2.word; call h(); := g - _temp1 _r0.2"},
		{"arguments are pushed last first", nil, "func f() { call two(1, 2) }", "arg 2.word; arg 1.word; call two()"},
		{"or stored", []string{"pushed", "stored", `rule argument:`, "#"}, "func f() { call two(1, 2) }",
			":= _outgoing0 2; := _outgoing1 1; call two()"},
		{"registers are filled last", inRegisters, "func f() { call two(1, 2) }", "arg 2.word; := _r1.0 1; call two()"},
		{"a callee is computed before them", inRegisters, "func f() { call @.ptr &g(1.word) }",
			":= _temp0 @.word &g; := _r1.1 1; call _temp0()"},
		{"parameters and results", inRegisters, "func f(a, b: word): word { < a b on; return a; on: return b }",
			":= a _r1.2; := b _memory3; < a b on; := _r0.4 a; goto _exit; on: := _r0.5 b"},
		{"a private function has its own convention", []string{`data ".word {}"`, `data ".word {}"; private r1`},
			"private func f(a: word) { call f(a); call h(a) }", ":= a _r1.1; := _r1.2 a; call f(); arg a; call h()"},
		{"unless its address is taken", []string{`data ".word {}"`, `data ".word {}"; private r1`},
			"private func f(a: word) { call f(&f) }", ":= a _memory1; arg &f; call f()"},
		{"pointers have their own registers", pointers, "func f(n: word, p: ptr): ptr { return call f(n, p) }",
			":= n _memory2; := p _r2.3; arg n; := _r2.4 p; call f(); := _r3.6 _r3.5"},
		{"a conversion to a pointer's width is dropped", nil, "func f() { := g @.word zext.ptr g }", ":= g @.word g"},
		{"volatile reads keep their order", nil, "func f() { call two(u, v) }", ":= _temp0 u; arg v; arg _temp0; call two()"},
		{"floating constants are pooled", nil, "func f() { var x: double; := x + 1.5 * 2.0 1.5 }", ":= x + _constant1 * _constant2 _constant1"},
		{"a variable argument comes from the stack", nil, "func f(...) { var l: ptr[5]; var x: word; vastart &l; vaarg x &l }",
			":= @.word &l &_memory2; := _temp3 @.word &l; := @.word &l + _temp3 2; := x @.word _temp3"},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, module := lirtest.Toy(t, c.edits...).Machine, lirtest.Parse(t, externs+c.text)
			f := lirtest.Lower(m, module)[0]
			if lirtest.Want(t, lirtest.Text(m, module, f), c.want); f.Check(m) != nil {
				t.Error(f.Check(m))
			}
		})
	}
}

func TestStackArgumentsTakeWholeSlots(t *testing.T) {
	for order, want := range map[string][]int64{"little": {0, 2, 6}, "big": {1, 2, 6}} {
		m := lirtest.Toy(t, `data ".word {}"`, `data ".word {}"; order `+order).Machine
		f := lirtest.Lower(m, lirtest.Parse(t, "func f(a: byte, b: long, c: word) { call f(a, b, c) }"))[0]
		if got := []int64{f.Locals[0].Offset, f.Locals[1].Offset, f.Locals[2].Offset}; !slices.Equal(got, want) || f.Calls[0].StackBytes != 8 {
			t.Errorf("%s: offsets %v in %d bytes, want %v in 8", order, got, f.Calls[0].StackBytes, want)
		}
	}
}

// The second part is the example in parts.go.
func TestPartsMeetAtBoundaries(t *testing.T) {
	filler := func(tokens int) string { return strings.Repeat(":= g g\n", tokens/3+1) }
	m := lirtest.Toy(t).Machine
	module := lirtest.Parse(t, "var g: word\nfunc f() { var x, own: word\n"+filler(1<<13)+"up: := own 1; < x 0 elsewhere\n"+
		filler(1<<13-100)+"> x 9 up\n"+filler(1<<16)+"elsewhere: := x 0 }")
	parts := lirtest.Lower(m, module)
	boundaries := func(f *lir.Function) (text string) {
		for _, s := range f.Statements {
			text += [...]string{lir.Entry: "Entry ", lir.Exit: "Exit "}[s.Boundary]
		}
		return strings.TrimSpace(text)
	}
	second, last := parts[1], parts[len(parts)-1]
	lirtest.Want(t, strings.ReplaceAll(lirtest.Text(m, module, second), ":= g g; ", ""),
		"_label4: up: := own 1; < x 0 _label5; > x 9 up; goto _label6; _label5: goto elsewhere; _label6:")
	lirtest.Want(t, fmt.Sprint(boundaries(parts[0]), ", ", boundaries(second), ", ", boundaries(last)), "Exit, Entry Exit Exit, Entry Entry")
	if !second.Locals[0].IsShared || second.Locals[1].IsShared || second.Lasting != 2 {
		t.Errorf("of two lasting locals only x is shared: %+v", second.Locals)
	}
}
