package explain

import (
	"slices"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/md/lr"
)

// The tables know only which rules are still alive. A follower goes through the trace again, with
// every guard's answer, and keeps a thread for each rule that begins. When a symbol leaves the
// stack, each thread that stopped on it becomes a miss.
type follower struct {
	*builder
	stack     []*stackEntry
	answers   []codegen.Answer // yet to be used
	statement *Statement
}

// A stackEntry is one symbol on the stack, with the rules that have come so far.
type stackEntry struct {
	state   lr.StateID
	node    int // in the statement; -1 at the bottom of the stack
	token   int // the look-ahead when it was pushed
	threads []thread
	answers []codegen.Answer
	wanted  []bool // by symbol: a rule for it can begin here

	move    *codegen.Step       // the first made with it on top
	above   int                 // the last node pushed on it, or -1
	closest map[lr.Symbol]*miss // by left side, of the rules that began here
}

// A thread is one attempt at a rule.
type thread struct {
	lr.Item
	origin   *stackEntry // the one under its first symbol
	refusal  *codegen.Answer
	advanced bool
}

func (b *builder) follow(statements []*Statement) {
	f := &follower{builder: b, answers: b.trace.Answers}
	for i := range b.trace.Steps {
		step, move := &b.trace.Steps[i], b.moves[i]
		if step.Kind == codegen.Ask {
			continue
		}
		if s := statements[move.statement]; s != f.statement {
			f.begin(s, i)
		}
		if top := f.stack[len(f.stack)-1]; top.move == nil {
			top.move = step
		}
		if move.node >= 0 {
			f.advance(i, move.node)
		} else {
			f.pop(len(f.stack), noRule)
		}
	}
	if len(f.stack) > 0 {
		f.abandon()
	}
}

// abandon ends the statement in which the matcher failed, perhaps because every rule refused to begin.
func (f *follower) abandon() {
	top := f.stack[len(f.stack)-1]
	for i := range top.answers {
		t := &thread{Item: f.itemOf(&top.answers[i]), origin: top, refusal: &top.answers[i]}
		if t.Dot == 0 && !t.refusal.Holds && top.wanted[f.shapes[t.Rule].Left] {
			f.drop(t, top, f.refused(t))
		}
	}
	f.pop(len(f.stack), noRule)
}

const noRule lr.RuleID = -1

// begin starts a statement on an empty stack, since no rule of the author's can see below it.
func (f *follower) begin(s *Statement, step int) {
	// Its first guards were tested before the tables' own questions, but after any that ended the last sentence.
	for token := f.trace.Steps[step].Token; step > 0 && f.trace.Steps[step-1].Kind == codegen.Ask && f.trace.Steps[step-1].Token == token; {
		step--
	}
	f.statement = s
	f.push(&stackEntry{node: -1, above: -1}, step, f.Statement)
}

func (f *follower) advance(index, node int) {
	step := &f.trace.Steps[index]
	symbol := lr.Symbol(f.trace.Terminals[step.Token])
	if step.Kind == codegen.Reduce {
		f.pop(len(f.shapes[step.Rule].Right), lr.RuleID(step.Rule))
		symbol = f.shapes[step.Rule].Left
	}
	below := f.stack[len(f.stack)-1]
	below.above = node
	next := &stackEntry{node: node, token: f.statement.Nodes[node].End, above: -1}
	next.state, _ = f.Automaton.Goto(below.state, symbol)
	for i := range below.threads {
		t := &below.threads[i]
		if right := f.shapes[t.Rule].Right; t.refusal == nil && t.Dot < len(right) && right[t.Dot] == symbol {
			t.advanced = true
			next.threads = append(next.threads, thread{Item: lr.Item{Rule: t.Rule, Dot: t.Dot + 1}, origin: t.origin})
		}
	}
	f.beginRules(below, next, symbol)
	f.push(next, index+1)
}

// beginRules starts a thread for each rule that begins with a symbol, or says why it cannot.
func (f *follower) beginRules(below, next *stackEntry, symbol lr.Symbol) {
	for _, id := range f.byFirst[symbol] {
		t := thread{Item: lr.Item{Rule: id}, origin: below}
		if !below.wanted[f.shapes[id].Left] {
			f.drop(&t, below, miss{reason: Unwanted})
		} else if t.refusal = f.refusal(below, t.Item); t.refusal != nil {
			f.drop(&t, below, f.refused(&t))
		} else {
			t.Dot++
			next.threads = append(next.threads, t)
		}
	}
	if !f.Grammar.IsTerminal(symbol) {
		return
	}
	// A rule for the same operator in another type is worth a mention.
	for _, direction := range []lr.Symbol{-1, 1} {
		for other := symbol + direction; other > lr.End && f.Grammar.IsTerminal(other) && f.Symbols[other].Class.Op == f.Symbols[symbol].Class.Op; other += direction {
			for _, id := range f.byFirst[other] {
				f.drop(&thread{Item: lr.Item{Rule: id}, origin: below}, below, miss{reason: Differed})
			}
		}
	}
}

