package lrtest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/affix/affix/md/lr"
)

// Features selects what a random grammar may have besides plain rules.
type Features struct{ Guards, Precedence bool }

// RandomGrammar makes a small grammar whose start symbol derives a sentence. It may be
// ambiguous or cyclic, and may have empty rules, repeated rules and useless symbols.
func RandomGrammar(r *rand.Rand, f Features) *lr.Grammar {
	g := &lr.Grammar{Terminals: 3 + r.IntN(4), Symbols: []lr.SymbolInfo{{Name: "$end"}}}
	levels := []lr.Precedence{{}, {}}
	for level := 1; f.Precedence && level <= 3; level++ {
		levels = append(levels, lr.Precedence{Level: level, Assoc: lr.Assoc(r.IntN(3))})
	}
	for t := 1; t < g.Terminals; t++ {
		g.Symbols = append(g.Symbols, lr.SymbolInfo{Name: fmt.Sprintf(`"t%d"`, t), Precedence: pick(r, levels)})
	}
	g.Start = lr.Symbol(g.Terminals)
	nonterminals := 1 + r.IntN(5)
	for n := range nonterminals {
		g.Symbols = append(g.Symbols, lr.SymbolInfo{Name: fmt.Sprintf("n%d", n)})
	}
	if f.Guards {
		addAtoms(r, g)
	}
	for range 2 + r.IntN(4*nonterminals+2) {
		rule := lr.Rule{Left: g.Start + lr.Symbol(r.IntN(nonterminals)), Right: randomRight(r, g)}
		// A rule borrows its precedence from a terminal, so that yacc can say the same.
		rule.Precedence = g.Symbols[r.IntN(g.Terminals)].Precedence
		for f.Guards && r.IntN(5) < 2 {
			rule.Guards = append(rule.Guards, lr.Guard{At: r.IntN(len(rule.Right) + 1), Formula: randomFormula(r, g, 2)})
			rule.Predicated = r.IntN(4) > 0
		}
		g.Rules = append(g.Rules, rule)
	}
	g.Rules = append(g.Rules, lr.Rule{Left: g.Start, Right: []lr.Symbol{1}})
	for i := range g.Rules {
		g.Rules[i].Name = fmt.Sprintf("r%d", i)
	}
	return g
}

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

func randomRight(r *rand.Rand, g *lr.Grammar) []lr.Symbol {
	if len(g.Rules) > 0 && r.IntN(5) == 0 {
		return pick(r, g.Rules).Right
	}
	right := make([]lr.Symbol, pick(r, []int{0, 1, 1, 2, 2, 2, 3, 3, 4}))
	for i := range right {
		right[i] = lr.Symbol(1 + r.IntN(len(g.Symbols)-1))
	}
	return right
}

func addAtoms(r *rand.Rand, g *lr.Grammar) {
	some := func() []lr.Symbol {
		first := r.IntN(g.Terminals - 1)
		return []lr.Symbol{lr.Symbol(first), lr.Symbol(first + 1 + r.IntN(g.Terminals-1-first))}
	}
	g.Atoms = []lr.Atom{
		{Name: "p"}, {Name: "q"}, {Name: "r", On: some()}, {Name: "ahead", On: some(), Exact: true},
		{Name: "one", Group: 1}, {Name: "two", Group: 1}, {Name: "three", Group: 1, On: some(), Exact: r.IntN(2) == 0},
	}
}

func randomFormula(r *rand.Rand, g *lr.Grammar, depth int) *lr.Formula {
	if depth == 0 || r.IntN(2) == 0 {
		return &lr.Formula{Atom: lr.AtomID(r.IntN(len(g.Atoms)))}
	}
	f := &lr.Formula{Op: pick(r, []lr.FormulaOp{lr.Not, lr.And, lr.Or})}
	operands := 1
	if f.Op != lr.Not {
		operands = pick(r, []int{0, 1, 2, 2, 2, 3})
	}
	for range operands {
		f.Args = append(f.Args, randomFormula(r, g, depth-1))
	}
	return f
}

// RandomInput returns a sentence of g or, where a derivation runs too deep, something near one.
func RandomInput(r *rand.Rand, g *lr.Grammar) []lr.Symbol {
	var input []lr.Symbol
	var derive func(s lr.Symbol, depth int)
	derive = func(s lr.Symbol, depth int) {
		if g.IsTerminal(s) {
			input = append(input, s)
			return
		}
		var rights [][]lr.Symbol
		for _, rule := range g.Rules {
			if rule.Left == s && (depth > 0 || !slices.Contains(rule.Right, s) && len(rule.Right) < 3) {
				rights = append(rights, rule.Right)
			}
		}
		if len(rights) > 0 && depth > -6 && len(input) < 60 {
			for _, next := range pick(r, rights) {
				derive(next, depth-1)
			}
		}
	}
	derive(g.Start, 1+r.IntN(4))
	return input
}
