package verify

import (
	"slices"

	"github.com/affix/affix/ir"
)

// A sequel is a comparison with zero after a case's statements, which is where flags are trusted.
type sequel struct {
	relation ir.Op // Invalid leaves the whole sequel to chance
	// witnessed compares a variable that the statements do not touch, and does so before them too.
	witnessed bool
	// computed makes it zero beforehand by arithmetic, since on some machines only that leaves known flags.
	computed bool
}

// sequels together need each flag that a result can leave, and each that the statements claim to keep.
var sequels = []sequel{
	{relation: ir.Gt, witnessed: true}, {relation: ir.Eq, witnessed: true, computed: true},
	{relation: ir.Eq}, {relation: ir.Lt}, {relation: ir.Gt}, {relation: ir.GtU},
}

func (f *draft) addSequel(s sequel) {
	if s.witnessed {
		witness := f.newSlot(f.Machine.Layout.Int, inLocal)
		witness.below = 4
		before := againstZero(ir.Lt, witness.read())
		if t := witness.typ; s.computed {
			witness.pinned, witness.initial, witness.written = true, constant(t, 5).value, true
			before = operator(ir.Assign, t, witness.read(), operator(ir.Sub, t, witness.read(), constant(t, 5)))
		}
		f.statements = slices.Concat([]*node{before}, f.statements, []*node{againstZero(s.relation, witness.read())})
		return
	}
	if len(f.places) == 0 || s.relation == ir.Invalid && (f.manner != varied || f.chance(60)) {
		return
	}
	place := oneOf(f.dice, f.places...)
	if i := slices.IndexFunc(f.places, func(n *node) bool { return n.slot.written }); i >= 0 && (s.relation != ir.Invalid || f.chance(60)) {
		place = f.places[i]
	}
	if s.relation == ir.Invalid {
		s.relation = ir.Eq + ir.Op(f.IntN(int(ir.GeU-ir.Eq)+1))
	}
	if place.Type.IsFloat() && s.relation > ir.Ge {
		s.relation -= ir.LtU - ir.Lt
	}
	if !place.slot.isPointer() || place.slot.written {
		f.statements = append(f.statements, againstZero(s.relation, place))
	}
}

func againstZero(relation ir.Op, n *node) *node {
	return operator(relation, n.Type, n, constant(n.Type, 0))
}
