package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/md/lr"
)

// A machine grammar has thousands of conflicts, so a summary explains only a few.
const (
	explainedInSummary  = 5
	lookaheadsInSummary = 4
)

var methodTitles = map[lr.Method]string{lr.SLR: "SLR(1)", lr.LALR: "LALR(1)", lr.LR1: "canonical LR(1)"}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (r *reporter) summary() {
	t := r.totals()
	r.printf("%s: %s, %s, %s", methodTitles[r.a.Method], counted(len(r.g.Rules), "rule"),
		counted(r.a.StateCount(), "state"), counted(t.shiftReduce+t.reduceReduce, "conflict"))
	if t.shiftReduce+t.reduceReduce > 0 {
		r.printf(" (%d shift/reduce, %d reduce/reduce)", t.shiftReduce, t.reduceReduce)
	}
	r.printf("\n")
	for _, decider := range []lr.Decider{lr.ByPredicate, lr.ByShiftPreference, lr.ByFileOrder} {
		if t.decided[decider] > 0 {
			r.printf("  %d decided by %s\n", t.decided[decider], decider)
		}
	}
	if t.decided[lr.ByPrecedence] > 0 {
		r.printf("  %d settled by precedence and not counted\n", t.decided[lr.ByPrecedence])
	}
	r.unusedRules()
	groups := slices.DeleteFunc(slices.Concat(r.groups...), func(g group) bool { return g.count == 0 })
	slices.SortStableFunc(groups, func(a, b group) int { return b.count - a.count })
	var rest []group
	explained := map[string]bool{}
	for _, g := range groups {
		if kind := r.kindOf(g); len(groups) > explainedInSummary && (explained[kind] || len(explained) == explainedInSummary) {
			rest = append(rest, g)
		} else {
			explained[kind] = true
			r.conflict(g, lookaheadsInSummary)
		}
	}
	if len(rest) > 0 {
		r.printf("\nNot shown: %s of conflicts, the largest in state %d. Select a state or a rule for detail.\n",
			counted(len(rest), "more group"), rest[0].State)
	}
}

func (r *reporter) unusedRules() {
	used := make([]bool, len(r.g.Rules))
	for s := range lr.StateID(r.a.StateCount()) {
		for _, it := range r.a.Items(s) {
			if it.Rule != lr.AcceptRule {
				used[it.Rule] = true
			}
		}
	}
	if first := slices.Index(used, false); first >= 0 {
		unused := len(slices.DeleteFunc(used, func(u bool) bool { return u }))
		r.printf("  %s that no sentence uses, the first being %s\n", counted(unused, "rule"), r.g.Rules[first].Name)
	}
}

// kindOf is the same for the conflicts that a description's loop repeats for each type.
func (r *reporter) kindOf(g group) (kind string) {
	for _, c := range g.Candidates {
		kind += stem(r.g.RuleName(c.Item.Rule)) + " "
	}
	return kind
}

func (r *reporter) details(states []lr.StateID, rules []lr.RuleID) {
	gap := ""
	for _, s := range states {
		r.WriteString(gap)
		r.state(s)
		gap = "\n"
	}
	for _, id := range rules {
		r.WriteString(gap)
		r.rule(id)
		gap = "\n"
	}
}

func (r *reporter) spell(symbols []lr.Symbol) string { return strings.Join(r.names(symbols), " ") }

func (r *reporter) item(it lr.Item) string { return r.g.RuleName(it.Rule) + ": " + r.g.ItemString(it) }

func (r *reporter) state(s lr.StateID) {
	if s == 0 {
		r.printf("state 0, the start\n")
	} else {
		r.printf("state %d, after %s\n", s, r.spell(r.a.Path(s)))
	}
	for _, it := range r.a.Items(s) {
		if it.IsKernel() {
			r.printf("  %s", r.item(it))
		} else {
			r.printf("  + %s", r.item(it))
		}
		if it.Rule != lr.AcceptRule && (it.IsKernel() || r.isComplete(it)) {
			r.printf("  {%s}", r.spell(r.a.Lookaheads(s, it)))
		}
		r.printf("\n")
	}
	for _, t := range r.a.Transitions(s) {
		verb := "go to"
		if r.g.IsTerminal(t.Symbol) {
			verb = "shift to"
		}
		r.printf("  on %s %s state %d\n", r.g.Symbols[t.Symbol].Name, verb, t.Target)
	}
	for _, g := range r.groups[s] {
		r.conflict(g, len(g.lookaheads))
	}
}

