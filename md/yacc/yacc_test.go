package yacc

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/md/internal/lrtest"
	"github.com/affix/affix/md/lr"
)

const grammars = "../../testdata/grammars"

var batches = flag.Int("batches", 1, "how many batches of 25 random grammars to export")

// A parser is the program that a real yacc makes of an export.
type parser struct {
	*Export
	table *lr.Table
	path  string
}

// inBothLanguages runs a test once for Bison and once for goyacc.
func inBothLanguages(t *testing.T, test func(t *testing.T, l Language)) {
	t.Parallel()
	t.Run("c", func(t *testing.T) {
		lrtest.NeedTools(t, "bison", "cc")
		test(t, C)
	})
	t.Run("go", func(t *testing.T) { test(t, Go) })
}

func exportGrammar(g *lr.Grammar) (*Export, error) {
	a, err := lr.Build(g, lr.LALR)
	if err != nil {
		return nil, err
	}
	return fromAutomaton(a)
}

func newParser(t *testing.T, g *lr.Grammar, l Language, user string) parser {
	t.Helper()
	e, err := exportGrammar(g)
	if err != nil {
		t.Fatal(err)
	}
	return build(t, e, l, user)
}

// build makes a program of an export, with the user's code if there is any. No tool may warn.
func build(t *testing.T, e *Export, l Language, user string) parser {
	t.Helper()
	dir, suffix := t.TempDir(), "."+languageNames[l]
	p := parser{e, e.decisions.table, filepath.Join(dir, "parser")}
	text, err := e.Source(l)
	if err != nil {
		t.Fatal(err)
	}
	source := lrtest.WriteFile(t, dir, "parser.y", text)
	files := []string{p.path + suffix}
	if user != "" {
		files = append(files, lrtest.WriteFile(t, dir, "user"+suffix, []byte(user)))
	}
	var messages string
	if l == C {
		if user != "" {
			files = append(files, "-DAFFIX_NO_MAIN")
		}
		messages = lrtest.Command(t, "bison", "-d", "-o", files[0], source) +
			lrtest.Command(t, "cc", append(files, "-std=c99", "-Wall", "-o", p.path)...)
	} else {
		messages = lrtest.Command(t, "go", "tool", "goyacc", "-v", "", "-o", files[0], source) +
			lrtest.Command(t, "go", append([]string{"build", "-o", p.path}, files...)...)
	}
	if messages != "" {
		t.Fatalf("the tools said:\n%s", messages)
	}
	return p
}

// run returns the rules that the parser prints, or its complaint.
func (p parser) run(t *testing.T, input []byte) (output string, accepted bool) {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(p.path)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &stderr
	out, err := cmd.Output()
	if err == nil {
		return strings.TrimSuffix(string(out), "\n"), true
	}
	if cmd.ProcessState == nil || cmd.ProcessState.ExitCode() != 1 {
		t.Fatalf("%v on input\n%s\n%s", err, input, &stderr)
	}
	return strings.TrimSpace(stderr.String()), false
}

// agree checks that the parser does what the table does, and reports whether that is to accept.
func (p parser) agree(t *testing.T, tokens []lr.Symbol, seed uint64) bool {
	t.Helper()
	var answers []answer
	oracle := lrtest.RandomOracle(p.grammar, tokens, seed)
	want := lrtest.Run(p.grammar, p.table, tokens, func(q lrtest.Question) bool {
		answers = append(answers, answer{q.Shifts, q.Reductions, q.Atom, oracle(q)})
		return oracle(q)
	})
	slices.Reverse(answers) // their order does not matter
	input := p.input(tokens, answers)
	got, accepted := p.run(t, input)
	if accepted != (want.Outcome == lrtest.Accepts) || accepted && got != strings.Join(want.Rules, " ") ||
		want.Outcome == lrtest.Blocks && !strings.HasPrefix(got, fmt.Sprintf("after %d shifts", want.Shifts)) {
		t.Fatalf("got %q, but the table %s after %v, on\n%s", got, want.Outcome, want.Rules, input)
	}
	return accepted
}

