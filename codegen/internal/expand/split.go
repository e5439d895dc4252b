package expand

import (
	"slices"

	"github.com/affix/affix/ir"
)

// A splitter is the stage that does the widest lacked integer in halves. An operand of that type becomes a pair.
type splitter struct {
	*function
	wide, half ir.Type
	result     *node // the parameter that says where the result goes
	marker     *node
	highFirst  bool // in memory, and so among arguments and locals
}

func (f *function) split(t ir.Type) {
	s := &splitter{function: f, wide: t, half: t - 1, highFirst: f.offset(t, t-1, 1) == 0}
	if f.Result == t || slices.ContainsFunc(f.Locals, s.splits) {
		s.splitLocals()
	}
	f.run(s)
}

func (s *splitter) splits(v ir.Variable) bool { return v.Type == s.wide && !v.Array }

// splitLocals leaves the tokens of a wide local with the number of its first half.
func (s *splitter) splitLocals() {
	var locals []ir.Variable
	if s.Result == s.wide {
		s.Result, s.result = ir.Void, local(ir.Ptr, 0)
		locals = append(locals, ir.Variable{Name: s.newName("result"), Storage: ir.Scalar(ir.Ptr)})
	}
	params, moved := len(locals), make([]ir.LocalID, len(s.Locals))
	for i, v := range s.Locals {
		if moved[i] = ir.LocalID(len(locals)); !s.splits(v) {
			locals = append(locals, v)
		} else {
			for _, suffix := range inOrder(s, ".low", ".high") {
				name := s.newName(v.Name + suffix)
				locals, s.made[name] = append(locals, ir.Variable{Name: name, Storage: ir.Scalar(s.half)}), s.made[v.Name]
			}
		}
		if i < s.Params {
			params = len(locals)
		}
	}
	s.renumber(locals, params, moved)
}

// inOrder puts halves in the order that they have in memory, or takes them back.
func inOrder[T any](s *splitter, low, high T) []T {
	if s.highFirst {
		return []T{high, low}
	}
	return []T{low, high}
}

func (s *splitter) concerns(tokens []ir.Token) bool { return tokens[0].Type == s.wide }

func (s *splitter) value(n *node) *node {
	switch {
	case n.Op == ir.Call && n.Type == s.wide:
		memory := s.scratch(s.wide)
		s.emit(s.splitCall(n, memory))
		return s.halves(load(s.wide, memory, 0))
	case n.Op == ir.Call:
		return s.splitCall(n, nil)
	case n.From == s.wide:
		return s.convertFrom(n)
	case n.Type != s.wide:
		return n
	case n.Op.IsConversion():
		return s.convertTo(n)
	}
	switch n.Op {
	case ir.Const:
		return pair(constant(s.half, n.Value), constant(s.half, n.Value>>width(s.half)))
	case ir.Not:
		return pair(apply(ir.Not, s.half, n.kids[0].low()), apply(ir.Not, s.half, n.kids[0].high()))
	case ir.And, ir.Or, ir.Xor:
		return pair(binary(n.Op, n.kids[0].low(), n.kids[1].low()), binary(n.Op, n.kids[0].high(), n.kids[1].high()))
	case ir.Neg:
		return s.sum(ir.Sub, pair(constant(s.half, 0), constant(s.half, 0)), n.kids[0])
	case ir.Add, ir.Sub:
		return s.sum(n.Op, n.kids[0], n.kids[1])
	case ir.Shl, ir.Shr, ir.ShrU:
		return s.shift(n.Op, n.kids[0], int(n.kids[1].Value))
	}
	halves := s.halves(n)
	if n.Volatile {
		for _, i := range inOrder(s, 0, 1) {
			halves.kids[i] = s.save(halves.kids[i])
		}
	}
	return pair(halves.low(), halves.high())
}

// halves takes a local or a load.
func (s *splitter) halves(n *node) *node {
	if n.Op == ir.Local {
		ids := inOrder(s, n.Local(), n.Local()+1)
		return pair(local(s.half, ids[0]), local(s.half, ids[1]))
	}
	address := n.kids[0]
	if isDisplaced := address.Op == ir.Add && address.Span == 3 && address.reads == 0 && address.kids[1].Op == ir.Const; !isDisplaced {
		address = s.share(address)
	}
	var halves [2]*node
	for i, kind := range [...]reads{lowHalves, highHalves} {
		halves[i] = load(s.half, address, s.offset(s.wide, s.half, i))
		halves[i].Volatile, halves[i].reads = n.Volatile, kind
	}
	return pair(halves[0], halves[1])
}

// splitCall passes halves as two arguments, after the address for a wide result.
func (s *splitter) splitCall(n, result *node) *node {
	token, operands := n.Token, []*node{n.kids[0]}
	if result != nil {
		token.Type, operands = ir.Void, append(operands, result)
	}
	oldFixed, isVariadic := n.Variadic()
	fixed := len(operands) - 1
	for i, argument := range n.kids[1:] {
		if argument.isPair() {
			operands = append(operands, inOrder(s, argument.low(), argument.high())...)
		} else {
			operands = append(operands, argument)
		}
		if i < oldFixed {
			fixed = len(operands) - 1
		}
	}
	if token.Value = int64(len(operands) - 1); isVariadic {
		token.Value |= int64(fixed+1) << 32
	}
	return newNode(token, operands...)
}

