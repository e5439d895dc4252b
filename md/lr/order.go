package lr

// The conflict order: among the candidates whose guards hold, precedence decides as in yacc. Then the first in the file
// wins, but a reduction with no predicate gives way to any shift. With "r" on the stack and "*" next:
//
//	a: e -> "r" if p        p ? reduce by a : shift for c
//	b: e -> "r"
//	c: e -> "r" "*" e

// A verdict is what precedence says about a shift and a reduction.
type verdict uint8

const (
	undeclared verdict = iota
	shiftWins
	reductionWins
	neitherWins
)

func compare(rule, token Precedence) verdict {
	switch {
	case rule.Level == 0 || token.Level == 0:
		return undeclared
	case rule.Level < token.Level, rule.Level == token.Level && token.Assoc == Right:
		return shiftWins
	case rule.Level > token.Level, token.Assoc == Left:
		return reductionWins
	}
	return neitherWins
}

// choose returns the cell's move, unless it sets the cell's need.
func (b *tableBuilder) choose() Action {
	c := &b.cell
	if len(c.pending()) > 0 {
		if move, ok := b.sureReduction(); ok || c.need != noAtom {
			return move
		}
	}
	v := b.settle()
	if c.need != noAtom {
		return Action{}
	}
	move := b.winner(v)
	stays := move.Kind == Shift || move.Kind == Reduce && len(b.rules[move.Target].Right) == 0
	if stays && v != b.current.plain && c.need == noAtom {
		return b.refine(v, c.token, move)
	}
	return move
}

// sureReduction looks for a reduction that wins however the pending guards turn
// out. It takes the state off the stack, so those guards need no test.
func (b *tableBuilder) sureReduction() (Action, bool) {
	c, shiftRank := &b.cell, unranked
	for _, s := range c.shifts() {
		if s.guard != never {
			shiftRank = min(shiftRank, b.rankOf(b.current.open, s.item))
		}
	}
	for _, r := range c.reductions() {
		if r.guard == never {
			continue
		}
		beatsShifts := shiftRank == unranked ||
			b.rule(r.item).Predicated && b.ruleOf[r.item] < shiftRank && b.g.Symbols[c.token].Precedence.Level == 0
		return b.reduce(r), beatsShifts && b.isKernel(r.item) && b.holds(r.guard)
	}
	return Action{}, false
}

func (b *tableBuilder) winner(v *view) Action {
	c := &b.cell
	token := b.g.Symbols[c.token].Precedence
	outcome, judged := b.applyPrecedence(v, token)
	if outcome == neitherWins {
		return Action{}
	}
	for i, r := range c.reductions() {
		rule := b.rule(r.item)
		if r.guard == never || b.rankOf(v, r.item) == unranked || i < judged && compare(rule.Precedence, token) == shiftWins {
			continue
		}
		yieldsTo := b.accept
		if rule.Predicated {
			yieldsTo = b.ruleOf[r.item]
		}
		if (outcome == reductionWins || !b.shiftHolds(v, yieldsTo)) && b.holds(r.guard) {
			return b.reduce(r)
		}
	}
	return b.shift(v)
}

// applyPrecedence sets the reductions against the shift in file order, as yacc does,
// until one puts the shift out. It returns how that ended and how many it judged.
func (b *tableBuilder) applyPrecedence(v *view, token Precedence) (outcome verdict, judged int) {
	if token.Level == 0 {
		return undeclared, 0
	}
	for i, r := range b.cell.reductions() {
		outcome := compare(b.rule(r.item).Precedence, token)
		if outcome == undeclared || r.guard == never || b.rankOf(v, r.item) == unranked {
			continue
		}
		if !b.shiftHolds(v, b.accept) {
			return undeclared, 0
		}
		if outcome != shiftWins && b.holds(r.guard) {
			return outcome, i
		}
	}
	return undeclared, len(b.cell.reductions())
}

// shiftHolds reports whether there is a shift that ranks no later than a rule.
func (b *tableBuilder) shiftHolds(v *view, rule RuleID) bool {
	open := never
	for _, s := range b.cell.shifts() {
		if s.guard == never || b.rankOf(v, s.item) > rule {
			continue
		}
		if s.guard == always {
			return true
		}
		if open == never {
			open = s.guard
		}
	}
	return b.holds(open)
}

func (b *tableBuilder) reduce(r candidate) Action { return Action{Reduce, int32(b.ruleOf[r.item])} }

// shift returns the shift to the row of the items that hold, or Block if none does.
func (b *tableBuilder) shift(v *view) Action {
	c := &b.cell
	if c.need != noAtom || len(c.shifts()) == 0 {
		return Action{}
	}
	kept, shadowers := b.kept[:0], b.shadowers(c.target)
	for _, s := range c.shifts() {
		live := v == b.current.open || b.rankOf(v, s.item) != unranked
		if live && !anyAmong(shadowers[s.position], kept) && b.holds(s.guard) {
			kept = append(kept, s.item+1)
		}
	}
	if b.kept = kept; len(kept) == 0 || c.need != noAtom {
		return Action{}
	}
	return Action{Shift, int32(b.rowFor(c.target, kept))}
}
