package verify

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// A harvest gathers the numbers that some of a description's code mentions.
type harvest struct {
	md.Walker
	description *md.Description
	numbers     map[int64]bool
}

func newHarvest(d *md.Description) *harvest {
	h := &harvest{description: d, numbers: map[int64]bool{}}
	h.Visit = h.visit
	return h
}

func (h *harvest) rule(id lr.RuleID) {
	h.Routine(h.description.Rules[id].Action)
	for _, guard := range h.description.Grammar.Rules[id].Guards {
		h.formula(guard.Formula)
	}
}

// machine takes in the moves and the modes, which serve every rule.
func (h *harvest) machine() {
	d := h.description
	for _, r := range append(d.Hooks.Move[:], d.Hooks.Global, d.Hooks.Local, d.Hooks.Prologue, d.Hooks.Epilogue) {
		h.Routine(r)
	}
	for _, mode := range d.Modes {
		h.Routine(mode.Spell)
		h.Routine(mode.Size)
	}
	for _, instruction := range d.Instructions {
		h.Routine(instruction.Size)
	}
}

func (h *harvest) formula(f *lr.Formula) {
	if f.Op == lr.Is {
		h.Expr(h.description.Atoms[f.Atom].Test)
	}
	for _, arg := range f.Args {
		h.formula(arg)
	}
}

func (h *harvest) visit(e *md.Expr) bool {
	switch e.Builtin() {
	case builtin.Affix, builtin.Ahead, builtin.Sees, builtin.Skip, builtin.TopIs:
		return false // their numbers are places on the stack and in the input
	case builtin.IsPowerOfTwo:
		h.numbers[4], h.numbers[128], h.numbers[1<<15] = true, true, true
	}
	if e.Op == md.Literal && e.Kind == md.Int {
		h.numbers[e.Value] = true
	}
	return true
}

func (h *harvest) sorted() []int64 { return slices.Sorted(maps.Keys(h.numbers)) }

// dice makes every choice.
type dice struct{ *rand.Rand }

func newDice(seed uint64, stream feature) dice {
	return dice{rand.New(rand.NewPCG(seed, uint64(stream)))}
}

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

func oneOf[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// near returns one of the numbers, a neighbour of one, or its negation or complement.
func (d dice) near(numbers []int64) int64 {
	if len(numbers) == 0 {
		return d.Int64N(5) - 2
	}
	n := oneOf(d, numbers...)
	return oneOf(d, n, n, n, n, n, n+1, n-1, -n, ^n)
}

// edgy returns an integer that is most often at a boundary of its type or of the type's halves.
func (d dice) edgy(t ir.Type) int64 {
	width := bitsOf(t)
	part := func(width int64) int64 {
		top := int64(1) << (width - 1)
		return oneOf(d, 0, 1, -1, top, top-1, d.Int64(), d.Int64())
	}
	switch d.IntN(8) {
	case 0, 1:
		return t.Wrap(part(width))
	case 2, 3:
		return t.Wrap(part(width/2)<<(width/2) | part(width/2)&(1<<(width/2)-1))
	case 4:
		return t.Wrap(d.near([]int64{1 << d.Int64N(width)}))
	case 5:
		return d.Int64N(41) - 20
	}
	return t.Wrap(int64(d.Uint64())) >> (d.Int64N(width) * d.Int64N(2))
}

// fraction returns a float with few enough bits that sums and products are often exact.
func (d dice) fraction(t ir.Type) float64 {
	if d.chance(35) {
		return oneOf(d, 0, 0, 1, -1, 2, 0.5, -4, 8, 0.25)
	}
	digits := oneOf(d, 4, 8, 11, 22)
	if t == ir.Double && d.chance(40) {
		digits = oneOf(d, 26, 40, 50)
	}
	return math.Ldexp(float64(d.Int64N(2<<digits)-1<<digits), oneOf(d, 0, -2, 6-digits, 14-digits))
}
