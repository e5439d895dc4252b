package run_test

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/targets/run"
)

// A helper is a routine of the run-time support and what it must compute.
type helper struct {
	name string
	bits int
	// want gets operands cut to bits, and says whether they are defined.
	want func(a, b uint64) (result uint64, defined bool)
}

func division(name string, bits int, op func(a, b uint64) uint64) helper {
	return helper{name, bits, func(a, b uint64) (uint64, bool) {
		if b == 0 {
			return 0, false
		}
		return op(a, b), true
	}}
}

func signed(name string, bits int, op func(a, b int64) int64) helper {
	extend := func(v uint64) int64 { return int64(v) << (64 - bits) >> (64 - bits) }
	return division(name, bits, func(a, b uint64) uint64 { return uint64(op(extend(a), extend(b))) })
}

func quotient[T int64 | uint64](a, b T) T  { return a / b }
func remainder[T int64 | uint64](a, b T) T { return a % b }
func product(a, b uint64) (uint64, bool)   { return a * b, true }

var helpers = map[string][]helper{
	"pdp11": {
		division("udiv", 16, quotient), division("urem", 16, remainder),
		division("uldiv", 32, quotient), division("ulrem", 32, remainder),
		signed("ldiv", 32, quotient), signed("lrem", 32, remainder),
		{"lmul", 32, product},
		{"lshr", 32, func(a, b uint64) (uint64, bool) { return a >> uint8(b), uint8(b) < 32 }},
	},
	"vax": {
		division("udiv", 32, quotient), division("urem", 32, remainder),
		division("uqdiv", 64, quotient), division("uqrem", 64, remainder),
		signed("qdiv", 64, quotient), signed("qrem", 64, remainder),
		{"qmul", 64, product},
		{"qtod", 64, func(a, _ uint64) (uint64, bool) { return toDFloating(int64(a)), true }},
		{"dtoq", 64, func(a, _ uint64) (uint64, bool) { return fromDFloating(a) }},
	},
}

// reverseWords turns D_floating as it lies in a quad into sign, exponent and
// fraction from the top down, and back.
func reverseWords(v uint64) uint64 {
	return v<<48 | v<<16&0xffff_0000_0000 | v>>16&0xffff_0000 | v>>48
}

func toDFloating(n int64) uint64 {
	if n == 0 {
		return 0
	}
	f := new(big.Float).SetMode(big.ToNearestAway).SetPrec(56).SetInt64(n)
	exponent := f.MantExp(f)
	fraction, _ := f.SetMantExp(f.Abs(f), 56).Uint64()
	return reverseWords(uint64(n)&(1<<63) | uint64(exponent+128)<<55 | fraction&^(1<<55))
}

func fromDFloating(d uint64) (uint64, bool) {
	d = reverseWords(d)
	f := new(big.Float).SetUint64(d&(1<<55-1) | 1<<55)
	if f.SetMantExp(f, int(d>>55&0xff)-128-56); d>>63 != 0 {
		f.Neg(f)
	}
	n, _ := f.Int(nil)
	return uint64(n.Int64()), n.IsInt64()
}

// operands returns every pair of boundary values, then seeded random pairs: of
// all magnitudes, and near multiples of each other.
func operands(bits int) (pairs [][2]uint64) {
	edges := []uint64{3, 10, 31, toDFloating(-1 << 63), toDFloating(1), toDFloating(-1)}
	for _, shift := range []int{0, bits/2 - 1, bits / 2, bits - 1} {
		for _, v := range []uint64{1<<shift - 1, 1 << shift, 1<<shift + 1} {
			edges = append(edges, v, -v)
		}
	}
	for _, a := range edges {
		for _, b := range edges {
			pairs = append(pairs, [2]uint64{a, b})
		}
	}
	random := rand.New(rand.NewPCG(1, uint64(bits)))
	value := func() uint64 {
		v := random.Uint64() >> (64 - bits + random.IntN(bits))
		return []uint64{v, v, -v}[random.IntN(3)]
	}
	for range 1500 {
		a, b := value(), value()
		pairs = append(pairs, [2]uint64{a, b}, [2]uint64{a*b - random.Uint64N(2), b})
	}
	for i := range pairs {
		pairs[i] = [2]uint64{cut(pairs[i][0], bits), cut(pairs[i][1], bits)}
	}
	return pairs
}

func cut(v uint64, bits int) uint64 { return v << (64 - bits) >> (64 - bits) }

