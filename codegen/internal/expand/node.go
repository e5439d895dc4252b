package expand

import (
	"slices"

	"github.com/affix/affix/ir"
)

// A node is an operand or a statement, as a tree.
type node struct {
	ir.Token
	kids    []*node
	reads   reads
	isPlace bool // it is assigned to
	isSpare bool // a pair of variables that nothing else will read
}

// reads is a set of kinds of memory.
type reads uint8

const (
	lowHalves reads = 1 << iota // of the type that is being split
	highHalves
	otherMemory
)

func newNode(token ir.Token, kids ...*node) *node {
	n := &node{Token: token, kids: kids}
	if n.Span = 1; n.Op == ir.Load || n.Op == ir.Global || n.Op == ir.Call {
		n.reads = otherMemory
	}
	for _, kid := range kids {
		n.Span, n.reads = n.Span+kid.Span, n.reads|kid.reads
	}
	return n
}

func apply(op ir.Op, t ir.Type, kids ...*node) *node {
	return newNode(ir.Token{Op: op, Type: t}, kids...)
}

func constant(t ir.Type, value int64) *node {
	return newNode(ir.Token{Op: ir.Const, Type: t, Value: t.Wrap(value)})
}

func local(t ir.Type, id ir.LocalID) *node {
	return newNode(ir.Token{Op: ir.Local, Type: t, Value: int64(id)})
}

func addressOf(variable *node) *node {
	if variable.Op == ir.Global {
		return newNode(ir.Token{Op: ir.GlobalAddr, Type: ir.Ptr, Value: variable.Value})
	}
	return newNode(ir.Token{Op: ir.LocalAddr, Type: ir.Ptr, Value: variable.Value})
}

func load(t ir.Type, address *node, offset int) *node {
	switch {
	case address.Op == ir.GlobalAddr || address.Op == ir.LocalAddr:
		address = newNode(address.WithOffset(address.Offset() + int32(offset)))
	case offset != 0:
		address = apply(ir.Add, ir.Ptr, address, constant(ir.Ptr, int64(offset)))
	}
	return apply(ir.Load, t, address)
}

func conversion(op ir.Op, to ir.Type, x *node) *node {
	return newNode(ir.Token{Op: op, Type: to, From: x.Type}, x)
}

// resize converts between integers. It extends with the operator given.
func resize(extend ir.Op, to ir.Type, x *node) *node {
	switch {
	case x.Type == to:
		return x
	case x.Op == ir.Const && extend == ir.ZeroExtend:
		return constant(to, int64(x.Type.Unsigned(x.Value)))
	case x.Op == ir.Const:
		return constant(to, x.Value)
	case to < x.Type:
		return conversion(ir.Truncate, to, x)
	}
	return conversion(extend, to, x)
}

// binary applies an operator on integers, unless a constant leaves it nothing to do.
func binary(op ir.Op, x, y *node) *node {
	if x.Op == ir.Const && y.Op == ir.Const {
		if value, defined := op.Fold(x.Type, x.Value, y.Value); defined {
			return constant(x.Type, value)
		}
	} else if x.Op == ir.Const && commutes(op) {
		x, y = y, x
	}
	switch {
	case y.is(0) && (op == ir.And || op == ir.Mul), y.is(-1) && op == ir.Or:
		return y
	case y.is(0) && (op < ir.Mul || op > ir.And), y.is(-1) && op == ir.And:
		return x
	}
	return apply(op, x.Type, x, y)
}

func commutes(op ir.Op) bool { return op == ir.Add || op == ir.Mul || op >= ir.And && op <= ir.Xor }

func shiftBy(op ir.Op, x *node, places int) *node {
	return binary(op, x, constant(ir.Byte, int64(places)))
}

func (n *node) is(value int64) bool { return n.Op == ir.Const && n.Value == value }

// A pair is an integer in halves, the low one first.
func pair(low, high *node) *node { return apply(ir.Invalid, low.Type+1, low, high) }

func (n *node) isPair() bool { return n.Op == ir.Invalid }
func (n *node) low() *node   { return n.kids[0] }
func (n *node) high() *node  { return n.kids[1] }

// mayRead reports whether an operand could have a local in it. It does not search a long one.
func (n *node) mayRead(variable *node) bool {
	const longest = 64
	return n.Span > longest || n.Token == variable.Token || slices.ContainsFunc(n.kids, func(kid *node) bool { return kid.mayRead(variable) })
}

func (n *node) appendTo(tokens []ir.Token) []ir.Token {
	for stack := []*node{n}; len(stack) > 0; {
		n, stack = stack[len(stack)-1], stack[:len(stack)-1]
		tokens = append(tokens, n.Token)
		for _, kid := range slices.Backward(n.kids) {
			stack = append(stack, kid)
		}
	}
	return tokens
}

func width(t ir.Type) int { return 8 * t.Size() }

func signBit(t ir.Type) *node { return constant(t, -1<<(width(t)-1)) }

// carrier returns the integer type that holds the bits of a value.
func carrier(t ir.Type) ir.Type {
	if t.IsFloat() {
		return t - ir.Float + ir.Long
	}
	return t
}

// offset returns where, in an integer in memory, lies its index'th least significant part of a narrower type.
func (e *Expander) offset(whole, part ir.Type, index int) int {
	switch order := e.layout.Formats[whole].Order; {
	case order == ir.LittleEndian:
		return index * part.Size()
	case order == ir.MiddleEndian && part == ir.Byte:
		return (whole.Size() - 1 - index) ^ 1
	}
	return whole.Size() - (index+1)*part.Size()
}
