package md

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/internal/syntax"
)

// declareLacks comes before the types, since one that is lacked has other settings. It returns where each lack is written.
func (c *checker) declareLacks() (offsets []int) {
	for _, d := range c.declarations {
		for _, written := range d.Lacks {
			if lack, ok := c.readLack(d.loop, written); ok && !slices.Contains(c.Machine.Lacks, lack) {
				c.Machine.Lacks, offsets = append(c.Machine.Lacks, lack), append(offsets, written.What.Pos.Offset)
			}
		}
	}
	return offsets
}

func (c *checker) readLack(it *iteration, written *syntax.Lack) (lack machine.Lack, ok bool) {
	w := c.word(it, written.What)
	if w.form == stringForm {
		if lack.Terminal, ok = c.writtenClass(w); !ok {
			return lack, false
		} else if !machine.CanLack(lack.Op) {
			c.errorf(w.at, "%q cannot be built from other operators", w.text).
				Notef("a machine may lack a type, or an operator that computes, converts, compares or switches")
			return lack, false
		}
	} else if lack.Type = c.typeNamed(w.text, w.at); lack.Type == ir.Void {
		return lack, false
	}
	if written.Helper == nil {
		return lack, true
	}
	at := written.Helper.Pos.Offset
	lack.Helper = c.pasteInString(it, c.text(it, written.Helper), at, nil)
	probe := ir.Module{Symbols: []ir.Symbol{{Name: lack.Helper, Linkage: ir.External, Func: &ir.Function{}}}}
	switch {
	case lack.Op == ir.Invalid || lack.Op > ir.ShrU:
		c.errorf(at, "only an operator that gives a value can be done by a function")
	case lack.Type == ir.Void || lack.Op.IsConversion() && lack.From == ir.Void:
		c.errorf(w.at, "a function takes particular types; write them, as \"*\".word or \"itof\".float.long")
	case probe.Validate() != nil:
		c.errorf(at, "%q cannot name a function; write the name that a program would call it by", lack.Helper)
	case slices.ContainsFunc(c.Machine.Lacks, func(l machine.Lack) bool { return l.Helper != "" && l.Terminal == lack.Terminal && l != lack }):
		c.errorf(at, "%s is already done by %s", lack.Terminal, c.Machine.HelperFor(lack.Terminal))
	case slices.ContainsFunc(c.Machine.Lacks, func(l machine.Lack) bool {
		return l.Helper == lack.Helper && (l.Type != lack.Type || l.From != lack.From || l.Op != lack.Op)
	}):
		c.errorf(at, "%s already does another operator", lack.Helper)
	default:
		return lack, true
	}
	return lack, false
}

// lacksType reports whether a type is declared to be lacked.
func (c *checker) lacksType(t ir.Type) bool {
	return slices.Contains(c.Machine.Lacks, machine.Lack{Terminal: machine.Terminal{Type: t}})
}

// completeLacks lays out the lacked types, and sees that all can be supplied.
func (c *checker) completeLacks(offsets []int) {
	m := c.Machine
	for t := ir.Byte; t < ir.Ptr; t++ {
		if c.lacksType(t) && (t == ir.Byte || t == m.Layout.Pointer || t == m.Layout.Int) {
			m.Layout.Formats[t].Align = 1 // it cannot be supplied, which is the thing to report
		} else if c.lacksType(t) {
			c.layOutLacked(t)
		}
	}
	if why := m.Unsupplied(); why != "" && len(c.errors) == 0 {
		c.errorf(offsets[blame(*m, why)], "what the machine lacks cannot be supplied: %s", why)
		return
	}
	for i, lack := range m.Lacks {
		if lack.Op != ir.Invalid && !c.occurs(lack) {
			c.errorf(offsets[i], "no IR for this machine has the token %s", lack.Terminal)
		}
	}
}

// blame returns the last lack without which all could be supplied or, failing that, the reason would be another.
// Operators come under suspicion before types.
func blame(m machine.Machine, why string) (culprit int) {
	all, best := m.Lacks, -1
	for i, lack := range all {
		m.Lacks = slices.Concat(all[:i], all[i+1:])
		score, without := 0, m.Unsupplied()
		for _, counts := range []bool{without != why, without != why && lack.Op != ir.Invalid, without == ""} {
			if score *= 2; counts {
				score++
			}
		}
		if score >= best {
			culprit, best = i, score
		}
	}
	return culprit
}

// occurs reports whether a program could have an operator.
func (c *checker) occurs(lack machine.Lack) bool {
	whole := machine.Machine{Layout: c.Machine.Layout}
	for t := range ir.Ptr {
		for from := range ir.Ptr {
			if class := (machine.Terminal{Op: lack.Op, Type: t, From: from}); lack.Covers(class) && whole.Admits(class) {
				return true
			}
		}
	}
	return false
}

func (c *checker) layOutLacked(t ir.Type) {
	format := c.Machine.FullLayout().Formats[t]
	isDeclared := false
	for _, d := range c.declarations {
		if d.Type == nil || c.name(d.loop, d.Type.Name) != t.String() {
			continue
		} else if isDeclared {
			c.errorf(d.Type.Name.Pos.Offset, "type %s is already declared", t)
		}
		isDeclared = true
		c.readSettings(d.Type.Name.Pos.Offset, "type "+t.String()+", which the machine lacks,", d.Type.Settings, c.memorySettings(d.loop, &format))
	}
	c.Machine.Layout.Formats[t] = format
}

// refuseLacked reports whether a terminal is one that no rule may have, because the machine lacks it.
func (c *checker) refuseLacked(class machine.Terminal, at int) bool {
	whole := machine.Machine{Layout: c.Machine.Layout, Convention: c.Machine.Convention}
	switch {
	case class.Op.IsShiftOnce() && c.Machine.Has(class.Type) && class.Type.IsInteger():
		c.errorf(at, "%s is only for a machine that lacks %s", class, machine.Terminal{Op: class.Op - ir.ShlOnce + ir.Shl, Type: class.Type})
	case class.Op.IsPair() && c.Machine.Has(class.Type) && class.Type < ir.Quad:
		c.errorf(at, "%s is only for a machine that lacks %s", class, class.Type+1)
	case !whole.Admits(class):
		return false
	case class.Op.IsShift() && c.Machine.Has(class.Type):
		c.errorf(at, "the machine lacks %s, so no rule can have it", class).Notef("a shift by one place is %q", class.Op-ir.Shl+ir.ShlOnce)
	default:
		c.errorf(at, "the machine lacks %s, so no rule can have it", class)
	}
	return true
}
