package load_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// shown returns how a machine with nested pairs spells an operand. The orders are those of a word and of the wider types.
func shown(t *testing.T, orders [2]string, declarations, operand string) (string, error) {
	t.Helper()
	target, err := load.File(&source.File{Name: "test.afx", Text: fmt.Appendf(nil, `machine "pairs"
		register a(byte "a.b"), b(byte "b.b"), c, d(byte "d.b"), e, f, g, h(byte "h.b")
		register ab = a:b, cd = c:d, ef = e:f, gh = g:h, abcd = ab:cd, efgh = ef:gh
		class single = a, b, c, d; class pair = ab, cd; class four = abcd
		type byte { class single; result a; data "{}"; parts "<({})", ">({})" }
		type word { class single; result a; data "{}"; order %s }
		type long { class pair; result ab; data "{}"; order %[2]s }
		type quad { class four; result abcd; data "{}"; order %[2]s }
		type float { class pair; result ab }
		convention { pointer word; int word; arguments pushed; slot 2; locals upward }
		syntax { comment "#"; symbol "{}"; label "L{}"; text "t"; data "d"; export "{}"; align "{}"; zero "{}"; list "/", "-" }
		mode at(k) "[{k}]"
		mode popped "pop" steps
		instruction show (x) size 1 spelled "show {x}"
		function global(k) = at(k); function local(k) = at(k); function incoming(k) = at(k)
		function m(T: type) = as(at(0), T)
		action prologue { }; action epilogue { }
		for T in byte, word, long, quad, float { action move.T(x, y) { } }
		%s
		rule goto: statement -> "goto" "label"(l) { emit show %s }`, orders[0], orders[1], declarations, operand)})
	if err != nil {
		t.Fatal(err)
	}
	module, err := ir.Parse(&source.File{Text: []byte("func f() {\nl:\ngoto l\n}\n")})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	err = target.Compile(&out, module, codegen.Options{})
	_, rest, _ := strings.Cut(out.String(), "show ")
	line, _, _ := strings.Cut(rest, "\n")
	return line, err
}

func TestNarrow(t *testing.T) {
	little, big, middle := [2]string{"little", "little"}, [2]string{"big", "big"}, [2]string{"little", "middle"}
	for operand, want := range map[string][3]string{
		"narrow(m(word), byte)":               {"[0]", "[1]", "[0]"},
		"narrow(m(long), byte)":               {"[0]", "[3]", "[2]"},
		"narrow(m(long), word)":               {"[0]", "[2]", "[2]"},
		"narrow(m(long), long)":               {"[0]", "[0]", "[0]"},
		"narrow(m(quad), byte)":               {"[0]", "[7]", "[6]"},
		"narrow(m(quad), long)":               {"[0]", "[4]", "[4]"},
		"narrow(narrow(m(quad), long), byte)": {"[0]", "[7]", "[6]"},
		"as(m(long), byte)":                   {"[0]", "[0]", "[0]"},
	} {
		for i, orders := range [][2]string{little, big, middle} {
			if got, err := shown(t, orders, "", operand); err != nil || got != want[i] {
				t.Errorf("%s with orders %v is %s, %v; want %s", operand, orders, got, err, want[i])
			}
		}
	}
	for operand, want := range map[string]string{
		"narrow(0x12f0, byte)": "-16", "narrow(as(0x12345678, long), word)": "22136", "size(narrow(m(long), word))": "2",
		"narrow(alloc(word), byte)": "a.b", "narrow(alloc(long), word)": "b", "narrow(alloc(long), long)": "a",
		"narrow(alloc(quad), long)": "c", "narrow(alloc(quad), byte)": "d.b",
		"narrow(ef, word)": "f", "narrow(ef, long)": "e", "narrow(efgh, long)": "g", "narrow(efgh, byte)": "h.b",
	} {
		if got, err := shown(t, big, "", operand); err != nil || got != want {
			t.Errorf("%s is %s, %v; want %s", operand, got, err, want)
		}
	}
	for operand, want := range map[string]string{
		"narrow(m(byte), word)": "cannot make a word of a byte", "narrow(m(float), word)": "cannot make a word of a float",
		"narrow(alloc(long), quad)": "cannot make a quad of a long",
		"narrow(at(0), byte)":       "type of the memory", "narrow(as(popped, word), byte)": "which steps", "narrow(m(long), word)": "orders differ",
	} {
		if _, err := shown(t, [2]string{"little", "big"}, "", operand); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", operand, err, want)
		}
	}
}

func TestADescriptionsOwnNarrowWins(t *testing.T) {
	for declarations, operand := range map[string]string{
		"function narrow(x, T: type) = 7":              "narrow(m(long), byte)",
		"action narrow -> r { r = 7 }":                 "narrow",
		"action seven -> r { narrow = 7; r = narrow }": "seven",
		"function same(narrow) = narrow":               "same(7)",
		`mode narrow(k) "{k}"`:                         "narrow(7)",
		"class narrow = a":                             "a in narrow ? 7 : 8",
	} {
		if got, err := shown(t, [2]string{"big", "big"}, declarations, operand); err != nil || got != "7" {
			t.Errorf("with %s, got %s, %v", declarations, got, err)
		}
	}
}
