package proof

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// statementsOf yields the statements of a function at the last resort, and the parking of each of its arguments and
// results. Each has a key that tells apart all that a rule can, and a function that cuts it out.
func statementsOf(m *machine.Machine, module *ir.Module, f *lir.Function) iter.Seq2[string, func() *lir.Function] {
	return func(yield func(string, func() *lir.Function) bool) {
		for s := range f.Statements {
			if f.TokensOf(s)[0].Op != ir.Label && !yield(keyOf(module, f, s), func() *lir.Function { return cut(m, f, s) }) {
				return
			}
		}
		for _, id := range f.Fixed {
			local := f.Locals[id]
			if !yield(local.Type.String()+" in "+m.Registers[local.Reg].Name, func() *lir.Function { return parking(m, f, local) }) {
				return
			}
		}
	}
}

func keyOf(module *ir.Module, f *lir.Function, s int) string {
	var key []byte
	add := func(numbers ...int64) {
		for _, n := range numbers {
			key = binary.AppendVarint(key, n)
		}
	}
	bit := map[bool]int64{true: 1}
	for _, token := range f.TokensOf(s) {
		switch add(int64(token.Op), int64(token.Type), int64(token.From), bit[token.Volatile]); token.Op {
		case ir.Local, ir.LocalAddr:
			local := &f.Locals[token.Local()]
			add(int64(local.Kind), int64(local.Type), int64(local.Reg), bit[local.OnStack], bit[local.IsStatic], bit[f.StaticParams > 0])
		case ir.Global, ir.GlobalAddr:
			// A symbol past the module's own is a helper for something that the machine lacks.
			add(bit[int(token.Symbol()) < len(module.Symbols) && module.Symbols[token.Symbol()].Linkage == ir.External])
		}
	}
	for _, id := range passedBy(f, s) {
		// One that is passed stays where it is, so its type does not matter.
		add(int64(f.Locals[id].Reg))
	}
	return string(key)
}

// passedBy returns the arguments or the result that a call or a return needs in their registers, in the order of those.
func passedBy(f *lir.Function, s int) []ir.LocalID {
	if op := f.TokensOf(s)[0].Op; op != ir.Call && op != ir.Goto {
		return nil
	}
	ordinal := f.Statements[s].Ordinal
	ids := slices.DeleteFunc(f.FixedIn(ordinal), func(id ir.LocalID) bool { return !f.Locals[id].Outbound || f.Locals[id].Until != ordinal })
	slices.SortFunc(ids, func(a, b ir.LocalID) int { return int(f.Locals[a].Reg - f.Locals[b].Reg) })
	return ids
}

// emptied returns f without statements or locals.
func emptied(f *lir.Function) *lir.Function {
	alone := f.Clone()
	alone.Tokens, alone.Statements, alone.Locals, alone.Fixed, alone.InMemory = nil, nil, nil, nil, nil
	return alone
}

// cut returns a statement as a function of its own, with the locals that it names or passes.
// Any other argument or result would be in the frame by the time that its first rule acts.
func cut(m *machine.Machine, f *lir.Function, s int) *lir.Function {
	alone, statement := emptied(f), f.Statements[s]
	statement.First, statement.Ordinal, statement.Busy = 0, 0, 0
	add := func(local lir.Local, isWritten bool) int64 {
		id := ir.LocalID(len(alone.Locals))
		if local.Kind != lir.Fixed {
			alone.InMemory = append(alone.InMemory, id)
		} else if !isWritten {
			local.Since, local.Until, alone.Fixed = -1, 0, append(alone.Fixed, id)
			statement.Busy |= m.Registers[local.Reg].Units
		}
		alone.Locals = append(alone.Locals, local)
		return int64(id)
	}
	alone.Tokens = slices.Clone(f.TokensOf(s))
	for i, token := range alone.Tokens {
		if token.Op == ir.Local || token.Op == ir.LocalAddr {
			token.Value = add(f.Locals[token.Local()], lir.IsDestination(alone.Tokens, i))
			alone.Tokens[i] = token.WithOffset(alone.Tokens[i].Offset())
		}
	}
	for _, id := range passedBy(f, s) {
		add(f.Locals[id], false)
	}
	alone.Statements = []lir.Statement{statement}
	return alone
}

// parking returns a function in which a value leaves its register for one jump, and comes back for the next.
func parking(m *machine.Machine, f *lir.Function, local lir.Local) *lir.Function {
	alone := emptied(f)
	local.Since, local.Until, local.Outbound = -1, 2, true
	alone.Locals, alone.Fixed = []lir.Local{local}, []ir.LocalID{0}
	jump := []ir.Token{{Op: ir.Goto, Span: 2}, {Op: ir.LabelRef, Span: 1}}
	for i, tokens := range [...][]ir.Token{jump, {{Op: ir.Label, Span: 1}}, jump} {
		alone.Statements = append(alone.Statements, lir.Statement{
			First: int32(len(alone.Tokens)), Ordinal: int32(i), Flatness: lir.LastResort, Busy: m.Registers[local.Reg].Units})
		alone.Tokens = append(alone.Tokens, tokens...)
	}
	return alone
}
