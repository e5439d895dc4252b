package lower

import (
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
)

// An openOperator is a token of Lowerer.pending whose operands are still being copied.
type openOperator struct {
	at          int32 // in pending
	first, end  int32 // in the source statement
	call        int32 // the nearest call around it, in open; -1 if none
	readsMemory bool  // through an operand
}

// copyStatement copies a statement into pending, with the target's types.
func (l *Lowerer) copyStatement(source []ir.Token) {
	l.pending, l.volatiles = append(l.pending[:0], source...), 0
	isPlain := true
	for i, token := range source {
		if !isResolved(token) {
			token = l.resolve(token)
			l.pending[i] = token
		}
		if token.Volatile && !isWritten(source, i) {
			l.volatiles++
		}
		isPlain = isPlain && token.Op != ir.Invalid && (token.Op != ir.Call || i == 0)
	}
	if !isPlain || l.volatiles > 1 {
		l.copyHoistingCalls(source)
	}
}

func isWritten(statement []ir.Token, i int) bool {
	return i == 1 && (statement[0].Op == ir.Assign || statement[0].Op == ir.VaArg)
}

// copyHoistingCalls moves nested calls out into statements of their own. An operand
// to the left of a call, if the call could change it, is first saved in a temporary.
// So no operand on the matcher's stack is ever a promise that a call could break.
// Each volatile read but the last is saved too, since rules and conventions take operands in any order.
func (l *Lowerer) copyHoistingCalls(source []ir.Token) {
	l.pending, l.open = l.pending[:0], l.open[:0]
	nextCall := int32(0)
	for i, token := range source {
		here := int32(i)
		for int(nextCall) < len(source) && (nextCall <= here || source[nextCall].Op != ir.Call) {
			nextCall++
		}
		resolved := l.resolve(token)
		if resolved.Op == ir.Invalid {
			continue
		}
		l.open = append(l.open, openOperator{at: int32(len(l.pending)), first: here, end: here + token.Span, call: l.enclosingCall()})
		l.pending = append(l.pending, resolved)
		for len(l.open) > 1 && l.open[len(l.open)-1].end == here+1 {
			l.closeOperand(nextCall)
		}
	}
	l.pending[0].Span = int32(len(l.pending))
}

func (l *Lowerer) enclosingCall() int32 {
	last := len(l.open) - 1
	switch {
	case last < 0:
		return -1
	case l.pending[l.open[last].at].Op == ir.Call:
		return int32(last)
	}
	return l.open[last].call
}

func (l *Lowerer) closeOperand(nextCall int32) {
	operand := l.open[len(l.open)-1]
	l.open = l.open[:len(l.open)-1]
	parent := &l.open[len(l.open)-1]
	head := &l.pending[operand.at]
	head.Span = int32(len(l.pending)) - operand.at
	callFollows := nextCall < parent.end
	readsMemory := operand.readsMemory || head.Op == ir.Load || head.Op == ir.Global ||
		head.Op == ir.Local && l.f.Locals[head.Local()].Kind == lir.Memory
	isRead := !isWritten(l.source, int(operand.first))
	if head.Volatile && isRead {
		l.volatiles--
	}
	switch {
	case head.Op == ir.Call:
		l.hoistCall(operand, nextCall)
	case !isRead:
		// A destination is not read, but its address is.
		if operand.readsMemory && callFollows {
			l.saveTail(operand.at+1, ir.Ptr)
			l.pending[operand.at].Span = 2
		}
	case readsMemory && callFollows, head.Volatile && l.volatiles > 0:
		l.saveTail(operand.at, l.typeOf(operand))
	default:
		parent.readsMemory = parent.readsMemory || readsMemory
	}
}

// typeOf returns an operand's type in the source, which may be Ptr.
func (l *Lowerer) typeOf(operand openOperator) ir.Type { return l.source[operand.first].Type }

// saveTail replaces the last operand of pending by a temporary that holds its value.
func (l *Lowerer) saveTail(at int32, t ir.Type) {
	temp := l.ref(l.newTemp(t))
	l.assign(temp, l.pending[at:])
	l.pending = append(l.pending[:at], temp...)
}

// hoistCall leaves the result in its register if the very next statement will read it.
func (l *Lowerer) hoistCall(operand openOperator, nextCall int32) {
	t := l.typeOf(operand)
	l.lowerCall(l.pending[operand.at:], l.source[operand.first:operand.end])
	result := l.newFixed(l.machine.TypeOf(t).Result, t, int32(len(l.f.Statements)-1))
	l.pending = append(l.pending[:operand.at], l.ref(result)...)

	readNext := nextCall >= l.open[0].end && l.pending[0].Op != ir.VaArg
	if operand.call >= 0 {
		outer := l.open[operand.call]
		readNext = nextCall >= outer.end && l.pending[outer.at].Arguments() == 1 &&
			l.pending[outer.at+1].Op == ir.GlobalAddr
	}
	if !readNext {
		l.saveTail(operand.at, t)
	}
}
