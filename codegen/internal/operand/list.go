package operand

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// List returns several registers as one operand of an instruction. It is in register mode, with no base.
func List(units machine.Units, t ir.Type) Operand {
	return Operand{Value: int64(units), form: formOf(machine.RegisterMode, t) | listBit}
}

// Listed returns the registers of a list, and none for any other operand.
func (x Operand) Listed() machine.Units {
	if x.form&listBit == 0 {
		return 0
	}
	return machine.Units(x.Value)
}
