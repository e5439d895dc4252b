package lr

import "encoding/binary"

// Look-aheads are the least sets that satisfy some inclusions, so each method lists those and hands them to closeOver.
// With s -> e ";" and e -> "-" e | "r":
//
//	in the start state, e is followed by ";"                       read
//	after "-", e ends its rule, so it is followed by all that e is  includes
//	e -> "r" . is reduced on whatever follows either of those       lookback
//
// SLR has one set for each nonterminal, LALR one for each slot of each core, and LR(1) splits a core wherever they differ.

// A flow says how look-aheads pass between the slots of the LR(0) automaton.
//
// These are DeRemer and Pennello's relations. The slot of a closure's nonterminal
// is their Follow of that nonterminal's transition, and starts as its Read.
// Their includes and lookback walk every rule from every state; here each is
// cut into steps of one transition, which the rules of a nonterminal share.
type flow struct {
	*index
	cores []core
	read  sets // by core: the terminals that its kernel items can go on with

	// For the core last entered:
	itemSlot, symbolSlot []int32
}

func newFlow(x *index, cores []core) *flow {
	f := &flow{index: x, cores: cores, read: newSets(len(cores), x.width),
		itemSlot: make([]int32, len(x.next)), symbolSlot: make([]int32, len(x.starts))}
	for s := range cores {
		for _, it := range cores[s].kernel {
			f.read.at(int32(s)).include(x.restFirst.at(int32(it)))
		}
	}
	return f
}

// enter makes c the core that source and seed speak of.
func (f *flow) enter(c *core) {
	for i, it := range c.kernel {
		f.itemSlot[it] = c.slots[i]
	}
	for i, s := range c.closure.nonterminals {
		f.symbolSlot[s] = int32(len(c.groups) + i)
	}
}

// source returns the slot from which a group of a successor takes its look-aheads.
func (f *flow) source(g group) int32 {
	if f.isKernel(g.member - 1) {
		return f.itemSlot[g.member-1]
	}
	return f.symbolSlot[f.rule(g.member).Left]
}

// seed puts into the closure slots of c, which start at base, what is read after
// each nonterminal, and appends the inclusions that hold within the state.
func (f *flow) seed(c *core, slots sets, base int32, edges []edge) []edge {
	for _, t := range c.transitions[len(c.transitions)-len(c.closure.nonterminals):] {
		follow := base + f.symbolSlot[t.Symbol]
		copy(slots.at(follow), f.read.at(int32(t.Target)))
		for _, g := range f.cores[t.Target].groups {
			if g.restEmpty {
				edges = append(edges, edge{follow, base + f.source(g)})
			}
		}
	}
	return edges
}

// adoptCores gives a one state for each core, with empty look-aheads.
func (a *Automaton) adoptCores(cores []core, b *budget) {
	slots := 0
	a.states = make([]state, len(cores))
	for s := range cores {
		a.states[s] = state{&cores[s], cores[s].transitions, int32(slots)}
		slots += cores[s].slotCount()
	}
	if b.spendEntries(slots * a.x.width); b.err == nil {
		a.lookaheads = newSets(slots, a.x.width)
	}
}

func (a *Automaton) buildLALR(cores []core, b *budget) {
	count := 0
	for s := range cores {
		for _, t := range cores[s].transitions {
			count += len(cores[t.Target].groups)
		}
	}
	b.spendEntries(count / 2)
	if a.adoptCores(cores, b); b.err != nil {
		return
	}
	f := newFlow(a.x, cores)
	edges := make([]edge, 0, count+count/4)
	for _, s := range a.states {
		f.enter(s.core)
		edges = f.seed(s.core, a.lookaheads, s.base, edges)
		for _, t := range s.transitions {
			target := &a.states[t.Target]
			for i, g := range target.core.groups {
				edges = append(edges, edge{target.base + int32(i), s.base + f.source(g)})
			}
		}
	}
	a.lookaheads.closeOver(edges)
}

func (a *Automaton) buildSLR(cores []core, b *budget) {
	if a.adoptCores(cores, b); b.err != nil {
		return
	}
	// Every reachable item is in a kernel once its dot has passed a symbol.
	x := a.x
	follow := newSets(len(x.starts), x.width)
	seen := make([]bool, len(x.next))
	var edges []edge
	for _, c := range cores[1:] {
		for _, it := range c.kernel {
			if passed := int32(x.next[it-1]); !seen[it] {
				seen[it] = true
				follow.at(passed).include(x.restFirst.at(int32(it)))
				if x.restEmpty[it] {
					edges = append(edges, edge{passed, int32(x.rule(it).Left)})
				}
			}
		}
	}
	follow.closeOver(edges)
	for _, s := range a.states {
		for i, g := range s.core.groups {
			copy(a.lookaheads.at(s.base+int32(i)), follow.at(int32(x.rule(g.member).Left)))
		}
		for i, left := range s.core.closure.nonterminals {
			copy(a.lookaheads.at(s.base+int32(len(s.core.groups)+i)), follow.at(int32(left)))
		}
	}
}

// A splitter makes canonical LR(1) states: cores told apart by their kernels' look-aheads.
type splitter struct {
	*flow
	*budget
	a     *Automaton
	known map[string]StateID
	key   []byte
}

func (a *Automaton) buildLR1(cores []core, b *budget) {
	b.states = 0
	p := splitter{flow: newFlow(a.x, cores), budget: b, a: a, known: map[string]StateID{}}
	a.lookaheads = newSets(0, a.x.width)
	p.add(&cores[0])
	var edges []edge
	for id := 0; id < len(a.states) && b.err == nil; id++ {
		s := a.states[id]
		p.enter(s.core)
		slots := sets{p.width, a.lookaheads.words[int(s.base)*p.width:][:s.core.slotCount()*p.width]}
		if edges = p.seed(s.core, slots, 0, edges[:0]); len(edges) > 0 {
			slots.closeOver(edges)
		}
		transitions := make([]Transition, len(s.core.transitions))
		for i, t := range s.core.transitions {
			transitions[i] = Transition{t.Symbol, p.successor(slots, t.Target)}
		}
		a.states[id].transitions = transitions
	}
}

func (p *splitter) add(c *core) (base int32) {
	all := &p.a.lookaheads
	base = int32(len(all.words) / p.width)
	p.a.states = append(p.a.states, state{core: c, base: base})
	all.words = append(all.words, make([]uint64, c.slotCount()*p.width)...)
	p.spendState()
	p.spendEntries((2*c.slotCount()+len(c.groups))*p.width + len(c.transitions))
	return base
}

// successor returns the state with the given core that the entered state's slots lead to.
func (p *splitter) successor(slots sets, target StateID) StateID {
	c := &p.cores[target]
	p.key = appendKey(p.key[:0], target)
	for _, g := range c.groups {
		for _, word := range slots.at(p.source(g)) {
			p.key = binary.LittleEndian.AppendUint64(p.key, word)
		}
	}
	id, ok := p.known[string(p.key)]
	if !ok && p.err == nil {
		id = StateID(len(p.a.states))
		p.known[string(p.key)] = id
		base := p.add(c)
		for i, g := range c.groups {
			copy(p.a.lookaheads.at(base+int32(i)), slots.at(p.source(g)))
		}
	}
	return id
}
