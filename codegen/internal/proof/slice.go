package proof

import (
	"fmt"
	"slices"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/check"
)

// Program slicing. At the last resort nothing is learnt from an instruction, so most of an action has no bearing on
// registers. It is dropped, and its conditions and loops need no guesses:
//
//	r = scratch(a)                                        r = scratch(a)
//	if k == 1 { emit inc r } else { emit add k, r }
//	for l in cases(t) { emit entry l }

// A bearing is how much some code has to do with registers.
type bearing uint8

const (
	inert bearing = iota
	acts          // it must be run, but leaves no register taken
	takes
)

type slicer struct {
	machine  *machine.Machine
	routines map[*md.Routine]*md.Routine
	bearings map[*md.Routine]bearing // of the slices

	doubts  map[*md.Expr]*check.Outcome // the calls of built-in functions that no trial can vouch for
	numbers []int64                     // in the slices
}

func newSlicer(m *machine.Machine) *slicer {
	return &slicer{machine: m, routines: map[*md.Routine]*md.Routine{}, bearings: map[*md.Routine]bearing{}, doubts: map[*md.Expr]*check.Outcome{}}
}

// description returns a copy with all the code sliced that matching runs.
func (s *slicer) description(d *md.Description) *md.Description {
	sliced := *d
	sliced.Rules, sliced.Atoms = nil, nil
	for _, rule := range d.Rules {
		r := *rule
		r.Action = s.routine(r.Action)
		sliced.Rules = append(sliced.Rules, &r)
	}
	for _, atom := range d.Atoms {
		sliced.Atoms = append(sliced.Atoms, &md.Atom{Test: s.expr(atom.Test), Pattern: atom.Pattern})
	}
	h := &sliced.Hooks
	for t, move := range h.Move {
		h.Move[t] = s.routine(move)
	}
	for _, hook := range [...]**md.Routine{&h.Global, &h.Local, &h.Incoming, &h.Outgoing, &h.Prologue, &h.Epilogue} {
		*hook = s.routine(*hook)
	}
	return &sliced
}

// copies reports whether a routine that may not take registers itself can call a move.
func (s *slicer) copies(r *md.Routine) (found bool) {
	walker := md.Walker{Visit: func(e *md.Expr) bool {
		found = found || e.Builtin() == builtin.Copy
		return !found
	}}
	walker.Routine(r)
	return found
}

func (s *slicer) movesTake(d *md.Description) bool {
	return slices.ContainsFunc(d.Hooks.Move[:], func(move *md.Routine) bool { return s.bearings[s.routine(move)] == takes })
}

func (s *slicer) routine(r *md.Routine) *md.Routine {
	if r == nil || s.routines[r] != nil {
		return s.routines[r]
	}
	sliced, c := *r, cutter{slicer: s, needed: map[*md.Var]bool{}}
	sliced.Result = c.need(r.Result)
	for count := -1; count != len(c.needed); {
		count = len(c.needed)
		sliced.Body = c.block(r.Body)
	}
	if r.Result != nil && r.Result.Builtin() == builtin.Extern {
		s.doubts[sliced.Result] = &check.Outcome{Pos: r.Pos, Doubt: "the extern " + r.Name + " could give any operand"}
	}
	s.routines[r], s.bearings[&sliced] = &sliced, max(s.ofBlock(sliced.Body), s.of(sliced.Result))
	return &sliced
}

// expr returns a copy that calls slices.
func (s *slicer) expr(e *md.Expr) *md.Expr {
	if e == nil {
		return nil
	}
	c := *e
	c.Routine, c.Args = s.routine(e.Routine), make([]*md.Expr, len(e.Args))
	for i, arg := range e.Args {
		c.Args[i] = s.expr(arg)
	}
	if e.Op == md.Literal && e.Kind == md.Int && !slices.Contains(s.numbers, e.Value) {
		s.numbers = append(s.numbers, e.Value)
	}
	return &c
}

// of returns the bearing of an expression, sliced or not.
func (s *slicer) of(e *md.Expr) (b bearing) {
	if e == nil {
		return inert
	}
	for _, arg := range e.Args {
		b = max(b, s.of(arg))
	}
	if e.Op == md.Call {
		if sliced, ok := s.bearings[e.Routine]; ok {
			return max(b, sliced)
		}
		return max(b, s.bearings[s.routine(e.Routine)])
	}
	switch id := e.Builtin(); {
	case id == builtin.Yield, id == builtin.Copy, id == builtin.Pushes, id == builtin.Fail:
		return max(b, acts)
	case id == builtin.Address:
		if fields := s.machine.Modes[e.Args[0].Value].Fields; fields[0].HasClass || fields[1].HasClass {
			return takes
		}
	case builtin.Alloc <= id && id <= builtin.Cached, id > newestKnown && e.Kind != md.Int && e.Kind != md.Bool:
		return takes
	}
	return b
}

func (s *slicer) ofBlock(body []*md.Stmt) (b bearing) {
	for _, stmt := range body {
		b = max(b, s.of(stmt.Expr), s.ofBlock(stmt.Body), s.ofBlock(stmt.Else))
	}
	return b
}

// A cutter slices one routine.
type cutter struct {
	*slicer
	needed map[*md.Var]bool // by what has been kept so far
}

func (c *cutter) need(e *md.Expr) *md.Expr {
	var mark func(e *md.Expr)
	mark = func(e *md.Expr) {
		if e.Op == md.Variable {
			c.needed[e.Var] = true
		}
		for _, arg := range e.Args {
			mark(arg)
		}
	}
	if e != nil {
		mark(e)
	}
	return c.expr(e)
}

func (c *cutter) block(body []*md.Stmt) (kept []*md.Stmt) {
	for _, stmt := range body {
		s := *stmt
		s.Body, s.Else = c.block(s.Body), c.block(s.Else)
		if s.Body == nil && s.Else == nil && c.of(s.Expr) == inert && (s.Op != md.Assign || !c.needed[s.Var]) {
			continue
		}
		if s.Expr = c.need(s.Expr); s.Op == md.Each {
			c.widen(&s)
		}
		kept = append(kept, &s)
	}
	return kept
}

// widen makes the turns of a loop alike, if it is not known how many they are: a number
// that it assigns becomes unknown. If they may differ in other ways, a few turns do not speak for all.
func (c *cutter) widen(loop *md.Stmt) {
	list := loop.Expr
	for list.Builtin() == builtin.Reversed {
		list = list.Args[0]
	}
	if list.Builtin() == builtin.Turns {
		return
	}
	differ := c.ofBlock(loop.Body) == takes
	var forget func(body []*md.Stmt)
	forget = func(body []*md.Stmt) {
		for _, s := range body {
			forget(s.Body)
			forget(s.Else)
			if s.Op != md.Assign {
				continue
			} else if s.Var.Kind != md.Int || c.of(s.Expr) != inert {
				differ = true
				continue
			}
			name := &md.Expr{Op: md.Literal, Kind: md.Text, Text: fmt.Sprintf("%s in the loop of line %d", s.Var.Name, loop.Pos.Line())}
			s.Expr = &md.Expr{Op: md.Builtin, Kind: md.Int, Text: "Extern", Args: []*md.Expr{name}}
		}
	}
	if forget(loop.Body); differ {
		c.doubts[list] = &check.Outcome{Pos: loop.Pos, Doubt: "this loop takes registers or assigns operands, and may make any number of turns"}
	}
}
