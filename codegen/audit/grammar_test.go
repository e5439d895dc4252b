package audit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/audit"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

func file(name, text string) *source.File { return &source.File{Name: name, Text: []byte(text)} }

// describe returns a function that begins an audit of a description.
func describe(t *testing.T, text string, options codegen.Options) func(audit.Measure) *audit.Audit {
	t.Helper()
	d, err := md.Load(file("test.afx", text))
	if err != nil {
		t.Fatal(err)
	}
	target, err := load.Target(d)
	if err != nil {
		t.Fatal(err)
	}
	return func(measure audit.Measure) *audit.Audit { return audit.New(d, target, measure, options) }
}

func auditSentences(t *testing.T, grammar, sentences string) *audit.Report {
	t.Helper()
	a := describe(t, grammar, codegen.Options{})(audit.ByCost)
	if err := a.Sentences(file("input", sentences)); err != nil {
		t.Fatal(err)
	}
	return &a.Report
}

// apply makes a fix to a description whose rule is on one line, and ends in its cost if the fix is a guard.
func apply(text string, fix audit.Fix) string {
	lines := strings.Split(text, "\n")
	at := fix.Rule.Line - 1
	switch fix.Kind {
	case audit.Guard:
		lines[at] = strings.Replace(lines[at], " cost ", " "+fix.Predicate+" cost ", 1)
	case audit.Relax:
		lines[at] = strings.Replace(lines[at], fix.Predicate, "", 1)
	}
	if rule := lines[at]; fix.Above != nil {
		lines = slices.Insert(slices.Delete(lines, at, at+1), fix.Above.Line-1, rule)
	}
	return strings.Join(lines, "\n")
}

