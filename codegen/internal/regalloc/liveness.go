package regalloc

import (
	"math/bits"
	"slices"

	"github.com/affix/affix/codegen/internal/combine"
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

type use struct {
	*price.Use
	variable        variableID
	at              point
	token, operator int32       // within the statement
	tie             price.Price // what it saves to share a register with the partner
	partner         useID       // the other side of a move, plus one; they do best in one register
	fixed           machine.Reg // the same, if that side is an argument or a result
	reg             machine.Reg // as allocated

	isRepeated bool // its statement reads the variable more than once
	isLast     bool // the value is not needed afterwards
}

func (u *use) writes() bool { return u.at%2 == 1 }

type owned struct {
	segment
	variable variableID
}

func (l *liveness) usesIn(statement int32) []use {
	return l.uses[l.firstUse[statement]:l.firstUse[statement+1]]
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

func (l *liveness) findUses(f *lir.Function, s int32) {
	tokens := f.TokensOf(int(s))
	for parent, token := range tokens {
		if token.Op == ir.LocalAddr {
			l.hasFrame = true
		}
		for at := parent + 1; at < parent+int(token.Span); at += int(tokens[at].Span) {
			if tokens[at].Op == ir.Local {
				l.addUse(f, s, tokens, parent, at)
			}
		}
	}
	if tokens[0].Op == ir.Assign && tokens[1].Op == ir.Local {
		l.pair(f, s, tokens)
	}
}

func (l *liveness) addUse(f *lir.Function, s int32, tokens []ir.Token, parent, at int) {
	id := tokens[at].Local()
	local := &f.Locals[id]
	registers := l.prices.Registers[local.Type]
	if local.IsPointer {
		registers = l.prices.Registers[ir.Ptr]
	}
	if local.Kind != lir.Movable || len(registers) == 0 {
		return
	}
	if l.variableOf[id] == 0 {
		l.variables = append(l.variables, variable{local: id, registers: registers})
		l.variableOf[id] = variableID(len(l.variables))
	}
	u := use{variable: l.variableOf[id] - 1, at: before(s), token: int32(at), operator: int32(parent)}
	v := &l.variables[u.variable]
	if v.useCount++; lir.IsDestination(tokens, at) {
		u.at = after(s)
	} else {
		if v.lastRead > l.firstUse[s] {
			u.isRepeated, l.uses[v.lastRead-1].isRepeated = true, true
		}
		v.lastRead = useID(len(l.uses)) + 1
	}
	l.uses = append(l.uses, u)
}

// pair makes partners of an assignment's destination and its leftmost operand, which two-address code copies there.
func (l *liveness) pair(f *lir.Function, s int32, tokens []ir.Token) {
	at := 2
	for tokens[at].Span > 1 && tokens[at].Op != ir.Load {
		at++
	}
	if tokens[at].Op != ir.Local || tokens[at].Value == tokens[1].Value {
		return
	}
	var to, from useID
	for u := l.firstUse[s]; int(u) < len(l.uses); u++ {
		if token := int(l.uses[u].token); token == 1 {
			to = u + 1
		} else if token == at {
			from = u + 1
		}
	}
	source := &f.Locals[tokens[at].Local()]
	if from != 0 {
		l.uses[from-1].partner, l.uses[from-1].fixed = to, f.Locals[tokens[1].Local()].Reg
	}
	if to != 0 {
		l.uses[to-1].partner, l.uses[to-1].fixed = from, source.Reg
		if at == 2 && source.SharesHome(&f.Locals[tokens[1].Local()]) {
			l.uses[to-1].Use = &l.prices.Moves[source.Type].Fetch
		}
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
	// A sweep carries liveness over one more backward jump. Past this many, all is taken to be live at every label.
	const mostSweeps = 32
	l.sets = zeroed(l.sets, int(g.targets+3)*((len(l.variables)+63)/64))
	l.live, l.outside = l.set(g.targets+1), l.set(g.targets+2)
	for id, v := range l.variables {
		if f.Locals[v.local].IsShared {
			l.outside.flip(variableID(id))
		}
	}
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
	l.sweep(f, g, true)
}

// sweep reports whether it must be done again.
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
			if clear(out); n.fallsThrough {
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

func (l *liveness) price(f *lir.Function) {
	for i := range l.uses {
		u := &l.uses[i]
		s := int(u.at.statement())
		tokens := f.TokensOf(s)
		if len(tokens) == 5 && u.writes() && s+1 < len(f.Statements) {
			if counter, ok := l.prices.OfCounter(tokens, f.TokensOf(s+1)); ok {
				u.Use, l.usesIn(int32(s) + 1)[0].Use = counter, &price.Free
			}
		}
		if u.Use == nil {
			u.Use = l.prices.Of(tokens, int(u.operator), int(u.token), u.isLast && !u.isRepeated)
		}
		if u.partner != 0 || u.fixed != 0 {
			u.tie = l.prices.Of(tokens, 0, 1, false).Tie
		}
		if u.Folded != nil && combine.MayFold(l.machine, f, s, l.matches) {
			u.Use = u.Folded
		}
	}
}
