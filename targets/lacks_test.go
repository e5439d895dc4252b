package targets_test

import (
	"bytes"
	encoding "encoding/binary"
	"flag"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	description "github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/targets/run"
)

var floatOperands = flag.Int("float-operands", 20_000, "pairs of operands on which software floats are held against the host's")

const minimal = "../testdata/lacks/minimal.afx"

// lacking returns a built-in machine without some types and operators. Its rules for them are still there, and go unused.
func lacking(t *testing.T, name string, types []ir.Type, ops ...ir.Op) machine {
	m := newMachine(t, open(t, name))
	whole, reduced := m.Backend, *m.Backend.Machine
	reduced.Lacks = slices.Clone(reduced.Lacks)
	for _, typ := range types {
		reduced.Lacks = append(reduced.Lacks, description.Lack{Terminal: description.Terminal{Type: typ}})
		if typ.IsFloat() {
			reduced.Layout.Formats[typ] = ir.Format{}
		}
	}
	for _, op := range ops {
		reduced.Lacks = append(reduced.Lacks, description.Lack{Terminal: description.Terminal{Op: op}})
	}
	if reduced.Layout = reduced.FullLayout(); reduced.Unsupplied() != "" {
		t.Fatal(reduced.Unsupplied())
	}
	m.Backend = &codegen.Target{Name: whole.Name, Grammar: whole.Grammar, Machine: &reduced, Routines: whole.Routines}
	return m
}

var bothFloats = []ir.Type{ir.Float, ir.Double}

func onReducedMachines(t *testing.T, test func(*testing.T, machine)) {
	products, shifts := []ir.Op{ir.Mul, ir.Div, ir.DivU, ir.Rem, ir.RemU}, []ir.Op{ir.Shl, ir.Shr, ir.ShrU}
	for name, reduce := range map[string]func(*testing.T) machine{
		"minimal": func(t *testing.T) machine { return newMachine(t, open(t, minimal)) },
		"carry":   func(t *testing.T) machine { return newMachine(t, open(t, "../testdata/lacks/carry.afx")) },
		"pdp11": func(t *testing.T) machine {
			return lacking(t, "pdp11", bothFloats, append(products, ir.Xor, ir.Switch)...)
		},
		"vax": func(t *testing.T) machine {
			return lacking(t, "vax", []ir.Type{ir.Word, ir.Quad}, ir.Lt, ir.Ne, ir.LtU)
		},
		"riscv64": func(t *testing.T) machine { return lacking(t, "riscv64", []ir.Type{ir.Double}, products...) },
		"amd64": func(t *testing.T) machine {
			return lacking(t, "amd64", nil, append(shifts, ir.Div, ir.Neg, ir.SignExtend, ir.Truncate, ir.IntToFloat, ir.Sub, ir.Or)...)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, reduce(t))
		})
	}
}

func TestRandomProgramsOnMachinesThatLack(t *testing.T) {
	onReducedMachines(t, func(t *testing.T, m machine) {
		layout := m.Backend.Machine.Layout
		for seed := *firstSeed; seed < *firstSeed+uint64(*programs/20); seed++ {
			module := random.Program(seed, random.Options{Layout: layout, Floats: true, Functions: 2})
			want := m.interpret(t, module)
			if seed%2 == 0 {
				simplify.Module(module, layout)
			}
			if got, err := m.execute(t, module, codegen.Options{VariablesInMemory: seed%7 == 0}); err != nil || got != want {
				t.Errorf("seed %d: %v\ngot  %q\nwant %q", seed, err, got, want)
			}
		}
	})
}

func TestTheCarryIsUsedWhereTheGrammarHasIt(t *testing.T) {
	for _, c := range [][3]string{{"../testdata/lacks/carry.afx", "long", "adc sbc rol ror"}, {"pdp11", "quad", "adc sbc rol ror"}} {
		text := strings.ReplaceAll("func f(a, b: T): T { := a + a b; := b - b a; := a << a 1; := b >> b 1; return - >>u a 1 b }", "T", c[1])
		for _, options := range []codegen.Options{{}, {VariablesInMemory: true}} {
			var assembly strings.Builder
			if err := open(t, c[0]).Backend.Compile(&assembly, parse(t, text), options); err != nil {
				t.Fatal(err)
			}
			for instruction := range strings.FieldsSeq(c[2]) {
				if code := assembly.String(); !strings.Contains(code, "\t"+instruction+"\t") || strings.Contains(code, "\nL") {
					t.Fatalf("%s (%+v) has a branch, or no %s:\n%s", c[0], options, instruction, code)
				}
			}
		}
	}
}

// withLibrary adds one file to a target's run-time support.
type withLibrary struct {
	fs.FS
	assembly []byte
}

