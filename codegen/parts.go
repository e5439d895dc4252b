package codegen

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A function of more than hugeFunction tokens is compiled and printed a part at a time, so that
// working memory stays small. Its variables then stay in memory, and a branch
// forward into another part is taken to be far.
const (
	hugeFunction = 1 << 16
	partLength   = 1 << 13
)

func isHuge(function *ir.Symbol) bool { return len(function.Func.Body) > hugeFunction }

func (c *compiler) inParts(function *ir.Symbol) bool {
	return isHuge(function) && c.options.Trace == nil
}

// compileParts prints a function, or just the body of a huge one. It reports whether that depended on the finished frame.
func (c *compiler) compileParts(id ir.SymbolID, symbol *ir.Symbol, length int) (askedFrame bool, err *source.Error) {
	c.parts, c.observed = nil, nil
	c.state.HouseLasting(c.lowerer.Begin(id, symbol, c.inParts(symbol)))
	c.code.BeginFunction()
	for {
		part, isLast := c.lowerer.Next(length, c.code.Labels)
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
		if askedFrame, err := c.compileParts(id, symbol, partLength); err != nil {
			return err
		} else if !askedFrame || c.finished == assumed {
			break
		}
		c.printer.Take()
	}
	c.printAside(c.emitEpilogue)
	body := c.printer.Take()
	c.printer.Heading()
	c.printAside(c.emitPrologue)
	c.printer.Put(body)
	return nil
}

func (c *compiler) printAside(emit func()) {
	c.code.Clear(c.code.Labels)
	emit()
	c.relax()
	c.printer.Code(&c.code)
}