// Each driver calls a helper on every pair of little-endian quads from table to
// table_end and prints the results likewise. It halts if the helper changed a
// register that it should keep, or the stack pointer.
const pdp11Driver = `
	mov $table, r2
	mov $0123, r3
	mov sp, r4
	mov $0456, r5
	ldf marks, fr0
	ldf marks+2, fr1
next:	%s
	cmp r3, $0123
	bne bad
	cmp r4, sp
	bne bad
	cmp r5, $0456
	bne bad
	cmpf marks, fr0
	cfcc
	bne bad
	cmpf marks+2, fr1
	cfcc
	bne bad
	stfps -(sp)
	bic $017, (sp)
	cmp (sp)+, $0200
	bne bad
	mov r1, result
	mov r0, result+2
	.irp i, 0, 1, 2, 3, 4, 5, 6, 7
	movb result+\i, -(sp)
	jsr pc, _putchar
	tst (sp)+
	.endr
	add $16, r2
	cmp r2, $table_end
	blo again
	rts pc
bad:	halt
again:	jmp next
result:	.space 8
marks:	.word 040301, 040402, 3, 4, 5
`

const vaxDriver = `
	movab table, %%r11
next:	movl %%sp, %%r10
	.irp r, 4, 5, 6, 7, 8, 9
	movl $\r, %%r\r
	.endr
	%s
	cmpl %%r10, %%sp
	bneq bad
	.irp r, 4, 5, 6, 7, 8, 9
	cmpl $\r, %%r\r
	bneq bad
	.endr
	movq %%r0, %%r6
	brb good
bad:	halt
good:	.rept 8
	pushl %%r6
	calls $1, _putchar
	ashq $-8, %%r6, %%r6
	.endr
	addl2 $16, %%r11
	cmpl %%r11, $table_end
	jlssu next
`

func driver(m machine, h helper) string {
	const pdp11Left = "mov 2(r2), r0\nmov (r2), r1\njsr pc, "
	switch {
	case m.name == "vax" && h.bits == 32:
		return fmt.Sprintf(vaxDriver, "movq %r4, %r2\nmovl (%r11), %r0\nmovl 8(%r11), %r1\njsb "+h.name+"\nmovq %r2, %r4")
	case m.name == "vax":
		return fmt.Sprintf(vaxDriver, "movq (%r11), %r0\nmovq 8(%r11), %r2\njsb "+h.name+"\ncmpl %r4, $4\nbneq bad")
	case h.bits == 16:
		return fmt.Sprintf(pdp11Driver, "mov (r2), r0\nmov 8(r2), r1\njsr pc, "+h.name+"\nmov r0, r1")
	case h.name == "lshr":
		return fmt.Sprintf(pdp11Driver, "mov 8(r2), -(sp)\n"+pdp11Left+h.name)
	}
	return fmt.Sprintf(pdp11Driver, "mov 8(r2), -(sp)\nmov 10(r2), -(sp)\n"+pdp11Left+h.name)
}

func table(pairs [][2]uint64) string {
	var text strings.Builder
	for _, pair := range pairs {
		for _, v := range pair {
			fmt.Fprintf(&text, ".word %d, %d, %d, %d\n", uint16(v), uint16(v>>16), uint16(v>>32), v>>48)
		}
	}
	return ".data\ntable:\n" + text.String() + "table_end:\n"
}

func TestArithmeticHelpers(t *testing.T) {
	eachMachine(t, func(t *testing.T, m machine) {
		for _, h := range helpers[m.name] {
			t.Run(h.name, func(t *testing.T) {
				pairs := slices.DeleteFunc(operands(h.bits), func(p [2]uint64) bool {
					_, defined := h.want(p[0], p[1])
					return !defined
				})
				if len(pairs) < 500 {
					t.Fatalf("only %d pairs are defined", len(pairs))
				}
				for batch := range slices.Chunk(pairs, 2000) {
					checkHelper(t, m, h, batch)
				}
			})
		}
	})
}

func checkHelper(t *testing.T, m machine, h helper, pairs [][2]uint64) {
	output, _ := m.mustRun(t, m.main(driver(m, h))+table(pairs), run.Options{})
	if len(output) != 8*len(pairs) {
		t.Fatalf("printed %d bytes for %d pairs", len(output), len(pairs))
	}
	for i, p := range pairs {
		want, _ := h.want(p[0], p[1])
		if got := binary.LittleEndian.Uint64([]byte(output[8*i:][:8])); cut(got, h.bits) != cut(want, h.bits) {
			t.Fatalf("%s(%#x, %#x) = %#x, want %#x", h.name, p[0], p[1], cut(got, h.bits), cut(want, h.bits))
		}
	}
}

func TestFloatingPointExecutes(t *testing.T) {
	// 7 / 2 * 6; on the VAX, the division in F and the product in D.
	bodies := map[string]string{
		"pdp11": "ldcif $7, fr0\nldcif $2, fr1\ndivf fr1, fr0\nldcif $6, fr1\nmulf fr1, fr0\nstcfi fr0, r0",
		"vax":   "cvtlf $7, %r0\ncvtlf $2, %r2\ndivf2 %r2, %r0\ncvtfd %r0, %r0\ncvtld $6, %r2\nmuld2 %r2, %r0\ncvtdl %r0, %r0",
	}
	eachMachine(t, func(t *testing.T, m machine) {
		if _, result := m.mustRun(t, m.main(bodies[m.name]), run.Options{}); result.Status != 21 {
			t.Errorf("got %d, want 21", result.Status)
		}
	})
}
