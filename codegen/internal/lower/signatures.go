package lower

import (
	"iter"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A Signature is the arguments of a call, and where the convention puts them.
type Signature struct {
	Types   []ir.Type
	Extra   int // how many of them are variable arguments
	Private bool

	Registers machine.Units // that they fill
	Last      machine.Reg   // of the last
}

// Signatures yields, shortest first, calls with only arguments in registers. Among them is
// one for each set of registers that a call can fill, and for each type that can go in each register.
func Signatures(m *machine.Machine) iter.Seq[Signature] {
	type situation struct {
		registers        machine.Units
		private, isExtra bool
	}
	return func(yield func(Signature) bool) {
		seen := map[situation]bool{}
		for queue := []Signature{{}, {Private: true}}; len(queue) > 0; queue = queue[1:] {
			s := queue[0]
			if !yield(s) {
				return
			}
			here := situation{s.Registers, s.Private, s.Extra > 0}
			if seen[here] {
				continue
			}
			seen[here] = true
			for t := ir.Byte; t <= ir.Ptr; t++ {
				for _, isExtra := range [...]bool{false, true} {
					if !m.Has(t) || isExtra && s.Private || !isExtra && s.Extra > 0 {
						continue
					}
					next, placed := s, placement{private: s.Private}
					placed.Registers = s.Registers
					if next.Last, _ = placed.place(m, t, isExtra); next.Last == 0 {
						continue
					} else if isExtra {
						next.Extra++
					}
					next.Types, next.Registers = append(slices.Clip(s.Types), t), placed.Registers
					queue = append(queue, next)
				}
			}
		}
	}
}
