package expand

import "github.com/affix/affix/ir"

// Each temporary is made for one use, which suits the simplifier. But each that gets no register takes room in
// the frame, so they are merged afterwards. Two can be one variable if the stretches of code that name them are apart,
// and each stretch begins by assigning its temporary and can be entered only from there.

// A stretch is the statements from first to last, by their first tokens.
type stretch struct {
	first, last int
	isNamed     bool
}

func (s *stretch) include(statement int) {
	if !s.isNamed {
		s.first, s.isNamed = statement, true
	}
	s.last = statement
}

func (f *function) shareTemporaries() {
	locals, labels := make([]stretch, len(f.Locals)), make([]stretch, len(f.Labels))
	var placed []int // where labels are defined
	labelsBefore := make([]int32, len(f.Body))
	for at := 0; at < len(f.Body); at += int(f.Body[at].Span) {
		labelsBefore[at] = int32(len(placed))
		for _, token := range f.Body[at:][:f.Body[at].Span] {
			switch token.Op {
			case ir.Local:
				locals[token.Local()].include(at)
			case ir.Label:
				placed = append(placed, at)
				fallthrough
			case ir.LabelRef:
				labels[token.Label()].include(at)
			}
		}
	}
	isClosed := func(id ir.LocalID) bool {
		const mostLabels = 64 // keeps the time linear
		s := locals[id]
		inside := placed[labelsBefore[s.first]:labelsBefore[s.last]]
		for _, at := range inside[:min(len(inside), mostLabels)] {
			if uses := labels[f.Body[at].Label()]; uses.first < s.first || uses.last > s.last {
				return false
			}
		}
		return len(inside) <= mostLabels && f.made[f.Locals[id].Name] == temporaryLocal
	}

	moved := make([]ir.LocalID, len(f.Locals))
	for id := range moved {
		moved[id] = ir.LocalID(id)
	}
	var free [ir.NumTypes][]ir.LocalID
	endingAt := map[int][]ir.LocalID{}
	for at := 0; at < len(f.Body); at += int(f.Body[at].Span) {
		for _, id := range endingAt[at] {
			free[f.Locals[id].Type] = append(free[f.Locals[id].Type], id)
		}
		if f.Body[at].Op != ir.Assign || f.Body[at+1].Op != ir.Local {
			continue
		}
		if id, t := f.Body[at+1].Local(), f.Body[at].Type; locals[id].first == at && isClosed(id) {
			if n := len(free[t]); n > 0 {
				moved[id], free[t] = free[t][n-1], free[t][:n-1]
			}
			next := locals[id].last + int(f.Body[locals[id].last].Span)
			endingAt[next] = append(endingAt[next], moved[id])
		}
	}

	var kept []ir.Variable
	renumbered := make([]ir.LocalID, len(moved))
	for id, v := range f.Locals {
		if moved[id] == ir.LocalID(id) && f.made[v.Name] != markerLocal {
			renumbered[id], kept = ir.LocalID(len(kept)), append(kept, v)
		}
	}
	for id := range moved {
		moved[id] = renumbered[moved[id]]
	}
	f.renumber(kept, f.Params, moved)
}
