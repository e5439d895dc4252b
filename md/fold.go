package md

import (
	"go/token"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md/builtin"
)

// These constructors work out what is constant, so that a loop's body can
// ask about its type and only the branch that applies need make sense.

func operation(form ExprOp, op token.Token, kind Kind, args ...*Expr) *Expr {
	return &Expr{Op: form, Kind: kind, Text: op.String(), Args: args, operator: op}
}

func unary(op token.Token, x *Expr) *Expr {
	if x.Op == Unary && x.operator == op {
		return x.Args[0]
	}
	return folded(operation(Unary, op, x.Kind, x))
}

func binary(op token.Token, kind Kind, a, b *Expr) *Expr {
	if op != token.LAND && op != token.LOR {
		return folded(operation(Binary, op, kind, a, b))
	}
	isNeutral := func(e *Expr) bool { return e.Op == Literal && (e.Value != 0) == (op == token.LAND) }
	switch {
	case isNeutral(a):
		return b
	case a.Op == Literal || isNeutral(b):
		return a
	}
	return operation(Binary, op, kind, a, b)
}

func choice(condition, a, b *Expr) *Expr {
	switch {
	case condition.Op != Literal:
		return &Expr{Op: Choice, Kind: a.Kind, Args: []*Expr{condition, a, b}}
	case condition.Value != 0:
		return a
	}
	return b
}

// folded returns the value of an operator or a built-in function, if it needs only literals, and otherwise e.
func folded(e *Expr) *Expr {
	if slices.ContainsFunc(e.Args, func(arg *Expr) bool { return arg.Op != Literal }) {
		return e
	}
	// A division by zero is an error only if it is ever run.
	byZero := (e.builtin == builtin.Quotient || e.builtin == builtin.Remainder) && e.Args[1].Value == 0
	if e.Op == Builtin && (constants{}.Builtin(e) == nil || byZero) {
		return e
	}
	p := NewEvaluator(constants{}).Expr(e)
	return literal(e.Kind, p.Run(nothing{}, make([]int64, p.Locals)))
}

// constants is the [Domain] of what is known when a description is read.
type constants struct{}

type nothing = struct{}

func (constants) Literal(e *Expr) int64                       { return e.Value }
func (constants) Decide(_ nothing, condition int64) bool      { return condition != 0 }
func (constants) Elements(*Expr) func(nothing, int64) []int64 { return nil }

func (constants) Operator(_ token.Token, exact func(a, b int64) int64) func(nothing, int64, int64) int64 {
	return func(_ nothing, a, b int64) int64 { return exact(a, b) }
}

func (constants) Builtin(call *Expr) func(nothing, []int64) int64 {
	switch call.builtin {
	case builtin.Quotient:
		return func(_ nothing, args []int64) int64 { return args[0] / args[1] }
	case builtin.Remainder:
		return func(_ nothing, args []int64) int64 { return args[0] % args[1] }
	case builtin.SizeOf:
		return func(_ nothing, args []int64) int64 { return int64(ir.Type(args[0]).Size()) }
	}
	return nil
}
