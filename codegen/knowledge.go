package codegen

import (
	"github.com/affix/affix/ir/machine"
)

// knowledge is what the declared effects of the instructions since the last label
// say about the flags and the contents of the registers.
type knowledge struct {
	flags    machine.Flags // are as a test against zero of either of tested would leave them
	tested   [2]Operand
	known    machine.Units // the single registers whose contents are known
	contents [machine.MaxUnits]content
}

type content struct {
	reg   machine.Reg
	value Operand // a constant or memory
}

func (k *knowledge) forget() { k.flags, k.known = 0, 0 }

// learn takes in the effect of an instruction.
func (g *Gen) learn(instruction *machine.Instruction, operands []Operand) {
	if instruction.Effect == machine.Opaque {
		g.forget()
		return
	}
	var result, other Operand
	var changed machine.Units
	wroteMemory := false
	for i, x := range operands {
		if g.machine.Modes[x.Mode()].Steps {
			changed |= g.mentioned(x)
		}
		switch {
		case !instruction.Operands[i].Written:
			other = x
		case x.isMemory():
			result, wroteMemory = x, true
		default:
			result = x
			changed |= g.mentioned(x)
		}
	}
	g.invalidate(changed, wroteMemory)
	if result.Mode() == machine.NoMode {
		result, other = other, Operand{}
	} else if !instruction.Copies {
		other = Operand{}
	}
	// Whatever is addressed through a register that has just changed is no longer that place.
	if !g.isTrackable(result) || result.isMemory() && g.mentioned(result)&changed != 0 {
		result = Operand{}
	}
	if !g.isTrackable(other) || g.mentioned(other)&changed != 0 || other.isMemory() && wroteMemory {
		other = Operand{}
	}
	if instruction.Effect == machine.SetsFlags {
		g.flags, g.tested = instruction.Flags, [2]Operand{result, other}
	}
	g.remember(result, other)
	g.remember(other, result)
}

func (g *Gen) isTrackable(x Operand) bool { return !x.volatile() && !g.machine.Modes[x.Mode()].Steps }

func (g *Gen) invalidate(changed machine.Units, wroteMemory bool) {
	stale := func(x Operand) bool { return g.mentioned(x)&changed != 0 || wroteMemory && x.isMemory() }
	for i, x := range g.tested {
		if stale(x) {
			g.tested[i] = Operand{}
		}
	}
	g.known &^= changed
	for rest := g.known; rest != 0; rest &= rest - 1 {
		if stale(g.contents[lowestUnit(rest)].value) {
			g.known &^= rest & -rest
		}
	}
}

func (g *Gen) remember(r, value Operand) {
	if r.Mode() != machine.RegisterMode || value.Mode() != machine.ConstantMode && !value.isMemory() {
		return
	}
	if units := g.mentioned(r); units&(units-1) == 0 && units != 0 {
		g.known |= units
		g.contents[lowestUnit(units)] = content{r.base.reg(), value}
	}
}

// Flagged reports whether the flags are already as a test of x against zero would set them.
func (g *Gen) Flagged(x Operand, flags machine.Flags) bool {
	if g.flags&flags != flags || x.volatile() {
		return false
	}
	return g.isSameValue(x, g.tested[0]) || g.isSameValue(x, g.tested[1])
}

func (g *Gen) isSameValue(a, b Operand) bool { return a.Type() == b.Type() && g.Same(a, b) }

// Holds reports whether the place r is known to have the value of x.
func (g *Gen) Holds(r, x Operand) bool {
	if x.volatile() || r.volatile() {
		return false
	}
	if g.Same(r, x) {
		return true
	}
	units := g.mentioned(r)
	if r.Mode() != machine.RegisterMode || units&g.known == 0 {
		return false
	}
	content := &g.contents[lowestUnit(units)]
	return content.reg == r.base.reg() && g.isSameValue(content.value, x)
}

// Cached returns a register that is known to have the value of x and can keep it, or else x.
func (g *Gen) Cached(x Operand) Operand {
	if g.known == 0 || x.volatile() || x.Mode() == machine.RegisterMode {
		return x
	}
	free := ^(g.busy | g.held | g.pinned())
	for rest := g.known & (free | g.stable); rest != 0; rest &= rest - 1 {
		unit := rest & -rest
		content := &g.contents[lowestUnit(unit)]
		r := registerOperand(holding(content.reg), x.Type())
		if !g.isSameValue(content.value, x) || !g.InClass(r, g.classOf(x)) {
			continue
		}
		if unit&free != 0 {
			g.fresh |= unit
			r.base |= owned
		}
		return r
	}
	return x
}
