package cfront

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

const (
	// Up to this many cases are tried in turn.
	fewCases = 3
	// A table may have this many entries for each case before comparisons take less room.
	entriesPerCase = 3
	// A table starts at zero, to save a subtraction, if its first case is no greater than this.
	nearZero = 2
)

func (f *function) selection(s *tree.Stmt) {
	if f.reachable {
		x := f.settled(s.Expr)
		if !isDense(s.Cases) {
			x = f.reusable(x)
		}
		f.dispatch(s, x, s.Cases)
		f.release(0)
	}
	f.statement(s.Body)
	f.land(f.labelOf(s.Break))
}

func isDense(cases []tree.Case) bool {
	return len(cases) > fewCases && uint64(cases[len(cases)-1].Value-cases[0].Value) < uint64(entriesPerCase*len(cases))
}

// dispatch jumps to the one of cases that x is, or to the default.
func (f *function) dispatch(s *tree.Stmt, x ir.Expr, cases []tree.Case) {
	switch {
	case isDense(cases):
		f.table(x, cases, f.labelOf(s.Label))
	case len(cases) <= 2*fewCases:
		for _, c := range cases {
			f.Branch(ir.Eq, x, f.Int(x.Type(), c.Value), f.labelOf(c.Label).target())
		}
		f.jump(f.labelOf(s.Label))
	default:
		middle, upper, atLeast := splitPoint(cases), f.newLabel("upper"), ir.Ge
		if s.Expr.Type.Unsigned {
			atLeast = ir.GeU
		}
		f.Branch(atLeast, x, f.Int(x.Type(), cases[middle].Value), upper.target())
		f.dispatch(s, x, cases[:middle])
		f.place(upper)
		f.dispatch(s, x, cases[middle:])
	}
}

// splitPoint picks the widest gap in the middle half, so that dense runs stay whole and the tree shallow.
func splitPoint(cases []tree.Case) int {
	gap := func(i int) uint64 { return uint64(cases[i].Value - cases[i-1].Value) }
	best := len(cases) / 2
	for i := len(cases) / 4; i <= len(cases)*3/4; i++ {
		if gap(i) > gap(best) {
			best = i
		}
	}
	return best
}

func (f *function) table(x ir.Expr, cases []tree.Case, otherwise *label) {
	first := cases[0].Value
	if first >= 0 && first <= nearZero {
		first = 0
	} else {
		x = f.Binary(ir.Sub, x, f.Int(x.Type(), first))
	}
	table := slices.Repeat([]ir.Target{otherwise.target()}, int(cases[len(cases)-1].Value-first+1))
	for _, c := range cases {
		table[c.Value-first] = f.labelOf(c.Label).target()
	}
	f.Switch(x, otherwise.target(), table...)
	f.reachable = false
}
