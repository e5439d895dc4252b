package codegen

import (
	"errors"
	"io"
	"slices"

	"github.com/affix/affix/codegen/internal/listing"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/parallel"
)

// Compile writes the assembly for a module. If it fails, it writes nothing.
func (t *Target) Compile(w io.Writer, module *ir.Module, options Options) error {
	return t.compile(w, module, options, nil)
}

// check returns what keeps a module from being compiled for the target.
func (t *Target) check(module *ir.Module, options Options) error {
	if t.Machine == nil {
		return errors.New(t.Name + " is a bare grammar: it declares no machine to compile for")
	} else if options.Checked {
		return nil
	} else if err := module.Validate(); err != nil {
		return err
	}
	return t.Machine.Layout.Check(module)
}

// compile shares a module's functions among workers. With an observer, it writes what that prints and no assembly.
func (t *Target) compile(w io.Writer, module *ir.Module, options Options, observe observer) error {
	if err := t.check(module, options); err != nil {
		return err
	}
	whole, err := t.survey(module)
	if err != nil {
		return err
	}
	batches := batchFunctions(whole.module)
	workers := len(batches)
	if len(options.Externs) > 0 {
		workers = 1 // they are the user's code, which need not be safe for concurrent use
	}
	if observe == nil {
		batches = slices.Concat([]batch{{frame: (*listing.Printer).Opening}}, batches, []batch{{frame: (*listing.Printer).Closing}})
	}
	parallel.Each(len(batches), max(workers, 1), func() func(int) {
		c := t.newCompiler(whole, options, observe)
		return func(i int) { c.compileBatch(&batches[i], whole.frameSizes) }
	})
	for _, b := range batches {
		if options.Trace != nil {
			options.Trace.Functions = append(options.Trace.Functions, b.traces...)
		}
		if b.err != nil {
			return b.err
		}
	}
	if observe == nil {
		batches[0].text = append(batches[0].text, t.staticFrames(whole)...)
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

// A batch is a stretch of the output that one worker makes: a run of functions, or what goes round them.
type batch struct {
	frame     func(*listing.Printer)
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

func (c *compiler) compileBatch(b *batch, frameSizes []int64) {
	if b.frame != nil {
		b.frame(&c.printer)
	}
	var observed [][]byte
	for _, id := range b.functions {
		b.err = c.compileFunction(id)
		if c.options.Trace != nil {
			b.traces = append(b.traces, c.trace(id))
		}
		if b.err != nil {
			break
		}
		c.printer.Footing()
		frameSizes[id] = c.finished.Size
		observed = append(observed, c.observed...)
	}
	if b.text = c.printer.Take(); c.observe != nil {
		b.text = observed
	}
}