// union joins grammars into one, so that one run of the tools serves them all.
// A sentence of part i is prefixed by terminal i+1. It also returns each part's symbols.
func union(parts []*lr.Grammar) (*lr.Grammar, [][]lr.Symbol) {
	g := &lr.Grammar{}
	add := func(s lr.SymbolInfo) lr.Symbol {
		s.Name = fmt.Sprint("s", len(g.Symbols))
		g.Symbols = append(g.Symbols, s)
		return lr.Symbol(len(g.Symbols) - 1)
	}
	for range len(parts) + 1 {
		add(lr.SymbolInfo{})
	}
	symbols := make([][]lr.Symbol, len(parts))
	for i, part := range parts {
		symbols[i] = append([]lr.Symbol{lr.End}, collect(part.Symbols[1:part.Terminals], add)...)
	}
	g.Terminals = len(g.Symbols)
	g.Start = add(lr.SymbolInfo{})
	for i, part := range parts {
		symbols[i] = append(symbols[i], collect(part.Symbols[part.Terminals:], add)...)
		rename := func(s lr.Symbol) lr.Symbol { return symbols[i][s] }
		for _, rule := range part.Rules {
			rule.Left, rule.Right = rename(rule.Left), collect(rule.Right, rename)
			rule.Guards = collect(rule.Guards, func(guard lr.Guard) lr.Guard {
				return lr.Guard{At: guard.At, Formula: shiftAtoms(guard.Formula, lr.AtomID(len(g.Atoms)))}
			})
			g.Rules = append(g.Rules, rule)
		}
		g.Rules = append(g.Rules, lr.Rule{Name: "part", Left: g.Start, Right: []lr.Symbol{lr.Symbol(i + 1), rename(part.Start)}})
		for _, atom := range part.Atoms {
			if atom.On != nil {
				atom.On = collect(atom.On, rename)
			}
			atom.Group *= i + 1
			g.Atoms = append(g.Atoms, atom)
		}
	}
	return g, symbols
}

func shiftAtoms(f *lr.Formula, by lr.AtomID) *lr.Formula {
	return &lr.Formula{Op: f.Op, Atom: f.Atom + by, Args: collect(f.Args, func(arg *lr.Formula) *lr.Formula { return shiftAtoms(arg, by) })}
}

func TestRandomGrammars(t *testing.T) {
	inBothLanguages(t, func(t *testing.T, l Language) {
		accepted := 0
		for batch := range uint64(*batches) {
			r := rand.New(rand.NewPCG(batch, 6))
			parts := make([]*lr.Grammar, 25)
			for i := range parts {
				parts[i] = lrtest.RandomGrammar(r, lrtest.Features{Guards: i%5 > 0, Precedence: i%4 == 0})
			}
			g, symbols := union(parts)
			p := newParser(t, g, l, "")
			for n := range 12 * len(parts) {
				i := n % len(parts)
				tokens := collect(lrtest.RandomInput(r, parts[i]), func(s lr.Symbol) lr.Symbol { return symbols[i][s] })
				if p.agree(t, append([]lr.Symbol{lr.Symbol(i + 1)}, tokens...), r.Uint64()) {
					accepted++
				}
			}
		}
		if t.Logf("%d inputs accepted", accepted); accepted < 50**batches {
			t.Error("too few to show anything")
		}
	})
}

func TestMachineGrammar(t *testing.T) {
	inBothLanguages(t, func(t *testing.T, l Language) {
		g := lrtest.MachineGrammar(200)
		p, r, accepted := newParser(t, g, l, ""), rand.New(rand.NewPCG(1, 7)), 0
		for range 200 {
			if p.agree(t, lrtest.RandomInput(r, g), r.Uint64()) {
				accepted++
			}
		}
		if accepted < 20 {
			t.Errorf("only %d inputs were accepted", accepted)
		}
	})
}

// The look-ahead alone tells x from y, but a marker follows each.
func TestMarkersHideNoLookahead(t *testing.T) {
	g := lrtest.Grammar("rule xb: s -> x ?p b\nrule yc: s -> y ?p c\nrule x: x -> a\nrule y: y -> a")
	inBothLanguages(t, func(t *testing.T, l Language) {
		p := newParser(t, g, l, "")
		for input, want := range map[string]string{"a b": "x xb", "a c": "y yc"} {
			if got, _ := p.run(t, []byte(input+" %% 1 1 yes p")); got != want {
				t.Errorf("%s: got %q, want %q", input, got, want)
			}
		}
	})
}

const choice = "rule first: s -> a ?small x\nrule second: s -> a x\nrule x: x -> b"

func TestInputErrors(t *testing.T) {
	inBothLanguages(t, func(t *testing.T, l Language) {
		p := newParser(t, lrtest.Grammar(choice), l, "")
		for input, want := range map[string]string{
			"a b\r\n%%\r\n1 0 yes small \r\n": "x first",
			"a b %% 1 0 no small":             "x second",
			"a b":                             "after 1 shifts and 0 reductions: no answer for small",
			"a c":                             "unknown terminal c",
			"a b %% 1 0 yes big":              "unknown predicate big",
			"a b %% 1 zero yes small":         "answer 1 is not SHIFTS REDUCTIONS yes|no PREDICATE",
			"a b %% 1":                        "answer 1 is not SHIFTS REDUCTIONS yes|no PREDICATE",
			"":                                "after 0 shifts and 0 reductions: syntax error",
		} {
			if got, _ := p.run(t, []byte(input)); got != want {
				t.Errorf("%q: got %q, want %q", input, got, want)
			}
		}
	})
}

