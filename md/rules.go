package md

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/internal/syntax"
	"github.com/affix/affix/md/lr"
)

// addRule checks a production's code and adds it to the grammar, after the markers it needs.
func (c *checker) addRule(p *production) {
	shape := lr.Rule{Name: p.name, Left: p.left.id, Right: c.rightSide(p, c.addMarker), Precedence: c.precedenceOf(p)}
	for _, context := range p.contexts {
		c.contextOffset(p, context) // proved even if no affix of it is read
	}
	rule := &Rule{Pos: c.File.At(p.Pos.Offset), End: p.End(c.File), Takes: p.height(len(p.right)), Names: p.affixNames()}
	c.addGuards(p, &shape, rule)
	c.predicateMarkers(p, &shape)
	c.addAction(p, rule)
	if len(p.left.Synthesized) > 0 && p.left.Synthesized[0] == Operand {
		rule.Type = c.namedType(p.left)
	}
	if p.Rule.Cost != nil {
		rule.Cost, rule.HasCost = c.newScope(p.declaration, p.name, "a cost", 0).constant(p.Rule.Cost.Tree(), Int), true
	}
	if rule.Type != ir.Void && !c.Machine.Has(rule.Type) {
		c.errorf(p.Rule.Left.Word.Pos.Offset, "the machine has no type %s", rule.Type)
	}
	p.id = lr.RuleID(len(c.Rules))
	c.Grammar.Rules = append(c.Grammar.Rules, shape)
	c.Rules = append(c.Rules, rule)
}

func (p *production) affixNames() (names AffixNames) {
	names.Right = make([][]string, len(p.right))
	for i, e := range p.right {
		if e.marker {
			continue
		}
		for n, name := range e.use.ArgumentNames() {
			if n < len(e.symbol.isInherited) && !e.symbol.isInherited[n] {
				names.Right[i] = append(names.Right[i], name)
			}
		}
	}
	for _, use := range p.Rule.After {
		names.Outer = append(names.Outer, use.ArgumentNames()...)
	}
	pushed := slices.Concat(names.Right...)
	names.Outer = slices.DeleteFunc(append(names.Outer, p.Rule.Left.ArgumentNames()...),
		func(name string) bool { return slices.Contains(pushed, name) })
	return names
}

// ruleScope names the affixes as they lie once n elements are on the stack.
// With peek, the affix of a terminal that comes next is read from the look-ahead.
func (c *checker) ruleScope(p *production, n int, peek bool, place string, allowed effects) *scope {
	s := c.newScope(p.declaration, p.name, place, allowed)
	top := p.height(n)
	for name, affix := range p.affixes {
		depth := top - affix.height
		if affix.context != nil {
			depth += c.contextOffset(p, affix.context)
		}
		a := alias{value: fromAffix(builtinCall(builtin.Affix, literal(Int, depth)), affix.kind)}
		switch {
		case affix.element < 0:
			a.contextDepth = depth
		case affix.element == n && peek && p.right[n].symbol.isTerminal:
			a.value = fromAffix(ahead(literal(Int, 0)), affix.kind)
		case affix.element >= n:
			a = alias{reason: "is defined further right, by " + p.right[affix.element].word.String() + "; only affixes to the left are known here"}
		}
		s.aliases[name] = a
	}
	if allowed&emits == 0 {
		c.forbidResults(p, s)
	}
	return s
}

// forbidResults explains why the left side's own results cannot be read before the action.
func (c *checker) forbidResults(p *production, s *scope) {
	_, results := c.split(p.left, p.Rule.Left, false)
	for _, node := range results {
		if w := node.Plain(); w != nil && w.Name != "" {
			if _, ok := s.aliases[w.Name]; !ok && c.globals[w.Name] == nil {
				s.aliases[w.Name] = alias{reason: "makes a cycle: the action gives it its value, after the whole right side"}
			}
		}
	}
}

func ahead(n *Expr) *Expr { return builtinCall(builtin.Ahead, n) }

func (c *checker) addAction(p *production, rule *Rule) {
	s := c.ruleScope(p, len(p.right), false, "a rule's action", emits|allocates)
	_, results := c.split(p.left, p.Rule.Left, false)
	if p.Rule.Action == nil && c.passesThrough(p, results) {
		return
	}
	for i, node := range results {
		// Declared now, a result has the kind that the nonterminal calls for.
		if w := node.Plain(); w != nil && w.Name != "" && p.Rule.Action != nil {
			name := c.word(p.loop, w)
			if _, isAffix := s.aliases[name.text]; !isAffix && name.form == nameForm && s.vars[name.text] == nil && c.globals[name.text] == nil {
				s.addVar(name.text, p.left.Synthesized[i], node.At)
			}
		}
	}
	body := s.block(p.Rule.Action)
	rule.Action = s.yielding(body, results, p.left.Synthesized)
	rule.Context = s.context
}

// yielding finishes an action that ends by giving affixes their values.
func (s *scope) yielding(body []*Stmt, results []*syntax.Node, kinds []Kind) *Routine {
	for i, node := range results {
		if w := node.Plain(); w != nil && s.vars[w.Name] != nil && !s.assigned[s.vars[w.Name]] && !s.isPreloaded(s.vars[w.Name]) {
			s.errorf(node.At, "the action does not give %s a value on every path", w.Name)
		}
		body = append(body, &Stmt{Pos: s.File.At(node.At), Expr: builtinCall(builtin.Yield, toAffix(s.typed(node, kinds[i])))})
	}
	s.routine.Body = append(s.prelude, body...)
	return s.routine
}

// passesThrough reports whether the left side's affixes are the right side's, as they lie.
func (c *checker) passesThrough(p *production, results []*syntax.Node) bool {
	if len(results) != p.height(len(p.right)) {
		return false
	}
	return c.areOnTop(p, results, p.left.Synthesized)
}
