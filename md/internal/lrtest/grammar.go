// Package lrtest makes grammars, inputs and answers for the tests of
// the packages that work on an [lr.Grammar], and runs a table on them.
package lrtest

import (
	"slices"
	"strings"

	"github.com/affix/affix/md/lr"
)

// Grammar builds a grammar from lines of words, as in a bare description:
//
//	start e
//	left "+" "-"
//	rule add: e -> e ?p&!q|r "+" !LAshift(1) e %"-"
//
// Left sides are nonterminals. A word after ? is a guard over run-time
// atoms, and the one after % is the terminal that lends its precedence.
func Grammar(text string) *lr.Grammar {
	var lines [][]string
	b := builder{g: &lr.Grammar{}, symbols: map[string]lr.Symbol{}}
	isLeft := map[string]bool{}
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 0 && words[0] != "#" {
			lines = append(lines, words)
			if words[0] == "rule" {
				isLeft[words[2]] = true
			}
		}
	}
	b.symbol("$end")
	for _, words := range lines {
		if words[0] == "rule" {
			words = words[3:]
		}
		for _, word := range words[1:] {
			if !isLeft[word] && !isGuard(word) && word[0] != '%' {
				b.symbol(word)
			}
		}
	}
	b.g.Terminals = len(b.g.Symbols)
	for level, words := range lines {
		b.line(words, level+1)
	}
	return b.g
}

type builder struct {
	g       *lr.Grammar
	symbols map[string]lr.Symbol
}

func isGuard(word string) bool { return word[0] == '?' || strings.Contains(word, "LAshift(") }

func (b *builder) symbol(name string) lr.Symbol {
	if _, ok := b.symbols[name]; !ok {
		b.symbols[name] = lr.Symbol(len(b.g.Symbols))
		b.g.Symbols = append(b.g.Symbols, lr.SymbolInfo{Name: name})
	}
	return b.symbols[name]
}

func (b *builder) line(words []string, level int) {
	switch words[0] {
	case "start":
		b.g.Start = b.symbol(words[1])
	case "rule":
		b.rule(strings.TrimSuffix(words[1], ":"), b.symbol(words[2]), words[4:])
	default:
		assoc := lr.Assoc(slices.Index([]string{"left", "right", "nonassoc"}, words[0]))
		for _, word := range words[1:] {
			b.g.Symbols[b.symbol(word)].Precedence = lr.Precedence{Level: level, Assoc: assoc}
		}
	}
}

func (b *builder) rule(name string, left lr.Symbol, words []string) {
	if b.g.Start == lr.End {
		b.g.Start = left
	}
	r := lr.Rule{Name: name, Left: left}
	for _, word := range words {
		if isGuard(word) {
			r.Predicated = true
			r.Guards = append(r.Guards, lr.Guard{At: len(r.Right), Formula: b.formula(strings.TrimPrefix(word, "?"))})
			continue
		}
		s := b.symbol(strings.TrimPrefix(word, "%"))
		if b.g.IsTerminal(s) {
			r.Precedence = b.g.Symbols[s].Precedence
		}
		if word[0] != '%' {
			r.Right = append(r.Right, s)
		}
	}
	b.g.Rules = append(b.g.Rules, r)
}

func (b *builder) formula(text string) *lr.Formula {
	if left, right, ok := strings.Cut(text, "|"); ok {
		return &lr.Formula{Op: lr.Or, Args: []*lr.Formula{b.formula(left), b.formula(right)}}
	}
	if left, right, ok := strings.Cut(text, "&"); ok {
		return &lr.Formula{Op: lr.And, Args: []*lr.Formula{b.formula(left), b.formula(right)}}
	}
	if operand, ok := strings.CutPrefix(text, "!"); ok {
		return &lr.Formula{Op: lr.Not, Args: []*lr.Formula{b.formula(operand)}}
	}
	id := slices.IndexFunc(b.g.Atoms, func(a lr.Atom) bool { return a.Name == text })
	if id < 0 {
		id = len(b.g.Atoms)
		atom := lr.Atom{Name: text}
		if token, ok := strings.CutPrefix(text, "LAshift("); ok {
			atom.On, atom.Exact = Tokens(b.g, strings.TrimSuffix(token, ")")), true
		}
		b.g.Atoms = append(b.g.Atoms, atom)
	}
	return &lr.Formula{Atom: lr.AtomID(id)}
}

// Tokens returns the terminals that the words of text name, with or without their quotes.
func Tokens(g *lr.Grammar, text string) []lr.Symbol {
	var tokens []lr.Symbol
	for word := range strings.FieldsSeq(text) {
		tokens = append(tokens, lr.Symbol(slices.IndexFunc(g.Symbols[:g.Terminals], func(s lr.SymbolInfo) bool {
			return s.Name == word || s.Name == `"`+word+`"`
		})))
	}
	return tokens
}
