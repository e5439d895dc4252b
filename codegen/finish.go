package codegen

import (
	"slices"

	"github.com/affix/affix/ir/machine"
)

// enclose puts the prologue and epilogue round the body. A jump to the epilogue
// becomes a copy of it where that is no longer.
func (g *Gen) enclose() {
	bodyEnd := len(g.code)
	g.emitAside(g.target.Routines.Prologue)
	prologueEnd := len(g.code)
	g.emitAside(g.target.Routines.Epilogue)
	body, prologue, epilogue := g.code[:bodyEnd], g.code[bodyEnd:prologueEnd], g.code[prologueEnd:]

	copyable := !slices.ContainsFunc(epilogue, func(r record) bool { return r.site == NoSite })
	epilogueSize := int32(0)
	for _, r := range epilogue {
		epilogueSize += g.sizeOf(r)
	}
	code := append(g.spare[:0], prologue...)
	exitUsed, fallsOut := false, true
	for _, r := range body {
		fallsOut = true
		if r.site != NoSite {
			id, operands := g.instructionOf(r)
			fallsOut = !g.machine.Instructions[id].Jumps
			if slices.ContainsFunc(operands, func(x Operand) bool { return x.name == labelName(g.lowered.exit) }) {
				if !fallsOut && copyable && epilogueSize <= g.sizeOf(r) {
					code = append(code, epilogue...)
					continue
				}
				exitUsed = true
			}
		}
		code = append(code, r)
	}
	if exitUsed {
		code = append(code, record{site: NoSite, first: int32(g.lowered.exit), step: NoStep})
	}
	if exitUsed || fallsOut {
		code = append(code, epilogue...)
	}
	g.code, g.spare = code, g.code
}

func (g *Gen) emitAside(routine func(*Gen)) {
	start := len(g.code)
	g.pushed = 0
	g.forget()
	routine(g)
	for i := start; i < len(g.code); i++ {
		g.code[i].step = NoStep
	}
}

// sizeOf returns the bytes that the description declares for an instruction.
func (g *Gen) sizeOf(r record) int32 {
	if r.site == NoSite {
		return 0
	}
	id, operands := g.instructionOf(r)
	routines := &g.target.Routines
	g.pushed = r.pushed
	size := routines.Instructions[id].Size(g, operands)
	for i, x := range operands {
		if measure := routines.Modes[x.Mode()].Size; measure != nil && !g.machine.Instructions[id].Operands[i].Inline {
			size += measure(g, x)
		}
	}
	return int32(size)
}

// lengthenBranches replaces each instruction whose label is out of its reach, until none is.
func (g *Gen) lengthenBranches() {
	// One lengthening can push the next branch out of reach, and so on down a chain. After a few
	// rounds, branches that are merely near their limit are lengthened too, to end the chain.
	const exactRounds, mostRounds = 8, 64
	if !g.target.limitsReach {
		return
	}
	for i, r := range g.code {
		g.code[i].size = g.sizeOf(r)
	}
	for round := 0; g.lengthenOnce(round == exactRounds || round == 2*exactRounds); round++ {
		if round == mostRounds {
			g.failf("the description's replacements for far branches are themselves out of reach")
		}
	}
}

func (g *Gen) isLimited(r record) bool {
	return r.site != NoSite && g.machine.Instructions[g.machine.Sites[r.site].Instruction].Limited
}

// unplaced is the address of a label in a part of the function that is yet to come: beyond any reach.
const unplaced = 1 << 60

// lengthenOnce reports whether it changed anything.
func (g *Gen) lengthenOnce(withMargin bool) bool {
	for len(g.places) < g.labels {
		g.places = append(g.places, unplaced)
	}
	address := g.parts.address
	for _, r := range g.code {
		if r.site == NoSite {
			g.places[r.first] = address
		}
		address += int64(r.size)
	}
	old, changed := g.code, false
	g.code, address = g.spare[:0], g.parts.address
	for _, r := range old {
		if g.isLimited(r) && !g.reaches(r, address, withMargin) {
			g.lengthen(r)
			changed = true
		} else {
			g.code = append(g.code, r)
		}
		address += int64(r.size)
	}
	g.spare = old
	return changed
}

func (g *Gen) reaches(r record, address int64, withMargin bool) bool {
	const margin = 4
	id, operands := g.instructionOf(r)
	instruction := &g.machine.Instructions[id]
	for _, x := range operands {
		if x.Mode() != machine.LabelMode {
			continue
		}
		distance := g.places[x.name.label()] - address
		if withMargin && g.target.Routines.Instructions[id].Lengthen != nil {
			distance *= margin
		}
		return instruction.Back <= distance && distance <= instruction.Forward
	}
	return true
}

func (g *Gen) lengthen(r record) {
	id, operands := g.instructionOf(r)
	replace := g.target.Routines.Instructions[id].Lengthen
	if replace == nil {
		g.failf("the function is too large: instruction %s cannot reach its label", g.machine.Instructions[id].Name)
	}
	start := len(g.code)
	g.pushed, g.stepped = r.pushed, 0
	g.forget()
	replace(g, operands)
	for i := start; i < len(g.code); i++ {
		g.code[i].step, g.code[i].size = r.step, g.sizeOf(g.code[i])
	}
}
