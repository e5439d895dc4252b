package simplify

import (
	"slices"

	"github.com/affix/affix/ir"
)

// liveness says which locals may be read after the statement that sweep has reached.
// It is exact up to the next jump, and takes every local to be read beyond that.
type liveness struct {
	block     stamp
	otherwise bool // for a local that the block does not mention
}

func (l liveness) of(v *local) bool {
	if v.noted == l.block {
		return v.live
	}
	return l.otherwise
}

// placeSteps puts the steps of pointers beside their accesses.
func (s *simplifier) placeSteps() {
	for st := s.end.next; st != s.end; {
		next := st.next
		if step := st.step(); step != 0 && s.assignedPrivate(st) != nil {
			s.placeStep(st, step)
		}
		st = next
	}
}

// sweep goes backwards, removing dead stores and forwarding temporaries.
func (s *simplifier) sweep() {
	live := liveness{block: s.tick()}
	for st := s.end.prev; st != s.end; st = st.prev {
		if st.op == ir.Label {
			continue
		}
		if st.op == ir.Return || st.references() != nil {
			live = liveness{block: s.tick(), otherwise: st.op != ir.Return}
		}
		if v := s.assignedPrivate(st); v != nil && (v.reads == v.ownReads || !live.of(v)) {
			s.removeStore(st)
		}
		for st.op != ir.Invalid && s.forward(st, live) {
		}
		if st.op == ir.Invalid {
			continue
		}
		for i := range st.tokens {
			if t := &st.tokens[i]; t.Op == ir.Local {
				v := &s.locals[t.Local()]
				v.noted, v.live = live.block, i != 1 || st.op != ir.Assign
			}
		}
	}
}

// removeStore removes an assignment to a local, but for the effects of its value.
func (s *simplifier) removeStore(st *statement) {
	value := st.tokens[2:]
	for value[0].Op.IsConversion() {
		value = value[1:]
	}
	if isPure(value) {
		s.remove(st)
	} else if value[0].Op == ir.Call {
		s.replace(st, value)
	}
}

// forward moves the value that the statement before user assigns into user, if that is its only use.
// An assignment may first go up past the steps of pointers that it does not mention.
func (s *simplifier) forward(user *statement, after liveness) bool {
	source := user.prev
	for n := 0; n < reach && user.op == ir.Assign && source.step() > 0 && s.assignedPrivate(source) != nil; n++ {
		if count, _ := user.mentions(source.tokens[1].Local()); count > 0 || len(user.tokens) > smallTree {
			return false
		}
		source = source.prev
	}
	v := s.assignedPrivate(source)
	if v == nil || v.reads > 1 && after.of(v) || source.step() != 0 || len(source.tokens)+len(user.tokens) > smallTree {
		return false
	}
	count, at := user.mentions(source.tokens[1].Local())
	value := source.tokens[2:]
	if count != 1 || at == 1 && user.op == ir.Assign || !s.canDelay(value, user, at) {
		return false
	}
	s.spliced = append(append(append(s.spliced[:0], user.tokens[:at]...), value...), user.tokens[at+1:]...)
	for i := range s.spliced[:at] {
		if t := &s.spliced[i]; i+int(t.Span) > at {
			t.Span += int32(len(value) - 1)
		}
	}
	if source != user.prev {
		s.passSteps(source, user, after)
	}
	s.remove(source)
	s.replace(user, s.spliced)
	s.refresh(user)
	return true
}

// passSteps puts user directly after source. The sweep will not see the steps between them, so their pointers are live.
func (s *simplifier) passSteps(source, user *statement, live liveness) {
	for st := source.next; st != user; st = st.next {
		v := s.assignedPrivate(st)
		v.noted, v.live = live.block, true
	}
	s.moveAfter(source, user)
}

// canDelay reports whether value can be evaluated after the operands of user that end before token at.
func (s *simplifier) canDelay(value []ir.Token, user *statement, at int) bool {
	pure, reads := isPure(value), slices.ContainsFunc(value, s.readsMemory)
	for i, t := range user.tokens[:at] {
		if isPlace := i == 1 && user.op == ir.Assign; isPlace || i+int(t.Span) > at {
			continue
		}
		if hasEffect(t) && (reads || !pure) || !pure && s.readsMemory(t) {
			return false
		}
	}
	return true
}

// placeStep moves a step forwards to just after the access before it, or a step back to just before
// the access after it. The code generator then makes one auto-increment or auto-decrement of the two.
func (s *simplifier) placeStep(st *statement, step int64) {
	pointer, apart := st.tokens[1].Local(), false
	access := st
	for range reach {
		if access = access.beside(step > 0); len(access.tokens) > smallTree || !access.isPlain() && (step > 0 || !access.op.IsBranch()) {
			return
		}
		count, at := access.mentions(pointer)
		if count == 0 && access.isPlain() {
			other := access.step()
			apart = apart || other == 0 || other > 0 != (step > 0)
			continue
		}
		if count != 1 || !apart || access.tokens[at-1].Op != ir.Load || int64(s.layout.Size(access.tokens[at-1].Type)) != max(step, -step) {
			return
		}
		if step < 0 {
			access = access.prev
		}
		s.moveAfter(access, st)
		return
	}
}

func (st *statement) beside(before bool) *statement {
	if before {
		return st.prev
	}
	return st.next
}
