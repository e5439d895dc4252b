package regalloc

import (
	"cmp"
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A move on the way to the next statement, or on a goto, stands there. Those on a branch get a landing pad before its label:
//
//	    < x@r1 0 out               < x@r1 0 pad
//	    ...                        ...
//	                               goto out
//	                           pad: := x x@r1
//	out:                       out:

type move struct {
	edge
	transfer
}

// A transfer is a store or a load.
type transfer struct {
	isLoad bool
	local  ir.LocalID
	reg    machine.Reg
}

type pad struct {
	label ir.LabelID
	moves []move
}

// A detour sends a branch, or an entry of its table, to a pad.
type detour struct {
	entry int32
	label ir.LabelID
}

// findMoves lists them by edge, stores first, since a load may take a register that a store leaves.
func (w *rewriter) findMoves(g *graph, c *colouring) {
	w.moves = w.moves[:0]
	var leaving map[move]bool
	for _, r := range c.ranges {
		if w.out.Used |= w.machine.Registers[r.reg].Units; r.reg == 0 || !r.isSplit {
			continue
		} else if leaving == nil {
			leaving = map[move]bool{}
		}
		v := &w.liveness.variables[r.variable]
		g.borders(r.segments, v.live, func(e edge, enters bool) {
			if !enters {
				leaving[move{e, transfer{true, v.local, r.reg}}] = true
			}
			if enters || r.isDirty {
				w.moves = append(w.moves, move{e, transfer{enters, v.local, r.reg}})
			}
		})
	}
	// A variable that goes from one range to the next in the same register needs no load.
	w.moves = slices.DeleteFunc(w.moves, func(m move) bool { return leaving[m] })
	order := func(m move) int32 {
		if m.isLoad {
			return 1
		}
		return 0
	}
	slices.SortFunc(w.moves, func(a, b move) int {
		return cmp.Or(cmp.Compare(a.to, b.to), cmp.Compare(a.jump, b.jump), cmp.Compare(order(a), order(b)), cmp.Compare(a.local, b.local))
	})
}

func areAlike(a, b []move) bool {
	return slices.EqualFunc(a, b, func(a, b move) bool { return a.transfer == b.transfer })
}

func (w *rewriter) placeMoves(g *graph) {
	if w.before, w.pads, w.detours = nil, nil, nil; len(w.moves) == 0 {
		return
	}
	w.before, w.pads, w.detours = map[int32][]move{}, map[int32][]pad{}, map[int32][]detour{}
	w.out.Tables = slices.Clone(w.out.Tables)
	for i, table := range w.out.Tables {
		w.out.Tables[i] = slices.Clone(table)
	}
	var beforeGotos [][]move
	for rest := w.moves; len(rest) > 0; {
		e, n := rest[0].edge, 1
		for n < len(rest) && rest[n].edge == e {
			n++
		}
		moves := rest[:n:n]
		switch rest = rest[n:]; {
		case e.jump == fallThrough:
			w.before[e.to] = moves
		case w.function.TokensOf(int(e.from))[0].Op == ir.Goto:
			beforeGotos = append(beforeGotos, moves)
		default:
			w.detours[e.from] = append(w.detours[e.from], detour{g.jumps[e.jump].entry, w.padFor(moves)})
		}
	}
	for _, moves := range beforeGotos {
		w.before[moves[0].from] = append(w.before[moves[0].from], moves...)
	}
}

// padFor shares a pad among the branches that make the same moves on their way to a label.
func (w *rewriter) padFor(moves []move) ir.LabelID {
	to := moves[0].to
	if i := slices.IndexFunc(w.pads[to], func(p pad) bool { return areAlike(p.moves, moves) }); i >= 0 {
		return w.pads[to][i].label
	}
	label := ir.LabelID(w.out.Labels)
	w.out.Labels++
	// The statement before the label can fall into the first pad, if its moves are these.
	at := len(w.pads[to])
	if areAlike(w.before[to], moves) {
		at = 0
	}
	w.pads[to] = slices.Insert(w.pads[to], at, pad{label, moves})
	return label
}

// addMoves adds all that comes before a statement.
func (w *rewriter) addMoves(s int32, isFallenInto bool) {
	pads := w.pads[s]
	if len(pads) > 0 && areAlike(pads[0].moves, w.before[s]) {
		isFallenInto = false
	} else {
		w.addTransfers(s, w.before[s])
	}
	for i, p := range pads {
		if i > 0 || isFallenInto {
			label := w.function.TokensOf(int(s))[0].Label()
			w.add(s, w.busyAt(s), ir.Token{Op: ir.Goto, Span: 2}, ir.Token{Op: ir.LabelRef, Span: 1, Value: int64(label)})
		}
		w.add(s, 0, ir.Token{Op: ir.Label, Span: 1, Value: int64(p.label)})
		w.addTransfers(s, p.moves)
	}
}

func (w *rewriter) addTransfers(s int32, moves []move) {
	busy := w.busyAt(s)
	for _, m := range moves {
		busy |= w.machine.Registers[m.reg].Units
	}
	for _, m := range moves {
		home := ir.Token{Op: ir.Local, Type: w.function.Locals[m.local].Type, Span: 1, Value: int64(m.local)}
		assign := ir.Token{Op: ir.Assign, Type: home.Type, Span: 3}
		if w.house(m.local); m.isLoad {
			w.add(s, busy&^w.machine.Registers[m.reg].Units, assign, lir.WithReg(home, m.reg), home).Goal = m.reg
		} else {
			w.add(s, busy, assign, home, lir.WithReg(home, m.reg))
		}
	}
}

func (w *rewriter) divert(tokens []ir.Token, detours []detour) {
	for _, d := range detours {
		switch last := len(tokens) - 1; {
		case d.entry >= 0:
			w.out.Tables[tokens[last].Value][d.entry] = d.label
		case tokens[0].Op == ir.Switch:
			tokens[last-1].Value = int64(d.label)
		default:
			tokens[last].Value = int64(d.label)
		}
	}
}
