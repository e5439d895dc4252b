package codegen

import (
	"errors"
	"io"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/affix/affix/ir"
)

// Compile writes the assembly for a module. If it fails, it writes nothing.
func (t *Target) Compile(w io.Writer, module *ir.Module, options Options) error {
	if t.Machine == nil {
		return errors.New(t.Name + " is a bare grammar: it declares no machine to compile for")
	}
	if !options.Checked {
		if err := module.Validate(); err != nil {
			return err
		}
		if err := t.Machine.Layout.Check(module); err != nil {
			return err
		}
	}
	t.prepare()
	batches := t.compileBatches(module, options)
	for _, b := range batches {
		if options.Trace != nil {
			options.Trace.Functions = append(options.Trace.Functions, b.traces...)
		}
		if b.err != nil {
			return b.err
		}
	}
	for _, b := range batches {
		for i, piece := range b.text {
			b.text[i] = nil // the writer may be collecting a copy
			if _, err := w.Write(piece); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *Target) newGen(module *ir.Module, private []bool, options Options) *Gen {
	return &Gen{target: t, machine: t.Machine, module: module, options: options, lowered: lowering{private: private}}
}

// A batch is a stretch of the output that one worker makes: a run of functions, or what goes round them.
type batch struct {
	frame     func(*Gen)
	functions []ir.SymbolID
	text      [][]byte
	traces    []*FunctionTrace
	err       error
}

func batchFunctions(module *ir.Module) []batch {
	const tokensPerBatch = 8192
	var batches []batch
	tokens := tokensPerBatch
	for id, symbol := range module.Symbols {
		if symbol.Func == nil || symbol.Linkage == ir.External {
			continue
		}
		if tokens >= tokensPerBatch {
			batches, tokens = append(batches, batch{}), 0
		}
		last := &batches[len(batches)-1]
		last.functions = append(last.functions, ir.SymbolID(id))
		tokens += len(symbol.Func.Body) + 1
	}
	return batches
}

func (t *Target) compileBatches(module *ir.Module, options Options) []batch {
	functions, private := batchFunctions(module), privateFunctions(module)
	batches := slices.Concat([]batch{{frame: (*Gen).printOpening}}, functions, []batch{{frame: (*Gen).printClosing}})
	var taken atomic.Int64
	panics := make(chan any, runtime.GOMAXPROCS(0))
	work := func() {
		g := t.newGen(module, private, options)
		for i := taken.Add(1) - 1; int(i) < len(batches); i = taken.Add(1) - 1 {
			g.compileBatch(&batches[i])
		}
	}
	var workers sync.WaitGroup
	// Externs are the user's code, which need not be safe for concurrent use.
	if len(options.Externs) == 0 {
		for range min(runtime.GOMAXPROCS(0), len(functions)) - 1 {
			workers.Go(func() {
				defer func() { panics <- recover() }()
				work()
			})
		}
	}
	work()
	workers.Wait()
	// A worker's panic is passed on here, where the caller can recover from it.
	for len(panics) > 0 {
		if cause := <-panics; cause != nil {
			panic(cause)
		}
	}
	return batches
}

func (g *Gen) compileBatch(b *batch) {
	g.out, g.pieces = g.out[:0], nil
	if b.frame != nil {
		b.frame(g)
	}
	for _, g.symbol = range b.functions {
		if g.options.Trace != nil {
			g.trace = &FunctionTrace{Symbol: g.symbol}
			b.traces = append(b.traces, g.trace)
		}
		b.err = catch(g.compileFunction)
		g.spellSteps()
		if b.err != nil {
			return
		}
	}
	g.flush()
	b.text = g.pieces
}

func (g *Gen) flush() { g.pieces, g.out = append(g.pieces, slices.Clone(g.out)), g.out[:0] }

// compileFunction is the whole pipeline. Variables get registers first, and expressions what is
// left; where that is too little, the variables are placed again around the shortage.
func (g *Gen) compileFunction() {
	g.statements, g.rule, g.locals, g.hookDepth = g.statements[:0], nil, g.locals[:0], 0
	symbol := &g.module.Symbols[g.symbol]
	isHuge := len(symbol.Func.Body) > hugeFunction
	if g.parts = (parts{}); isHuge && g.trace == nil {
		g.compileInParts(symbol)
		return
	}
	g.lowered.begin(g.machine, g.symbol, symbol)
	g.lowered.advance(0, len(symbol.Func.Body))
	g.variables.analyse(&g.lowered, !g.options.VariablesInMemory && !isHuge)
	for {
		g.variables.assign()
		g.reset()
		g.layOutFrame()
		g.schedule()
		g.matchBody()
		if !g.variables.mustRetry() {
			break
		}
	}
	g.enclose()
	g.lengthenBranches()
	g.printHeading()
	g.printCode()
	g.printPool()
}

func (g *Gen) reset() {
	g.registers = registers{spilling: spilling{spills: g.spills[:0], parked: g.parked[:0]}}
	g.code, g.operands, g.labels = g.code[:0], g.operands[:0], g.lowered.labels
	g.next, g.upcoming, g.current = 0, 0, nil
	g.forget()
}

// matchBody matches each run of statements between labels.
func (g *Gen) matchBody() {
	if g.trace != nil {
		g.trace.Lowered, g.trace.Terminals, g.trace.Steps = g.loweredFunction(), slices.Clone(g.terminals), nil
	}
	for g.next < len(g.tokens) {
		if g.tokens[g.next].Op == ir.Label {
			g.passLabel()
		} else {
			g.matchSentence()
		}
	}
}

func (g *Gen) passLabel() {
	g.Place(labelOperand(g.tokens[g.next].Label()))
	g.next++
	g.upcoming++
}
