package price

import (
	"sync/atomic"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A context is a kind of use: as much of a statement round a variable as rules commonly go by.
type context struct {
	operator  machine.Terminal // that reads the variable, or whose value it receives
	role      role
	other     operandKind // the operator's other operand
	isAddress bool        // the operator's value is
}

type role uint8

const (
	leftOperand role = iota
	rightOperand
	lastLeft // a left operand that is not needed afterwards
	lastRight
	countsUp // the left operand of a branch, just after it has been stepped by one
	countsDown
	destination
	inPlace    // both the destination and the left operand
	besideLast // the destination, with the left operand at its last use in another register
	roles
)

type operandKind uint8

const (
	inMemory operandKind = iota
	inRegister
	zero
	one
	minusOne
	powerOfTwo
	number
	symbol
	operandKinds
)

// contexts are the uses by one operator and type. A conversion has one operand and is no address
// worth telling apart, so the type that it converts takes the place of those.
type contexts [roles][2 * max(int(operandKinds), ir.NumTypes)]atomic.Pointer[Use]

func (all *contexts) slot(c context) *atomic.Pointer[Use] {
	variant := 2 * int(c.other)
	if c.operator.Op.IsConversion() {
		variant = 2 * int(c.operator.From)
	}
	if c.isAddress {
		variant++
	}
	return &all[c.role][variant]
}

func kindOf(token ir.Token) operandKind {
	switch {
	case token.Op == ir.GlobalAddr:
		return symbol
	case token.Op != ir.Const:
		return inMemory
	case token.Value == 0:
		return zero
	case token.Value == 1:
		return one
	case token.Value == -1:
		return minusOne
	case token.Value&(token.Value-1) == 0:
		return powerOfTwo
	}
	return number
}

// contextOf also reports whether the use is free, having been priced with the destination that it is.
func contextOf(statement []ir.Token, parent, operand int, isLast bool) (c context, isFree bool) {
	isInPlace := len(statement) > 3 && statement[0].Op == ir.Assign && statement[1].Op == ir.Local &&
		statement[3] == statement[1] && statement[2].Op != ir.Load
	switch {
	case lir.IsDestination(statement, operand):
		if c.role, parent, operand = destination, 2, 3; isInPlace {
			c.role = inPlace
		}
	case isInPlace && operand == 3:
		return c, true
	case operand > parent+1:
		c.role = rightOperand
	}
	token := statement[parent]
	c.operator, c.isAddress = machine.TerminalOf(token), parent > 0 && statement[parent-1].Op == ir.Load
	switch {
	case token.Op == ir.Local, token.Op == ir.Assign && statement[1].Op == ir.Local:
		c.other = inRegister
	case token.Span == 1:
		c.other = kindOf(token)
	case c.role == rightOperand:
		c.other = kindOf(statement[parent+1])
	case token.Op.IsBinary() || token.Op.IsBranch():
		c.other = kindOf(statement[operand+int(statement[operand].Span)])
	}
	if isLast && c.role < lastLeft {
		c.role += lastLeft
	}
	return c, false
}

// counterContext recognises a step by one and a branch on the result, which a rule may take together.
func counterContext(step, branch []ir.Token) (c context, ok bool) {
	if len(step) != 5 || step[0].Op != ir.Assign || step[1].Op != ir.Local || step[3] != step[1] || kindOf(step[4]) != one ||
		!branch[0].Op.IsBranch() || branch[1] != step[1] {
		return c, false
	}
	c = context{operator: machine.TerminalOf(branch[0]), role: countsUp, other: kindOf(branch[2])}
	if step[2].Op == ir.Sub {
		c.role = countsDown
	}
	return c, step[2].Op == ir.Add || step[2].Op == ir.Sub
}

func (c context) variableType(m *machine.Machine) ir.Type {
	if c.role >= destination {
		return c.operator.Type
	}
	return m.OperandType(c.operator, c.position())
}

// position returns which of the operator's operands the variable is, if it is one.
func (c context) position() int {
	if c.role == rightOperand || c.role == lastRight {
		return 1
	}
	return 0
}
