package codegen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// failBlocked reports that no move is possible in a state, and which rules came closest.
func (g *Gen) failBlocked(state StateID) {
	const shown = 6
	err := g.matchError("the matcher blocks at " + g.lookaheadName())
	var near []nearMiss
	for _, item := range g.target.Grammar.States[state].Items {
		if miss, ok := g.explain(item); ok {
			near = append(near, miss)
		}
	}
	slices.SortStableFunc(near, func(a, b nearMiss) int { return cmp.Compare(b.closeness, a.closeness) })
	if len(near) > 0 {
		err.Notef("the rules that came closest:")
	}
	for _, miss := range near[:min(len(near), shown)] {
		err.Notes = append(err.Notes, miss.lines...)
	}
	if len(near) > shown {
		err.Notef("  and %d more", len(near)-shown)
	}
	panic(failure{err})
}

type nearMiss struct {
	lines     []string
	closeness int
}

// explain says why an item cannot go on. A refusal ranks above any mismatch, then the longer match.
func (g *Gen) explain(item Item) (nearMiss, bool) {
	rule := &g.target.Grammar.Rules[item.Rule]
	if rule.Hidden {
		return nearMiss{}, false
	}
	right := rule.Symbols[1:]
	closeness, reason := int(item.Dot), "cannot be followed by "+g.lookaheadName()
	mayContinue := true
	if item.Dot < rule.Length {
		next := right[item.Dot]
		reason = "needs " + next + " next"
		isTerminal := slices.ContainsFunc(g.target.Grammar.Terminals, func(t Terminal) bool { return t.Name == next })
		if mayContinue = !isTerminal || next == g.lookaheadName(); isTerminal && mayContinue {
			reason = "could go on, but " + next + " is nonassoc"
		}
	}
	refusal := slices.IndexFunc(rule.Guards, func(guard Guard) bool { return mayContinue && guard.At == item.Dot && !guard.Holds(g) })
	if refusal >= 0 {
		closeness, reason = closeness+1<<20, "refused by "+rule.Guards[refusal].Text
	} else if item.Dot == 0 && len(g.stack) > 1 {
		return nearMiss{}, false
	}
	dotted := strings.Join(slices.Concat(right[:item.Dot], []string{"."}, right[item.Dot:]), " ")
	return nearMiss{closeness: closeness, lines: []string{
		fmt.Sprintf("  %s (%s:%d): %s -> %s", rule.Name, g.target.Name, rule.Line, rule.Symbols[0], dotted),
		"    " + reason,
	}}, true
}

// failLooping goes round the cycle once more to name its rules.
func (g *Gen) failLooping() {
	grammar := &g.target.Grammar
	var cycle []string
	g.trace = nil
	for range grammar.States {
		move := g.decide()
		if move.kind() == Refine {
			g.stack[len(g.stack)-1].state = StateID(move.target())
			continue
		}
		if move.kind() != Reduce {
			break
		}
		rule := &grammar.Rules[move.target()]
		if step := fmt.Sprintf("%s (%s:%d)", rule.Name, g.target.Name, rule.Line); !slices.Contains(cycle, step) {
			cycle = append(cycle, step)
		}
		g.reduce(RuleID(move.target()))
	}
	err := g.matchError("the matcher loops before " + g.lookaheadName())
	panic(failure{err.Notef("these rules follow one another without end: %s", strings.Join(cycle, ", "))})
}

func (g *Gen) matchError(message string) *source.Error {
	if g.module == nil {
		return g.errorAt(g.next, "%s", message)
	}
	at := g.next
	if g.terminals[at] == End {
		at--
	}
	statement := g.module.Statement(g.loweredFunction(), int(g.statementAt(at).first))
	const longest = 300
	if len(statement) > longest {
		statement = statement[:longest] + "..."
	}
	return g.errorAt(at, "%s", message).Notef("in the statement  %s", statement)
}

func (g *Gen) lookaheadName() string {
	switch terminal := g.terminals[g.next]; {
	case terminal == End:
		return "the end of the input"
	case terminal != g.target.Grammar.unknown():
		return g.target.Grammar.Terminals[terminal].Name
	}
	return machine.TerminalOf(g.tokens[g.next]).String() + ", which no rule mentions"
}
