package simplify

import (
	"slices"

	"github.com/affix/affix/ir"
)

// threadJumps sends every jump to where it ends up, and removes the statements that none reaches.
func (s *simplifier) threadJumps() {
	resolved := s.tick()
	for st := s.end.next; st != s.end; st = st.next {
		references := st.references()
		for i := range references {
			s.retarget(&references[i], s.destination(references[i].Label(), resolved))
		}
	}
	s.removeUnreachable()
}

// destination follows a label through the labels and gotos after it. A cycle ends where it closes.
func (s *simplifier) destination(id ir.LabelID, resolved stamp) ir.LabelID {
	s.pending = s.pending[:0]
	for s.labels[id].seen != resolved {
		l := &s.labels[id]
		l.seen, l.final = resolved, id
		if next := l.at.next; next.op == ir.Label || next.op == ir.Goto {
			s.pending = append(s.pending, id)
			id = next.label()
		}
	}
	final := s.labels[id].final
	for _, passed := range s.pending {
		s.labels[passed].final = final
	}
	return final
}

func (s *simplifier) removeUnreachable() {
	reached := s.tick()
	s.pending = s.pending[:0]
	s.follow(s.end.next, reached)
	for len(s.pending) > 0 {
		id := s.pending[len(s.pending)-1]
		s.pending = s.pending[:len(s.pending)-1]
		s.follow(s.labels[id].at, reached)
	}
	for i := range s.labels {
		if l := &s.labels[i]; l.seen != reached && l.at.op == ir.Label {
			s.remove(l.at)
			if !l.at.prev.fallsThrough() {
				s.removeUpToLabel(l.at.next)
			}
		}
	}
}

// follow marks the labels that control falls through from st, and notes those it jumps to.
func (s *simplifier) follow(st *statement, reached stamp) {
	for ; st != s.end; st = st.next {
		if st.op == ir.Label {
			l := &s.labels[st.label()]
			if l.seen == reached {
				return
			}
			l.seen = reached
		}
		for _, reference := range st.references() {
			s.pending = append(s.pending, reference.Label())
		}
		if !st.fallsThrough() {
			s.removeUpToLabel(st.next)
			return
		}
	}
}

func (s *simplifier) removeUpToLabel(st *statement) {
	for ; st != s.end && st.op != ir.Label; st = st.next {
		s.remove(st)
	}
}

// removeIdleJumps removes the jumps before a label that go only to it, and then the label if nothing else does.
func (s *simplifier) removeIdleJumps(definition *statement) {
	id := definition.label()
	for st := definition.prev; (st.op == ir.Goto || st.op.IsBranch()) && st.label() == id && isPure(st.tokens); st = st.prev {
		s.remove(st)
	}
	if s.labels[id].uses == 0 {
		s.remove(definition)
	}
}

// arrangeJumps lays the code out so that it needs fewer jumps.
func (s *simplifier) arrangeJumps() {
	passed := s.tick()
	for st := s.end.next; st != s.end; {
		next := st.next
		switch {
		case st.op == ir.Label:
			s.labels[st.label()].seen = passed
		case st.op == ir.Goto:
			_ = s.branchInstead(st) || s.invertLoop(st, passed) || s.mergeTails(st) || s.returnInstead(st)
		case st.op == ir.Return && s.function.Result == ir.Void:
			if next == s.end {
				s.remove(st)
			} else {
				s.branchInstead(st)
			}
		case st.op.IsBranch():
			s.hoistHeads(st)
			s.presetConstant(st)
			next = st.next
		}
		for st = next; st != s.end && st.op == ir.Invalid; {
			st = st.next
		}
	}
}

// invertible reports whether st is a branch that has an opposite. With NaNs, an ordering has none.
func (s *simplifier) invertible(st *statement) bool {
	if !st.op.IsBranch() {
		return false
	}
	t := st.tokens[0].Type
	return !t.IsFloat() || s.layout.Formats[t].Finite
}

func (s *simplifier) invert(branch *statement, to ir.LabelID) {
	branch.op, s.changed = opposite[branch.op], true
	branch.tokens[0].Op = branch.op
	s.retarget(branch.reference(), to)
}

// branchInstead makes one branch of a branch over a goto, or over a return with no value.
func (s *simplifier) branchInstead(jump *statement) bool {
	branch := jump.prev
	switch {
	case !branch.op.IsBranch():
		return false
	case jump.op == ir.Goto && branch.label() == jump.label() && isPure(branch.tokens):
		s.remove(branch)
		return true
	case !s.invertible(branch) || !jump.next.defines(branch.label()):
		return false
	case jump.op == ir.Goto:
		s.invert(branch, jump.label())
	case s.end.prev.op == ir.Label:
		s.invert(branch, s.end.prev.label())
	default:
		s.invert(branch, s.labelAfter(s.end.prev))
	}
	s.remove(jump)
	return true
}

