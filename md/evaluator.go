package md

import (
	"go/token"
	"slices"

	"github.com/affix/affix/md/builtin"
)

// The evaluator is the one definition of how checked code runs: the order of evaluation, variables, calls,
// branches and loops. What a value is, it leaves to a Domain. Over operands it is the code generator,
// over integers it folds constants, and over intervals it tells `check` what a condition may answer.
//
// It translates each routine once into closures. No routine reaches itself, so the room that a call needs is known
// beforehand, and all of a run lives in one slice of locals: a routine's variables, and above them the arguments
// of the call under way, which become the callee's first variables. With `function twice(n) = n + n`,
//
//	action f(a) { b = 3; emit add twice(b), a }
//
//	local   0   1   2      3          4   5
//	        a   b   site   twice(b)   a
//	                                      n     while twice runs

// A Domain gives meaning to values of type V, in a state of type S that the built-in functions read and change.
// All methods but Decide are called once for each place in the code, before it runs.
type Domain[S, V any] interface {
	// Literal returns the value of a [Literal].
	Literal(e *Expr) V
	// Operator returns a binary operator, other than && and ||, which on known integers must agree with exact.
	// The unary ones arrive as x == false, 0 - x and -1 ^ x.
	Operator(op token.Token, exact func(a, b int64) int64) func(s S, a, b V) V
	// Builtin returns the function that a [Builtin] calls. That may read its arguments until it returns, and never change them.
	Builtin(call *Expr) func(s S, args []V) V
	// Elements is Builtin for the functions that make a [List] from one argument.
	Elements(call *Expr) func(s S, arg V) []V
	// Decide says which way a run goes on a condition. A domain that cannot tell forks:
	// it notes the answer that it gives, and runs the code again for the other.
	Decide(s S, condition V) bool
}

// An Evaluator makes checked code ready to run in one [Domain].
type Evaluator[S, V any] struct {
	domain   Domain[S, V]
	routines map[*Routine]*Procedure[S, V]
}

// A Procedure is a routine or an expression that is ready to run.
type Procedure[S, V any] struct {
	// Locals is the number of values that Run needs room for.
	Locals int
	// Run returns the result, if there is one. The routine's arguments are the first of the locals.
	Run func(s S, locals []V) V
}

// NewEvaluator returns an evaluator over a domain. The procedures that it makes are as safe for concurrent use as the domain's functions.
func NewEvaluator[S, V any](domain Domain[S, V]) *Evaluator[S, V] {
	return &Evaluator[S, V]{domain: domain}
}

// Expr translates an expression that reads no variable, such as an [Atom]'s test.
func (ev *Evaluator[S, V]) Expr(e *Expr) *Procedure[S, V] {
	t := translator[S, V]{Evaluator: ev}
	run := t.expr(e)
	return &Procedure[S, V]{t.most, run}
}

// Routine translates a routine, once. It returns nil for nil.
func (ev *Evaluator[S, V]) Routine(r *Routine) *Procedure[S, V] {
	if r == nil || ev.routines[r] != nil {
		return ev.routines[r]
	}
	t := translator[S, V]{Evaluator: ev, used: len(r.Vars), most: len(r.Vars)}
	run := t.block(r.Body, r.Result)
	if ev.routines == nil {
		ev.routines = map[*Routine]*Procedure[S, V]{}
	}
	ev.routines[r] = &Procedure[S, V]{t.most, run}
	return ev.routines[r]
}

type (
	// code is an expression, or a statement whose value means nothing.
	code[S, V any] = func(s S, locals []V) V
	test[S, V any] = func(s S, locals []V) bool
)

// A translator makes the closures of one procedure, and lays out its locals.
type translator[S, V any] struct {
	*Evaluator[S, V]
	used, most int // locals: at this place in the code, and at any
}

// block runs statements, and then has the value of result, which may be nil.
func (t *translator[S, V]) block(body []*Stmt, result *Expr) code[S, V] {
	steps := make([]code[S, V], len(body), len(body)+1)
	for i, s := range body {
		steps[i] = t.stmt(s)
	}
	if result != nil {
		steps = append(steps, t.expr(result))
	}
	if len(steps) == 1 {
		return steps[0]
	}
	return func(s S, locals []V) (last V) {
		for _, step := range steps {
			last = step(s, locals)
		}
		return last
	}
}

func (t *translator[S, V]) stmt(stmt *Stmt) code[S, V] {
	switch stmt.Op {
	case Assign:
		value, index := t.expr(stmt.Expr), stmt.Var.Index
		return func(s S, locals []V) (_ V) {
			locals[index] = value(s, locals)
			return
		}
	case If:
		return choose(t.condition(stmt.Expr), t.block(stmt.Body, nil), t.block(stmt.Else, nil))
	case Each:
		list, body, index := t.list(stmt.Expr), t.block(stmt.Body, nil), stmt.Var.Index
		return func(s S, locals []V) (_ V) {
			for _, locals[index] = range list(s, locals) {
				body(s, locals)
			}
			return
		}
	}
	return t.expr(stmt.Expr)
}