func (w withLibrary) Open(name string) (fs.File, error) {
	if name == "library.asm" {
		return fstest.MapFS{name: {Data: w.assembly}}.Open(name)
	}
	return w.FS.Open(name)
}

func TestLackedTypesPassBetweenModules(t *testing.T) {
	const library = `
var start: quad = 0x0102030405060708
func blend(a: quad, n: byte, x: double, ...): quad {
	var list: ptr[5]; var more: quad; volatile var y: float
	vastart &list; vaarg more &list; vaarg y &list
	:= @.quad &a + << a n more
	return + * a a ftoi.quad * x y
}
func half(x: double): double { return / x 2.0 }
var table: ptr[] = &blend, &half
`
	const program = `
func show(q: quad) { var n: byte = 0; next: call putchar(+ 'a' & trunc.byte >>u q n 15); := n + n 4; < n 64 next }
call show(call blend(start, 3, call half(1e12), -0x100000001.quad, 2.5.float))
call show(call.quad @.ptr &table(-5.quad, 33.byte, call.double @.ptr + &table POINTER(7.0), ..., start, -4.0.float))
`
	const declarations = `
extern var start: quad; extern var table: ptr[]
extern func blend(a: quad, n: byte, x: double, ...): quad
extern func half(x: double): double
`
	onReducedMachines(t, func(t *testing.T, m machine) {
		program := strings.Replace(program, "POINTER", fmt.Sprint(m.Backend.Machine.Layout.Size(ir.Ptr)), 1)
		var assemblies [2]bytes.Buffer
		for i, text := range []string{library, declarations + program} {
			if err := m.Backend.Compile(&assemblies[i], parse(t, text), codegen.Options{}); err != nil {
				t.Fatal(err)
			}
		}
		var output bytes.Buffer
		tools := *m.Description().Tools
		tools.Runtime = append(slices.Clone(tools.Runtime), "library.asm")
		_, err := run.New(&tools, withLibrary{m.Files, assemblies[0].Bytes()}).Run(t.Context(), assemblies[1].Bytes(), run.Options{Stdout: &output, MaxSteps: 50_000_000})
		if want := m.interpret(t, parse(t, library+program)); err != nil || output.String()+"status 0" != want {
			t.Errorf("%v\ngot  %q\nwant %q", err, &output, want)
		}
	})
}

// floatProgram reads pairs from a table, and prints the bytes of all that can be made from each.
const floatProgram = `
func show(p: ptr, n: byte) { next: call putchar(@.byte p); := p + p 1; := n - n 1; != n 0 next }
func try.F(a, b: F, n: quad) {
	var x: F; var other: G; var whole: quad; var order: byte = 0
	:= x + a b; call show(&x, SIZE)
	:= x - a b; call show(&x, SIZE)
	:= x * a b; call show(&x, SIZE)
	:= x / a b; call show(&x, SIZE)
	:= x neg a; call show(&x, SIZE)
	:= x itof n; call show(&x, SIZE)
	:= x itof trunc.long n; call show(&x, SIZE)
	:= x itof trunc.word n; call show(&x, SIZE)
	:= other a; call show(&other, - 12 SIZE)
	== a b eq; := order + order 1
eq:	!= a b ne; := order + order 2
ne:	< a b lt; := order + order 4
lt:	<= a b le; := order + order 8
le:	> a b gt; := order + order 16
gt:	>= a b ge; := order + order 32
ge:	call putchar(order)
	< a 9e18 small; return
small:	> a -9e18 fits; return
fits:	:= whole ftoi a; call show(&whole, 8)
	>= a 2e9 done; <= a -2e9 done
	:= whole sext ftoi.long a; call show(&whole, 8)
done:
}
var p: ptr = &table
next:
	call try.F(@.F p, @.F + p 8, @.quad + p 16)
	:= p + p 24
	!= p + &table BYTES next
`

// A format gives the host's view of a floating type.
type format[F, Other float32 | float64] struct {
	typ, other ir.Type
	fraction   int
	value      func(bits uint64) F
}

func bitsOf[F float32 | float64](x F) uint64 {
	if single, ok := any(x).(float32); ok {
		return uint64(math.Float32bits(single))
	}
	return math.Float64bits(float64(x))
}

