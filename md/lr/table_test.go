package lr_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/md/internal/lrtest"
	"github.com/affix/affix/md/lr"
)

const grammars = "../../testdata/grammars"

var guardedCount = flag.Int("guarded", 400, "how many random guarded grammars to hold against the reference")

// run matches an input with the named atoms true. It returns the rules reduced, or
// how the run failed, and the atoms asked.
func run(t *testing.T, g *lr.Grammar, input, holding string) (result, asked string) {
	_, table := lrtest.Table(t, g)
	var questions []string
	r := lrtest.Run(g, table, lrtest.Tokens(g, input), func(q lrtest.Question) bool {
		questions = append(questions, g.Atoms[q.Atom].Name)
		return slices.Contains(strings.Fields(holding), g.Atoms[q.Atom].Name)
	})
	if r.Outcome != lrtest.Accepts {
		r.Rules = []string{string(r.Outcome)}
	}
	return strings.Join(r.Rules, " "), strings.Join(questions, " ")
}

func TestCases(t *testing.T) {
	for _, c := range lrtest.Cases(t, grammars) {
		if got, asked := run(t, lrtest.File(t, grammars, c.File), c.Input, ""); got != c.Want || asked != "" {
			t.Errorf("%s on %s: got %s after asking %q, want %s", c.File, c.Input, got, asked, c.Want)
		}
	}
}

func TestConflictOrder(t *testing.T) {
	const calculator = `nonassoc <
		left + -
		left *
		right ^
		right minus
		rule less: e -> e < e
		rule add: e -> e + e
		rule sub: e -> e - e
		rule mul: e -> e * e
		rule pow: e -> e ^ e
		rule neg: e -> - e %minus
		rule n: e -> n`
	const shiftLate = "start s\nrule early: x -> a ?p\nrule long: s -> a b\nrule late: y -> a ?q\nrule sx: s -> x b\nrule sy: s -> y b"
	const remembered = "rule first: s -> a ?p x c\nrule second: s -> a ?q x c\nrule other: s -> a d\nrule x: x -> b\nrule none: x ->"
	for _, c := range []struct{ name, grammar, input, holding, want, asked string }{
		{"left", calculator, "n - n - n", "", "n n sub n sub", ""},
		{"right", calculator, "n ^ n ^ n", "", "n n n pow pow", ""},
		{"levels", calculator, "n + n * n", "", "n n n mul add", ""},
		{"override", calculator, "- n * n", "", "n neg n mul", ""},
		{"nonassoc", calculator, "n < n < n", "", "blocks", ""},
		{"precedence needs the guard", "left +\nrule add: e -> e + e ?p|LAshift($end)\nrule n: e -> n", "n + n + n", "", "n n n add add", "p"},
		{"earlier predicate beats shift", shiftLate, "a b", "p q", "early sx", "p"},
		{"later predicate is not asked", shiftLate, "a b", "q", "long", "p"},
		{"no predicate gives way", "start s\nrule x: x -> a\nrule long: s -> a ?p b\nrule sx: s -> x b", "a b", "p", "long", "p"},
		{"unless the shift fails", "start s\nrule x: x -> a\nrule long: s -> a ?p b\nrule sx: s -> x b", "a b", "", "x sx", "p"},
		{"shift wins a tie", "rule add: e -> e + e ?p\nrule n: e -> n", "n + n + n", "p", "n n n add add", "p p"},
		{"first answer remembered", remembered, "a b c", "p q", "x first", "p"},
		{"second answer remembered", remembered, "a b c", "q", "x second", "p q"},
		{"over an empty rule", remembered, "a c", "q", "none second", "p q"},
		{"refused at once", remembered, "a b c", "", "blocks", "p q"},
		{"other look-ahead", remembered, "a d", "", "other", ""},
		{"closure guard", "rule s: s -> x\nrule p: x -> ?p y\nrule z: x -> z\nrule y: y -> a\nrule za: z -> a", "a", "", "za z s", "p"},
		{"left to right", "rule s: s -> a ?p&q|r", "a", "r", "s", "p r"},
	} {
		if got, asked := run(t, lrtest.Grammar(c.grammar), c.input, c.holding); got != c.want || asked != c.asked {
			t.Errorf("%s: got %q after asking %q, want %q after %q", c.name, got, asked, c.want, c.asked)
		}
	}
}

func TestAgainstReference(t *testing.T) {
	accepted, refined := 0, 0
	for seed := range uint64(*guardedCount) {
		r := rand.New(rand.NewPCG(seed, 1))
		g := lrtest.RandomGrammar(r, lrtest.Features{Guards: true, Precedence: seed%4 == 0})
		a, err := lr.Build(g, lr.Method(seed%3))
		if err != nil {
			t.Fatal(err)
		}
		table, err := a.Table()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		refined += checkTrees(t, g, table)
		for range 10 {
			input := lrtest.RandomInput(r, g)
			oracle := lrtest.RandomOracle(g, input, r.Uint64())
			got := lrtest.Run(g, table, input, oracle)
			if diff := cmp.Diff(runReference(a, input, oracle), got); diff != "" {
				t.Fatalf("seed %d, input %v (-reference +table):\n%s", seed, input, diff)
			}
			if got.Outcome == lrtest.Accepts {
				accepted++
			}
		}
	}
	if accepted < *guardedCount || refined < *guardedCount {
		t.Errorf("only %d inputs were accepted and %d rows refined", accepted, refined)
	}
}

