package gogen

import (
	"fmt"
	"go/token"
	"reflect"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// A function is one Go function. Parts of the description that compile to the same code share it.
type function struct {
	name     string
	comments []string // one for each such part
	code     string   // from the parameters on
}

// declare returns the name of a function with this code.
func (g *generator) declare(name, comment, code string) string {
	const mostComments = 4
	f := g.byCode[code]
	if f == nil {
		f = &function{name: g.names.fresh(name), code: code}
		g.byCode[code], g.functions = f, append(g.functions, f)
	}
	if len(f.comments) < mostComments {
		f.comments = append(f.comments, comment)
	} else if len(f.comments) == mostComments {
		f.comments = append(f.comments, "// Others share this code too.\n")
	}
	return f.name
}

// A field is the address of a field of the target that holds a function.
type field any

func (g *generator) bindGrammar(grammar *codegen.Grammar) {
	atoms := g.declareAtoms()
	for id, name := range atoms {
		g.fields[&grammar.Atoms[id].Holds] = name
	}
	for id, rule := range g.Rules {
		shape, packed := &g.Grammar.Rules[id], &grammar.Rules[id]
		if rule.Action != nil {
			comment := g.quote("Rule "+g.production(shape), rule.Pos)
			g.fields[&packed.Action] = g.declare(packageLevel("rule", shape.Name), comment, g.code(rule.Action, separate))
		}
		for i, guard := range shape.Guards {
			name := ""
			if guard.Formula.Op == lr.Is {
				name = atoms[guard.Formula.Atom]
			} else {
				written := rule.Guards[i]
				comment := g.cite("Guard "+written.Text+" of rule "+shape.Name, written.Pos)
				name = g.declare(packageLevel("guard", shape.Name), comment, g.predicate(formula(guard.Formula, atoms)))
			}
			g.fields[&packed.Guards[i].Holds] = name
		}
	}
}

func (g *generator) production(rule *lr.Rule) string {
	words := []string{rule.Name + ":", g.Grammar.Symbols[rule.Left].Name, "->"}
	for _, symbol := range rule.Right {
		words = append(words, g.Grammar.Symbols[symbol].Name)
	}
	return strings.Join(words, " ")
}

// declareAtoms returns the function of each atom, which cites the first guard to ask it.
func (g *generator) declareAtoms() []string {
	comments := make([]string, len(g.Atoms))
	var visit func(f *lr.Formula, rule string, guard md.Guard)
	visit = func(f *lr.Formula, rule string, guard md.Guard) {
		if f.Op == lr.Is && comments[f.Atom] == "" {
			comments[f.Atom] = g.cite("A test in "+guard.Text+" of rule "+rule, guard.Pos)
		}
		for _, arg := range f.Args {
			visit(arg, rule, guard)
		}
	}
	for id, rule := range g.Grammar.Rules {
		for i, guard := range rule.Guards {
			visit(guard.Formula, rule.Name, g.Rules[id].Guards[i])
		}
	}
	names := make([]string, len(g.Atoms))
	for id, atom := range g.Atoms {
		if comments[id] == "" {
			comments[id] = g.cite("The test "+g.Grammar.Atoms[id].Name, source.Pos{})
		}
		names[id] = g.declare(fmt.Sprint("holdsAtom", id), comments[id], g.predicate(atom.Test))
	}
	return names
}

func (g *generator) predicate(test *md.Expr) string {
	return g.code(&md.Routine{Result: test}, separate)
}

// formula returns a guard as an expression that calls the atoms' functions.
func formula(f *lr.Formula, atoms []string) *md.Expr {
	switch {
	case f.Op == lr.Is:
		return &md.Expr{Op: md.Call, Kind: md.Bool, Text: atoms[f.Atom]}
	case f.Op == lr.Not:
		return &md.Expr{Op: md.Unary, Kind: md.Bool, Text: token.NOT.String(), Args: []*md.Expr{formula(f.Args[0], atoms)}}
	case len(f.Args) == 0 && f.Op == lr.And:
		return &md.Expr{Op: md.Literal, Kind: md.Bool, Value: 1}
	case len(f.Args) == 0:
		return &md.Expr{Op: md.Literal, Kind: md.Bool}
	}
	e, op := formula(f.Args[0], atoms), token.LAND
	if f.Op == lr.Or {
		op = token.LOR
	}
	for _, arg := range f.Args[1:] {
		e = &md.Expr{Op: md.Binary, Kind: md.Bool, Text: op.String(), Args: []*md.Expr{e, formula(arg, atoms)}}
	}
	return e
}

func (g *generator) bindMachine(routines *codegen.Routines) {
	hook := func(to field, r *md.Routine) {
		if r != nil {
			g.fields[to] = g.routine(r)
		}
	}
	for t := range ir.NumTypes {
		hook(&routines.Move[t], g.Hooks.Move[t])
	}
	hook(&routines.Global, g.Hooks.Global)
	hook(&routines.Local, g.Hooks.Local)
	hook(&routines.Incoming, g.Hooks.Incoming)
	hook(&routines.Outgoing, g.Hooks.Outgoing)
	hook(&routines.Prologue, g.Hooks.Prologue)
	hook(&routines.Epilogue, g.Hooks.Epilogue)

	part := func(to field, r *md.Routine, role, owner string, form parameterForm) {
		if r != nil {
			comment := g.cite("The "+role+" of "+owner, r.Pos)
			g.fields[to] = g.declare(packageLevel(role, owner), comment, g.code(r, form))
		}
	}
	for id, mode := range g.Modes {
		to, name := &routines.Modes[id], "mode "+g.Machine.Modes[id].Name
		part(&to.Spell, mode.Spell, "spelling", name, separate)
		part(&to.Size, mode.Size, "size", name, separate)
		part(&to.Then, mode.Then, "sequel", name, separate)
	}
	for id, instruction := range g.Instructions {
		to, name := &routines.Instructions[id], g.Machine.Instructions[id].Name
		part(&to.Spell, instruction.Spell, "spelling", name, inSlice)
		part(&to.Size, instruction.Size, "size", name, inSlice)
		part(&to.Lengthen, instruction.Lengthen, "lengthening", name, inSlice)
	}
}

// routine returns the function of a named predicate, function or action.
func (g *generator) routine(r *md.Routine) string {
	if g.routines[r] == "" {
		g.routines[r] = g.declare(packageLevel("call", r.Name), g.quote("Routine "+r.Name, r.Pos), g.code(r, separate))
	}
	return g.routines[r]
}

// functionIn returns the function that a field of the target holds, or "".
func (g *generator) functionIn(v reflect.Value) string { return g.fields[v.Addr().Interface()] }
