package check

import (
	"slices"

	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
)

// contains reports whether an expression, or a routine that it calls, has a part of which is holds.
func contains(e *md.Expr, is func(*md.Expr) bool) (found bool) {
	walker := md.Walker{Visit: func(e *md.Expr) bool {
		found = found || is(e)
		return !found
	}}
	walker.Expr(e)
	return found
}

func mentions(e *md.Expr, id builtin.ID) bool {
	return contains(e, func(e *md.Expr) bool { return e.Builtin() == id })
}

// numbersTested returns, in order, the numbers in the conditions, or only in those about the coming input.
func numbersTested(d *md.Description, onlyAhead bool) (numbers []int64) {
	walker := md.Walker{Visit: func(e *md.Expr) bool {
		if e.Op == md.Literal && e.Kind == md.Int {
			numbers = append(numbers, e.Value)
		}
		return !slices.Contains([]builtin.ID{builtin.Ahead, builtin.Affix, builtin.Sees, builtin.TopIs}, e.Builtin())
	}}
	for _, atom := range d.Atoms {
		if !onlyAhead || mentions(atom.Test, builtin.Ahead) {
			walker.Expr(atom.Test)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
