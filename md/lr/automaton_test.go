package lr_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/md/internal/lrtest"
	"github.com/affix/affix/md/lr"
)

func build(t testing.TB, g *lr.Grammar, m lr.Method) *lr.Automaton {
	t.Helper()
	a, err := lr.Build(g, m)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestCounts(t *testing.T) {
	// States, then conflicts, for SLR, LALR and LR(1).
	for file, want := range map[string][6]int{
		"lalr_not_slr.afx":  {11, 1, 11, 0, 15, 0},
		"lr1_not_lalr.afx":  {14, 2, 14, 2, 15, 0},
		"dangling_else.afx": {12, 1, 12, 1, 21, 1},
	} {
		var got [6]int
		for i, m := range []lr.Method{lr.SLR, lr.LALR, lr.LR1} {
			a := build(t, lrtest.File(t, grammars, file), m)
			got[2*i], got[2*i+1] = a.StateCount(), a.ConflictCount()
		}
		if got != want {
			t.Errorf("%s: got %v, want %v", file, got, want)
		}
	}
}

// FOLLOW of a nonterminal is the union of its LALR look-aheads over all states.
func TestSLRLookaheadsAreFollow(t *testing.T) {
	for seed := range uint64(200) {
		g := lrtest.RandomGrammar(rand.New(rand.NewPCG(seed, 2)), lrtest.Features{})
		slr, lalr := build(t, g, lr.SLR), build(t, g, lr.LALR)
		follow := map[lr.Symbol][]lr.Symbol{}
		eachItem(lalr, func(s lr.StateID, it lr.Item) {
			left := g.Rules[it.Rule].Left
			follow[left] = slices.Compact(slices.Sorted(slices.Values(append(follow[left], lalr.Lookaheads(s, it)...))))
		})
		eachItem(slr, func(s lr.StateID, it lr.Item) {
			if got, want := slr.Lookaheads(s, it), follow[g.Rules[it.Rule].Left]; !slices.Equal(got, want) {
				t.Fatalf("seed %d, %s: got %v, want %v", seed, g.ItemString(it), got, want)
			}
		})
	}
}

func eachItem(a *lr.Automaton, visit func(lr.StateID, lr.Item)) {
	for s := range lr.StateID(a.StateCount()) {
		for _, it := range a.Items(s) {
			if it.Rule != lr.AcceptRule {
				visit(s, it)
			}
		}
	}
}

func TestUselessSymbols(t *testing.T) {
	for grammar, want := range map[string]string{
		"rule s: s -> s a": "blocks",
		"rule bad: s -> a x\nrule x: x -> x a\nrule good: s -> a\nrule far: y -> a": "good",
	} {
		if got, _ := run(t, lrtest.Grammar(grammar), "a", ""); got != want {
			t.Errorf("%s: got %s, want %s", grammar, got, want)
		}
	}
}

func TestMalformedGrammars(t *testing.T) {
	for want, spoil := range map[string]func(*lr.Grammar){
		"terminals":    func(g *lr.Grammar) { g.Terminals = 0 },
		"start symbol": func(g *lr.Grammar) { g.Start = 1 },
		"left side":    func(g *lr.Grammar) { g.Rules[0].Left = 9 },
		"symbol 0":     func(g *lr.Grammar) { g.Rules[0].Right[0] = lr.End },
		"outside":      func(g *lr.Grammar) { g.Rules[0].Guards[0].At = 2 },
		"formula":      func(g *lr.Grammar) { g.Atoms = nil },
	} {
		g := lrtest.Grammar("rule s: s -> a ?p")
		spoil(g)
		if _, err := lr.Build(g, lr.LALR); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one about %q", err, want)
		}
	}
}

// The automaton for "the 30th token from the end is a" must remember 30 tokens.
func TestOutsizeAutomaton(t *testing.T) {
	text := "rule a: s -> a s\nrule b: s -> b s\nrule mark: s -> a n0\nrule end: n30 -> c\n"
	for i := range 30 {
		text += fmt.Sprintf("rule a: n%d -> a n%d\nrule b: n%[1]d -> b n%[2]d\n", i, i+1)
	}
	if _, err := lr.Build(lrtest.Grammar(text), lr.LALR); !errors.As(err, new(*lr.TooLargeError)) {
		t.Errorf("got error %v", err)
	}
}

