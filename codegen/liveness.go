package codegen

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A varSet is a set of candidates. Only the most used variables of a function are
// candidates for registers, which keeps every set one word and the analysis linear.
type varSet uint64

const maxCandidates = 64

func (s varSet) first() int { return bits.TrailingZeros64(uint64(s)) }

// A flow is what one lowered statement does with variables.
type flow struct {
	reads, rereads, writes varSet
	in, out                varSet
	fixedIn, fixedOut      machine.Units // registers that hold arguments, parameters and results
	fixedRead              machine.Units
	reserved               machine.Units // kept from variables, because the statement ran short
	depth                  int32         // of loops
}

func resized[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

func (l *lowering) tokensOf(ordinal int) []ir.Token {
	first := l.statements[ordinal].first
	return l.tokens[first:][:l.tokens[first].Span]
}

// analyse finds the candidates and where each is live.
func (v *variables) analyse(l *lowering, inRegisters bool) {
	v.lowering, v.inRegisters, v.rounds = l, inRegisters, 0
	v.flows = resized(v.flows, len(l.statements)+1)
	if !inRegisters {
		v.weigh()
		v.candidates = v.candidates[:0]
		return
	}
	v.findLoops()
	v.weigh()
	v.chooseCandidates()
	v.findUses()
	v.findLiveness()
}

// findLoops takes a loop to run from a label to the last branch back to it.
func (v *variables) findLoops() {
	v.labelAt = resized(v.labelAt, v.labels)
	v.loopEnd = resized(v.loopEnd, v.labels)
	for s := range v.statements {
		tokens := v.tokensOf(s)
		if last := tokens[len(tokens)-1]; last.Op == ir.Label {
			v.labelAt[last.Label()] = int32(s) + 1
		} else if last.Op == ir.LabelRef && v.labelAt[last.Label()] != 0 {
			v.loopEnd[last.Label()] = int32(s) + 1
		}
	}
	for label, end := range v.loopEnd {
		if end != 0 {
			v.flows[v.labelAt[label]].depth++
			v.flows[end].depth--
		}
	}
	for s := 1; s < len(v.flows); s++ {
		v.flows[s].depth += v.flows[s-1].depth
	}
}

func (v *variables) weigh() {
	const deepest = 6
	for s := range v.statements {
		weight := int64(1) << (2 * min(v.flows[s].depth, deepest))
		tokens := v.tokensOf(s)
		for i, token := range tokens {
			if token.Op != ir.Local && token.Op != ir.LocalAddr {
				continue
			}
			local := &v.locals[token.Local()]
			local.weight += weight
			if local.kind == fixedRegister && !isDestination(tokens, i) {
				local.until = int32(s)
				v.flows[s].fixedRead |= v.machine.Registers[local.reg].Units
			}
		}
	}
	for _, id := range v.fixed {
		local := &v.locals[id]
		units := v.machine.Registers[local.reg].Units
		if local.since >= 0 {
			v.flows[local.since].fixedOut |= units
		}
		for s := local.since + 1; s <= local.until; s++ {
			v.flows[s].fixedIn |= units
			if s < local.until {
				v.flows[s].fixedOut |= units
			}
		}
	}
}

func isDestination(statement []ir.Token, i int) bool { return i == 1 && statement[0].Op == ir.Assign }

func (v *variables) chooseCandidates() {
	// Fetching a stack parameter counts as one use, and pays only if several follow.
	const worthFetching = 4
	v.candidates = v.candidates[:0]
	v.bit = resized(v.bit, len(v.locals))
	for id := range v.locals {
		if local := &v.locals[id]; local.kind == movable && local.weight > 0 && (!local.onStack || local.weight >= worthFetching) {
			v.candidates = append(v.candidates, candidate{local: ir.LocalID(id)})
		}
	}
	slices.SortStableFunc(v.candidates, func(a, b candidate) int {
		return cmp.Compare(v.locals[b.local].weight, v.locals[a.local].weight)
	})
	v.candidates = v.candidates[:min(len(v.candidates), maxCandidates)]
	for i, c := range v.candidates {
		v.bit[c.local] = 1 << i
	}
}

func (v *variables) findUses() {
	for s := range v.statements {
		f, tokens := &v.flows[s], v.tokensOf(s)
		for i, token := range tokens {
			if token.Op != ir.Local {
				continue
			}
			bit := v.bit[token.Local()]
			if isDestination(tokens, i) {
				f.writes = bit
			} else {
				f.rereads |= f.reads & bit
				f.reads |= bit
			}
		}
		v.noteCopy(tokens)
	}
}

// noteCopy pairs the destination of an assignment with its leftmost operand: they do best in one register.
func (v *variables) noteCopy(tokens []ir.Token) {
	if tokens[0].Op != ir.Assign || tokens[1].Op != ir.Local {
		return
	}
	at := 2
	for tokens[at].Span > 1 && tokens[at].Op != ir.Load {
		at++
	}
	if tokens[at].Op != ir.Local || tokens[at].Value == tokens[1].Value {
		return
	}
	for _, pair := range [...][2]ir.LocalID{{tokens[1].Local(), tokens[at].Local()}, {tokens[at].Local(), tokens[1].Local()}} {
		if bit := v.bit[pair[0]]; bit != 0 {
			if c := &v.candidates[bit.first()]; c.partnerCount < len(c.partners) {
				c.partners[c.partnerCount] = pair[1]
				c.partnerCount++
			}
		}
	}
}

func (v *variables) findLiveness() {
	// A sweep carries liveness over one more backward branch. Past this many, all is taken to be live.
	const mostSweeps = 32
	v.liveAt = resized(v.liveAt, v.labels)
	for sweep := 0; v.sweep(); sweep++ {
		if sweep == mostSweeps {
			for label := range v.liveAt {
				v.liveAt[label] = ^varSet(0) >> (maxCandidates - len(v.candidates))
			}
		}
	}
}

// sweep goes through the statements backwards, and reports whether it must be done again.
func (v *variables) sweep() (again bool) {
	live := varSet(0)
	for s := len(v.statements) - 1; s >= 0; s-- {
		f, tokens := &v.flows[s], v.tokensOf(s)
		last := tokens[len(tokens)-1]
		switch head := tokens[0]; {
		case head.Op == ir.Label:
			if known := &v.liveAt[head.Label()]; live&^*known != 0 {
				*known |= live
				again = true
			}
		case head.Op == ir.Goto:
			live = v.liveAt[last.Label()]
		case head.Op == ir.Switch:
			live = v.liveAt[tokens[len(tokens)-2].Label()]
			for _, label := range v.tables[last.Value] {
				live |= v.liveAt[label]
			}
		case head.Op.IsBranch():
			live |= v.liveAt[last.Label()]
		}
		f.out = live
		live = live&^f.writes | f.reads
		f.in = live
	}
	return again
}
