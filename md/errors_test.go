package md_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

// In each case, ‸ marks where the caret must point.
type mistake struct{ text, message string }

func (m mistake) check(t *testing.T, prefix string) {
	t.Helper()
	before, after, _ := strings.Cut(prefix+m.text, "‸")
	_, err := md.Load(&source.File{Name: "test.afx", Text: []byte(before + after + "\n")})
	located, ok := errors.AsType[*source.Error](err)
	if !ok {
		t.Errorf("%s\ngot %v, want a located error", m.text, err)
	} else if int(located.Pos.Offset) != len(before) || !strings.Contains(located.Error(), m.message) {
		t.Errorf("%s\ngot %v\nwant %q", m.text, located, m.message)
	}
}

func TestMistakesInGrammars(t *testing.T) {
	for _, m := range []mistake{
		{`‸# nothing`, "has no rules"},
		{`‸rlue a: s -> "x"`, "did you mean rule?"},
		{"rule a: s -> \"x\"\n‸rlue b: s -> \"y\"", "did you mean rule?"},
		{`rule a ‸s -> "x"`, `expected ":"`},
		{`rule a: s ‸= "x"`, `expected "->"`},
		{`rule a: s -> ‸"x`, "not closed"},
		{`rule a: s → "-" 1 ¬LAshift(‸>)`, `write it in quotes: ">"`},
		{`rule a: s → ‸+ s s`, `write it in quotes: "+"`},
		{`rule a: s -> ‸“x”`, "straight double quotes"},
		{`rule a: s -> "x" ‸{`, "never closed"},
		{`rule a: s -> "x" ‸$`, "no meaning"},
		{`rule a: s -> ‸99999999999999999999`, "at most 64 bits"},
		{"rule a: sum -> ‸sun \"+\"", "did you mean sum?"},
		{"rule a: s -> \"x\"\nrule ‸a: s -> \"y\"", "already a rule a, on line 1"},
		{"start ‸t\nrule a: s -> \"x\"", "no rule has t"},
		{`rule a: s -> "x" LAshift(‸"y")`, `no rule has the terminal "y"`},
		{`rule a: s -> "x" ‸LAcoerce(1)`, "two negated tests"},
		{`rule a: s -> ‸!"x"`, "only a predicate can be negated"},
		{`rule a: s(‸v) -> "number"(n) { if n > 0 { v = 1 } }`, "on every path"},
		{`rule a: s(v) -> "number"(count) { v = ‸cuont }`, "did you mean count?"},
		{`rule a: s(v) -> "number"(n) { v = n ‸< 1 }`, "kind int, found bool"},
		{`rule a: s -> "number"(n) "number"(‸n)`, "defined twice"},
		{`rule a: s -> "number"(n) if ‸temporary(n)`, "bare grammar"},
		{"function f(n) = g(n)\nfunction g(n) = ‸f(n)\nrule a: s -> \"x\"", "may not recur"},
		{`rule a: s -> "x" { for i in 3‸..0 { } }`, "write reversed(0..3)"},
		{`rule a: s -> "x" { for i in 0‸..64 { } }`, "at most 64 turns"},
		{`rule a: s -> "x" { for i in 0..3 { ‸i = 0 } }`, "counts the turns"},
		{`rule a: s(‸v) -> "number"(n) { for i in 1..n { v = i } }`, "on every path"},
		{`rule a: s -> "number"(n) { for ‸i in 1..n { for j in 1..n { for k in 1..n { } } } }`, "more than 1000000 tokens"},
		{`for a, b in ‸(1, 2, 3) { }`, "this row has 3 values"},
		{`for t in x { rule ‸a{u}: s -> "x" }`, "u is not the variable of a loop"},
		{"‸register r0\nrule a: s -> \"x\"", "only a machine"},
		{`rule a: s -> "x" if ` + strings.Repeat("(", 100) + "‸(", "nested more than 100"},
	} {
		m.check(t, "")
	}
}

func TestMistakesInMachines(t *testing.T) {
	machine, err := os.ReadFile("../targets/pdp11/pdp11.afx")
	if err != nil {
		t.Fatal(err)
	}
	const rule = `rule x: word(r) -> "+" word(r) word(b) `
	for _, m := range []mistake{
		{rule + `{ emit ‸mvo b, r }`, "did you mean mov?"},
		{rule + `{ emit ‸mov b }`, "takes 2 operands, not 1"},
		{rule + `{ r = alloc(word, ‸genral) }`, "did you mean general?"},
		{rule + `{ r = alloc(‸quad) }`, "no type quad"},
		{rule + `{ emit add ‸b + 1, r }`, "value(x)"},
		{rule + `{ emit add ‸frame_size, r }`, "finished frame"},
		{rule + `{ ‸scratch(b) }`, "not used"},
		{rule + `{ ‸r0 = b }`, "is a register"},
		{rule + `if ‸flagged(b, Z)`, "which a condition cannot do"},
		{rule + `if b is ‸dispalced`, "did you mean displaced?"},
		{`rule x: word(r) -> ‸"swich" word(r)`, "did you mean switch?"},
		{`rule x: word(r) -> ‸"sext" long(r)`, `no IR for this machine has the token "sext".word.long`},
		{`rule x: statement -> ‸"==" "var" 0 "label"`, "not clear from the rule"},
		{`rule x: word(r) -> "neg" ‸word(r, s)`, "has 1 affix, not 2"},
		{`class wide = r0, ‸r9`, "r9 is not a register"},
		{`class ‸odd = r1`, "already declared on line"},
		{`‸instruction halt`, "needs a size"},
		{`instruction halt size 2 ‸kepes`, "did you mean keeps?"},
		{`mode far(k) "{‸j}" size 2`, "j is not defined"},
		{`mode far(k, ‸j) "{k}"`, "one constant"},
		{`type quad { ‸aling 2 }`, "did you mean align?"},
	} {
		m.check(t, string(machine))
	}
}

func TestAllMistakesOfAStageAreReported(t *testing.T) {
	_, err := md.Load(&source.File{Name: "test.afx", Text: []byte("rule a: s -> one\nrule b: s -> two\n")})
	if list, _ := errors.AsType[source.Errors](err); len(list) != 2 {
		t.Errorf("got %v, want two errors", err)
	}
}
