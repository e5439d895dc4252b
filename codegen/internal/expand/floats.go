package expand

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// floats is the stage that does lacked operators on floats in software. A float of a lacked type becomes the integer that has its bits.
type floats struct{ *function }

func (f *function) softenFloats() {
	s := floats{f}
	if s.isSoft(f.Result) || slices.ContainsFunc(f.Locals, func(v ir.Variable) bool { return s.isSoft(v.Type) && !v.Array }) {
		f.Result, f.Locals, f.changed = s.retyped(f.Result), slices.Clone(f.Locals), true
		for i, v := range f.Locals {
			if !v.Array {
				f.Locals[i].Type = s.retyped(v.Type)
			}
		}
	}
	f.run(s)
}

func (s floats) isSoft(t ir.Type) bool { return t.IsFloat() && !s.native[t] }

func (s floats) retyped(t ir.Type) ir.Type {
	if s.isSoft(t) {
		return carrier(t)
	}
	return t
}

func (s floats) concerns(tokens []ir.Token) bool {
	return s.isSoft(tokens[0].Type) || s.isLacked(tokens[0])
}

func (s floats) isLacked(t ir.Token) bool {
	c := s.classOf(t)
	return machine.CanLack(c.Op) && (c.Type.IsFloat() || c.From.IsFloat()) && !s.admits[c.Op][c.Type][c.From]
}

func (s floats) value(n *node) *node {
	if !s.isLacked(n.Token) {
		if n.Op == ir.Const && s.isSoft(n.Type) {
			var memory [8]byte
			s.layout.Encode(memory[:], n.Type, n.Value)
			n.Value = s.layout.Decode(memory[:], carrier(n.Type))
		}
		n.Type = s.retyped(n.Type)
		return n
	}
	n.kids[0] = s.integer(n.kids[0])
	result := s.compute(s.classOf(n.Token), n.kids)
	if n.Type == ir.Ptr {
		return conversion(ir.SignExtend, ir.Ptr, result)
	}
	return result
}

func (s floats) compute(c machine.Terminal, operands []*node) *node {
	if call := s.named(c, operands...); call != nil {
		call.Type = s.retyped(call.Type)
		return call
	}
	x := operands[0]
	switch c.Op {
	case ir.IntToFloat:
		return s.fromInteger(c.Type, x)
	case ir.FloatToInt:
		return s.toInteger(c.Type, c.From, x)
	case ir.FloatToFloat:
		return s.fromBits(c.Type, s.call(helper{"convert", c.From, c.Type}, s.bitsOf(x)))
	case ir.Neg:
		return s.fromBits(c.Type, binary(ir.Xor, s.bitsOf(x), signBit(carrier(c.Type))))
	}
	name := [...]string{"sum", "difference", "product", "quotient"}[c.Op-ir.Add]
	return s.fromBits(c.Type, s.call(helper{name, c.Type, 0}, s.bitsOf(x), s.bitsOf(operands[1])))
}

// converter returns the widest integer type, a word at least, that the machine converts to a float or from one. It is Void if there is none.
func (e *Expander) converter(op ir.Op, float ir.Type) ir.Type {
	for t := ir.Quad; t >= ir.Word; t-- {
		if op == ir.IntToFloat && e.admits[op][float][t] || op == ir.FloatToInt && e.admits[op][t][float] {
			return t
		}
	}
	return ir.Void
}

func (s floats) fromInteger(t ir.Type, x *node) *node {
	if best := s.converter(ir.IntToFloat, t); best >= x.Type {
		return conversion(ir.IntToFloat, t, resize(ir.SignExtend, best, x))
	} else if best != ir.Void {
		return s.call(helper{"from_digits", t, x.Type}, x)
	}
	wide := max(x.Type, carrier(t))
	return s.fromBits(t, s.call(helper{"from", t, wide}, resize(ir.SignExtend, wide, x)))
}

func (s floats) toInteger(to, t ir.Type, x *node) *node {
	if best := s.converter(ir.FloatToInt, t); best >= to {
		return resize(ir.SignExtend, to, conversion(ir.FloatToInt, best, x))
	} else if best != ir.Void {
		return s.call(helper{"to_digits", t, to}, x)
	}
	return resize(ir.SignExtend, to, s.call(helper{"to", t, max(to, carrier(t))}, s.bitsOf(x)))
}

// bitsOf and fromBits pass a float that the machine has through memory.
func (s floats) bitsOf(x *node) *node {
	if !x.Type.IsFloat() {
		return x
	}
	return s.reinterpret(x, carrier(x.Type), s.scratch(x.Type))
}

func (s floats) fromBits(t ir.Type, bits *node) *node {
	if s.isSoft(t) {
		return bits
	}
	return s.reinterpret(bits, t, s.scratch(t))
}

func (s floats) reinterpret(x *node, t ir.Type, memory *node) *node {
	s.assign(load(x.Type, memory, 0), x)
	return s.save(load(t, memory, 0))
}

func (s floats) statement(n *node) {
	if s.isLacked(n.Token) {
		s.branch(n.Op, n.Type, n.kids[0], n.kids[1], n.kids[2])
		return
	}
	if n.Type = s.retyped(n.Type); n.Op == ir.Assign || n.Op == ir.VaArg {
		n.kids[0].Type = n.Type
	}
	s.emit(n)
}

func (s floats) branch(op ir.Op, t ir.Type, x, y, label *node) {
	switch {
	case s.has(mirrored[op], t):
		s.branchIf(mirrored[op], y, x, label)
	case isEquality(op) && s.has(negated[op], t):
		past := s.newLabel()
		s.branchIf(negated[op], x, y, past)
		s.jump(label)
		s.place(past)
	default:
		// The helper's answer for a NaN is 1, so that only "!=" holds.
		if op == ir.Gt || op == ir.Ge {
			op, x, y = mirrored[op], y, x
		}
		s.branchIf(op, s.call(helper{"compare", t, 0}, s.bitsOf(x), s.bitsOf(y)), constant(ir.Byte, 0), label)
	}
}
