package verify

import (
	"slices"

	"github.com/affix/affix/ir"
)

// Inputs are chosen for variety in how the values stand, not in the values. For < a b, most samples have
// operands that differ in their high halves; the few that are equal, or differ only in the low half, are kept first.

// An input is the slots' values at the start of one run, and what the forecast made of them.
type input struct {
	values  []value
	traits  []feature
	reached int // statements
}

// findInput reports whether some input gives the statements a defined meaning.
func (f *draft) findInput() bool {
	const tries = 18
	for range tries {
		if in, ok := f.tryInput(); ok {
			f.addRun(in)
			return true
		}
	}
	return false
}

func (f *draft) addRun(in input) {
	f.runs, f.reached = append(f.runs, in.values), max(f.reached, in.reached)
}

func (f *draft) tryInput() (in input, ok bool) {
	in.values = f.sample()
	trial := forecast{slots: slices.Clone(in.values), received: f.received}
	for _, statement := range f.statements {
		if in.reached++; trial.statement(statement) {
			break
		}
	}
	in.traits = trial.traits
	return in, !trial.unfit && f.endsAlike(trial.slots)
}

// chooseInputs samples many inputs and keeps those that bring the operators values
// that stand in the rarest ways, since overflow and equality are what chance misses.
func (f *draft) chooseInputs() {
	const samples, fewestRuns, mostRuns = 120, 3, 9
	var inputs []input
	counts := map[feature]int{} // of the traits that no run has yet
	for range samples {
		if in, ok := f.tryInput(); ok {
			inputs = append(inputs, in)
			for _, trait := range in.traits {
				counts[trait]++
			}
		}
	}
	for len(f.runs) < mostRuns && len(inputs) > 0 && (len(counts) > 0 || len(f.runs) < fewestRuns && len(f.slots) > 0) {
		best, bestScore := 0, 0.0
		for i, in := range inputs {
			score := 0.0
			for _, trait := range in.traits {
				if n := counts[trait]; n > 0 {
					score += 0.1 + 1/float64(n)
				}
			}
			if score > bestScore {
				best, bestScore = i, score
			}
		}
		f.addRun(inputs[best])
		for _, trait := range inputs[best].traits {
			delete(counts, trait)
		}
		inputs = slices.Delete(inputs, best, best+1)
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
