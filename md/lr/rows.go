package lr

import "slices"

// A table state, or row, is an automaton state with the part of its kernel that no guard has refused.
// Rows are made only as cells lead to them. Here one state after "r" becomes two rows:
//
//	a: s -> [p] "r" "x"        if p holds   a: "r" . "x",  b: "r" . "y"
//	b: s -> "r" "y"            if not       b: "r" . "y"
//
// A guard before a nonterminal decides a goto that is taken much later, so its answer is kept by a Refine:
// the row on the stack is replaced by one that has those gotos.

// A row says what a table state stands for.
type row struct {
	state   StateID
	kernel  []item // the live part of the state's kernel
	refined bool
	passed  []item // if refined, the guarded items before nonterminals that are live
}

// A tableBuilder makes the rows that the start state leads to, one at a time.
type tableBuilder struct {
	*guide
	budget
	a     *Automaton
	table *Table

	byKernel  map[string]TableState
	latest    []TableState // by automaton state: its row that was last looked up, or 0
	shadows   [][][]item   // by automaton state: see shadowers
	entries   []Action     // by automaton state: the cell that enters it from a whole closure, once known
	decisions map[string]Action
	tests     map[Test]int32

	current rowInProgress
	cell    cell
	key     []byte
	kept    []item
}

// rowInProgress holds what the cells of one row have in common.
type rowInProgress struct {
	id         TableState
	state      StateID
	plain      *view // with no guard before a nonterminal passed; the row's own gotos follow it
	open       *view // with all of them passed
	whole      bool  // the whole closure is live, whatever the answers
	reductions []waiting
	pending    []waiting // the guarded items before nonterminals
	settled    map[string]settlement
	views      map[string]*view
}

// waiting is an item with the look-aheads on which it is a candidate.
type waiting struct {
	item item
	on   set
}

// Table puts the guards inside the automaton and settles its conflicts.
//
// Among the candidates whose guards hold, precedence decides first. The rest are
// tried in file order, where a shift ranks as the earliest live kernel item that
// it continues and wins a tie, and a reduction that is not Predicated steps aside
// if there is a shift. An outsize table gives a [*TooLargeError].
func (a *Automaton) Table() (*Table, error) {
	b := &tableBuilder{guide: newGuide(a.x), a: a,
		byKernel: map[string]TableState{}, decisions: map[string]Action{}, tests: map[Test]int32{},
		latest: make([]TableState, len(a.states)), shadows: make([][][]item, len(a.states)),
		entries: make([]Action, len(a.states))}
	b.table = &Table{automaton: a, guide: b.guide}
	b.addRow(row{kernel: a.states[0].core.kernel})
	for id := 0; id < len(b.table.rows) && b.err == nil; id++ {
		if !b.table.rows[id].refined {
			b.fillRow(TableState(id))
		}
	}
	if b.err != nil {
		return nil, b.err
	}
	return b.table, nil
}

func (b *tableBuilder) addRow(r row) TableState {
	t := b.table
	t.rows, t.Actions, t.Gotos = append(t.rows, r), append(t.Actions, nil), append(t.Gotos, nil)
	b.spendState()
	b.spendEntries(len(b.g.Symbols) + len(r.kernel))
	return TableState(len(t.rows) - 1)
}

// rowFor returns the unrefined row of state s with the given live kernel.
func (b *tableBuilder) rowFor(s StateID, kernel []item) TableState {
	if id := b.latest[s]; id != 0 && slices.Equal(b.table.rows[id].kernel, kernel) {
		return id
	}
	b.key = appendKey(appendKey(b.key[:0], s), kernel...)
	id, ok := b.byKernel[string(b.key)]
	if !ok {
		id = b.addRow(row{state: s, kernel: slices.Clone(kernel)})
		b.byKernel[string(b.key)] = id
	}
	b.latest[s] = id
	return id
}

func (b *tableBuilder) fillRow(id TableState) {
	b.beginRow(id)
	actions := make([]Action, b.g.Terminals)
	transitions := b.a.states[b.current.state].transitions
	for token := range Symbol(len(actions)) {
		var target StateID
		if len(transitions) > 0 && transitions[0].Symbol == token {
			target, transitions = transitions[0].Target, transitions[1:]
		}
		if token == End && target != 0 {
			actions[token] = Action{Kind: Accept}
		} else {
			actions[token] = b.fillCell(token, target)
		}
	}
	gotos := b.gotos(b.current.plain)
	b.table.Actions[id], b.table.Gotos[id] = actions, gotos
}

func (b *tableBuilder) beginRow(id TableState) {
	s := b.table.rows[id].state
	roots := b.rootsOf(s, b.table.rows[id].kernel)
	r := &b.current
	*r = rowInProgress{id: id, state: s, open: b.newView(roots, allPass),
		reductions: r.reductions[:0], pending: r.pending[:0]}
	r.plain = r.open
	if len(r.open.passed) > 0 {
		r.plain = b.newView(roots, nonePass)
		r.settled, r.views = map[string]settlement{}, map[string]*view{"": r.plain}
	}
	r.whole = r.plain == r.open && !slices.ContainsFunc(b.a.states[s].core.closure.nonterminals, func(n Symbol) bool {
		return r.open.rank == nil || r.open.rank[int(n)-b.g.Terminals] == unranked
	})
	for _, it := range r.open.passed {
		r.pending = append(r.pending, waiting{it, b.a.continuers(s, it)})
	}
	for _, it := range b.a.completeItems(s) {
		if b.rankOf(r.open, it) != unranked {
			r.reductions = append(r.reductions, waiting{it, b.a.lookahead(s, it)})
		}
	}
}

// gotos returns the current state's gotos as seen in a view.
func (b *tableBuilder) gotos(v *view) []TableState {
	gotos := slices.Repeat([]TableState{NoState}, len(b.g.Symbols)-b.g.Terminals)
	s := &b.a.states[b.current.state]
	for _, t := range s.transitions[len(s.transitions)-len(s.core.closure.nonterminals):] {
		kept, shadowers := b.kept[:0], b.shadowers(t.Target)
		for i, it := range b.a.states[t.Target].core.kernel {
			if b.advances(v, it-1) && !anyAmong(shadowers[i], kept) {
				kept = append(kept, it)
			}
		}
		if b.kept = kept; len(kept) > 0 {
			gotos[int(t.Symbol)-b.g.Terminals] = b.rowFor(t.Target, kept)
		}
	}
	return gotos
}

// refine returns an action that leaves a row with the gotos of v on the stack and then
// makes the move. That row holds the move itself, so nothing is asked twice.
func (b *tableBuilder) refine(v *view, token Symbol, move Action) Action {
	t := b.table
	i := slices.IndexFunc(v.refined, func(id TableState) bool {
		return t.Actions[id][token] == move || t.Actions[id][token].Kind == Block
	})
	if i < 0 {
		var gotos []TableState
		if i = len(v.refined); i > 0 {
			gotos = t.Gotos[v.refined[0]]
		} else {
			gotos = b.gotos(v)
		}
		id := b.addRow(row{b.current.state, t.rows[b.current.id].kernel, true, v.passed})
		t.Actions[id], t.Gotos[id] = make([]Action, b.g.Terminals), gotos
		v.refined = append(v.refined, id)
	}
	t.Actions[v.refined[i]][token] = move
	return Action{Refine, int32(v.refined[i])}
}
