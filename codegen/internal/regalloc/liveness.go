package regalloc

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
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

// Analyse finds the candidates and where each is live.
func (v *Allocator) Analyse(m *machine.Machine, f *lir.Function, inRegisters bool) {
	v.machine, v.Function, v.inRegisters, v.rounds = m, f, inRegisters, 0
	v.weights, v.regs = resized(v.weights, len(f.Locals)), resized(v.regs, len(f.Locals))
	for id := range f.Locals {
		v.regs[id] = f.Locals[id].Reg
	}
	v.flows = resized(v.flows, len(f.Statements)+1)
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
func (v *Allocator) findLoops() {
	v.labelAt = resized(v.labelAt, v.Labels)
	v.loopEnd = resized(v.loopEnd, v.Labels)
	for s := range v.Statements {
		tokens := v.TokensOf(s)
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

func (v *Allocator) weigh() {
	const deepest = 6
	for s := range v.Statements {
		weight := int64(1) << (2 * min(v.flows[s].depth, deepest))
		tokens := v.TokensOf(s)
		for i, token := range tokens {
			if token.Op != ir.Local && token.Op != ir.LocalAddr {
				continue
			}
			local := &v.Locals[token.Local()]
			v.weights[token.Local()] += weight
			if local.Kind == lir.Fixed && !lir.IsDestination(tokens, i) {
				local.Until = int32(s)
				v.flows[s].fixedRead |= v.machine.Registers[local.Reg].Units
			}
		}
	}
	for _, id := range v.Fixed {
		local := &v.Locals[id]
		units := v.machine.Registers[local.Reg].Units
		if local.Since >= 0 {
			v.flows[local.Since].fixedOut |= units
		}
		for s := local.Since + 1; s <= local.Until; s++ {
			v.flows[s].fixedIn |= units
			if s < local.Until {
				v.flows[s].fixedOut |= units
			}
		}
	}
}

func (v *Allocator) chooseCandidates() {
	// Fetching a stack parameter counts as one use, and pays only if several follow.
	const worthFetching = 4
	v.candidates = v.candidates[:0]
	v.bit = resized(v.bit, len(v.Locals))
	for id := range v.Locals {
		if local := &v.Locals[id]; local.Kind == lir.Movable && v.weights[id] > 0 && (!local.OnStack || v.weights[id] >= worthFetching) {
			v.candidates = append(v.candidates, candidate{local: ir.LocalID(id)})
		}
	}
	slices.SortStableFunc(v.candidates, func(a, b candidate) int {
		return cmp.Compare(v.weights[b.local], v.weights[a.local])
	})
	v.candidates = v.candidates[:min(len(v.candidates), maxCandidates)]
	for i, c := range v.candidates {
		v.bit[c.local] = 1 << i
	}
}

func (v *Allocator) findUses() {
	for s := range v.Statements {
		f, tokens := &v.flows[s], v.TokensOf(s)
		for i, token := range tokens {
			if token.Op != ir.Local {
				continue
			}
			bit := v.bit[token.Local()]
			if lir.IsDestination(tokens, i) {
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
func (v *Allocator) noteCopy(tokens []ir.Token) {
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

func (v *Allocator) findLiveness() {
	// A sweep carries liveness over one more backward branch. Past this many, all is taken to be live.
	const mostSweeps = 32
	v.liveAt = resized(v.liveAt, v.Labels)
	for sweep := 0; v.sweep(); sweep++ {
		if sweep == mostSweeps {
			for label := range v.liveAt {
				v.liveAt[label] = ^varSet(0) >> (maxCandidates - len(v.candidates))
			}
		}
	}
}

// sweep goes through the statements backwards, and reports whether it must be done again.
func (v *Allocator) sweep() (again bool) {
	live := varSet(0)
	for s := len(v.Statements) - 1; s >= 0; s-- {
		f, tokens := &v.flows[s], v.TokensOf(s)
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
			for _, label := range v.Tables[last.Value] {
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
