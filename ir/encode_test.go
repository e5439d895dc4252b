package ir_test

import (
	"encoding/binary"
	"encoding/hex"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
)

func bitsOf(x float64) int64 { return int64(math.Float64bits(x)) }

func TestEncoding(t *testing.T) {
	for _, c := range []struct {
		layout string
		typ    ir.Type
		value  int64
		want   string
	}{
		{"16-bit", ir.Byte, -2, "fe"},
		{"16-bit", ir.Ptr, 0x0102, "0201"},
		{"16-bit", ir.Long, 0x01020304, "02010403"},
		{"32-bit", ir.Ptr, -0x01020304, "fefdfcfc"},
		{"64-bit", ir.Quad, 0x0102030405060708, "0807060504030201"},
		{"32-bit", ir.Float, bitsOf(-1.5), "bfc00000"},
		{"16-bit", ir.Float, bitsOf(0), "00000000"},
		{"16-bit", ir.Float, bitsOf(1), "80400000"},
		{"16-bit", ir.Float, bitsOf(-0.75), "40c00000"},
		{"16-bit", ir.Float, bitsOf(0x1p-128), "80000000"},
		{"16-bit", ir.Float, bitsOf(0x1.fffffep126), "ff7fffff"},
		{"16-bit", ir.Double, bitsOf(0.1), "cc3eccccccccd0cc"},
	} {
		layout := irtest.Layouts[c.layout]
		got := make([]byte, layout.Size(c.typ))
		layout.Encode(got, c.typ, c.value)
		if hex.EncodeToString(got) != c.want || layout.Decode(got, c.typ) != c.value || !layout.Representable(c.typ, c.value) {
			t.Errorf("%v: encoded as %x, decoded as %#x", c, got, layout.Decode(got, c.typ))
		}
	}
}

func TestFiniteFormatRoundsAndSaturates(t *testing.T) {
	layout := irtest.Layouts["16-bit"]
	const largest = 0x1.fffffep126
	for _, c := range []struct {
		x, want float64
		fits    bool
	}{
		{math.Copysign(0, -1), 0, true},
		{-0x1p-129, 0, true},
		{0x1p-300, 0, true},
		{0x1.fffffffp-129, 0x1p-128, true},
		{1 + 0x1p-24, 1 + 0x1p-23, true},
		{1 + 0x1p-25, 1, true},
		{0x1.ffffffp126, largest, false},
		{-1e300, -largest, false},
		{math.Inf(1), largest, false},
		{math.NaN(), largest, false},
	} {
		var bytes [4]byte
		layout.Encode(bytes[:], ir.Float, bitsOf(c.x))
		if got := layout.Decode(bytes[:], ir.Float); got != bitsOf(c.want) || layout.Representable(ir.Float, bitsOf(c.x)) != c.fits {
			t.Errorf("%x became %x, want %x; it should fit: %v", c.x, math.Float64frombits(uint64(got)), c.want, c.fits)
		}
	}
}

func TestIEEEFormatsAgreeWithGo(t *testing.T) {
	layout, dice := ir.DefaultLayout(), rand.New(rand.NewPCG(1, 2))
	values := []float64{0, math.Copysign(0, -1), math.Inf(-1), math.MaxFloat64, math.SmallestNonzeroFloat64, 0x1p-150, 0x1.8p-150, 0x1.ffffffp127}
	for range 20_000 {
		values = append(values, math.Float64frombits(dice.Uint64()&^(1<<52)), math.Ldexp(float64(dice.Int32()>>dice.IntN(12)), dice.IntN(320)-190))
	}
	var bytes [8]byte
	for _, x := range values {
		layout.Encode(bytes[:], ir.Double, bitsOf(x))
		if binary.LittleEndian.Uint64(bytes[:]) != math.Float64bits(x) || layout.Decode(bytes[:], ir.Double) != bitsOf(x) {
			t.Fatalf("the double %x is %x", x, bytes)
		}
		layout.Encode(bytes[:], ir.Float, bitsOf(x))
		rounded := float64(float32(x))
		if binary.LittleEndian.Uint32(bytes[:]) != math.Float32bits(float32(x)) || layout.Decode(bytes[:], ir.Float) != bitsOf(rounded) ||
			layout.Representable(ir.Float, bitsOf(x)) != (math.IsInf(rounded, 0) == math.IsInf(x, 0)) {
			t.Fatalf("the float %x is %x", x, bytes[:4])
		}
	}
}

func TestFloatConstantsAreRoundedOnce(t *testing.T) {
	layout := ir.DefaultLayout()
	for text, want := range map[string]float64{
		"1.00000005960464477539062500001":    0x1.000002p0,
		"-1.00000017881393432617187499999":   -0x1.000002p0,
		"1.000000059604644775390625":         1,
		"1152921573326323713":                0x1.000002p60,
		"9223373686122217471":                0x1.000002p63,
		"7.0064923216240853546186479165e-46": 0x1p-149,
	} {
		m := irtest.Parse(t, "var f: float = "+text+"\n:= f "+text)
		irtest.RoundTrip(t, m)
		for _, value := range []int64{m.Symbols[0].Data.Init[0].Value, m.Symbols[1].Func.Body[2].Value} {
			var bytes [4]byte
			layout.Encode(bytes[:], ir.Float, value)
			if got := math.Float64frombits(uint64(layout.Decode(bytes[:], ir.Float))); got != want {
				t.Errorf("%s is %x, want %x", text, got, want)
			}
		}
	}
}
