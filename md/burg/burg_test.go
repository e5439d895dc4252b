package burg

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir/source"
)

func fileOf(text string) *source.File { return &source.File{Name: "g", Text: []byte(text)} }

// A selector is an imported grammar under the real matcher.
type selector struct {
	*grammar
	target *codegen.Target
}

func newSelector(t *testing.T, text string) (selector, *Result) {
	t.Helper()
	result, err := Import(fileOf(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	target, err := load.File(fileOf(string(result.Text)))
	if err != nil {
		t.Fatalf("%v\n%s", err, result.Text)
	}
	g, _ := parse(fileOf(text))
	g.chooseNames()
	return selector{g, target}, result
}

// match gives each token its index as its value, by which the externs find their answers.
func (s selector) match(tree *node) ([]codegen.RuleID, error) {
	tokens := flatten(tree)
	var terminals []codegen.TerminalID
	var values []int64
	for i, n := range tokens {
		id := slices.IndexFunc(s.target.Grammar.Terminals, func(t codegen.Terminal) bool { return t.Name == spell(nil, n.op, nil) })
		terminals, values = append(terminals, codegen.TerminalID(id)), append(values, int64(i))
	}
	externs := map[string]codegen.Extern{}
	for _, c := range s.conditions {
		externs[c.name] = func(_ *codegen.Gen, args []codegen.Operand) codegen.Operand {
			return codegen.Bool(!slices.Contains(tokens[args[0].Value].refused, c))
		}
	}
	sentence, err := s.target.NewSentence(terminals, values)
	if err != nil {
		return nil, err
	}
	return s.target.NewMatcher(codegen.Options{Externs: externs}).Select(nil, sentence)
}

// importAndTry fails if the matcher loops on a random tree, or blocks on one when the import does not warn of that.
func importAndTry(t *testing.T, text string, trees int) *Result {
	t.Helper()
	s, result := newSelector(t, text)
	if result.Proved && len(result.Refused) > 0 {
		t.Fatalf("a proof, and refused trees: %v\n%s", result.Refused, text)
	}
	for _, tree := range s.newSampler(7).trees(trees, 25) {
		if _, err := s.match(tree); err != nil && (result.Proved || !strings.Contains(err.Error(), "blocks")) {
			t.Fatalf("%s: %v\n%s\n%s\n%s", tree, err, result, text, result.Text)
		}
	}
	return result
}

func TestHybridMachine(t *testing.T) {
	text, err := os.ReadFile(testdata + "hybrid.brg")
	if err != nil {
		t.Fatal(err)
	}
	result := importAndTry(t, string(text), 2_000)
	if !result.Proved || result.Gap <= 0 || result.Gap > 0.079 {
		t.Errorf("want a proof and a small gap:\n%s", result)
	}
	if again, _ := Import(fileOf(string(text))); !bytes.Equal(again.Text, result.Text) {
		t.Error("two imports differ")
	}
}

const header = "%term A=1 B=2 C=3 F=4 G=5 P=6\n%%\n"

// lburg returns a grammar of rules written as "left: pattern cost".
func lburg(rules ...string) string {
	text := header
	for _, r := range rules {
		words := strings.SplitN(r+" ", " ", 3)
		text += words[0] + words[1] + ` "" ` + words[2] + "\n"
	}
	return text
}

func TestSteering(t *testing.T) {
	for _, c := range []struct {
		name   string
		rules  []string
		has    string            // the description
		covers map[string]string // with every condition true
	}{
		{"a circle is broken by one token",
			[]string{"s: P(addr,reg) 1", "reg: addr 1", "addr: reg", "addr: A", "reg: F(addr) 1"}, `LAshift("A")`,
			map[string]string{"P A A": "addr_4 addr_4 reg_2 s_1", "P F A F A": "addr_4 reg_5 addr_3 addr_4 reg_5 s_1"}},
		{"a deep pattern looks ahead",
			[]string{"r: P(A,F(B)) 1", "r: P(r,r) 1", "r: F(r) 1", "r: A 1", "r: B 1"}, `LAshift("F" "B")`,
			map[string]string{"P A F B": "r_1", "P A F A": "r_4 r_4 r_3 r_2"}},
		{"a guard skips an operand",
			[]string{"r: P(x,F(B)) 1", "r: P(r,r) 1", "x: F(r)", "r: F(r) 1", "r: A 1", "r: B 1"}, `LAshift(_ "F" "B")`,
			map[string]string{"P F F A F B": "r_5 r_4 x_3 r_1", "P F F A F A": "r_5 r_4 r_4 r_5 r_4 r_2"}},
		{"a guard asks a later token's condition",
			[]string{"r: P(x,one) 1", "r: P(r,r) 1", "x: A", "one: C range(a,1,1)", "r: A 1", "r: C 1"}, `_ "C"(when_range_1_1)`,
			map[string]string{"P A C": "x_3 one_4 r_1"}},
		{"a chain rule has a condition",
			[]string{"r: F(x) 1", "x: r small(a)", "r: A 1", "r: G(r) 1"}, `LAshift(when_small) r`,
			map[string]string{"F G A": "r_3 r_4 x_2 r_1"}},
		{"a dear large pattern gives way",
			[]string{"r: F(G(r)) 9", "r: F(r) 1", "r: G(r) 1", "r: A 1"}, `cost 9`,
			map[string]string{"F G A": "r_4 r_3 r_2"}},
		{"two circles meet",
			[]string{"s: P(x,z)", "x: y 1", "y: x 1", "y: z 1", "z: y 1", "x: F(A)", "z: F(B)"}, "circle",
			map[string]string{"P F B F A": "z_7 y_4 x_2 x_6 y_3 z_5 s_1"}},
		{"a pattern that depends on any depth is retired",
			[]string{"r: P(x,y)", "r: P(r,r) 1", "x: A", "y: F(y)", "y: B", "r: F(r) 1", "r: A 1", "r: B 1"}, "Never used",
			map[string]string{"P A F B": "r_7 r_8 r_6 r_2"}},
		{"names that the language uses",
			[]string{"start: P(cost,cost_)", "cost: memory", "memory: A", "cost_: register", "register: rule", "rule: in", "in: when_p", "when_p: B p(a)"},
			"when_p_2(a)", map[string]string{"P A B": "memory_3 cost__2_2 when_p_8 in__7 rule_6 register_5 cost__4 start_1"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if result := importAndTry(t, lburg(c.rules...), 300); !result.Proved || !bytes.Contains(result.Text, []byte(c.has)) {
				t.Fatalf("want a proof, and %s:\n%s%s", c.has, result, result.Text)
			}
			s, result := newSelector(t, lburg(c.rules...))
			for tree, want := range c.covers {
				if got := s.cover(t, tree); got != want {
					t.Errorf("%s: got %s, want %s\n%s", tree, got, want, result.Text)
				}
			}
		})
	}
}

func (s selector) cover(t *testing.T, text string) string {
	var terminals pattern
	for word := range strings.FieldsSeq(text) {
		terminals = append(terminals, s.terminals[slices.IndexFunc(s.terminals, func(op *symbol) bool { return op.name == word })])
	}
	tree, _ := s.newSampler(1).read(terminals)
	for _, n := range flatten(tree) {
		n.refused = nil
	}
	rules, err := s.match(tree)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, id := range rules {
		names = append(names, s.target.Grammar.Rules[id].Name)
	}
	return strings.Join(names, " ")
}

// The first operand's rule depends on the leaf at the bottom of the second, and both rules are needed.
func TestListsWhatItCannotAccept(t *testing.T) {
	s, result := newSelector(t, lburg("s: P(x,b)", "s: P(y,c)", "x: A", "y: A", "b: F(b)", "b: B", "c: F(c)", "c: C"))
	if result.Proved || len(result.Refused) == 0 || !strings.Contains(result.String(), result.Refused[0]) {
		t.Fatalf("want a list of trees:\n%s", result)
	}
	for _, tree := range result.Refused {
		if _, err := s.target.Match(fileOf(tree), codegen.Options{}); err == nil {
			t.Errorf("%s is listed, and accepted", tree)
		}
	}
	if got := s.cover(t, "P A F F C"); got != "y_4 c_8 c_7 c_7 s_2" {
		t.Errorf("a small tree: got %s", got)
	}
}
