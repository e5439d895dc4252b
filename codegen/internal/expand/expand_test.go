package expand

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
)

var (
	machines  = flag.Int("machines", 90, "random machines to expand a random program for")
	firstSeed = flag.Uint64("seed", 1, "seed of the first of them")
)

func lack(op ir.Op, t ir.Type) machine.Lack {
	return machine.Lack{Terminal: machine.Terminal{Op: op, Type: t}}
}

// newMachine has every type in its layout, aligned to at most a pointer.
func newMachine(pointer ir.Type, order ir.ByteOrder, lacks ...machine.Lack) *machine.Machine {
	m := &machine.Machine{Title: "test machine", Layout: ir.DefaultLayout(), Lacks: lacks}
	m.Layout.Pointer, m.Layout.Int = pointer, pointer
	for t := ir.Byte; t < ir.Ptr; t++ {
		m.Layout.Formats[t].Order, m.Layout.Formats[t].Align = order, min(t.Size(), pointer.Size())
	}
	return m
}

// randomMachine lacks as much of a random choice as can be supplied. Its grammar has some of the optional terminals.
func randomMachine(dice *rand.Rand) *Expander {
	m := newMachine(ir.Word+ir.Type(dice.IntN(3)), ir.ByteOrder(dice.IntN(3)))
	if dice.IntN(4) == 0 {
		for _, t := range []ir.Type{ir.Float, ir.Double} {
			format := &m.Layout.Formats[t]
			format.ExponentBits, format.Bias, format.Finite, format.Guard = 8, 129, true, 3*int(t-ir.Float)
		}
	}
	try := func(l machine.Lack, percent int) {
		if m.Lacks = append(m.Lacks, l); dice.IntN(100) >= percent || m.Unsupplied() != "" {
			m.Lacks = m.Lacks[:len(m.Lacks)-1]
		}
	}
	for t := ir.Word; t < ir.Ptr; t++ {
		try(lack(ir.Invalid, t), 60)
	}
	percent := []int{5, 30, 60, 100}[dice.IntN(4)]
	for _, i := range dice.Perm(ir.NumOps * int(ir.Ptr)) {
		if op, t := ir.Op(i%ir.NumOps), ir.Type(i/ir.NumOps); machine.CanLack(op) {
			try(lack(op, t), percent/max(1, 2-int(t)))
		}
	}
	m.Lacks = append(m.Lacks, lack(ir.Switch, ir.Quad))
	optional := dice.Uint64() | -dice.Uint64N(2)
	return New(m, func(t ir.Token) bool { return optional>>((int(t.Op)*5+int(t.Type))%64)&1 != 0 })
}

func parse(t testing.TB, text string) *ir.Module {
	t.Helper()
	module, err := ir.Parse(&source.File{Name: "test.ir", Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	return module
}

func interpret(module *ir.Module, layout ir.Layout) (string, error) {
	var output bytes.Buffer
	result, err := interp.Run(module, interp.Options{Layout: layout, Stdout: &output, MaxSteps: 2_000_000_000})
	return fmt.Sprintf("%sstatus %d", &output, result.Status), err
}

// expanded also checks that nothing lacked is left, and that no helper can call itself.
func expanded(t *testing.T, e *Expander, module *ir.Module) *ir.Module {
	t.Helper()
	result, err := e.Module(module)
	if err != nil {
		t.Fatal(err)
	}
	fitted := ir.Module{Symbols: slices.Clone(result.Symbols)}
	e.Fit(&fitted)
	for _, symbol := range fitted.Symbols {
		if symbol.Func == nil {
			continue
		}
		for _, token := range symbol.Func.Body {
			c := e.classOf(token)
			if !e.native[token.Type] || (machine.CanLack(c.Op) || c.Op.IsShiftOnce()) && !e.admits[c.Op][c.Type][c.From] {
				t.Fatalf("%s still has %s", symbol.Name, c)
			}
		}
	}
	var visit func(id ir.SymbolID, callers []ir.SymbolID)
	visit = func(id ir.SymbolID, callers []ir.SymbolID) {
		if slices.Contains(callers, id) {
			t.Fatalf("%s recurs", result.Symbols[id].Name)
		}
		for _, token := range result.Symbols[id].Func.Body {
			if token.Op == ir.GlobalAddr {
				visit(token.Symbol(), append(callers, id))
			}
		}
	}
	for id := len(module.Symbols); id < len(result.Symbols); id++ {
		visit(ir.SymbolID(id), nil)
	}
	return result
}

func agrees(t *testing.T, e *Expander, module *ir.Module) {
	t.Helper()
	want, err := interpret(module, e.machine.Layout)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := interpret(expanded(t, e, module), e.layout); err != nil || got != want {
		t.Errorf("%v\ngot  %q\nwant %q\nlacking %v", err, got, want, e.machine.Lacks)
	}
}

func TestRandomProgramsOnRandomMachines(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+uint64(*machines); seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			e := randomMachine(rand.New(rand.NewPCG(seed, 0)))
			var modules [2]*ir.Module
			for i := range modules {
				if modules[i] = random.Program(seed, random.Options{Layout: e.machine.Layout, Floats: true}); seed%2 == 0 {
					simplify.Module(modules[i], e.machine.Layout)
				}
			}
			if agrees(t, e, modules[0]); !reflect.DeepEqual(modules[0], modules[1]) {
				t.Error("the caller's module has changed")
			}
		})
	}
}

