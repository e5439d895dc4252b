package check

import (
	"container/heap"

	"github.com/affix/affix/md/internal/drive"
	"github.com/affix/affix/md/lr"
)

// The search runs the matcher on all inputs at once, as pushdown reachability by summaries. The stack is unbounded,
// but what happens between pushing a state and popping it depends only on that state and on the coming input.
// Such a stretch is an activation: it is explored once, and its exits serve every caller. For e -> "-" e | "r":
//
//	activation           next      does                              exit
//	e -> "-" . e         "r"       calls that of e -> "r" .          reduce to e, popping "-"
//	                     "-"       calls itself, and waits for that exit
//
// So the second line covers every depth of nesting, and finds nothing new.
//
// An activation sees only a window, the first few slots of the input. If that proves too little it is
// abandoned, and its callers try again with one slot more. When no new fact turns up, every
// configuration that any input can reach has been seen. Facts are taken smallest input first.
type search struct {
	*grammar
	*language
	facts         []fact
	factIDs       map[situation]factID
	activations   []activation
	activationIDs map[activationKey]activationID
	agenda        agenda
	steps         int

	cells     map[cellKey][]move
	bundles   [][]lr.TableState // where each choice of a slot is shifted to
	bundleIDs map[string]int32
	questions []*question // by atom

	stuck  []fact // whose state has no move on the first slot of their input
	idling map[factID][]idleStep
	activity
}

type (
	factID       int32 // 0 is none
	activationID int32 // 0 is the activation of the start state
)

type activationKey struct {
	kind   factKind // shifting or entering
	target int32
	window row
}

type activation struct {
	activationKey
	callers, exits []factID
	abandoned      bool
}

type factKind uint8

const (
	acting   factKind = iota // state is on top, and about to move
	shifting                 // state is on top, and the bundle target is shifted
	entering                 // the state target is pushed onto state
	leaving                  // a reduction to the nonterminal target has pops entries left to pop
)

// A situation is something that can happen in an activation.
type situation struct {
	activation   activationID
	state        lr.TableState
	target, pops int32
	kind         factKind
	idle         bool // no token was shifted since the activation began
	input        row
}

// A fact is a situation with the cheapest way to it.
type fact struct {
	situation
	spent     int    // since the activation began: perToken for each token, and one for each guess
	prev, via factID // the fact before it in the activation, and the exit of the activation that that one called
	step      step
	guesses   *guess
	done      bool
}

// A step is a shift or a reduction; the zero step is neither.
type step struct {
	lr.Action
	shifted choiceID
}

const perToken = 1 << 10

// These bound the search to about a second and 200 MB.
const (
	mostFacts = 600_000
	mostSteps = 12_000_000
)

func explore(g *grammar, l *language) *search {
	s := &search{grammar: g, language: l, facts: make([]fact, 1), factIDs: map[situation]factID{},
		activationIDs: map[activationKey]activationID{}, cells: map[cellKey][]move{}, bundleIDs: map[string]int32{},
		questions: make([]*question, len(g.Atoms)), idling: map[factID][]idleStep{},
		activity: activity{make([]bool, len(g.Rules)), make([]bool, len(g.table.Actions))}}
	s.activationFor(activationKey{entering, 0, l.start})
	for len(s.agenda) > 0 && s.spend(1) {
		id := heap.Pop(&s.agenda).(task).fact
		f := &s.facts[id]
		if f.done || s.activations[f.activation].abandoned {
			continue
		}
		switch f.done = true; f.kind {
		case acting:
			s.act(id)
		case leaving:
			s.leave(id)
		default:
			s.call(id)
		}
	}
	return s
}

// spend reports whether the search may go on.
func (s *search) spend(steps int) bool {
	s.steps += steps
	ok := s.steps < mostSteps && len(s.facts)+len(s.stuck) < mostFacts
	s.partial = s.partial || !ok
	return ok
}

func (s *search) add(f fact) factID {
	if f.input.len() > 3*s.widest || f.spent >= huge*perToken {
		s.partial = true
		return 0
	}
	id, ok := s.factIDs[f.situation]
	switch {
	case !ok:
		id = factID(len(s.facts))
		s.factIDs[f.situation], s.facts = id, append(s.facts, f)
	case s.facts[id].done || s.facts[id].spent <= f.spent:
		return id
	default:
		s.facts[id] = f
	}
	s.schedule(id)
	return id
}

