// Package yacc exports a grammar with predicates for an unmodified Bison or goyacc.
//
// This is Ganapathi's second strategy. Where the matcher has to choose, the rules
// are rewritten around an empty marker production. Its action evaluates the predicates
// and inserts a deciding token ahead of the look-ahead, so yacc sees no conflict:
//
//	word: byte decide CHOOSE_1
//	byte: "+" byte decide GO_ON 1
//	decide: /* empty */
//
// The result is a whole program that reduces the same rules as [lr.Automaton.Table].
package yacc

import (
	"errors"
	"fmt"
	"slices"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// A Language is the language of an export's actions and driver.
type Language uint8

// The languages.
const (
	C  Language = iota // for Bison
	Go                 // for goyacc
)

var languageNames = []string{C: "c", Go: "go"}

// UnmarshalText reads a language's name: c or go.
func (l *Language) UnmarshalText(text []byte) error {
	i := slices.Index(languageNames, string(text))
	if i < 0 {
		return fmt.Errorf("unknown language %q: want c or go", text)
	}
	*l = Language(i)
	return nil
}

// An Export is a grammar rewritten for yacc.
type Export struct {
	grammar   *lr.Grammar
	automaton *lr.Automaton
	rewritten *rewritten
	after     *lr.Automaton // of rewritten
	decisions *decisions
	names     names
	hidden    []bool // by rule: the generator added it, so it is not reported
}

// New rewrites a description's grammar. Its actions are left out.
func New(d *md.Description) (*Export, error) {
	e, err := fromAutomaton(d.Automaton)
	if err != nil {
		return nil, source.Errorf(d.Symbols[d.Grammar.Start].Pos, "%v", err)
	}
	e.hidden = collect(d.Rules, func(r *md.Rule) bool { return r.Hidden })
	for t, s := range d.Symbols[:d.Grammar.Terminals] {
		if d.Machine == nil && len(s.Synthesized) > 0 {
			e.names.number = lr.Symbol(t)
		}
	}
	return e, nil
}

func fromAutomaton(a *lr.Automaton) (*Export, error) {
	g := a.Grammar
	if len(a.Items(0)) == 1 {
		return nil, errors.New("the start symbol derives no sentence")
	}
	table, err := a.Table()
	if err != nil {
		return nil, err
	}
	m := placeMarkers(a, table)
	r := rewrite(m)
	after, err := lr.Build(&r.Grammar, lr.LALR)
	if err != nil {
		return nil, err
	}
	return &Export{g, a, r, after, newDecisions(m, table), newNames(g), make([]bool, len(g.Rules))}, nil
}
