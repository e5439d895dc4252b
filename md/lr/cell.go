package lr

import "slices"

// A cell is one state and look-ahead being decided. Its decision tree grows from
// the conflict order itself: choose runs on the answers so far, and either picks
// a move or stops at the first atom that it needs, on which the tree branches.
//
// With these reductions, the first run needs p; given p the second needs q; and given !p, b is out too:
//
//	a: s -> x if p && q        p ? (q ? a : b) : c
//	b: s -> x if p
//	c: s -> x
type cell struct {
	token  Symbol
	target StateID // of the shift, or 0

	// The candidates are the reductions, the shifts and the pending items, each in file order.
	candidates          []candidate
	shiftsAt, pendingAt int

	need AtomID // the first atom that choose could not do without
}

type candidate struct {
	item     item
	guard    condition
	position int32 // of a shift's item in the target's kernel
}

func (c *cell) reductions() []candidate { return c.candidates[:c.shiftsAt] }
func (c *cell) shifts() []candidate     { return c.candidates[c.shiftsAt:c.pendingAt] }
func (c *cell) pending() []candidate    { return c.candidates[c.pendingAt:] }

func (b *tableBuilder) fillCell(token Symbol, target StateID) Action {
	c := &b.cell
	c.token, c.target, c.candidates = token, target, c.candidates[:0]
	b.offerWaiting(b.current.reductions)
	c.shiftsAt = len(c.candidates)
	switch {
	case target == 0 && c.shiftsAt == 0:
		return Action{}
	case target == 0 && c.candidates[0].guard == always && b.isKernel(c.candidates[0].item):
		return b.reduce(c.candidates[0])
	case c.shiftsAt == 0 && b.current.whole && b.a.states[target].core.fresh:
		// Most cells of a machine grammar just begin an operand, in the same way in every row.
		if b.entries[target].Kind == Block {
			b.entries[target] = b.finishCell()
		}
		return b.entries[target]
	}
	return b.finishCell()
}

// finishCell adds the shifts and the pending items to the reductions, and decides among them.
func (b *tableBuilder) finishCell() Action {
	c := &b.cell
	if c.target != 0 {
		for i, it := range b.a.states[c.target].core.kernel {
			if b.rankOf(b.current.open, it-1) != unranked {
				b.offer(it-1, i)
			}
		}
	}
	c.pendingAt = len(c.candidates)
	b.offerWaiting(b.current.pending)
	return b.decide()
}

func (b *tableBuilder) offerWaiting(items []waiting) {
	for _, w := range items {
		if w.on.has(b.cell.token) {
			b.offer(w.item, 0)
		}
	}
}

func (b *tableBuilder) offer(it item, position int) {
	guard := b.guard[it]
	if guard != always {
		guard = b.conditions.on(guard, b.cell.token)
	}
	if guard != never {
		b.cell.candidates = append(b.cell.candidates, candidate{it, guard, int32(position)})
	}
}

// decide returns the tree for the cell's candidates, as far as they are answered.
func (b *tableBuilder) decide() Action {
	c := &b.cell
	c.need = noAtom
	if b.err != nil {
		return Action{}
	}
	if move := b.choose(); c.need == noAtom {
		return move
	}
	b.key = b.cellKey(b.key[:0])
	if tree, ok := b.decisions[string(b.key)]; ok {
		return tree
	}
	key, atom := string(b.key), c.need
	b.spendTest()
	b.spendEntries(len(c.candidates))
	tree := b.ask(Test{atom, b.decideAssuming(atom, true), b.decideAssuming(atom, false)})
	b.decisions[key] = tree
	return tree
}

func (b *tableBuilder) decideAssuming(atom AtomID, holds bool) Action {
	c := &b.cell
	before := c.candidates
	c.candidates = slices.Clone(before)
	for i := range before {
		c.candidates[i].guard = b.conditions.assume(before[i].guard, atom, holds)
	}
	tree := b.decide()
	c.candidates = before
	return tree
}

// cellKey identifies a partial decision. It names the row and the look-ahead only where
// they matter, so that a choice among reductions, or among shifts, is worked out once.
func (b *tableBuilder) cellKey(key []byte) []byte {
	c, row, token := &b.cell, NoState, noSymbol
	if len(b.current.pending) > 0 || len(c.reductions()) > 0 && len(c.shifts()) > 0 {
		row = b.current.id
	}
	if len(c.pending()) > 0 {
		token = c.token
	}
	key = appendKey(key, int32(row), int32(token), int32(c.target))
	for _, candidate := range c.candidates {
		key = appendKey(key, int32(candidate.item), int32(candidate.guard))
	}
	return key
}

// ask returns an action that makes a test, unless both answers lead the same way.
func (b *tableBuilder) ask(test Test) Action {
	if test.Then == test.Else {
		return test.Then
	}
	id, ok := b.tests[test]
	if !ok {
		id = int32(len(b.table.Tests))
		b.tests[test] = id
		b.table.Tests = append(b.table.Tests, test)
	}
	return Action{Ask, id}
}

// holds reports whether a guard is known to hold. If it is still open,
// its first atom becomes the cell's need, and what choose then returns is void.
func (b *tableBuilder) holds(guard condition) bool {
	if guard > always && b.cell.need == noAtom {
		b.cell.need = b.conditions.terms[guard].first
	}
	return guard == always
}

// A settlement is how far the pending guards can be settled with the answers so far.
type settlement struct {
	view *view
	need AtomID
}

// settle returns the view that the pending guards select, or sets the cell's need.
func (b *tableBuilder) settle() *view {
	c, r := &b.cell, &b.current
	if len(c.pending()) == 0 {
		return r.plain
	}
	b.key = b.key[:0]
	for _, p := range c.pending() {
		b.key = appendKey(b.key, int32(p.item), int32(p.guard))
	}
	s, ok := r.settled[string(b.key)]
	if !ok {
		s = settlement{b.newView(r.plain.roots, b.passes), c.need}
		b.spendEntries(len(s.view.rank) + len(c.pending()))
		if passed := string(appendKey(nil, s.view.passed...)); r.views[passed] != nil {
			s.view = r.views[passed]
		} else if s.need == noAtom {
			r.views[passed] = s.view
		}
		r.settled[string(b.key)] = s
	}
	c.need = s.need
	return s.view
}

// passes tests a pending item's guard, unless an item already live makes the answer useless.
func (b *tableBuilder) passes(v *view, it item) bool {
	pending := b.cell.pending()
	i := slices.IndexFunc(pending, func(p candidate) bool { return p.item == it })
	if i < 0 {
		return false
	}
	if v.rank[int(b.next[it])-b.g.Terminals] != unranked {
		target, _ := b.a.Goto(b.current.state, b.next[it])
		position, _ := slices.BinarySearch(b.a.states[target].core.kernel, it+1)
		if slices.ContainsFunc(b.shadowers(target)[position], func(s item) bool { return b.advances(v, s-1) }) {
			return false
		}
	}
	return b.holds(pending[i].guard)
}
