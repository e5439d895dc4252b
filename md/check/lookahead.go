package check

import (
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// A question about the coming input splits a row into the inputs that answer yes and those that answer no,
// so that the answer binds what the matcher reads later. With E = { "r", "+" E E }, LAshift("+" "r") makes of E:
//
//	{ "r" }                  no
//	{ "+" } { "+" E E } E    no
//	{ "+" } { "r" } E        yes
//
// Where a token does not decide a test, both answers are followed, and the token remembers which it gave.

// A question is an atom as a pattern of the coming input. It has no parts if it is only about the stack.
type question struct{ parts []part }

type part struct {
	md.PatternPart
	testID testID
}

func (s *search) questionOf(id lr.AtomID) *question {
	if s.questions[id] != nil {
		return s.questions[id]
	}
	pattern := s.Atoms[id].Pattern
	if test := s.Atoms[id].Test; pattern == nil && mentions(test, builtin.Ahead) {
		pattern = []md.PatternPart{{Whole: true, Test: test}}
	}
	q := &question{}
	for _, p := range pattern {
		q.parts = append(q.parts, part{p, s.testID(p.Test)})
	}
	s.questions[id] = q
	return q
}

func (g *grammar) testID(test *md.Expr) testID {
	if test == nil || contains(test, (*md.Expr).Varies) {
		return noTest
	}
	key := test.String()
	walker := md.Walker{Visit: func(e *md.Expr) bool {
		if e.Builtin() == builtin.Ahead {
			key = strings.ReplaceAll(key, e.String(), "ahead")
		}
		return true
	}}
	walker.Expr(test)
	if g.testIDs[key] == noTest {
		g.testIDs[key] = testID(len(g.testIDs) + 1)
	}
	return g.testIDs[key]
}

// An inquiry splits an input by an atom's answer.
type inquiry struct {
	*search
	activation activationID
	reply      func(input row, holds, guessed bool)
}

// A cursor is how far an inquiry has come.
type cursor struct {
	input   row
	at      int
	guessed bool
}

func (s *search) ask(f activationID, atom lr.AtomID, input row, reply func(input row, holds, guessed bool)) {
	q := inquiry{s, f, reply}
	if parts := s.questionOf(atom).parts; len(parts) > 0 {
		q.match(parts, cursor{input: input})
	} else {
		q.either(input)
	}
}

func (q *inquiry) either(input row) {
	if q.spend(1) {
		q.reply(input, false, true)
		q.reply(input, true, true)
	}
}

func (q *inquiry) match(parts []part, c cursor) {
	q.settle(q.activation, c.input, c.at, func(input row) {
		p, whole := parts[0], input.at(c.at)
		q.spend(len(q.slots[whole].choices))
		for _, same := range groupBy(q.slots[whole].choices, func(id choiceID) interval { return q.fits(p, q.choices[id].token) }) {
			next := c
			next.input = input.with(c.at, q.narrow(whole, same.members))
			switch same.key {
			case no:
				q.reply(next.input, false, c.guessed)
			case yes:
				q.advance(parts, next)
			case maybe:
				q.reply(q.remember(next, p.testID, false), false, true)
				next.input, next.guessed = q.remember(next, p.testID, true), true
				q.advance(parts, next)
			default:
				q.matchEnd(parts, next)
			}
		}
	})
}

// fits says whether a token begins what a part matches. It returns anything for an operand at the end of the input.
func (q *inquiry) fits(p part, t token) interval {
	switch {
	case !p.Whole && (t.terminal < p.First || t.terminal > p.Last):
		return no
	case t.terminal == lr.End:
		return anything
	case p.Test == nil || q.answers.has(t.answers, answer{p.testID, true}):
		return yes
	case q.answers.has(t.answers, answer{p.testID, false}):
		return no
	}
	return q.evaluate(p.Test, t)
}

// remember makes the token at the cursor give the same answer from now on,
// unless it names a variable, which an action may put out of its register.
func (q *inquiry) remember(c cursor, test testID, holds bool) row {
	if test == noTest {
		return c.input
	}
	var answered []choiceID
	for _, id := range q.slots[c.input.at(c.at)].choices {
		old := q.choices[id]
		if op := old.class.Op; op == ir.Load || !isPlace(op) {
			old.answers = q.answers.with(old.answers, answer{test, holds})
		}
		answered = append(answered, q.choice(old.token, old.rest))
	}
	q.spend(10 * len(answered))
	return c.input.with(c.at, q.narrow(c.input.at(c.at), answered))
}

// matchEnd finishes a pattern that skips the end. For a machine that may be a label, with anything after it.
func (q *inquiry) matchEnd(parts []part, c cursor) {
	needsToken := slices.ContainsFunc(parts, func(p part) bool { return !p.Whole })
	switch {
	case needsToken && q.Machine == nil:
		q.reply(c.input, false, c.guessed)
	case needsToken || slices.ContainsFunc(parts, func(p part) bool { return p.Test != nil }):
		q.either(c.input)
	default:
		q.reply(c.input, true, c.guessed)
	}
}

// advance moves past the first part, which has matched.
func (q *inquiry) advance(parts []part, c cursor) {
	switch {
	case len(parts) == 1:
		q.reply(c.input, true, c.guessed)
	case parts[0].Whole && (q.Machine != nil || q.IsTree):
		q.skip(1, parts[1:], c)
	default:
		q.open(c, func(c cursor, _ int) { q.match(parts[1:], c) })
	}
}

// skip passes over operands, and then matches the parts.
func (q *inquiry) skip(operands int, parts []part, c cursor) {
	if operands == 0 {
		q.match(parts, c)
		return
	}
	q.settle(q.activation, c.input, c.at, func(input row) {
		next := c
		if next.input = input; q.slots[input.at(c.at)].whole {
			next.at++
			q.skip(operands-1, parts, next)
		} else {
			q.open(next, func(c cursor, opened int) { q.skip(operands-1+opened, parts, c) })
		}
	})
}

// open parts the token at the cursor from what follows it, and goes on past the token with its number of operands.
func (q *inquiry) open(c cursor, then func(c cursor, operands int)) {
	type shape struct {
		rest     row
		operands int
	}
	choices := q.slots[c.input.at(c.at)].choices
	q.spend(len(choices))
	for _, same := range groupBy(choices, func(id choiceID) shape {
		t := &q.choices[id]
		return shape{t.rest, q.operandsOf(t.token)}
	}) {
		for i, id := range same.members {
			same.members[i] = q.choice(q.choices[id].token, "")
		}
		input := c.input.upTo(c.at) + rowOf(q.slotOf(same.members, false)) + same.key.rest + c.input.from(c.at+1)
		then(cursor{input, c.at + 1, c.guessed}, same.key.operands)
	}
}
