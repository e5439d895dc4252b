package targets_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
)

// verify keeps to exact values. These are inexact, but far from a tie, so every format rounds them alike.
func TestFloatResultsAreRounded(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		m.agreesWithInterpreter(t, parse(t, `
			var big: float = 16777216.0
			var third: double = 0.333333333333
			var odd: long = 268435457
			func main() {
				call putchar(ftoi.byte * - + big 0.25 big 100.0)
				call putchar(ftoi.byte * - ftof.double ftof.float third third 1e9)
				call putchar(ftoi.byte - ftof.double itof.float odd 268435400.0)
			}`))
	})
}

// rounded returns the nearest number with so many bits. DEC machines take a tie away from zero.
func rounded(x *big.Float, format ir.Format, t ir.Type) *big.Float {
	mode := big.ToNearestEven
	if format.Finite {
		mode = big.ToNearestAway
	}
	return new(big.Float).SetMode(mode).SetPrec(uint(8*t.Size() - format.ExponentBits)).Set(x)
}

// expectations runs comparisons that each end in the label "right", and reports those that do not hold.
func (m machine) expectations(t *testing.T, comparisons []string) {
	for batch := range slices.Chunk(comparisons, 150) { // so many fit in 64 KB
		var text strings.Builder
		for i, comparison := range batch {
			fmt.Fprintf(&text, "func f%d(): byte { %s; return 'n'; right: return 'y' }\ncall putchar(call f%[1]d())\n", i, comparison)
		}
		text.WriteString("var long1: long; var float1, float2: float; var double1: double\n")
		if m.Backend.Machine.Layout.Has(ir.Quad) {
			text.WriteString("var quad1: quad\n")
		}
		m.atEveryLevel(t, parse(t, text.String()), func(level, got string, err error) {
			if at := strings.IndexByte(got, 'n'); at >= 0 {
				t.Fatalf("%s: this does not hold: %s", level, batch[at])
			} else if err != nil || got != strings.Repeat("y", len(batch))+"status 0" {
				t.Fatalf("%s: %v; printed %q", level, err, got)
			}
		})
	}
}

// Rounding twice shows on a number just off the midpoint of two results.
func TestIntegersAreRoundedOnce(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		layout := m.Backend.Machine.Layout
		var comparisons []string
		for _, from := range []ir.Type{ir.Long, ir.Quad} {
			for _, to := range []ir.Type{ir.Float, ir.Double} {
				precision := 8*to.Size() - layout.Formats[to].ExponentBits
				for top := precision - 1; top < 8*from.Size()-1 && layout.Has(from); top++ {
					half := int64(1) << max(top-precision, 0)
					for _, low := range []int64{half - 1, half, half + 1, 3*half - 1, 3 * half, half - 256, half + 256} {
						for _, n := range []int64{1<<top + low, -(1<<top + low)} {
							want, _ := rounded(new(big.Float).SetInt64(n), layout.Formats[to], to).Int64()
							comparisons = append(comparisons, fmt.Sprintf(":= %[1]s1 %[2]d; == ftoi.%[1]s itof.%[3]s %[1]s1 %[4]d right", from, n, to, want))
						}
					}
				}
			}
		}
		m.expectations(t, comparisons)
	})
}

// The 68881's registers hold larger and smaller numbers than a type does, and a result must not keep such a value.
func TestResultsStayWithinTheRangeOfTheirType(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		if m.Backend.Machine.Layout.Formats[ir.Double].Finite {
			return
		}
		var comparisons []string
		for name, large := range map[string]string{"float1": "1e30", "double1": "1e300"} {
			for _, comparison := range []string{"== / * X X X +inf", "== * / / / 1.0 X X X X 0.0", "!= - * X X * X X 0.0"} {
				comparisons = append(comparisons, fmt.Sprintf(":= %s %s; %s right", name, large, strings.ReplaceAll(comparison, "X", name)))
			}
		}
		m.expectations(t, append(comparisons, ":= double1 1e300; == ftof.double ftof.float double1 +inf right",
			":= double1 1e-308; == * * double1 0.125 8.0 9.99999999999999e-309 right"))
	})
}

// The PDP-11 computes with floats as doubles and then rounds, which must come to the same as rounding once.
func TestFloatArithmeticIsRoundedOnce(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		format, random := m.Backend.Machine.Layout.Formats[ir.Float], rand.New(rand.NewPCG(*firstSeed, 0))
		// Numbers with few bits set, or few clear, land on and beside midpoints.
		number := func() float64 {
			bits := pick(random, []uint32{0, 1 << random.IntN(23), 1<<random.IntN(23) | 1, random.Uint32()}) ^ -uint32(random.IntN(2))
			return math.Ldexp(float64(1<<23|bits&(1<<23-1)), -23-pick(random, []int{0, 1, 23, 24, 25, random.IntN(60)})) * pick(random, []float64{1, -1})
		}
		operators := map[string]func(z, a, b *big.Float) *big.Float{"+": (*big.Float).Add, "-": (*big.Float).Sub, "*": (*big.Float).Mul, "/": (*big.Float).Quo}
		var comparisons []string
		for range 10 * *programs {
			a, b, operator := number(), number(), pick(random, []string{"+", "-", "*", "/"})
			exact := operators[operator](new(big.Float).SetPrec(300), big.NewFloat(a), big.NewFloat(b))
			want, _ := rounded(exact, format, ir.Float).Float64()
			comparisons = append(comparisons, fmt.Sprintf(":= float1 %.17e; := float2 %.17e; == %s float1 float2 %.17e right", a, b, operator, want))
			if sum, accuracy := exact.Float64(); accuracy == big.Exact {
				comparisons = append(comparisons, fmt.Sprintf(":= double1 %.17e; == ftof.float double1 %.17e right", sum, want))
			}
		}
		m.expectations(t, comparisons)
	})
}
