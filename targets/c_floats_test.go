package targets_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/source"
)

// floatsProgram prints a line for each pair of operands: the bits of every result, and a ! after one that was folded to another value.
const floatsProgram = `
int putchar(int);
static void show(const unsigned char *bytes, int size, int agrees)
{
	for (; size--; bytes++)
		putchar('a' + *bytes / 16), putchar('a' + *bytes % 16);
	putchar(agrees ? ' ' : '!');
}
#define SHOW(T, e, folded) { T value = e; show((unsigned char *)&value, sizeof value, value == (folded)); }
#define OPERATORS(T, a, b) {a, b, (T)a + (T)b, (T)a - (T)b, (T)a * (T)b, (T)a / (T)b}
#define CASE(a, b, n) {OPERATORS(double, a, b), OPERATORS(float, a, b), n, (long)n, a * 1e6, n, n, (long)n}
static struct { double d[6]; float f[6]; WIDEST n; long l, whole; double nd; float nf, lf; } cases[] = {CASES}, *c;
#define ARITHMETIC(T, v) SHOW(T, v[0] + v[1], v[2]) SHOW(T, v[0] - v[1], v[3]) SHOW(T, v[0] * v[1], v[4]) SHOW(T, v[0] / v[1], v[5])
int main(void)
{
	for (c = cases; c < cases + sizeof cases / sizeof *c; c++) {
		ARITHMETIC(double, c->d) ARITHMETIC(float, c->f)
		SHOW(float, c->d[0], c->f[0]) SHOW(double, c->f[1], c->f[1]) SHOW(long, c->d[0] * 1e6, c->whole)
		SHOW(double, c->n, c->nd) SHOW(float, c->n, c->nf) SHOW(float, c->l, c->lf)
		SHOW(WIDEST, c->nd / 4, (WIDEST)(c->nd / 4))
		putchar('\n');
	}
}`

// The front end's folding, the interpreter and the machine must give the same bits.
func TestFloatsAgreeBitForBit(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		layout, widest, bits := m.Backend.Machine.Layout, "long", 31
		if !layout.Has(ir.Double) || !layout.Has(ir.Float) {
			t.Skip("it has no floats")
		}
		if layout.Has(ir.Quad) {
			widest, bits = "long long", 63
		}
		r := rand.New(rand.NewPCG(12, 0))
		// Fractions of every length make ties, and exponents at every distance make sums that lose bits.
		operand := func() string {
			return fmt.Sprintf("%s0x1.%016xp%d", []string{"", "-"}[r.IntN(2)], r.Uint64()<<(r.IntN(2)*r.IntN(64)), 5-r.IntN(1+r.IntN(2)*55+8))
		}
		const count = 200
		for range 3 {
			var cases strings.Builder
			for range count {
				n := r.Int64N(1<<(bits-1)) >> r.IntN(8) &^ (1<<r.IntN(bits) - 1)
				fmt.Fprintf(&cases, "CASE(%s, %s, %d),\n", operand(), operand(), (n+r.Int64N(3)-1)*(r.Int64N(2)*2-1))
			}
			text := strings.Replace(floatsProgram, "CASES", cases.String(), 1)
			module, err := cfront.Compile([]*source.File{{Name: "floats.c", Text: []byte(text)}},
				cfront.Options{Layout: layout, Defines: []string{"WIDEST=" + widest}})
			if err != nil {
				t.Fatal(err)
			}
			executed, err := m.execute(t, module, codegen.Options{})
			got, want := strings.Split(m.interpret(t, module), "\n"), strings.Split(executed, "\n")
			if err != nil || len(got) != count+1 || len(want) != count+1 {
				t.Fatalf("%d lines interpreted, %d executed: %v", len(got), len(want), err)
			}
			for i := range got {
				if got[i] != want[i] || strings.Contains(got[i], "!") {
					t.Fatalf("%s\ninterpreted %s\nexecuted    %s", strings.Split(cases.String(), "\n")[i], got[i], want[i])
				}
			}
		}
	})
}
