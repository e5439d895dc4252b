package targets_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/simplify"
)

// A shape is one way to reach a value of type T and size SIZE that lies at HOME. In its texts, # is the number
// of the operand, so that each has its own variables; NUMBER is the value; and FAR is one of farOffsets.
type shape struct {
	home, before, operand, after string
	readOnly                     bool
}

var shapes = slices.Concat(shapesByName("&cell#"), shapesByName("&slot#"), []shape{
	{home: "&cell#", operand: "NUMBER.T", readOnly: true},
	{home: "&cell#", operand: "neg neg @.T HOME", readOnly: true},
	{home: "&cell#", before: ":= T# @.T HOME", operand: "T#", after: ":= @.T HOME T#"},
	{home: "&cell#", before: ":= p# HOME", operand: "@.T p#"},
	{home: "&cell#", before: ":= p# HOME", operand: "@.T.volatile p#", after: ":= p# + p# SIZE; := pointer# p#"},
	{home: "&cell#", before: ":= p# HOME", operand: "@.T p#", after: ":= p# + p# SIZE; := pointer# p#"},
	{home: "&cell#", before: ":= p# + HOME SIZE; := p# - p# SIZE", operand: "@.T p#"},
	{home: "&cell#", before: ":= p# - HOME FAR", operand: "@.T + p# FAR"},
	{home: "&cell#", before: ":= p# - HOME * 3 SIZE; := i# 3", operand: "@.T + p# * i# SIZE"},
	{home: "&cell#", before: ":= p# - - HOME SIZE FAR; := i# 1", operand: "@.T + + p# * i# SIZE FAR"},
	{home: "&cell#", before: ":= pointer# HOME", operand: "@.T pointer#"},
	{home: "&cell#", before: ":= pointer# HOME; := p# - &pointer# FAR", operand: "@.T @.ptr + p# FAR"},
	{home: "&cell#", before: ":= @.ptr &slot# HOME", operand: "@.T @.ptr &slot#"},
	{home: "fixed#", operand: "@.T FIXED"},
	{home: "fixed#", operand: "@.T.volatile FIXED"},
})

// shapesByName returns the shapes that name a global or a local, most of them with a constant folded in.
func shapesByName(home string) []shape {
	return []shape{
		{home: home, operand: "@.T HOME"},
		{home: home, operand: "@.T.volatile HOME"},
		{home: home, operand: "@.T - HOME+FAR FAR"},
		{home: home, operand: "@.T + HOME+FAR neg.ptr FAR"},
		{home: home, before: ":= i# neg FAR", operand: "@.T + HOME+FAR i#"},
		{home: home, before: ":= i# neg / FAR SIZE", operand: "@.T + HOME+FAR * i# SIZE"},
		{home: home, before: ":= pointer# HOME+FAR", operand: "@.T - pointer# FAR"},
	}
}

// farOffsets returns multiples of 8 on both sides of each limit that a displacement or a relocation may have.
func farOffsets(pointer ir.Type) (offsets []int64) {
	for _, bits := range []int{6, 7, 11, 15, 16, 24, 30, 31} {
		for _, n := range []int64{1<<bits - 8, 1 << bits, -1 << bits, -1<<bits - 8} {
			if n == pointer.Wrap(n) && n == int64(int32(n)) {
				offsets = append(offsets, n)
			}
		}
	}
	return offsets
}

// spareMemory is an address that a small program on a bare machine does not use.
var spareMemory = map[string]int64{"PDP-11/70": 0o150000, "VAX-11": 0x12340, "MOS 6502": 0xf0fc}

// A trial is one formula with a shape for its destination and for each operand.
type trial struct {
	formula
	shapes []shape
	far    int64
}

