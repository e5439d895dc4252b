package lr

import "slices"

// Guards are hash-consed terms, simplified as their atoms are answered (Shannon expansion):
//
//	(p && q) || r    given p:  q || r    given !p:  r    given r:  always

// A condition is what remains of a formula once some atoms are answered.
// Equal conditions have equal numbers, so partial decisions can be compared.
type condition int32

const (
	never condition = iota
	always
)

const noAtom AtomID = -1

// A term is the top of a condition. And and Or have two operands.
type term struct {
	op          FormulaOp
	first       AtomID // the atom to ask first; for Is, the only one
	left, right condition
}

type answer struct {
	of    condition
	atom  AtomID
	holds bool
}

type conditions struct {
	g        *Grammar
	terms    []term
	numbers  map[term]condition
	answered map[answer]condition
	exact    map[int][]AtomID // the exact atoms of each group
	byToken  [][]condition    // by condition, then look-ahead: 1 + the result of on, once known
}

func newConditions(g *Grammar) *conditions {
	c := &conditions{g: g, terms: make([]term, always+1), byToken: make([][]condition, always+1),
		numbers: map[term]condition{}, answered: map[answer]condition{}, exact: map[int][]AtomID{}}
	for id, atom := range g.Atoms {
		if atom.Exact && atom.Group != 0 {
			c.exact[atom.Group] = append(c.exact[atom.Group], AtomID(id))
		}
	}
	return c
}

func truth(holds bool) condition {
	if holds {
		return always
	}
	return never
}

func (c *conditions) intern(t term) condition {
	n, ok := c.numbers[t]
	if !ok {
		n = condition(len(c.terms))
		c.numbers[t] = n
		c.terms = append(c.terms, t)
		c.byToken = append(c.byToken, nil)
	}
	return n
}

// combine applies Not, And or Or, and folds constants.
func (c *conditions) combine(op FormulaOp, left, right condition) condition {
	neutral, decisive := truth(op == And), truth(op != And)
	switch {
	case op == Not && left <= always:
		return truth(left == never)
	case op == Not:
	case left == decisive || right == decisive:
		return decisive
	case left == neutral || left == right:
		return right
	case right == neutral:
		return left
	}
	return c.intern(term{op, c.terms[left].first, left, right})
}

func (c *conditions) compile(f *Formula) condition {
	switch f.Op {
	case Is:
		return c.intern(term{op: Is, first: f.Atom})
	case Not:
		return c.combine(Not, c.compile(f.Args[0]), never)
	}
	result := truth(f.Op == And)
	for _, arg := range slices.Backward(f.Args) {
		result = c.combine(f.Op, c.compile(arg), result)
	}
	return result
}

// assume returns what remains of a condition once an atom is answered.
func (c *conditions) assume(of condition, atom AtomID, holds bool) condition {
	if of <= always {
		return of
	}
	t := c.terms[of]
	if t.op == Is {
		switch group := c.g.Atoms[atom].Group; {
		case t.first == atom:
			return truth(holds)
		case holds && group != 0 && group == c.g.Atoms[t.first].Group:
			return never
		}
		return of
	}
	result, ok := c.answered[answer{of, atom, holds}]
	if !ok {
		result = c.combine(t.op, c.assume(t.left, atom, holds), c.assume(t.right, atom, holds))
		c.answered[answer{of, atom, holds}] = result
	}
	return result
}

// on returns what remains of a condition once the look-ahead is known.
func (c *conditions) on(of condition, token Symbol) condition {
	if of <= always {
		return of
	}
	if c.byToken[of] == nil {
		c.byToken[of] = make([]condition, c.g.Terminals)
	}
	known := c.byToken[of]
	if known[token] == 0 {
		if t := c.terms[of]; t.op == Is {
			known[token] = 1 + c.atomOn(of, token)
		} else {
			known[token] = 1 + c.combine(t.op, c.on(t.left, token), c.on(t.right, token))
		}
	}
	return known[token] - 1
}

func (c *conditions) atomOn(of condition, token Symbol) condition {
	possible := func(id AtomID) bool {
		on := c.g.Atoms[id].On
		return on == nil || slices.Contains(on, token)
	}
	id := c.terms[of].first
	switch atom := &c.g.Atoms[id]; {
	case atom.Exact || !possible(id):
		return truth(possible(id))
	case slices.ContainsFunc(c.exact[atom.Group], possible):
		return never
	}
	return of
}
