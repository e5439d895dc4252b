package floating

// A Format is the floating part of an ir.Format, with the size of a value in bits.
type Format struct {
	Bits, ExponentBits, Bias, Guard int
	Finite                          bool
}

var host = Format{Bits: 64, ExponentBits: 11, Bias: 1023}

func (f Format) fractionBits() int { return f.Bits - 1 - f.ExponentBits }
func (f Format) sign() uint64      { return 1 << (f.Bits - 1) }

// infinity returns the exponent field, all ones.
func (f Format) infinity() uint64 { return f.sign() - 1<<f.fractionBits() }

// Pack returns the bits nearest to x, and whether x is in range. A tie goes to even, or away from zero in
// a Finite format. What is out of range becomes an infinity, or a Finite format's largest value.
func (f Format) Pack(x Number) (bits uint64, ok bool) {
	bits, ok = f.packMagnitude(x)
	if x.negative && (bits != 0 || !f.Finite) {
		bits |= f.sign()
	}
	return bits, ok
}

func (f Format) packMagnitude(x Number) (bits uint64, ok bool) {
	largest, overflow := f.infinity()-1, f.infinity()
	if f.Finite {
		largest, overflow = f.sign()-1, f.sign()-1
	}
	exponent, dropped := x.exponent+f.Bias, 63-f.fractionBits()
	switch {
	case x.class == zero:
		return 0, true
	case x.class == notANumber:
		return overflow | 1<<(f.fractionBits()-1), !f.Finite
	case x.class == infinite:
		return overflow, !f.Finite
	case exponent >= 1<<f.ExponentBits:
		return overflow, false
	case exponent < 1 && !f.Finite: // subnormals share the smallest exponent
		exponent, dropped = 1, dropped+1-exponent
	}
	if dropped > 64 {
		return 0, true
	}
	const half = 1 << 63
	significand, rest := x.significand>>dropped, x.significand<<(64-dropped)
	if rest > half || rest == half && (f.Finite || significand&1 != 0) {
		significand++
	}
	if f.Finite && exponent-1+int(significand>>f.fractionBits()) < 1 {
		return 0, true
	}
	// Adding the hidden bit into the exponent field also takes care of a carry from rounding.
	if bits = uint64(exponent-1)<<f.fractionBits() + significand; bits > largest {
		return overflow, false
	}
	return bits, true
}

// Unpack returns the value that the low bits stand for.
func (f Format) Unpack(bits uint64) Number {
	hidden, negative := uint64(1)<<f.fractionBits(), bits&f.sign() != 0
	exponent, fraction := int(bits&f.infinity()>>f.fractionBits()), bits&(hidden-1)
	switch special := !f.Finite && bits&f.infinity() == f.infinity(); {
	case special && fraction == 0:
		return Number{class: infinite, negative: negative}
	case special:
		return Number{class: notANumber, negative: negative}
	case exponent == 0 && f.Finite:
		return Number{}
	case exponent == 0:
		exponent, hidden = 1, 0
	}
	return scaled(negative, hidden|fraction, 0, exponent-f.Bias-f.fractionBits())
}
