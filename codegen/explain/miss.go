package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/lr"
)

// A Miss is a place where a rule dropped out.
type Miss struct {
	Place
	IR       string `json:"ir"`
	Token    int    `json:"token"` // the look-ahead, counted through the statement
	Node     int    `json:"node"`  // the one on top of the stack, or -1
	Rule     string `json:"rule"`
	RuleLine int    `json:"ruleLine"`
	Included string `json:"included,omitempty"` // as for a Rule
	Item     string `json:"item"`               // the rule's symbols, with a dot where it stopped
	Reason   Reason `json:"reason"`
	Message  string `json:"message"`
	Winner   string `json:"winner,omitempty"`  // the rule that the matcher followed instead
	Test     *Test  `json:"test,omitempty"`    // the predicate that refused
	Because  *Miss  `json:"because,omitempty"` // of the closest rule for the nonterminal that it lacked

	statement *Statement
}

// A Reason is a way to drop out.
type Reason string

// The reasons.
const (
	Lost     Reason = "lost"     // another rule won a conflict
	Refused  Reason = "refused"  // a predicate did not hold
	Lacked   Reason = "lacked"   // an operand did not become the nonterminal that the rule needs
	Differed Reason = "differed" // the next token was not the rule's
	Unwanted Reason = "unwanted" // no rule under way had a use for its left side
	Stopped  Reason = "stopped"  // the compilation failed first
)

// A miss is a [Miss] not yet put into words. There are many, and few are asked for.
type miss struct {
	lr.Item
	reason       Reason
	statement    *Statement
	first, token int
	node         int
	closeness    int

	refusal *codegen.Answer
	winner  lr.RuleID // for Lost and Lacked
	shifted bool      // it lost to a shift
	became  int       // the node in place of the nonterminal that it lacked
	because *miss
}

func (f *follower) refused(t *thread) miss {
	if f.guardOf(t.refusal).number {
		return miss{reason: Differed}
	}
	return miss{reason: Refused, refusal: t.refusal}
}

// diagnose says why a thread went no further than a frame, which the winner is taking off the stack.
func (f *follower) diagnose(t *thread, at *stackEntry, winner lr.RuleID) miss {
	right, token := f.shapes[t.Rule].Right, lr.Symbol(f.statement.terminals[at.token])
	complete := t.Dot == len(right)
	switch {
	case t.refusal != nil:
		return f.refused(t)
	case !f.admits(t.Item, token), complete && !slices.Contains(f.Automaton.Lookaheads(at.state, t.Item), token):
		return miss{reason: Differed}
	case at.move == nil:
		return miss{reason: Stopped}
	case at.move.Kind == codegen.Shift && complete:
		return miss{reason: Lost, winner: f.shifter(at, token), shifted: true}
	case at.move.Kind == codegen.Reduce && (complete || at.above < 0 || f.Grammar.IsTerminal(right[t.Dot])):
		return miss{reason: Lost, winner: lr.RuleID(at.move.Rule)}
	case winner == noRule && at.closest[right[t.Dot]] == nil:
		return miss{reason: Stopped}
	}
	return miss{reason: Lacked, winner: winner, became: at.above, because: at.closest[right[t.Dot]]}
}

// shifter returns the earliest rule under way that a token continues, which gives the shift its rank.
func (f *follower) shifter(at *stackEntry, token lr.Symbol) lr.RuleID {
	earliest := noRule
	for _, t := range at.threads {
		if t.refusal == nil && t.Dot < len(f.shapes[t.Rule].Right) && f.admits(t.Item, token) && (earliest == noRule || t.Rule < earliest) {
			earliest = t.Rule
		}
	}
	return earliest
}

// unbegun is the closeness, at best, of a rule that did not even begin.
const unbegun = 1

// closeness ranks a miss by how much of its rule was matched. A rule that
// could have gone on, but for a predicate or a rival, is ahead of any that could not.
func (g *grammar) closeness(m *miss) int {
	const whole = 1000
	right := g.shapes[m.Rule].Right
	matched := whole * (m.Dot + 1) / (len(right) + 1)
	switch fits := g.admits(m.Item, lr.Symbol(m.statement.terminals[m.token])); {
	case m.reason == Unwanted:
		return unbegun
	case m.reason == Differed && m.Dot == 0 && !fits:
		return unbegun - 1
	case m.reason == Lost:
		return matched + whole + 1
	case m.reason == Refused && fits:
		return matched + whole
	case fits:
		return matched + 1
	}
	return matched
}

