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
func Target(d *md.Description) (*codegen.Target, error) { return targetOver(d, concrete{}) }

func targetOver(d *md.Description, domain md.Domain[gen, operand]) (*codegen.Target, error) {
	grammar, err := pack.Grammar(d)
	if err != nil {
		return nil, err
	}
	b := binder{md.NewEvaluator(domain)}
	for id, atom := range d.Atoms {
		test := b.Expr(atom.Test)
		grammar.Atoms[id].Holds = func(g *codegen.Gen) bool { return run(g, test).Value != 0 }
	}
	for id, rule := range d.Rules {
		grammar.Rules[id].Action = b.action(rule.Action)
		for i, guard := range d.Grammar.Rules[id].Guards {
			grammar.Rules[id].Guards[i].Holds = func(g *codegen.Gen) bool {
				return guard.Formula.Holds(func(atom lr.AtomID) bool { return grammar.Atoms[atom].Holds(g) })
			}
		}
	}
	return &codegen.Target{Name: d.File.Name, Grammar: grammar, Machine: d.Machine, Routines: b.machineRoutines(d)}, nil
}

// A binder makes the Go functions that a target holds out of a description's routines.
type binder struct{ *md.Evaluator[gen, operand] }

func run(g gen, p *md.Procedure[gen, operand], args ...operand) operand {
	locals := g.PushLocals(p.Locals)
	copy(locals, args)
	result := p.Run(g, locals)
	g.PopLocals(p.Locals)
	return result
}

func (b binder) machineRoutines(d *md.Description) codegen.Routines {
	hooks := &d.Hooks
	routines := codegen.Routines{
		Global: b.placer(hooks.Global), Local: b.placer(hooks.Local),
		Incoming: b.placer(hooks.Incoming), Outgoing: b.placer(hooks.Outgoing),
		Prologue: b.action(hooks.Prologue), Epilogue: b.action(hooks.Epilogue),
	}
	for t, move := range hooks.Move {
		if r := b.Routine(move); r != nil {
			routines.Move[t] = func(g *codegen.Gen, from, to operand) { run(g, r, from, to) }
		}
	}
	for _, mode := range d.Modes {
		compiled := codegen.ModeRoutines{Then: b.placer(mode.Then)}
		if r := b.Routine(mode.Spell); r != nil {
			compiled.Spell = func(g *codegen.Gen, x operand) { run(g, r, x) }
		}
		if r := b.Routine(mode.Size); r != nil {
			compiled.Size = func(g *codegen.Gen, x operand) int64 { return run(g, r, x).Value }
		}
		routines.Modes = append(routines.Modes, compiled)
	}
	for _, instruction := range d.Instructions {
		size := b.Routine(instruction.Size)
		routines.Instructions = append(routines.Instructions, codegen.InstructionRoutines{
			Spell:    b.overOperands(instruction.Spell),
			Lengthen: b.overOperands(instruction.Lengthen),
			Size:     func(g *codegen.Gen, operands []operand) int64 { return run(g, size, operands...).Value },
		})
	}
	return routines
}

func (b binder) action(source *md.Routine) func(*codegen.Gen) {
	if r := b.Routine(source); r != nil {
		return func(g *codegen.Gen) { run(g, r) }
	}
	return nil
}

func (b binder) placer(source *md.Routine) func(*codegen.Gen, operand) operand {
	if r := b.Routine(source); r != nil {
		return func(g *codegen.Gen, x operand) operand { return run(g, r, x) }
	}
	return nil
}

func (b binder) overOperands(source *md.Routine) func(*codegen.Gen, []operand) {
	if r := b.Routine(source); r != nil {
		return func(g *codegen.Gen, operands []operand) { run(g, r, operands...) }
	}
	return nil
}
