package codegen

import (
	"math/bits"
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/state"
	"github.com/affix/affix/ir/machine"
)

// These built-in functions describe the stack frame.

func (g *Gen) frame() state.Extent {
	g.askedFrame = true
	return g.finished.Union(g.state.Extent())
}

// FrameSize returns the bytes of locals and spills on the stack, in whole slots.
func (g *Gen) FrameSize() int64 {
	if g.StaticFrame() {
		return 0
	}
	return lir.RoundUp(g.frame().Size, g.machine.Convention.Slot)
}

// StaticFrame reports whether the function's locals and spills lie at fixed addresses.
func (g *Gen) StaticFrame() bool { return g.state.Function().Static }

// OutgoingSize returns the most bytes that one of the function's calls stores as arguments.
func (g *Gen) OutgoingSize() int64 { return g.state.Function().OutgoingSize }

// Framed reports whether the function has a local, a spill or a parameter on the stack.
func (g *Gen) Framed() bool { return g.frame().Framed }

// Leaf reports whether the function makes no call.
func (g *Gen) Leaf() bool { return !g.state.Function().MakesCalls }

// Pushed returns the bytes that are on the stack below the frame.
func (g *Gen) Pushed() int64 { return int64(g.state.Pushed()) }

// Pushes declares that the instruction just emitted put n bytes on the stack, or took -n off.
func (g *Gen) Pushes(n int64) { g.state.SetPushed(g.state.Pushed() + int32(n)) }

// SavedMask returns the registers of the class that the function must preserve, as bits in the order declared.
func (g *Gen) SavedMask(class machine.ClassID) int64 {
	return int64(g.frame().Used & g.preserved() & g.machine.Classes[class].Units)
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
