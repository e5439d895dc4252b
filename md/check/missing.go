package check

import (
	"cmp"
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
	rule     outline // that would fill it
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
		_, exists := c.symbolNamed(left)
		if slices.ContainsFunc(covering, func(s lr.Symbol) bool { return !exists || c.name(s) == left }) {
			continue
		}
		right := c.generalForm(t.class)
		if isPlace(t.class.Op) && len(covering) > 0 {
			right = []string{c.name(covering[0])}
		}
		found = gap{from, to, t.class, outline{cmp.Or(c.standIn(left, t.class.Type), left), right}}
	}
	if found.rule.left == "" {
		return gap{0, len(c.form), c.form[0].class, outline{c.name(c.Statement), c.generalForm(c.form[0].class)}}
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

// standIn returns a nonterminal's name if the description has it, or else that of the
// most used one that derives a variable of the type, or else "".
func (g *grammar) standIn(name string, t ir.Type) string {
	if _, exists := g.symbolNamed(name); exists {
		return name
	}
	class := machine.Terminal{Op: ir.Global, Type: t}
	variable, ok := terminalsByClass(g.Description)[class]
	if !ok {
		return ""
	}
	uses := map[lr.Symbol]int{}
	for _, rule := range g.Grammar.Rules {
		for _, s := range rule.Right {
			uses[s]++
		}
	}
	covering := g.newChart([]token{{terminal: variable, class: class}}, true).covering(0, 1)
	if len(covering) == 0 {
		return ""
	}
	return g.name(slices.MaxFunc(covering, func(a, b lr.Symbol) int { return cmp.Compare(uses[a], uses[b]) }))
}

// generalForm spells the right side that takes a token with any operands.
func (g *grammar) generalForm(class machine.Terminal) []string {
	words := []string{class.String()}
	for i := range class.Operands() {
		switch t := g.Machine.OperandType(class, i); {
		case class.Op.IsPair() && i < 2:
			words = append(words, machine.Terminal{Op: ir.Global, Type: t}.String())
		case t != ir.Void:
			name := g.nonterminalFor(machine.Terminal{Type: t}, class.Op == ir.Assign && i == 0)
			words = append(words, cmp.Or(g.standIn(name, t), machine.Terminal{Op: ir.Global, Type: t}.String()))
		case class.Op == ir.Switch && i == 2:
			words = append(words, `"table"`)
		default:
			words = append(words, `"label"`)
		}
	}
	return words
}

func (g *grammar) missingRule(w *witness) fault {
	gap := g.newChart(w.tokens, true).findGap()
	f := fault{cause: "missing " + gap.class.Word(), lacks: gap.rule.String(), absent: gap.class.Op, wanted: &gap.rule, Finding: Finding{Kind: MissingRule, Pos: g.Symbols[g.Statement].Pos,
		Message: "no rule covers " + g.spellAll(w.tokens[gap.from:gap.to]), Suggestion: "add a rule " + gap.rule.String()}}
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
	var wanted outline
	subject := "to go on before " + g.spell(w.lookahead())
	if g.Machine != nil {
		gap, all := g.newChart(w.tokens, false).findGap(), g.newChart(w.tokens, true)
		for id, rule := range g.Grammar.Rules {
			if rule.Predicated && all.match(lr.RuleID(id), gap.from)>>gap.to&1 != 0 {
				refused = append(refused, lr.RuleID(id))
			}
		}
		wanted, subject = gap.rule, g.spellAll(w.tokens[gap.from:gap.to])
	}
	if len(refused) == 0 {
		refused = g.refusedOnTheWay(w)
	}
	if len(refused) == 0 {
		return g.deadEnd(w)
	}
	last := refused[len(refused)-1]
	f := g.faultAt(Refused, last, "every predicate refuses "+subject)
	f.Rules, f.wanted = g.ruleNames(refused), &wanted
	if g.Machine == nil {
		wanted = g.outlineOf(lr.Item{Rule: last})
		f.Suggestion = "add a rule with no predicate: " + wanted.String()
	} else {
		f.lacks, f.Suggestion = wanted.String(), "add a rule with no condition: "+wanted.String()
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
