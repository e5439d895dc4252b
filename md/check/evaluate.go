package check

import (
	gotoken "go/token"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
)

// A test of the coming input is run by md's evaluator on abstract values: of the operand ahead only its first
// token is known, and a number is an interval. Where a condition could go either way, the test is run
// once for each. If all runs agree, the token decides the test. With `predicate quick(x) = temporary(x) || x in 1..8`:
//
//	token            temporary(x)   x in 1..8   quick(x)
//	"+"              yes                        yes
//	"const" 2..7     no             yes         yes
//	"const" 9..127   no             no          no
//	"var"            maybe          no          maybe: one run says yes, and the other no

// A value is an interval, or the operand that starts at the token.
type value struct {
	interval
	isAhead bool
}

// A trial is the runs of one test on one token.
type trial struct {
	paths
	kind    machine.OperandKind
	numbers interval // that the token may be, if it is a number
}

// evaluate says whether a test holds of the operand that starts at a token: yes, no or maybe.
func (g *grammar) evaluate(test *md.Expr, t token) interval {
	const mostSteps = 5_000
	p := g.procedures[test]
	if p == nil {
		p = g.evaluator.Expr(test)
		g.procedures[test] = p
	}
	tr, locals := &trial{paths{fuel: mostSteps}, t.class.Kind(), t.numbers}, make([]value, p.Locals)
	if g.Machine == nil {
		tr.kind = machine.NumberOperand
	}
	var canHold, canFail bool
	agreed := tr.each(func() bool {
		answer := p.Run(tr, locals).truth()
		canHold, canFail = canHold || answer != no, canFail || answer != yes
		return canHold != canFail
	})
	return truth(agreed && canHold, !agreed || canHold)
}

// abstract is the [md.Domain] of these values.
type abstract struct{}

func (abstract) Literal(e *md.Expr) value { return value{interval: exactly(e.Value)} }

func (abstract) Decide(tr *trial, condition value) bool { return tr.decide(condition.interval) }

func (abstract) Operator(op gotoken.Token, exact func(a, b int64) int64) func(*trial, value, value) value {
	return func(tr *trial, a, b value) value {
		tr.spend()
		return value{interval: operate(op, exact, a.interval, b.interval)}
	}
}

func (abstract) Elements(*md.Expr) func(*trial, value) []value {
	return func(*trial, value) []value { panic(givenUp{}) }
}

func (abstract) Builtin(call *md.Expr) func(*trial, []value) value {
	id := call.Builtin()
	return func(tr *trial, args []value) value {
		if tr.spend(); len(args) > 0 && args[0].isAhead {
			return value{interval: tr.ask(id, args[1:])}
		}
		return value{anything, id == builtin.Ahead}
	}
}

// ask answers a built-in function of the operand ahead, as far as the operand's kind decides it.
func (tr *trial) ask(id builtin.ID, args []value) interval {
	isNumber := tr.kind == machine.NumberOperand
	switch id {
	case builtin.IsNumber:
		return surely(isNumber)
	case builtin.Value:
		if isNumber {
			return tr.numbers
		}
	case builtin.Equals, builtin.Within:
		if isNumber {
			return tr.numbers.within(args[0].interval, args[len(args)-1].interval)
		}
		return no
	case builtin.IsTemporary:
		return truth(tr.kind == machine.ComputedOperand, tr.kind.MayHave(machine.RegisterMode))
	case builtin.IsMemory:
		isMemory := tr.kind.MayHave(machine.UnparsedMode) || tr.kind.MayHave(machine.FirstDeclaredMode)
		return truth(isMemory && !tr.kind.MayHave(machine.RegisterMode), isMemory)
	case builtin.IsMode:
		mode := machine.ModeID(args[0].low)
		only, ok := tr.kind.Mode()
		return truth(ok && only == mode, tr.kind.MayHave(mode))
	}
	return anything
}
