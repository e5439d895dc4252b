package lr_test

import (
	"encoding/xml"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/md/internal/lrtest"
	"github.com/affix/affix/md/lr"
)

var bisonCount = flag.Int("bison", 15, "how many random grammars to compare with Bison")

// yaccText writes the rules of g, without their guards, with symbol n named sn.
func yaccText(g *lr.Grammar) string {
	var text strings.Builder
	for t := 1; t < g.Terminals; t++ {
		fmt.Fprintf(&text, "%%token s%d\n", t)
	}
	for s := g.Terminals; s < len(g.Symbols); s++ {
		fmt.Fprintf(&text, "%%nterm s%d\n", s)
	}
	text.WriteString("%token level0\n")
	for level := 1; level <= 3; level++ {
		names, assoc := "", lr.Left
		for t, s := range g.Symbols {
			if s.Precedence.Level == level {
				names, assoc = fmt.Sprintf("%s s%d", names, t), s.Precedence.Assoc
			}
		}
		fmt.Fprintf(&text, "%%%s level%d%s\n", []string{"left", "right", "nonassoc"}[assoc], level, names)
	}
	fmt.Fprintf(&text, "%%start s%d\n%%%%\n", g.Start)
	for _, rule := range g.Rules {
		fmt.Fprintf(&text, "s%d:", rule.Left)
		for _, s := range rule.Right {
			fmt.Fprintf(&text, " s%d", s)
		}
		fmt.Fprintf(&text, " %%prec level%d;\n", rule.Precedence.Level)
	}
	return text.String()
}

// bison runs Bison on g.y in dir and returns its messages.
func bison(t testing.TB, dir string, args ...string) string {
	cmd := exec.Command("bison", append(args, "-fno-caret", "g.y")...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "LC_ALL=C")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("bison: %v\n%s", err, out)
	}
	return string(out)
}

func writeYacc(t testing.TB, g *lr.Grammar) (dir string) {
	dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "g.y"), []byte(yaccText(g)), 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

type bisonReport struct {
	Rules []struct {
		Left  string   `xml:"lhs"`
		Right []string `xml:"rhs>symbol"`
	} `xml:"grammar>rules>rule"`
	States []struct {
		Transitions []struct {
			Symbol string `xml:"symbol,attr"`
			Target int    `xml:"state,attr"`
		} `xml:"actions>transitions>transition"`
		Items []struct {
			Rule       int      `xml:"rule-number,attr"`
			Lookaheads []string `xml:"lookaheads>symbol"`
		} `xml:"itemset>item"`
	} `xml:"automaton>state"`
}

func yaccName(s lr.Symbol) string {
	if s == lr.End {
		return "$end"
	}
	return fmt.Sprintf("s%d", s)
}

// conflictsOf lists, by look-ahead, the moves of a state that has several after precedence.
func (r *bisonReport) conflictsOf(state int) map[string][]string {
	moves := map[string][]string{}
	for _, t := range r.States[state].Transitions {
		moves[t.Symbol] = []string{"shift"}
	}
	for _, it := range r.States[state].Items {
		for _, t := range it.Lookaheads {
			moves[t] = append(moves[t], fmt.Sprint(r.Rules[it.Rule].Left, r.Rules[it.Rule].Right))
		}
	}
	return onlyConflicts(moves)
}

func ourConflicts(g *lr.Grammar, conflicts []lr.Conflict) map[string][]string {
	moves := map[string][]string{}
	for _, c := range conflicts {
		for _, candidate := range c.Candidates {
			move := "shift"
			if candidate.Kind == lr.Reduce {
				var right []string
				for _, s := range g.Right(candidate.Item.Rule) {
					right = append(right, yaccName(s))
				}
				move = fmt.Sprint(yaccName(g.Rules[candidate.Item.Rule].Left), right)
			}
			if !candidate.Overruled {
				moves[yaccName(c.Lookahead)] = append(moves[yaccName(c.Lookahead)], move)
			}
		}
	}
	return onlyConflicts(moves)
}

func onlyConflicts(moves map[string][]string) map[string][]string {
	for t := range moves {
		if slices.Sort(moves[t]); len(moves[t]) < 2 {
			delete(moves, t)
		}
	}
	return moves
}

