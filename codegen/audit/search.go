package audit

import (
	"github.com/affix/affix/codegen"
	"github.com/affix/affix/md/lr"
)

// The search is a chart parser whose positions are states of the code generator, and not just
// tokens: a state also has the operands on the stack, the registers and what is known of them.
// The chart keeps the cheapest way to get from one state to another by a nonterminal, or by part
// of a rule. For a tree grammar without affixes a state is a token, and the chart a BURS labelling.

// These bound the work on one statement.
const (
	mostStates = 20_000
	mostWork   = 1_000_000
)

// A move is a shift, or a reduction of the tokens from first up to the look-ahead.
type move struct {
	rule             lr.RuleID
	first, lookahead int32
}

const shift lr.RuleID = -1

// A path is a run of moves: those of before, then those of inner or else the one move.
type path struct {
	before, inner *path
	move          move
	score
}

// A score orders paths. Among equal prices, the one most like the matcher's shows best what went wrong.
type score struct {
	Price
	novelty int
}

func (a score) plus(b score) score { return score{a.Price.plus(b.Price), a.novelty + b.novelty} }

func (g *grammar) better(a, b score) bool {
	return g.measure.less(a.Price, b.Price) || a.Price == b.Price && a.novelty < b.novelty
}

func (p *path) then(inner *path) *path {
	return &path{before: p, inner: inner, score: p.plus(inner.score)}
}

var emptyPath = &path{}

func (p *path) moves() (moves []move) {
	for todo := []*path{p}; len(todo) > 0; {
		p, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if p.inner != nil {
			todo = append(todo, p.inner, p.before)
		} else if p != emptyPath {
			moves = append(moves, p.move)
		}
	}
	return moves
}

type state struct {
	*codegen.Point
	goals   map[lr.Symbol]*goal
	shifted *outcome
}

// An outcome is a state and the cheapest path to it so far.
type outcome struct {
	end  *state
	path *path
}

// A goal is a nonterminal that is wanted from a state on.
type goal struct {
	start    *state
	outcomes []*outcome
	waiting  []item
}

// An item is a rule of which dot symbols lead from its goal's start to a state.
type item struct {
	goal *goal
	rule lr.RuleID
	dot  int
	at   *state
}

type progress struct {
	path            *path // nil if a condition is false
	queued, waiting bool
}

type search struct {
	*grammar
	terminals []codegen.TerminalID
	familiar  map[move]bool // the matcher's reductions
	states    map[string]*state
	items     map[item]*progress
	queue     []item
	work      int
}

func (g *grammar) newSearch(terminals []codegen.TerminalID, matched []move) *search {
	s := &search{grammar: g, terminals: terminals, familiar: map[move]bool{}, states: map[string]*state{}, items: map[item]*progress{}}
	for _, m := range matched {
		s.familiar[m] = true
	}
	return s
}

func (s *search) exhausted() bool { return s.work > mostWork || len(s.states) > mostStates }

func (s *search) intern(p *codegen.Point) *state {
	key := p.Key()
	if s.states[key] == nil {
		s.states[key] = &state{Point: p}
	}
	return s.states[key]
}

// covers returns the cheapest way from a state to each that one statement or sentence can lead to.
func (s *search) covers(from *state) []*outcome {
	top := s.want(s.goal, from)
	for ; len(s.queue) > 0 && !s.exhausted(); s.queue = s.queue[1:] {
		s.advance(s.queue[0])
	}
	return top.outcomes
}

func (s *search) want(symbol lr.Symbol, from *state) *goal {
	if known := from.goals[symbol]; known != nil {
		return known
	} else if from.goals == nil {
		from.goals = map[lr.Symbol]*goal{}
	}
	wanted := &goal{start: from}
	from.goals[symbol] = wanted
	for _, rule := range s.rulesOf[symbol] {
		s.offer(item{wanted, rule, 0, from}, emptyPath, nil)
	}
	return wanted
}

// offer records that before and then last lead to an item, if that is the cheapest way yet.
func (s *search) offer(it item, before, last *path) {
	s.work++
	if !s.admits(s.Rules[it.rule].Right[it.dot:], s.terminals[it.at.Token()]) {
		return
	}
	known := s.items[it]
	if known == nil {
		known = &progress{}
		if s.items[it] = known; s.refusal(it.rule, it.dot, it.at.Point, false) != nil {
			return
		}
	} else if known.path == nil || !s.better(before.plus(last.score), known.path.score) {
		return
	}
	if known.path = before; last != nil {
		known.path = before.then(last)
	}
	if !known.queued {
		known.queued, s.queue = true, append(s.queue, it)
	}
}

func (it item) past(end *state) item { return item{it.goal, it.rule, it.dot + 1, end} }

func (s *search) advance(it item) {
	known, right := s.items[it], s.Rules[it.rule].Right
	known.queued = false
	switch {
	case it.dot == len(right):
		if reduced := s.perform(it.at, move{it.rule, it.goal.start.Token(), it.at.Token()}); reduced.end != nil {
			s.complete(it.goal, reduced.end, known.path.then(reduced.path))
		}
	case s.IsTerminal(right[it.dot]):
		if it.at.shifted == nil {
			it.at.shifted = s.perform(it.at, move{shift, it.at.Token(), it.at.Token()})
		}
		if shifted := it.at.shifted; shifted.end != nil {
			s.offer(it.past(shifted.end), known.path, shifted.path)
		}
	default:
		inner := s.want(right[it.dot], it.at)
		if !known.waiting {
			known.waiting, inner.waiting = true, append(inner.waiting, it)
		}
		for _, o := range inner.outcomes {
			s.offer(it.past(o.end), known.path, o.path)
		}
	}
}

// perform returns an outcome with no end if the move fails.
func (s *search) perform(at *state, m move) *outcome {
	after, _, price := s.try(at.Point, m)
	if after == nil {
		return &outcome{}
	}
	step := &path{move: m, score: score{Price: price}}
	if m.rule != shift && !s.familiar[m] {
		step.novelty = 1
	}
	return &outcome{s.intern(after), step}
}

func (s *search) complete(wanted *goal, end *state, by *path) {
	var reached *outcome
	for _, o := range wanted.outcomes {
		if s.work++; o.end == end {
			reached = o
		}
	}
	if reached == nil {
		reached = &outcome{end: end}
		wanted.outcomes = append(wanted.outcomes, reached)
	} else if !s.better(by.score, reached.path.score) {
		return
	}
	reached.path = by
	for _, it := range wanted.waiting {
		s.offer(it.past(end), s.items[it].path, by)
	}
}
