package codegen

import (
	"github.com/affix/affix/codegen/internal/combine"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/lower"
	"github.com/affix/affix/codegen/internal/matcher"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/codegen/internal/regalloc"
	"github.com/affix/affix/codegen/internal/relief"
	"github.com/affix/affix/codegen/internal/state"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A compiler is one worker's passes, with the buffers that they reuse from function to function.
type compiler struct {
	selection
	options   Options
	lowerer   *lower.Lowerer
	allocator *regalloc.Allocator

	observe  observer
	observed [][]byte      // what it printed, for each part of the function in hand
	parts    []*tracedPart // of the function in hand, if it is traced
	replays  bool          // each has the point where it began
}

func (t *Target) newCompiler(whole survey, options Options, observe observer) *compiler {
	c := &compiler{selection: selection{Gen: t.newGen(whole.module, options.Externs)}, options: options, observe: observe}
	c.lowerer, c.allocator = lower.New(t.Machine, whole.private), regalloc.New(t.Machine, t.prices(), t.matches)
	c.printer.Sections, c.lowerer.Static = whole.sections, whole.frames.Static
	return c
}

// compilePart is the pipeline, for a lowered function or a part of a huge one.
func (c *compiler) compilePart(f *lir.Function, isLast bool) *source.Error {
	c.after(Lower, f)
	plan := relief.NewPlan(c.machine, c.target.prices(), f, !c.options.VariablesInMemory)
	for again := true; again; {
		c.after(relieve, plan.Function)
		f = c.allocator.Allocate(plan.Function, plan.InRegisters)
		c.after(Allocate, f)
		combine.Run(c.machine, f, c.target.matches)
		c.after(Combine, f)
		err := c.match(f)
		if err == nil {
			again, err = plan.Revise(f, c.state.Shortages)
		}
		if err != nil {
			return err
		}
	}
	c.after(Match, f)
	c.finish(f, isLast)
	c.after(Finish, f)
	c.print(f)
	return nil
}

func (c *compiler) match(f *lir.Function) *source.Error {
	c.begin(f)
	var client matcher.Client = &c.selection
	if c.options.Trace != nil {
		client = c.beginTrace()
	}
	return c.matchFunction(client)
}

// finish adds the prologue and the epilogue to a whole function, and lengthens branches.
func (c *compiler) finish(f *lir.Function, isLast bool) {
	c.finished, c.askedFrame = c.finished.Union(c.state.Extent()), false
	if c.Interrupt() {
		c.noteHandlersChanges()
	}
	if !lower.IsHuge(f.Source) {
		c.code.Enclose(c.emitPrologue, c.emitEpilogue, f.Exit)
	} else if isLast {
		c.Place(Operand(operand.Label(f.Exit)))
	}
	c.relax()
}

func (g *Gen) emitPrologue() {
	g.state.Aside(0)
	g.target.Routines.Prologue(g)
}

func (g *Gen) emitEpilogue() {
	g.state.Aside(0)
	g.copyResult()
	g.target.Routines.Epilogue(g)
}

// copyResult serves callers that look for the result in its type's second register.
func (g *Gen) copyResult() {
	f := g.state.Function()
	t := f.Source.Func.Result
	if places := g.machine.TypeOf(t); places.Also != 0 && !f.IsPrivate {
		g.Copy(g.As(g.Register(places.Result), g.machine.Layout.Resolve(t)), g.Register(places.Also))
	}
}

func (c *compiler) relax() {
	if c.target.limitsReach {
		c.code.Relax()
	}
}

func (c *compiler) print(f *lir.Function) {
	c.printer.Code(&c.code)
	c.printer.Pool(f)
	if c.options.Trace != nil {
		c.endTrace()
	}
}

func (c *compiler) compileFunction(id ir.SymbolID) error {
	symbol := &c.module.Symbols[id]
	c.printer.Function, c.parser.Next, c.finished = id, 0, state.Extent{}
	return asError(c.catch(func() *source.Error {
		if lower.IsHuge(symbol) {
			return c.compileInParts(id, symbol)
		}
		c.printer.Heading()
		_, err := c.compileParts(id, symbol)
		return err
	}))
}
