package codegen

import (
	"slices"

	"github.com/affix/affix/codegen/internal/combine"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/relief"
	"github.com/affix/affix/codegen/internal/stage"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// Stage opens the passes to the proof that registers never run out. It is of no use to other programs.
func (t *Target) Stage(module *ir.Module) (stage.Stage, error) {
	whole, err := t.survey(module)
	if err != nil {
		return nil, err
	}
	return stagedCompiler{t.newCompiler(whole, Options{}, nil)}, nil
}

type stagedCompiler struct{ *compiler }

func (c stagedCompiler) LastResort(id ir.SymbolID, isStatic bool) (f *lir.Function, err *source.Error) {
	c.printer.Function, c.lowerer.Static = id, slices.Repeat([]bool{c.machine.Convention.StaticFrames}, len(c.module.Symbols))
	c.lowerer.Static[id] = isStatic
	err = c.catch(func() *source.Error {
		c.lowerer.Begin(id, &c.module.Symbols[id])
		f, _ = c.lowerer.Next(0)
		f = c.allocator.Allocate(relief.LastResort(f), false)
		combine.Run(c.machine, f, c.target.matches)
		return nil
	})
	return f, err
}

func (c stagedCompiler) Match(f *lir.Function, affixes []ir.Token) *source.Error {
	return c.catch(func() *source.Error {
		played := *f
		c.begin(&played)
		played.Tokens = affixes
		err := c.matchFunction(&c.selection)
		for _, shortage := range c.state.Shortages {
			if shortage.Err != nil {
				return shortage.Err
			}
		}
		return err
	})
}

func (c stagedCompiler) Enclose(f *lir.Function) *source.Error {
	return c.catch(func() *source.Error {
		c.begin(f)
		c.state.TakeAll()
		c.emitPrologue()
		c.emitEpilogue()
		return nil
	})
}
