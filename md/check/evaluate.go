package check

import (
	gotoken "go/token"
	"slices"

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
	kind    machine.OperandKind
	numbers interval // that the token may be, if it is a number
	forks   []bool   // the way taken at each undecided condition of this run
	passed  int      // how many of those the run has come to
	fuel    int
}

// givenUp is the panic that ends a trial whose answer is not worth the work.
type givenUp struct{}

// evaluate says whether a test holds of the operand that starts at a token: yes, no or maybe.
func (g *grammar) evaluate(test *md.Expr, t token) (answer interval) {
	const mostSteps = 5_000
	p := g.procedures[test]
	if p == nil {
		p = g.evaluator.Expr(test)
		g.procedures[test] = p
	}
	defer func() {
		if cause := recover(); cause == (givenUp{}) {
			answer = maybe
		} else if cause != nil {
			panic(cause)
		}
	}()
	tr, locals := &trial{kind: t.class.Kind(), numbers: t.numbers, fuel: mostSteps}, make([]value, p.Locals)
	if g.Machine == nil {
		tr.kind = machine.NumberOperand
	}
	answer = p.Run(tr, locals).truth()
	for answer != maybe && tr.backtrack() {
		if p.Run(tr, locals).truth() != answer {
			return maybe
		}
	}
	return answer
}

// backtrack prepares the next run, which takes the other way at the last fork that has one left.
func (tr *trial) backtrack() bool {
	for last, way := range slices.Backward(tr.forks) {
		if way {
			tr.forks, tr.passed = append(tr.forks[:last], false), 0
			return true
		}
	}
	return false
}

func (tr *trial) spend() {
	if tr.fuel--; tr.fuel < 0 {
		panic(givenUp{})
	}
}

// abstract is the [md.Domain] of these values.
type abstract struct{}

func (abstract) Literal(e *md.Expr) value { return value{interval: exactly(e.Value)} }

func (abstract) Decide(tr *trial, condition value) bool {
	tr.spend()
	if known := condition.truth(); known != maybe {
		return known == yes
	}
	if tr.passed++; tr.passed > len(tr.forks) {
		tr.forks = append(tr.forks, true)
	}
	return tr.forks[tr.passed-1]
}

func (abstract) Operator(op gotoken.Token, exact func(a, b int64) int64) func(*trial, value, value) value {
	return func(tr *trial, a, b value) value {
		if tr.spend(); a.low == a.high && b.low == b.high {
			return value{interval: exactly(exact(a.low, b.low))}
		}
		return value{interval: compare(op, a.interval, b.interval)}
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
