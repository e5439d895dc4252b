package codegen

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A huge function is compiled and printed a part at a time, as package lower cuts it.
// Its prologue is printed last, and put in front. A branch forward into another part is taken to be far.

// compileParts prints a function, or just the body of a huge one. It reports whether that depended on the finished frame.
func (c *compiler) compileParts(id ir.SymbolID, symbol *ir.Symbol) (askedFrame bool, err *source.Error) {
	c.parts, c.observed = nil, nil
	c.state.HouseLasting(c.lowerer.Begin(id, symbol))
	c.code.BeginFunction()
	c.printer.BeginFunction()
	for {
		part, isLast := c.lowerer.Next(c.code.Labels)
		err := c.compilePart(part, isLast)
		if askedFrame = askedFrame || c.askedFrame; err != nil || isLast {
			return askedFrame, err
		}
	}
}

// compileInParts goes over a huge function again if a part was printed for a smaller frame than the last one left.
func (c *compiler) compileInParts(id ir.SymbolID, symbol *ir.Symbol) *source.Error {
	earlier := c.printer.Take()
	defer func() { c.printer.Put(append(earlier, c.printer.Take()...)) }()
	for {
		assumed := c.finished
		if askedFrame, err := c.compileParts(id, symbol); err != nil {
			return err
		} else if !askedFrame || c.finished == assumed {
			break
		}
		c.printer.Take()
	}
	epilogue := c.printAside(c.emitEpilogue)
	body := c.printer.Take()
	c.printer.Heading()
	prologue := c.printAside(c.emitPrologue)
	if c.printer.Put(body); c.options.Trace != nil {
		first, last := c.parts[0], c.parts[len(c.parts)-1]
		first.Code, last.Code = append(prologue, first.Code...), append(last.Code, epilogue...)
	}
	return nil
}

func (c *compiler) printAside(emit func()) []Line {
	c.code.Clear(c.code.Labels)
	c.code.Step = NoStep
	emit()
	c.relax()
	c.printer.Code(&c.code)
	return c.lines()
}
