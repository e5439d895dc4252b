// Package overlay gives fixed addresses to the frames of functions that cannot be entered twice at once.
//
// Such a function is on no cycle of the call graph, and out of the reach of interrupt handlers. All that
// the module cannot see is one more node, which unknown calls lead to, and which may call whatever it can name.
// A frame lies just above those of all that its function may call, so two share bytes only if neither function
// can be active below the other:
//
//	main ──► a ──► c        c: 0..4    a: 4..6
//	   └───► r ──► b        b: 0..8    r recurs, and is on the stack    main: 8..
//
// Sizes are known only when all functions are compiled. So code refers to a frame by a label, which is placed afterwards.
package overlay

import (
	"cmp"
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A Plan says which of a module's functions have static frames.
type Plan struct {
	Static []bool // by symbol

	calls      graph
	components [][]ir.SymbolID // callees before their callers
	align      int64
}

// New plans a module's frames. It fails if a handler may enter a frame that another module has made static.
func New(m *machine.Machine, module *ir.Module) (*Plan, error) {
	p := &Plan{Static: make([]bool, len(module.Symbols)), align: 1}
	if !m.Convention.StaticFrames {
		return p, nil
	}
	for t := ir.Byte; t < ir.Ptr; t++ {
		if m.Layout.Has(t) {
			p.align = max(p.align, int64(m.Layout.Align(t)))
		}
	}
	p.calls = newGraph(module, m.Convention.NoCallback)
	interrupted, err := p.calls.reachedByHandlers(module)
	if err != nil {
		return nil, err
	}
	p.components = p.calls.components()
	for _, component := range p.components {
		if f := component[0]; len(component) == 1 && f != p.calls.outside() && !interrupted[f] && !slices.Contains(p.calls[f], f) {
			p.Static[f] = module.Symbols[f].Func != nil && module.Symbols[f].Linkage != ir.External
		}
	}
	return p, nil
}

// A Frame is where a function's locals lie among all the static ones.
type Frame struct {
	Function    ir.SymbolID
	Offset, End int64
}

// Align returns the alignment that the frames need.
func (p *Plan) Align() int64 { return p.align }

// Place returns the static frames that are not empty, in order of offset. Sizes are by symbol.
func (p *Plan) Place(sizes []int64) (frames []Frame) {
	ends := make([]int64, len(p.calls)) // of all the frames that a call of each may use
	for _, component := range p.components {
		var end int64
		for _, f := range component {
			for _, callee := range p.calls[f] {
				end = max(end, ends[callee])
			}
		}
		if f := component[0]; f != p.calls.outside() && p.Static[f] && sizes[f] > 0 {
			frames = append(frames, Frame{f, end, end + lir.RoundUp(sizes[f], p.align)})
			end = frames[len(frames)-1].End
		}
		for _, f := range component {
			ends[f] = end
		}
	}
	slices.SortStableFunc(frames, func(a, b Frame) int { return cmp.Compare(a.Offset, b.Offset) })
	return frames
}
