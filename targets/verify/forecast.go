package verify

import (
	"cmp"
	"math"

	"github.com/affix/affix/ir"
)

// A forecast works out what a case will compute, to solve its addresses and choose its inputs.
// It never judges the machine: the interpreter does.
//
// For := y / a b, the input a = 7, b = 0 is unfit, and a = -7, b = 2 has the traits of a negative dividend and quotient.
type forecast struct {
	slots    []value
	received []*slot
	latest   value     // assigned or compared
	unfit    bool      // something is undefined, inexact, or depends on where data lies
	traits   []feature // how the values stood at each operator
}

func (f *forecast) require(condition bool) { f.unfit = f.unfit || !condition }

// statement reports whether n jumps.
func (f *forecast) statement(n *node) bool {
	switch {
	case n.Op == ir.Assign:
		f.eval(n.kids[0])
		f.slots[n.kids[0].slot.id] = f.eval(n.kids[1])
		f.latest = f.slots[n.kids[0].slot.id]
		f.note(n.Type, f.latest)
	case n.Op == ir.Switch:
		index := f.eval(n.kids[0])
		f.require(index.base == nil)
		beyond := n.Type.Unsigned(index.n) - uint64(n.value.n)
		f.traits = append(f.traits, mix(0, int64(min(beyond+2, 4)), int64(min(n.Type.Unsigned(index.n), 3))))
		f.note(n.Type, index)
	case n.Op.IsBranch():
		a, b := f.eval(n.kids[0]), f.eval(n.kids[1])
		f.require(a.base == nil && b.base == nil)
		f.notePair(n.Type, a, b)
		f.traits = append(f.traits, mix(feature(len(f.traits)), sign(a), sign(f.latest))) // stale flags show where these differ
		f.latest = a
		return related(n.Op, n.Type, a, b)
	case n.Op == ir.Call:
		f.eval(n)
	}
	return n.jumps()
}

func (f *forecast) eval(n *node) value {
	switch {
	case n.Op == ir.Const || n.isAddress():
		return n.value
	case n.Op == ir.Call:
		f.require(f.eval(n.kids[0]) == value{base: n.value.base})
		for i, argument := range n.kids[1:] {
			f.slots[f.received[i].id] = f.eval(argument)
			f.note(argument.Type, f.slots[f.received[i].id])
		}
		if len(n.kids) == 1 {
			return value{}
		}
		return f.slots[f.received[0].id]
	case n.Op == ir.Load:
		f.require(f.eval(n.kids[0]) == value{base: n.slot.cell, n: int64(n.Type.Size())})
		fallthrough
	case n.Op == ir.Global:
		return f.slots[n.slot.id]
	}
	a, b := f.eval(n.kids[0]), value{}
	if len(n.kids) == 2 {
		b = f.eval(n.kids[1])
		f.notePair(n.Type, a, b)
	} else {
		f.note(n.kids[0].Type, a)
	}
	var result value
	if n.Type.IsFloat() {
		result.f = f.floating(n, a, b.f)
	} else {
		f.require(b.base == nil && (a.base == nil || n.Op == ir.Sub || n.Op == ir.Add) || a.base == nil && n.Op == ir.Add)
		result = value{n: n.Type.Wrap(f.integer(n, a, b.n)), base: cmp.Or(a.base, b.base)}
	}
	f.traits = append(f.traits, mix(feature(len(f.traits)), sign(a), sign(b), sign(result)))
	return result
}

func (f *forecast) integer(n *node, operand value, b int64) int64 {
	switch n.Op {
	case ir.SignExtend, ir.Truncate:
		return operand.n
	case ir.ZeroExtend:
		return int64(n.From.Unsigned(operand.n))
	case ir.FloatToInt:
		f.require(math.Abs(operand.f) < math.Ldexp(1, int(bitsOf(n.Type))-1))
		return int64(operand.f)
	}
	result, defined := n.Op.Fold(n.Type, operand.n, b)
	f.require(defined)
	return result
}

// floating requires a result that needs no rounding, so that every format agrees on it.
func (f *forecast) floating(n *node, operand value, b float64) float64 {
	a, r := operand.f, operand.f
	switch n.Op {
	case ir.IntToFloat:
		r = float64(operand.n)
		f.require(operand.base == nil && r < 1<<62 && int64(r) == operand.n)
	case ir.Neg:
		r = -a
	case ir.Sub:
		b = -b
		fallthrough
	case ir.Add:
		r = a + b
		f.require(r-a == b && r-b == a)
	case ir.Mul:
		r = a * b
		f.require(math.FMA(a, b, -r) == 0)
	case ir.Div:
		r = a / b
		f.require(math.FMA(r, b, -a) == 0)
	}
	size := math.Abs(r)
	f.require(math.Float64bits(r) == 0 || 0x1p-64 < size && size < 0x1p64)
	f.require(n.Type == ir.Double || float64(float32(r)) == r)
	return r
}

func related(op ir.Op, t ir.Type, a, b value) bool {
	order := cmp.Compare(a.n, b.n)
	if t.IsFloat() {
		order = cmp.Compare(a.f, b.f)
	} else if op >= ir.LtU {
		order = cmp.Compare(uint64(a.n), uint64(b.n))
	}
	return op.Holds(order)
}

func bitsOf(t ir.Type) int64 { return 8 * int64(t.Size()) }

func sign(v value) int64 { return int64(cmp.Or(cmp.Compare(v.n, 0), cmp.Compare(v.f, 0))) }

// note records the signs of a value and of its halves, since a machine may work on each alone.
func (f *forecast) note(t ir.Type, v value) {
	half := bitsOf(t) / 2
	high, low := value{n: v.n >> half}, value{n: v.n << (64 - half)}
	if t.IsFloat() {
		high, low = value{f: v.f - math.Trunc(v.f)}, value{f: v.f - float64(float32(v.f))}
	}
	f.traits = append(f.traits, mix(feature(len(f.traits)), sign(v), sign(high), sign(low)))
}

// notePair records how two values and their halves compare, with and without sign.
func (f *forecast) notePair(t ir.Type, a, b value) {
	half := bitsOf(t) / 2
	lowA, lowB := a.n<<(64-half), b.n<<(64-half)
	whole := mix(feature(len(f.traits)), int64(cmp.Compare(a.f, b.f)), int64(cmp.Compare(a.n, b.n)), int64(cmp.Compare(uint64(a.n), uint64(b.n))))
	halves := feature(len(f.traits) + 1)
	if a.n>>half == b.n>>half {
		halves = mix(halves, int64(cmp.Compare(lowA, lowB)))
	}
	f.traits = append(f.traits, whole, mix(halves, int64(cmp.Compare(uint64(lowA), uint64(lowB)))))
}
