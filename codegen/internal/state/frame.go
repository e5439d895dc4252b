package state

import (
	"slices"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// frame is a function's own memory, on the stack or at a fixed address.
type frame struct {
	size   int64
	framed bool
	pushed int32             // bytes below the frame, as the description has declared them
	free   []operand.Operand // slots that spills have finished with
}

// An Extent is what is known of a frame only once its function is finished.
type Extent struct {
	Size   int64
	Used   machine.Units
	Framed bool // some operand is on the stack: in the frame, or among the incoming arguments
}

// Extent returns the frame so far.
func (s *State) Extent() Extent { return Extent{s.size, s.used, s.framed} }

// Union returns the least extent that has room for both.
func (e Extent) Union(other Extent) Extent {
	return Extent{max(e.Size, other.Size), e.Used | other.Used, e.Framed || other.Framed}
}

// Pushed returns the bytes that are on the stack below the frame.
func (s *State) Pushed() int32 { return s.pushed }

// SetPushed declares how many they are.
func (s *State) SetPushed(n int32) { s.pushed = n }

// HouseLasting gives homes to the locals that all parts of a function share. It comes before the first part's Begin.
func (s *State) HouseLasting(f *lir.Function) {
	s.function, s.frame = f, frame{size: f.StaticParams, free: s.free[:0]}
	var ids []ir.LocalID
	for id, local := range f.Locals[:f.Lasting] {
		if local.Kind != lir.Fixed {
			ids = append(ids, ir.LocalID(id))
		}
	}
	s.house(ids)
	s.lasting = Extent{Size: s.size, Framed: s.framed}
}

func (s *State) layOutFrame() {
	s.frame = frame{size: s.lasting.Size, framed: s.lasting.Framed, free: s.free[:0]}
	own, _ := slices.BinarySearch(s.function.InMemory, ir.LocalID(s.function.Lasting))
	s.house(s.function.InMemory[own:])
}

// house puts scalars first, where offsets are short.
func (s *State) house(ids []ir.LocalID) {
	locals := s.function.Locals
	s.homes = slices.Grow(s.homes, max(0, len(locals)-len(s.homes)))[:len(locals)]
	if s.function.Static {
		s.offsets = slices.Grow(s.offsets, max(0, len(locals)-len(s.offsets)))[:len(locals)]
	}
	for _, arrays := range [...]bool{false, true} {
		for _, id := range ids {
			if local := &locals[id]; local.Count > 1 == arrays {
				s.homes[id] = s.homeOf(id).Typed(local.Type)
			}
		}
	}
}

func (s *State) homeOf(id ir.LocalID) operand.Operand {
	f := s.function
	local := &f.Locals[id]
	switch {
	case local.Kind == lir.Pooled:
		return s.routines.Global(operand.Constant(ir.Void, operand.LabelName(local.Label), 0))
	case local.Kind == lir.Outgoing && local.IsStatic:
		return s.inStaticFrame(local.Callee, local.Offset)
	case local.Kind == lir.Outgoing:
		return s.routines.Outgoing(operand.Int(local.Offset))
	case local.OnStack && f.StaticParams == 0:
		s.framed = true
		return s.routines.Incoming(operand.Int(local.Offset))
	}
	offset := local.Offset
	if !local.OnStack {
		offset = s.reserveFrame(local.Type, local.Count)
	}
	if f.Static {
		s.offsets[id] = offset
	}
	return s.inFrame(offset)
}

func (s *State) inFrame(offset int64) operand.Operand {
	if s.function.Static {
		s.size = max(s.size, 1) // even an empty array has an address
		return s.inStaticFrame(s.function.ID, offset)
	}
	s.framed = true
	return s.routines.Local(operand.Int(offset))
}

func (s *State) inStaticFrame(owner ir.SymbolID, offset int64) operand.Operand {
	return s.routines.Global(operand.Constant(ir.Void, operand.FrameName(owner), offset))
}

// reserveFrame returns the offset of new room.
func (s *State) reserveFrame(t ir.Type, count int64) int64 {
	layout := &s.machine.Layout
	limit := int64(1) << min(8*layout.Size(ir.Ptr)-1, 30)
	align, bytes := int64(layout.Align(t)), min(count, limit)*int64(t.Size())
	offset := lir.RoundUp(s.size, align)
	if s.machine.Convention.Upward || s.function.Static {
		s.size = offset + bytes
	} else {
		s.size = lir.RoundUp(s.size+bytes, align)
		offset = -s.size
	}
	if s.size >= limit {
		fault.Raisef("the function's locals need more than the %d bytes that a frame can hold", limit)
	}
	return offset
}

func (s *State) newSlot(t ir.Type) operand.Operand {
	for i, slot := range slices.Backward(s.free) {
		if slot.Type() == t {
			s.free = slices.Delete(s.free, i, i+1)
			return slot
		}
	}
	return s.inFrame(s.reserveFrame(t, 1)).Typed(t)
}

// SpillSlots returns every place where a value has waited for a register, and those that operands were hoisted to.
func (s *State) SpillSlots() (slots, hoisted []operand.Operand) {
	slots = slices.Clone(s.free)
	for _, id := range s.function.InMemory {
		if s.function.Locals[id].Kind == lir.Spill {
			hoisted = append(hoisted, s.homes[id])
		}
	}
	for _, spill := range s.spills {
		slots = append(slots, spill.slot)
	}
	for _, p := range s.parked {
		slots = append(slots, p.slot)
	}
	return slots, hoisted
}