// Random programs rarely have both operands at an edge, which is where recipes go wrong.
func TestEveryOperatorAtItsEdges(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+uint64(*machines/6); seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			dice := rand.New(rand.NewPCG(seed, 1))
			agrees(t, randomMachine(dice), parse(t, edgeProgram(dice)))
		})
	}
}

func edgeProgram(dice *rand.Rand) string {
	var text strings.Builder
	text.WriteString("func show(p: ptr, n: byte) { next: call putchar(@.byte p); := p + p 1; := n - n 1; != n 0 next }\n")
	for t := ir.Byte; t <= ir.Quad; t++ {
		edge := func() int64 {
			n := int64(1)<<(width(t)/4*dice.IntN(5))>>dice.IntN(2) + dice.Int64N(3) - 1
			return t.Wrap([]int64{n, -n, dice.Int64N(12), dice.Int64() >> dice.IntN(64), 1 << dice.IntN(width(t))}[dice.IntN(5)])
		}
		fmt.Fprintf(&text, "var a.%[1]s, b.%[1]s, c.%[1]s: %[1]s\n", t)
		for i := range 8 * ir.NumOps {
			op, x, y := ir.Op(i%ir.NumOps), edge(), edge()
			if op.IsShift() {
				y &= int64(width(t) - 1)
			}
			right := []string{"b." + t.String(), fmt.Sprint(y)}[dice.IntN(2)]
			if _, isDefined := op.Fold(t, x, y); isDefined && op.IsBinary() {
				fmt.Fprintf(&text, ":= a.%[1]s %[2]d; := b.%[1]s %[3]d; := c.%[1]s %[4]s a.%[1]s %[5]s; call show(&c.%[1]s, %[6]d)\n", t, x, y, op, right, t.Size())
			} else if op.IsBranch() {
				fmt.Fprintf(&text, ":= a.%[1]s %[2]d; := b.%[1]s %[3]d; %[4]s a.%[1]s %[5]s L%[6]d.%[1]s; call putchar(0); L%[6]d.%[1]s: call putchar(1)\n", t, x, y, op, right, i)
			}
		}
	}
	return text.String()
}

func narrowMachine(more ...machine.Lack) *Expander {
	lacks := []machine.Lack{lack(ir.Invalid, ir.Long), lack(ir.Invalid, ir.Quad), lack(ir.Invalid, ir.Float), lack(ir.Invalid, ir.Double), lack(ir.Mul, ir.Void)}
	return New(newMachine(ir.Word, ir.LittleEndian, append(more, lacks...)...), func(ir.Token) bool { return false })
}

