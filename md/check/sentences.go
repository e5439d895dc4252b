package check

import (
	"slices"

	"github.com/affix/affix/md/lr"
)

// sentences builds the language of a bare grammar. Every choice must begin with a token, so
// left recursion is turned around by the left-corner transform: a nonterminal is its first
// token, the rest of that token's rule, and then the climb from that rule back up to it.
//
//	e -> e "+" t | t,  t -> "x"        e     = "x" e/t        e/t is the climb to e, once a t is found
//	                                   e/t   = e/e
//	                                   e/e   = "+" t e/e, or nothing
type sentences struct {
	*language
	*grammar
	cuts  []int64
	ids   map[phrase]slotID
	named []phrase // by slotID
	spare []bool   // by rule: the others derive all that it does
	work  int      // left to spend
}

// A phrase is a goal symbol of which the left corner found is already there.
type phrase struct {
	goal, found lr.Symbol // found is End if nothing is
	literal     interval  // of a number that a rule spells out
	isLiteral   bool
	answers     answerSet // that a rule needs of a terminal
}

const numberTerminal = `"number"`

func sentencesOf(g *grammar) *language {
	const mostWork = 3_000_000
	s := sentences{language: newLanguage(), grammar: g, cuts: numbersTested(g.Description, true),
		ids: map[phrase]slotID{}, named: []phrase{{}}, work: mostWork}
	s.findSpareRules()
	s.start = rowOf(s.slotFor(phrase{goal: g.Grammar.Start}), s.slotFor(phrase{goal: lr.End}))
	expansions, open := [][]row{nil}, 1
	for id := 1; id < len(s.named); id++ {
		expansions = append(expansions, s.expand(s.named[id]))
		if !g.Grammar.IsTerminal(s.named[id].goal) {
			open++
		}
	}
	for id := 1; id < len(s.named); id++ {
		// Every slot gets its share, so that a grammar too large to finish is still searched.
		s.work = mostWork / open
		s.fill(slotID(id), expansions)
	}
	s.measure()
	return s.language
}

// findSpareRules leaves out special cases, which add no sentence but multiply the ways to make one.
func (s *sentences) findSpareRules() {
	const mostRules = 2_000
	s.spare = make([]bool, len(s.Rules))
	for id, rule := range s.Grammar.Rules {
		if len(rule.Right) < 2 || len(rule.Right) > longestForm/2 || len(s.Rules) > mostRules {
			continue
		}
		form := make([]token, len(rule.Right))
		for dot, symbol := range rule.Right {
			form[dot] = token{terminal: symbol, numbers: anything}
			if n, ok := s.literals[lr.Item{Rule: lr.RuleID(id), Dot: dot}]; ok {
				form[dot].numbers = exactly(n)
			}
		}
		others := func(other lr.RuleID) bool {
			return int(other) != id && !s.spare[other] && s.premises[other] == noAnswers
		}
		s.spare[id] = s.chartAfter(0, form, others).derives(rule.Left, 0, len(form))
	}
}

func (s *sentences) slotFor(p phrase) slotID {
	id, ok := s.ids[p]
	if !ok {
		if id = s.newSlot(slot{whole: s.IsTree && !s.Grammar.IsTerminal(p.goal)}); id != 0 {
			s.ids[p], s.named = id, append(s.named, p)
		}
	}
	return id
}

// spend reports whether the language may grow further.
func (s *sentences) spend(n int) bool {
	s.work -= n
	s.partial = s.partial || s.work < 0
	return s.work >= 0
}

// expand returns the rows that a phrase can be replaced with.
func (s *sentences) expand(p phrase) (rows []row) {
	if s.Grammar.IsTerminal(p.goal) || !s.spend(len(s.Rules)) {
		return nil
	}
	if p.found == p.goal {
		rows = append(rows, "")
	}
	rules := s.cornerRules(p.goal)
	climbs := slices.ContainsFunc(rules, func(id lr.RuleID) bool { return s.corner(id) != lr.End && len(s.Grammar.Right(id)) > 1 })
	ways := s.premisesBelow(p.goal)
	for _, id := range rules {
		if s.corner(id) != p.found {
			continue
		}
		left := s.Grammar.Rules[id].Left
		for _, answers := range ways[left] {
			r := s.rest(id, s.answers.union(answers, s.premises[id]))
			// A climb by chain rules alone adds no token.
			if climbs {
				r += rowOf(s.slotFor(phrase{goal: p.goal, found: left}))
			}
			rows = append(rows, r)
		}
	}
	return rows
}

// rest returns a rule's right side without its corner. The answers are those of its first token.
func (s *sentences) rest(id lr.RuleID, answers answerSet) (r row) {
	for i, symbol := range s.Grammar.Right(id) {
		if n, ok := s.literals[lr.Item{Rule: id, Dot: i}]; i > 0 || s.corner(id) == lr.End {
			r += rowOf(s.slotFor(phrase{goal: symbol, literal: exactly(n), isLiteral: ok, answers: answers}))
		}
		answers = noAnswers
	}
	return r
}

// corner returns the nonterminal that a rule begins with, or End.
func (s *sentences) corner(id lr.RuleID) lr.Symbol {
	if right := s.Grammar.Right(id); len(right) > 0 && !s.Grammar.IsTerminal(right[0]) {
		return right[0]
	}
	return lr.End
}

// cornerRules returns the rules that can be on the left edge of a goal's derivation.
func (s *sentences) cornerRules(goal lr.Symbol) (rules []lr.RuleID) {
	seen := map[lr.Symbol]bool{goal: true, lr.End: true}
	for queue := []lr.Symbol{goal}; len(queue) > 0; queue = queue[1:] {
		for _, id := range s.rulesOf[queue[0]] {
			if s.spare[id] {
				continue
			}
			rules = append(rules, id)
			if corner := s.corner(id); !seen[corner] {
				seen[corner], queue = true, append(queue, corner)
			}
		}
	}
	return rules
}

// fill expands the front of a slot until each of its rows begins with a terminal.
func (s *sentences) fill(id slotID, expansions [][]row) {
	seen := map[row]bool{}
	for queue := []row{rowOf(id)}; len(queue) > 0 && s.spend(10); queue = queue[1:] {
		r := queue[0]
		if r == "" {
			s.slots[id].optional = true
			continue
		}
		if r.at(0) == 0 || r.len() > s.widest {
			s.partial = true
			continue
		}
		for _, t := range s.tokensOf(s.named[r.at(0)]) {
			s.slots[id].choices = append(s.slots[id].choices, s.choice(t, r.from(1)))
		}
		for _, front := range expansions[r.at(0)] {
			if next := front + r.from(1); s.spend(1) && !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
	}
}

func (s *sentences) tokensOf(p phrase) (tokens []token) {
	switch {
	case !s.Grammar.IsTerminal(p.goal):
		return nil
	case p.isLiteral:
		return []token{{terminal: p.goal, numbers: p.literal, answers: p.answers}}
	case s.name(p.goal) != numberTerminal:
		return []token{{terminal: p.goal, numbers: anything, answers: p.answers}}
	}
	for _, numbers := range anything.cutAt(s.cuts) {
		tokens = append(tokens, token{terminal: p.goal, numbers: numbers, answers: p.answers})
	}
	return tokens
}