// function returns a function that makes the trial and prints eight bytes of its outcome.
func (r trial) function(name string) string {
	types := append([]ir.Type{r.result}, r.operands...)
	var store, before, operands, after []string
	shown := "&sunk, 8"
	for i, t := range types {
		if t == ir.Void {
			operands = append(operands, "")
			continue
		}
		s, number := r.shapes[i], []string{"1", "99", "5"}[i]
		if t.IsFloat() {
			number = []string{"1.0", "7.5", "2.5"}[i]
		} else if strings.HasPrefix(r.text, "switch") {
			number = "3"
		}
		fill := func(text string) string {
			text = strings.NewReplacer("HOME", s.home, "FIXED", "FIXED#", "NUMBER", number, "SIZE", fmt.Sprint(t.Size()),
				"+FAR", fmt.Sprintf("%+d", r.far), "FAR", fmt.Sprint(r.far), "T", t.String()).Replace(text)
			return strings.ReplaceAll(text, "#", fmt.Sprint(i))
		}
		store = append(store, fill("var T#: T; := @.T HOME NUMBER"))
		before, operands, after = append(before, fill(s.before)), append(operands, fill(s.operand)), append(after, fill(s.after))
		if i == 0 {
			shown = fill("HOME, SIZE")
		}
	}
	statement := r.with(operands[1:]...)
	if r.result != ir.Void {
		statement = fmt.Sprintf(":= %s %s", operands[0], statement)
	}
	return fmt.Sprintf(`func %s() {
		var p0, p1, p2, i0, i1, i2: ptr; var slot0, slot1, slot2: double; := sunk 0.0
		%s
	next:	:= @.byte &sunk + @.byte &sunk 1
	out:	call show(%s)
	}
	`, name, strings.Join(slices.Concat(store, before, []string{statement}, after), "\n\t\t"), shown)
}

const trialSupport = `
var cell0, cell1, cell2, spare0, spare1, spare2: double
var pointer0, pointer1, pointer2: ptr
func show(p: ptr, size: byte) {
	var n: byte = 0
more:	call putchar(@.byte + p zext.ptr % n size)
	:= n + n 1
	< n 8 more
}
`

// Every formula meets every shape in each of its places, with shapes and an offset drawn at random for the rest.
func TestEveryOperatorTakesEveryShapeOfOperand(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		layout, random := m.Backend.Machine.Layout, rand.New(rand.NewPCG(*firstSeed, 0))
		places := slices.DeleteFunc(slices.Clone(shapes), func(s shape) bool { return s.readOnly })
		var trials []trial
		for _, f := range formulasOf(layout) {
			choices := [][]shape{places, shapes, shapes}[:1+len(f.operands)]
			orders := [][]int{random.Perm(len(shapes)), random.Perm(len(shapes)), random.Perm(len(shapes))}
			for n := range shapes {
				r := trial{formula: f, far: pick(random, farOffsets(layout.Pointer))}
				for i, list := range choices {
					r.shapes = append(r.shapes, list[orders[i][n]%len(list)])
				}
				trials = append(trials, r)
			}
		}
		perProgram := 2000
		if layout.Pointer == ir.Word {
			perProgram = 250 / m.bulk()
		}
		for batch := range slices.Chunk(trials, perProgram) {
			m.try(t, batch)
		}
	})
}

func (m machine) try(t *testing.T, trials []trial) {
	layout := m.Backend.Machine.Layout
	var text strings.Builder
	text.WriteString(sinks(layout) + trialSupport + "var fixed0: ptr = FIXED0; var fixed1: ptr = FIXED1; var fixed2: ptr = FIXED2\n")
	for i, r := range trials {
		fmt.Fprintf(&text, "%scall trial%d()\n", r.function(fmt.Sprint("trial", i)), i)
	}
	// The interpreter has no fixed addresses, nor has a program under Linux. They use variables.
	portable := strings.ReplaceAll(text.String(), "FIXED", "&spare")
	want, native := m.interpret(t, parse(t, portable)), portable
	if at, ok := spareMemory[m.Backend.Machine.Title]; ok {
		native = strings.NewReplacer("FIXED0", fmt.Sprint(at), "FIXED1", fmt.Sprint(at+8), "FIXED2", fmt.Sprint(at+16)).Replace(text.String())
	}
	m.atEveryLevel(t, parse(t, native), func(level, got string, err error) {
		for i, r := range trials {
			if len(got) < 8*i+8 || got[8*i:][:8] != want[8*i:][:8] {
				t.Fatalf("%s: %v\ngot %q, want %q from\n%s", level, err, got[min(len(got), 8*i):min(len(got), 8*i+8)], want[8*i:][:8], r.function("trial"))
			}
		}
	})
}

