// Package simplify tidies a module before code is generated for it. It folds constants, puts operands in
// the order that descriptions expect, narrows promoted arithmetic, straightens jumps and drops dead code.
// It knows a target only by its layout, and leaves the choice of instructions to the description.
package simplify

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/parallel"
)

// Module simplifies a valid module in place, for targets with the given layout. The module stays valid and,
// if its behaviour was defined, does what it did. The time taken is in proportion to its size.
func Module(m *ir.Module, layout ir.Layout) {
	batches, callees, constants := batchFunctions(m), calleesOf(m), constantsOf(m, &layout)
	parallel.Each(len(batches), len(batches), func() func(int) {
		s := simplifier{rewriter: rewriter{callees: callees, constants: constants, layout: &layout}}
		return func(batch int) {
			for _, symbol := range batches[batch] {
				if symbol.Func != nil && symbol.Linkage != ir.External {
					s.simplify(symbol.Func)
				}
			}
		}
	})
}

// batchFunctions cuts the symbols into runs that are each worth handing to a worker.
func batchFunctions(m *ir.Module) (batches [][]ir.Symbol) {
	const tokensPerBatch = 8192
	first, tokens := 0, 0
	for i, symbol := range m.Symbols {
		if symbol.Func != nil {
			tokens += len(symbol.Func.Body)
		}
		if tokens >= tokensPerBatch || i == len(m.Symbols)-1 {
			batches, first, tokens = append(batches, m.Symbols[first:i+1]), i+1, 0
		}
	}
	return batches
}

// A simplifier works on one function after another, and keeps its buffers between them.
type simplifier struct {
	rewriter
	body

	clock   stamp
	known   knowledge
	spliced []ir.Token
	pending []ir.LabelID
}

// A stamp dates a fact, so that a pass forgets all it knows by taking a new one.
type stamp int32

func (s *simplifier) tick() stamp {
	s.clock++
	return s.clock
}

// maxRounds keeps the time linear on input built so that each change allows just one more.
const maxRounds = 50

func (s *simplifier) simplify(f *ir.Function) {
	s.clock, s.known = 0, knowledge{}
	s.load(f)
	for st := s.end.next; st != s.end; st = st.next {
		s.refresh(st)
	}
	for range maxRounds {
		s.changed = false
		s.threadJumps()
		s.propagate()
		s.arrangeJumps()
		s.placeSteps()
		s.sweep()
		if !s.changed {
			break
		}
	}
	s.store()
}

// refresh rewrites a statement's expressions until they stay as they are. It may remove the statement.
func (s *simplifier) refresh(st *statement) {
	for range maxRounds {
		if st.isTrivial() {
			return
		}
		tokens := s.rewrite(st.tokens, nil)
		if slices.Equal(tokens, st.tokens) {
			return
		}
		if len(tokens) == 0 {
			s.remove(st)
			return
		}
		s.replace(st, tokens)
	}
}