// invertLoop moves a loop's test from its top to its bottom, and the goto from its bottom to its entry.
func (s *simplifier) invertLoop(jump *statement, passed stamp) bool {
	top, exit := &s.labels[jump.label()], jump.next
	if top.seen != passed || exit.op != ir.Label {
		return false
	}
	var test *statement
	for st, n := top.at.next, 0; n < reach && (st.isPlain() && test == nil || st.op.IsBranch()); st, n = st.next, n+1 {
		if s.invertible(st) && st.label() == exit.label() {
			test = st
		}
	}
	if test == nil || test.next == jump {
		return false
	}
	s.invert(test, s.labelAfter(test))
	s.moveAfter(top.at.prev, jump)
	for jump.next != test {
		s.moveAfter(exit.prev, jump.next)
	}
	s.moveAfter(exit.prev, test)
	top.seen = 0
	return true
}

// returnInstead replaces a jump to a return by the return, if that has no value or one just computed.
func (s *simplifier) returnInstead(jump *statement) bool {
	switch to := s.labels[jump.label()].at.next; {
	case s.function.Result == ir.Void && (to == s.end || to.op == ir.Return):
		s.replace(jump, []ir.Token{{Op: ir.Return, Span: 1}})
	case to.op == ir.Return && len(to.tokens) == 2 && s.assignedPrivate(jump.prev) != nil &&
		jump.prev.tokens[1] == to.tokens[1] && jump.prev.step() == 0:
		s.replace(jump, to.tokens)
	default:
		return false
	}
	return true
}

// mergeTails shares the statements that come both before a goto and before its label.
// It never parts a pointer's step from the access beside it.
func (s *simplifier) mergeTails(jump *statement) bool {
	mine, theirs := jump.prev, s.labels[jump.label()].at.prev
	var first, shared *statement
	for mine.isPlain() && slices.Equal(mine.tokens, theirs.tokens) {
		if mine.step() <= 0 && mine.prev.step() >= 0 && theirs.prev.step() >= 0 {
			first, shared = mine, theirs
		}
		mine, theirs = mine.prev, theirs.prev
	}
	if first == nil {
		return false
	}
	for ; first != jump; first = first.next {
		s.remove(first)
	}
	if shared.prev.op == ir.Label {
		s.retarget(jump.reference(), shared.prev.label())
	} else {
		s.retarget(jump.reference(), s.labelAfter(shared.prev))
	}
	return true
}

// hoistHeads moves an assignment with which both ways from a branch begin to before the branch.
func (s *simplifier) hoistHeads(branch *statement) {
	l := &s.labels[branch.label()]
	if l.uses > 1 || l.at.prev.fallsThrough() {
		return
	}
	for range reach {
		mine, theirs := branch.next, l.at.next
		if s.assignedPrivate(mine) == nil || !slices.Equal(mine.tokens, theirs.tokens) ||
			mine.step() != 0 || mine.next.step() > 0 || theirs.next.step() > 0 || !isPure(mine.tokens) || !isPure(branch.tokens) {
			return
		}
		if count, _ := branch.mentions(mine.tokens[1].Local()); count > 0 {
			return
		}
		s.moveAfter(branch.prev, mine)
		s.remove(theirs)
	}
}

// presetConstant saves the goto of an if-else that sets a local to a constant or to something else:
// the constant is assigned before the branch.
func (s *simplifier) presetConstant(branch *statement) {
	then := branch.next
	jump := then.next
	other := jump.next.next
	if jump.op != ir.Goto || !jump.next.defines(branch.label()) || s.labels[branch.label()].uses > 1 ||
		!other.next.defines(jump.label()) || other.next.next.op == ir.Return ||
		s.assignedPrivate(then) == nil || s.assignedPrivate(then) != s.assignedPrivate(other) || !isPure(branch.tokens) {
		return
	}
	preset, computed := other, then
	if other.tokens[2].Op != ir.Const {
		preset, computed = then, other
	}
	inBranch, _ := branch.mentions(then.tokens[1].Local())
	inComputed, _ := computed.mentions(then.tokens[1].Local())
	switch {
	case preset.tokens[2].Op != ir.Const || inBranch > 0 || inComputed > 1 || !isPure(computed.tokens):
		return
	case preset == other:
		s.retarget(branch.reference(), jump.label())
	case s.invertible(branch):
		s.invert(branch, jump.label())
	default:
		return
	}
	s.moveAfter(branch.prev, preset)
	s.remove(jump.next)
	s.remove(jump)
}
