package codegen

import (
	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/listing"
	"github.com/affix/affix/codegen/internal/matcher"
	"github.com/affix/affix/codegen/internal/state"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A Gen is a compilation as a description's rules see it. Its methods are the built-in functions of
// the description language, and hand their work to the parser, the state, the listing or the printer.
type Gen struct {
	target  *Target
	machine *machine.Machine
	module  *ir.Module
	externs map[string]Extern

	parser  matcher.Parser
	state   state.State
	code    listing.Listing
	printer listing.Printer

	// finished is the frame as other parts of the function, or an earlier run over it, have left it.
	finished   state.Extent
	askedFrame bool // some answer depended on that

	rule   *Rule // whose action is running
	depth  int   // of routines that built-ins have called
	locals []Operand
}

func (t *Target) newGen(module *ir.Module, externs map[string]Extern) *Gen {
	t.prepare()
	g := &Gen{target: t, machine: t.Machine, module: module, externs: externs, parser: matcher.NewParser(&t.tables)}
	g.state, g.code = state.New(t.Machine, (*routines)(g)), listing.New(t.Machine, (*routines)(g))
	if t.Machine != nil {
		g.printer = listing.NewPrinter(t.Machine, module, (*routines)(g))
	}
	return g
}

// unwound forgets the routines that a fault has cut short.
func (g *Gen) unwound() { g.rule, g.depth, g.locals = nil, 0, g.locals[:0] }

// Fail stops the compilation with the description's own message.
func (g *Gen) Fail(message string) { fault.Raisef("%s", message) }

// Extern calls the Go function bound to name.
func (g *Gen) Extern(name string, args ...Operand) Operand {
	bound := g.externs[name]
	if bound == nil {
		fault.Raisef("extern %s is not bound to a Go function", name)
	}
	return bound(g, args)
}

// Quotient divides towards zero.
func (g *Gen) Quotient(a, b int64) int64 {
	if b == 0 {
		fault.Raisef("the description divides by zero")
	}
	return a / b
}

// Remainder is what Quotient leaves.
func (g *Gen) Remainder(a, b int64) int64 { return a - g.Quotient(a, b)*b }

var turns = func() (numbers [machine.MaxTurns]Operand) {
	for i := range numbers {
		numbers[i] = Int(int64(i))
	}
	return numbers
}()

// Turns returns the first n numbers from 0, for a counted loop. They must not be changed.
func (g *Gen) Turns(n int64) []Operand {
	if n > machine.MaxTurns {
		fault.Raisef("a loop would make %d turns, and may make at most %d", n, machine.MaxTurns)
	}
	return turns[:max(n, 0)]
}

// PushLocals lends n operands to a routine that is interpreted, until [Gen.PopLocals].
func (g *Gen) PushLocals(n int) []Operand {
	used := len(g.locals)
	if used+n > cap(g.locals) {
		// Callers keep their slices of the old array.
		g.locals = make([]Operand, used, 2*(used+n)+64)
	}
	g.locals = g.locals[:used+n]
	return g.locals[used:]
}

// PopLocals takes back the last n operands lent.
func (g *Gen) PopLocals(n int) { g.locals = g.locals[:len(g.locals)-n] }
