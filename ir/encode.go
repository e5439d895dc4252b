package ir

import (
	"math"

	"github.com/affix/affix/ir/internal/floating"
)

// DefaultLayout returns the layout of a 64-bit little-endian machine with IEEE floats and every type.
func DefaultLayout() Layout {
	return Layout{Pointer: Quad, Int: Long, Formats: [NumTypes]Format{
		Byte:   {Align: 1},
		Word:   {Align: 2},
		Long:   {Align: 4},
		Quad:   {Align: 8},
		Float:  {Align: 4, ExponentBits: 8, Bias: 127},
		Double: {Align: 8, ExponentBits: 11, Bias: 1023},
	}}
}

// Encode writes a value of type t, given as in a Const token, to the first Size(t) bytes of dst.
// A float is rounded to the nearest: a tie goes to even, or away from zero in a Finite format.
// One that is not [Layout.Representable] becomes an infinity, or a Finite format's largest value.
func (l *Layout) Encode(dst []byte, t Type, value int64) {
	t = l.Resolve(t)
	bits := uint64(value)
	if t.IsFloat() {
		bits, _ = l.pack(t, value)
	}
	size, order := t.Size(), l.Formats[t].Order
	for i := range size {
		dst[order.place(i, size)] = byte(bits >> (8 * i))
	}
}

// Decode reads a value of type t from src and returns it as in a Const token.
// A float with more precision than a float64 is rounded.
func (l *Layout) Decode(src []byte, t Type) int64 {
	t = l.Resolve(t)
	var bits uint64
	size, order := t.Size(), l.Formats[t].Order
	for i := range size {
		bits |= uint64(src[order.place(i, size)]) << (8 * i)
	}
	if t.IsFloat() {
		return int64(math.Float64bits(l.floatFormat(t).Unpack(bits).Float64()))
	}
	return t.Wrap(int64(bits))
}

// Representable reports whether a value, given as in a Const token, is within the range of type t.
// Integers always are, since they wrap; so are floats too small to tell from zero.
func (l *Layout) Representable(t Type, value int64) bool {
	if !t.IsFloat() {
		return true
	}
	_, ok := l.pack(t, value)
	return ok
}

// place returns where in memory the byte of weight 256^i lies.
func (o ByteOrder) place(i, size int) int {
	switch {
	case o == BigEndian:
		return size - 1 - i
	case o == MiddleEndian && size > 1:
		return (size - 1 - i) ^ 1
	}
	return i
}

func (l *Layout) floatFormat(t Type) floating.Format {
	f := &l.Formats[t]
	return floating.Format{Bits: 8 * t.Size(), ExponentBits: f.ExponentBits, Bias: f.Bias, Finite: f.Finite}
}

func (l *Layout) pack(t Type, value int64) (bits uint64, ok bool) {
	return l.floatFormat(t).Pack(floating.FromFloat64(math.Float64frombits(uint64(value))))
}

// constValue returns x as in a Const of a floating type: the nearest float64. But a Float will be rounded
// again, so a number that is only near a tie between two of them is kept just to its own side of it.
func constValue(t Type, x floating.Number) int64 {
	nearest := x.Float64()
	if order, _ := x.Compare(floating.FromFloat64(nearest)); order != 0 && mayTie(t, nearest) {
		nearest = math.Nextafter(nearest, math.Inf(order))
	}
	return int64(math.Float64bits(nearest))
}

// mayTie reports whether a constant could lie half-way between two Floats, of 24 to 30 bits.
func mayTie(t Type, x float64) bool {
	return t == Float && math.Float64bits(x)<<42 == 0 && float64(float32(x)) != x
}
