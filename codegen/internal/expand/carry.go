package expand

import "github.com/affix/affix/ir"

// sum adds or subtracts pairs.
func (s *splitter) sum(op ir.Op, x, y *node) *node {
	if op == ir.Add && (x.low().Op == ir.Const || y.isSpare || s.isTarget(y)) && !s.isTarget(x) {
		x, y = y, x
	}
	switch {
	case op == ir.Add && x.Span == 3 && x.reads == 0 && x.low().Token == y.low().Token && x.high().Token == y.high().Token:
		return s.shift(ir.Shl, x, 1)
	case y.low().is(0) || op == ir.Add && x.low().is(0):
		return pair(binary(op, x.low(), y.low()), binary(op, x.high(), y.high()))
	}
	total := s.accumulator(x, y)
	s.changeOrMark(op-ir.Add+ir.AddPair, total, y)
	return total
}

func (s *splitter) isTarget(x *node) bool {
	return s.target != nil && s.target.Op == ir.Local && s.halves(s.target).low().Token == x.low().Token
}

// accumulator returns a pair of variables that hold x, may be changed, and are not read by other, which may be nil.
// If it can, it is the variable that the statement assigns.
func (s *splitter) accumulator(x, other *node) *node {
	var to *node
	if s.target != nil && s.target.Op == ir.Local {
		to = s.halves(s.target)
	}
	if to == nil || other != nil && (other.mayRead(to.low()) || other.mayRead(to.high())) {
		if x.isSpare {
			return x
		}
		to = pair(s.temporary(s.half), s.temporary(s.half))
	}
	s.assignPair(to, x)
	to.isSpare = true
	return to
}

func (s *splitter) shift(op ir.Op, x *node, places int) *node {
	size, zero := width(s.half), constant(s.half, 0)
	switch {
	case op == ir.Shl && places >= size:
		return pair(zero, shiftBy(op, x.low(), places-size))
	case op == ir.ShrU && places >= size:
		return pair(shiftBy(op, x.high(), places-size), zero)
	case places >= size:
		return s.signExtended(shiftBy(op, x.high(), places-size))
	case !s.hasShifts(s.piece(s.half)) || places == 1 && s.has(op-ir.Shl+ir.ShlPair, s.piece(s.half)):
		x = s.accumulator(x, nil)
		for range places {
			s.changeOrMark(op-ir.Shl+ir.ShlPair, x, nil)
		}
		return x
	case op == ir.Shl:
		low := s.share(x.low())
		return pair(shiftBy(op, low, places), binary(ir.Or, shiftBy(op, x.high(), places), shiftBy(ir.ShrU, low, size-places)))
	}
	high := s.share(x.high())
	return pair(binary(ir.Or, shiftBy(ir.ShrU, x.low(), places), shiftBy(ir.Shl, high, size-places)), shiftBy(op, high, places))
}

// change does an operator on a pair of variables, and finds the carry by a comparison. It reads the low half of y twice.
func (f *function) change(op ir.Op, x, y *node) {
	low, high, t := x.low(), x.high(), x.low().Type
	past, zero, one := f.newLabel(), constant(t, 0), constant(t, 1)
	switch op {
	case ir.AddPair:
		f.assign(high, apply(ir.Add, t, high, y.high()))
		f.assign(low, apply(ir.Add, t, low, y.low()))
		f.branchIf(ir.GeU, low, y.low(), past)
		f.assign(high, apply(ir.Add, t, high, one))
		f.place(past)
	case ir.SubPair:
		f.assign(high, apply(ir.Sub, t, high, y.high()))
		f.branchIf(ir.GeU, low, y.low(), past)
		f.assign(high, apply(ir.Sub, t, high, one))
		f.place(past)
		f.assign(low, apply(ir.Sub, t, low, y.low()))
	case ir.ShlPair:
		f.assign(high, shiftBy(ir.Shl, high, 1))
		f.branchIf(ir.Ge, low, zero, past)
		f.assign(high, apply(ir.Add, t, high, one))
		f.place(past)
		f.assign(low, shiftBy(ir.Shl, low, 1))
	default:
		f.assign(low, shiftBy(ir.ShrU, low, 1))
		f.branchIf(ir.Eq, apply(ir.And, t, high, one), zero, past)
		f.assign(low, apply(ir.Add, t, low, signBit(t)))
		f.place(past)
		f.assign(high, shiftBy(op-ir.ShlPair+ir.Shl, high, 1))
	}
}

// Package combine knows those statements, and makes them one if the grammar has the operator. The simplifier would
// rearrange them, so until it has run they are a marker: a call to a local, which is given the halves' addresses.

func (s *splitter) changeOrMark(op ir.Op, x, y *node) {
	if !s.has(op, s.half) {
		if y != nil {
			y = pair(s.share(y.low()), y.high())
		}
		s.change(op, x, y)
		return
	}
	if s.marker == nil {
		s.marker = s.newLocal("carry", ir.ArrayOf(ir.Byte, 1))
		s.made[s.Locals[s.marker.Local()].Name] = markerLocal
	}
	operands := []*node{addressOf(s.marker), constant(ir.Byte, int64(op)), addressOf(x.low()), addressOf(x.high())}
	if y != nil {
		operands = append(operands, y.low(), y.high())
	}
	s.emit(newNode(ir.Token{Op: ir.Call, Value: int64(len(operands) - 1)}, operands...))
}

func (f *function) isMarker(tokens []ir.Token) bool {
	return tokens[0].Op == ir.Call && tokens[1].Op == ir.LocalAddr && f.made[f.Locals[tokens[1].Local()].Name] == markerLocal
}

// markers is the stage that spells them out.
type markers struct{ *function }

func (m markers) concerns(tokens []ir.Token) bool { return m.isMarker(tokens) }

func (m markers) value(n *node) *node { return n }

func (m markers) statement(n *node) {
	half := func(address *node) *node { return local(m.Locals[address.Local()].Type, address.Local()) }
	var y *node
	x := pair(half(n.kids[2]), half(n.kids[3]))
	if len(n.kids) > 4 {
		y = pair(n.kids[4], n.kids[5])
		for i, operand := range y.kids {
			// The low half is written twice, and neither may be changed on the way.
			const longest = 4
			if operand.Span > longest || operand.Op > ir.Load || operand.mayRead(x.low()) || operand.mayRead(x.high()) {
				y.kids[i] = m.save(operand)
			}
		}
	}
	m.change(ir.Op(n.kids[1].Value), x, y)
}
