package gogen

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
)

// A parameterForm says how a function receives its routine's parameters.
type parameterForm uint8

const (
	separate parameterForm = iota
	inSlice
)

// A writer writes one function.
type writer struct {
	*generator
	text strings.Builder
	vars []variable // by md.Var.Index
}

type variable struct {
	name     string
	read     bool
	declared bool
	// The first assignment declares the variable, unless that is in a block that another mention is outside.
	home    *block
	escapes bool
}

// A block is open while its statements are being surveyed.
type block struct{ open bool }

// code returns a routine as a Go function, from the parameters on.
func (g *generator) code(r *md.Routine, form parameterForm) string {
	w := &writer{generator: g, vars: make([]variable, len(r.Vars))}
	names := namespace{}
	for i, v := range r.Vars {
		w.vars[i].name = names.fresh(local(v.Name))
	}
	w.survey(r.Body, r.Result)
	w.signature(r, form)
	for _, v := range r.Vars[r.Params:] {
		if use := &w.vars[v.Index]; use.read && use.escapes {
			w.line("var %s %s", use.name, g.goType(v.Kind))
			use.declared = true
		}
	}
	w.block(r.Body)
	if r.Result != nil {
		w.returning(r.Result)
	}
	return w.text.String() + "}"
}

// survey finds which variables are read, and where each can be declared.
func (w *writer) survey(body []*md.Stmt, result *md.Expr) {
	here := &block{open: true}
	for _, s := range body {
		if isSelfAssignment(s) {
			continue
		}
		w.surveyReads(s.Expr, here)
		if s.Op == md.Assign {
			w.vars[s.Var.Index].mention(here)
		}
		if s.Op == md.Each {
			w.vars[s.Var.Index].mention(&block{open: true})
		}
		w.survey(s.Body, nil)
		w.survey(s.Else, nil)
	}
	if result != nil {
		w.surveyReads(result, here)
	}
	here.open = false
}

func (w *writer) surveyReads(e *md.Expr, here *block) {
	if e.Op == md.Variable {
		w.vars[e.Var.Index].read = true
		w.vars[e.Var.Index].mention(here)
	}
	for _, arg := range e.Args {
		w.surveyReads(arg, here)
	}
}

func (v *variable) mention(here *block) {
	if v.home == nil {
		v.home = here
	}
	v.escapes = v.escapes || !v.home.open
}

func isSelfAssignment(s *md.Stmt) bool {
	return s.Op == md.Assign && s.Expr.Op == md.Variable && s.Expr.Var == s.Var
}

func (w *writer) signature(r *md.Routine, form parameterForm) {
	params, result := []string{"g *" + w.qualified(reflect.TypeFor[codegen.Gen]())}, ""
	var unpack []string
	for i, param := range r.Vars[:r.Params] {
		v := &w.vars[i]
		v.declared = true
		switch {
		case form == separate && v.read:
			params = append(params, v.name+" "+w.goType(param.Kind))
		case form == separate:
			params = append(params, "_ "+w.goType(param.Kind))
		case v.read:
			unpack = append(unpack, fmt.Sprintf("%s := operands[%d]\n", v.name, i))
		}
	}
	if form == inSlice {
		params = append(params, "operands []"+w.goType(md.Operand))
	}
	if r.Result != nil {
		result = w.goType(r.Result.Kind)
	}
	w.line("(%s) %s {", strings.Join(params, ", "), result)
	w.text.WriteString(strings.Join(unpack, ""))
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(&w.text, format+"\n", args...) }

func (w *writer) block(body []*md.Stmt) {
	for _, s := range body {
		switch {
		case isSelfAssignment(s):
		case s.Op == md.Assign:
			w.assign(s.Var, s.Expr)
		case s.Op == md.If:
			w.branch(s)
		case s.Op == md.Each:
			w.each(s)
		case s.Expr.Builtin() == builtin.Emit:
			site := w.Machine.Sites[s.Expr.Args[0].Value]
			w.line("%s // emit %s", w.expr(s.Expr), commentText(w.Machine.Instructions[site.Instruction].Name))
		default:
			w.line("%s", w.expr(s.Expr))
		}
	}
}

func (w *writer) assign(to *md.Var, value *md.Expr) {
	switch v := &w.vars[to.Index]; {
	case !v.read:
		w.line("_ = %s", w.typed(value))
	case v.declared:
		w.line("%s = %s", v.name, w.expr(value))
	default:
		w.line("%s := %s", v.name, w.typed(value))
		v.declared = true
	}
}

func (w *writer) branch(s *md.Stmt) {
	w.line("if %s {", w.expr(s.Expr))
	w.block(s.Body)
	switch otherwise := slices.DeleteFunc(slices.Clone(s.Else), isSelfAssignment); {
	case len(otherwise) == 1 && otherwise[0].Op == md.If:
		w.text.WriteString("} else ")
		w.branch(otherwise[0])
		return
	case len(otherwise) > 0:
		w.line("} else {")
		w.block(otherwise)
	}
	w.line("}")
}

func (w *writer) each(s *md.Stmt) {
	if v := &w.vars[s.Var.Index]; v.read {
		w.line("for _, %s := range %s {", v.name, w.expr(s.Expr))
		v.declared = true
	} else {
		w.line("for range %s {", w.expr(s.Expr))
	}
	w.block(s.Body)
	w.line("}")
}

func (w *writer) returning(e *md.Expr) {
	for ; e.Op == md.Choice; e = e.Args[2] {
		w.line("if %s {", w.expr(e.Args[0]))
		w.returning(e.Args[1])
		w.line("}")
	}
	w.line("return %s", w.expr(e))
}
