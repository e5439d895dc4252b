package simplify_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/interp"
)

// A dense writes programs from so few variables, constants and statements that the rewrites meet
// each other all the time. Those of ir/random are aimed at back ends, and seldom repeat themselves.
type dense struct {
	*rand.Rand
	layout ir.Layout
}

func (d dense) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d dense) integerType() ir.Type {
	return []ir.Type{ir.Byte, ir.Word, ir.Long, ir.Ptr, d.layout.Pointer}[d.IntN(5)]
}

func (d dense) constant(t ir.Type) string {
	values := []int64{0, 0, 1, 1, -1, 2, -2, 3, 4, 8, 12, 127, 128, 255, 256, -128, 0x7fff, 0x8000, 0xffff, 1 << 31}
	return fmt.Sprintf("%d.%s", d.layout.Resolve(t).Wrap(values[d.IntN(len(values))]), t)
}

func (d dense) conversion(t, from ir.Type, depth int) string {
	op := d.pick("sext", "zext")
	switch {
	case from == t:
		return d.operand(t, depth)
	case from == ir.Ptr || t == ir.Ptr:
		op = d.pick("sext", "zext", "trunc")
	case from > t:
		op = "trunc"
	}
	return fmt.Sprintf("%s.%s %s", op, t, d.operand(from, depth))
}

func (d dense) operand(t ir.Type, depth int) string {
	switch choice := d.IntN(20); {
	case choice < 2:
		return d.constant(t)
	case choice < 4 || depth <= 0:
		return d.pick("a", "b") + t.String()
	case choice < 9:
		return d.conversion(t, d.integerType(), d.IntN(depth))
	case choice < 10:
		return d.pick("neg ", "~ ") + d.operand(t, depth-1)
	case choice < 12:
		return fmt.Sprint(d.pick("<< ", ">> ", ">>u "), d.operand(t, depth-1), " ", d.IntN(8*d.layout.Size(t))>>d.IntN(3))
	case choice < 13:
		return fmt.Sprint(d.pick("/ ", "/u ", "% ", "%u "), d.operand(t, depth-1), d.pick(" 1", " 2", " 3", " 16", " -128"))
	case choice < 14 && d.IntN(3) == 0:
		return fmt.Sprintf("call change%s()", t)
	case choice < 17:
		return d.pick("+ ", "- ", "* ", "& ", "| ", "^ ") + d.operand(t, depth-1) + " " + d.constant(t)
	}
	return d.pick("+ ", "+ ", "- ", "* ", "& ", "| ", "^ ") + d.operand(t, depth-1) + " " + d.operand(t, depth-1)
}

func (d dense) relation() string {
	return d.pick("==", "!=", "==", "!=", "<", "<=", ">", ">=", "<u", "<=u", ">u", ">=u")
}

const printLong = `
func print(x: long) { call putchar(x); call putchar(>> x 8); call putchar(>> x 16); call putchar(>> x 24) }
`

func (d dense) expressions() string {
	var text strings.Builder
	text.WriteString(printLong)
	for _, t := range []ir.Type{ir.Byte, ir.Word, ir.Long, ir.Quad, ir.Ptr} {
		if d.layout.Has(t) {
			fmt.Fprintf(&text, "var a%s: %[1]s = %s\nvar b%[1]s: %[1]s = %[3]d\n", t, d.constant(t), d.layout.Resolve(t).Wrap(d.Int64()))
			fmt.Fprintf(&text, "func change%s(): %[1]s { := a%[1]s + * a%[1]s 5 77; return a%[1]s }\n", t)
		}
	}
	for i := range 40 {
		t := d.integerType()
		fmt.Fprintf(&text, "call print(%s)\n", d.operand(t, 4))
		fmt.Fprintf(&text, "%s %s %s L%d\ncall putchar(1)\nL%[4]d:\n", d.relation(), d.operand(t, 2), d.operand(t, d.IntN(3)), i)
	}
	return text.String()
}

func (d dense) statement(labels int) string {
	local, label := func() string { return d.pick("x", "y", "z") }, func() string { return fmt.Sprint("L", d.IntN(labels)) }
	leaf := func() string { return d.pick("x", "y", "z", "g", "0.long", "1.long", "2.long") }
	switch d.IntN(16) {
	case 0, 1, 2:
		return fmt.Sprint(":= ", local(), " ", leaf())
	case 3, 4:
		return fmt.Sprint(":= ", d.pick("x", "y", "z", "g"), " + ", leaf(), " ", d.pick(leaf(), "call next()", "@.long p"))
	case 5:
		return fmt.Sprint("call print(", leaf(), ")")
	case 6, 7, 8:
		return fmt.Sprint(d.relation(), " ", leaf(), " ", leaf(), " ", label())
	case 9, 10:
		return "goto " + label()
	case 11:
		return fmt.Sprintf("switch %s %s (%s, %s)", local(), label(), label(), label())
	case 12:
		return d.pick("return x", "return + y z", ":= x 1", ":= x 1")
	case 13:
		return d.pick(":= @.long p ", ":= g ") + leaf()
	}
	return d.pick(":= p + p 4", ":= p - p 4", ":= z @ p")
}

// jumps returns a program that may well not end.
func (d dense) jumps() string {
	labels := 1 + d.IntN(5)
	var lines []string
	for range 3 + d.IntN(16) {
		lines = append(lines, d.statement(labels))
		if d.IntN(5) == 0 {
			lines = append(lines, lines[d.IntN(len(lines))])
		}
	}
	for l := range labels {
		at := d.IntN(len(lines))
		lines[at] = fmt.Sprintf("L%d:\n%s", l, lines[at])
	}
	return printLong + `var g: long
var memory: long[1000]
func next(): long { := g + g 1; := @.long &memory+2000 g; return g }
func f(x, y: long, p: ptr): long {
var z: long = 0
` + strings.Join(lines, "\n") + `
return x
}
call print(call f(0, 1, &memory+2000)); call print(call f(2, 2, &memory+2000)); call print(g)
call print(@ &memory+1996); call print(@ &memory+2000); call print(@ &memory+2004)
`
}

func TestDenseExpressionsKeepTheirValues(t *testing.T) {
	underEveryLayout(t, func(t *testing.T, layout ir.Layout) {
		forSeeds(t, *programs, func(seed uint64) {
			keepsItsOutput(t, irtest.Parse(t, dense{rand.New(rand.NewPCG(seed, 1)), layout}.expressions()), layout)
		})
	})
}

func TestDenseJumpsKeepTheirOutput(t *testing.T) {
	layout, ended := irtest.Layouts["16-bit"], uint64(0)
	forSeeds(t, 20**programs, func(seed uint64) {
		m := irtest.Parse(t, dense{rand.New(rand.NewPCG(seed, 2)), layout}.jumps())
		if _, err := interp.Run(m, interp.Options{Layout: layout, Stdout: io.Discard, MaxSteps: 400}); err != nil {
			simplified(t, m, layout)
			return
		}
		ended++
		keepsItsOutput(t, m, layout)
	})
	if ended < 5**programs {
		t.Errorf("only %d programs ended", ended)
	}
}
