package lr

import "strings"

// AcceptRule stands for the rule $accept -> Start End that every automaton adds.
// It is not in [Grammar.Rules].
const AcceptRule RuleID = -1

const acceptName = "$accept"

// An Item is a rule of which the first Dot symbols have been recognised.
type Item struct {
	Rule RuleID
	Dot  int
}

// IsKernel reports whether the item came with its state, and not by closure.
func (it Item) IsKernel() bool { return it.Dot > 0 || it.Rule == AcceptRule }

// RuleName returns the name of a rule, which may be [AcceptRule].
func (g *Grammar) RuleName(id RuleID) string {
	if id == AcceptRule {
		return acceptName
	}
	return g.Rules[id].Name
}

// Right returns the right side of a rule, which may be [AcceptRule].
func (g *Grammar) Right(id RuleID) []Symbol {
	if id == AcceptRule {
		return []Symbol{g.Start, End}
	}
	return g.Rules[id].Right
}

// ItemString spells an item with its guards in brackets: byte -> "+" byte . [LAshift(1)] 1.
// A negative dot is not shown.
func (g *Grammar) ItemString(it Item) string {
	words := []string{acceptName, "->"}
	var guards []Guard
	if it.Rule != AcceptRule {
		words[0], guards = g.Symbols[g.Rules[it.Rule].Left].Name, g.Rules[it.Rule].Guards
	}
	right := g.Right(it.Rule)
	for at := range len(right) + 1 {
		if at == it.Dot {
			words = append(words, ".")
		}
		for _, guard := range guards {
			if guard.At == at {
				words = append(words, "["+g.formulaString(guard.Formula, Or)+"]")
			}
		}
		if at < len(right) {
			words = append(words, g.Symbols[right[at]].Name)
		}
	}
	return strings.Join(words, " ")
}

// formulaString spells f as an operand of the connective within.
func (g *Grammar) formulaString(f *Formula, within FormulaOp) string {
	switch {
	case f.Op == Is && within == Not && strings.Contains(g.Atoms[f.Atom].Name, " ") && !strings.HasSuffix(g.Atoms[f.Atom].Name, ")"):
		return "(" + g.Atoms[f.Atom].Name + ")"
	case f.Op == Is:
		return g.Atoms[f.Atom].Name
	case f.Op == Not:
		return "!" + g.formulaString(f.Args[0], Not)
	case len(f.Args) == 0 && f.Op == And:
		return "true"
	case len(f.Args) == 0:
		return "false"
	case len(f.Args) == 1:
		return g.formulaString(f.Args[0], within)
	case f.Op > within:
		return "(" + g.formulaString(f, Or) + ")"
	}
	operands := make([]string, len(f.Args))
	for i, arg := range f.Args {
		operands[i] = g.formulaString(arg, f.Op)
	}
	if f.Op == And {
		return strings.Join(operands, " && ")
	}
	return strings.Join(operands, " || ")
}

func (x *index) export(items []item) []Item {
	exported := make([]Item, len(items))
	for i, it := range items {
		exported[i] = Item{x.ruleOf[it], x.dot(it)}
		if exported[i].Rule == x.accept {
			exported[i].Rule = AcceptRule
		}
	}
	return exported
}

func (x *index) internal(it Item) item {
	if it.Rule == AcceptRule {
		it.Rule = x.accept
	}
	return x.firstItem[it.Rule] + item(it.Dot)
}
