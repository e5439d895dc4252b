package check

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md/lr"
)

// A block is diagnosed by asking a chart, after each move, whether the rules can still finish the input.
// The move after which they no longer can is at fault. With e -> "+" "r" "*" "r" 4 before the general rules:
//
//	stack          rest        can finish
//	"+" "r"        * 4 r       yes, by reducing "r"
//	"+" "r" "*"    4 r         no: so the shift of "*" was too early

// A fault is a finding with one input that shows it. Faults with one cause are reported together.
type fault struct {
	Finding
	*witness
	cause  string
	lacks  string   // the rule that a machine is without
	absent ir.Op    // the operator of that rule, if it is missing
	wanted *outline // the rule that the suggestion asks for
}

// diagnose finds why a witness blocks. If the rules derive the input, the matcher
// either made a move after which they no longer do, or was refused the right one.
func (g *grammar) diagnose(w *witness) fault {
	f, ok := fault{}, false
	switch {
	case len(w.tokens)+len(w.steps) > 4*longestForm || len(w.tokens) > longestForm/2:
		f = g.deadEnd(w)
	case !g.newChart(w.tokens, true).isSentence():
		f = g.missingRule(w)
	default:
		if f, ok = g.wrongMove(w); !ok {
			f = g.refusal(w)
		}
	}
	f.witness = w
	f.Message = "the matcher blocks: " + f.Message
	return f
}

// A configuration is the matcher's stack, and how many tokens it has shifted.
type configuration struct {
	stack []token
	at    int
}

func (g *grammar) after(c configuration, w *witness, s step) configuration {
	if s.Kind == lr.Shift {
		return configuration{append(slices.Clip(c.stack), w.tokens[c.at]), c.at + 1}
	}
	rule := &g.Grammar.Rules[s.Target]
	return configuration{append(slices.Clip(c.stack[:len(c.stack)-len(rule.Right)]), token{terminal: rule.Left}), c.at}
}

func (g *grammar) canFinish(c configuration, w *witness, predicated bool) bool {
	form := slices.Concat(c.stack, w.tokens[c.at:])
	if len(form) > longestForm {
		return false
	}
	return g.chartAfter(len(c.stack), form, g.rulesAllowed(predicated)).isSentence()
}

// wrongMove looks for the move that lost the input, where no predicate stood in the way of the right one.
func (g *grammar) wrongMove(w *witness) (fault, bool) {
	history := []configuration{{}}
	for i, s := range w.steps {
		history = append(history, g.after(history[i], w, s))
	}
	predicated := !g.canFinish(history[0], w, false)
	lost := len(history)
	for lost > 1 && !g.canFinish(history[lost-1], w, predicated) {
		lost--
	}
	if lost == len(history) {
		return fault{}, false
	}
	before, wrong := history[lost-1], w.steps[lost-1]
	right, found := g.rightReduction(before, w, predicated)
	if found && g.Grammar.Rules[right].Predicated && (wrong.Kind == lr.Shift || right < lr.RuleID(wrong.Target)) {
		return fault{}, false
	}
	instead := "shift it"
	if found {
		instead = "reduce by " + g.cite(right)
	} else if predicated && wrong.Kind == lr.Reduce && !g.Grammar.Rules[wrong.Target].Predicated {
		return fault{}, false // such a reduction gives way to any shift that holds
	}
	var f fault
	if wrong.Kind == lr.Shift {
		f = g.earlyShift(w, before.at, lr.TableState(wrong.Target))
	} else {
		f = g.earlyReduction(w, before.at, lr.RuleID(wrong.Target))
	}
	next := witness{tokens: w.tokens, at: before.at}
	f.Notes = append(f.Notes, fmt.Sprintf("with %s on the stack and %s next, this input needs it to %s",
		g.spellAll(before.stack), g.spell(next.lookahead()), instead))
	return f, true
}

func (g *grammar) rightReduction(c configuration, w *witness, predicated bool) (lr.RuleID, bool) {
	for id, rule := range g.Grammar.Rules {
		below := len(c.stack) - len(rule.Right)
		fits := below >= 0 && (predicated || !rule.Predicated)
		for i := 0; fits && i < len(rule.Right); i++ {
			t := c.stack[below+i]
			fits = t.terminal == rule.Right[i] && g.accepts(lr.Item{Rule: lr.RuleID(id), Dot: i}, t)
		}
		if !fits {
			continue
		}
		next := g.after(c, w, step{Action: lr.Action{Kind: lr.Reduce, Target: int32(id)}})
		if g.canFinish(next, w, predicated) {
			return lr.RuleID(id), true
		}
	}
	return 0, false
}

func (g *grammar) earlyShift(w *witness, at int, target lr.TableState) fault {
	kernel := slices.DeleteFunc(g.table.Live(target), func(it lr.Item) bool { return !it.IsKernel() })
	item := kernel[max(0, slices.IndexFunc(kernel, func(it lr.Item) bool { return it.Dot > 1 }))]
	item.Dot--
	name, right := g.Grammar.RuleName(item.Rule), g.rightSide(item.Rule)
	f := g.faultAt(EarlyShift, item.Rule, fmt.Sprintf("%s shifts %s too early", name, right[item.Dot]))
	late := g.conditions(lr.Item{Rule: item.Rule, Dot: item.Dot + 1})
	if pattern, ok := g.excludingPattern(item, w.tokens[at:]); ok {
		f.Suggestion = fmt.Sprint("look ahead before the shift: ", g.outlineOf(item, "LAshift("+pattern+")"))
	} else if tests, ok := g.earlierTests(item); ok && len(late) > 0 {
		f.Suggestion = fmt.Sprintf("it tests %s only after that shift; test before it: %s", list(late), g.outlineOf(item, tests...))
	} else if len(late) > 0 {
		f.wanted = new(g.outlineOf(item))
		f.Suggestion = fmt.Sprintf("it can test %s only after that shift, so add a rule with no condition: %s", list(late), f.wanted)
	} else {
		f.Suggestion = fmt.Sprintf("no LAshift pattern of its own terminals tells this input from those of %s: "+
			"add a rule that begins as it does and goes on with %s", name, g.spellAll(w.tokens[at:min(w.at+1, len(w.tokens))]))
	}
	return f
}

