package report

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/md/internal/lrtest"
	"github.com/affix/affix/md/lr"
)

const grammars = "../../../testdata/grammars"

func report(t *testing.T, g *lr.Grammar, m lr.Method, o Options) string {
	t.Helper()
	var out strings.Builder
	a, err := lr.Build(g, m)
	if err == nil {
		err = Write(&out, a, o)
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestManual(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/tables.md")
	if err != nil {
		t.Fatal(err)
	}
	g := lrtest.File(t, grammars, "dangling_else.afx")
	a, _ := lrtest.Table(t, g)
	var stats strings.Builder
	if err := WriteStats(&stats, a); err != nil {
		t.Fatal(err)
	}
	for _, output := range []string{report(t, g, lr.LALR, Options{}), stats.String()} {
		if !strings.Contains(string(manual), ".afx\n"+output+"```") {
			t.Errorf("the manual does not show\n%s", output)
		}
	}
}

func TestText(t *testing.T) {
	operators := lrtest.Grammar("nonassoc <\nleft +\nrule less: e -> e < e\nrule add: e -> e + e\nrule none: e ->\nrule lost: x -> +")
	for _, c := range []struct {
		g    *lr.Grammar
		m    lr.Method
		o    Options
		want string
	}{
		{lrtest.File(t, grammars, "lr1_not_lalr.afx"), lr.LALR, Options{}, `
conflict in state 4 on "d" "e", decided by file order
  input: "a" "c" . "d"
  1. reduce x: x -> "c" .  (wins)
       ad("a" x("c" .) "d") $end
  input: "b" "c" . "d"
  2. reduce y: y -> "c" .
       bd("b" y("c" .) "d") $end
`},
		{lrtest.File(t, grammars, "lr1_not_lalr.afx"), lr.LR1, Options{}, "canonical LR(1): 6 rules, 15 states, 0 conflicts\n"},
		{lrtest.File(t, grammars, "lalr_not_slr.afx"), lr.SLR, Options{}, `"=" never follows it here`},
		{lrtest.File(t, grammars, "coercion.afx"), lr.LALR, Options{Rules: []string{"increment"}}, `
  state 14: byte -> "+" byte [LAshift(1)] 1 .  {$end "+" 1 "b"}

conflict in state 8 on 1, decided by predicate
  input: ":=" "+" "b" . 1
  1. shift increment: byte -> "+" byte . [LAshift(1)] 1  (wins if its predicates hold)
`},
		{operators, lr.LALR, Options{}, "0 conflicts\n  4 settled by precedence and not counted\n  1 rule that no sentence uses, the first being lost\n"},
		{operators, lr.LALR, Options{States: []lr.StateID{0}}, "  + none: e -> .  {$end < +}\n  on e go to state 1\n"},
		{operators, lr.LALR, Options{States: []lr.StateID{5}}, "e < e .  (nonassociative: an error)"},
		{operators, lr.LALR, Options{States: []lr.StateID{5}}, "e < e .  (loses by precedence)"},
		{operators, lr.LALR, Options{Rules: []string{"none"}}, "  state 3: e -> .  {$end < +}"},
		{operators, lr.LALR, Options{Rules: []string{"lost"}}, "is in no state"},
	} {
		if got := report(t, c.g, c.m, c.o); !strings.Contains(got, c.want) {
			t.Errorf("got\n%s\nwhich lacks\n%s", got, c.want)
		}
	}
}

func TestSummaryIsShort(t *testing.T) {
	if got := report(t, lrtest.MachineGrammar(300), lr.LALR, Options{}); strings.Count(got, "\n") > 80 || !strings.Contains(got, "Not shown") {
		t.Errorf("got\n%s", got)
	}
}

func TestNoSuchState(t *testing.T) {
	a, _ := lrtest.Table(t, lrtest.File(t, grammars, "dangling_else.afx"))
	var out strings.Builder
	err := Write(&out, a, Options{States: []lr.StateID{0, 12}})
	if err == nil || err.Error() != "there is no state 12: the states are 0 to 11" || out.Len() > 0 {
		t.Errorf("got error %v and output %q", err, &out)
	}
}

const awkward = `"];\N&lt;` + "\n"

func awkwardGrammar() *lr.Grammar {
	g := lrtest.Grammar("rule one: s -> a\nrule two: s -> a")
	g.Symbols[1].Name = awkward
	return g
}

func TestJSON(t *testing.T) {
	var got jsonAutomaton
	if err := json.Unmarshal([]byte(report(t, awkwardGrammar(), lr.LALR, Options{Format: JSON})), &got); err != nil {
		t.Fatal(err)
	}
	if got.StateCount != 4 || len(got.States) != 4 || got.ConflictCount != 1 || got.States[0].Transitions[awkward] != 1 {
		t.Fatalf("got %+v", got)
	}
	want := jsonCandidate{Move: "reduce", jsonItem: jsonItem{0, 1, "one: s -> " + awkward + " .", nil},
		Wins: true, Input: awkward + " . $end", Reading: "one(" + awkward + " .) $end"}
	if diff := cmp.Diff(want, got.States[1].Conflicts[0].Candidates[0], cmp.AllowUnexported(want)); diff != "" {
		t.Error(diff)
	}
}

func TestDOT(t *testing.T) {
	const name = `\"];\\N&amp;lt;` + "\uFFFD"
	got := report(t, awkwardGrammar(), lr.LALR, Options{Format: DOT})
	for _, want := range []string{
		`  0 -> 1 [label="` + name + `"];`,
		`  1 [label="state 1\lone: s -> ` + name + ` .\ltwo: s -> ` + name + ` .\l", color=red];`,
		`  0 -> 2 [label="s", style=dashed];`,
	} {
		if !strings.Contains(got, want+"\n") {
			t.Errorf("got\n%s\nwhich lacks\n%s", got, want)
		}
	}
}
