package check

import (
	"math"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
)

// An interval holds the values that an int or a bool may have.
type interval struct{ low, high int64 }

var (
	anything = interval{math.MinInt64, math.MaxInt64}
	no       = exactly(0)
	yes      = exactly(1)
	maybe    = interval{0, 1}
)

func exactly(n int64) interval { return interval{n, n} }

func rangeOf(t ir.Type) interval {
	shift := 64 - 8*t.Size()
	return interval{anything.low >> shift, anything.high >> shift}
}

// truth returns yes if certain, or else maybe if possible.
func truth(certain, possible bool) interval {
	switch {
	case certain:
		return yes
	case possible:
		return maybe
	}
	return no
}

func surely(holds bool) interval { return truth(holds, holds) }

func (v interval) not() interval { return truth(v == no, v != yes) }

func (v interval) within(low, high interval) interval {
	return truth(low.high <= v.low && v.high <= high.low, low.low <= v.high && v.low <= high.high)
}

// cutAt splits an interval so that each of the ascending numbers stands alone. Plainer examples come first.
func (v interval) cutAt(numbers []int64) (parts []interval) {
	for _, n := range numbers {
		if v.low < n && n <= v.high {
			parts, v.low = append(parts, interval{v.low, n - 1}), n
		}
		if v.low == n && n < v.high {
			parts, v.low = append(parts, exactly(n)), n+1
		}
	}
	parts = append(parts, v)
	natural := max(0, slices.IndexFunc(parts, func(p interval) bool { return p.high >= 0 }))
	slices.Reverse(parts[:natural])
	return slices.Concat(parts[natural:], parts[:natural])
}

// example returns the number nearest to zero.
func (v interval) example() int64 { return min(max(0, v.low), v.high) }

// walk visits an expression and the routines that it calls, but not the operands of a node that visit refuses.
func walk(e *md.Expr, seen map[*md.Routine]bool, visit func(*md.Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	if e.Op == md.Call && !seen[e.Routine] {
		seen[e.Routine] = true
		walk(e.Routine.Result, seen, visit)
	}
	for _, arg := range e.Args {
		walk(arg, seen, visit)
	}
}

func isBuiltin(e *md.Expr, methods ...string) bool {
	return e.Op == md.Builtin && slices.Contains(methods, e.Text)
}

func mentions(e *md.Expr, methods ...string) (found bool) {
	walk(e, map[*md.Routine]bool{}, func(e *md.Expr) bool {
		found = found || isBuiltin(e, methods...)
		return !found
	})
	return found
}

// numbersTested returns, in order, the numbers in the conditions, or only in those about the coming input.
func numbersTested(d *md.Description, onlyAhead bool) (numbers []int64) {
	seen := map[*md.Routine]bool{}
	for _, atom := range d.Atoms {
		if onlyAhead && !mentions(atom.Test, "Ahead") {
			continue
		}
		walk(atom.Test, seen, func(e *md.Expr) bool {
			if e.Op == md.Literal && e.Kind == md.Int {
				numbers = append(numbers, e.Value)
			}
			return !isBuiltin(e, "Ahead", "Affix", "Sees", "TopIs")
		})
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// An evaluator works out what a test says about one coming token, as far as the token decides it.
type evaluator struct {
	token
	bare bool
	fuel int
}

// A value is an interval, or the operand that starts at the token.
type value struct {
	interval
	isAhead bool
}

func evaluate(test *md.Expr, t token, bare bool) interval {
	e := evaluator{t, bare, 1000}
	v := e.eval(test, nil)
	return truth(v.interval == yes, v.interval != no)
}

func (e *evaluator) eval(x *md.Expr, params []value) value {
	if e.fuel--; e.fuel < 0 || isBuiltin(x, "Ahead") {
		return value{anything, e.fuel >= 0}
	}
	var args []value
	for _, arg := range x.Args {
		args = append(args, e.eval(arg, params))
	}
	result := anything
	switch {
	case x.Op == md.Literal:
		result = exactly(x.Value)
	case x.Op == md.Variable && x.Var.Index < len(params):
		return params[x.Var.Index]
	case x.Op == md.Call && len(x.Routine.Body) == 0 && x.Routine.Result != nil:
		return e.eval(x.Routine.Result, args)
	case x.Op == md.Choice && args[0].interval == yes:
		return args[1]
	case x.Op == md.Choice && args[0].interval == no:
		return args[2]
	case x.Op == md.Unary && x.Text == "!":
		result = args[0].not()
	case x.Op == md.Binary:
		result = compare(x.Text, args[0].interval, args[1].interval)
	case x.Op == md.Builtin && len(args) > 0 && args[0].isAhead:
		result = e.builtin(x.Text, args[1:])
	}
	return value{interval: result}
}

func compare(op string, a, b interval) interval {
	switch op {
	case "&&":
		return truth(a == yes && b == yes, a != no && b != no)
	case "||":
		return truth(a == yes || b == yes, a != no || b != no)
	case "==":
		return a.within(b, b)
	case "!=":
		return a.within(b, b).not()
	case "<=":
		return truth(a.high <= b.low, a.low <= b.high)
	case ">=":
		return compare("<=", b, a)
	case ">":
		return compare("<=", a, b).not()
	case "<":
		return compare("<=", b, a).not()
	}
	return anything
}

// builtin follows codegen.Gen.Ahead: a leaf is itself, a load is memory, and any other computation a temporary.
func (e *evaluator) builtin(method string, args []value) interval {
	op := e.class.Op
	isNumber := e.bare || op == ir.Const
	isComputed := op > ir.Load && op < ir.Call
	if !isNumber && (op == ir.JumpTable || op == ir.Invalid || isStatement(op)) {
		return anything
	}
	switch {
	case method == "Value" && isNumber:
		return e.numbers
	case method == "Equals" || method == "Within":
		return compare("&&", surely(isNumber), e.numbers.within(args[0].interval, args[len(args)-1].interval))
	case method == "IsNumber":
		return surely(isNumber)
	case method == "IsTemporary" && op != ir.PostInc && op != ir.PreDec:
		return truth(isComputed, op == ir.Global)
	case method == "IsMemory":
		return truth(op == ir.Load || op == ir.LocalAddr, op == ir.Global)
	case method == "IsMode" && (isNumber || op == ir.GlobalAddr):
		return compare("==", args[0].interval, exactly(int64(machine.ConstantMode)))
	case method == "IsMode" && isComputed:
		return compare("==", args[0].interval, exactly(int64(machine.RegisterMode)))
	case method == "IsMode" && isPlace(op) && args[0].interval == exactly(int64(machine.ConstantMode)):
		return no
	}
	return anything
}
