package verify

import (
	"slices"

	"github.com/affix/affix/ir"
)

// chooseInputs adds runs, up to most, that each bring the operators values that stand in some new way.
func (f *draft) chooseInputs(most int) {
	seen := map[feature]bool{}
	for try := 0; try < 12+6*most && len(f.runs) < most; try++ {
		inputs := f.sample()
		trial, reached := forecast{slots: slices.Clone(inputs), received: f.received}, 0
		for _, statement := range f.statements {
			if reached++; trial.statement(statement) {
				break
			}
		}
		if trial.unfit || !f.endsAlike(trial.slots) {
			continue
		}
		known := len(seen)
		for _, trait := range trial.traits {
			seen[trait] = true
		}
		if len(seen) > known || len(f.runs) < 2 {
			f.runs, f.reached = append(f.runs, inputs), max(f.reached, reached)
		}
	}
}

// endsAlike reports whether the slots that end up as addresses are the same as in the runs so far.
func (f *draft) endsAlike(ending []value) bool {
	for _, s := range f.slots {
		if len(f.runs) == 0 {
			s.final = ending[s.id].base
		} else if s.final != ending[s.id].base {
			return false
		}
	}
	return true
}

func (f *draft) initialValues() []value {
	values := make([]value, len(f.slots))
	for _, s := range f.slots {
		values[s.id] = s.initial
	}
	return values
}

// sample gives each slot a value. Many are close to one another or to a constant, for equality is rare by chance.
func (f *draft) sample() []value {
	values := f.initialValues()
	others := append([]int64{0}, f.constants...)
	var floats []float64
	for _, s := range f.slots {
		v := &values[s.id]
		switch {
		case s.pinned || s.home == inCallee:
			continue
		case s.typ.IsFloat():
			if v.f = f.fraction(s.typ); len(floats) > 0 && f.chance(30) {
				v.f = oneOf(f.dice, floats...) * oneOf(f.dice, 1, 1, -1, 0.5, 0.125)
			}
			if s.typ == ir.Float {
				v.f = float64(float32(v.f))
			}
			if v.f == 0 {
				v.f = 0 // and not its negative
			}
			floats = append(floats, v.f)
			continue
		case s.below > 0 && f.chance(75):
			v.n = oneOf(f.dice, 0, 1, s.below-1, s.below-2, s.below-3, f.Int64N(s.below), f.Int64N(s.below))
		case f.chance(35):
			half := bitsOf(s.typ) / 2
			n := oneOf(f.dice, others[len(others)-1], oneOf(f.dice, others...))
			v.n = oneOf(f.dice, n, n, n+1, n-1, -n, ^n, n^1<<(half-1), n^1<<half, n^1<<(2*half-1), n^f.Int64N(1<<half))
		default:
			v.n = f.edgy(s.typ)
		}
		v.n = s.typ.Wrap(v.n)
		others = append(others, v.n)
	}
	return values
}
