package codegen

import (
	"math/bits"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/lower"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// These built-in functions read the stack and the input.

// Affix returns the affix depth places down the stack; the top is 1.
func (g *Gen) Affix(depth int64) Operand { return Operand(g.state.Affix(int(depth))) }

// Yield gives the rule's left side its next affix.
func (g *Gen) Yield(x Operand) { g.state.Yield(value(x)) }

// Token returns the index of the look-ahead.
func (g *Gen) Token() int { return g.parser.Next }

// Ahead returns what is known of the operand that starts n tokens past the look-ahead.
// A leaf is itself, a load is memory, and any other computation is a temporary.
func (g *Gen) Ahead(n int64) Operand { return Operand(g.state.Operand(g.parser.Next + int(n))) }

// Skip returns how far past the look-ahead the operand ends that starts n tokens past it.
func (g *Gen) Skip(n int64) int64 {
	if at, tokens := g.parser.Next+int(n), g.state.Function().Tokens; at < len(tokens) {
		return n + int64(tokens[at].Span)
	}
	return n
}

// Sees reports whether the token n past the look-ahead is one of the terminals from first to last.
func (g *Gen) Sees(n, first, last int64) bool {
	at, input := g.parser.Next+int(n), g.parser.Input
	return at < len(input)-1 && first <= int64(input[at]) && int64(input[at]) <= last
}

// TopIs reports whether the symbol on top of the stack covers one token, a terminal from first to last.
func (g *Gen) TopIs(first, last int64) bool {
	top, ok := g.parser.Top()
	return ok && int(top) == g.parser.Next-1 && g.Sees(-1, first, last)
}

// FunctionLength returns the number of tokens in the function, which bounds the size of its code.
func (g *Gen) FunctionLength() int64 {
	f := g.state.Function()
	if lower.IsHuge(f.Source) {
		return int64(len(f.Source.Func.Body))
	}
	return int64(len(f.Tokens))
}

// Cases returns the labels of a jump table.
func (g *Gen) Cases(table Operand) []Operand {
	index, ok := value(table).Name().Table()
	if !ok {
		fault.Raisef("cases needs the affix of a \"table\"")
	}
	var labels []Operand
	for _, label := range g.state.Function().Tables[index] {
		labels = append(labels, Operand(operand.Label(label)))
	}
	return labels
}

func (g *Gen) currentCall() *lir.Call {
	f, s := g.state.Function(), g.state.Statement()
	if s == nil || f.Tokens[s.First].Op != ir.Call {
		fault.Raisef("this statement is not a call, so it has no arguments to ask about")
	}
	return &f.Calls[s.Call]
}

// ArgumentBytes returns the bytes of stack arguments of the call being matched.
func (g *Gen) ArgumentBytes() int64 { return g.currentCall().StackBytes }

// ArgumentRegisters returns how many registers of the class carry its arguments.
func (g *Gen) ArgumentRegisters(class machine.ClassID) int64 {
	return int64(bits.OnesCount64(uint64(g.currentCall().Registers & g.machine.Classes[class].Units)))
}

// VariadicCall reports whether it calls a function with variable arguments.
func (g *Gen) VariadicCall() bool { return g.currentCall().Variadic }
