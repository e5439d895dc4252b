package regalloc

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A rewriter copies a function with its variables in their places, and with moves where those change.
type rewriter struct {
	machine   *machine.Machine
	function  *lir.Function
	liveness  *liveness
	occupancy *occupancy

	out      lir.Function
	isHoused []bool // by local
	moves    []move
	before   map[int32][]move // by statement
	pads     map[int32][]pad  // by the statement of their label
	detours  map[int32][]detour
}

func (w *rewriter) rewrite(f *lir.Function, g *graph, l *liveness, c *colouring) *lir.Function {
	w.function, w.liveness, w.occupancy, w.isHoused = f, l, &c.occupancy, atLeast(w.isHoused, len(f.Locals))
	tokens, statements, inMemory := w.out.Tokens[:0], w.out.Statements[:0], w.out.InMemory[:0]
	w.out = *f
	w.out.Tokens, w.out.Statements, w.out.InMemory = tokens, statements, inMemory
	w.findMoves(g, c)
	w.placeMoves(g)
	for s := range int32(len(f.Statements)) {
		if len(w.moves) > 0 {
			w.addMoves(s, s > 0 && g.nodes[s-1].fallsThrough)
		}
		w.addStatement(s)
	}
	for _, id := range f.Fixed {
		w.out.Used |= w.machine.Registers[f.Locals[id].Reg].Units
	}
	for _, id := range w.out.InMemory {
		w.isHoused[id] = false
	}
	slices.Sort(w.out.InMemory)
	return &w.out
}

func (w *rewriter) busyAt(s int32) machine.Units {
	return w.occupancy.variablesAt(before(s)) | w.occupancy.fixed[s]
}

// add appends a statement that stands for, or serves, statement s.
func (w *rewriter) add(s int32, busy machine.Units, tokens ...ir.Token) *lir.Statement {
	w.out.Statements = append(w.out.Statements, w.function.Statements[s])
	added := &w.out.Statements[len(w.out.Statements)-1]
	added.First, added.Ordinal, added.Busy = int32(len(w.out.Tokens)), s, busy
	w.out.Tokens = append(w.out.Tokens, tokens...)
	return added
}

func (w *rewriter) addStatement(s int32) {
	tokens, uses := w.function.TokensOf(int(s)), w.liveness.usesIn(s)
	if len(uses) > 0 && uses[0].writes() && uses[0].isLast && len(tokens) == 3 && tokens[2].Op == ir.Local && !tokens[2].Volatile {
		return // a copy that nothing reads
	}
	variables := w.occupancy.variablesAt(before(s))
	added := w.add(s, variables|w.occupancy.fixed[s], tokens...)
	tokens = w.out.Tokens[added.First:]
	added.Stable = variables & w.occupancy.variablesAt(after(s))
	for i := range uses {
		u := &uses[i]
		lir.SetReg(&tokens[u.token], u.reg)
		if units := w.machine.Registers[u.reg].Units; u.writes() {
			added.Stable &^= units
		} else if u.isLast && !u.isRepeated {
			added.Dying |= units
		}
	}
	for i := range tokens {
		token := &tokens[i]
		if token.Op != ir.LocalAddr && (token.Op != ir.Local || lir.Reg(*token) != 0) {
			continue
		} else if local := &w.function.Locals[token.Local()]; local.Kind != lir.Fixed {
			w.house(token.Local())
		} else if lir.SetReg(token, local.Reg); !lir.IsDestination(tokens, i) {
			added.Dying |= w.machine.Registers[local.Reg].Units
		}
	}
	if tokens[0].Op == ir.Assign && tokens[1].Op == ir.Local {
		added.Goal = lir.Reg(tokens[1])
	}
	if w.detours != nil {
		w.divert(tokens, w.detours[s])
		for _, m := range w.before[s] {
			if m.isLoad && m.from == s { // for the far side of a goto, whose rule may take a register
				added.Busy |= w.machine.Registers[m.reg].Units
			}
		}
	}
}

func (w *rewriter) house(id ir.LocalID) {
	if !w.isHoused[id] {
		w.isHoused[id], w.out.InMemory = true, append(w.out.InMemory, id)
	}
}
