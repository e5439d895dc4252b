package floating

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

var (
	single = Format{Bits: 32, ExponentBits: 8, Bias: 127}
	dec    = Format{Bits: 64, ExponentBits: 8, Bias: 129, Finite: true}
)

// operand favours short fractions, which make ties, and the ends and the middle of the exponent's range.
func operand(r *rand.Rand, f Format) uint64 {
	exponent, top := r.Uint64N(1<<f.ExponentBits), uint64(1)<<f.ExponentBits-1
	exponent = []uint64{exponent, 0, 1, top, top - 1, top/2 + exponent%70, top/2 + exponent%3, top / 2}[r.IntN(8)]
	fraction := r.Uint64() << r.IntN(65) >> (64 - f.fractionBits())
	return r.Uint64()&f.sign() | exponent<<f.fractionBits() | fraction>>(r.IntN(2)*r.IntN(64))
}

func results(f Format, x, y Number) [4]Number {
	return [4]Number{f.Add(x, y), f.Add(x, y.Neg()), x.Mul(y), x.Div(y)}
}

func rounded(f Format, x Number) Number {
	bits, _ := f.Pack(x)
	return f.Unpack(bits)
}

func same(got Number, want float64) bool {
	return math.Float64bits(got.Float64()) == math.Float64bits(want) || got.IsNaN() && math.IsNaN(want)
}

func TestIEEEAgreesWithTheHost(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		a, b := math.Float64frombits(operand(r, host)), math.Float64frombits(operand(r, host))
		x, y := FromFloat64(a), FromFloat64(b)
		for i, want := range []float64{a + b, a - b, a * b, a / b} {
			if got := results(host, x, y)[i]; !same(got, want) {
				t.Fatalf("%x %c %x = %x, want %x", a, "+-*/"[i], b, got.Float64(), want)
			}
		}
		if order, ordered := x.Compare(y); (ordered && order < 0) != (a < b) || (ordered && order == 0) != (a == b) || (ordered && order > 0) != (a > b) {
			t.Fatalf("%x and %x compare as %d, %v", a, b, order, ordered)
		}
		c, d := math.Float32frombits(uint32(operand(r, single))), float32(b)
		for i, want := range []float32{c + d, c - d, c * d, c / d} {
			if got := rounded(single, results(single, FromFloat64(float64(c)), rounded(single, y))[i]); !same(got, float64(want)) {
				t.Fatalf("%x %c %x = %x, want %x", c, "+-*/"[i], d, got.Float64(), want)
			}
		}
		if n := int64(r.Uint64()) >> r.IntN(64); !same(FromInt(n), float64(n)) || !same(rounded(single, FromInt(n)), float64(float32(n))) {
			t.Fatalf("%d is converted wrongly", n)
		}
		text := strconv.FormatFloat(a, "egx"[r.IntN(3)], r.IntN(25), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, _ := Parse(text); !same(got, want) {
			t.Fatalf("%s is read as %x", text, got.Float64())
		}
	}
}

func toBig(x Number) *big.Float {
	z := new(big.Float).SetUint64(x.significand)
	if x.negative {
		z.Neg(z)
	}
	return z.SetMantExp(z, x.exponent-63)
}

func TestDECAgreesWithBigFloats(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 30_000 {
		x, y := dec.Unpack(operand(r, dec)), dec.Unpack(operand(r, dec))
		for i, op := range []func(z, x, y *big.Float) *big.Float{(*big.Float).Add, (*big.Float).Sub, (*big.Float).Mul, (*big.Float).Quo} {
			if y.IsZero() && i == 3 {
				continue
			}
			want := op(new(big.Float).SetPrec(56).SetMode(big.ToNearestAway), toBig(x), toBig(y))
			if want.MantExp(nil) < -127 {
				want.SetInt64(0)
			}
			bits, ok := dec.Pack(results(dec, x, y)[i])
			if got := toBig(dec.Unpack(bits)); ok != (want.MantExp(nil) <= 127) || ok && got.Cmp(want) != 0 {
				t.Fatalf("%x %c %x = %x, %v; want %x", toBig(x), "+-*/"[i], toBig(y), got, ok, want)
			}
		}
	}
}