func TestDeepExpressionsTakeLinearRoom(t *testing.T) {
	const depth = 10_000
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	e := New(newMachine(ir.Long, ir.BigEndian, lack(ir.Invalid, ir.Quad), lack(ir.Mul, ir.Void), lack(ir.Xor, ir.Void)), func(ir.Token) bool { return false })
	for _, step := range []string{"+ x ", "^ g ", "~ ", "* x ", "+ call id(x) "} {
		text := "var g: quad = 0x700000001; var x: quad = 0x99999999999\nfunc id(n: quad): quad { return n }\n"
		module := parse(t, text+"func f(x: quad): quad { return "+strings.Repeat(step, depth)+"x }\nreturn >> call f(x) 29")
		result := expanded(t, e, module)
		f := result.Symbols[slices.IndexFunc(result.Symbols, func(s ir.Symbol) bool { return s.Name == "f" })].Func
		got, err := interpret(result, e.layout)
		if want, _ := interpret(module, e.layout); err != nil || got != want || len(f.Body) > 60*depth {
			t.Errorf("%q: %v, %d tokens, %q and not %q", step, err, len(f.Body), got, want)
		}
	}
}

func TestTemporariesShareTheFrame(t *testing.T) {
	module := parse(t, "var a, b: long\n"+strings.Repeat(":= a + * a b - b a\n:= b - a b\n", 200))
	for _, symbol := range expanded(t, narrowMachine(), module).Symbols {
		if symbol.Func != nil && len(symbol.Func.Locals) > 16 {
			t.Errorf("%s has %d locals", symbol.Name, len(symbol.Func.Locals))
		}
	}
}

func TestVolatileHalvesGoOnceInOrderOfAddress(t *testing.T) {
	module := parse(t, "volatile var a, b: long; var w: word\nfunc f() { := w trunc & a 0; := b + b 1 }")
	for _, order := range []ir.ByteOrder{ir.LittleEndian, ir.BigEndian} {
		result := expanded(t, New(newMachine(ir.Word, order, lack(ir.Invalid, ir.Long), lack(ir.Invalid, ir.Quad)), func(ir.Token) bool { return false }), module)
		var accesses []string
		body := result.Symbols[slices.IndexFunc(result.Symbols, func(s ir.Symbol) bool { return s.Name == "f" })].Func.Body
		for i, token := range body {
			if token.Volatile {
				accesses = append(accesses, fmt.Sprint(result.Symbols[body[i+1].Symbol()].Name, body[i+1].Offset()))
			}
		}
		if got := strings.Join(accesses, " "); got != "a0 a2 b0 b2 b0 b2" {
			t.Errorf("order %d: the accesses are %s", order, got)
		}
	}
}

func TestOnlyUsedHelpersAreLinkedAndKeepClearOfNames(t *testing.T) {
	module := parse(t, "var __multiply_halving_word: word = 7\nreturn * __multiply_halving_word __multiply_halving_word")
	e := narrowMachine()
	added := expanded(t, e, module).Symbols[len(module.Symbols):]
	if len(added) != 1 || added[0].Name != "__multiply_halving_word_" || added[0].Linkage != ir.Private {
		t.Errorf("added %v", added)
	}
	agrees(t, e, module)
}

func TestNamedFunctions(t *testing.T) {
	named := lack(ir.Mul, ir.Long)
	named.Helper = "times"
	const use = "\nvar a: long = 0x30000; return >> * a a 16"
	e := narrowMachine(named)
	if got, err := interpret(expanded(t, e, parse(t, "func times(a, b: long): long { return + a b }"+use)), e.layout); got != "status 6" {
		t.Errorf("%q, %v", got, err)
	}
	if text := expanded(t, e, parse(t, use)).String(); !strings.Contains(text, "extern func times(result: ptr, a.low: word, a.high: word, b.low: word, b.high: word)") {
		t.Errorf("no declaration in\n%s", text)
	}
	for _, clash := range []string{"var times: word", "private func times(a, b: long): long { return a }", "extern func times(a: long): long"} {
		if _, err := e.Module(parse(t, clash+use)); err == nil || !strings.Contains(err.Error(), `times is the name of the function that does "*".long`) {
			t.Errorf("%s: %v", clash, err)
		}
	}
}

func TestMainCannotReturnALackedType(t *testing.T) {
	if _, err := narrowMachine().Module(parse(t, "func main(): long { return 1 }")); err == nil || !strings.HasPrefix(err.Error(), "test.ir:1:6: main cannot return a long") {
		t.Error(err)
	}
}
