package lr

import (
	"cmp"
	"slices"
)

// The LR(0) automaton is the subset construction over items. A state is named by its kernel, the items whose dot has
// moved; its closure adds the rules of each nonterminal that a dot stands before. For e -> "+" e e | "r":
//
//	kernel          closure                    on e            on "+"   on "r"
//	e -> "+" . e e  e -> . "+" e e, e -> . "r"  e -> "+" e . e  itself   e -> "r" .
//
// The state after e has the same closure, so the two share it and the targets of its moves.

// A core is a state of the LR(0) automaton.
//
// Items of one state with the same left side and dot have the same past, and so
// the same look-aheads. They share a slot. A core's slots are its groups of
// kernel items, followed by one for each nonterminal of its closure.
type core struct {
	kernel      []item
	closure     *closure
	transitions []Transition
	slots       []int32 // by kernel item
	groups      []group
	fresh       bool // every kernel item has just left a closure
}

// A group is the kernel items that share a slot.
type group struct {
	member    item
	restEmpty bool // some member's rest can be empty
}

func (c *core) slotCount() int { return len(c.groups) + len(c.closure.nonterminals) }

// A closure is the items that a kernel gives rise to. In a machine grammar
// hundreds of states await an operand, and they share a few large closures.
type closure struct {
	nonterminals []Symbol // ascending
	moves        []move   // ascending
	empty        []item   // its complete items
}

// A move is the items that pass over one symbol, with their dots advanced.
type move struct {
	symbol Symbol
	items  []item
	target StateID // the state whose kernel is just these items; 0 until known
}

type coreBuilder struct {
	*index
	*budget
	cores     []core
	byKernel  map[string]StateID
	bySeeds   map[string]*closure
	byMembers map[string]*closure
	key       []byte
}

// buildCores makes the LR(0) automaton, numbering its states breadth first.
func buildCores(x *index, spent *budget) []core {
	b := coreBuilder{index: x, budget: spent,
		byKernel: map[string]StateID{}, bySeeds: map[string]*closure{}, byMembers: map[string]*closure{}}
	b.intern([]item{x.firstItem[x.accept]})
	for s := 0; s < len(b.cores) && b.err == nil; s++ {
		kernel := b.cores[s].kernel
		own := b.movesOf(kernel)
		closure := b.closureOf(own)
		transitions := b.transitions(own, closure.moves)
		c := &b.cores[s]
		c.closure, c.transitions = closure, transitions
		b.groupKernel(c)
		b.spendEntries(len(transitions) + len(kernel))
	}
	return b.cores
}

func (b *coreBuilder) intern(kernel []item) StateID {
	b.key = appendKey(b.key[:0], kernel...)
	s, ok := b.byKernel[string(b.key)]
	if !ok {
		s = StateID(len(b.cores))
		b.byKernel[string(b.key)] = s
		b.cores = append(b.cores, core{kernel: kernel})
		b.spendState()
	}
	return s
}

// movesOf sorts items by the symbol after the dot.
func (x *index) movesOf(items []item) []move {
	var advanced []item
	for _, it := range items {
		if x.next[it] != noSymbol {
			advanced = append(advanced, it+1)
		}
	}
	slices.SortFunc(advanced, func(a, b item) int {
		return cmp.Or(cmp.Compare(x.next[a-1], x.next[b-1]), cmp.Compare(a, b))
	})
	var moves []move
	for len(advanced) > 0 {
		symbol, n := x.next[advanced[0]-1], 1
		for n < len(advanced) && x.next[advanced[n]-1] == symbol {
			n++
		}
		moves = append(moves, move{symbol: symbol, items: advanced[:n:n]})
		advanced = advanced[n:]
	}
	return moves
}

// closureOf returns the closure of the kernel that makes the given moves.
func (b *coreBuilder) closureOf(own []move) *closure {
	var seeds []Symbol
	for _, m := range own {
		if !b.g.IsTerminal(m.symbol) {
			seeds = append(seeds, m.symbol)
		}
	}
	b.key = appendKey(b.key[:0], seeds...)
	if c := b.bySeeds[string(b.key)]; c != nil {
		return c
	}
	members := b.leftCorners(seeds)
	b.spendEntries(len(members))
	key := string(appendKey(nil, members...))
	if b.byMembers[key] == nil {
		b.byMembers[key] = b.newClosure(members)
	}
	b.bySeeds[string(b.key)] = b.byMembers[key]
	return b.byMembers[key]
}

// leftCorners extends seeds by every nonterminal that can begin one of them.
func (x *index) leftCorners(seeds []Symbol) []Symbol {
	seen := make(map[Symbol]bool)
	for _, s := range seeds {
		seen[s] = true
	}
	for i := 0; i < len(seeds); i++ {
		for _, it := range x.starts[seeds[i]] {
			if s := x.next[it]; x.beforeNonterminal(it) && !seen[s] {
				seen[s] = true
				seeds = append(seeds, s)
			}
		}
	}
	slices.Sort(seeds)
	return seeds
}

func (b *coreBuilder) newClosure(nonterminals []Symbol) *closure {
	c := &closure{nonterminals: nonterminals}
	items := b.closureItems(c)
	for _, it := range items {
		if b.next[it] == noSymbol {
			c.empty = append(c.empty, it)
		}
	}
	c.moves = b.movesOf(items)
	b.spendEntries(len(items) + 5*len(c.moves))
	return c
}

func (x *index) closureItems(c *closure) []item {
	var items []item
	for _, s := range c.nonterminals {
		items = append(items, x.starts[s]...)
	}
	slices.Sort(items)
	return items
}

// transitions merges the moves of a kernel with those of its closure.
func (b *coreBuilder) transitions(own, shared []move) []Transition {
	transitions := make([]Transition, 0, len(own)+len(shared))
	for len(own) > 0 || len(shared) > 0 {
		if len(own) == 0 || len(shared) > 0 && shared[0].symbol < own[0].symbol {
			m := &shared[0]
			if m.target == 0 {
				m.target = b.intern(m.items)
			}
			transitions = append(transitions, Transition{m.symbol, m.target})
			shared = shared[1:]
			continue
		}
		m := own[0]
		if len(shared) > 0 && shared[0].symbol == m.symbol {
			m.items = slices.Concat(m.items, shared[0].items)
			slices.Sort(m.items)
			shared = shared[1:]
		}
		transitions = append(transitions, Transition{m.symbol, b.intern(m.items)})
		own = own[1:]
	}
	return transitions
}

func (x *index) groupKernel(c *core) {
	c.slots, c.fresh = make([]int32, len(c.kernel)), true
	for i, it := range c.kernel {
		left, dot := x.rule(it).Left, x.dot(it)
		slot := slices.IndexFunc(c.groups, func(g group) bool {
			return x.rule(g.member).Left == left && x.dot(g.member) == dot
		})
		if slot < 0 {
			slot = len(c.groups)
			c.groups = append(c.groups, group{member: it})
		}
		c.slots[i], c.fresh = int32(slot), c.fresh && dot == 1
		c.groups[slot].restEmpty = c.groups[slot].restEmpty || x.restEmpty[it]
	}
}

// slot returns the slot of an item, and whether the item's kind belongs to c.
func (x *index) slot(c *core, it item) (int32, bool) {
	if !x.isKernel(it) {
		i, ok := slices.BinarySearch(c.closure.nonterminals, x.rule(it).Left)
		return int32(len(c.groups) + i), ok
	}
	if i, ok := slices.BinarySearch(c.kernel, it); ok {
		return c.slots[i], true
	}
	return 0, false
}
