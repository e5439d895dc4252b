package ir

import "math"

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
		bits, _ = l.floatFormat(t).pack(math.Float64frombits(bits))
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
		return int64(math.Float64bits(l.floatFormat(t).unpack(bits)))
	}
	return t.Wrap(int64(bits))
}

// Representable reports whether a value, given as in a Const token, is within the range of type t.
// Integers always are, since they wrap; so are floats too small to tell from zero.
func (l *Layout) Representable(t Type, value int64) bool {
	if !t.IsFloat() {
		return true
	}
	_, ok := l.floatFormat(t).pack(math.Float64frombits(uint64(value)))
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

// A floatFormat is a Format with the measures that follow from the type's size.
type floatFormat struct {
	Format
	fractionBits int
	sign         uint64
	infinity     uint64 // the exponent field, all ones
}

func (l *Layout) floatFormat(t Type) floatFormat {
	f := floatFormat{Format: l.Formats[t], sign: 1 << (8*t.Size() - 1)}
	f.fractionBits = 8*t.Size() - 1 - f.ExponentBits
	f.infinity = f.sign - 1<<f.fractionBits
	return f
}

// pack returns the bits nearest to x, and whether x is in range.
func (f floatFormat) pack(x float64) (bits uint64, ok bool) {
	bits, ok = f.packMagnitude(math.Abs(x))
	if math.Signbit(x) && (bits != 0 || !f.Finite) {
		bits |= f.sign
	}
	return bits, ok
}

func (f floatFormat) packMagnitude(x float64) (bits uint64, ok bool) {
	largest, overflow, round := f.infinity-1, f.infinity, math.RoundToEven
	if f.Finite {
		largest, overflow, round = f.sign-1, f.sign-1, math.Round
	}
	switch {
	case x == 0:
		return 0, true
	case math.IsNaN(x):
		return overflow | 1<<(f.fractionBits-1), !f.Finite
	case math.IsInf(x, 0):
		return overflow, !f.Finite
	}
	exponent := math.Ilogb(x) + f.Bias
	if exponent >= 1<<f.ExponentBits {
		return overflow, false
	}
	if !f.Finite {
		exponent = max(exponent, 1) // subnormals share the smallest exponent
	}
	// Adding the hidden bit into the exponent field also takes care of a carry from rounding.
	significand := uint64(round(math.Ldexp(x, f.fractionBits+f.Bias-exponent)))
	if f.Finite && exponent-1+int(significand>>f.fractionBits) < 1 {
		return 0, true
	}
	bits = uint64(exponent-1)<<f.fractionBits + significand
	if bits > largest {
		return overflow, false
	}
	return bits, true
}

func (f floatFormat) unpack(bits uint64) float64 {
	hidden := uint64(1) << f.fractionBits
	exponent, fraction := int(bits&f.infinity>>f.fractionBits), bits&(hidden-1)
	var x float64
	switch special := !f.Finite && bits&f.infinity == f.infinity; {
	case special && fraction == 0:
		x = math.Inf(1)
	case special:
		x = math.NaN()
	case exponent == 0 && f.Finite:
		return 0
	case exponent == 0:
		x = math.Ldexp(float64(fraction), 1-f.Bias-f.fractionBits)
	default:
		x = math.Ldexp(float64(hidden|fraction), exponent-f.Bias-f.fractionBits)
	}
	if bits&f.sign != 0 {
		return math.Copysign(x, -1)
	}
	return x
}
