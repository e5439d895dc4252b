package codegen_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir/source"
)

func randomGrammar(dice *rand.Rand) string {
	pick := func(words ...string) string { return words[dice.IntN(len(words))] }
	var text strings.Builder
	fmt.Fprintf(&text, "%s\nrule a: s -> \"a\"\nrule b: t -> \"b\"\nrule c: u -> \"c\"\n", pick("", `nonassoc "c"`, `left "b" "c"`))
	for i := range 2 + dice.IntN(6) {
		fmt.Fprintf(&text, "rule r%d: %s ->", i, pick("s", "s", "t", "u"))
		for range dice.IntN(4) + dice.IntN(2) {
			text.WriteString(" " + pick("s", "s", "t", "u", `"a"`, `"b"`, `"c"`, `"c"`, `LAshift("a")`, `!LAshift("b" "c")`))
		}
		text.WriteString(pick("\n", "\n", "\n", " { }\n"))
	}
	return text.String()
}

// A traced match makes its moves one at a time; an untraced one makes several at once where it can.
func TestSelectAgreesWithTheTracedMatcher(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	accepted := 0
	for i := range 120 {
		grammar := randomGrammar(dice)
		if i == 0 {
			grammar = "nonassoc \"c\"\nrule compare: s -> s \"c\" s\nrule a: s -> \"a\"\nrule b: s -> \"b\""
		}
		target, err := load.File(&source.File{Name: "random.afx", Text: []byte(grammar)})
		if err != nil {
			t.Fatal(err)
		}
		quick, traced := target.NewMatcher(codegen.Options{}), target.NewMatcher(codegen.Options{Trace: &codegen.Trace{}})
		for code := range 1 << 10 {
			var terminals []codegen.TerminalID
			for ; code > 0; code /= 4 {
				terminals = append(terminals, codegen.TerminalID(code%4))
			}
			sentence, err := target.NewSentence(terminals, nil)
			if err != nil {
				t.Fatal(err)
			}
			got, gotErr := quick.Select(nil, sentence)
			want, wantErr := traced.Select(nil, sentence)
			if (gotErr == nil) != (wantErr == nil) || wantErr == nil && !slices.Equal(got, want) {
				t.Fatalf("%s\non %v: %v, %v; want %v, %v", grammar, terminals, got, gotErr, want, wantErr)
			} else if wantErr == nil {
				accepted++
			}
		}
	}
	if accepted < 300 {
		t.Errorf("only %d sentences were accepted", accepted)
	}
}

func TestSelectGoesDeepAndAllocatesNothing(t *testing.T) {
	const depth = 100_000
	target, err := load.File(&source.File{Text: []byte("rule neg: x -> \"-\" x\nrule leaf: x -> \"v\"")})
	if err != nil {
		t.Fatal(err)
	}
	sentence, _ := target.NewSentence(append(slices.Repeat([]codegen.TerminalID{1}, depth), 2), nil)
	m := target.NewMatcher(codegen.Options{})
	var rules []codegen.RuleID
	allocations := testing.AllocsPerRun(3, func() { rules, err = m.Select(rules[:0], sentence) })
	if err != nil || len(rules) != depth+1 || allocations != 0 {
		t.Errorf("%d rules, %v allocations, %v", len(rules), allocations, err)
	}
}