// operand leans to the edges of the exponent, and to fractions whose results tie or carry.
func (f format[F, Other]) operand(dice *rand.Rand, near uint64) uint64 {
	bits := 8 * f.typ.Size()
	top, mask := uint64(1)<<(bits-1-f.fraction)-1, uint64(1)<<f.fraction-1
	exponents := []uint64{0, 0, 1, top, top - 1, dice.Uint64(), dice.Uint64(), top/2 + dice.Uint64N(70), near >> f.fraction, near>>f.fraction + dice.Uint64N(120) - 60,
		top/2 - near>>f.fraction - dice.Uint64N(60), near>>f.fraction + top/2 + dice.Uint64N(60), top/2 - 126 - dice.Uint64N(26), top/2 + 127}
	fractions := []uint64{0, 1, mask, dice.Uint64(), dice.Uint64(), dice.Uint64(), dice.Uint64() << dice.IntN(f.fraction), mask << dice.IntN(f.fraction),
		1 << dice.IntN(f.fraction), dice.Uint64() & mask >> dice.IntN(f.fraction), near + dice.Uint64N(3) - 1}
	return dice.Uint64N(2)<<(bits-1) | exponents[dice.IntN(len(exponents))]&top<<f.fraction | fractions[dice.IntN(len(fractions))]&mask
}

// expect returns what the program prints for one row. Hosts differ over which NaN an operator gives, so the manual's choice is spelled out.
func (f format[F, Other]) expect(x, y uint64, n int64) (out []byte) {
	put := func(bits uint64, size int) {
		out = append(out, encoding.LittleEndian.AppendUint64(nil, bits)[:size]...)
	}
	a, b, size := f.value(x), f.value(y), f.typ.Size()
	for _, result := range []F{a + b, a - b, a * b, a / b} {
		switch quiet := uint64(1) << (f.fraction - 1); {
		case a != a:
			put(x|quiet, size)
		case b != b:
			put(y|quiet, size)
		case result != result:
			put(-quiet, size)
		default:
			put(bitsOf(result), size)
		}
	}
	put(x^1<<(8*size-1), size)
	for _, converted := range []F{F(n), F(int32(n)), F(int16(n))} {
		put(bitsOf(converted), size)
	}
	put(bitsOf(Other(a)), f.other.Size())
	order := uint64(0)
	for i, holds := range []bool{a == b, a != b, a < b, a <= b, a > b, a >= b} {
		if !holds {
			order |= 1 << i
		}
	}
	put(order, 1)
	for _, limit := range []F{9e18, 2e9} {
		if -limit < a && a < limit {
			put(uint64(int64(a)), 8)
		}
	}
	return out
}

func (f format[F, Other]) agreesWithHost(t *testing.T, m machine, pairs, perRun int) {
	dice := rand.New(rand.NewPCG(*firstSeed, uint64(f.typ)))
	for ; pairs > 0; pairs -= perRun {
		var table []byte
		var rows [][]byte
		for range min(pairs, perRun) {
			x := f.operand(dice, dice.Uint64())
			y, n := f.operand(dice, x), dice.Int64()<<1>>dice.IntN(64)<<dice.IntN(64)+dice.Int64N(3)-1
			table, _ = encoding.Append(table, encoding.LittleEndian, []uint64{x, y, uint64(n)})
			rows = append(rows, f.expect(x, y, n))
		}
		text := strings.NewReplacer("F", f.typ.String(), "G", f.other.String(), "SIZE", fmt.Sprint(f.typ.Size()), "BYTES", fmt.Sprint(len(table))).Replace(floatProgram)
		module := parse(t, fmt.Sprintf("var table: quad[%d]\n%s", len(table)/8, text))
		module.Symbols[slices.IndexFunc(module.Symbols, func(s ir.Symbol) bool { return s.Name == "table" })].Data.Init = []ir.Datum{{Kind: ir.Text, Bytes: string(table)}}
		got, err := m.execute(t, module, codegen.Options{})
		for i, want := range rows {
			if err != nil || !strings.HasPrefix(got, string(want)) {
				t.Fatalf("%s: %v\nrow  % x\ngot  % x\nwant % x", f.typ, err, table[24*i:][:24], got[:min(len(got), len(want))], want)
			}
			got = got[len(want):]
		}
	}
}

func TestSoftwareFloatsAgreeWithTheHost(t *testing.T) {
	single := format[float32, float64]{ir.Float, ir.Double, 23, func(bits uint64) float32 { return math.Float32frombits(uint32(bits)) }}
	double := format[float64, float32]{ir.Double, ir.Float, 52, math.Float64frombits}
	try := func(t *testing.T, m machine, pairs, perRun int) {
		t.Parallel()
		single.agreesWithHost(t, m, pairs, perRun)
		double.agreesWithHost(t, m, pairs, perRun)
	}
	t.Run("amd64", func(t *testing.T) { try(t, lacking(t, "amd64", bothFloats), *floatOperands, 20_000) })
	t.Run("minimal", func(t *testing.T) { try(t, newMachine(t, open(t, minimal)), *floatOperands/1000, 10) })
}