func (s *splitter) convertFrom(n *node) *node {
	x, c := n.kids[0], s.classOf(n.Token)
	result := resize(ir.ZeroExtend, c.Type, x.low())
	if c.Op != ir.Truncate {
		result = binary(ir.Or, shiftBy(ir.Shl, resize(c.Op, c.Type, x.high()), width(s.half)), result)
	}
	if n.Type == ir.Ptr {
		return conversion(ir.SignExtend, ir.Ptr, result)
	}
	return result
}

func (s *splitter) convertTo(n *node) *node {
	x, op := s.integer(n.kids[0]), s.classOf(n.Token).Op
	switch op {
	case ir.Truncate:
		x = s.share(x)
		return pair(resize(op, s.half, x), resize(op, s.half, shiftBy(ir.ShrU, x, width(s.half))))
	case ir.ZeroExtend:
		return pair(resize(op, s.half, x), constant(s.half, 0))
	}
	return s.signExtended(resize(op, s.half, x))
}

func (s *splitter) signExtended(low *node) *node {
	low = s.share(low)
	return pair(low, shiftBy(ir.Shr, low, width(s.half)-1))
}

func (s *splitter) statement(n *node) {
	switch {
	case n.Op == ir.Call && n.Type == s.wide:
		s.emit(s.splitCall(n, s.scratch(s.wide)))
	case n.Op == ir.Call:
		s.emit(s.splitCall(n, nil))
	case n.Type != s.wide:
		s.emit(n)
	case n.Op == ir.Assign:
		s.assignPair(s.halves(n.kids[0]), n.kids[1])
	case n.Op == ir.Return:
		// Nothing else refers to the caller's memory for the result.
		result := s.halves(load(s.wide, s.result, 0))
		s.assign(result.low(), n.kids[0].low())
		s.assign(result.high(), n.kids[0].high())
		s.emit(apply(ir.Return, ir.Void))
	case n.Op == ir.VaArg:
		halves, list := s.halves(n.kids[0]), s.share(n.kids[1])
		for _, half := range inOrder(s, halves.low(), halves.high()) {
			s.emit(apply(ir.VaArg, s.half, half, list))
		}
	case n.Op == ir.Switch:
		index := n.kids[0]
		s.branchIf(ir.Ne, index.high(), constant(s.half, 0), n.kids[1])
		n.Type, n.kids[0] = s.half, index.low()
		s.emit(newNode(n.Token, n.kids...))
	default:
		s.compare(n.Op, n.kids[0], n.kids[1], n.kids[2])
	}
}

// assignPair writes first a half that the other's value does not read, if there is one. Volatile halves go in order of address.
func (s *splitter) assignPair(to, value *node) {
	changes := func(first, second int) bool {
		if place := to.kids[first]; place.Op == ir.Local {
			return value.kids[second].mayRead(place)
		}
		// A destination does not partly overlap an operand of its type.
		return value.kids[second].reads&^to.kids[second].reads != 0
	}
	order := inOrder(s, 0, 1)
	if changes(order[0], order[1]) && !changes(order[1], order[0]) && !to.low().Volatile {
		slices.Reverse(order)
	}
	last := value.kids[order[1]]
	if changes(order[0], order[1]) {
		last = s.save(last)
	}
	s.assign(to.kids[order[0]], value.kids[order[0]])
	s.assign(to.kids[order[1]], last)
}

// compare goes by the high halves unless they are equal. The low ones have no sign.
func (s *splitter) compare(op ir.Op, x, y, label *node) {
	switch order := signed(max(op, ir.Lt)); {
	case isEquality(op) && y.low().is(0) && y.high().is(0):
		s.branchIf(op, binary(ir.Or, x.low(), x.high()), y.low(), label)
	case op == ir.Ne:
		s.branchIf(op, x.low(), y.low(), label)
		s.branchIf(op, x.high(), y.high(), label)
	case op == ir.Eq:
		past := s.newLabel()
		s.branchIf(ir.Ne, x.low(), y.low(), past)
		s.branchIf(op, x.high(), y.high(), label)
		s.place(past)
	case (order == ir.Lt || order == ir.Ge) && y.low().is(0), (order == ir.Le || order == ir.Gt) && y.low().is(-1):
		s.branchIf(op, x.high(), y.high(), label)
	default:
		past, left, right := s.newLabel(), s.share(x.high()), s.share(y.high())
		s.branchIf(op-(op-ir.Lt)%2, left, right, label)
		s.branchIf(ir.Ne, left, right, past)
		s.branchIf(unsigned(op), x.low(), y.low(), label)
		s.place(past)
	}
}
