package listing

import (
	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/ir/machine"
)

// Branch relaxation. Every branch starts in its short form. A round gives each label an address, and replaces
// the branches that cannot reach theirs; that moves other labels, so rounds go on until none is replaced:
//
//	beq far        bne over
//	               jmp far
//	          over:

// Relax lengthens each instruction whose label is out of its reach. The next part's code is taken to follow.
func (l *Listing) Relax() {
	// One lengthening can push the next branch out of reach, and so on down a chain. After a few
	// rounds, branches that are merely near their limit are lengthened too, to end the chain.
	const exactRounds, mostRounds = 8, 64
	l.sizes = l.sizes[:0]
	l.measure()
	for round := 0; l.relaxOnce(round == exactRounds || round == 2*exactRounds); round++ {
		if round == mostRounds {
			fault.Raisef("the description's replacements for far branches are themselves out of reach")
		}
	}
	for _, size := range l.sizes {
		l.origin += int64(size)
	}
}

// measure gives a size to each record that lacks one.
func (l *Listing) measure() {
	for _, r := range l.Records[len(l.sizes):] {
		l.sizes = append(l.sizes, l.Size(r))
	}
}

// unplaced is the address of a label in a part of the function that is yet to come: beyond any reach.
const unplaced = 1 << 60

// relaxOnce reports whether it changed anything.
func (l *Listing) relaxOnce(withMargin bool) bool {
	for len(l.places) < l.Labels {
		l.places = append(l.places, unplaced)
	}
	address := l.origin
	for i, r := range l.Records {
		if r.Site == NoSite {
			l.places[r.first] = address
		}
		address += int64(l.sizes[i])
	}
	old, oldSizes, changed := l.Records, l.sizes, false
	l.Records, l.sizes, address = l.spare[:0], l.spareSizes[:0], l.origin
	for i, r := range old {
		if r.Site == NoSite || l.reaches(r, address, withMargin) {
			l.Records, l.sizes = append(l.Records, r), append(l.sizes, oldSizes[i])
		} else {
			l.lengthen(r)
			changed = true
		}
		address += int64(oldSizes[i])
	}
	l.spare, l.spareSizes = old, oldSizes
	return changed
}

func (l *Listing) reaches(r Record, address int64, withMargin bool) bool {
	const margin = 4
	id, operands := l.Instruction(r)
	instruction := &l.machine.Instructions[id]
	if !instruction.Limited {
		return true
	}
	for _, x := range operands {
		if x.Mode() != machine.LabelMode {
			continue
		}
		distance := l.places[x.Name().Label()] - address
		if withMargin && l.routines.CanLengthen(id) {
			distance *= margin
		}
		return instruction.Back <= distance && distance <= instruction.Forward
	}
	return true
}

func (l *Listing) lengthen(r Record) {
	id, operands := l.Instruction(r)
	if !l.routines.CanLengthen(id) {
		fault.Raisef("the function is too large: instruction %s cannot reach its label", l.machine.Instructions[id].Name)
	}
	l.Step = r.Step
	l.routines.Lengthen(id, operands, r.pushed)
	l.Step = NoStep
	l.measure()
}
