package check_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/check"
	"github.com/affix/affix/targets"
)

func load(text string) (*targets.Target, error) {
	return targets.New(&source.File{Name: "test.afx", Text: []byte(text)}, nil)
}

func replayer(backend *codegen.Target) check.Replay {
	return func(input *source.File) error {
		if backend.Machine == nil {
			_, err := backend.Match(input, codegen.Options{})
			return err
		}
		module, err := ir.Parse(input)
		if err != nil {
			return err
		}
		return backend.Compile(io.Discard, module, codegen.Options{})
	}
}

func run(t testing.TB, target *targets.Target) *check.Report {
	t.Helper()
	report, err := check.Run(target.Description(), replayer(target.Backend))
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func checkText(t testing.TB, text string) *check.Report {
	t.Helper()
	target, err := load(text)
	if err != nil {
		t.Fatal(err)
	}
	return run(t, target)
}

func printed(report *check.Report) string {
	var text strings.Builder
	_ = report.WriteText(&text) // a Builder never fails
	return text.String()
}

// expect compares the kinds of the findings, with "proved" first if it is, and looks for phrases in the report.
func expect(t *testing.T, report *check.Report, kinds string, phrases ...string) {
	t.Helper()
	var got []string
	if report.Proved != "" {
		got = append(got, "proved")
	}
	for _, f := range report.Findings {
		if got = append(got, string(f.Kind)); f.Input != "" && !f.Replayed {
			got = append(got, "unconfirmed")
		}
	}
	if strings.Join(got, " ") != kinds {
		t.Errorf("got %q, want %q, in\n%s", got, kinds, printed(report))
	}
	for _, phrase := range phrases {
		if !strings.Contains(printed(report), phrase) {
			t.Errorf("no %q in\n%s", phrase, printed(report))
		}
	}
}

// rules turns "s -> x; s -> y" into rules named r1, r2 and so on.
func rules(short string) string {
	var text strings.Builder
	for i, rule := range strings.Split(short, ";") {
		if strings.Contains(rule, "->") {
			fmt.Fprintf(&text, "rule r%d: ", i+1)
		}
		text.WriteString(rule + "\n")
	}
	return text.String()
}

func TestBuiltInTargetsAreClean(t *testing.T) {
	for _, name := range targets.Names() {
		target, err := targets.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, run(t, target), "proved")
	}
}

func BenchmarkCheck(b *testing.B) {
	for _, name := range targets.Names() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				target, err := targets.Open(name)
				if err != nil {
					b.Fatal(err)
				}
				run(b, target)
			}
		})
	}
	b.Run("tree grammar", func(b *testing.B) {
		for b.Loop() {
			checkText(b, treeGrammar(250, true))
		}
	})
}

func TestBareGrammars(t *testing.T) {
	const tree = `; e -> "+" e e; e -> "*" e e; e -> "r"; e -> 4`
	for _, c := range []struct {
		name, grammar, kinds string
		phrases              []string
	}{
		{"early shift", `e -> "+" "r" "*" "r" 4` + tree, "early-shift", []string{`e -> "+" "r" LAshift("*" "r" 4) "*" "r" 4`}},
		{"mended as suggested", `e -> "+" "r" LAshift("*" "r" 4) "*" "r" 4` + tree, "proved", nil},
		{"pattern too short", `e -> "+" "r" LAshift("*" "r") "*" "r" 4` + tree, "early-shift", []string{"input: + r * r r\n"}},
		{"two causes", `e -> "+" "r" "*" "r" 4; e -> "*" 4 "+" 4 4` + tree, "early-shift early-shift", nil},
		{"literal agrees with the look-ahead", `s -> "+" x LAshift(0) 0; s -> "+" y "number"; y -> x; x -> "x"`, "proved", nil},
		{"literal disagrees", `s -> "+" LAshift("x" 1) "x" 0; s -> "+" y "number"; y -> "x"`, "proved never-fires", nil},
		{"ranges that meet", `s -> "number"(n) if n < 5; s -> "number"(n) if n >= 5`, "proved", nil},
		{"ranges with a gap", `s -> "number"(n) if n < 5; s -> "number"(n) if n > 5`, "refused", []string{"input: 5\n"}},
		{"complementary", `s -> x(n) if odd(n); s -> x(n) if !odd(n); x(n) -> "number"(n); predicate odd(n) = n & 1 == 1`, "proved", nil},
		{"complementary in two cells", `s -> x "number"(n) if odd(n); s -> y "number"(n) if !odd(n); x -> "a" LAshift(odd); y -> "a";` +
			`predicate odd(n) = n & 1 == 1`, "proved", nil},
		{"condition realised", `s -> x(n) if n != 7; x(n) -> "number"(n)`, "refused", []string{"input: 7\n"}},
		{"condition not realised", `s -> x(n) if n > 0; x(1) -> "a"`, "refused unconfirmed", []string{"only if"}},
		{"precedence", `e -> e "+" e; e -> e "-" e; e -> e "^" e; e -> "-" e; e -> "(" e ")"; e -> "x"; left "+" "-"; right "^"`, "proved", nil},
		{"nonassociative", `e -> e "<" e; e -> "x"; nonassoc "<"`, "dead-end", []string{"input: x < x < x\n", "left or right"}},
		{"greedy list", `s -> l "a"; l -> "a" l; l -> "a"`, "early-shift", []string{"input: a a\n"}},
		{"loop of empty rules", `start s; e -> ; s -> e s "b"; t -> ; s -> t "a"`, "loop limit never-fires", []string{"input: a\n"}},
		{"shadowed", `s -> "a" x; s -> "a" x !LAshift("x"); x -> "x"`, "proved never-fires", []string{"r2 can never fire", "shadowed by r1 (line 1)"}},
		{"useless symbols", `s -> "a"; s -> b; b -> "b" b; c -> "c"`, "proved unproductive unused", nil},
	} {
		t.Run(c.name, func(t *testing.T) { expect(t, checkText(t, rules(c.grammar)), c.kinds, c.phrases...) })
	}
}

