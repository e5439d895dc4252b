package yacc

import (
	"flag"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/internal/lrtest"
	"github.com/affix/affix/md/lr"
	"github.com/affix/affix/targets"
)

var programs = flag.Int("programs", 16, "how many random programs to parse for each target")

// exportOf loads a description, and builds its export.
func exportOf(t *testing.T, nameOrPath string, l Language) (*targets.Target, parser) {
	t.Helper()
	target, err := targets.Open(nameOrPath)
	if err != nil {
		t.Fatal(err)
	}
	e, err := New(target.Description())
	if err != nil {
		t.Fatal(err)
	}
	return target, build(t, e, l, "")
}

// The input is just what cases.tsv has: no answers are recorded.
func TestCases(t *testing.T) {
	inBothLanguages(t, func(t *testing.T, l Language) {
		backends, parsers := map[string]*targets.Target{}, map[string]parser{}
		for _, c := range lrtest.Cases(t, grammars) {
			if backends[c.File] == nil {
				backends[c.File], parsers[c.File] = exportOf(t, grammars+"/"+c.File, l)
			}
			got, accepted := parsers[c.File].run(t, []byte(c.Input))
			if complaint, fails := map[string]string{"blocks": "syntax error", "loops": "the rules loop"}[c.Want]; fails {
				if accepted || !strings.HasSuffix(got, complaint) {
					t.Errorf("%s on %s: got %q, want %q", c.File, c.Input, got, complaint)
				}
			} else if matched := matchWords(t, backends[c.File], c.Input); got != c.Want || got != matched {
				t.Errorf("%s on %s: got %q, want %q; the matcher has %q", c.File, c.Input, got, c.Want, matched)
			}
		}
	})
}

func matchWords(t *testing.T, target *targets.Target, input string) string {
	t.Helper()
	trace := &codegen.Trace{}
	if _, err := target.Backend.Match(&source.File{Text: []byte(input)}, codegen.Options{Trace: trace}); err != nil {
		t.Fatal(err)
	}
	return strings.Join(explain.Reductions(&target.Backend.Grammar, trace), " ")
}

// Integers stand for "number", and the markers of inherited affixes are not reported.
func TestExamples(t *testing.T) {
	inBothLanguages(t, func(t *testing.T, l Language) {
		for file, input := range map[string]string{"calculator.afx": "- 2 * 2 - ( 7 - -3 ) * 4 < 1", "product.afx": "3 * 5 * 4"} {
			target, p := exportOf(t, "../../testdata/examples/"+file, l)
			want := matchWords(t, target, input)
			if got, _ := p.run(t, []byte(input)); got != want {
				t.Errorf("%s: got %q, want %q", file, got, want)
			}
			if got, _ := p.run(t, []byte("3 * -x")); got != "unknown terminal -x" {
				t.Errorf("%s: got %q", file, got)
			}
		}
	})
}

// A sentence is what the matcher did between two labels.
type sentence struct {
	tokens     []lr.Symbol
	answers    []answer
	reductions int
	rules      []string
}

func sentences(grammar *codegen.Grammar, function *codegen.FunctionTrace) (all []*sentence) {
	var s *sentence
	ended := true
	for _, step := range function.Steps {
		// A label is End to the matcher, so a step past one begins a sentence.
		atEnd := function.Terminals[step.Token] == codegen.End
		if ended && !atEnd {
			s = &sentence{}
			all = append(all, s)
		}
		switch ended = atEnd; step.Kind {
		case codegen.Shift:
			s.tokens = append(s.tokens, lr.Symbol(function.Terminals[step.Token]))
		case codegen.Ask:
			s.answers = append(s.answers, answer{len(s.tokens), s.reductions, lr.AtomID(step.Atom), step.Holds})
		case codegen.Reduce:
			if s.reductions++; !grammar.Rules[step.Rule].Hidden {
				s.rules = append(s.rules, grammar.Rules[step.Rule].Name)
			}
		}
	}
	return all
}

func TestRandomIR(t *testing.T) {
	inBothLanguages(t, func(t *testing.T, l Language) {
		for _, name := range targets.Names() {
			t.Run(name, func(t *testing.T) {
				target, p := exportOf(t, name, l)
				var all []*sentence
				for seed := range uint64(*programs) {
					trace := &codegen.Trace{}
					module := random.Program(seed, random.Options{Layout: target.Backend.Machine.Layout, Floats: true})
					if err := target.Backend.Compile(io.Discard, module, codegen.Options{Trace: trace, VariablesInMemory: seed%4 == 3}); err != nil {
						t.Fatalf("seed %d: %v", seed, err)
					}
					for _, function := range trace.Functions {
						all = append(all, sentences(&target.Backend.Grammar, function)...)
					}
				}
				p.replay(t, all)
			})
		}
	})
}

// replay checks that the parser reduces the rules of each sentence.
func (p parser) replay(t *testing.T, all []*sentence) {
	used, seen := map[string]bool{}, map[string]bool{}
	reductions, answers := 0, 0
	for _, s := range all {
		input := p.input(s.tokens, s.answers)
		if seen[string(input)] {
			continue
		}
		seen[string(input)] = true
		if got, _ := p.run(t, input); !slices.Equal(strings.Fields(got), s.rules) {
			t.Fatalf("got  %s\nwant %s\non\n%s", got, strings.Join(s.rules, " "), input)
		}
		for _, rule := range s.rules {
			used[rule] = true
		}
		reductions, answers = reductions+len(s.rules), answers+len(s.answers)
	}
	t.Logf("%d sentences, %d reductions, %d answers; %d of %d rules", len(seen), reductions, answers, len(used), len(p.grammar.Rules))
	if 2*len(used) < len(p.grammar.Rules) {
		t.Error("too few rules were reduced to show anything")
	}
}
