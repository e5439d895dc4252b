package interp

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/floating"
	"github.com/affix/affix/ir/internal/fold"
)

// A float is held as the target's own bits, so nothing is lost where it has more than a float64.

func (m *machine) float(t ir.Type, bits int64) floating.Number {
	return m.formats[t].Unpack(uint64(bits))
}

// round returns the value of type t nearest to x.
func (m *machine) round(t ir.Type, x floating.Number) int64 {
	bits, ok := m.formats[t].Pack(x)
	if !ok && m.formats[t].Finite {
		m.trap("floating overflow: %g is out of the range of a %s", x.Float64(), t)
	}
	return int64(bits)
}

func (m *machine) floatBinary(op ir.Op, t ir.Type, left, right int64) int64 {
	x, y := m.float(t, left), m.float(t, right)
	if op == ir.Div && y.IsZero() && m.formats[t].Finite {
		m.trap("division by zero")
	}
	return m.round(t, fold.Floats(m.formats[t], op, x, y))
}

func (m *machine) floatUnary(op ir.Op, t, from ir.Type, operand int64) int64 {
	switch op {
	case ir.Neg:
		return m.round(t, m.float(t, operand).Neg())
	case ir.FloatToFloat:
		return m.round(t, m.float(from, operand))
	case ir.IntToFloat:
		return m.round(t, floating.FromInt(operand))
	}
	x := m.float(from, operand)
	magnitude, ok := x.Whole()
	whole, most := int64(magnitude), t.Unsigned(-1)>>1
	if x.Signbit() {
		whole, most = -whole, most+1
	}
	if !ok || magnitude > most {
		m.trap("conversion out of range: %g does not fit in a %s", x.Float64(), t)
	}
	return whole
}

func (m *machine) floatsHold(op ir.Op, t ir.Type, x, y int64) bool {
	return fold.FloatsHold(op, m.float(t, x), m.float(t, y))
}
