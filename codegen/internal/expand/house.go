package expand

import "github.com/affix/affix/ir"

// housing is the stage that turns each use of a variable that must stay in memory, and is of a lacked type,
// into a load from its address. What is left of that type are loads, and locals that are free to be taken apart.
type housing struct{ *function }

func (f *function) house() {
	inMemory := f.localsInMemory()
	moved, isMoved := make([]ir.LocalID, len(f.Locals)), false
	for i, v := range f.Locals {
		if moved[i] = ir.LocalID(i); !inMemory[i] || v.Array || f.native[v.Type] {
			continue
		}
		// A parameter is never an array, so it is copied to one.
		home := f.newLocal(v.Name, ir.ArrayOf(v.Type, 1))
		f.Locals[i].Volatile, moved[i], isMoved = false, home.Local(), true
		if i < f.Params {
			f.assign(load(v.Type, addressOf(home), 0), local(v.Type, ir.LocalID(i)))
		}
	}
	if isMoved {
		f.renumber(f.Locals, f.Params, moved)
	}
	f.run(housing{f})
}

func (f *function) localsInMemory() []bool {
	inMemory := make([]bool, len(f.Locals))
	for at := 0; at < len(f.Body); at++ {
		if token := f.Body[at]; f.isMarker(f.Body[at:]) {
			at += 4 // past the halves
		} else if token.Op == ir.LocalAddr || token.Op == ir.Local && token.Volatile {
			inMemory[token.Local()] = true
		}
	}
	return inMemory
}

func (h housing) concerns(tokens []ir.Token) bool { return h.isHoused(tokens[0]) }

func (h housing) isHoused(t ir.Token) bool {
	return !h.native[t.Type] && (t.Op == ir.Global || t.Op == ir.Local && h.Locals[t.Local()].Array)
}

func (h housing) value(n *node) *node {
	if !h.isHoused(n.Token) {
		return n
	}
	access := load(n.Type, addressOf(n), 0)
	access.Volatile = n.Volatile
	return access
}

func (h housing) statement(n *node) {
	switch {
	case n.Op == ir.Assign:
		h.assign(h.value(n.kids[0]), n.kids[1])
	case n.Op == ir.VaArg && h.isHoused(n.kids[0].Token):
		next := h.temporary(n.Type)
		h.emit(newNode(n.Token, next, n.kids[1]))
		h.assign(h.value(n.kids[0]), next)
	default:
		h.emit(n)
	}
}
