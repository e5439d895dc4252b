package codegen

import (
	"github.com/affix/affix/codegen/internal/combine"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/lower"
	"github.com/affix/affix/codegen/internal/matcher"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/codegen/internal/regalloc"
	"github.com/affix/affix/codegen/internal/state"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A compiler is one worker's passes, with the buffers that they reuse from function to function.
type compiler struct {
	selection
	options   Options
	lowerer   *lower.Lowerer
	allocator regalloc.Allocator

	observe  observer
	observed [][]byte      // what it printed, for each part of the function in hand
	parts    []*tracedPart // of the function in hand, if it is traced
	replays  bool          // each has the point where it began
}

func (t *Target) newCompiler(module *ir.Module, private []bool, options Options, observe observer) *compiler {
	return &compiler{selection: selection{Gen: t.newGen(module, options.Externs)}, options: options, lowerer: lower.New(t.Machine, private), observe: observe}
}

// compilePart is the pipeline. Variables get registers first, and expressions what
// is left; where that is too little, the variables are placed again around the shortage.
func (c *compiler) compilePart(lowered *lir.Function, isLast bool) *source.Error {
	c.after(Lower, lowered)
	c.allocator.Analyse(c.machine, lowered, !c.options.VariablesInMemory && !isHuge(lowered.Source))
	for {
		f := c.allocator.Allocate()
		c.after(Allocate, f)
		combine.Run(c.machine, f, c.target.matches)
		c.after(Combine, f)
		if err := c.match(f); err != nil {
			return err
		}
		if !c.retry() {
			c.after(Match, f)
			c.finish(f, isLast)
			c.after(Finish, f)
			c.print(f)
			return nil
		}
	}
}

func (c *compiler) match(f *lir.Function) *source.Error {
	c.begin(f)
	c.state.Lenient = c.allocator.InRegisters()
	var client matcher.Client = &c.selection
	if c.options.Trace != nil {
		client = c.beginTrace()
	}
	return c.matchFunction(client)
}

func (c *compiler) retry() bool {
	if len(c.state.Shortages) == 0 || !c.allocator.InRegisters() {
		return false
	}
	giveUp := false
	for _, shortage := range c.state.Shortages {
		c.allocator.Reserve(shortage.Ordinal, shortage.Units)
		giveUp = giveUp || shortage.Units == 0
	}
	c.allocator.Retry(giveUp)
	return true
}

// finish adds the prologue and the epilogue to a whole function, and lengthens branches.
func (c *compiler) finish(f *lir.Function, isLast bool) {
	c.finished, c.askedFrame = c.finished.Union(c.state.Extent()), false
	if !c.inParts(f.Source) {
		c.code.Enclose(c.emitPrologue, c.emitEpilogue, f.Exit)
	} else if isLast {
		c.Place(Operand(operand.Label(f.Exit)))
	}
	c.relax()
}

func (c *compiler) emitPrologue() {
	c.state.Aside(0)
	c.target.Routines.Prologue(c.Gen)
}

func (c *compiler) emitEpilogue() {
	c.state.Aside(0)
	c.target.Routines.Epilogue(c.Gen)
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
	return c.catch(func() *source.Error {
		if c.inParts(symbol) {
			return c.compileInParts(id, symbol)
		}
		c.printer.Heading()
		_, err := c.compileParts(id, symbol, len(symbol.Func.Body))
		return err
	})
}