// checkTrees checks that no cell asks what is known, and counts the refined rows.
func checkTrees(t *testing.T, g *lr.Grammar, table *lr.Table) (refined int) {
	var walk func(a lr.Action, token lr.Symbol, asked []lr.AtomID, group int)
	walk = func(a lr.Action, token lr.Symbol, asked []lr.AtomID, group int) {
		if a.Kind == lr.Refine {
			if kind := table.Actions[a.Target][token].Kind; kind != lr.Shift && kind != lr.Reduce {
				t.Fatalf("a refined row has an action of kind %d", kind)
			}
		}
		if a.Kind != lr.Ask {
			return
		}
		test := table.Tests[a.Target]
		atom := g.Atoms[test.Atom]
		if test.Then == test.Else || slices.Contains(asked, test.Atom) || atom.Exact ||
			atom.On != nil && !slices.Contains(atom.On, token) || group != 0 && atom.Group == group {
			t.Fatalf("%s is asked needlessly on %d after %v", atom.Name, token, asked)
		}
		walk(test.Then, token, append(asked, test.Atom), max(group, atom.Group))
		walk(test.Else, token, append(asked, test.Atom), group)
	}
	for s, row := range table.Actions {
		for token, a := range row {
			walk(a, lr.Symbol(token), nil, 0)
		}
		if table.IsRefined(lr.TableState(s)) {
			refined++
		}
	}
	return refined
}

// variants makes k rules from a pattern in which # is the rule's number.
func variants(k int, pattern string) *lr.Grammar {
	text := "start s\nrule x: x -> c\n"
	for i := range k {
		text += strings.ReplaceAll("rule r#: s -> "+pattern+"\n", "#", fmt.Sprint(i))
	}
	return lrtest.Grammar(text)
}

func TestIndependentGuardsStayLinear(t *testing.T) {
	const k = 40
	for pattern, most := range map[string]struct{ rows, tests int }{
		"a ?p#&q#": {3, 2 * k}, "a ?p#&q# b": {k + 3, 2 * k}, "a ?p#|q# b x": {2*k + 4, 2 * k}, "a ?p# x b": {3*k + 4, k}, "?p# x": {2*k + 3, k},
	} {
		if _, table := lrtest.Table(t, variants(k, pattern)); len(table.Actions) > most.rows || len(table.Tests) > most.tests {
			t.Errorf("%s: %d rows and %d tests for %d rules", pattern, len(table.Actions), len(table.Tests), k)
		}
	}
}

func TestOutsizeTable(t *testing.T) {
	for _, pattern := range []string{"a ?p# b t#", "a ?p# x t#"} {
		a, err := lr.Build(variants(40, pattern), lr.LALR)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := a.Table(); !errors.As(err, new(*lr.TooLargeError)) {
			t.Errorf("%s: got error %v", pattern, err)
		}
	}
}

func spell(g *lr.Grammar, items []lr.Item) []string {
	var lines []string
	for _, it := range items {
		lines = append(lines, g.ItemString(it))
	}
	return lines
}

func TestLiveAndGuardedItems(t *testing.T) {
	g := lrtest.Grammar("rule one: s -> a ?p&!q x\nrule two: s -> a ?r y\nrule three: s -> a ?r d\nrule x: x -> b\nrule y: y -> b")
	a, table := lrtest.Table(t, g)
	tokens := lrtest.Tokens(g, "a b")
	s := lr.TableState(table.Actions[0][tokens[0]].Target)
	if diff := cmp.Diff(a.Items(table.State(s)), table.Live(s)); diff != "" {
		t.Errorf("live items before any test:\n%s", diff)
	}
	if diff := cmp.Diff([]string{"s -> a . [p && !q] x", "s -> a . [r] y"}, spell(g, table.Guarded(s, tokens[1]))); diff != "" {
		t.Errorf("guarded items:\n%s", diff)
	}
	onlyR := table.Tests[table.Tests[table.Actions[s][tokens[1]].Target].Else.Target].Then
	if diff := cmp.Diff([]string{"s -> a . [r] y", "s -> a . [r] d", "y -> . b"}, spell(g, table.Live(lr.TableState(onlyR.Target)))); diff != "" {
		t.Errorf("live items of the refined row:\n%s", diff)
	}
}

func BenchmarkBuildAndTable(b *testing.B) {
	for _, rules := range []int{600, 1000, 10000} {
		b.Run(fmt.Sprint(rules), func(b *testing.B) {
			g := lrtest.MachineGrammar(rules)
			for b.Loop() {
				a, table := lrtest.Table(b, g)
				b.ReportMetric(float64(a.StateCount()), "states")
				b.ReportMetric(float64(len(table.Actions)), "rows")
			}
		})
	}
}
