package codegen

import (
	"strings"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/listing"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// An interrupt handler has no caller to save anything for it. So it preserves the registers that it takes, those that
// its instructions write by name and, if it calls or has an instruction of unknown effect, all that a call may change.

// Interrupt reports whether the function is an interrupt handler.
func (g *Gen) Interrupt() bool {
	symbol := g.state.Function().Source
	return symbol != nil && symbol.Func != nil && symbol.Func.Interrupt
}

// preserved returns the registers that the function must leave as it found them.
func (g *Gen) preserved() machine.Units {
	if g.Interrupt() {
		return g.machine.Convention.Interrupts
	}
	return g.machine.Convention.Saved
}

// noteHandlersChanges adds to the finished frame the registers that the listing, a handler's body, may change.
func (g *Gen) noteHandlersChanges() {
	m := g.machine
	callsOut := g.state.Function().MakesCalls
	for _, r := range g.code.Records {
		if r.Site == listing.NoSite {
			continue
		}
		id, operands := g.code.Instruction(r)
		instruction := &m.Instructions[id]
		callsOut = callsOut || instruction.Effect == machine.Opaque && !instruction.Jumps
		for i, x := range operands {
			if instruction.Operands[i].Written && x.IsRegister() {
				g.finished.Used |= x.Units(m)
			}
		}
	}
	var valued machine.Units // hold values, and so are not the description's own affair
	for t := ir.Byte; t <= ir.Ptr; t++ {
		if m.Has(t) {
			valued |= m.Classes[m.TypeOf(t).Class].Units
		}
	}
	if callsOut {
		g.finished.Used |= (valued | m.Convention.Interrupts) &^ m.Convention.Saved
	}
	if lost := g.finished.Used & (valued | m.Convention.Saved) &^ m.Convention.Interrupts; lost != 0 {
		var names []string
		for _, r := range m.Registers {
			if r.High == 0 && r.Units&lost != 0 {
				names = append(names, r.Name)
			}
		}
		handler := g.state.Function().Source
		fault.Raise(source.Errorf(handler.Pos, "the handler %s may change %s, which a handler on the %s cannot preserve", handler.Name, strings.Join(names, ", "), m.Title).
			Notef("the convention lists under `interrupts` the registers that it can"))
	}
}
