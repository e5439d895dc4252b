// Package lower rewrites a function so that a grammar need know nothing of calling conventions.
//
// Calls move out of expressions, and the convention becomes assignments. On a machine that pushes its
// arguments and returns a word in r0:
//
//	:= x + g call f(y)        := _temp2 g     # f could change g
//	                          arg y
//	                          call f()
//	                          := x + _temp2 _r0.3
package lower

import (
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A Lowerer lowers one function after another, reusing its buffers.
type Lowerer struct {
	Static []bool // by symbol, whether its frame is at a fixed address; nil if none is

	machine *machine.Machine
	private []bool // by symbol; see PrivateFunctions

	f        lir.Function
	function *ir.Function
	next     int   // the source's first token that is yet to be lowered
	origin   int32 // where the statement in hand starts
	pool     map[poolKey]ir.LocalID
	variadic variadicArea
	mentions mentions // of a huge function

	source    []ir.Token // the statement in hand
	pending   []ir.Token // its copy
	volatiles int        // its reads that are yet to be copied
	arguments []argument
	open      []openOperator
	temps     [ir.NumTypes][]ir.LocalID
	tempsUsed [ir.NumTypes]int
}

// New returns a lowerer for a module of which PrivateFunctions gave private.
func New(m *machine.Machine, private []bool) *Lowerer {
	return &Lowerer{machine: m, private: private, pool: map[poolKey]ir.LocalID{}}
}

type poolKey struct {
	typ  ir.Type
	bits int64
}

// Begin starts on a function, and returns it with only the locals that all its parts share.
func (l *Lowerer) Begin(id ir.SymbolID, symbol *ir.Symbol) *lir.Function {
	l.f.ID, l.f.Source, l.function, l.next, l.origin = id, symbol, symbol.Func, 0, 0
	l.f.Labels, l.f.OutgoingSize, l.f.MakesCalls = len(symbol.Func.Labels), 0, false
	l.f.Exit, l.f.Static, l.f.IsPrivate = l.newLabel(), l.isStatic(id), l.private[id]
	l.discard(0)
	for _, v := range l.function.Locals {
		kind := lir.Movable
		if v.Array || v.Volatile {
			kind = lir.Memory
		}
		l.newLocal(lir.Local{Kind: kind, Type: l.machine.Layout.Resolve(v.Type), IsPointer: v.Type == ir.Ptr, Count: v.Count})
	}
	for _, token := range l.function.Body {
		if token.Op == ir.LocalAddr || token.Op == ir.Local && token.Volatile {
			l.f.Locals[token.Local()].Kind = lir.Memory
		}
	}
	l.receiveParameters()
	if l.f.Lasting = 0; IsHuge(symbol) {
		l.f.Lasting, l.mentions = len(l.f.Locals), mentionsIn(l.function)
	}
	return &l.f
}

// Next lowers the function or, if it is huge, its next part, in which labels from firstLabel
// up are free. The result is good until the next call.
func (l *Lowerer) Next(firstLabel int) (f *lir.Function, isLast bool) {
	body := l.function.Body
	part := span{0, int32(len(body))}
	if IsHuge(l.f.Source) {
		part = l.mentions.partAt(body, l.next)
	}
	if l.next > 0 {
		l.discard(l.f.Lasting)
		l.f.Labels, l.origin = firstLabel, int32(l.next)
		l.addLabel(l.newLabel(), lir.Entry)
	}
	for l.next < int(part.end) {
		l.source = body[l.next:][:body[l.next].Span]
		l.origin, l.tempsUsed = int32(l.next), [ir.NumTypes]int{}
		l.next += len(l.source)
		l.copyStatement(l.source)
		l.lowerStatement(l.pending, l.next == len(body))
	}
	isLast = l.next == len(body)
	if isLast && l.owesStatus() {
		l.lowerReturn(leaf(ir.Return, ir.Void, 0), true)
	}
	if IsHuge(l.f.Source) {
		l.seal(part, isLast)
	}
	l.f.FindReaders()
	return &l.f, isLast
}

// discard forgets the statements lowered so far, and all locals but the first few.
func (l *Lowerer) discard(keptLocals int) {
	l.f.Tokens, l.f.Statements, l.f.Locals = l.f.Tokens[:0], l.f.Statements[:0], l.f.Locals[:keptLocals]
	l.f.Fixed, l.f.Pool, l.f.Calls, l.f.Tables = l.f.Fixed[:0], l.f.Pool[:0], l.f.Calls[:0], l.f.Tables[:0]
	clear(l.pool)
	for t := range l.temps {
		l.temps[t] = l.temps[t][:0]
	}
}

func (l *Lowerer) lowerStatement(tokens []ir.Token, isLast bool) {
	switch head := tokens[0]; head.Op {
	case ir.Call:
		l.lowerCall(tokens, l.source)
	case ir.Return:
		l.lowerReturn(tokens, isLast)
	case ir.Switch:
		index := tokens[1:][:tokens[1].Span]
		var table []ir.LabelID
		for _, ref := range tokens[2+len(index):] {
			table = append(table, ref.Label())
		}
		l.add(ir.Token{Op: ir.Switch, Type: head.Type}, tokens[1:2+len(index)], leaf(ir.JumpTable, ir.Void, int64(len(l.f.Tables))))
		l.f.Tables = append(l.f.Tables, table)
	case ir.VaStart:
		l.lowerVaStart(tokens[1:])
	case ir.VaArg:
		l.lowerVaArg(tokens[1:2], tokens[2:])
	default:
		l.add(head, tokens[1:])
	}
}

// add appends a statement.
func (l *Lowerer) add(head ir.Token, operands ...[]ir.Token) {
	first := len(l.f.Tokens)
	l.f.Statements = append(l.f.Statements, lir.Statement{First: int32(first), Origin: l.origin})
	l.f.Tokens = append(l.f.Tokens, head)
	for _, operand := range operands {
		l.f.Tokens = append(l.f.Tokens, operand...)
	}
	l.f.Tokens[first].Span = int32(len(l.f.Tokens) - first)
}

func (l *Lowerer) assign(place, value []ir.Token) {
	l.add(ir.Token{Op: ir.Assign, Type: place[0].Type}, place, value)
}

func (l *Lowerer) jump(label ir.LabelID) { l.add(ir.Token{Op: ir.Goto}, labelRef(label)) }

func leaf(op ir.Op, t ir.Type, value int64) []ir.Token {
	return []ir.Token{{Op: op, Type: t, Span: 1, Value: value}}
}

func labelRef(label ir.LabelID) []ir.Token { return leaf(ir.LabelRef, ir.Void, int64(label)) }

func (l *Lowerer) ref(id ir.LocalID) []ir.Token {
	return leaf(ir.Local, l.f.Locals[id].Type, int64(id))
}

func (l *Lowerer) newLabel() ir.LabelID {
	l.f.Labels++
	return ir.LabelID(l.f.Labels - 1)
}

func (l *Lowerer) newLocal(v lir.Local) ir.LocalID {
	l.f.Locals = append(l.f.Locals, v)
	return ir.LocalID(len(l.f.Locals) - 1)
}

// newTemp returns a local that is free until the end of the source statement. Its type may be Ptr.
func (l *Lowerer) newTemp(t ir.Type) ir.LocalID {
	if l.tempsUsed[t] == len(l.temps[t]) {
		l.temps[t] = append(l.temps[t], l.newLocal(lir.Local{Type: l.machine.Layout.Resolve(t), IsPointer: t == ir.Ptr, Count: 1}))
	}
	l.tempsUsed[t]++
	return l.temps[t][l.tempsUsed[t]-1]
}

// isResolved reports quickly that resolve would leave a token as it is.
func isResolved(token ir.Token) bool {
	return token.Type != ir.Ptr && token.From != ir.Ptr && (token.Op != ir.Const || token.Type.IsInteger())
}

// resolve fits a token to the target's types. A conversion that has nothing to do becomes Invalid.
func (l *Lowerer) resolve(token ir.Token) ir.Token {
	layout := &l.machine.Layout
	token.Type = layout.Resolve(token.Type)
	switch {
	case token.Op == ir.Const && token.Type.IsFloat():
		return l.ref(l.poolConstant(token))[0]
	case token.Op == ir.Const:
		token.Value = token.Type.Wrap(token.Value)
	case token.Op.IsConversion():
		token.From = layout.Resolve(token.From)
		if token.Op > ir.Truncate {
			break
		}
		if token.Type == token.From {
			token.Op = ir.Invalid
		} else if token.Type < token.From {
			token.Op = ir.Truncate
		} else if token.Op == ir.Truncate {
			token.Op = ir.ZeroExtend
		}
	}
	return token
}

func (l *Lowerer) poolConstant(token ir.Token) ir.LocalID {
	key := poolKey{token.Type, token.Value}
	id, ok := l.pool[key]
	if !ok {
		id = l.newLocal(lir.Local{Kind: lir.Pooled, Type: token.Type, Offset: token.Value, Label: l.newLabel()})
		l.pool[key], l.f.Pool = id, append(l.f.Pool, id)
	}
	return id
}
