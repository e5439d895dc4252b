package gogen

import (
	"fmt"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
)

// expr returns an expression in Go. Go makes calls from left to right, as descriptions do, and no call
// can assign to a variable. What is constant has been worked out, so no Go constant can overflow.
func (w *writer) expr(e *md.Expr) string {
	switch e.Op {
	case md.Literal:
		return w.literal(e)
	case md.Variable:
		return w.vars[e.Var.Index].name
	case md.Unary:
		return e.Operator().String() + w.operand(e.Args[0], token.UnaryPrec+1)
	case md.Binary:
		return w.binary(e)
	case md.Choice:
		return w.choice(e)
	case md.Builtin:
		if e.Builtin() == builtin.Extern && len(e.Args) > 1 {
			return w.externCaller() + "(g, " + strings.Join(w.exprs(e.Args), ", ") + ")"
		}
		return "g." + e.Text + "(" + strings.Join(w.exprs(e.Args), ", ") + ")"
	}
	callee := e.Text // of an atom
	if e.Routine != nil {
		callee = w.routine(e.Routine)
	}
	return callee + "(" + strings.Join(append([]string{"g"}, w.exprs(e.Args)...), ", ") + ")"
}

func (g *generator) externCaller() string {
	const code = `(g *codegen.Gen, name string, args ...codegen.Operand) codegen.Operand {
		lent := g.PushLocals(len(args))
		copy(lent, args)
		result := g.Extern(name, lent...)
		g.PopLocals(len(args))
		return result
	}`
	if f := g.byCode[code]; f != nil {
		return f.name
	}
	return g.declare("viaLocals", "// Calls an extern with a copy of its arguments, which then need not be on the heap.\n", code)
}

func (w *writer) exprs(list []*md.Expr) []string {
	texts := make([]string, len(list))
	for i, e := range list {
		texts[i] = w.expr(e)
	}
	return texts
}

func (w *writer) literal(e *md.Expr) string {
	switch e.Kind {
	case md.Text:
		return strconv.Quote(e.Text)
	case md.Bool:
		return strconv.FormatBool(e.Value != 0)
	case md.Type, md.Class, md.ModeName, md.RegisterName:
		return w.constant(constant{e.Kind, e.Value})
	}
	return strconv.FormatInt(e.Value, 10)
}

// typed is expr for a place that would give a bare number Go's default type.
func (w *writer) typed(e *md.Expr) string {
	if e.Op == md.Literal && (e.Kind == md.Int || e.Kind == md.Flags) {
		return w.goType(e.Kind) + "(" + w.expr(e) + ")"
	}
	return w.expr(e)
}

// operand returns e in parentheses, unless it binds at least so tightly.
func (w *writer) operand(e *md.Expr, precedence int) string {
	if e.Op == md.Binary && e.Operator().Precedence() < precedence || e.Op == md.Unary && token.UnaryPrec < precedence {
		return "(" + w.expr(e) + ")"
	}
	return w.expr(e)
}

func (w *writer) binary(e *md.Expr) string {
	a, b, precedence := e.Args[0], e.Args[1], e.Operator().Precedence()
	switch e.Operator() {
	case token.LAND, token.LOR:
		return w.chain(e)
	case token.SHL, token.SHR:
		return w.shift(e.Operator(), a, b)
	}
	return w.operand(a, precedence) + " " + e.Operator().String() + " " + w.operand(b, precedence+1)
}

func (w *writer) shift(op token.Token, value, count *md.Expr) string {
	switch {
	case value.Op == md.Literal:
		return fmt.Sprintf("%s %s uint64(%s)", w.typed(value), op, w.expr(count))
	case count.Op != md.Literal:
		return fmt.Sprintf("%s %s uint64(%s)", w.operand(value, op.Precedence()), op, w.expr(count))
	case uint64(count.Value) < 64:
		return fmt.Sprintf("%s %s %d", w.operand(value, op.Precedence()), op, count.Value)
	}
	// Every longer shift gives the same, and go vet objects to one of 64.
	return fmt.Sprintf("%s %s 63 %[2]s 1", w.operand(value, op.Precedence()), op)
}

// chain returns a run of && or of ||. A description may repeat or contradict itself there, which
// go vet takes for a slip unless the second mention is inside a conversion.
func (w *writer) chain(e *md.Expr) string {
	var terms []string
	op := e.Operator()
	seen := map[string]bool{}
	var add func(term *md.Expr)
	add = func(term *md.Expr) {
		if term.Operator() == op {
			add(term.Args[0])
			add(term.Args[1])
			return
		}
		text := w.operand(term, op.Precedence())
		if !calls(term) {
			subject := term
			if term.Operator() == token.EQL && op == token.LAND || term.Operator() == token.NEQ && op == token.LOR {
				subject = term.Args[max(0, slices.IndexFunc(term.Args, func(x *md.Expr) bool { return x.Op != md.Literal }))]
			}
			for key := w.expr(subject); seen[key]; key = text {
				text = "bool(" + text + ")"
			}
			seen[w.expr(subject)], seen[text] = true, true
		}
		terms = append(terms, text)
	}
	add(e)
	return strings.Join(terms, " "+op.String()+" ")
}

func calls(e *md.Expr) bool {
	return e.Op == md.Builtin || e.Op == md.Call || e.Op == md.Choice || slices.ContainsFunc(e.Args, calls)
}

// choice stands in for the conditional expression that Go lacks. The compiler inlines the function.
func (w *writer) choice(e *md.Expr) string {
	inner := &writer{generator: w.generator, vars: w.vars}
	inner.returning(e)
	return "func() " + w.goType(e.Kind) + " {\n" + inner.text.String() + "}()"
}