func TestUndecided(t *testing.T) {
	// The predicate puts this dangling else beyond the argument from conflicts.
	expect(t, checkText(t, rules(`s -> "if" s; s -> "if" s LAshift("else") "else" s; s -> "x"`)), "limit", "undecided")

	// Its one sentence has 2^40 tokens.
	text := `s -> n0 LAshift("b") "b"; n40 -> "a"`
	for i := range 40 {
		text += fmt.Sprintf("; n%d -> n%d n%[2]d", i, i+1)
	}
	if report := checkText(t, rules(text)); report.Failed() {
		t.Error(printed(report))
	}
}

// treeGrammar is shaped as one imported from lburg: chain rules, and nested patterns that are guarded or not.
func treeGrammar(operators int, guarded bool) string {
	text := `stmt -> reg; rc -> con; rc -> reg; mrc -> mem; mrc -> rc; addr -> con; addr -> reg; reg -> con; reg -> mem;` +
		`con -> "cnst"; reg -> "vreg"; mem -> "load" addr; stmt -> "store" addr rc`
	operands := []string{"reg", "rc", "mrc"}
	for i := range operators {
		text += fmt.Sprintf(`; reg -> "op%d" reg %s`, i, operands[i%3])
	}
	for i := 0; i < operators; i += 2 {
		guard := ""
		if guarded {
			guard = fmt.Sprintf(`LAshift("op%d" "load" "vreg" "op1" "vreg" "cnst")`, i)
		}
		text += fmt.Sprintf(`; stmt -> "store" addr %s "op%d" "load" "vreg" "op1" "vreg" "cnst"`, guard, i)
		text += fmt.Sprintf(`; addr -> "op%d" reg con`, i)
	}
	return rules(text)
}

func TestTreeGrammarsAreDecided(t *testing.T) {
	for _, guarded := range []bool{false, true} {
		report := checkText(t, treeGrammar(40, guarded))
		for _, f := range report.Findings {
			if f.Severity == check.Undecided || f.Input != "" && !f.Replayed {
				t.Error(f)
			}
		}
		if report.Failed() == guarded {
			t.Errorf("guarded %v:\n%s", guarded, printed(report))
		}
	}
}

func TestExampleGrammars(t *testing.T) {
	for name, kinds := range map[string]string{
		"blocking": "early-shift", "chain_loop": "loop never-fires", "coercion": "refused", "lr1_not_lalr": "wrong-reduction never-fires",
		"dangling_else": "proved", "decrement_branch": "proved", "lalr_not_slr": "proved", "shielding": "proved",
	} {
		target, err := targets.Open("../../testdata/grammars/" + name + ".afx")
		if err != nil {
			t.Fatal(err)
		}
		expect(t, run(t, target), kinds)
	}
}
