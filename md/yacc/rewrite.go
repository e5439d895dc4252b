package yacc

import (
	"fmt"
	"maps"
	"slices"

	"github.com/affix/affix/md/lr"
)

// rewritten is the grammar that yacc gets. Its symbols have yacc's names. The original
// terminals keep their numbers, and are followed by the deciding tokens, if any:
// GO_ON, then CHOOSE_1 and so on.
type rewritten struct {
	lr.Grammar
	origin []lr.RuleID // by rule: the original, or markerRule, or lr.AcceptRule
}

const markerRule lr.RuleID = -2

func rewrite(m *markers) *rewritten {
	g, r := m.a.Grammar, &rewritten{}
	add := func(name string) lr.Symbol {
		r.Symbols = append(r.Symbols, lr.SymbolInfo{Name: name})
		return lr.Symbol(len(r.Symbols) - 1)
	}
	symbols := make([]lr.Symbol, len(g.Symbols))
	for t, s := range g.Symbols[:g.Terminals] {
		symbols[t] = add(identifier(fmt.Sprint("T", t), s.Name))
	}
	goOn := lr.Symbol(g.Terminals)
	if len(m.before) > 0 {
		add("GO_ON")
	}
	for choice := range slices.Max(append(slices.Collect(maps.Values(m.choice)), 0)) {
		add(fmt.Sprint("CHOOSE_", choice+1))
	}
	r.Terminals = len(r.Symbols)
	for id, rule := range g.Rules {
		if m.used[id] && symbols[rule.Left] == lr.End {
			symbols[rule.Left] = add(identifier(fmt.Sprint("n", int(rule.Left)-g.Terminals), g.Symbols[rule.Left].Name))
		}
	}
	r.Start = symbols[g.Start]
	if len(m.before) == 0 {
		r.addRules(m, symbols, 0, 0)
		return r
	}
	marker := add("decide")
	r.Start = add("input")
	r.addRule(lr.AcceptRule, r.Start, m.rightSide(lr.AcceptRule, symbols, marker, goOn))
	r.addRule(markerRule, marker, nil)
	r.addRules(m, symbols, marker, goOn)
	return r
}

func (r *rewritten) addRules(m *markers, symbols []lr.Symbol, marker, goOn lr.Symbol) {
	for id, rule := range m.a.Grammar.Rules {
		if m.used[id] {
			r.addRule(lr.RuleID(id), symbols[rule.Left], m.rightSide(lr.RuleID(id), symbols, marker, goOn))
		}
	}
}

func (r *rewritten) addRule(origin lr.RuleID, left lr.Symbol, right []lr.Symbol) {
	r.Rules, r.origin = append(r.Rules, lr.Rule{Left: left, Right: right}), append(r.origin, origin)
}

// rightSide returns a rule's right side with its markers and deciding tokens. An empty rule
// has no marker of its own: the state's marker inserts GO_ON and then the rule's token.
func (m *markers) rightSide(id lr.RuleID, symbols []lr.Symbol, marker, goOn lr.Symbol) (right []lr.Symbol) {
	original := m.a.Grammar.Right(id)
	for dot, s := range original {
		if m.before[lr.Item{Rule: id, Dot: dot}] {
			right = append(right, marker, goOn)
		}
		if s != lr.End {
			right = append(right, symbols[s])
		}
	}
	if m.choice[id] == 0 {
		return right
	}
	if len(original) > 0 {
		right = append(right, marker)
	}
	return append(right, goOn+lr.Symbol(m.choice[id]))
}