func (s *search) schedule(id factID) {
	s.facts[id].done = false
	heap.Push(&s.agenda, task{s.excess(&s.facts[id]), id})
}

// excess is how much larger the smallest input through a fact is than the smallest through its activation.
func (s *search) excess(f *fact) int {
	return f.spent + perToken*(s.size(f.input)-s.size(s.activations[f.activation].window))
}

func (s *search) activationFor(key activationKey) activationID {
	id, ok := s.activationIDs[key]
	if ok {
		return id
	}
	id = activationID(len(s.activations))
	s.activationIDs[key], s.activations = id, append(s.activations, activation{activationKey: key})
	if key.kind == entering {
		s.add(fact{situation: situation{activation: id, state: lr.TableState(key.target), idle: true, input: key.window}})
		return id
	}
	for i, c := range s.slots[key.window.at(0)].choices {
		target := int32(s.bundles[key.target][i])
		s.add(fact{situation: situation{activation: id, kind: entering, target: target, input: s.choices[c].rest + key.window.from(1)},
			spent: perToken, step: step{lr.Action{Kind: lr.Shift, Target: target}, c}})
	}
	return id
}

// call joins a fact to the activation with the narrowest window that has not proved too narrow.
func (s *search) call(id factID) {
	f := s.facts[id]
	for width := 1; width <= f.input.len(); width++ {
		callee := s.activationFor(activationKey{f.kind, f.target, f.input.upTo(width)})
		if s.activations[callee].abandoned {
			continue
		}
		s.activations[callee].callers = append(s.activations[callee].callers, id)
		for _, exit := range s.activations[callee].exits {
			s.resume(id, exit)
		}
		return
	}
	s.widen(f.activation)
}

func (s *search) widen(id activationID) {
	switch f := &s.activations[id]; {
	case f.window.len() >= s.widest || id == 0:
		s.partial = true
	case !f.abandoned:
		f.abandoned = true
		for _, caller := range f.callers {
			s.schedule(caller)
		}
	}
}

func (s *search) leave(id factID) {
	f := &s.activations[s.facts[id].activation]
	f.exits = append(f.exits, id)
	for _, caller := range f.callers {
		s.resume(caller, id)
	}
}

// resume goes on in the caller's activation, after the activation that it called has been popped.
func (s *search) resume(callerID, exitID factID) {
	caller, exit := &s.facts[callerID], &s.facts[exitID]
	if s.activations[caller.activation].abandoned || !s.spend(1) {
		return
	}
	next := fact{spent: caller.spent + exit.spent, prev: callerID, via: exitID}
	next.situation = situation{activation: caller.activation, state: caller.state, idle: caller.idle && exit.idle,
		input: exit.input + caller.input.from(s.activations[exit.activation].window.len())}
	pops, wasIdle := exit.pops-1, exit.idle
	if s.activations[caller.activation].kind == shifting {
		pops++ // a bundle has no entry of its own on the stack
	}
	if id := s.reduce(next, lr.Symbol(exit.target), pops); pops == 0 && wasIdle && id != 0 {
		s.idling[callerID] = append(s.idling[callerID], idleStep{id, exitID})
	}
}

// reduce carries on a reduction that has entries left to pop, or else takes the goto.
func (s *search) reduce(f fact, left lr.Symbol, pops int32) factID {
	if pops > 0 {
		f.kind, f.state, f.target, f.pops = leaving, 0, int32(left), pops
	} else {
		f.kind, f.target = entering, int32(drive.Goto(s.Grammar, s.table, f.state, left))
	}
	return s.add(f)
}

type task struct {
	cost int
	fact factID
}

// An agenda is a heap of tasks: cheapest first, then oldest.
type agenda []task

func (a agenda) Len() int      { return len(a) }
func (a agenda) Swap(i, j int) { a[i], a[j] = a[j], a[i] }
func (a *agenda) Push(t any)   { *a = append(*a, t.(task)) }

func (a agenda) Less(i, j int) bool {
	return a[i].cost < a[j].cost || a[i].cost == a[j].cost && a[i].fact < a[j].fact
}

func (a *agenda) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}