func TestKnownGapsAndTheirFixes(t *testing.T) {
	for _, c := range []struct {
		name, grammar, sentence string
		matcher, cheapest       int64
		fixes                   []string
	}{
		{"early commitment", `start w
			rule widen: w -> b cost 2
			rule narrow: n -> b cost 0
			rule add: w -> "+" w w cost 1
			rule step: w -> "+" n 1 cost 1
			rule one: w -> 1 cost 1
			rule byte: b -> "b" cost 0`, "+ b 1", 4, 1,
			[]string{"move narrow (line 3) above widen (line 2)", "end the right side of widen (line 2) with !LAshift(1)"}},
		{"general rule first", `start r
			rule one: r -> 1 cost 1
			rule add: r -> "+" r r cost 2
			rule increment: r -> "+" r 1 cost 1
			rule register: r -> "r" cost 0`, "+ r 1", 3, 1,
			[]string{"move increment (line 4) above one (line 2)"}},
		{"greedy shift", `start r
			rule fused: r -> "@" "r" "x" cost 5
			rule pair: r -> "@" r x cost 1
			rule register: r -> "r" cost 0
			rule x: x -> "x" cost 1`, "@ r x", 5, 2,
			[]string{`end the right side of register (line 4) with LAshift("x"), and move it above fused (line 2)`}},
		{"needless predicate", `start r
			rule cheap: r -> "r" !LAshift("y") cost 1
			rule dear: r -> "r" cost 4
			rule use: r -> "+" r "y" cost 1`, "+ r y", 5, 2,
			[]string{`drop or weaken !LAshift("y") in cheap (line 2)`}},
		{"inherited affix", `start s
			nonterminal v(in limit)
			rule top: s -> "number"(n) v(n + 1) cost 0
			rule long: v(limit) -> "number"(k) cost 3
			rule short: v(limit) -> "number"(k) if k < limit cost 1`, "4 4\n4 5", 6, 4,
			[]string{"move short (line 5) above long (line 4)"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := auditSentences(t, c.grammar, c.sentence)
			if r.Matcher.Cost != c.matcher || r.Cheapest.Cost != c.cheapest || len(r.Causes) != 1 {
				t.Fatalf("got %+v, want %d against %d for one cause", r, c.matcher, c.cheapest)
			}
			var fixes []string
			for _, fix := range r.Causes[0].Cases[0].Fixes {
				if fix.Kind == audit.Condition {
					continue
				}
				fixes = append(fixes, fix.String())
				if fixed := auditSentences(t, apply(c.grammar, fix), c.sentence); fixed.Matcher.Cost != c.cheapest || fixed.Gap() != 0 {
					t.Errorf("after %q: %+v", fix, fixed)
				}
			}
			if diff := cmp.Diff(c.fixes, fixes); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestConditionsAreReal(t *testing.T) {
	for name, rule := range map[string]string{
		"condition":         `"number"(a) "number"(b) if a == b`,
		"affix in pattern":  `"number"(a) LAshift(a) "number"`,
		"test on the token": `"number"(a) LAshift("number"(a)) "number"`,
		"number":            `"number" 3`,
	} {
		r := auditSentences(t, "rule dear: s -> \"number\" \"number\" cost 9\nrule cheap: s -> "+rule+" cost 1", "3 3\n3 4")
		if r.Matcher.Cost != 18 || r.Cheapest.Cost != 10 {
			t.Errorf("%s: %d against %d, want 18 against 10", name, r.Matcher.Cost, r.Cheapest.Cost)
		}
	}
}

func TestExternPredicate(t *testing.T) {
	even := func(_ *codegen.Gen, args []codegen.Operand) codegen.Operand {
		return codegen.Bool(args[0].Value%2 == 0)
	}
	a := describe(t, `extern predicate even(n)
		rule dear: s -> "number" cost 5
		rule cheap: s -> "number"(n) if even(n) cost 1`, codegen.Options{Externs: map[string]codegen.Extern{"even": even}})(audit.ByCost)
	if err := a.Small(1); err != nil || a.Report.Matcher.Cost != 20 || a.Report.Cheapest.Cost != 8 {
		t.Errorf("of 0, 1, 2 and 1000: %+v, %v", a.Report, err)
	}
}

func TestEndlessSearchIsLeftOut(t *testing.T) {
	for name, loop := range map[string]string{"new affixes": "v(n + 1) -> v(n) cost 0", "negative cost": "v(n) -> v(n) cost -1"} {
		r := auditSentences(t, "rule top: s -> v(n) cost 1\nrule leaf: v(0) -> \"x\"\nrule again: "+loop, "x")
		if r.TooLarge != 1 || r.Statements != 0 {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

type treeRule struct {
	left  string
	right []string // nonterminals are in capitals
	cost  int64
}

var arities = map[string]int{"a": 0, "b": 0, "u": 1, "p": 2, "q": 2}

func randomTree(random *rand.Rand, depth int, leaves ...string) []string {
	if depth == 0 || random.IntN(4) == 0 {
		return []string{leaves[random.IntN(len(leaves))]}
	}
	tree := []string{[]string{"u", "p", "q"}[random.IntN(3)]}
	for range arities[tree[0]] {
		tree = append(tree, randomTree(random, depth-1, leaves...)...)
	}
	return tree
}

func randomGrammar(random *rand.Rand) (rules []treeRule, text string) {
	for _, rule := range []string{"R a", "R b", "R u R", "R p R R", "R q R R", "R S", "S a", "T b", "S T"} {
		rules = append(rules, treeRule{left: rule[:1], right: strings.Fields(rule[1:])})
	}
	for range 8 {
		rules = append(rules, treeRule{left: string("RST"[random.IntN(3)]), right: randomTree(random, random.IntN(3), "R", "S", "T", "R", "a")})
	}
	random.Shuffle(len(rules), func(i, j int) { rules[i], rules[j] = rules[j], rules[i] })
	text = "start R\n"
	for i := range rules {
		rules[i].cost = random.Int64N(6)
		text += fmt.Sprintf("rule r%d: %s ->", i, rules[i].left)
		for _, symbol := range rules[i].right {
			if _, isTerminal := arities[symbol]; isTerminal {
				symbol = `"` + symbol + `"`
			}
			text += " " + symbol
		}
		text += fmt.Sprintf(" cost %d\n", rules[i].cost)
	}
	return rules, text
}

const impossible = math.MaxInt32

// bruteForce tries every rule at every node, and returns the least cost of deriving the tree
// that input begins with. Chain holds the nonterminals already tried for this node.
func bruteForce(rules []treeRule, symbol string, input []string, chain string) int64 {
	best := int64(impossible)
	for _, rule := range rules {
		if rule.left != symbol || strings.Contains(chain, symbol) {
			continue
		}
		cost, rest := rule.cost, input
		for i := 0; i < len(rule.right) && cost < impossible; i++ {
			if _, isTerminal := arities[rule.right[i]]; isTerminal {
				if rule.right[i] != rest[0] {
					cost = impossible
				}
				rest = rest[1:]
				continue
			}
			cost += bruteForce(rules, rule.right[i], rest, []string{chain + symbol, ""}[min(i, 1)])
			for open := 1; open > 0; rest = rest[1:] {
				open += arities[rest[0]] - 1
			}
		}
		best = min(best, cost)
	}
	return best
}

func TestAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	compared, gaps := 0, 0
	for range 150 {
		rules, text := randomGrammar(random)
		begin := describe(t, text, codegen.Options{})
		for range 10 {
			tree, a := randomTree(random, 3, "a", "b"), begin(audit.ByCost)
			if err := a.Sentences(file("input", strings.Join(tree, " "))); err != nil {
				if !strings.Contains(err.Error(), "the matcher blocks") && !strings.Contains(err.Error(), "the matcher loops") {
					t.Fatalf("%v\n%s", err, text)
				}
				continue
			}
			if want := bruteForce(rules, "R", tree, ""); a.Report.Cheapest.Cost != want {
				t.Fatalf("%v: the cheapest is %d, want %d\n%s", tree, a.Report.Cheapest.Cost, want, text)
			}
			compared, gaps = compared+1, gaps+len(a.Report.Causes)
		}
	}
	if compared < 500 || gaps < 100 {
		t.Errorf("only %d trees compared, %d with a gap", compared, gaps)
	}
}

func TestSmallSentencesAreAllTheTrees(t *testing.T) {
	a := describe(t, "rule leaf: t -> \"x\" cost 1\nrule node: t -> \"+\" t t", codegen.Options{})(audit.ByCost)
	// The Catalan numbers 1, 1, 2, 5 and 14 count the trees of 1 to 5 leaves.
	if err := a.Small(9); err != nil || a.Report.Statements != 23 || a.Report.Cheapest.Cost != 1+2+2*3+5*4+14*5 {
		t.Errorf("%+v, %v", a.Report, err)
	}
}
