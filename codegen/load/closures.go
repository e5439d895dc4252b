package load

import (
	"github.com/affix/affix/codegen"
	"github.com/affix/affix/md"
)

// Every value is carried in an operand: an integer, a truth or an id in its Value.
type operand = codegen.Operand

type (
	expr func(g *codegen.Gen, vars []operand) operand
	stmt func(g *codegen.Gen, vars []operand)
)

// A compiler turns typed trees into closures.
type compiler struct {
	routines map[*md.Routine]*routine
}

type routine struct {
	vars   int
	body   stmt
	result expr
}

func (r *routine) call(g *codegen.Gen, args ...operand) operand {
	vars := g.PushLocals(r.vars)
	copy(vars, args)
	return r.finish(g, vars)
}

func (r *routine) finish(g *codegen.Gen, vars []operand) (result operand) {
	r.body(g, vars)
	if r.result != nil {
		result = r.result(g, vars)
	}
	g.PopLocals(r.vars)
	return result
}

func (c *compiler) routine(source *md.Routine) *routine {
	if source == nil || c.routines[source] != nil {
		return c.routines[source]
	}
	r := &routine{vars: len(source.Vars), body: c.block(source.Body)}
	if source.Result != nil {
		r.result = c.expr(source.Result)
	}
	c.routines[source] = r
	return r
}

func (c *compiler) block(body []*md.Stmt) stmt {
	statements := make([]stmt, len(body))
	for i, s := range body {
		statements[i] = c.stmt(s)
	}
	if len(statements) == 1 {
		return statements[0]
	}
	return func(g *codegen.Gen, vars []operand) {
		for _, run := range statements {
			run(g, vars)
		}
	}
}

func (c *compiler) stmt(s *md.Stmt) stmt {
	if s.Op == md.Each {
		list, body, index := c.list(s.Expr), c.block(s.Body), s.Var.Index
		return func(g *codegen.Gen, vars []operand) {
			for _, vars[index] = range list(g, vars) {
				body(g, vars)
			}
		}
	}
	value := c.expr(s.Expr)
	switch s.Op {
	case md.Assign:
		index := s.Var.Index
		return func(g *codegen.Gen, vars []operand) { vars[index] = value(g, vars) }
	case md.If:
		body, otherwise := c.block(s.Body), c.block(s.Else)
		return func(g *codegen.Gen, vars []operand) {
			if value(g, vars).Value != 0 {
				body(g, vars)
			} else {
				otherwise(g, vars)
			}
		}
	}
	return func(g *codegen.Gen, vars []operand) { value(g, vars) }
}

func (c *compiler) exprs(sources []*md.Expr) []expr {
	compiled := make([]expr, len(sources))
	for i, e := range sources {
		compiled[i] = c.expr(e)
	}
	return compiled
}

func (c *compiler) expr(e *md.Expr) expr {
	switch e.Op {
	case md.Literal:
		value := codegen.Int(e.Value)
		return func(*codegen.Gen, []operand) operand { return value }
	case md.Variable:
		index := e.Var.Index
		return func(_ *codegen.Gen, vars []operand) operand { return vars[index] }
	case md.Builtin:
		return c.builtin(e)
	}
	args := c.exprs(e.Args)
	switch {
	case e.Op == md.Call:
		callee := c.routine(e.Routine)
		return func(g *codegen.Gen, vars []operand) operand {
			return callee.finish(g, evaluate(g, vars, args, callee.vars))
		}
	case e.Op == md.Choice:
		return choose(args[0], args[1], args[2])
	case e.Text == "&&":
		return choose(args[0], args[1], c.expr(&md.Expr{Op: md.Literal}))
	case e.Text == "||":
		return choose(args[0], c.expr(&md.Expr{Op: md.Literal, Value: 1}), args[1])
	case e.Op == md.Unary:
		return unary(e.Text, args[0])
	}
	apply, a, b := md.Arithmetic(e.Text), args[0], args[1]
	return func(g *codegen.Gen, vars []operand) operand {
		return codegen.Int(apply(a(g, vars).Value, b(g, vars).Value))
	}
}

// evaluate puts the values of args at the start of n new locals.
func evaluate(g *codegen.Gen, vars []operand, args []expr, n int) []operand {
	values := g.PushLocals(n)
	for i, arg := range args {
		values[i] = arg(g, vars)
	}
	return values
}

func choose(condition, a, b expr) expr {
	return func(g *codegen.Gen, vars []operand) operand {
		if condition(g, vars).Value != 0 {
			return a(g, vars)
		}
		return b(g, vars)
	}
}

func unary(op string, x expr) expr {
	switch op {
	case "!":
		return func(g *codegen.Gen, vars []operand) operand { return codegen.Bool(x(g, vars).Value == 0) }
	case "-":
		return func(g *codegen.Gen, vars []operand) operand { return codegen.Int(-x(g, vars).Value) }
	}
	return func(g *codegen.Gen, vars []operand) operand { return codegen.Int(^x(g, vars).Value) }
}
