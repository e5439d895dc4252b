package load_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir/source"
)

func match(t *testing.T, grammar, input string, options codegen.Options) (rules string, affixes []int64, err error) {
	t.Helper()
	target, err := load.File(&source.File{Name: "test.afx", Text: []byte(grammar)})
	if err != nil {
		t.Fatal(err)
	}
	options.Trace = &codegen.Trace{}
	affixes, err = target.Match(&source.File{Name: "input", Text: []byte(input)}, options)
	return strings.Join(explain.Reductions(&target.Grammar, options.Trace), " "), affixes, err
}

func TestExpressions(t *testing.T) {
	for expression, want := range map[string]int64{
		"a + b * 2": 1, "a - b - 1": 9, "a / b": -2, "a % b": 1, "-a >> 1": -4, "a << 62 >> 62": -1, "a << b": 0,
		"~a & 0xf | 1 ^ 3": 10, "a > b && !(a == 7) ? 1 : 2": 2, "b >= 0 || a != 0 ? 1 : 2": 1, "twice(twice(a))": 28,
	} {
		grammar := fmt.Sprintf("function twice(n) = n + n\nrule r: s(%s) -> \"number\"(a) \"number\"(b)", expression)
		if _, got, err := match(t, grammar, "7 -3", codegen.Options{}); err != nil || !slices.Equal(got, []int64{want}) {
			t.Errorf("%s = %v, %v; want %d", expression, got, err, want)
		}
	}
}

func TestDivisionByZeroIsAnError(t *testing.T) {
	_, _, err := match(t, `rule r: s(1 / n) -> "number"(n)`, "0", codegen.Options{})
	if err == nil || !strings.Contains(err.Error(), "divides by zero") {
		t.Errorf("got %v", err)
	}
}

// Had the shift come before the test, the input would block.
func TestConditionIsTestedBeforeTheShift(t *testing.T) {
	const grammar = `
		rule quick: s -> "+" "r" "number"(n)  if n < 8
		rule add:   s -> "+" x x
		rule r:     x -> "r"
		rule n:     x -> "number"`
	for input, want := range map[string]string{"+ r 7": "quick", "+ r 8": "r n add"} {
		if got, _, err := match(t, grammar, input, codegen.Options{}); err != nil || got != want {
			t.Errorf("%s: got %q, %v; want %q", input, got, err, want)
		}
	}
}

func TestLookaheadPatternSeesSeveralTokens(t *testing.T) {
	const grammar = `
		rule indexed:  reg -> "+" "r" LAshift("*" "r" 4) "*" "r" 4
		rule add:      reg -> "+" reg reg
		rule multiply: reg -> "*" reg reg
		rule operand:  reg -> "r"`
	for input, want := range map[string]string{"+ r * r 4": "indexed", "+ r * r r": "operand operand operand multiply add"} {
		if got, _, err := match(t, grammar, input, codegen.Options{}); err != nil || got != want {
			t.Errorf("%s: got %q, %v; want %q", input, got, err, want)
		}
	}
}

func TestLAcoerceHoldsUnlessBothMatchInEitherOrder(t *testing.T) {
	const grammar = `
		rule wide:   s -> word byte
		rule coerce: word -> byte LAcoerce(!1, !"t")
		rule narrow: s -> byte byte
		for operand, name in (1, one), ("t", temp), ("b", plain) { rule name: byte -> operand }`
	for input, want := range map[string]string{"t 1": "narrow", "1 t": "narrow", "b 1": "wide", "t t": "wide", "1 1": "wide"} {
		if got, _, err := match(t, grammar, input, codegen.Options{}); err != nil || !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %q, %v; want it to end in %s", input, got, err, want)
		}
	}
}

func TestInABareGrammarATemporaryIsAComputedOperand(t *testing.T) {
	const grammar = `
		rule store:     s -> ":=" byte
		rule coerce:    word -> byte LAcoerce(¬1, ¬temporary) LAshift(1, "b", "+")
		rule add:       byte -> "+" word byte
		rule increment: byte -> "+" byte byte
		rule operand:   byte -> "b"
		rule one:       byte -> 1`
	for input, want := range map[string]string{
		":= + b 1":     "operand coerce one add store",
		":= + 1 + b b": "one operand coerce operand add increment store",
		":= + + b b 1": "operand coerce operand add one increment store",
	} {
		if got, _, err := match(t, grammar, input, codegen.Options{}); err != nil || got != want {
			t.Errorf("%s: got %q, %v; want %q", input, got, err, want)
		}
	}
}

func TestExterns(t *testing.T) {
	const grammar = `
		extern predicate prime(n)
		extern action report(n)
		rule prime: s -> "number"(n)  if prime(n)  { report(n) }
		rule other: s -> "number"`
	var reported []int64
	externs := map[string]codegen.Extern{
		"prime": func(_ *codegen.Gen, args []codegen.Operand) codegen.Operand { return codegen.Bool(args[0].Value == 5) },
		"report": func(_ *codegen.Gen, args []codegen.Operand) codegen.Operand {
			reported = append(reported, args[0].Value)
			return codegen.Operand{}
		},
	}
	for input, want := range map[string]string{"5": "prime", "6": "other"} {
		if got, _, err := match(t, grammar, input, codegen.Options{Externs: externs}); err != nil || got != want {
			t.Errorf("%s: got %q, %v; want %q", input, got, err, want)
		}
	}
	if !slices.Equal(reported, []int64{5}) {
		t.Errorf("reported %v", reported)
	}
	if _, _, err := match(t, grammar, "5", codegen.Options{}); err == nil || !strings.Contains(err.Error(), "extern prime is not bound") {
		t.Errorf("unbound: got %v", err)
	}
}
