package codegen

import (
	"github.com/affix/affix/codegen/internal/listing"
	"github.com/affix/affix/codegen/internal/lower"
	"github.com/affix/affix/codegen/internal/overlay"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A survey is what must be known of a whole module to place any one of its functions. The workers share it.
type survey struct {
	module     *ir.Module // with nothing that the machine lacks
	private    []bool     // by symbol; see lower.PrivateFunctions
	sections   listing.Sections
	frames     *overlay.Plan
	frameSizes []int64 // by symbol; each is set by the worker that finishes the function
}

// survey runs the passes over a whole module. It fails if the module asks for what the description does not provide.
func (t *Target) survey(module *ir.Module) (s survey, err error) {
	if module, err = t.expand(module); err != nil {
		return s, err
	}
	s.module, s.private = module, lower.PrivateFunctions(module)
	for id := range module.Symbols {
		symbol := &module.Symbols[id]
		if symbol.Func != nil && symbol.Func.Interrupt && symbol.Linkage != ir.External && t.Machine.Convention.Interrupts == 0 {
			return s, source.Errorf(symbol.Pos, "%s is an interrupt handler, and the %s has no prologue for one", symbol.Name, t.Machine.Title).
				Notef("a description provides for handlers by `interrupts` in its convention")
		}
	}
	if s.sections, err = listing.NewSections(t.Machine, module); err != nil {
		return s, err
	}
	s.frames, err = overlay.New(t.Machine, module)
	s.frameSizes = make([]int64, len(module.Symbols))
	return s, err
}

// staticFrames returns the text that reserves them, once all functions are compiled.
func (t *Target) staticFrames(s survey) [][]byte {
	printer := listing.NewPrinter(t.Machine, s.module, nil)
	printer.Frames(s.frames.Place(s.frameSizes), s.frames.Align())
	return printer.Take()
}
