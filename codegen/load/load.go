// Package load turns a checked description into a target in memory, so that an edit can be tried at once.
package load

import (
	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/internal/pack"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// File reads a description and makes its target.
func File(file *source.File) (*codegen.Target, error) {
	d, err := md.Load(file)
	if err != nil {
		return nil, err
	}
	return Target(d)
}

// Target builds a description's tables, and interprets its conditions and actions.
func Target(d *md.Description) (*codegen.Target, error) {
	grammar, err := pack.Grammar(d)
	if err != nil {
		return nil, err
	}
	c := compiler{routines: map[*md.Routine]*routine{}}
	for id, atom := range d.Atoms {
		test := c.expr(atom.Test)
		grammar.Atoms[id].Holds = func(g *codegen.Gen) bool { return test(g, nil).Value != 0 }
	}
	for id, rule := range d.Rules {
		grammar.Rules[id].Action = c.action(rule.Action)
		for i, guard := range d.Grammar.Rules[id].Guards {
			grammar.Rules[id].Guards[i].Holds = func(g *codegen.Gen) bool { return holds(g, guard.Formula, grammar.Atoms) }
		}
	}
	return &codegen.Target{Name: d.File.Name, Grammar: grammar, Machine: d.Machine, Routines: c.machineRoutines(d)}, nil
}

func holds(g *codegen.Gen, f *lr.Formula, atoms []codegen.Atom) bool {
	switch f.Op {
	case lr.Is:
		return atoms[f.Atom].Holds(g)
	case lr.Not:
		return !holds(g, f.Args[0], atoms)
	}
	for _, arg := range f.Args {
		if holds(g, arg, atoms) == (f.Op == lr.Or) {
			return f.Op == lr.Or
		}
	}
	return f.Op == lr.And
}

func (c *compiler) machineRoutines(d *md.Description) codegen.Routines {
	hooks := &d.Hooks
	routines := codegen.Routines{
		Global: c.placer(hooks.Global), Local: c.placer(hooks.Local),
		Incoming: c.placer(hooks.Incoming), Outgoing: c.placer(hooks.Outgoing),
		Prologue: c.action(hooks.Prologue), Epilogue: c.action(hooks.Epilogue),
	}
	for t, move := range hooks.Move {
		if r := c.routine(move); r != nil {
			routines.Move[t] = func(g *codegen.Gen, from, to operand) { r.call(g, from, to) }
		}
	}
	for _, mode := range d.Modes {
		compiled := codegen.ModeRoutines{Then: c.placer(mode.Then)}
		if r := c.routine(mode.Spell); r != nil {
			compiled.Spell = func(g *codegen.Gen, x operand) { r.call(g, x) }
		}
		if r := c.routine(mode.Size); r != nil {
			compiled.Size = func(g *codegen.Gen, x operand) int64 { return r.call(g, x).Value }
		}
		routines.Modes = append(routines.Modes, compiled)
	}
	for _, instruction := range d.Instructions {
		size := c.routine(instruction.Size)
		routines.Instructions = append(routines.Instructions, codegen.InstructionRoutines{
			Spell:    c.overOperands(instruction.Spell),
			Lengthen: c.overOperands(instruction.Lengthen),
			Size:     func(g *codegen.Gen, operands []operand) int64 { return size.call(g, operands...).Value },
		})
	}
	return routines
}

func (c *compiler) action(source *md.Routine) func(*codegen.Gen) {
	if r := c.routine(source); r != nil {
		return func(g *codegen.Gen) { r.call(g) }
	}
	return nil
}

func (c *compiler) placer(source *md.Routine) func(*codegen.Gen, operand) operand {
	if r := c.routine(source); r != nil {
		return func(g *codegen.Gen, x operand) operand { return r.call(g, x) }
	}
	return nil
}

func (c *compiler) overOperands(source *md.Routine) func(*codegen.Gen, []operand) {
	if r := c.routine(source); r != nil {
		return func(g *codegen.Gen, operands []operand) { r.call(g, operands...) }
	}
	return nil
}
