package expand

import (
	"slices"

	"github.com/affix/affix/ir"
)

var (
	// mirrored is the relation with its operands exchanged.
	mirrored = [...]ir.Op{ir.Eq: ir.Eq, ir.Ne: ir.Ne, ir.Lt: ir.Gt, ir.Le: ir.Ge, ir.Gt: ir.Lt, ir.Ge: ir.Le,
		ir.LtU: ir.GtU, ir.LeU: ir.GeU, ir.GtU: ir.LtU, ir.GeU: ir.LeU}
	// negated is the relation that holds of two integers when it does not.
	negated = [...]ir.Op{ir.Eq: ir.Ne, ir.Ne: ir.Eq, ir.Lt: ir.Ge, ir.Le: ir.Gt, ir.Gt: ir.Le, ir.Ge: ir.Lt,
		ir.LtU: ir.GeU, ir.LeU: ir.GtU, ir.GtU: ir.LeU, ir.GeU: ir.LtU}
)

func isEquality(op ir.Op) bool { return op == ir.Eq || op == ir.Ne }

// unsigned and signed take a relation of order.
func unsigned(op ir.Op) ir.Op { return ir.LtU + (op-ir.Lt)%4 }
func signed(op ir.Op) ir.Op   { return ir.Lt + (op-ir.Lt)%4 }

func (f *function) branchIf(op ir.Op, x, y, label *node) { f.emit(apply(op, x.Type, x, y, label)) }

// canCompare reports whether a relation takes no more than exchanging operands and branching over a jump.
func (o operators) canCompare(op ir.Op, t ir.Type) bool {
	return slices.ContainsFunc([]ir.Op{op, mirrored[op], negated[op], mirrored[negated[op]]}, func(op ir.Op) bool { return o.can(op, t) })
}

func (o operators) branch(op ir.Op, x, y, label *node) {
	t := x.Type
	promote := func(wide ir.Type) {
		extend := ir.SignExtend
		if op >= ir.LtU || isEquality(op) && o.admits[ir.ZeroExtend][wide][t] {
			extend = ir.ZeroExtend
		}
		o.branch(op, o.resize(extend, wide, x), o.resize(extend, wide, y), label)
	}
	switch wide := o.wider(t, func(w ir.Type) bool { return o.canCompare(op, w) }); {
	case o.can(op, t):
		o.branchIf(op, x, y, label)
	case o.can(mirrored[op], t):
		o.branchIf(mirrored[op], y, x, label)
	case o.canCompare(op, t):
		past := o.newLabel()
		o.branch(negated[op], x, y, past)
		o.jump(label)
		o.place(past)
	case (op == ir.Lt || op == ir.Ge) && y.is(0) && o.canCompare(ir.LtU, t):
		o.branch(negated[unsigned(op)], x, signBit(t), label)
	case (op == ir.Lt || op == ir.Ge) && y.is(0) && o.canCompare(ir.Eq, t):
		o.branchOnSign(op == ir.Lt, x, label)
	case wide != ir.Void:
		promote(wide)
	case isEquality(op) && (o.canCompare(ir.Lt, t) || o.canCompare(ir.LtU, t)):
		// Only 0 is below 1 without sign.
		o.branch([...]ir.Op{ir.LtU, ir.GeU}[op-ir.Eq], o.binary(ir.Sub, x, y), constant(t, 1), label)
	case !isEquality(op) && (o.canCompare(ir.Lt, t) || o.canCompare(ir.LtU, t)):
		// Turning over the top bits turns either order into the other.
		o.branch(signed(op)+unsigned(op)-op, o.binary(ir.Add, x, signBit(t)), o.binary(ir.Add, y, signBit(t)), label)
	case o.canCompare(ir.Eq, t):
		o.branchByBorrow(op, x, y, label)
	default:
		promote(o.piece(ir.Quad))
	}
}

func (o operators) branchOnSign(isSet bool, x, label *node) {
	op := ir.Eq
	if isSet {
		op = ir.Ne
	}
	o.branch(op, o.binary(ir.And, x, signBit(x.Type)), constant(x.Type, 0), label)
}

// branchByBorrow orders two integers by their top bits if those differ, and otherwise by that of their difference.
func (o operators) branchByBorrow(op ir.Op, x, y, label *node) {
	if signed(op) == ir.Gt || signed(op) == ir.Le {
		op, x, y = mirrored[op], y, x
	}
	x, y = o.share(x), o.share(y)
	first, second := x, y
	if op >= ir.LtU {
		first, second = y, x
	}
	second = o.share(o.unary(ir.Not, second))
	borrow := o.binary(ir.Or, o.binary(ir.And, first, second), o.binary(ir.And, o.binary(ir.Or, first, second), o.binary(ir.Sub, x, y)))
	o.branchOnSign(signed(op) == ir.Lt, borrow, label)
}

// A run is the indices, from first up to the next run's, that a switch sends to one label.
type run struct {
	first int64
	label *node
}

// dispatch does a switch at a wider type, or else by a binary search.
func (o operators) dispatch(n *node) {
	index, otherwise, table := o.integer(n.kids[0]), n.kids[1], n.kids[2:]
	t := index.Type
	if wide := o.widerWith(ir.Switch, t); wide != ir.Void {
		n.Type, n.kids[0] = wide, o.resize(ir.ZeroExtend, wide, index)
		o.emit(newNode(n.Token, n.kids...))
		return
	} else if !o.native[t] && (t > ir.Word || len(table) <= 256) {
		o.emit(n)
		return
	}
	var runs []run
	for i, label := range slices.Concat(table, []*node{otherwise}) {
		if uint64(i) <= t.Unsigned(-1) && (i == 0 || label.Value != runs[len(runs)-1].label.Value) {
			runs = append(runs, run{int64(i), label})
		}
	}
	o.search(o.share(index), runs)
}

func (o operators) search(index *node, runs []run) {
	middle := len(runs) / 2
	switch bound := constant(index.Type, runs[middle].first); {
	case len(runs) == 1:
		o.jump(runs[0].label)
	case middle == 1:
		o.branch(ir.LtU, index, bound, runs[0].label)
		o.search(index, runs[1:])
	default:
		upper := o.newLabel()
		o.branch(ir.GeU, index, bound, upper)
		o.search(index, runs[:middle])
		o.place(upper)
		o.search(index, runs[middle:])
	}
}