// push puts a frame on the stack, with the answers given after so many steps.
func (f *follower) push(top *stackEntry, steps int, wanted ...lr.Symbol) {
	f.stack = append(f.stack, top)
	for len(f.answers) > 0 && int(f.answers[0].Step) < steps {
		f.answers = f.answers[1:]
	}
	n := 0
	for n < len(f.answers) && int(f.answers[n].Step) == steps {
		n++
	}
	top.answers, top.wanted = f.answers[:n], make([]bool, len(f.Symbols))
	for i := range top.threads {
		t := &top.threads[i]
		if t.refusal = f.refusal(top, t.Item); t.refusal == nil && t.Dot < len(f.shapes[t.Rule].Right) {
			wanted = append(wanted, f.shapes[t.Rule].Right[t.Dot])
		}
	}
	for ; len(wanted) > 0; wanted = wanted[1:] {
		if top.wanted[wanted[0]] {
			continue
		}
		top.wanted[wanted[0]] = true
		for _, id := range f.chains[wanted[0]] {
			if f.refusal(top, lr.Item{Rule: id}) == nil {
				wanted = append(wanted, f.shapes[id].Right[0])
			}
		}
	}
	for _, id := range f.empty {
		if it := (lr.Item{Rule: id}); top.wanted[f.shapes[id].Left] {
			top.threads = append(top.threads, thread{Item: it, origin: top, refusal: f.refusal(top, it)})
		}
	}
	f.listTests(top)
}

// refusal returns the first of an item's guards that does not hold.
func (f *follower) refusal(at *stackEntry, it lr.Item) *codegen.Answer {
	for i := range at.answers {
		if a := &at.answers[i]; !a.Holds && f.itemOf(a) == it {
			return a
		}
	}
	return nil
}

// listTests reports the predicates of the rules that are alive, each up to its first refusal.
func (f *follower) listTests(top *stackEntry) {
	refused := lr.Item{Rule: noRule}
	for i := range top.answers {
		a := &top.answers[i]
		it := f.itemOf(a)
		alive := it.Dot == 0 && top.wanted[f.shapes[it.Rule].Left] || slices.ContainsFunc(top.threads, func(t thread) bool { return t.Item == it })
		if !alive || it == refused || a.Holds && f.guardOf(a).number {
			continue
		}
		if !a.Holds {
			refused = it
		}
		f.statement.Tests = append(f.statement.Tests, f.test(a, f.statement, top.node, top.token))
	}
}

// pop takes the right side of a rule off the stack.
func (f *follower) pop(n int, winner lr.RuleID) {
	for i := range n {
		top := f.stack[len(f.stack)-1]
		f.stack = f.stack[:len(f.stack)-1]
		for j := range top.threads {
			t := &top.threads[j]
			fired := t.Dot == len(f.shapes[t.Rule].Right) && (t.Dot == 0 && top.reduced(t.Rule) || i == 0 && t.Rule == winner)
			if !t.advanced && !fired {
				f.drop(t, top, f.diagnose(t, top, winner))
			}
		}
	}
}

func (at *stackEntry) reduced(id lr.RuleID) bool {
	return at.move != nil && at.move.Kind == codegen.Reduce && lr.RuleID(at.move.Rule) == id
}

// drop records the end of a thread.
func (f *follower) drop(t *thread, at *stackEntry, m miss) {
	m.Item, m.statement, m.first, m.token, m.node = t.Item, f.statement, t.origin.token, at.token, at.node
	m.closeness = f.closeness(&m)
	left := f.shapes[t.Rule].Left
	if best := t.origin.closest[left]; m.reason != Unwanted && (t.Dot > 0 || m.reason == Refused) && (best == nil || m.closeness > best.closeness) {
		if t.origin.closest == nil {
			t.origin.closest = map[lr.Symbol]*miss{}
		}
		t.origin.closest[left] = new(m)
	}
	if f.rules[t.Rule] == nil || !slices.ContainsFunc(f.statement.origins, f.options.selects) {
		return
	}
	if f.followed[t.Rule] {
		f.statement.misses = append(f.statement.misses, m)
	}
	const kept = 3
	list := f.closest[t.Rule]
	place := len(list)
	for place > 0 && list[place-1].closeness < m.closeness {
		place--
	}
	if place < kept {
		f.closest[t.Rule] = slices.Insert(list[:min(len(list), kept-1)], place, m)
	}
}