func TestCallbacks(t *testing.T) {
	user := map[Language]string{
		C: `#include "parser.h"
			static int small(long shifts, long reductions) { return shifts == 1 && reductions == 0; }
			static void print(const char *rule) { printf("%s ", rule); }
			int main(void) { return !affix_bind("small", small) || affix_parse(stdin, print); }`,
		Go: `package main
			func init() { Bind("small", func(shifts, reductions int) bool { return shifts == 1 && reductions == 0 }) }`,
	}
	inBothLanguages(t, func(t *testing.T, l Language) {
		if got, _ := newParser(t, lrtest.Grammar(choice), l, user[l]).run(t, []byte("a b")); strings.TrimSpace(got) != "x first" {
			t.Errorf("got %q", got)
		}
	})
}

func TestNamesStayText(t *testing.T) {
	awkward := []string{`"%%"`, "%%", `"*/ %} }\`, "??/\n#error", "$$ @1 $1", "@TABLES@\n", `]]'[[ @{ dnl`, "é\xff\x00", "error", "%s%n"}
	g := lrtest.Grammar("rule r: s -> t0 t1 t2 t3 t4 t5 t6 t7 t8 t9 ?p&q")
	for i, name := range awkward {
		g.Symbols[i+1].Name = name
	}
	name := strings.ReplaceAll(strings.Join(awkward, ""), "\x00", "")
	g.Rules[0].Name, g.Symbols[g.Start].Name, g.Atoms[0].Name, g.Atoms[1].Name = name, name, name, name
	inBothLanguages(t, func(t *testing.T, l Language) {
		p := newParser(t, g, l, "")
		if got, _ := p.run(t, p.input(g.Rules[0].Right, []answer{{10, 0, 0, true}, {10, 0, 1, true}})); got != name {
			t.Errorf("got %q, want %q", got, name)
		}
	})
}

func TestDeepInput(t *testing.T) {
	const depth = 50000
	inBothLanguages(t, func(t *testing.T, l Language) {
		p := newParser(t, lrtest.Grammar("rule m: s -> a s\nrule shadowed: s -> a s\nrule b: s -> b"), l, "")
		if got, _ := p.run(t, []byte(strings.Repeat("a ", depth)+"b")); got != "b"+strings.Repeat(" m", depth) {
			t.Errorf("got %.100q", got)
		}
	})
}

func TestGrowth(t *testing.T) {
	for file, want := range map[string][2]Size{
		"lalr_not_slr.afx":  {{4, 3, 5, 11, 21}, {4, 3, 5, 11, 21}},
		"dangling_else.afx": {{6, 1, 3, 12, 18}, {8, 3, 5, 16, 24}},
	} {
		e, err := exportGrammar(lrtest.File(t, grammars, file))
		if err != nil {
			t.Fatal(err)
		}
		if got := e.Growth(); [2]Size{got.Before, got.After} != want {
			t.Errorf("%s: got %v, want %v", file, [2]Size{got.Before, got.After}, want)
		}
	}
}

func TestManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/tables.md")
	if err != nil {
		t.Fatal(err)
	}
	e, err := exportGrammar(lrtest.File(t, grammars, "dangling_else.afx"))
	if err != nil {
		t.Fatal(err)
	}
	if growth := e.Growth(); !strings.Contains(string(manual), growth.String()) {
		t.Errorf("the manual does not show\n%s", growth)
	}
	_, shown, _ := strings.Cut(string(manual), "```yacc\n")
	shown, _, _ = strings.Cut(shown, "```")
	if source, _ := e.Source(C); shown == "" || !bytes.Contains(source, []byte(shown)) {
		t.Errorf("the manual's rules are not among\n%s", e.ruleSection(dialects[C]))
	}
}

func TestNoSentence(t *testing.T) {
	if _, err := exportGrammar(lrtest.Grammar("rule s: s -> s a")); err == nil {
		t.Error("a grammar with no sentence was exported")
	}
}

func TestTooLargeForGoyacc(t *testing.T) {
	e, err := exportGrammar(lrtest.Grammar("rule long: s ->" + strings.Repeat(" a", goyaccStates)))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := e.Source(Go); err == nil || !strings.Contains(err.Error(), "has 8193 states") {
		t.Errorf("for goyacc: got %v", err)
	}
	if _, err := e.Source(C); err != nil {
		t.Errorf("for Bison: got %v", err)
	}
}

func BenchmarkExport(b *testing.B) {
	g := lrtest.MachineGrammar(1000)
	var growth Growth
	for b.Loop() {
		e, err := exportGrammar(g)
		if err == nil {
			growth = e.Growth()
			_, err = e.Source(C)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	b.Log("\n" + growth.String())
}
