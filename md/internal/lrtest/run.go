package lrtest

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/md/internal/drive"
	"github.com/affix/affix/md/lr"
)

// A Question is an atom asked after so many shifts and reductions.
type Question struct {
	Shifts, Reductions int
	Atom               lr.AtomID
}

// An Oracle answers questions.
type Oracle func(Question) bool

// An Outcome is how a run ends, in the words of cases.tsv.
type Outcome string

// The outcomes.
const (
	Accepts Outcome = "accepts"
	Blocks  Outcome = "blocks"
	Loops   Outcome = "loops"
)

// MaxReductions is the length at which a run is taken to loop.
const MaxReductions = 2000

// A Result is what a run did.
type Result struct {
	Outcome Outcome
	Rules   []string
	Shifts  int
}

// Lookahead returns the token that follows so many shifts.
func Lookahead(input []lr.Symbol, shifts int) lr.Symbol {
	if shifts < len(input) {
		return input[shifts]
	}
	return lr.End
}

// Run drives a table over an input.
func Run(g *lr.Grammar, t *lr.Table, input []lr.Symbol, holds Oracle) Result {
	var r Result
	m := drive.New(g, t)
	answer := func(atom lr.AtomID) bool { return holds(Question{r.Shifts, len(r.Rules), atom}) }
	for len(r.Rules) < MaxReductions {
		switch action := m.Step(Lookahead(input, r.Shifts), answer); action.Kind {
		case lr.Shift:
			r.Shifts++
		case lr.Reduce:
			r.Rules = append(r.Rules, g.Rules[action.Target].Name)
		case lr.Accept:
			r.Outcome = Accepts
			return r
		default:
			r.Outcome = Blocks
			return r
		}
	}
	r.Outcome = Loops
	return r
}

// RandomOracle gives arbitrary but repeatable answers that keep the atoms' promises.
func RandomOracle(g *lr.Grammar, input []lr.Symbol, seed uint64) Oracle {
	return func(q Question) bool {
		possible := func(a lr.Atom) bool { return a.On == nil || slices.Contains(a.On, Lookahead(input, q.Shifts)) }
		draw := func(salt int) *rand.Rand {
			return rand.New(rand.NewPCG(seed, uint64(q.Shifts)<<40+uint64(q.Reductions)<<20+uint64(salt)))
		}
		atom := g.Atoms[q.Atom]
		switch {
		case atom.Exact || !possible(atom):
			return possible(atom)
		case atom.Group == 0:
			return draw(int(q.Atom)).IntN(3) > 0
		}
		var members []lr.AtomID
		for id, other := range g.Atoms {
			if other.Group == atom.Group && possible(other) {
				if other.Exact {
					return false
				}
				members = append(members, lr.AtomID(id))
			}
		}
		return draw(-atom.Group).IntN(len(members)+1) == slices.Index(members, q.Atom)
	}
}

// Table builds the LALR table of g.
func Table(t testing.TB, g *lr.Grammar) (*lr.Automaton, *lr.Table) {
	t.Helper()
	a, err := lr.Build(g, lr.LALR)
	if err != nil {
		t.Fatal(err)
	}
	table, err := a.Table()
	if err != nil {
		t.Fatal(err)
	}
	return a, table
}

// A Case is a row of cases.tsv.
type Case struct{ File, Input, Want string }

// Cases reads cases.tsv in dir.
func Cases(t testing.TB, dir string) []Case {
	var cases []Case
	for line := range strings.Lines(read(t, dir, "cases.tsv")) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		cases = append(cases, Case{fields[0], fields[1], fields[2]})
	}
	return cases[1:]
}

// File builds the bare grammar in a file of dir.
func File(t testing.TB, dir, name string) *lr.Grammar { return Grammar(read(t, dir, name)) }

func read(t testing.TB, dir, name string) string {
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
