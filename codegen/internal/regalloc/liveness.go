package regalloc

import (
	"math/bits"
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Liveness by backward dataflow. A sweep goes from the last statement to the first with the set of live
// variables in hand, and keeps a copy at each label for the jumps to it. A jump backwards reads a copy that
// is a sweep old, so sweeps go on until none changes. One more notes where each variable enters and leaves the set:
//
//	0      := i 0            i: from after 0 ...
//	1  up: := t * i i        t: from after 1 to before 2
//	2      := i + t 1
//	3      < i 99 up         ... to after 3

// liveness is the variables that could be in registers, their uses, and where they are live.
type liveness struct {
	machine *machine.Machine
	prices  *price.List
	matches func(ir.Token) bool

	variables []variable
	uses      []use   // in order of their statements, a destination first
	firstUse  []useID // by statement, and one more
	hasFrame  bool    // some other local needs one anyway
	isCoarse  bool    // every jump is taken to fall through as well

	variableOf    []variableID // by local, plus one
	sets          []uint64
	live, outside bitset // outside is what is live in other parts of the function
	found         []owned
	segments      segments // of all variables
	useIDs        []useID  // likewise
}

type (
	variableID int32
	useID      int32
)

type variable struct {
	local     ir.LocalID
	registers []machine.Reg // where it may live
	live      segments
	uses      []useID

	useCount, segmentCount int32
	lastRead               useID // plus one
	openTo                 point // the end of the segment that a sweep is in
}

type owned struct {
	segment
	variable variableID
}

func (l *liveness) analyse(f *lir.Function, g *graph, inRegisters bool) {
	l.variables, l.uses, l.firstUse, l.hasFrame = l.variables[:0], l.uses[:0], l.firstUse[:0], false
	l.variableOf = atLeast(l.variableOf, len(f.Locals))
	for s := range f.Statements {
		if l.firstUse = append(l.firstUse, useID(len(l.uses))); inRegisters {
			l.findUses(f, int32(s))
		}
	}
	l.firstUse = append(l.firstUse, useID(len(l.uses)))
	for _, v := range l.variables {
		l.variableOf[v.local] = 0
	}
	if len(l.variables) > 0 {
		l.solve(f, g)
		l.gather()
		l.price(f)
	}
}

type bitset []uint64

func (s bitset) has(v variableID) bool { return s[v/64]&(1<<(v%64)) != 0 }
func (s bitset) flip(v variableID)     { s[v/64] ^= 1 << (v % 64) }

// absorb adds other, and reports whether any of it was new.
func (s bitset) absorb(other bitset) (grew bool) {
	for i, word := range other {
		grew = grew || word&^s[i] != 0
		s[i] |= word
	}
	return grew
}

func (l *liveness) set(i int32) bitset {
	words := int32(len(l.variables)+63) / 64
	return l.sets[i*words:][:words]
}

func (l *liveness) solve(f *lir.Function, g *graph) {
	l.sets = zeroed(l.sets, int(g.targets+3)*((len(l.variables)+63)/64))
	l.live, l.outside = l.set(g.targets+1), l.set(g.targets+2)
	for id, v := range l.variables {
		if f.Locals[v.local].IsShared {
			l.outside.flip(variableID(id))
		}
	}
	l.isCoarse = false
	if l.converge(f, g); l.sweep(f, g, true) {
		// Many variables die at each of many jumps. If they do not, each has only a segment for each assignment.
		l.isCoarse = true
		for id := range l.variables {
			l.variables[id].segmentCount = 0
		}
		l.converge(f, g)
		l.sweep(f, g, true)
	}
}

func (l *liveness) converge(f *lir.Function, g *graph) {
	// A sweep carries liveness over one more backward jump. Past this many, all is taken to be live at every label.
	const mostSweeps = 32
	for sweep := 0; (len(g.loops) > 0 || f.Lasting > 0) && l.sweep(f, g, false); sweep++ {
		if sweep == mostSweeps {
			for id := range variableID(len(l.variables)) {
				l.outside[id/64] |= 1 << (id % 64)
			}
			for target := range g.targets {
				l.set(target + 1).absorb(l.outside)
			}
		}
	}
}

// sweep reports whether it must be done again: because a set grew, or because it found far too many segments.
func (l *liveness) sweep(f *lir.Function, g *graph, findsSegments bool) (again bool) {
	live, out := l.live, l.set(0)
	clear(live)
	l.found = l.found[:0]
	// The variable comes alive, or dies, as the sweep passes back from p.
	flip := func(id variableID, p point) {
		if live.flip(id); !findsSegments {
			return
		} else if v := &l.variables[id]; live.has(id) {
			v.openTo = p
		} else {
			v.segmentCount++
			l.found = append(l.found, owned{segment{p, v.openTo}, id})
		}
	}
	become := func(next bitset, p point) {
		if !findsSegments {
			copy(live, next)
		}
		for i := range live {
			for changed := live[i] ^ next[i]; changed != 0; changed &= changed - 1 {
				flip(variableID(64*i+bits.TrailingZeros64(changed)), p)
			}
		}
	}
	for s := int32(len(f.Statements)) - 1; s >= 0; s-- {
		n, boundary := &g.nodes[s], f.Statements[s].Boundary
		if j, end := g.jumpsFrom(s, s+1); j < end || !n.fallsThrough || boundary == lir.Exit {
			if len(l.found) > 16*len(f.Tokens) {
				return true
			} else if clear(out); n.fallsThrough || l.isCoarse {
				copy(out, live)
			}
			for ; j < end; j++ {
				out.absorb(l.set(g.nodes[g.jumps[j].to].target))
			}
			if boundary == lir.Exit {
				out.absorb(l.outside)
			}
			become(out, before(s+1))
		}
		l.passStatement(s, flip)
		if n.target != 0 && l.set(n.target).absorb(live) {
			again = again || n.loopEnd != 0
		}
		if boundary == lir.Entry && l.outside.absorb(live) {
			again = true
		}
	}
	clear(out)
	become(out, 0)
	return again
}

func (l *liveness) passStatement(s int32, flip func(variableID, point)) {
	uses := l.usesIn(s)
	written := variableID(-1)
	for i := range uses {
		u := &uses[i]
		if u.isLast = !l.live.has(u.variable) || u.variable == written; u.writes() {
			written = u.variable
			if u.isLast {
				flip(written, before(s+1))
			}
		} else if !l.live.has(u.variable) {
			flip(u.variable, after(s))
		}
	}
	// A variable that is computed from itself keeps one segment, and so one place.
	if written >= 0 && !slices.ContainsFunc(uses[1:], func(u use) bool { return u.variable == written }) {
		flip(written, after(s))
	}
}

// gather gives each variable its segments and its uses.
func (l *liveness) gather() {
	l.segments, l.useIDs = slices.Grow(l.segments[:0], len(l.found)), slices.Grow(l.useIDs[:0], len(l.uses))
	freeSegments, freeUses := l.segments[:len(l.found)], l.useIDs[:len(l.uses)]
	for id := range l.variables {
		v := &l.variables[id]
		v.live, freeSegments = freeSegments[:0:v.segmentCount], freeSegments[v.segmentCount:]
		v.uses, freeUses = freeUses[:0:v.useCount], freeUses[v.useCount:]
	}
	for _, found := range slices.Backward(l.found) {
		v := &l.variables[found.variable]
		if last := len(v.live) - 1; last >= 0 && v.live[last].to == found.from {
			v.live[last].to = found.to
		} else {
			v.live = append(v.live, found.segment)
		}
	}
	for id, u := range l.uses {
		v := &l.variables[u.variable]
		v.uses = append(v.uses, useID(id))
	}
}