func TestAgainstBison(t *testing.T) {
	lrtest.NeedTools(t, "bison")
	total := 0
	for seed := range uint64(*bisonCount) {
		g := lrtest.RandomGrammar(rand.New(rand.NewPCG(seed, 5)), lrtest.Features{Precedence: seed%3 == 0})
		for method, name := range map[lr.Method]string{lr.LALR: "lalr", lr.LR1: "canonical-lr"} {
			t.Run(fmt.Sprint(seed, "/", method), func(t *testing.T) {
				a := build(t, g, method)
				dir := writeYacc(t, g)
				if method == lr.LR1 {
					dir = writeYacc(t, usefulPart(a))
				}
				// A shift that precedence overrules stays in our automaton: a guard may bring it back.
				messages := bison(t, dir, "--xml=g.xml", "-Dlr.type="+name, "-Dlr.keep-unreachable-state=true")
				compareWithBison(t, a, dir, messages)
				total += a.ConflictCount()
			})
		}
	}
	if t.Logf("%d conflicts compared", total); total == 0 {
		t.Error("no grammar had a conflict")
	}
}

// usefulPart drops the rules that no state has. Given them, Bison 3.8 merges
// LR(1) states that it otherwise keeps apart; the LALR run checks that they are useless.
func usefulPart(a *lr.Automaton) *lr.Grammar {
	useful := map[lr.RuleID]bool{}
	eachItem(a, func(_ lr.StateID, it lr.Item) { useful[it.Rule] = true })
	g := *a.Grammar
	g.Rules = nil
	for id, rule := range a.Grammar.Rules {
		if useful[lr.RuleID(id)] {
			g.Rules = append(g.Rules, rule)
		}
	}
	return &g
}

func compareWithBison(t *testing.T, a *lr.Automaton, dir, messages string) {
	var report bisonReport
	text, err := os.ReadFile(filepath.Join(dir, "g.xml"))
	if err == nil {
		err = xml.Unmarshal(text, &report)
	}
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	for line := range strings.Lines(messages) {
		var n int
		var kind string
		if fmt.Sscanf(line, "g.y: warning: %d %s", &n, &kind); strings.HasSuffix(kind, "/reduce") {
			count += n
		}
	}
	if a.StateCount() != len(report.States) || a.ConflictCount() != count {
		t.Fatalf("%d states and %d conflicts, but Bison has %d and %d\n%s",
			a.StateCount(), a.ConflictCount(), len(report.States), count, yaccText(a.Grammar))
	}
	byState := map[lr.StateID][]lr.Conflict{}
	for _, c := range a.Conflicts() {
		byState[c.State] = append(byState[c.State], c)
	}
	// Walking both automata in step pairs their states.
	theirs := map[lr.StateID]int{0: 0}
	for queue := []lr.StateID{0}; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		if diff := cmp.Diff(report.conflictsOf(theirs[s]), ourConflicts(a.Grammar, byState[s])); diff != "" {
			t.Fatalf("conflicts of state %d (-Bison +ours):\n%s\n%s", s, diff, yaccText(a.Grammar))
		}
		for _, step := range report.States[theirs[s]].Transitions {
			var symbol lr.Symbol // stays End for $end
			fmt.Sscanf(step.Symbol, "s%d", &symbol)
			next, ok := a.Goto(s, symbol)
			if paired, seen := theirs[next]; !ok || seen && paired != step.Target {
				t.Fatalf("state %d differs from Bison's on %s", s, step.Symbol)
			} else if !seen {
				theirs[next], queue = step.Target, append(queue, next)
			}
		}
	}
}

// BenchmarkAgainstBison times Bison and us in turn on the same guard-free machine grammar.
func BenchmarkAgainstBison(b *testing.B) {
	lrtest.NeedTools(b, "bison")
	g := lrtest.MachineGrammar(1000)
	for i := range g.Rules {
		g.Rules[i].Guards, g.Rules[i].Predicated = nil, false
	}
	dir := writeYacc(b, g)
	var ours, theirs time.Duration
	for b.Loop() {
		start := time.Now()
		lrtest.Table(b, g)
		between := time.Now()
		bison(b, dir, "-Wnone")
		ours, theirs = ours+between.Sub(start), theirs+time.Since(between)
	}
	b.ReportMetric(ours.Seconds()*1000/float64(b.N), "our-ms")
	b.ReportMetric(theirs.Seconds()*1000/float64(b.N), "bison-ms")
	b.ReportMetric(float64(ours)/float64(theirs), "ours/bison")
}
