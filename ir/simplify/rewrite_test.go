package simplify_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
)

const declarations = `var a, b: byte; var x, y, z: word; var l, m: long; var p: ptr; var d, e: double; var s: float
var table: word[100]; volatile var v: word
extern func g(): word; extern func use(n: word)
`

// checkRewrites takes a case on each line: statements, =>, and what they simplify to. Without the arrow they must stay.
func checkRewrites(t *testing.T, layout string, result string, cases string) {
	for line := range strings.Lines(strings.TrimSpace(cases)) {
		before, after, changes := strings.Cut(strings.TrimSpace(line), "=>")
		if !changes {
			after = before
		}
		t.Run(before, func(t *testing.T) {
			m := irtest.Parse(t, declarations+"func f(i, j: word, q, r: ptr)"+result+" {\nvar t: word\n"+before+"\n}")
			_, body, _ := strings.Cut(simplified(t, m, irtest.Layouts[layout]), "func f(")
			var statements []string
			for _, line := range strings.Split(body, "\n")[1:] {
				if line = strings.TrimSpace(line); line != "}" && line != "" && !strings.HasPrefix(line, "var ") {
					statements = append(statements, line)
				}
			}
			got := strings.TrimSpace(strings.ReplaceAll(strings.Join(statements, "; "), ":;", ":"))
			if want := strings.TrimSpace(after); got != want {
				t.Errorf("\ngot  %s\nwant %s", got, want)
			}
		})
	}
}

func TestArithmetic(t *testing.T) {
	checkRewrites(t, "16-bit", "", `
		:= x + * 300 300 1              => := x 24465
		:= x >>u -1 4                   => := x 4095
		:= x / 1.word 0
		:= x % -32768.word -1
		:= x << 1.word 16
		:= x + 1 + y 2                  => := x + y 3
		:= x + + y 1 + z 2              => := x + + y z 3
		:= x + y -1                     => := x - y 1
		:= x - y -32768                 => := x + y -32768
		:= x - - 10 y 1                 => := x - 9 y
		:= x - y neg z                  => := x + y z
		:= x * 2 * y 4                  => := x * y 8
		:= x & | ^ y 0 0 -1             => := x y
		:= x ^ y -1                     => := x ~ y
		:= x * y 0                      => := x 0
		:= x * call g() 0
		:= x - y y                      => := x 0
		:= x - v v
		:= x + x 0                      =>
		:= v v
		:= x /u y 8                     => := x >>u y 3
		:= x %u y 8                     => := x & y 7
		:= x / y 8
		:= x / zext.word a 8            => := x >> zext.word a 3
		:= x << << y 2 3                => := x << y 5
		:= x << << y 8 8
		:= d itof 3.word                => := d 3.0
		:= d ftof 0.5.float             => := d 0.5
		:= x ftoi -2.5                  => := x -2
		:= x ftoi.word 40000.0.double
		:= s itof.float 16777217.long
		:= s ftof.float 0.1.double
		:= d + e 0.0`)
}

func TestOperandOrder(t *testing.T) {
	checkRewrites(t, "16-bit", "", `
		:= x + y x                      => := x + x y
		:= x + * y z x                  => := x + x * y z
		:= x + call g() x
		:= x | y * z z                  => := x | * z z y
		:= x | v * z z
		:= x & ~ y z                    => := x & z ~ y
		:= d * 2.0 e                    => := d * e 2.0
		:= p + + &table 4 2             => := p &table+6
		:= p + + q &table 2             => := p + &table+2 q
		:= p + &table * sext.ptr + i 1 2 => := p + &table+2 * sext.ptr i 2
		:= p + + q 2 r                  => := p + + q r 2
		:= p + + &table * q 20 * r 2    => := p + &table + * q 20 * r 2
		:= p - &table+8 &table          => := p 8
		:= x @ - q 2                    => := x @.word + q -2
		call.word + &use 0()`)
}

func TestNarrowing(t *testing.T) {
	checkRewrites(t, "16-bit", "", `
		:= a + zext.word a 1            => := a + a 1
		:= a ~ * sext.word a zext.word b => := a ~ * a b
		:= a + sext.word b x            => := a + b trunc.byte x
		:= a trunc.byte + x y
		:= x * l m                      => := x * trunc.word l trunc.word m
		:= a << sext.word b 3           => := a << b 3
		:= a trunc.byte << sext.word b 8
		:= a >> zext.word b 1           => := a >>u b 1
		:= a >> sext.word b 1           => := a >> b 1
		:= a trunc.byte >>u sext.word b 1
		:= a trunc.byte / sext.word a sext.word b
		:= l sext.long zext.word a      => := l zext.long a
		:= l zext.long sext.word a
		:= x & sext.word a 255          => := x zext.word a
		:= x & zext.word a 15           => := x & sext.word a 15`)
}