func choose[S, V any](holds test[S, V], then, otherwise code[S, V]) code[S, V] {
	return func(s S, locals []V) V {
		if holds(s, locals) {
			return then(s, locals)
		}
		return otherwise(s, locals)
	}
}

// condition turns !, && and || into control flow, so that the domain decides only what they join.
func (t *translator[S, V]) condition(e *Expr) test[S, V] {
	switch e.Operator() {
	case token.NOT:
		a := t.condition(e.Args[0])
		return func(s S, locals []V) bool { return !a(s, locals) }
	case token.LAND:
		a, b := t.condition(e.Args[0]), t.condition(e.Args[1])
		return func(s S, locals []V) bool { return a(s, locals) && b(s, locals) }
	case token.LOR:
		a, b := t.condition(e.Args[0]), t.condition(e.Args[1])
		return func(s S, locals []V) bool { return a(s, locals) || b(s, locals) }
	}
	value, domain := t.expr(e), t.domain
	return func(s S, locals []V) bool { return domain.Decide(s, value(s, locals)) }
}

func (t *translator[S, V]) list(e *Expr) func(S, []V) []V {
	if e.Builtin() == builtin.Reversed {
		list := t.list(e.Args[0])
		return func(s S, locals []V) []V {
			elements := slices.Clone(list(s, locals))
			slices.Reverse(elements)
			return elements
		}
	}
	elements, arg := t.domain.Elements(e), t.expr(e.Args[0])
	return func(s S, locals []V) []V { return elements(s, arg(s, locals)) }
}

func (t *translator[S, V]) expr(e *Expr) code[S, V] {
	switch e.Op {
	case Literal:
		value := t.domain.Literal(e)
		return func(S, []V) V { return value }
	case Variable:
		index := e.Var.Index
		return func(_ S, locals []V) V { return locals[index] }
	case Choice:
		return choose(t.condition(e.Args[0]), t.expr(e.Args[1]), t.expr(e.Args[2]))
	case Builtin:
		return t.builtin(t.domain.Builtin(e), e.Args)
	case Call:
		callee := t.Routine(e.Routine)
		return t.call(callee.Run, e.Args, callee.Locals)
	}
	switch op, x := e.Operator(), e.Args[0]; {
	case op == token.LAND:
		return choose(t.condition(x), t.expr(e.Args[1]), t.expr(boolLiteral(false)))
	case op == token.LOR:
		return choose(t.condition(x), t.expr(boolLiteral(true)), t.expr(e.Args[1]))
	case e.Op == Binary:
		return t.binary(op, x, e.Args[1])
	case op == token.NOT:
		return t.binary(token.EQL, x, boolLiteral(false))
	case op == token.SUB:
		return t.binary(op, literal(Int, 0), x)
	default:
		return t.binary(op, literal(Int, -1), x)
	}
}

func (t *translator[S, V]) binary(op token.Token, left, right *Expr) code[S, V] {
	apply, a, b := t.domain.Operator(op, arithmetic[op]), t.expr(left), t.expr(right)
	return func(s S, locals []V) V { return apply(s, a(s, locals), b(s, locals)) }
}

// builtin is call, but spares the commonest calls from copying their arguments.
func (t *translator[S, V]) builtin(function code[S, V], args []*Expr) code[S, V] {
	if len(args) == 1 && args[0].Op == Variable {
		index := args[0].Var.Index
		return func(s S, locals []V) V { return function(s, locals[index:index+1]) }
	}
	if slices.ContainsFunc(args, func(arg *Expr) bool { return arg.Op != Literal }) {
		return t.call(function, args, len(args))
	}
	values := make([]V, len(args))
	for i, arg := range args {
		values[i] = t.domain.Literal(arg)
	}
	return func(s S, _ []V) V { return function(s, values) }
}

// An actual is an argument. Most are a variable or a literal, which need no code.
type actual[S, V any] struct {
	code  code[S, V]
	local int // if not negative
	value V
}

// call evaluates arguments from left to right into the first free locals, and hands those and more to a function.
func (t *translator[S, V]) call(function code[S, V], args []*Expr, room int) code[S, V] {
	first := t.used
	t.most = max(t.most, first+room)
	t.used += len(args)
	actuals := make([]actual[S, V], len(args))
	for i, arg := range args {
		switch actuals[i].local = -1; arg.Op {
		case Variable:
			actuals[i].local = arg.Var.Index
		case Literal:
			actuals[i].value = t.domain.Literal(arg)
		default:
			actuals[i].code = t.expr(arg)
		}
	}
	t.used = first
	return func(s S, locals []V) V {
		lent := locals[first : first+room]
		for i := range actuals {
			switch a := &actuals[i]; {
			case a.local >= 0:
				lent[i] = locals[a.local]
			case a.code != nil:
				lent[i] = a.code(s, locals)
			default:
				lent[i] = a.value
			}
		}
		return function(s, lent)
	}
}
