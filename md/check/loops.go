package check

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/affix/affix/md/lr"
)

// The matcher loops just when pushes can follow one another in a cycle with no token shifted. Steps that
// lead to no further step are peeled off until none is left, or only those that lead into a cycle. With
// a -> b and b -> a, the push of a leads to that of b and back, so neither is ever peeled off.

// An idleStep leads from one push to another with no token shifted. A cycle of them never ends.
type idleStep struct {
	to factID
	by factID // leads back to the reduction between them
}

// idleSteps returns the steps from which the matcher can go on idling for ever.
func (s *search) idleSteps() map[factID][]idleStep {
	steps := maps.Clone(s.idling)
	for id, f := range s.facts {
		if f.kind == entering && f.idle && f.step.Kind == lr.Reduce {
			for _, caller := range s.activations[f.activation].callers {
				steps[caller] = append(steps[caller], idleStep{factID(id), factID(id)})
			}
		}
	}
	sources, open := map[factID][]factID{}, map[factID]int{}
	for from, out := range steps {
		open[from] = len(out)
		for _, step := range out {
			sources[step.to] = append(sources[step.to], from)
		}
	}
	ends := slices.DeleteFunc(slices.Collect(maps.Keys(sources)), func(id factID) bool { return open[id] > 0 })
	for ; len(ends) > 0; ends = ends[1:] {
		for _, from := range sources[ends[0]] {
			if open[from]--; open[from] == 0 {
				delete(steps, from)
				ends = append(ends, from)
			}
		}
	}
	return steps
}

// cycles returns cycles of idle steps; there is at least one if the matcher can loop.
func (s *search) cycles() (cycles [][]idleStep) {
	steps, seen := s.idleSteps(), map[factID]bool{}
	for _, id := range slices.Sorted(maps.Keys(steps)) {
		var path []idleStep
		position := map[factID]int{}
		for !seen[id] {
			seen[id], position[id] = true, len(path)
			next := steps[id][slices.IndexFunc(steps[id], func(step idleStep) bool { return steps[step.to] != nil })]
			path, id = append(path, next), next.to
		}
		if at, ok := position[id]; ok {
			cycles = append(cycles, path[at:])
		}
	}
	return cycles
}

// loops returns the faults in which reductions follow one another without end.
func (t *tracer) loops() (faults []fault) {
	cycles := t.cycles()
	for i, cycle := range cycles {
		first := slices.Index(cycle, slices.MinFunc(cycle, func(a, b idleStep) int {
			return cmp.Compare(t.cost(&t.facts[a.to]), t.cost(&t.facts[b.to]))
		}))
		cycles[i] = slices.Concat(cycle[first+1:], cycle[:first+1])
	}
	entry := func(cycle []idleStep) *fact { return &t.facts[cycle[len(cycle)-1].to] }
	slices.SortStableFunc(cycles, func(a, b []idleStep) int { return cmp.Compare(t.cost(entry(a)), t.cost(entry(b))) })
	for _, cycle := range cycles[:min(len(cycles), mostWitnesses)] {
		w := t.witness(entry(cycle))
		if w == nil {
			t.partial = true
			continue
		}
		var rules []lr.RuleID
		for _, step := range cycle {
			f := &t.facts[step.by]
			for f.step.Kind != lr.Reduce {
				f = &t.facts[f.via]
			}
			rules = append(rules, lr.RuleID(f.step.Target))
			for g := f.guesses; g != nil; g = g.earlier {
				w.guesses = append(w.guesses, *g)
			}
		}
		faults = append(faults, t.loopFault(w, rules))
	}
	return faults
}

func (g *grammar) loopFault(w *witness, rules []lr.RuleID) fault {
	symbols := []string{g.name(g.Grammar.Rules[rules[len(rules)-1]].Left)}
	for _, id := range rules {
		symbols = append(symbols, g.name(g.Grammar.Rules[id].Left))
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(rules)))
	written := sorted[max(0, slices.IndexFunc(sorted, func(id lr.RuleID) bool { return !g.Rules[id].Hidden }))]
	return fault{witness: w, cause: "loop " + g.cite(sorted...), Finding: Finding{
		Kind: Loop, Pos: g.Rules[sorted[0]].Pos, Rules: g.ruleNames(sorted),
		Message: "the matcher loops: " + strings.Join(symbols, " -> "),
		Notes:   []string{fmt.Sprintf("before %s, it reduces by %s without end", g.spell(w.lookahead()), g.cite(rules...))},
		Suggestion: fmt.Sprintf("move %s after the rules that should end the chain, or guard it with !LAshift",
			g.Grammar.RuleName(written)),
	}}
}
