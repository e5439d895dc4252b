package simplify

import "github.com/affix/affix/ir"

// A fact says that a local holds the value of a leaf: an integer, an address or another local.
type fact struct {
	leaf  ir.Token
	since stamp
	// always is set for a local that is assigned only once, since reading it any earlier is undefined.
	always bool
}

// knowledge is what propagate knows at a statement.
type knowledge struct {
	locals      []local
	pass, block stamp // when they began
}

// valueOf returns the leaf that a Local token is known to equal, or nil.
func (k *knowledge) valueOf(t *ir.Token) *ir.Token {
	f := &k.locals[t.Local()].value
	if f.since < k.pass || f.since < k.block && !f.always ||
		f.leaf.Op == ir.Local && k.locals[f.leaf.Local()].assigned > f.since {
		return nil
	}
	return &f.leaf
}

// propagate carries constants and copies forward from each label to the next. It removes idle
// jumps and labels as it goes, so that one branch that is decided lets the next be decided.
func (s *simplifier) propagate() {
	k := &s.known
	k.locals, k.pass = s.locals, s.tick()
	for st := s.end.next; st != s.end; st = st.next {
		if st.op == ir.Label {
			if s.removeIdleJumps(st); st.op == ir.Label {
				k.block = s.tick()
			} else if !st.prev.fallsThrough() {
				s.removeUpToLabel(st.next)
				st = st.prev
			}
			continue
		}
		s.substitute(st)
		if v := s.assignedPrivate(st); v != nil {
			s.learn(v, st)
		} else if !st.fallsThrough() {
			s.removeUpToLabel(st.next)
		}
		if st.op == ir.Goto || st.op.IsBranch() {
			s.skipDecidedBranches(st)
		}
	}
}

func (s *simplifier) learn(v *local, assignment *statement) {
	v.assigned, v.value.since = s.tick(), 0
	switch leaf := assignment.tokens[2]; {
	case leaf.Op == ir.Const && leaf.Type.IsInteger(), isAddress(leaf.Op):
		isParameter := int(assignment.tokens[1].Local()) < s.function.Params
		v.value = fact{leaf: leaf, since: v.assigned, always: v.writes == 1 && !isParameter}
	case leaf.Op == ir.Local && !s.readsMemory(leaf):
		v.value = fact{leaf: leaf, since: v.assigned}
	}
}

// substitute uses what is known where that makes the code smaller:
// at a local's only read, since its assignment then dies, and where a constant folds.
func (s *simplifier) substitute(st *statement) {
	mayFold, replaced := false, false
	for i := range st.tokens {
		t := &st.tokens[i]
		if t.Op != ir.Local || i == 1 && st.op == ir.Assign {
			continue
		}
		switch leaf := s.known.valueOf(t); {
		case leaf == nil:
		case s.locals[t.Local()].reads == 1:
			if !replaced {
				s.spliced, replaced = append(s.spliced[:0], st.tokens...), true
			}
			s.spliced[i] = *leaf
		case leaf.Op == ir.Const:
			mayFold = true
		}
	}
	if replaced {
		s.replace(st, s.spliced)
		s.refresh(st)
	}
	if !mayFold || st.op == ir.Invalid {
		return
	}
	if tokens := s.rewrite(st.tokens, &s.known); len(tokens) == 0 {
		s.remove(st)
	} else if len(tokens) < len(st.tokens) {
		s.replace(st, tokens)
		s.refresh(st)
	}
}

// skipDecidedBranches sends a jump past the branches at its label whose outcome is known.
// This is what drops the first test of a counted loop.
func (s *simplifier) skipDecidedBranches(jump *statement) {
	start := s.labels[jump.label()].at
	last := start // the statement after which control goes on
	for range reach {
		switch tokens, decided := s.decide(last.next); {
		case !decided && last == start:
			return
		case !decided && last.op == ir.Label:
			s.retarget(jump.reference(), last.label())
			return
		case !decided:
			s.retarget(jump.reference(), s.labelAfter(last))
			return
		case len(tokens) == 0:
			last = last.next
		default:
			last = s.labels[tokens[1].Label()].at
		}
	}
}

// decide returns the goto, or the nothing, that a branch or switch comes to with what is known.
func (s *simplifier) decide(st *statement) (tokens []ir.Token, decided bool) {
	if !st.op.IsBranch() && st.op != ir.Switch || len(st.tokens) > smallTree {
		return nil, false
	}
	for i := range st.tokens {
		if t := &st.tokens[i]; t.Op == ir.Local && s.known.valueOf(t) != nil {
			tokens = s.rewrite(st.tokens, &s.known)
			return tokens, len(tokens) == 0 || tokens[0].Op == ir.Goto
		}
	}
	return nil, false
}
