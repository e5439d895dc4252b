package verify

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Failures are grouped by cause, so that one mistake is reported once. If forty programs fail, and the smallest shrinks
// to a shift whose rule thirty-five of the others use too, that is one fault, and the search goes on with the last four.

const mostFaults = 6

// diagnose shrinks the smallest failure, sets aside all that share its chief suspect, and goes on with the rest.
func (v *verifier) diagnose(ctx context.Context) error {
	left := slices.Clone(v.failures)
	slices.SortStableFunc(left, func(a, b failure) int { return cmp.Compare(a.length(), b.length()) })
	var blamed []Place // the line of each fault's chief suspect
	for tries := 0; len(left) > 0 && len(v.report.Faults) < mostFaults && tries < 2*mostFaults; tries++ {
		v.progress(true)
		text, t := v.shrink(ctx, left[0])
		if ctx.Err() != nil {
			return ctx.Err()
		}
		fault := Fault{Symptom: left[0].symptom, IR: text, Assembly: string(t.assembly), Want: t.want, Got: t.got}
		if t.err != nil {
			fault.Detail = t.err.Error()
		} else if t.symptom == 0 {
			fault.Detail = "it did not fail when run again"
		}
		chief := v.accuse(&fault, t, left)
		rest := slices.DeleteFunc(slices.Clone(left[1:]), func(f failure) bool {
			return f.uses(func(p part) bool { return v.place(p).line() == chief.line() && chief.Failed > 0 })
		})
		fault.Programs, left = len(left)-len(rest), rest
		if i := slices.Index(blamed, chief.line()); i >= 0 {
			v.report.Faults[i].Programs += fault.Programs
		} else {
			v.report.Faults, blamed = append(v.report.Faults, fault), append(blamed, chief.line())
		}
	}
	return nil
}

func (f failure) length() (n int) {
	for _, p := range f.programs {
		n += len(p.text)
	}
	return n
}

func (f failure) uses(matches func(part) bool) bool {
	return slices.ContainsFunc(f.programs, func(p *program) bool { return slices.ContainsFunc(p.used, matches) })
}

// accuse ranks the parts that made a shrunk program, and returns the most suspect of all.
func (v *verifier) accuse(fault *Fault, t *trial, failures []failure) (chief Suspect) {
	var parts []part
	for _, f := range t.trace.Functions {
		eachPart(f, func(p part, _ int) { parts = append(parts, p) })
	}
	for _, p := range distinct(parts) {
		s := Suspect{Place: v.place(p), Passed: v.passes[p]}
		for _, f := range failures {
			if f.uses(func(q part) bool { return p == q }) {
				s.Failed++
			}
		}
		s.Failed = max(s.Failed, 1) // the shrunk program itself, if only the shared support used it before
		if p.rule == noRule {
			fault.Emits = append(fault.Emits, s)
		} else if !v.Backend.Grammar.Rules[p.rule].Hidden {
			fault.Rules = append(fault.Rules, s)
		}
	}
	mostSuspectFirst := func(a, b Suspect) int { return cmp.Compare(b.suspicion(), a.suspicion()) }
	slices.SortStableFunc(fault.Rules, mostSuspectFirst)
	slices.SortStableFunc(fault.Emits, mostSuspectFirst)
	if all := slices.Concat(fault.Emits, fault.Rules); len(all) > 0 {
		chief = slices.MinFunc(all, mostSuspectFirst)
	}
	return chief
}

// suspicion is the Ochiai coefficient, but for a factor that all suspects share.
func (s Suspect) suspicion() float64 {
	return float64(s.Failed) / math.Sqrt(float64(s.Failed+s.Passed+1))
}
