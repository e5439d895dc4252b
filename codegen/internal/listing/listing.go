// Package listing holds a function's instructions once they are chosen, finishes them, and prints assembly.
//
// Instructions stay as operands until the function is finished, since the size of
// its frame decides the spelling and the size of some.
package listing

import (
	"slices"

	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Routines are the parts of a description that measure, replace and spell instructions.
// Each is told how many bytes were pushed when the instruction was emitted.
type Routines interface {
	// Size returns the bytes of an instruction with its operands.
	Size(id machine.InstructionID, operands []operand.Operand, pushed int32) int32
	// CanLengthen reports whether Lengthen can emit what replaces an instruction whose label is out of reach.
	CanLengthen(id machine.InstructionID) bool
	Lengthen(id machine.InstructionID, operands []operand.Operand, pushed int32)
	// These print, and report true, if the description has a spelling.
	SpellInstruction(id machine.InstructionID, operands []operand.Operand, pushed int32) bool
	SpellOperand(x operand.Operand) bool
}

// A Listing is the code of a function, or of a part of one.
type Listing struct {
	Records []Record
	Labels  int   // how many are in use
	Step    int32 // goes into each new record

	machine           *machine.Machine
	routines          Routines
	spare             []Record // for rewriting Records
	operands          []operand.Operand
	origin            int64   // the address of the first record
	sizes, spareSizes []int32 // of the records, while they are relaxed
	places            []int64 // of the labels
}

// A Record is an instruction or, with NoSite, a label. With a fifth field, Go would not keep one in registers.
type Record struct {
	Site machine.SiteID
	Step int32 // of the matcher's trace

	first  int32 // indexes operands; for a label, its ir.LabelID
	pushed int32
}

// These mark the absence of a record's site and step.
const (
	NoSite machine.SiteID = -1
	NoStep int32          = -1
)

// New returns an empty listing.
func New(m *machine.Machine, routines Routines) Listing {
	return Listing{machine: m, routines: routines, Step: NoStep}
}

// BeginFunction forgets where earlier code lay.
func (l *Listing) BeginFunction() { l.origin, l.places = 0, l.places[:0] }

// Clear drops the records. The first few labels are taken.
func (l *Listing) Clear(labels int) {
	l.Records, l.operands, l.Labels = l.Records[:0], l.operands[:0], labels
}

// Instruction returns what a record that is no label emits.
func (l *Listing) Instruction(r Record) (machine.InstructionID, []operand.Operand) {
	id := l.machine.Sites[r.Site].Instruction
	return id, l.operands[r.first:][:len(l.machine.Instructions[id].Operands)]
}

// Append adds an instruction, and returns its n operands to be filled in.
func (l *Listing) Append(site machine.SiteID, n int, pushed int32) []operand.Operand {
	first := len(l.operands)
	l.operands = slices.Grow(l.operands, n)[:first+n]
	l.Records = append(l.Records, Record{Site: site, Step: l.Step, first: int32(first), pushed: pushed})
	return l.operands[first:]
}

// NewLabel returns a label that no other code uses.
func (l *Listing) NewLabel() ir.LabelID {
	l.Labels++
	return ir.LabelID(l.Labels - 1)
}

// Place defines a label at this point of the code.
func (l *Listing) Place(label ir.LabelID) {
	l.Records = append(l.Records, Record{Site: NoSite, Step: l.Step, first: int32(label)})
}

// Size returns the bytes that the description declares for a record.
func (l *Listing) Size(r Record) int32 {
	if r.Site == NoSite {
		return 0
	}
	id, operands := l.Instruction(r)
	return l.routines.Size(id, operands, r.pushed)
}

// Enclose puts round the body what the two functions emit. A jump to the
// label exit becomes a copy of the epilogue where that is no longer.
func (l *Listing) Enclose(emitPrologue, emitEpilogue func(), exit ir.LabelID) {
	bodyEnd := len(l.Records)
	l.Step = NoStep
	emitPrologue()
	prologueEnd := len(l.Records)
	emitEpilogue()
	body, prologue, epilogue := l.Records[:bodyEnd], l.Records[bodyEnd:prologueEnd], l.Records[prologueEnd:]

	copyable := !slices.ContainsFunc(epilogue, func(r Record) bool { return r.Site == NoSite })
	epilogueSize := int32(-1)
	fitsIn := func(jump Record) bool {
		if epilogueSize < 0 {
			epilogueSize = 0
			for _, r := range epilogue {
				epilogueSize += l.Size(r)
			}
		}
		return epilogueSize <= l.Size(jump)
	}
	code := append(l.spare[:0], prologue...)
	exitUsed, fallsOut := false, true
	for _, r := range body {
		fallsOut = true
		if r.Site != NoSite {
			id, operands := l.Instruction(r)
			fallsOut = !l.machine.Instructions[id].Jumps
			if slices.ContainsFunc(operands, func(x operand.Operand) bool { return x.Name() == operand.LabelName(exit) }) {
				if !fallsOut && copyable && fitsIn(r) {
					code = append(code, epilogue...)
					continue
				}
				exitUsed = true
			}
		}
		code = append(code, r)
	}
	if exitUsed {
		code = append(code, Record{Site: NoSite, Step: NoStep, first: int32(exit)})
	}
	if exitUsed || fallsOut {
		code = append(code, epilogue...)
	}
	l.Records, l.spare = code, l.Records
}
