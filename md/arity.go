package md

import (
	"math"
	"slices"
	"strings"

	"github.com/affix/affix/md/lr"
)

// A bare grammar is a tree grammar if its terminals can be given numbers of operands that make every right side
// one tree in prefix order, with nonterminals as leaves. The rules nearly always force those numbers. Where they
// do not, every choice makes each nonterminal one operand; binary trees are tried first.

const unknownOperands = -1

// An arities holds each symbol's number of operands, or unknownOperands.
type arities []int

type aritySearch struct {
	rights [][]lr.Symbol
	most   int // operands that a terminal may have
	work   int // left to spend
}

func (d *Description) inferOperands() {
	const mostWork = 2_000_000
	known := make(arities, len(d.Symbols))
	for s := lr.End + 1; d.Grammar.IsTerminal(s); s++ {
		known[s] = unknownOperands
	}
	var rights [][]lr.Symbol
	for id, rule := range d.Grammar.Rules {
		if d.Rules[id].Hidden {
			continue
		}
		right := slices.DeleteFunc(slices.Clone(rule.Right), func(s lr.Symbol) bool { return d.Symbols[s].Hidden })
		if len(right) == 0 {
			return
		}
		known[right[len(right)-1]] = 0
		rights = append(rights, right)
	}
	// Reordering the rules must not change the choice.
	slices.SortFunc(rights, func(a, b []lr.Symbol) int {
		return slices.CompareFunc(a, b, func(x, y lr.Symbol) int {
			return strings.Compare(d.Grammar.Symbols[x].Name, d.Grammar.Symbols[y].Name)
		})
	})
	for _, most := range []int{2, math.MaxInt} {
		search := aritySearch{rights, most, mostWork}
		if found := search.solve(slices.Clone(known)); found != nil {
			for s, operands := range found {
				d.Symbols[s].Operands = operands
			}
			d.IsTree = true
			return
		}
	}
}

// solve completes the arities, or returns nil.
func (s *aritySearch) solve(a arities) arities {
	if !s.propagate(a) {
		return nil
	}
	for _, right := range s.rights {
		if last, _, spare := a.unknowns(right); last != lr.End {
			for n := 0; n <= min(spare, s.most) && s.work > 0; n++ {
				a[last] = n
				if found := s.solve(slices.Clone(a)); found != nil {
					return found
				}
			}
			return nil
		}
	}
	return a
}

// propagate fills in what the rules force, and reports whether they can still be trees.
func (s *aritySearch) propagate(a arities) bool {
	for changed := true; changed; {
		changed = false
		for _, right := range s.rights {
			s.work -= len(right)
			last, count, spare := a.unknowns(right)
			if s.work < 0 || spare < 0 || count == 0 && !a.isTree(right) || count == 1 && spare > s.most {
				return false
			}
			if count == 1 {
				a[last], changed = spare, true
			}
		}
	}
	return true
}

// unknowns returns the last of the terminals whose arity is not known, how many there are, and the operands left for them.
func (a arities) unknowns(right []lr.Symbol) (last lr.Symbol, count, spare int) {
	spare = len(right) - 1
	for _, s := range right {
		if a[s] == unknownOperands {
			last, count = s, count+1
		} else {
			spare -= a[s]
		}
	}
	return last, count, spare
}

func (a arities) isTree(right []lr.Symbol) bool {
	wanted := 1
	for _, s := range right {
		if wanted == 0 {
			return false
		}
		wanted += a[s] - 1
	}
	return wanted == 0
}