// conditions returns, as written, a rule's guards from a place on. The numbers in its right side are not among them.
func (g *grammar) conditions(from lr.Item) (texts []string) {
	for i, guard := range g.Grammar.Rules[from.Rule].Guards {
		if guard.At >= from.Dot && !g.isLiteral(from.Rule, i) {
			texts = append(texts, g.Rules[from.Rule].Guards[i].Text)
		}
	}
	return texts
}

// excludingPattern returns a pattern that the rest of an item always fits, and whether the tokens do not.
func (g *grammar) excludingPattern(item lr.Item, tokens []token) (pattern string, excludes bool) {
	words, right := g.rightSide(item.Rule), g.Grammar.Right(item.Rule)
	var parts []string
	for at := 0; item.Dot < len(right); item.Dot++ {
		switch symbol := right[item.Dot]; {
		case g.Grammar.IsTerminal(symbol):
			excludes = excludes || at >= len(tokens) || tokens[at].terminal != symbol || !g.accepts(item, tokens[at])
			parts, at = append(parts, words[item.Dot]), at+1
			pattern = strings.Join(parts, " ")
		case g.Machine == nil && !g.IsTree:
			return pattern, excludes
		case !g.Symbols[symbol].Hidden:
			parts, at = append(parts, "_"), g.operandEnd(tokens, at)
		}
	}
	return pattern, excludes
}

func (g *grammar) earlyReduction(w *witness, at int, id lr.RuleID) fault {
	name := g.Grammar.RuleName(id)
	f := g.faultAt(WrongReduction, id, name+" is reduced where it leads nowhere")
	f.Suggestion = fmt.Sprintf("put the right rule before %s, or write its right side into the rules that need it", name)
	coming := w.tokens[at:min(w.at+1, len(w.tokens))]
	if end := slices.IndexFunc(coming, func(t token) bool { return t.terminal == unmentioned || t.terminal == lr.End }); end >= 0 {
		coming = coming[:end] // a pattern can hold only the terminals of rules
	}
	switch {
	case g.Rules[id].Hidden && len(g.Grammar.Right(id)) == 0:
		f.Suggestion = "it computes the inherited affixes of this symbol: put a predicate before the symbol that says when it comes next"
	case g.Rules[id].Hidden:
		f.Suggestion = ""
	case len(coming) > 0:
		f.Suggestion = fmt.Sprintf("end %s with !LAshift(%s) if it is never wanted there; or else %s", name, g.spellAll(coming), f.Suggestion)
	}
	return f
}

func (g *grammar) faultAt(kind Kind, id lr.RuleID, message string) fault {
	pos := g.Rules[id].Pos
	return fault{cause: fmt.Sprint(kind, pos), Finding: Finding{Kind: kind, Pos: pos, Message: message, Rules: []string{g.Grammar.RuleName(id)}}}
}

// deadEnd describes a block by the state alone.
func (g *grammar) deadEnd(w *witness) fault {
	item := lr.Item{Rule: g.rulesOf[g.Grammar.Start][0]}
	if live := g.table.Live(w.state); len(live) > 0 {
		item = live[0]
	}
	f := g.faultAt(DeadEnd, item.Rule, "there is no move on "+g.spell(w.lookahead()))
	f.Notes = []string{"it has come as far as " + g.Grammar.ItemString(item)}
	if next := w.lookahead().terminal; next != unmentioned && g.Grammar.Symbols[next].Precedence.Assoc == lr.NonAssoc {
		f.Suggestion = "declare " + g.name(next) + " left or right, if such input is meant to be matched"
	}
	return f
}

// rightSide spells a rule's symbols; a marker is "".
func (g *grammar) rightSide(id lr.RuleID) (words []string) {
	for dot, s := range g.Grammar.Right(id) {
		word := g.name(s)
		if n, ok := g.literals[lr.Item{Rule: id, Dot: dot}]; ok {
			word = strconv.FormatInt(n, 10)
		} else if g.Symbols[s].Hidden {
			word = ""
		}
		words = append(words, word)
	}
	return words
}

// spell writes a token as a description does.
func (g *grammar) spell(t token) string {
	switch {
	case t.terminal == lr.End:
		return "the end of the input"
	case t.terminal == unmentioned:
		return t.class.String()
	case t.terminal == g.Grammar.Start && g.Machine != nil:
		return g.name(g.Statement)
	}
	return g.name(t.terminal)
}

func (g *grammar) spellAll(tokens []token) string {
	if len(tokens) == 0 {
		return "nothing"
	}
	var words []string
	for _, t := range tokens {
		words = append(words, g.spell(t))
	}
	return strings.Join(words, " ")
}
