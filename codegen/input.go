package codegen

import (
	"sort"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// input is what the matcher reads, and its view of what is coming.
type input struct {
	tokens     []ir.Token
	terminals  []TerminalID // of the tokens, then End
	statements []statement
	words      []source.Pos // of a bare grammar's tokens, then of their end
	next       int          // the look-ahead
	current    *statement   // the one whose first token was shifted last
	upcoming   int          // index of the statement after it
}

// A statement is a run of lowered tokens and the registers that variables hold during it.
type statement struct {
	first   int32 // token
	origin  int32 // the token of the source function that it came from
	ordinal int32 // its place before any statement was dropped or fused
	call    int32 // indexes lowering.calls, for a call

	busy   machine.Units // hold variables on entry
	dying  machine.Units // of those, the ones read once and then dead
	stable machine.Units // of those, the ones that are unchanged on exit
	goal   machine.Reg   // receives the statement's value
}

func (in *input) statementAt(token int) *statement {
	after := sort.Search(len(in.statements), func(i int) bool { return int(in.statements[i].first) > token })
	return &in.statements[max(after-1, 0)]
}

// unparsedRegister is where a computation still in the look-ahead will leave its value.
const unparsedRegister = owned | spilled | (spilled - 1)

// Ahead returns what is known of the operand that starts n tokens past the look-ahead.
// A leaf is itself, a load is memory, and any other computation is a temporary.
func (g *Gen) Ahead(n int64) Operand {
	at := g.next + int(n)
	if at >= len(g.tokens) {
		return Operand{}
	}
	token := g.tokens[at]
	switch token.Op {
	case ir.Const:
		return constant(token.Type, 0, token.Value)
	case ir.Local:
		return g.variableAt(at)
	case ir.Global:
		return g.target.Routines.Global(g, constant(ir.Void, symbolName(token.Symbol()), 0)).accessed(token.Type, token.Volatile)
	case ir.GlobalAddr:
		return constant(token.Type, symbolName(token.Symbol()), token.Type.Wrap(int64(token.Offset())))
	case ir.LocalAddr:
		return g.Displace(g.homes[token.Local()], int64(token.Offset()))
	case ir.LabelRef:
		return labelOperand(token.Label())
	case ir.PostInc, ir.PreDec:
		return g.homes[token.Local()]
	case ir.JumpTable:
		return constant(ir.Void, tableName(token.Value), int64(len(g.lowered.tables[token.Value])))
	case ir.Load:
		return Operand{form: form(machine.UnparsedMode)}.accessed(token.Type, token.Volatile)
	}
	if token.Op > ir.Load && token.Op < ir.Call {
		return registerOperand(unparsedRegister, token.Type)
	}
	return Operand{}
}

// tableName lets a jump table's operand, a constant count, say which table it is.
func tableName(table int64) name { return name(-1<<31 + table) }

// Cases returns the labels of a jump table.
func (g *Gen) Cases(table Operand) []Operand {
	index := int64(table.name) - int64(tableName(0))
	if index >= int64(len(g.lowered.tables)) {
		g.failf("cases needs the affix of a \"table\"")
	}
	var labels []Operand
	for _, label := range g.lowered.tables[index] {
		labels = append(labels, labelOperand(label))
	}
	return labels
}

// variableAt returns the home of a Local token. At its last use, a variable's register is a temporary.
func (g *Gen) variableAt(at int) Operand {
	token := g.tokens[at]
	x := g.homes[token.Local()].accessed(token.Type, token.Volatile)
	if x.Mode() != machine.RegisterMode || g.unitsOf(x.base)&g.dying == 0 {
		return x
	}
	first := int(g.current.first)
	if statement := g.tokens[first:]; !isDestination(statement, at-first) && at-first < int(statement[0].Span) {
		x.base |= owned
	}
	return x
}

// Skip returns how far past the look-ahead the operand ends that starts n tokens past it.
func (g *Gen) Skip(n int64) int64 {
	if at := g.next + int(n); at < len(g.tokens) {
		return n + int64(g.tokens[at].Span)
	}
	return n
}

// Sees reports whether the token n past the look-ahead is one of the terminals from first to last.
func (g *Gen) Sees(n, first, last int64) bool {
	at := g.next + int(n)
	return at < len(g.tokens) && first <= int64(g.terminals[at]) && int64(g.terminals[at]) <= last
}

// TopIs reports whether the symbol on top of the stack covers one token, a terminal from first to last.
func (g *Gen) TopIs(first, last int64) bool {
	return len(g.stack) > 1 && int(g.stack[len(g.stack)-1].first) == g.next-1 && g.Sees(-1, first, last)
}

// FunctionLength returns the number of tokens in the function, which bounds the size of its code.
func (g *Gen) FunctionLength() int64 {
	if length := len(g.lowered.function.Body); length > hugeFunction {
		return int64(length)
	}
	return int64(len(g.tokens))
}
