package lr_test

import (
	"maps"
	"slices"

	"github.com/affix/affix/md/internal/lrtest"
	"github.com/affix/affix/md/lr"
)

// A reference parses with no table. It keeps the live items on its stack, tests every
// guard that it meets, and takes only the items and their look-aheads from the automaton.
type reference struct {
	g        *lr.Grammar
	a        *lr.Automaton
	holds    lrtest.Oracle
	token    lr.Symbol
	question lrtest.Question
}

type stackEntry struct {
	state  lr.StateID
	kernel []lr.Item
	passed map[lr.Item]lr.RuleID // the live items whose guards held, with their ranks
}

func runReference(a *lr.Automaton, input []lr.Symbol, holds lrtest.Oracle) lrtest.Result {
	p := reference{g: a.Grammar, a: a, holds: holds}
	result := lrtest.Result{Outcome: lrtest.Loops}
	stack := []stackEntry{{kernel: a.Kernel(0)}}
	for len(result.Rules) < lrtest.MaxReductions {
		top := &stack[len(stack)-1]
		p.token = lrtest.Lookahead(input, result.Shifts)
		p.question = lrtest.Question{Shifts: result.Shifts, Reductions: len(result.Rules)}
		if _, ok := a.Goto(top.state, lr.End); ok && p.token == lr.End {
			result.Outcome = lrtest.Accepts
			break
		}
		p.close(top)
		move := p.choose(top)
		if move.Kind == lr.Block {
			result.Outcome = lrtest.Blocks
			break
		}
		symbol := p.token
		if move.Kind == lr.Shift {
			result.Shifts++
		} else {
			rule := p.g.Rules[move.Target]
			symbol, stack = rule.Left, stack[:len(stack)-len(rule.Right)]
			result.Rules = append(result.Rules, rule.Name)
		}
		stack = append(stack, p.advance(stack[len(stack)-1], symbol))
	}
	return result
}

func (p *reference) next(it lr.Item) lr.Symbol {
	if right := p.g.Right(it.Rule); it.Dot < len(right) {
		return right[it.Dot]
	}
	return -1
}

func (p *reference) close(f *stackEntry) {
	f.passed = map[lr.Item]lr.RuleID{}
	items := p.a.Items(f.state)
	var visit func(it lr.Item, rank lr.RuleID)
	visit = func(it lr.Item, rank lr.RuleID) {
		if old, ok := f.passed[it]; ok && old <= rank || !p.passes(f.state, it) {
			return
		}
		f.passed[it] = rank
		for _, other := range items {
			if other.IsKernel() || p.g.Rules[other.Rule].Left != p.next(it) {
				continue
			}
			if it.Rule == lr.AcceptRule {
				visit(other, other.Rule)
			} else {
				visit(other, rank)
			}
		}
	}
	for _, it := range f.kernel {
		visit(it, it.Rule)
	}
}

func (p *reference) passes(s lr.StateID, it lr.Item) bool {
	if it.Rule == lr.AcceptRule {
		return true
	}
	for _, guard := range p.g.Rules[it.Rule].Guards {
		// A guard such as "true" is no guard, and does not make the item look ahead.
		if guard.At == it.Dot && !(p.eval(guard.Formula) && (constant(guard.Formula) == 1 || p.continues(s, it))) {
			return false
		}
	}
	return true
}

// constant returns 1 or -1 if a formula is true or false by its constants alone.
func constant(f *lr.Formula) int {
	switch f.Op {
	case lr.Is:
		return 0
	case lr.Not:
		return -constant(f.Args[0])
	}
	sign, value := map[lr.FormulaOp]int{lr.And: 1, lr.Or: -1}[f.Op], 1
	for _, arg := range f.Args {
		value = min(value, sign*constant(arg))
	}
	return sign * value
}

func (p *reference) eval(f *lr.Formula) bool {
	switch f.Op {
	case lr.Not:
		return !p.eval(f.Args[0])
	case lr.And:
		return !slices.ContainsFunc(f.Args, func(arg *lr.Formula) bool { return !p.eval(arg) })
	case lr.Or:
		return slices.ContainsFunc(f.Args, p.eval)
	}
	p.question.Atom = f.Atom
	return p.holds(p.question)
}

// continues reports whether the look-ahead can come next in an item.
func (p *reference) continues(s lr.StateID, it lr.Item) bool {
	for ; p.next(it) >= 0; it.Dot++ {
		begins, empty := p.derivations()
		if begins[p.next(it)] || !empty[p.next(it)] {
			return begins[p.next(it)]
		}
		s, _ = p.a.Goto(s, p.next(it))
	}
	return slices.Contains(p.a.Lookaheads(s, it), p.token)
}

// derivations marks the symbols that can begin with the look-ahead, and those that can be empty.
func (p *reference) derivations() (begins, empty []bool) {
	n := len(p.g.Symbols)
	begins, empty = make([]bool, n), make([]bool, n)
	productive := slices.Concat(slices.Repeat([]bool{true}, p.g.Terminals), make([]bool, n-p.g.Terminals))
	begins[p.token] = true
	for range 2 * (n - p.g.Terminals) {
		for _, rule := range p.g.Rules {
			if slices.ContainsFunc(rule.Right, func(s lr.Symbol) bool { return !productive[s] }) {
				continue
			}
			productive[rule.Left] = true
			soFarEmpty := true
			for _, s := range rule.Right {
				begins[rule.Left] = begins[rule.Left] || soFarEmpty && begins[s]
				soFarEmpty = soFarEmpty && empty[s]
			}
			empty[rule.Left] = empty[rule.Left] || soFarEmpty
		}
	}
	return begins, empty
}

func (p *reference) choose(f *stackEntry) lr.Action {
	var reductions, shiftRanks []lr.RuleID
	for it, rank := range f.passed {
		if p.next(it) == p.token {
			shiftRanks = append(shiftRanks, rank)
		} else if p.next(it) < 0 && slices.Contains(p.a.Lookaheads(f.state, it), p.token) {
			reductions = append(reductions, it.Rule)
		}
	}
	slices.Sort(reductions)
	shift, token := len(shiftRanks) > 0, p.g.Symbols[p.token].Precedence
	var left []lr.RuleID
	for _, id := range reductions {
		if rule := p.g.Rules[id].Precedence; shift && rule.Level > 0 && token.Level > 0 {
			if rule.Level == token.Level && token.Assoc == lr.NonAssoc {
				return lr.Action{}
			}
			if rule.Level < token.Level || rule.Level == token.Level && token.Assoc == lr.Right {
				continue
			}
			shift = false
		}
		left = append(left, id)
	}
	for _, id := range left {
		if !shift || p.g.Rules[id].Predicated && id < slices.Min(shiftRanks) {
			return lr.Action{Kind: lr.Reduce, Target: int32(id)}
		}
	}
	if shift {
		return lr.Action{Kind: lr.Shift}
	}
	return lr.Action{}
}

func (p *reference) advance(from stackEntry, over lr.Symbol) stackEntry {
	var to stackEntry
	to.state, _ = p.a.Goto(from.state, over)
	for it := range maps.Keys(from.passed) {
		if p.next(it) == over {
			to.kernel = append(to.kernel, lr.Item{Rule: it.Rule, Dot: it.Dot + 1})
		}
	}
	return to
}