func TestDeciders(t *testing.T) {
	for grammar, want := range map[string]string{
		"left +\nrule add: e -> e + e\nrule n: e -> n":                          "precedence: e -> e + e .",
		"nonassoc +\nrule add: e -> e + e\nrule n: e -> n":                      "precedence: none",
		"rule add: e -> e + e\nrule n: e -> n":                                  "file order: e -> e . + e",
		"rule one: s -> a\nrule two: s -> a":                                    "file order: s -> a .",
		"rule one: s -> ?p a\nrule two: s -> a":                                 "predicate: s -> [p] a .",
		"start s\nrule x: x -> a\nrule s: s -> x b\nrule ab: s -> a b":          "shift preference: s -> a . b",
		"start s\nrule x: x -> a ?p\nrule s: s -> x b\nrule ab: s -> a b":       "predicate: x -> a . [p]",
		"rule s: s -> x b\nrule x: x -> a\nrule y: s -> a y\nrule b: y -> ?p b": "predicate: s -> a . y",
		"rule again: s -> s ?p\nrule a: s -> a":                                 "file order: $accept -> s . $end",
	} {
		g := lrtest.Grammar(grammar)
		var got []string
		for _, c := range build(t, g, lr.LALR).Conflicts() {
			winner := "none"
			if c.Winner >= 0 {
				winner = g.ItemString(c.Candidates[c.Winner].Item)
			}
			got = append(got, fmt.Sprintf("%s: %s", c.Decider, winner))
		}
		if diff := cmp.Diff([]string{want}, got); diff != "" {
			t.Errorf("%s:\n%s", grammar, diff)
		}
	}
}

// Without guards, the winner that a conflict names is the move in the table.
func TestWinnersAreTheTablesMoves(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 3))
		g := lrtest.RandomGrammar(r, lrtest.Features{Precedence: seed%2 == 0})
		for i := range g.Rules {
			g.Rules[i].Predicated = r.IntN(2) == 0
		}
		a, table := lrtest.Table(t, g)
		for _, c := range a.Conflicts() {
			var want lr.Action
			if c.Winner >= 0 {
				want = moveOf(c.Candidates[c.Winner].Kind, int32(c.Candidates[c.Winner].Item.Rule))
			}
			for s, row := range table.Actions {
				got := moveOf(row[c.Lookahead].Kind, row[c.Lookahead].Target)
				if table.State(lr.TableState(s)) == c.State && got != want {
					t.Fatalf("seed %d: the table does %v in conflict %+v", seed, got, c)
				}
			}
		}
	}
}

func moveOf(kind lr.ActionKind, rule int32) lr.Action {
	if kind != lr.Reduce {
		rule = 0
	}
	return lr.Action{Kind: kind, Target: rule}
}

// A reading is a chain of nested items that leads to the conflict's state. Under LR(1)
// the look-ahead follows every candidate after one and the same input.
func TestReadings(t *testing.T) {
	for seed := range uint64(100) {
		g := lrtest.RandomGrammar(rand.New(rand.NewPCG(seed, 4)), lrtest.Features{})
		a := build(t, g, []lr.Method{lr.LALR, lr.LR1}[seed%2])
		conflicts := a.Conflicts()
		for _, c := range conflicts[:min(len(conflicts), 30)] {
			readings := a.Explain(c)
			for i, reading := range readings {
				var stack []lr.Symbol
				for j, it := range reading.Items {
					stack = append(stack, g.Right(it.Rule)[:it.Dot]...)
					if j+1 < len(reading.Items) && g.Right(it.Rule)[it.Dot] != g.Rules[reading.Items[j+1].Rule].Left {
						t.Fatalf("seed %d: %v do not nest", seed, spell(g, reading.Items))
					}
				}
				if len(reading.Items) == 0 || reading.Items[len(reading.Items)-1] != c.Candidates[i].Item ||
					follow(a, stack) != c.State || a.Method == lr.LR1 && !slices.Equal(reading.Input, readings[0].Input) {
					t.Fatalf("seed %d: %+v does not explain %+v", seed, reading, c)
				}
			}
			if path := a.Path(c.State); follow(a, path) != c.State {
				t.Fatalf("seed %d: %v does not lead to state %d", seed, path, c.State)
			}
		}
	}
}

func follow(a *lr.Automaton, path []lr.Symbol) (s lr.StateID) {
	for _, symbol := range path {
		s, _ = a.Goto(s, symbol)
	}
	return s
}