func (g *grammar) describe(m *miss) *Miss {
	s := m.statement
	d := &Miss{Place: s.Place, IR: s.text(), Token: m.token, Node: m.node, Rule: g.shapes[m.Rule].Name, RuleLine: g.line(m.Rule), Included: g.included(m.Rule),
		Item: g.dotted(m.Item), Reason: m.reason, statement: s}
	if (m.reason == Lost || m.reason == Lacked) && m.winner != noRule {
		d.Winner = g.shapes[m.winner].Name
	}
	switch m.reason {
	case Lost:
		d.Message = g.defeat(m)
	case Refused:
		d.Test = new(g.test(m.refusal, s, m.node, m.token))
		d.Message = "refused by " + d.Test.Predicate + d.Test.values()
	case Lacked:
		d.Message = fmt.Sprintf("needs %s next, but the operand became %s", g.symbol(m.Item), &s.Nodes[m.became])
		if m.winner != noRule {
			d.Message += ", which " + g.cite(m.winner) + " took"
		}
	case Differed:
		if d.Message = "cannot be followed by " + g.found(m); m.Dot < len(g.shapes[m.Rule].Right) {
			d.Message = fmt.Sprintf("needs %s next, but found %s", g.symbol(m.Item), g.found(m))
		}
	case Unwanted:
		d.Message = "no rule under way can use " + g.name(g.shapes[m.Rule].Left) + " here"
	case Stopped:
		d.Message = "was still under way when the compilation failed"
	}
	// A long operand can make a long chain, of which the start says enough.
	const longest = 4
	if m.because != nil {
		d.Because = g.describe(new(m.because.cut(longest)))
	}
	return d
}

func (m miss) cut(length int) miss {
	if length == 1 || m.because == nil {
		m.because = nil
	} else {
		m.because = new(m.because.cut(length - 1))
	}
	return m
}

// defeat names the step of the conflict order that decided against a rule.
func (g *grammar) defeat(m *miss) string {
	shape, token := &g.shapes[m.Rule], g.Grammar.Symbols[m.statement.terminals[m.token]]
	complete := m.Dot == len(shape.Right)
	if m.shifted {
		lost := fmt.Sprintf("matched, but lost to the shift of %s for %s: ", token.Name, g.cite(m.winner))
		switch {
		case shape.Precedence.Level != 0 && token.Precedence.Level != 0:
			return lost + "precedence decided"
		case !shape.Predicated:
			return lost + "a reduction with no predicate gives way to any shift"
		}
		return lost + "that rule comes first in the file"
	}
	lost := "lost to " + g.cite(m.winner)
	switch {
	case complete && m.winner < m.Rule:
		return "matched, but " + lost + ", which also matched and comes first in the file"
	case complete:
		return "matched, but gave way to a shift of " + token.Name + ", which " + lost
	case g.shapes[m.winner].Precedence.Level != 0 && token.Precedence.Level != 0:
		return "could go on, but " + lost + ": precedence decided"
	}
	return "could go on, but " + lost + ", whose predicates held and which comes first in the file"
}

func (g *grammar) cite(id lr.RuleID) string {
	if id == noRule {
		return "the next statement"
	}
	return fmt.Sprintf("%s (%s:%d)", g.shapes[id].Name, cmp.Or(g.included(id), g.File.Name), g.line(id))
}

func (g *grammar) found(m *miss) string {
	s := m.statement
	if m.token == len(s.tokens) {
		return s.sequel
	}
	class := machine.TerminalOf(s.tokens[m.token])
	if class.HasAffix() {
		return s.words[m.token] + ", a " + class.String()
	}
	return class.String()
}

// symbol spells what an item needs next, a number as the author wrote it.
func (g *grammar) symbol(it lr.Item) string {
	for _, d := range g.guards[it.Rule] {
		if d.number && d.at == it.Dot {
			return d.Text
		}
	}
	return g.name(g.shapes[it.Rule].Right[it.Dot])
}

func (g *grammar) dotted(it lr.Item) string {
	shape := &g.shapes[it.Rule]
	var words []string
	for dot := range shape.Right {
		words = append(words, g.symbol(lr.Item{Rule: it.Rule, Dot: dot}))
	}
	return g.name(shape.Left) + " -> " + strings.Join(slices.Insert(words, it.Dot, "•"), " ")
}
