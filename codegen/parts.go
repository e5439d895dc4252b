package codegen

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A function of more than hugeFunction tokens is compiled and printed a part at a time, so that
// working memory stays small. Its variables then stay in memory, and a branch
// forward into another part is taken to be far.
const (
	hugeFunction = 1 << 16
	partLength   = 1 << 13
)

// parts is what carries over from one part to the next.
type parts struct {
	address int64
	extent  frameExtent // of all the parts so far, and of any earlier pass over them
	asked   bool        // some spelling or size depended on it
}

// A frameExtent is what is known of a frame only once its function is finished.
type frameExtent struct {
	size   int64
	used   machine.Units
	framed bool
}

func (g *Gen) finishedFrame() frameExtent {
	known := &g.parts.extent
	g.parts.asked = true
	return frameExtent{max(known.size, g.size), known.used | g.used, known.framed || g.framed}
}

func (g *Gen) compileInParts(symbol *ir.Symbol) {
	g.flush()
	first := len(g.pieces)
	for {
		assumed := g.parts.extent
		g.parts, g.pieces = parts{extent: assumed}, g.pieces[:first]
		if asked := g.compileParts(symbol); !asked || g.parts.extent == assumed {
			break
		}
	}
	g.printAside(g.target.Routines.Epilogue)
	g.flush()
	g.printHeading()
	g.printAside(g.target.Routines.Prologue)
	g.pieces, g.out = slices.Insert(g.pieces, first, slices.Clone(g.out)), g.out[:0]
}

// compileParts prints the body, and reports whether that depended on the finished frame.
func (g *Gen) compileParts(symbol *ir.Symbol) (asked bool) {
	l := &g.lowered
	l.begin(g.machine, g.symbol, symbol)
	for id := range l.locals {
		l.locals[id].weight = 1 // a later part may use it
	}
	g.layOutFrame()
	lasting, lastingSize := len(l.locals), g.size
	g.places = g.places[:0]
	for at := 0; at < len(symbol.Func.Body); l.discard(lasting) {
		at = l.advance(at, at+partLength)
		g.variables.analyse(l, false)
		g.reset()
		g.homes, g.size = g.homes[:lasting], lastingSize
		g.houseNewLocals()
		g.schedule()
		g.matchBody()
		if at == len(symbol.Func.Body) {
			g.Place(labelOperand(l.exit))
		}
		g.parts.extent, g.parts.asked = g.finishedFrame(), false
		g.lengthenBranches()
		g.printCode()
		g.printPool()
		g.flush()
		for _, r := range g.code {
			g.parts.address += int64(r.size)
		}
		l.labels, asked = g.labels, asked || g.parts.asked
	}
	return asked
}

func (g *Gen) printAside(routine func(*Gen)) {
	g.code = g.code[:0]
	g.emitAside(routine)
	g.lengthenBranches()
	g.printCode()
}