func TestComparisons(t *testing.T) {
	var cases strings.Builder
	for line := range strings.Lines(`> 5 x => < x 5
		< x + y z => > + y z x
		< x 1 => <= x 0
		> x -1 => >= x 0
		>u x 0 => != x 0
		<u x 1 => == x 0
		== + x 2 5 => == x 3
		< + x 2 5
		!= - x y 0 => != x y
		== % x 4 0 => == & x 3 0
		< sext.word a sext.word b => < a b
		< zext.word a zext.word b => <u a b
		< zext.word a sext.word b
		> zext.word a 200 => >u a -56
		> sext.word a 200
		== & sext.word a 128 0 => == & a -128 0
		== & sext.word a 256 0`) {
		const rest = " L; := z 1; L: "
		cases.WriteString(strings.Replace(strings.TrimSpace(line), " =>", rest+"=>", 1) + rest + "\n")
	}
	checkRewrites(t, "16-bit", "", cases.String())
}

func TestJumps(t *testing.T) {
	checkRewrites(t, "16-bit", "", `
		< 1.word 2 L; := x 1; L: := y 2                      => := y 2
		>= zext.word a 0 L; := x 1; L:                       =>
		switch 1.word A (A, B); A: := x 1; B: := y 2         => := y 2
		switch zext.word a A (B); A: := x 1; B:              => switch a A (B); A: := x 1; B:
		== x y L; L:                                         =>
		== v y L; L:
		== x 0 A; goto B; A: := y 1; B: := z 1               => != x 0 B; := y 1; B: := z 1
		== x 0 A; return; A: := y 1                          => != x 0 L1; := y 1; L1:
		== x 0 A; := y 1; B: := z 1; return; A: goto B       => == x 0 B; := y 1; B: := z 1
		== x 0 A; := y 1; goto B; A: := z 1; B:              => == x 0 A; := y 1; return; A: := z 1
		return; A: := x 1; != y 0 A                          =>
		A: goto B; B: goto A                                 => B: goto B
		A: >= i j B; := i + i x; goto A; B: := y i           => goto A; L1: := i + i x; A: < i j L1; := y i
		:= i 0; A: >= i 9 B; := i + i x; goto A; B: := y i   => := i 0; L1: := i + i x; < i 9 L1; := y i
		== x 0 A; := y 1; call use(i); goto B; A: := z 1; call use(i); B: => == x 0 A; := y 1; goto L1; A: := z 1; L1: call use(i)
		== x 0 A; := i * j j; := y + i i; return; A: := i * j j; := z + i i => := i * j j; == x 0 A; := y + i i; return; A: := z + i i
		== x 0 A; := t y; goto B; A: := t 5; B: := z t       => := t 5; == x 0 B; := t y; B: := z t
		:= t 0; == x 0 A; := t 1; A: == t 0 B; := y 1; B:    => == x 0 B; := y 1; B:
		< d e A; goto B; A: := x 1; B:                       => >= d e B; := x 1; B:`)
	checkRewrites(t, "64-bit", "", `< d e A; goto B; A: := x 1; B: := y 1`)
	checkRewrites(t, "16-bit", ": word", `
		== x 0 A; := t y; goto B; A: := t z; B: return t     => == x 0 A; return y; A: return z`)
}

func TestLocals(t *testing.T) {
	checkRewrites(t, "16-bit", "", `
		:= t * x y                                           =>
		:= t call g()                                        => call g()
		:= t v
		:= t x; := t y; := z * t t                           => := t y; := z * t t
		:= t 0; A: := t + t 1; != v 0 A                      => A: != v 0 A
		:= t 0; A: := t + t call g(); != v 0 A
		:= t 1; := p &t; := t 2; call use(0)
		:= t + x y; := z * t 3                               => := z * + x y 3
		:= t call g(); := z - i t                            => := z - i call g()
		:= t call g(); := z - x t
		:= t x; := z - call g() t
		:= t 4; call use(0); := x * t y                      => call use(0); := x * y 4
		:= t 4; := x t; := y t
		:= t 4; := x + t 1; := y + t 2                       => := x 5; := y 6
		:= t i; call use(0); := x t                          => call use(0); := x i
		:= t i; := i x; := y * i i; := z t
		:= x @ q; := y 1; := q + q 2; := p q                 => := x @.word q; := q + q 2; := y 1; := p q
		:= q - q 2; := y 1; := x @ q; := p q                 => := y 1; := q - q 2; := x @.word q; := p q
		:= x @.word q; := y 1; := q + q 4; := p q
		A: := t @ q; := q + q 2; := @ r t; := r + r 2; goto A => A: := @.word r @.word q; := q + q 2; := r + r 2; goto A
		A: call use(i); := i - i 1; != i 0 A`)
}

func TestStatementsKeepTheirPositions(t *testing.T) {
	file := &source.File{Name: "loop.ir", Text: []byte(`func f(i, j: word): word {
		:= j + j 0
top:	>= i j out
		:= i * i 3
		goto top
out:	return i
}`)}
	m, err := ir.Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	written := map[ir.Op]source.Pos{}
	f := m.Symbols[0].Func
	for at, token := range f.Body {
		written[token.Op] = f.PosOf(at)
	}
	written[ir.Lt] = written[ir.Ge]
	simplify.Module(m, ir.DefaultLayout())
	for _, op := range []ir.Op{ir.Goto, ir.Mul, ir.Lt, ir.Return} {
		at := slices.IndexFunc(f.Body, func(token ir.Token) bool { return token.Op == op })
		if at < 0 || f.PosOf(at) != written[op] {
			t.Errorf("%s at token %d is not from %v", op, at, written[op])
		}
	}
}
