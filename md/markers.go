package md

import (
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// A marker is an empty nonterminal that pushes the inherited affixes of the element after it.
//
// Markers that compute the same in one state must be one symbol, or they would conflict.
// All others stay apart, since in a conflict a marker ranks as the first rule that has it.
type marker struct {
	rule   *Rule
	kinds  []Kind
	key    string  // what it computes, and from which depths
	shares *marker // an earlier one that stands for it
	symbol lr.Symbol
	id     lr.RuleID
}

func (m *marker) shared() *marker {
	for m.shares != nil {
		m = m.shares
	}
	return m
}

// planMarkers checks the code of every marker, and decides which are one.
func (c *checker) planMarkers() {
	var all []*marker
	keys := map[string]bool{}
	for _, p := range c.productions {
		for i, e := range p.right {
			if e.marker {
				m := c.newMarker(p, i)
				c.markers[site{p, i}], keys[m.key] = m, true
				all = append(all, m)
			}
		}
	}
	c.checkLeftRecursion()
	// Joining two markers joins the states after them, where more may meet.
	for joined := len(keys) < len(all); joined; {
		joined = false
		for _, meeting := range c.meetings(all) {
			joined = joinEqual(meeting) || joined
		}
	}
}

func (c *checker) newMarker(p *production, index int) *marker {
	next := p.right[index+1]
	args, _ := c.split(next.symbol, next.use, false)
	s := c.ruleScope(p, index, false, "an inherited affix", allocates)
	for name, affix := range p.affixes {
		if affix.element == index+1 {
			s.aliases[name] = alias{reason: "makes a cycle: it comes from " + next.word.text + ", which needs it first"}
		}
	}
	rule := &Rule{Pos: c.File.At(next.word.at), Hidden: true, Action: s.yielding(nil, args, next.symbol.Inherited)}
	for _, read := range s.prelude {
		rule.Context = append(rule.Context, affixDepth(read.Expr))
	}
	// The body begins by reading the stack, so the key holds the depths too.
	var key strings.Builder
	for _, statement := range rule.Action.Body {
		key.WriteString(renumbered(statement.Expr).String() + ";")
	}
	return &marker{rule: rule, kinds: next.symbol.Inherited, key: key.String()}
}

// renumbered names variables by number: names differ from rule to rule, and what they stand for does not.
func renumbered(e *Expr) *Expr {
	copied := *e
	if e.Op == Variable {
		copied.Var = &Var{Name: "v" + strconv.Itoa(e.Var.Index)}
	}
	copied.Args = slices.Clone(e.Args)
	for i, arg := range e.Args {
		copied.Args[i] = renumbered(arg)
	}
	return &copied
}

func affixDepth(read *Expr) int {
	for read.builtin != builtin.Affix {
		read = read.Args[0]
	}
	return int(read.Args[0].Value)
}

// meetings builds a trial automaton, and returns the markers that can come next in each state.
func (c *checker) meetings(all []*marker) (meetings [][]*marker) {
	trial := &lr.Grammar{Terminals: c.Grammar.Terminals, Start: c.Grammar.Start, Symbols: slices.Clone(c.Grammar.Symbols)}
	first := lr.Symbol(len(trial.Symbols))
	symbols := map[*marker]lr.Symbol{}
	for i, m := range all {
		symbols[m] = first + lr.Symbol(i)
		trial.Symbols = append(trial.Symbols, lr.SymbolInfo{})
		trial.Rules = append(trial.Rules, lr.Rule{Left: symbols[m]})
	}
	for _, p := range c.productions {
		trial.Rules = append(trial.Rules, lr.Rule{Left: p.left.id, Right: c.rightSide(p, func(m *marker) lr.Symbol { return symbols[m] })})
	}
	automaton, err := lr.Build(trial, lr.SLR)
	if err != nil {
		return [][]*marker{all} // it is too large, and joining all may yet save it
	}
	for state := range lr.StateID(automaton.StateCount()) {
		var meeting []*marker
		for _, t := range automaton.Transitions(state) {
			if t.Symbol >= first {
				meeting = append(meeting, all[t.Symbol-first])
			}
		}
		meetings = append(meetings, meeting)
	}
	return meetings
}

// joinEqual makes one of the markers that compute the same, and reports whether any were apart.
func joinEqual(meeting []*marker) (joined bool) {
	byKey := map[string]*marker{}
	for _, m := range meeting {
		if earlier := byKey[m.key]; earlier == nil {
			byKey[m.key] = m
		} else if earlier.shared() != m.shared() {
			m.shared().shares, joined = earlier.shared(), true
		}
	}
	return joined
}

func (c *checker) rightSide(p *production, symbolOf func(*marker) lr.Symbol) (right []lr.Symbol) {
	for i, e := range p.right {
		if e.marker {
			right = append(right, symbolOf(c.markers[site{p, i}].shared()))
		} else {
			right = append(right, e.symbol.id)
		}
	}
	return right
}

// addMarker puts a marker into the grammar when the first rule needs it.
func (c *checker) addMarker(m *marker) lr.Symbol {
	if m.symbol == lr.End {
		c.markerCount++
		name := "$inherit" + strconv.Itoa(c.markerCount)
		m.symbol = c.addSymbol(&symbol{name: name, Symbol: Symbol{Pos: m.rule.Pos, Hidden: true, Synthesized: m.kinds}})
		m.id = lr.RuleID(len(c.Rules))
		c.Grammar.Rules = append(c.Grammar.Rules, lr.Rule{Name: name, Left: m.symbol})
		c.Rules = append(c.Rules, m.rule)
	}
	return m.symbol
}

// predicateMarkers lets a marker that follows a predicate keep its place in file order against a shift.
func (c *checker) predicateMarkers(p *production, shape *lr.Rule) {
	for i, e := range p.right {
		if e.marker && shape.Predicated && shape.Guards[0].At <= i {
			c.Grammar.Rules[c.markers[site{p, i}].shared().id].Predicated = true
		}
	}
}

// checkLeftRecursion refuses a marker that would have to run once for each level
// of a recursion whose depth the input has not yet shown. A predicate may know it.
func (c *checker) checkLeftRecursion() {
	for _, p := range c.productions {
		if len(p.right) == 0 || !p.right[0].marker {
			continue
		}
		if next := p.right[1]; beginsRule(site{p, 1}) && canBegin(p.left, next.symbol) {
			c.errorf(next.word.at, "%s is left-recursive here, so it must be given the inherited affixes of %s unchanged", next.word.text, p.left.name).
				Notef("the matcher cannot know how many times to compute them; synthesize the value, or recur on the right")
		}
	}
}

// beginsRule reports whether nothing but a marker comes before a site, in a rule with no predicate.
func beginsRule(at site) bool {
	return len(at.predicates) == 0 && at.Rule.Condition == nil && (at.index == 0 || at.index == 1 && at.right[0].marker)
}

// canBegin reports whether inner is outer, or can be its first symbol at some depth.
func canBegin(inner, outer *symbol) bool {
	begun := map[*symbol]bool{inner: true}
	for queue := []*symbol{inner}; len(queue) > 0 && !begun[outer]; queue = queue[1:] {
		for _, use := range queue[0].uses {
			if beginsRule(use) && !begun[use.left] {
				begun[use.left] = true
				queue = append(queue, use.left)
			}
		}
	}
	return begun[outer]
}