func (r *reporter) rule(id lr.RuleID) {
	r.printf("rule %s\n", r.item(lr.Item{Rule: id, Dot: -1}))
	states := r.selected(nil, []lr.RuleID{id})
	if len(states) == 0 {
		r.printf("  is in no state: no sentence uses it\n")
	}
	for _, s := range states {
		for _, it := range r.itemsOfRule(s, id) {
			r.printf("  state %d: %s", s, r.g.ItemString(it))
			if r.isComplete(it) {
				r.printf("  {%s}", r.spell(r.a.Lookaheads(s, it)))
			}
			r.printf("\n")
		}
	}
	for _, g := range slices.Concat(r.groups...) {
		if slices.ContainsFunc(g.Candidates, func(c lr.Candidate) bool { return c.Item.Rule == id }) {
			r.conflict(g, lookaheadsInSummary)
		}
	}
}

func (r *reporter) conflict(g group, lookaheads int) {
	r.printf("\nconflict in state %d on %s", g.State, r.spell(g.lookaheads[:min(lookaheads, len(g.lookaheads))]))
	if more := len(g.lookaheads) - lookaheads; more > 0 {
		r.printf(" and %d more", more)
	}
	r.printf(", decided by %s\n", g.Decider)
	var shown []lr.Symbol
	for i, reading := range r.a.Explain(g.Conflict) {
		if input := append(reading.Input, g.Lookahead); len(reading.Items) > 0 && !slices.Equal(input, shown) {
			r.printf("  input: %s\n", r.input(reading, g.Lookahead))
			shown = input
		}
		c := g.Candidates[i]
		r.printf("  %d. %s %s%s\n", i+1, moveName(c.Kind), r.item(c.Item), r.fate(g.Conflict, i))
		if len(reading.Items) > 0 {
			r.printf("       %s\n", r.reading(reading))
		} else {
			r.printf("       %s never follows it here: LALR(1) has no such move\n", r.g.Symbols[g.Lookahead].Name)
		}
	}
}

// fate says what becomes of a candidate, if there is more to say than that it loses.
func (r *reporter) fate(c lr.Conflict, i int) string {
	switch candidate := c.Candidates[i]; {
	case c.Winner < 0:
		return "  (nonassociative: an error)"
	case candidate.Overruled:
		return "  (loses by precedence)"
	case i < c.Winner:
		return "  (gives way to the shift)"
	case i == c.Winner && candidate.Guarded:
		return "  (wins if its predicates hold)"
	case i == c.Winner:
		return "  (wins)"
	}
	return ""
}

func (r *reporter) input(reading lr.Reading, lookahead lr.Symbol) string {
	return strings.Join(append(r.names(reading.Input), ".", r.g.Symbols[lookahead].Name), " ")
}

// reading nests the rules under way: if_then("if" "id" "then" if_else(... . "else" stm)).
func (r *reporter) reading(reading lr.Reading) string {
	text := "."
	for i, it := range slices.Backward(reading.Items) {
		right := r.names(r.g.Right(it.Rule))
		after := right[it.Dot:]
		if i < len(reading.Items)-1 {
			after = after[1:]
		}
		text = strings.Join(slices.Concat(right[:it.Dot], []string{text}, after), " ")
		// A generated rule, whose name starts with $, is named only if it is the candidate's.
		if name := r.g.RuleName(it.Rule); it.Rule != lr.AcceptRule && (!strings.HasPrefix(name, "$") || i == len(reading.Items)-1) {
			text = name + "(" + text + ")"
		}
	}
	return text
}
