package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/lr"
)

// A gap is the innermost operand or statement of an input that the rules do not derive.
type gap struct {
	from, to int
	class    machine.Terminal
	rule     string // that would fill it
}

// findGap takes a value as derived when the nonterminal named for its type derives it or, if there is none, any does.
func (c *chart) findGap() gap {
	found := gap{to: len(c.form) + 1}
	for from, t := range c.form {
		to := c.operandEnd(c.form, from)
		if t.class.Type == ir.Void && !isStatement(t.class.Op) || to > found.to {
			continue
		}
		left, covering := c.nonterminalFor(t.class, from > 0 && c.form[from-1].class.Op == ir.Assign), c.covering(from, to)
		exists := slices.ContainsFunc(c.Grammar.Symbols, func(s lr.SymbolInfo) bool { return s.Name == left })
		if slices.ContainsFunc(covering, func(s lr.Symbol) bool { return !exists || c.name(s) == left }) {
			continue
		}
		right := c.generalForm(t.class)
		if isPlace(t.class.Op) && len(covering) > 0 {
			right = c.name(covering[0])
		}
		found = gap{from, to, t.class, left + " -> " + right}
	}
	if found.rule == "" {
		return gap{0, len(c.form), c.form[0].class, c.name(c.Statement) + " -> " + c.generalForm(c.form[0].class)}
	}
	return found
}

// nonterminalFor names what a token's rule would have on its left side.
func (g *grammar) nonterminalFor(class machine.Terminal, isDestination bool) string {
	if isStatement(class.Op) {
		return g.name(g.Statement)
	}
	for _, rule := range g.Grammar.Rules {
		if r := rule.Right; isDestination && len(r) > 1 && !g.Grammar.IsTerminal(r[1]) &&
			g.Symbols[r[0]].Class == (machine.Terminal{Op: ir.Assign, Type: class.Type}) {
			return g.name(r[1])
		}
	}
	if isDestination {
		return "place." + class.Type.String()
	}
	return class.Type.String()
}

// generalForm spells the right side that takes a token with any operands.
func (g *grammar) generalForm(class machine.Terminal) string {
	words := []string{class.String()}
	for i := range class.Operands() {
		switch t := g.Machine.OperandType(class, i); {
		case t != ir.Void:
			words = append(words, g.nonterminalFor(machine.Terminal{Type: t}, class.Op == ir.Assign && i == 0))
		case class.Op == ir.Switch && i == 2:
			words = append(words, `"table"`)
		default:
			words = append(words, `"label"`)
		}
	}
	return strings.Join(words, " ")
}

func (g *grammar) missingRule(w *witness) fault {
	gap := g.newChart(w.tokens, true).findGap()
	f := fault{cause: "missing " + gap.class.Word(), lacks: gap.rule, Finding: Finding{Kind: MissingRule, Pos: g.Symbols[g.Statement].Pos,
		Message: "no rule covers " + g.spellAll(w.tokens[gap.from:gap.to]), Suggestion: "add a rule " + gap.rule}}
	// The place to show is a rule for the same operator, best of the same type.
	for id, rule := range g.Grammar.Rules {
		if len(rule.Right) == 0 || g.Symbols[rule.Right[0]].Class.Op != gap.class.Op {
			continue
		}
		if f.Pos = g.Rules[id].Pos; g.Symbols[rule.Right[0]].Class == gap.class {
			break
		}
	}
	return f
}

// refusal explains a block on an input that only rules with predicates derive.
func (g *grammar) refusal(w *witness) fault {
	var refused []lr.RuleID
	lacks, subject := "", "to go on before "+g.spell(w.lookahead())
	if g.Machine != nil {
		gap, all := g.newChart(w.tokens, false).findGap(), g.newChart(w.tokens, true)
		for id, rule := range g.Grammar.Rules {
			if rule.Predicated && all.match(lr.RuleID(id), gap.from)>>gap.to&1 != 0 {
				refused = append(refused, lr.RuleID(id))
			}
		}
		lacks, subject = gap.rule, g.spellAll(w.tokens[gap.from:gap.to])
	}
	if len(refused) == 0 {
		refused = g.refusedOnTheWay(w)
	}
	if len(refused) == 0 {
		return g.deadEnd(w)
	}
	last := refused[len(refused)-1]
	f := g.faultAt(Refused, last, "every predicate refuses "+subject)
	f.Rules, f.lacks, f.Suggestion = g.ruleNames(refused), lacks, "add a rule with no condition: "+lacks
	if g.Machine == nil {
		f.Suggestion = fmt.Sprintf("add a rule with no predicate: %s -> %s", g.name(g.Grammar.Rules[last].Left), strings.Join(g.rightSide(last), " "))
	}
	for _, id := range refused[:min(len(refused), 6)] {
		f.Notes = append(f.Notes, g.cite(id)+" needs "+strings.Join(g.conditions(lr.Item{Rule: id}), " and "))
	}
	return f
}

// refusedOnTheWay returns the predicated rules that the last state refused or, failing that, any that fit over the fault.
func (g *grammar) refusedOnTheWay(w *witness) (refused []lr.RuleID) {
	if next := w.lookahead().terminal; next != unmentioned {
		for _, item := range g.table.Guarded(w.state, next) {
			if g.Grammar.Rules[item.Rule].Predicated && !slices.Contains(refused, item.Rule) {
				refused = append(refused, item.Rule)
			}
		}
	}
	if len(refused) > 0 || g.newChart(w.tokens, false).isSentence() {
		return refused
	}
	all := g.newChart(w.tokens, true)
	for id, rule := range g.Grammar.Rules {
		for from := 0; from <= w.at && rule.Predicated; from++ {
			if all.match(lr.RuleID(id), from) != 0 {
				refused = append(refused, lr.RuleID(id))
				break
			}
		}
	}
	return refused
}