// atEveryLevel runs a module as it is, and then simplified.
func (m machine) atEveryLevel(t *testing.T, module *ir.Module, check func(level, got string, err error)) {
	got, err := m.execute(t, module, codegen.Options{})
	check("-O0", got, err)
	simplify.Module(module, m.Backend.Machine.Layout)
	got, err = m.execute(t, module, codegen.Options{})
	check("-O1", got, err)
}

func (m machine) printsAtEveryLevel(t *testing.T, module *ir.Module, want string) {
	m.atEveryLevel(t, module, func(level, got string, err error) {
		if err != nil || got != want+"status 0" {
			t.Errorf("%s: %v\ngot  %q\nwant %q", level, err, got, want+"status 0")
		}
	})
}

// Code that would be undefined, or whose value no test can know, must still assemble and link without a warning.
func TestWildOperandsAssemble(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		layout, random := m.Backend.Machine.Layout, rand.New(rand.NewPCG(*firstSeed, 0))
		offsets := farOffsets(layout.Pointer)
		addresses := []string{"0", "1", "-2", "0x2000", "&cell", "&slot", "&callee"}
		for _, far := range []int64{slices.Min(offsets), slices.Max(offsets) + 7} {
			addresses = append(addresses, fmt.Sprint(far), fmt.Sprintf("&cell%+d", far), fmt.Sprintf("&slot%+d", far),
				fmt.Sprintf("&callee%+d", far), fmt.Sprintf("+ &slot%+d %[1]d", far), fmt.Sprintf("+ p %d", far))
		}
		var wild [ir.NumTypes][]string
		for _, t := range typesOf(layout) {
			for _, address := range addresses {
				wild[t] = append(wild[t], fmt.Sprintf("@.%s %s", t, address))
				if t.IsInteger() && address[0] == '&' {
					wild[t] = append(wild[t], fmt.Sprintf("trunc.%s %s", t, address))
				}
			}
			for _, bits := range []int{0, 5, 6, 7, 11, 15, 31, 32, 63} {
				if t.IsInteger() && bits < 8*t.Size() {
					for _, n := range []int64{1 << bits, 1<<bits - 1, -1 << bits} {
						wild[t] = append(wild[t], fmt.Sprintf("%d.%s", t.Wrap(n), t))
					}
				}
			}
		}
		var statements []string
		for _, address := range addresses {
			statements = append(statements, "call.byte "+address+"(p, p, p, p, p, p, ..., p)")
		}
		for _, f := range formulasOf(layout) {
			for at, t := range f.operands {
				for _, operand := range wild[t] {
					var operands []string
					for _, t := range f.operands {
						operands = append(operands, pick(random, []string{pick(random, wild[t]), "@." + t.String() + " p", "neg @." + t.String() + " p"}))
					}
					operands[at] = operand
					statement := f.with(operands...)
					if f.result != ir.Void {
						statement = fmt.Sprintf(":= @.%s %s %s", f.result, pick(random, addresses), statement)
					}
					statements = append(statements, statement)
				}
			}
		}
		perProgram := 20000
		if layout.Pointer == ir.Word {
			perProgram = min(400, 800/m.bulk())
		}
		if m.bulk() > 1 {
			random.Shuffle(len(statements), func(i, j int) { statements[i], statements[j] = statements[j], statements[i] })
			statements = statements[:len(statements)/(2*m.bulk())]
		}
		for batch := range slices.Chunk(statements, perProgram) {
			var text strings.Builder
			text.WriteString(sinks(layout) + "var cell: double\nfunc callee(a, b, c, d, e, f: ptr, ...): byte {}\nfunc main() {}\n")
			for i, statement := range batch {
				fmt.Fprintf(&text, "func f%d(p: ptr) { var slot: double; %s\nnext: := @.byte p 1\nout: }\n", i, statement)
			}
			m.printsAtEveryLevel(t, parse(t, text.String()), "")
		}
	})
}
