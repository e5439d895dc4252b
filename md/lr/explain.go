package lr

// A conflict is explained by walking back from each candidate's item to the start state, and then spelling
// what the rules on the way have recognised. For the dangling else, with "else" next:
//
//	input     if if x
//	reduce    s -> "if" . s "else" s,  s -> "if" s .
//	shift     s -> "if" . s,           s -> "if" s . "else" s

// A Reading is a way to parse an input up to a conflict, in which one candidate is the right move.
type Reading struct {
	// Input comes before the conflict's look-ahead. It holds terminals,
	// and any nonterminal whose shortest sentence is too long to show.
	Input []Symbol
	// Items are the rules under way, outermost first, ending with the candidate's item.
	// There are none if the look-ahead can never follow the candidate, as happens with SLR.
	Items []Item
}

// Explain returns a reading for each candidate of a conflict. It finds the shortest
// input after which the look-ahead can follow a reduction, and reads that same input
// in the other ways. A candidate that cannot read it gets its own shortest input.
// Predicates and the outcomes of other conflicts are not taken into account.
func (a *Automaton) Explain(c Conflict) []Reading {
	readings := make([]Reading, len(c.Candidates))
	free := search{a: a, shortest: a.shortest(), token: c.Lookahead}
	bound := free
	for _, candidate := range c.Candidates {
		if candidate.Kind == Reduce && bound.stack == nil {
			bound.stack = a.stackOf(free.spine(c.State, candidate))
		}
	}
	for i, candidate := range c.Candidates {
		spine := bound.spine(c.State, candidate)
		if spine == nil {
			spine = free.spine(c.State, candidate)
		}
		readings[i].Items = a.x.export(spine)
		for _, it := range spine {
			readings[i].Input = free.expand(readings[i].Input, a.x.rule(it).Right[:a.x.dot(it)])
		}
	}
	return readings
}

// stackOf returns the states that the recognised parts of a spine's items pass through.
func (a *Automaton) stackOf(spine []item) []StateID {
	if spine == nil {
		return nil
	}
	stack := []StateID{0}
	for _, it := range spine {
		for _, s := range a.x.rule(it).Right[:a.x.dot(it)] {
			next, _ := a.Goto(stack[len(stack)-1], s)
			stack = append(stack, next)
		}
	}
	return stack
}

// A search walks back from an item to the start state, over symbols and out of closures.
// It is A*, with the length of a state's shortest input as the estimate.
type search struct {
	*shortest
	a     *Automaton
	token Symbol
	stack []StateID // if not nil, the only path allowed
}

// A place is an item in a state.
type place struct {
	state StateID
	depth int // in search.stack, if there is one
	item  item
	owed  bool // the look-ahead has yet to be found after an enclosing item
}

// A trail is a way from a place forward to the conflict.
type trail struct {
	place
	length int64
	inner  *trail
}

// spine returns the nested items of the shortest reading for a candidate, or nil.
func (s *search) spine(state StateID, c Candidate) []item {
	var q queue[*trail]
	q.put(0, 0, &trail{place: place{state, max(len(s.stack)-1, 0), s.internal(c.Item), c.Kind == Reduce}})
	for seen := map[place]bool{}; q.Len() > 0; {
		e := q.take()
		t := e.value
		if seen[t.place] {
			continue
		}
		seen[t.place] = true
		if t.item == s.firstItem[s.accept] {
			return s.itemsOf(t)
		}
		for _, earlier := range s.stepsBack(t) {
			q.put(addLengths(earlier.length, s.distance[earlier.state]), e.steps+1, earlier)
		}
	}
	return nil
}

func (s *search) stepsBack(t *trail) (steps []*trail) {
	if s.dot(t.item) > 0 {
		predecessors, depth := s.predecessors[t.state], 0
		if s.stack != nil {
			predecessors, depth = s.stack[t.depth-1:t.depth], t.depth-1
		}
		for _, p := range predecessors {
			steps = append(steps, &trail{place{p, depth, t.item - 1, t.owed}, addLengths(t.length, s.length[s.next[t.item-1]]), t})
		}
		return steps
	}
	after, _ := s.a.Goto(t.state, s.rule(t.item).Left)
	for _, parent := range s.a.states[after].core.kernel {
		owed := t.owed && !s.restFirst.at(int32(parent)).has(s.token)
		if !owed || s.restEmpty[parent] && s.a.lookahead(after, parent).has(s.token) {
			steps = append(steps, &trail{place{t.state, t.depth, parent - 1, owed}, t.length, t})
		}
	}
	return steps
}

// itemsOf keeps each item of a trail as it stands when the next rule begins.
func (s *search) itemsOf(t *trail) (spine []item) {
	for ; t != nil; t = t.inner {
		if t.inner == nil || s.dot(t.inner.item) == 0 {
			spine = append(spine, t.item)
		}
	}
	return spine
}
