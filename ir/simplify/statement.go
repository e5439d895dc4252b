package simplify

import (
	"slices"

	"github.com/affix/affix/ir"
)

// reach is how many statements a rewrite looks through.
const reach = 8

// label returns the label that a statement defines, or that a goto or a branch goes to.
func (st *statement) label() ir.LabelID { return st.reference().Label() }

func (st *statement) reference() *ir.Token { return &st.tokens[len(st.tokens)-1] }

// references returns the tokens that name where a statement may jump.
func (st *statement) references() []ir.Token {
	switch {
	case st.op == ir.Switch:
		return st.tokens[1+st.tokens[1].Span:]
	case st.op == ir.Goto || st.op.IsBranch():
		return st.tokens[len(st.tokens)-1:]
	}
	return nil
}

func (st *statement) defines(l ir.LabelID) bool { return st.op == ir.Label && st.label() == l }

func (st *statement) fallsThrough() bool {
	return st.op != ir.Goto && st.op != ir.Switch && st.op != ir.Return
}

// isPlain reports whether control just passes through a statement.
func (st *statement) isPlain() bool { return st.op == ir.Assign || st.op == ir.Call }

func (st *statement) assignedLocal() (ir.LocalID, bool) {
	if st.op != ir.Assign || st.tokens[1].Op != ir.Local {
		return 0, false
	}
	return st.tokens[1].Local(), true
}

// mentions returns how often a statement names a local, and the last token that does.
func (st *statement) mentions(id ir.LocalID) (count, at int) {
	for i := range st.tokens {
		if t := &st.tokens[i]; t.Op == ir.Local && t.Local() == id {
			count, at = count+1, i
		}
	}
	return count, at
}

// step returns the bytes by which a statement moves a local pointer, or 0 if it does something else.
func (st *statement) step() int64 {
	t := st.tokens
	if st.op != ir.Assign || len(t) != 5 || t[1].Type != ir.Ptr || t[1].Op != ir.Local || t[4].Op != ir.Const || t[3] != t[1] {
		return 0
	}
	switch t[2].Op {
	case ir.Add:
		return t[4].Value
	case ir.Sub:
		return -t[4].Value
	}
	return 0
}

func hasEffect(t ir.Token) bool { return t.Op == ir.Call || t.Volatile }

func isPure(tokens []ir.Token) bool { return !slices.ContainsFunc(tokens, hasEffect) }

// readsMemory reports whether a token reads what a call or a store through a pointer could change.
func (b *body) readsMemory(t ir.Token) bool {
	return t.Op == ir.Load || t.Op == ir.Global || t.Op == ir.Local && b.locals[t.Local()].exposures > 0
}

// assignedPrivate returns the local that a statement assigns, if nothing but its name can reach it.
func (b *body) assignedPrivate(st *statement) *local {
	if id, ok := st.assignedLocal(); ok && b.locals[id].exposures == 0 {
		return &b.locals[id]
	}
	return nil
}

// isTrivial reports whether a statement has nothing to rewrite: one leaf at most, or a move between two.
func (st *statement) isTrivial() bool {
	t := st.tokens
	return len(t) <= 2 && st.op != ir.Call || len(t) == 3 && st.op == ir.Assign && t[1] != t[2]
}
