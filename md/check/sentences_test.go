package check_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/check"
	"github.com/affix/affix/md/lr"
)

var grammarCount = flag.Int("grammars", 50, "how many random grammars to hold against their sentences")

func randomGrammar(r *rand.Rand) string {
	terminals, nonterminals := []string{`"a"`, `"b"`, `"c"`}, []string{"s", "x", "y"}[:1+r.IntN(3)]
	pick := func(words []string) string { return words[r.IntN(len(words))] }
	var lines []string
	guarded := r.IntN(2) == 0
	for i := range len(nonterminals) + 1 + r.IntN(3) {
		line := nonterminals[i%len(nonterminals)] + " ->"
		for range []int{0, 1, 1, 1, 2, 2, 3, 3}[r.IntN(8)] {
			line += " " + pick(slices.Concat(terminals, nonterminals))
			if guarded && r.IntN(6) == 0 {
				line += fmt.Sprintf(" %sLAshift(%s%s)", pick([]string{"", "!"}), pick([]string{"", "_ ", `"a" `}), pick(terminals))
			}
		}
		lines = append(lines, line)
	}
	if r.IntN(3) == 0 {
		lines = append(lines, pick([]string{"left", "right", "nonassoc"})+` "a" "b"`)
	}
	return rules(strings.Join(lines, ";"))
}

// sentences returns all that have at most longest tokens, each token one letter.
func sentences(g *lr.Grammar, longest int) []string {
	sets := make([]map[string]bool, len(g.Symbols))
	for s := range sets {
		if sets[s] = map[string]bool{}; g.IsTerminal(lr.Symbol(s)) {
			sets[s][g.Symbols[s].Name[1:2]] = true
		}
	}
	for changed := true; changed; {
		changed = false
		for _, rule := range g.Rules {
			runs := map[string]bool{"": true}
			for _, s := range rule.Right {
				longer := map[string]bool{}
				for run := range runs {
					for next := range sets[s] {
						if len(run)+len(next) <= longest {
							longer[run+next] = true
						}
					}
				}
				runs = longer
			}
			before := len(sets[rule.Left])
			maps.Copy(sets[rule.Left], runs)
			changed = changed || len(sets[rule.Left]) > before
		}
	}
	return slices.Sorted(maps.Keys(sets[g.Start]))
}

// Every claim about a random grammar is held against the real matcher on all its short sentences.
func TestAgainstAllShortSentences(t *testing.T) {
	const longest = 6
	verdicts := map[string]int{}
	for seed := range uint64(*grammarCount) {
		text := randomGrammar(rand.New(rand.NewPCG(seed, 4)))
		target, err := load(text)
		if err != nil {
			continue
		}
		report, all := run(t, target), sentences(target.Description().Grammar, longest)
		fail := func(format string, args ...any) {
			t.Fatalf("seed %d: %s\n%s\n%s", seed, fmt.Sprintf(format, args...), text, printed(report))
		}
		shortest, fired := longest+1, map[string]bool{}
		for _, sentence := range all {
			trace := &codegen.Trace{}
			input := &source.File{Text: []byte(strings.Join(strings.Split(sentence, ""), " "))}
			if _, err := target.Backend.Match(input, codegen.Options{Trace: trace}); err != nil {
				shortest = min(shortest, len(sentence))
			}
			for _, rule := range explain.Reductions(&target.Backend.Grammar, trace) {
				fired[rule] = true
			}
		}
		reported, verdict := longest+1, map[bool]string{true: "faulty", false: "proved"}[report.Failed()]
		for _, f := range report.Findings {
			switch sentence := strings.ReplaceAll(f.Input, " ", ""); {
			case f.Severity == check.Undecided:
				verdict += ", undecided"
			case f.Kind == check.NeverFires && fired[f.Rules[0]]:
				fail("%s fires", f.Rules[0])
			case f.Severity == check.Error && (!f.Replayed || len(sentence) <= longest && !slices.Contains(all, sentence)):
				fail("%q is no counterexample", f.Input)
			case f.Severity == check.Error:
				reported = min(reported, len(sentence))
			}
		}
		if verdicts[verdict]++; reported != shortest && (report.Proved != "" || !strings.Contains(verdict, "undecided")) {
			fail("the shortest sentence that fails has %d tokens", shortest)
		}
	}
	if t.Log(verdicts); verdicts["proved"] == 0 || verdicts["faulty"] == 0 {
		t.Error("the grammars are too alike")
	}
}
