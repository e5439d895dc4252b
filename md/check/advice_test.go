package check_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/check"
	"github.com/affix/affix/md/internal/syntax"
	"github.com/affix/affix/targets"
)

// A mender does to a description what a finding tells its author to do.
type mender struct {
	*testing.T
	*md.Description
	check.Finding
}

// Every suggestion must be of one of these forms. Those with no edit spell out no code.
var advice = map[string]func(m mender, parts []string) string{
	`^add a rule `: mender.appendingStub, `only after that shift, so add a rule`: mender.appendingStub,
	`^look ahead before the shift: \S+ -> (.*)(LAshift\(.*\))`:   mender.insertingAsShown,
	`; test before it: \S+ -> (.*?)(\[.*\])`:                     mender.insertingAsShown,
	`^end \S+ with (!LAshift\(.*\)) if it is never wanted there`: func(m mender, parts []string) string { return m.inserting(-1, parts[1]) },
	`^declare (\S+) left or right`: func(m mender, parts []string) string {
		return regexp.MustCompile(`(?m)^\s*nonassoc`).ReplaceAllString(string(m.File.Text), "left")
	},
	`^write narrow in place of as$`: func(m mender, _ []string) string { return strings.ReplaceAll(string(m.File.Text), "(as(", "(narrow(") },
	`^take an operand's register with reuse`: func(m mender, _ []string) string {
		return strings.Replace(string(m.File.Text), "alloc(word)", "reuse(word, a)", 1)
	},
	`^between a register and the frame`: nil, `^no LAshift pattern of its own terminals`: nil, `^put the right rule before [^$]`: nil, `^it computes the inherited affixes`: nil,
	`^if it is a special case, move it before [^$]`: nil, `^give it a predicate`: nil, `^move [^$]\S* after the rules`: nil,
}

func (m mender) appendingStub([]string) string {
	if m.Stub == "" {
		m.Errorf("there is no stub in\n%s", m.Finding)
	}
	return string(m.File.Text) + "\n" + m.Stub + "\n"
}

func (m mender) insertingAsShown(parts []string) string {
	return m.inserting(len(strings.Fields(parts[1])), parts[2])
}

// inserting puts a predicate before a symbol of the finding's rule, or after the last.
func (m mender) inserting(symbol int, predicate string) string {
	tree, _ := new(syntax.Files).Parse(m.File)
	for todo := tree.Declarations; len(todo) > 0; todo = todo[1:] {
		if d := todo[0]; d.Loop != nil {
			todo = append(todo, d.Loop.Body...)
		} else if d.Pos.Offset == int(m.Pos.Offset) {
			text := string(m.File.Text)
			at := d.Pos.Offset + regexp.MustCompile("->|→").FindStringIndex(text[d.Pos.Offset:])[1]
			for _, e := range d.Rule.Right {
				if e.Use != nil && !slices.ContainsFunc(m.Routines, func(r *md.Routine) bool { return r.Name == e.Use.Word.Name }) {
					if symbol--; symbol == -1 {
						break
					}
				}
				at = e.EndPos.Offset
			}
			at = min(at, int(m.Description.Rules[slices.IndexFunc(m.Description.Rules, func(r *md.Rule) bool { return r.Pos == m.Pos })].End.Offset))
			return text[:at] + " " + predicate + " " + text[at:]
		}
	}
	m.Fatalf("no rule is at\n%s", m.Finding)
	return ""
}

