package audit

import (
	"maps"
	"slices"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/lr"
)

// A subject is a function or a sentence that the matcher has covered.
type subject struct {
	*grammar
	trace *codegen.FunctionTrace
	// These say where the tokens from first up to end stand, and spell them.
	position func(first int32) source.Pos
	text     func(first, end int32) string
	wanted   func(first int32) bool // nil for all
}

// A piece is what the matcher did to cover one statement, the several that a rule spans, or a sentence.
type piece struct {
	start  *codegen.Point
	end    int32
	moves  []move
	states []codegen.StateID // before each move
	price  Price
}

// A saving is a cheaper cover for the pieces from first up to end.
type saving struct {
	first, end int
	path       *path
	gain       Price
}

// audit adds the subject to the report, one run of statements between labels at a time.
func (u *subject) audit(r *Report, at *codegen.Point) error {
	var run []piece
	current := piece{start: at}
	for _, step := range u.trace.Steps {
		if step.Kind == codegen.Ask {
			continue
		} else if step.Kind == codegen.Reduce && u.Rules[step.Rule].Left == u.Start && u.Start != u.goal {
			// The generator's own rule takes a finished statement into the list.
			run, current = append(run, current), piece{start: at}
			continue
		}
		for ; at.Token() < step.Token; current.start = at {
			if err := u.auditRun(r, run); err != nil {
				return err
			}
			run = nil
			at, _, _ = u.try(at, move{rule: shift}) // a label
		}
		m := move{shift, step.Token, step.Token}
		if step.Kind == codegen.Reduce {
			m = move{lr.RuleID(step.Rule), step.First, step.Token}
		}
		var price Price
		if at, _, price = u.try(at, m); at == nil {
			return u.lost(step.Token)
		}
		current.moves, current.states = append(current.moves, m), append(current.states, step.State)
		current.price, current.end = current.price.plus(price), at.Token()
	}
	if len(current.moves) > 0 {
		run = append(run, current)
	}
	return u.auditRun(r, run)
}

func (u *subject) lost(token int32) error {
	return source.Errorf(u.position(token), "the audit cannot reproduce the matcher's own cover").
		Notef("an extern may give different answers to one question")
}

func (u *subject) auditRun(r *Report, run []piece) error {
	// best[i] is the most that savings which do not overlap gain on the pieces before i; chosen[i] is the last of them.
	best, chosen := make([]Price, len(run)+1), make([]*saving, len(run)+1)
	for i, p := range run {
		if !u.measure.less(best[i], best[i+1]) {
			best[i+1], chosen[i+1] = best[i], nil
		}
		if u.wanted != nil && !u.wanted(p.start.Token()) {
			continue
		}
		cheapest, finished := u.cheapest(run, i)
		if !finished {
			r.TooLarge += u.count(p)
			continue
		} else if own := cheapest[i+1]; own == nil || u.measure.less(p.price, own.Price) {
			return u.lost(p.start.Token())
		}
		r.Statements += u.count(p)
		r.Matcher, r.Cheapest = r.Matcher.plus(p.price), r.Cheapest.plus(p.price)
		for _, end := range slices.Sorted(maps.Keys(cheapest)) {
			gain := join(run[i:end]).price.minus(cheapest[end].Price)
			if total := best[i].plus(gain); u.measure.less(Price{}, gain) && u.measure.less(best[end], total) {
				best[end], chosen[end] = total, &saving{i, end, cheapest[end], gain}
			}
		}
	}
	var savings []*saving
	for i := len(run); i > 0; i-- {
		if s := chosen[i]; s != nil {
			savings, i = append(savings, s), s.first+1
		}
	}
	for _, s := range slices.Backward(savings) {
		r.Cheapest = r.Cheapest.minus(s.gain)
		u.explain(r, join(run[s.first:s.end]), s.path.moves())
	}
	return nil
}

// cheapest searches from the start of a piece. It returns the cheapest path to the start
// of each later piece that one statement reaches, or several where the matcher's rule spans them.
func (u *subject) cheapest(run []piece, first int) (paths map[int]*path, finished bool) {
	s := u.newSearch(u.trace.Terminals, run[first].moves)
	paths = map[int]*path{}
	for todo := []outcome{{s.intern(run[first].start), emptyPath}}; len(todo) > 0 && !s.exhausted(); todo = todo[1:] {
		for _, o := range s.covers(todo[0].end) {
			s.work++
			whole := todo[0].path.then(o.path)
			last, aligned := slices.BinarySearchFunc(run, o.end.Token(), func(p piece, token int32) int { return int(p.end - token) })
			switch {
			case aligned && last >= first:
				if known := paths[last+1]; known == nil || u.better(whole.score, known.score) {
					paths[last+1] = whole
				}
			case u.Start != u.goal && o.end.Token() > todo[0].end.Token():
				todo = append(todo, outcome{o.end, whole})
			}
		}
	}
	return paths, !s.exhausted()
}

func join(pieces []piece) piece {
	whole := piece{start: pieces[0].start, end: pieces[len(pieces)-1].end}
	for _, p := range pieces {
		whole.moves, whole.states = append(whole.moves, p.moves...), append(whole.states, p.states...)
		whole.price = whole.price.plus(p.price)
	}
	return whole
}

// count returns the number of statements in a piece.
func (u *subject) count(p piece) (n int) {
	if u.trace.Lowered == nil {
		return 1
	}
	return len(statementsIn(u.trace.Lowered, p.start.Token(), p.end))
}

func statementsIn(f *ir.Function, first, end int32) (starts []int) {
	for at := int(first); at < int(end); at += int(f.Body[at].Span) {
		starts = append(starts, at)
	}
	return starts
}
