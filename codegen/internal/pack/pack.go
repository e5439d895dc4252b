// Package pack lays out a description's tables as the matcher reads them.
// Loaded and generated targets share it, and add only the code.
package pack

import (
	"encoding/binary"
	"math"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// Grammar returns everything of a description's grammar but its functions.
func Grammar(d *md.Description) (codegen.Grammar, error) {
	var g codegen.Grammar
	if d.Grammar.Terminals >= math.MaxUint16 {
		return g, source.Errorf(d.File.At(0), "a grammar may have at most %d terminals", math.MaxUint16-1)
	}
	table, err := d.Automaton.Table()
	if err != nil {
		return g, source.Errorf(d.File.At(0), "%v", err)
	}
	for id, symbol := range d.Symbols[:d.Grammar.Terminals] {
		g.Terminals = append(g.Terminals, codegen.Terminal{
			Name: d.Grammar.Symbols[id].Name, Class: symbol.Class, HasAffix: len(symbol.Synthesized) > 0, Operands: int32(symbol.Operands),
		})
	}
	for id := range d.Rules {
		g.Rules = append(g.Rules, rule(d, lr.RuleID(id)))
	}
	for _, atom := range d.Grammar.Atoms {
		g.Atoms = append(g.Atoms, codegen.Atom{Name: atom.Name})
	}
	for _, test := range table.Tests {
		g.Tests = append(g.Tests, codegen.Test{Atom: codegen.AtomID(test.Atom), Then: move(test.Then), Else: move(test.Else)})
	}
	addStates(&g, table)
	return g, nil
}

func rule(d *md.Description, id lr.RuleID) codegen.Rule {
	shape, meaning := &d.Grammar.Rules[id], d.Rules[id]
	r := codegen.Rule{
		Left: int32(int(shape.Left) - d.Grammar.Terminals), Length: int32(len(shape.Right)),
		Takes: int32(meaning.Takes), Inherits: int32(len(d.Symbols[shape.Left].Inherited)), Type: meaning.Type,
		Name: shape.Name, Line: int32(meaning.Pos.Line()), File: d.FileOf(meaning.Pos), Hidden: meaning.Hidden,
		Symbols: []string{d.Grammar.Symbols[shape.Left].Name},
	}
	for _, depth := range meaning.Context {
		r.Context = append(r.Context, int32(depth))
	}
	for _, symbol := range shape.Right {
		r.Symbols = append(r.Symbols, d.Grammar.Symbols[symbol].Name)
	}
	for i, guard := range shape.Guards {
		r.Guards = append(r.Guards, codegen.Guard{At: int32(guard.At), Text: meaning.Guards[i].Text})
	}
	return r
}

var moveKinds = map[lr.ActionKind]codegen.MoveKind{
	lr.Block: codegen.Block, lr.Shift: codegen.Shift, lr.Reduce: codegen.Reduce,
	lr.Ask: codegen.Ask, lr.Refine: codegen.Refine, lr.Accept: codegen.Accept,
}

func move(action lr.Action) codegen.Move {
	if action.Kind == lr.Block {
		return codegen.NewMove(codegen.Block, 0)
	}
	return codegen.NewMove(moveKinds[action.Kind], action.Target)
}

func addStates(g *codegen.Grammar, table *lr.Table) {
	moves, gotos := rows[codegen.Move]{}, rows[codegen.StateID]{}
	var moveRow []codegen.Move
	var gotoRow []codegen.StateID
	for s, actions := range table.Actions {
		moveRow, gotoRow = moveRow[:0], gotoRow[:0]
		for _, action := range actions {
			moveRow = append(moveRow, move(action))
		}
		for _, next := range table.Gotos[s] {
			gotoRow = append(gotoRow, codegen.StateID(max(next, 0)))
		}
		state := codegen.State{Moves: moves.add(append(moveRow, codegen.NewMove(codegen.Block, 0))), Gotos: gotos.add(gotoRow)}
		for _, item := range table.Live(lr.TableState(s)) {
			if guards := g.Rules[item.Rule].Guards; item.Dot > 0 || s == 0 || len(guards) > 0 && guards[0].At == 0 {
				state.Items = append(state.Items, codegen.Item{Rule: codegen.RuleID(item.Rule), Dot: int32(item.Dot)})
			}
		}
		g.States = append(g.States, state)
	}
	g.Moves, g.Gotos = moves.cells, gotos.cells
}

// rows stores each distinct row once.
type rows[Cell ~uint32 | ~int32] struct {
	cells  []Cell
	starts map[string]int32
	key    []byte
}

func (r *rows[Cell]) add(row []Cell) int32 {
	r.key = r.key[:0]
	for _, cell := range row {
		r.key = binary.LittleEndian.AppendUint32(r.key, uint32(cell))
	}
	start, ok := r.starts[string(r.key)]
	if !ok {
		if r.starts == nil {
			r.starts = map[string]int32{}
		}
		start = int32(len(r.cells))
		r.starts[string(r.key)] = start
		r.cells = append(r.cells, row...)
	}
	return start
}
