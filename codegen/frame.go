package codegen

import (
	"math/bits"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// frame lays out a function's stack memory.
type frame struct {
	homes     []Operand // by local
	size      int64
	framed    bool  // some operand is in the frame or among the incoming arguments
	pushed    int32 // bytes below the frame, as the description has declared them
	freeSlots [ir.NumTypes][]Operand
}

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }

// layOutFrame gives every local a home.
func (g *Gen) layOutFrame() {
	g.homes, g.size, g.framed = g.homes[:0], 0, false
	g.houseNewLocals()
}

// houseNewLocals puts scalars first, where offsets are short.
func (g *Gen) houseNewLocals() {
	locals, first := g.lowered.locals, len(g.homes)
	g.homes, g.pushed = slices.Grow(g.homes, len(locals)-first)[:len(locals)], 0
	for t := range g.freeSlots {
		g.freeSlots[t] = g.freeSlots[t][:0]
	}
	for _, arrays := range [...]bool{false, true} {
		for id := first; id < len(locals); id++ {
			if local := &locals[id]; local.count > 1 == arrays {
				g.homes[id] = g.homeOf(local).typed(local.typ)
			}
		}
	}
}

func (g *Gen) homeOf(local *local) Operand {
	routines := &g.target.Routines
	switch {
	case local.reg != 0:
		g.used |= g.machine.Registers[local.reg].Units
		return registerOperand(holding(local.reg), local.typ)
	case local.weight == 0:
		return Operand{}
	case local.kind == pooled:
		return routines.Global(g, constant(ir.Void, labelName(local.label), 0))
	case local.kind == outgoing:
		return routines.Outgoing(g, Int(local.offset))
	case local.onStack:
		g.framed = true
		return routines.Incoming(g, Int(local.offset))
	}
	return g.reserveFrame(local.typ, local.count)
}

func (g *Gen) reserveFrame(t ir.Type, count int64) Operand {
	layout := &g.machine.Layout
	limit := int64(1) << min(8*layout.Size(ir.Ptr)-1, 30)
	align, bytes := int64(layout.Align(t)), min(count, limit)*int64(t.Size())
	offset := roundUp(g.size, align)
	if g.machine.Convention.Upward {
		g.size = offset + bytes
	} else {
		g.size = roundUp(g.size+bytes, align)
		offset = -g.size
	}
	if g.size >= limit {
		g.failf("the function's locals need more than the %d bytes that a frame can hold", limit)
	}
	g.framed = true
	return g.target.Routines.Local(g, Int(offset)).typed(t)
}

func (g *Gen) newSlot(t ir.Type) Operand {
	free := g.freeSlots[t]
	if len(free) == 0 {
		return g.reserveFrame(t, 1)
	}
	g.freeSlots[t] = free[:len(free)-1]
	return free[len(free)-1]
}

func (g *Gen) freeSlot(slot Operand) {
	g.freeSlots[slot.Type()] = append(g.freeSlots[slot.Type()], slot)
}

// FrameSize returns the bytes of locals and spills, in whole stack slots.
func (g *Gen) FrameSize() int64 { return roundUp(g.finishedFrame().size, g.machine.Convention.Slot) }

// OutgoingSize returns the most bytes that one of the function's calls stores as arguments.
func (g *Gen) OutgoingSize() int64 { return g.lowered.outgoingSize }

// Framed reports whether the function has a local, a spill or a parameter in memory.
func (g *Gen) Framed() bool { return g.finishedFrame().framed }

// Leaf reports whether the function makes no call.
func (g *Gen) Leaf() bool { return !g.lowered.makesCalls }

// Pushed returns the bytes that are on the stack below the frame.
func (g *Gen) Pushed() int64 { return int64(g.pushed) }

// Pushes declares that the instruction just emitted put n bytes on the stack, or took -n off.
func (g *Gen) Pushes(n int64) { g.pushed += int32(n) }

// SavedMask returns the registers of the class that the function must preserve, as bits in the order declared.
func (g *Gen) SavedMask(class machine.ClassID) int64 {
	return int64(g.finishedFrame().used & g.machine.Convention.Saved & g.machine.Classes[class].Units)
}

// SavedCount returns how many they are.
func (g *Gen) SavedCount(class machine.ClassID) int64 {
	return int64(bits.OnesCount64(uint64(g.SavedMask(class))))
}

// Saved returns them in the class's order.
func (g *Gen) Saved(class machine.ClassID) []Operand {
	var saved []Operand
	mask := machine.Units(g.SavedMask(class))
	for _, r := range g.machine.Classes[class].Registers {
		if g.machine.Registers[r].Units&mask != 0 {
			saved = append(saved, g.Register(r))
		}
	}
	return saved
}

// Reversed returns a list backwards.
func (g *Gen) Reversed(list []Operand) []Operand {
	slices.Reverse(list)
	return list
}

func (g *Gen) currentCall() *call {
	if g.current == nil || g.tokens[g.current.first].Op != ir.Call {
		g.failf("this statement is not a call, so it has no arguments to ask about")
	}
	return &g.lowered.calls[g.current.call]
}

// ArgumentBytes returns the bytes of stack arguments of the call being matched.
func (g *Gen) ArgumentBytes() int64 { return g.currentCall().stackBytes }

// ArgumentRegisters returns how many registers of the class carry its arguments.
func (g *Gen) ArgumentRegisters(class machine.ClassID) int64 {
	return int64(bits.OnesCount64(uint64(g.currentCall().registers & g.machine.Classes[class].Units)))
}

// VariadicCall reports whether it calls a function with variable arguments.
func (g *Gen) VariadicCall() bool { return g.currentCall().variadic }
