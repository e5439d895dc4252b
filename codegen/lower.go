package codegen

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// lowering rewrites a function so that a grammar need know nothing of calling conventions.
// Afterwards there is no Ptr, a call is a statement with only its callee, and arguments,
// parameters and results move by plain assignments to and from locals with fixed homes.
type lowering struct {
	machine  *machine.Machine
	private  []bool // by symbol; see privateFunctions
	id       ir.SymbolID
	symbol   *ir.Symbol
	function *ir.Function
	origin   int32 // the source statement in hand

	tokens       []ir.Token
	statements   []statement
	locals       []local // the function's own, then those added here
	fixed        []ir.LocalID
	labels       int
	exit         ir.LabelID
	calls        []call
	tables       [][]ir.LabelID
	pool         map[poolKey]ir.LocalID
	outgoingSize int64
	makesCalls   bool
	variadic     variadicArea

	pending   []ir.Token // the statement being copied
	open      []openOperator
	temps     [ir.NumTypes][]ir.LocalID
	tempsUsed [ir.NumTypes]int
}

// A local is a variable of the lowered function.
type local struct {
	kind    localKind
	typ     ir.Type
	count   int64
	reg     machine.Reg
	onStack bool       // it came as a stack argument, and can stay there
	offset  int64      // among the stack arguments; for a pooled constant, its bits
	label   ir.LabelID // of a pooled constant
	weight  int64      // its uses, those in loops counting more

	// A fixedRegister holds its value from after statement since until statement until reads it.
	since, until int32
	outbound     bool // that statement is a call or return, with no token for it
}

type localKind uint8

const (
	movable localKind = iota // may live in a register
	inMemory
	fixedRegister
	outgoing
	pooled
)

func (k localKind) String() string {
	return [...]string{"temp", "memory", "register", "outgoing", "constant"}[k]
}

type poolKey struct {
	typ  ir.Type
	bits int64
}

// begin starts on a function, and lowers the receipt of its parameters.
func (l *lowering) begin(m *machine.Machine, id ir.SymbolID, symbol *ir.Symbol) {
	l.id = id
	f := symbol.Func
	l.reset(m, symbol)
	for _, v := range f.Locals {
		kind := movable
		if v.Array || v.Volatile {
			kind = inMemory
		}
		l.newLocal(local{kind: kind, typ: m.Layout.Resolve(v.Type), count: v.Count})
	}
	for _, token := range f.Body {
		if token.Op == ir.LocalAddr || token.Op == ir.Local && token.Volatile {
			l.locals[token.Local()].kind = inMemory
		}
	}
	l.receiveParameters()
}

// advance lowers the statements that start from one token up to another, and returns where it stopped.
func (l *lowering) advance(from, to int) int {
	body, at := l.function.Body, from
	for at < min(to, len(body)) {
		end := at + int(body[at].Span)
		l.origin, l.tempsUsed = int32(at), [ir.NumTypes]int{}
		l.copyStatement(body[at:end])
		l.lowerStatement(l.pending, end == len(body))
		at = end
	}
	if at == len(body) && l.owesStatus() {
		l.lowerReturn(leaf(ir.Return, ir.Void, 0), true)
	}
	return at
}

func (l *lowering) reset(m *machine.Machine, symbol *ir.Symbol) {
	l.machine, l.symbol, l.function, l.origin = m, symbol, symbol.Func, 0
	l.labels, l.outgoingSize, l.makesCalls = len(symbol.Func.Labels), 0, false
	l.exit = l.newLabel()
	l.discard(0)
}

// discard forgets the statements lowered so far, and all locals but the first few.
func (l *lowering) discard(keptLocals int) {
	l.tokens, l.statements, l.locals = l.tokens[:0], l.statements[:0], l.locals[:keptLocals]
	l.fixed, l.calls, l.tables = l.fixed[:0], l.calls[:0], l.tables[:0]
	clear(l.pool)
	for t := range l.temps {
		l.temps[t] = l.temps[t][:0]
	}
}

func (l *lowering) lowerStatement(tokens []ir.Token, isLast bool) {
	switch head := tokens[0]; head.Op {
	case ir.Call:
		l.lowerCall(tokens)
	case ir.Return:
		l.lowerReturn(tokens, isLast)
	case ir.Switch:
		index := tokens[1:][:tokens[1].Span]
		var table []ir.LabelID
		for _, ref := range tokens[2+len(index):] {
			table = append(table, ref.Label())
		}
		l.add(ir.Token{Op: ir.Switch, Type: head.Type}, tokens[1:2+len(index)], leaf(ir.JumpTable, ir.Void, int64(len(l.tables))))
		l.tables = append(l.tables, table)
	case ir.VaStart:
		l.lowerVaStart(tokens[1:])
	case ir.VaArg:
		l.lowerVaArg(tokens[1:2], tokens[2:])
	default:
		l.add(head, tokens[1:])
	}
}

// add appends a statement.
func (l *lowering) add(head ir.Token, operands ...[]ir.Token) {
	first := len(l.tokens)
	l.statements = append(l.statements, statement{first: int32(first), origin: l.origin, ordinal: int32(len(l.statements))})
	l.tokens = append(l.tokens, head)
	for _, operand := range operands {
		l.tokens = append(l.tokens, operand...)
	}
	l.tokens[first].Span = int32(len(l.tokens) - first)
}

func (l *lowering) assign(place, value []ir.Token) {
	l.add(ir.Token{Op: ir.Assign, Type: place[0].Type}, place, value)
}

func (l *lowering) jump(label ir.LabelID) { l.add(ir.Token{Op: ir.Goto}, labelRef(label)) }

func leaf(op ir.Op, t ir.Type, value int64) []ir.Token {
	return []ir.Token{{Op: op, Type: t, Span: 1, Value: value}}
}

func labelRef(label ir.LabelID) []ir.Token { return leaf(ir.LabelRef, ir.Void, int64(label)) }

func (l *lowering) ref(id ir.LocalID) []ir.Token { return leaf(ir.Local, l.locals[id].typ, int64(id)) }

func (l *lowering) newLabel() ir.LabelID {
	l.labels++
	return ir.LabelID(l.labels - 1)
}

func (l *lowering) newLocal(v local) ir.LocalID {
	l.locals = append(l.locals, v)
	return ir.LocalID(len(l.locals) - 1)
}

// newTemp returns a local that is free until the end of the source statement.
func (l *lowering) newTemp(t ir.Type) ir.LocalID {
	if l.tempsUsed[t] == len(l.temps[t]) {
		l.temps[t] = append(l.temps[t], l.newLocal(local{typ: t, count: 1}))
	}
	l.tempsUsed[t]++
	return l.temps[t][l.tempsUsed[t]-1]
}

// resolve fits a token to the target's types. A conversion that has nothing to do becomes Invalid.
func (l *lowering) resolve(token ir.Token) ir.Token {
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

func (l *lowering) poolConstant(token ir.Token) ir.LocalID {
	key := poolKey{token.Type, token.Value}
	id, ok := l.pool[key]
	if !ok {
		if l.pool == nil {
			l.pool = map[poolKey]ir.LocalID{}
		}
		id = l.newLocal(local{kind: pooled, typ: token.Type, offset: token.Value, label: l.newLabel()})
		l.pool[key] = id
	}
	return id
}
