package burg

import (
	"maps"
	"regexp"
	"strings"

	"github.com/affix/affix/ir/source"
)

// The two formats differ only in what follows a pattern:
//
//	reg: ADD(reg,con) = 7 (1);           iburg: a number, and a constant cost
//	reg: ADD(reg,con) "add %0,%1\n" 1    lburg: a template, and a C expression up to the line's end
type parser struct {
	scanner
	*grammar
	symbols      map[string]*symbol
	used         map[*symbol]source.Pos // of terminals
	numbered     map[int]*rule
	byExpression map[string]*condition
}

// These keep the import's work within bounds.
const (
	longestPattern   = 50
	mostRules        = 5_000
	mostNonterminals = 500
	mostChains       = 250
)

func parse(file *source.File) (*grammar, error) {
	p := &parser{scanner: scanner{file: file, text: string(file.Text)}, grammar: &grammar{file: file},
		symbols: map[string]*symbol{}, used: map[*symbol]source.Pos{}, numbered: map[int]*rule{}, byExpression: map[string]*condition{}}
	for p.err == nil && !p.accept("%%") {
		p.declaration()
	}
	for p.rest() != "" && !strings.HasPrefix(p.rest(), "%%") {
		p.rule()
	}
	if len(p.rules) == 0 {
		p.expected("a rule")
	}
	for _, s := range p.nonterminals {
		if len(s.rules) == 0 {
			p.failAt(s.pos, "%s is not declared by %%term, and no rule has it on its left side%s", s.name, p.suggestion(s))
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	return p.grammar, nil
}

func (p *parser) suggestion(misspelt *symbol) string {
	if p.err != nil {
		return ""
	}
	delete(p.symbols, misspelt.name)
	return source.DidYouMean(misspelt.name, maps.Keys(p.symbols))
}

func (p *parser) declaration() {
	switch pos := p.pos(); {
	case p.accept("%term"):
		for namePattern.MatchString(p.rest()) {
			s := &symbol{pos: p.pos(), isTerminal: true}
			if s.name = p.take(namePattern, "a terminal"); p.symbols[s.name] != nil {
				p.failAt(s.pos, "%s is already declared on line %d", s.name, p.symbols[s.name].pos.Line())
			}
			p.symbols[s.name] = s
			p.expect("=")
			p.number("the terminal's number")
		}
	case p.accept("%start"):
		if p.nonterminal().index != 0 {
			p.failAt(pos, "the start symbol is already given")
		}
	default:
		p.expected("%term, %start or %%")
	}
}

func (p *parser) symbol(what string) *symbol {
	pos := p.pos()
	name := p.take(namePattern, what)
	if p.symbols[name] == nil {
		p.symbols[name] = &symbol{name: name, pos: pos, index: len(p.nonterminals)}
		if p.nonterminals = append(p.nonterminals, p.symbols[name]); len(p.nonterminals) > mostNonterminals {
			p.failAt(pos, "a grammar may have at most %d nonterminals", mostNonterminals)
		}
	}
	return p.symbols[name]
}

func (p *parser) nonterminal() *symbol {
	pos := p.pos()
	s := p.symbol("a nonterminal")
	if s.isTerminal {
		p.failAt(pos, "%s is a terminal, and only a nonterminal can stand here", s.name)
	}
	return s
}

func (p *parser) rule() {
	r := &rule{pos: p.pos(), number: len(p.rules) + 1}
	r.left = p.nonterminal()
	p.expect(":")
	p.tree(r)
	if p.accept("=") {
		r.number = p.number("the rule's number")
		if p.accept("(") {
			r.cost = p.number("a constant cost")
			p.expect(")")
		}
		p.expect(";")
	} else {
		r.template = p.take(templatePattern, `"= NUMBER", or a template in quotes on one line`)
		p.costExpression(r)
	}
	if earlier := p.numbered[r.number]; earlier != nil {
		p.failAt(r.pos, "there is already a rule %d, on line %d", r.number, earlier.pos.Line())
	} else if len(p.rules) == mostRules || r.isChain() && len(p.chains) == mostChains {
		p.failAt(r.pos, "a grammar may have at most %d rules, and %d chain rules", mostRules, mostChains)
	}
	p.numbered[r.number], p.rules, r.left.rules = r, append(p.rules, r), append(r.left.rules, r)
	if r.isChain() {
		p.chains = append(p.chains, r)
	} else {
		r.right[0].rules = append(r.right[0].rules, r)
	}
}

func (p *parser) tree(r *rule) {
	pos := p.pos()
	s := p.symbol("a terminal or a nonterminal")
	if r.right = append(r.right, s); len(r.right) > longestPattern {
		p.failAt(pos, "a pattern may have at most %d symbols", longestPattern)
	}
	operands := 0
	if p.accept("(") {
		if !s.isTerminal {
			p.failAt(pos, "%s has operands, but is not declared by %%term%s", s.name, p.suggestion(s))
		}
		for ; operands == 0 || operands == 1 && p.accept(","); operands++ {
			p.tree(r)
		}
		p.expect(")")
	}
	if first, ok := p.used[s]; ok && operands != s.operands {
		p.failAt(pos, "%s has %s here, and %d on line %d", s.name, plural(operands, "operand"), s.operands, first.Line())
	} else if !ok && s.isTerminal {
		p.used[s], s.operands, s.index = pos, operands, len(p.terminals)
		p.terminals = append(p.terminals, s)
	}
}

var (
	constantCost = regexp.MustCompile(`^\(?\s*(\d+)\s*\)?$`)
	costIfAny    = regexp.MustCompile(`\?\s*(\d+)\s*:\s*LBURG_MAX\W*$|\?\s*LBURG_MAX\s*:\s*(\d+)\W*$`)
)

func (p *parser) costExpression(r *rule) {
	expression := p.restOfLine()
	if found := constantCost.FindStringSubmatch(expression); found != nil {
		r.cost = p.convert(found[1], r.pos)
		return
	} else if expression == "" {
		return
	}
	if found := costIfAny.FindStringSubmatch(expression); found != nil {
		r.cost = p.convert(found[1]+found[2], r.pos)
	}
	key := strings.Join(strings.Fields(expression), "")
	if p.byExpression[key] == nil {
		p.byExpression[key] = &condition{expression: expression}
		p.conditions = append(p.conditions, p.byExpression[key])
	}
	r.condition = p.byExpression[key]
}
