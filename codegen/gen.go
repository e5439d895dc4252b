package codegen

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// A Gen is the state of one compilation as a description's rules see it.
// Its exported methods are the built-in functions of the description language.
type Gen struct {
	target  *Target
	machine *machine.Machine
	options Options
	module  *ir.Module
	symbol  ir.SymbolID // the function being compiled

	lowered   lowering
	variables variables
	input
	matcher
	registers
	frame
	knowledge
	listing
	parts  parts
	out    []byte
	pieces [][]byte // the output before out
	trace  *FunctionTrace

	locals    []Operand
	hookDepth int
}

// enterHook guards against the one way a description can recur: through a built-in that calls it back.
func (g *Gen) enterHook(kind, name string) {
	const deepest = 8
	if g.hookDepth++; g.hookDepth > deepest {
		g.hookDepth = 0
		g.failf("%s %s needs itself without end", kind, name)
	}
}

// A failure unwinds a rule's action to the function's driver.
type failure struct{ err *source.Error }

// catch runs f and returns the failure it raises, if any.
func catch(f func()) (err error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case failure:
			err = raised.err
		default:
			panic(raised)
		}
	}()
	f()
	return nil
}

// failf stops the compilation with an error at the current statement.
func (g *Gen) failf(format string, args ...any) {
	err := g.errorAt(max(g.next-1, 0), format, args...)
	if g.rule != nil {
		err.Notef("in rule %s (%s:%d)", g.rule.Name, g.target.Name, g.rule.Line)
	}
	panic(failure{err})
}

func (g *Gen) errorAt(token int, format string, args ...any) *source.Error {
	err := source.Errorf(g.position(token), format, args...)
	if g.module != nil && !err.Pos.IsValid() {
		err.Notef("in function %s", g.module.Symbols[g.symbol].Name)
	} else if !err.Pos.IsValid() {
		err.Notef("at token %d", token)
	}
	return err
}

// position returns where a token came from.
func (g *Gen) position(token int) source.Pos {
	if g.module == nil && g.words == nil {
		return source.Pos{}
	} else if g.module == nil {
		return g.words[min(token, len(g.words)-1)]
	}
	symbol := &g.module.Symbols[g.symbol]
	if len(g.statements) == 0 {
		return symbol.Pos
	}
	return originOf(symbol, g.statementAt(token).origin)
}

// originOf returns the position of a function's statement or, if it has none, of the function.
func originOf(function *ir.Symbol, statement int32) source.Pos {
	if pos := function.Func.PosOf(int(statement)); pos.IsValid() {
		return pos
	}
	return function.Pos
}

// Fail stops the compilation with the description's own message.
func (g *Gen) Fail(message string) { g.failf("%s", message) }

// Extern calls the Go function bound to name.
func (g *Gen) Extern(name string, args ...Operand) Operand {
	bound := g.options.Externs[name]
	if bound == nil {
		g.failf("extern %s is not bound to a Go function", name)
	}
	return bound(g, args)
}

// Quotient divides towards zero.
func (g *Gen) Quotient(a, b int64) int64 {
	if b == 0 {
		g.failf("the description divides by zero")
	}
	return a / b
}

// Remainder is what Quotient leaves.
func (g *Gen) Remainder(a, b int64) int64 { return a - g.Quotient(a, b)*b }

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