// followAdvice applies each suggestion for a description, if that loads, and counts their forms.
func followAdvice(t *testing.T, text string, counts map[string]int) {
	t.Helper()
	target, err := load(regexp.MustCompile(`(?m)^expect .*`).ReplaceAllString(text, ""))
	if err != nil {
		return
	}
	report, err := check.Run(target.Description(), nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range report.Findings {
		known := f.Suggestion == ""
		for form, edit := range advice {
			parts := regexp.MustCompile(form).FindStringSubmatch(f.Suggestion)
			if parts == nil {
				continue
			}
			if known = true; edit != nil {
				counts[form]++
				mended := edit(mender{t, target.Description(), f}, parts)
				if _, err := md.Load(&source.File{Name: "mended.afx", Text: []byte(mended)}); err != nil {
					t.Errorf("following\n%s\ngives\n%v", f, err)
				}
			}
		}
		if !known {
			t.Errorf("this test cannot follow\n%s", f)
		}
	}
}

// deletions returns a description without each of its one-line rules.
func deletions(text string) (texts []string) {
	for _, at := range regexp.MustCompile(`(?m)^ *rule .*\n`).FindAllStringIndex(text, -1) {
		texts = append(texts, text[:at[0]]+text[at[1]:])
	}
	return texts
}

// conditionalGrammar makes a prefix grammar with affixes, and with conditions wherever they can stand.
func conditionalGrammar(r *rand.Rand) string {
	text := "rule leaf: e(n) -> \"number\"(n)\nrule wrap: f(n) -> e(n)\nrule sum: e(a) -> \"+\" e(a) e\n"
	for i := range 1 + r.IntN(3) {
		right, affixes := "", []string{"1"}
		for open := 1; open > 0; open-- {
			name := fmt.Sprint("v", len(affixes))
			if right == "" || len(affixes) < 3 && len(right) < 20 && r.IntN(3) == 0 {
				right, open = right+[]string{` "+"`, ` "*"`}[r.IntN(2)], open+2
			} else {
				right, affixes = right+[]string{" e", " f", ` "number"`}[r.IntN(3)]+"("+name+")", append(affixes, name)
			}
			if r.IntN(6) == 0 {
				right += " [" + affixes[r.IntN(len(affixes))] + " > 0]"
			}
		}
		if r.IntN(2) == 0 {
			right += " if " + affixes[r.IntN(len(affixes))] + " < " + affixes[r.IntN(len(affixes))]
		}
		text = fmt.Sprintf("rule r%d: e(0) ->%s\n", i, right) + text
	}
	return text
}

const sums = `; e(a) -> "+" e(a) e; e(n) -> "number"(n); e(1) -> "x"`

func TestEverySuggestionLoads(t *testing.T) {
	small, r := toy(t), rand.New(rand.NewPCG(1, 2))
	renamed := strings.NewReplacer("for T ", "for T ", "place.T", "operand.T", " T(", " value.T(", " T ", " value.T ", " T\n", " value.T\n",
		"word(a)", "value.word(a)", "byte(a)", "value.byte(a)", "\" word\n", "\" value.word\n", ") byte }", ") value.byte }", "op T T", "op value.T value.T").Replace(small)
	if _, err := load(renamed); err != nil {
		t.Fatal(err)
	}
	texts := slices.Concat(deletions(small), deletions(renamed), []string{
		rules(`e(a) -> "+" e(a) "+" "x" "x" [a > 0]` + sums), rules(`e(a) -> "+" e(a) "+" "x" "number"(b) [a > b]` + sums),
		rules(`e -> e "<" e; e -> "x"; nonassoc "<"`),
		strings.NewReplacer(`byte(a) -> "trunc"`, `byte(as(a, byte)) -> "trunc"`, `".word {}"`, `".word {}"; order big`).Replace(small),
		`rule greedy: word(r) -> "neg" word(a) if memory(a) { x = alloc(word); y = alloc(word); r = alloc(word) }` + "\n" + small,
		`rule two: statement -> ":=" place.word(d) word(a) "goto" "label"(l) if a == l` + "\n" + small,
		`rule two: word(a) -> "+" "var"(a) "neg" word(b) if a == b` + "\n" + small,
	})
	grammars, _ := filepath.Glob("../../testdata/grammars/*.afx")
	for _, path := range grammars {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(append(texts, string(text)), deletions(string(text))...)
	}
	for range 400 {
		texts = append(texts, conditionalGrammar(r))
	}
	for _, name := range targets.Names() {
		target, err := targets.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		all := deletions(string(target.Description().File.Text))
		if r.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] }); !*everyRule {
			all = all[:3]
		}
		texts = append(texts, all...)
	}
	counts := map[string]int{}
	for _, text := range texts {
		followAdvice(t, text, counts)
	}
	t.Log(len(texts), "descriptions:", counts)
	for form, edit := range advice {
		if edit != nil && counts[form] == 0 {
			t.Errorf("no description drew the suggestion %s", form)
		}
	}
}

func TestAConditionIsMovedOnlyToWhereItsAffixesAreKnown(t *testing.T) {
	expect(t, checkText(t, rules(`e(a) -> "+" e(a) "+" "x" "x" [a > 0]`+sums)), "early-shift", `test before it: e -> "+" e "+" "x" [a > 0] "x"`)
	expect(t, checkText(t, rules(`e(a) -> "+" e(a) "+" "x" "number"(b) [a > b]`+sums)), "early-shift", `add a rule with no condition: e -> "+" e "+" "x" "number"`)
}
