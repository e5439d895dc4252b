// Package regalloc decides where each variable is at each point of a function: in a register, or in memory.
// The registers that it leaves free are the matcher's, for the values of expressions.
//
// It colours live ranges in order of priority, and splits those that get no register.
//
//  1. Liveness gives each variable its segments: the stretches of statements in which it holds a value that
//     will be read. Segments that a jump connects make a live range. Ranges interfere where they overlap.
//  2. The range that gains most goes first, to the register that suits it best among those that nothing
//     interfering has. Gains are the description's own prices, weighted by the depth of loops. A register
//     is better if it coalesces a move, and worse if it must be saved. Memory is the choice that gains nothing.
//  3. What is left in memory is tried again in smaller ranges: between calls, and in each loop from the outside
//     in. There it may evict a range that the loop has less use for. A split must pay for its moves.
//  4. A load or a store goes on each edge that enters or leaves a range while its variable is live.
//
// With one register to give, n gets it for the whole function, and gives it up to i for the second loop:
//
//	    := n 9                     := n@r2 9
//	    := i 0                     := i 0
//	up: := n + n n             up: := n@r2 + n@r2 n@r2
//	    < n 999 up                 < n@r2 999 up
//	                               := n n@r2
//	                               := i@r2 i
//	on: := i + i 1             on: := i@r2 + i@r2 1
//	    < i 999 on                 < i@r2 999 on
//	    return n                   return n
package regalloc

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// An Allocator allocates one function after another, reusing its buffers.
type Allocator struct {
	graph     graph
	liveness  liveness
	colouring colouring
	rewriter  rewriter
}

// New returns an allocator for a machine whose grammar matches some tokens.
func New(m *machine.Machine, prices *price.List, matches func(ir.Token) bool) *Allocator {
	a := &Allocator{}
	a.liveness.machine, a.liveness.prices, a.liveness.matches = m, prices, matches
	a.colouring.machine, a.colouring.prices = m, prices
	a.rewriter.machine = m
	return a
}

// Allocate returns a copy of f in which every variable has its place, which is memory
// unless inRegisters is set. It is good until the next call.
func (a *Allocator) Allocate(f *lir.Function, inRegisters bool) *lir.Function {
	a.graph.build(f)
	a.liveness.analyse(f, &a.graph, inRegisters)
	a.colouring.colour(f, &a.graph, &a.liveness)
	return a.rewriter.rewrite(f, &a.graph, &a.liveness, &a.colouring)
}

func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// atLeast lengthens a table that is kept all zero between uses, since a part of a huge function touches little of it.
func atLeast[T any](table []T, n int) []T {
	return append(table, make([]T, max(0, n-len(table)))...)
}
