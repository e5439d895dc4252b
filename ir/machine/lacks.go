package machine

import (
	"fmt"
	"slices"

	"github.com/affix/affix/ir"
)

// A Lack is a type or an operator that the code generator builds from those that the machine has.
// A type has the Op Invalid. In an operator, a Void type stands for any.
type Lack struct {
	Terminal
	Helper string // the function of the run-time support that does the operator, if there is one
}

// Covers reports whether tokens of a class are among those lacked.
func (l Lack) Covers(t Terminal) bool {
	return l.Op == t.Op && (l.Type == ir.Void || l.Type == t.Type) && (l.From == ir.Void || l.From == t.From)
}

// Has reports whether the machine itself has a type. Its Layout also has those that it lacks.
func (m *Machine) Has(t ir.Type) bool {
	return m.Layout.Has(t) && !m.lacks(Terminal{Type: m.Layout.Resolve(t)})
}

func (m *Machine) lacks(t Terminal) bool {
	return slices.ContainsFunc(m.Lacks, func(l Lack) bool { return l.Covers(t) })
}

// CanLack reports whether op is one that computes or decides something, and so may be built from others.
func CanLack(op ir.Op) bool { return op >= ir.Neg && op <= ir.ShrU || op.IsBranch() || op == ir.Switch }

// FullLayout returns the layout with every type. One that was not there lies in memory as its parts do.
func (m *Machine) FullLayout() ir.Layout {
	full := m.Layout
	for t := ir.Word; t < ir.Ptr; t++ {
		if full.Has(t) {
			continue
		}
		model := full.Formats[t-1]
		if t.IsFloat() {
			model = full.Formats[carrier(t)]
		} else if t == ir.Word {
			model.Order = full.Formats[full.Pointer].Order
		}
		full.Formats[t] = ir.DefaultLayout().Formats[t]
		full.Formats[t].Align, full.Formats[t].Order = model.Align, model.Order
	}
	return full
}

// carrier returns the integer type that is as wide as a floating one.
func carrier(t ir.Type) ir.Type { return t - ir.Float + ir.Long }

// Unsupplied says why what the machine lacks cannot all be built from what it has. It returns "" if it can.
func (m *Machine) Unsupplied() string {
	if len(m.Lacks) == 0 {
		return ""
	}
	for _, fault := range []func() string{m.typeFault, m.integerFault, m.floatFault} {
		if why := fault(); why != "" {
			return why
		}
	}
	return ""
}

func (m *Machine) typeFault() string {
	switch {
	case !m.Has(ir.Byte):
		return "there is nothing narrower to build a byte from"
	case !m.Has(ir.Ptr):
		return fmt.Sprintf("an address is a %s, and has to fit in a register or a pair", m.Layout.Pointer)
	case !m.Has(m.Layout.Int):
		return fmt.Sprintf("an int is a %s, and has to fit in a register or a pair", m.Layout.Int)
	}
	full := m.FullLayout()
	for t := ir.Word; t < ir.Ptr; t++ {
		if m.Has(t) {
			continue
		}
		part := t - 1
		if t.IsFloat() {
			part = carrier(t)
		}
		order, partOrder := full.Formats[t].Order, full.Formats[part].Order
		if part != ir.Byte && order != partOrder && (part != ir.Word || order == ir.BigEndian || partOrder == ir.BigEndian) {
			return fmt.Sprintf("a %s is built from the type %s, whose bytes lie in another order", t, part)
		}
		for !m.Has(part) {
			part--
		}
		if full.Align(t) < full.Align(part) {
			return fmt.Sprintf("a %s is built from the type %s, which is more strictly aligned", t, part)
		}
	}
	return ""
}

// Narrower types can borrow the operators of the widest, and the rest follow from these few.
func (m *Machine) integerFault() string {
	widest, pointer := ir.Quad, m.Layout.Pointer
	for !m.Has(widest) {
		widest--
	}
	hasAny := func(t ir.Type, ops ...ir.Op) bool {
		return slices.ContainsFunc(ops, func(op ir.Op) bool { return m.Admits(Terminal{Op: op, Type: t}) })
	}
	needs := func(what string) string {
		return fmt.Sprintf("the other operators are built from %s, which the widest integer, a %s, must keep", what, widest)
	}
	switch {
	case !hasAny(pointer, ir.Add):
		return fmt.Sprintf(`addresses are computed with "+".%s`, pointer)
	case !hasAny(pointer, ir.GeU) && slices.ContainsFunc(m.Types[:], func(t Type) bool { return len(t.Variadic) > 0 }):
		return fmt.Sprintf(`variable arguments that come in registers are counted with ">=u".%s`, pointer)
	case !hasAny(widest, ir.Add):
		return needs(`"+"`)
	case !hasAny(widest, ir.Sub, ir.Neg, ir.Not, ir.Xor):
		return needs(`one of "-", "neg", "~" and "^"`)
	case !hasAny(widest, ir.And, ir.Or):
		return needs(`one of "&" and "|"`)
	case !hasAny(widest, ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.Gt, ir.Ge, ir.LtU, ir.LeU, ir.GtU, ir.GeU):
		return needs("some comparison")
	}
	return ""
}

// Software knows only IEEE floats. In another format, a type needs all its operators but a few that follow from the rest.
func (m *Machine) floatFault() string {
	full := m.FullLayout()
	for t := ir.Float; t <= ir.Double; t++ {
		format, ieee := full.Formats[t], ir.DefaultLayout().Formats[t]
		if ieee.Align, ieee.Order = format.Align, full.Formats[carrier(t)].Order; format == ieee {
			continue
		}
		other := ir.Float + ir.Double - t
		needed := [][]Terminal{{{Op: ir.Add}}, {{Op: ir.Sub}}, {{Op: ir.Mul}}, {{Op: ir.Div}}, {{Op: ir.Neg}},
			{{Op: ir.Eq}, {Op: ir.Ne}}, {{Op: ir.Lt}, {Op: ir.Gt}}, {{Op: ir.Le}, {Op: ir.Ge}}}
		for _, choices := range needed {
			for i := range choices {
				choices[i].Type = t
			}
		}
		var from, to []Terminal
		for integer := ir.Word; integer <= ir.Quad; integer++ {
			from, to = append(from, Terminal{ir.IntToFloat, t, integer}), append(to, Terminal{ir.FloatToInt, integer, t})
		}
		if needed = append(needed, from, to); m.Layout.Has(other) {
			needed = append(needed, []Terminal{{ir.FloatToFloat, t, other}}, []Terminal{{ir.FloatToFloat, other, t}})
		}
		for _, choices := range needed {
			isNamed := len(choices) == 1 && m.HelperFor(choices[0]) != ""
			if !isNamed && !slices.ContainsFunc(choices, m.Admits) {
				return fmt.Sprintf("%s would be done in software, which takes a %s for an IEEE one whose bytes lie as a %s's do", choices[0], t, carrier(t))
			}
		}
	}
	return ""
}

// HelperFor returns the function that the description names for a lacked operator, or "".
func (m *Machine) HelperFor(t Terminal) string {
	for _, l := range m.Lacks {
		if l.Helper != "" && l.Terminal == t {
			return l.Helper
		}
	}
	return ""
}
