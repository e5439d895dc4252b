// Package random makes seeded programs for testing back ends.
//
// Each program ends, has no undefined behaviour, does not depend on where its variables
// lie, and prints one line of checksums. It does depend on the layout it was made for.
// The programs lean towards what back ends get wrong: boundary values, aliased operands,
// register pressure, calls inside expressions, stepped pointers, and flags left by arithmetic.
package random

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"github.com/affix/affix/ir"
)

// Options says what programs to make. A zero field takes its default.
type Options struct {
	Layout     ir.Layout // the target's, which must have bytes and words; ir.DefaultLayout by default
	Functions  int       // the most random functions in a program; 4 by default
	Statements int       // the usual number of statements in each; 6 by default
	Depth      int       // the usual limit on an expression's depth; 3 by default
	Floats     bool      // use the layout's floating types
	NoVariadic bool      // make no functions with variable arguments
}

// Program returns the program for a seed. Its main returns 0.
func Program(seed uint64, opts Options) *ir.Module {
	b := ir.NewBuilder()
	Add(b, seed, opts, "", "main")
	return finish(b)
}

// Batch returns a module that runs the programs of several seeds in turn.
// Line i of its output is the output of Program(seeds[i], opts).
func Batch(seeds []uint64, opts Options) *ir.Module {
	b := ir.NewBuilder()
	main := b.Func("main", ir.Exported, ir.Signature{Result: ir.Byte})
	for i, seed := range seeds {
		prefix := fmt.Sprintf("p%d_", i)
		main.Do(main.Call(Add(b, seed, opts, prefix, prefix+"main")))
	}
	main.Return(main.Int(ir.Byte, 0))
	return finish(b)
}

// Add puts the program for a seed into a module, and returns its entry function, which is to be called once.
// The names of its other symbols start with prefix. It declares putchar as taking a byte.
func Add(b *ir.Builder, seed uint64, opts Options, prefix, entry string) ir.SymbolID {
	const stream = 0x61666669785f6972
	opts.Layout = cmp.Or(opts.Layout, ir.DefaultLayout())
	opts.Functions, opts.Statements, opts.Depth = positive(opts.Functions, 4), positive(opts.Statements, 6), positive(opts.Depth, 3)
	p := &program{Options: opts, dice: dice{rand.New(rand.NewPCG(seed, stream))}, builder: b, prefix: prefix}
	p.chooseTypes()
	p.addSupport()
	p.addGlobals()
	for range p.between((opts.Functions+1)/2, opts.Functions) {
		p.addFunction()
	}
	return p.addEntry(entry)
}

func positive(n, otherwise int) int {
	if n > 0 {
		return n
	}
	return otherwise
}

func finish(b *ir.Builder) *ir.Module {
	m, err := b.Finish()
	if err != nil {
		panic("random: made an invalid module: " + err.Error())
	}
	return m
}

// dice makes every choice.
type dice struct{ *rand.Rand }

func (d dice) oneIn(n int) bool          { return d.IntN(n) == 0 }
func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// pickWhere returns one of the choices that suit, if any does.
func pickWhere[T any](d dice, choices []T, suits func(T) bool) (chosen T, ok bool) {
	seen := 0
	for _, c := range choices {
		if suits(c) {
			if seen++; d.oneIn(seen) {
				chosen = c
			}
		}
	}
	return chosen, seen > 0
}

// edges are where instruction forms and immediate fields begin and end.
var edges = []int64{
	0, 0, 1, 1, 1, 2, 2, 3, 4, 4, 7, 8, 8, 10, 15, 16, 31, 32, 63, 64, 127, 128, 255, 256,
	2047, 2048, 4095, 4096, 32767, 32768, 65535, 65536, 0x7ffff800, 0x7fffffff, 0x80000000, 0xffffffff,
}

// boundary returns a value for an integer of the given width, most often one at an edge.
func (d dice) boundary(bits int) int64 {
	var v int64
	switch d.IntN(10) {
	case 0:
		v = 1<<(bits-1) - int64(d.IntN(2))
	case 1:
		v = 1<<d.IntN(bits) - int64(d.IntN(2))
	case 2:
		v = d.Int64() << (bits / 2 * d.IntN(2))
	default:
		v, _ = pickWhere(d, edges, func(e int64) bool { return bits == 64 || e < 1<<bits })
	}
	switch d.IntN(8) {
	case 0:
		v = -v
	case 1:
		v = ^v
	}
	return v << (64 - bits) >> (64 - bits)
}
