package state_test

import (
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/internal/lirtest"
)

func TestRegistersSpillsAndKnowledge(t *testing.T) {
	cached := []string{"T(p) -> place.T(p)", "T(x) -> place.T(p) { x = cached(p) }"}
	// Only r1 and r2 can be bases, and so in the example in spill.go a base cannot come back in r0.
	bases := []string{"flags Z", "class base = r1, r2\nflags Z", "load(p)", "load(p, base)"}
	for _, c := range []struct {
		name       string
		edits      []string
		body, want string
	}{
		{"a register is free once its value is used", nil, ":= a - * a b * b c; := b * c c",
			"mov a, r0; mul b, r0; mov b, r1; mul c, r1; sub r1, r0; mov r0, a; mov c, r0; mul c, r0; mov r0, b"},
		{"a claim moves a waiting value aside", nil, ":= a - / a b / b c",
			"mov a, r2; div b; mov r2, r0; mov b, r2; div c; sub r2, r0; mov r0, a"},
		{"a waiting base comes back in its class", bases, ":= @ p - * a a - * b b * c c",
			"mov p, r1; mov a, r0; mul a, r0; mov b, r2; mul b, r2; mov r1, 0(sp); mov c, r1; mul c, r1; sub r1, r2; sub r2, r0; mov 0(sp), r1; mov r0, 0(r1)"},
		{"a load is remembered", cached, ":= a * b b; := c a", "mov b, r0; mul b, r0; mov r0, a; mov r0, c"},
		{"until memory is written", cached, ":= a * b b; := b 1; := c a", "mov b, r0; mul b, r0; mov r0, a; mov #1, b; mov a, c"},
		{"or a label is passed", cached, ":= a * b b; on: := c a", "mov b, r0; mul b, r0; mov r0, a; L5_0: mov a, c"},
		{"a volatile one never is", cached, ":= v * b b; := c v", "mov b, r0; mul b, r0; mov r0, v; mov v, c"},
		{"scalars lie before arrays", nil, "var t: word[9]; volatile var x: byte; volatile var y: word; := y @.word &t; := x x", "mov 4(sp), 2(sp); mov 0(sp), 0(sp)"},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := "var a, b, c: word\nvar p: ptr\nvolatile var v: word\nfunc f() { " + c.body + " }"
			edits := append([]string{"rule goto:", "rule frame: place.word(m) -> \"@\" \"&local\"(m)\nrule goto:"}, c.edits...)
			lirtest.Want(t, lirtest.After(t, lirtest.Toy(t, edits...), codegen.Match, text), c.want)
		})
	}
}
