package regalloc

import "slices"

// A point is a moment in a function. Each statement has two: while it reads its operands, and once it has written
// its result. So a variable's last use and another's assignment do not interfere, though they share a statement.
type point int32

func before(statement int32) point { return point(2 * statement) }
func after(statement int32) point  { return point(2*statement + 1) }

func (p point) statement() int32 { return int32(p / 2) }

// A segment is the points from one up to, but not with, another.
type segment struct{ from, to point }

// segments are in order, and do not touch.
type segments []segment

// search returns the index of the first segment that ends after p.
func (s segments) search(p point) int {
	low, high := 0, len(s)
	for low < high {
		if middle := (low + high) / 2; s[middle].to <= p {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// find returns the index of the segment that has p, if one does.
func (s segments) find(p point) (int, bool) {
	i := s.search(p)
	return i, i < len(s) && s[i].from <= p
}

func (s segments) length() (n point) {
	for _, own := range s {
		n += own.to - own.from
	}
	return n
}

func (s segments) has(p point) bool {
	_, ok := s.find(p)
	return ok
}

func (s segments) within(bounds segment) (inside segments) {
	for i := s.search(bounds.from); i < len(s) && s[i].from < bounds.to; i++ {
		inside = append(inside, segment{max(s[i].from, bounds.from), min(s[i].to, bounds.to)})
	}
	return inside
}

func (s segments) without(holes segments) segments {
	if len(holes) == 0 {
		return s
	}
	var rest segments
	for _, left := range s {
		for i := holes.search(left.from); i < len(holes) && holes[i].from < left.to; i++ {
			if holes[i].from > left.from {
				rest = append(rest, segment{left.from, holes[i].from})
			}
			left.from = holes[i].to
		}
		if left.from < left.to {
			rest = append(rest, left)
		}
	}
	return rest
}

// add puts in, in place, segments that s does not overlap.
func (s segments) add(more ...segment) segments {
	for _, next := range more {
		first := s.search(next.from - 1)
		end := first
		for ; end < len(s) && s[end].from <= next.to; end++ {
			next = segment{min(next.from, s[end].from), max(next.to, s[end].to)}
		}
		s = slices.Replace(s, first, end, next)
	}
	return s
}

// components calls visit with each set of segments that jumps connect.
func (g *graph) components(s segments, visit func(segments)) {
	if len(s) < 2 {
		if len(s) == 1 {
			visit(s)
		}
		return
	}
	// A forest in which each tree's root is its earliest segment.
	parent := make([]int, 0, 16)
	for i := range s {
		parent = append(parent, i)
	}
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	trees := len(s)
	for i, source := range s {
		for j, end := g.jumpsFrom(source.from.statement(), source.to.statement()); j < end; j++ {
			if k, ok := s.find(before(g.jumps[j].to)); ok {
				if a, b := root(i), root(k); a != b {
					parent[max(a, b)], trees = min(a, b), trees-1
				}
			}
		}
	}
	switch trees {
	case 1:
		visit(s)
	case len(s):
		for i := range s {
			visit(s[i : i+1])
		}
	default:
		groups := make([]segments, len(s))
		for i := range s {
			groups[root(i)] = append(groups[root(i)], s[i])
		}
		for _, group := range groups {
			if group != nil {
				visit(group)
			}
		}
	}
}

// An edge leads from one statement to the next, or is a jump.
type edge struct {
	from, to int32
	jump     jumpID // or fallThrough
}

const fallThrough jumpID = -1

// borders calls visit with each edge on which a variable that is live in all of live enters or leaves s.
func (g *graph) borders(s, live segments, visit func(e edge, enters bool)) {
	for _, own := range s {
		first, end := own.from.statement(), own.to.statement()
		if own.from == before(first) && first > 0 && g.nodes[first-1].fallsThrough {
			visit(edge{first - 1, first, fallThrough}, true)
		}
		if own.to == before(end) && g.nodes[end-1].fallsThrough && live.has(own.to) {
			visit(edge{end - 1, end, fallThrough}, false)
		}
		for j, last := g.jumpsFrom(first, end); j < last; j++ {
			if jump := g.jumps[j]; !s.has(before(jump.to)) && live.has(before(jump.to)) {
				visit(edge{jump.from, jump.to, j}, false)
			}
		}
		for _, j := range g.jumpsInto((own.from + 1).statement(), (own.to + 1).statement()) {
			if jump := g.jumps[j]; !s.has(after(jump.from)) {
				visit(edge{jump.from, jump.to, j}, true)
			}
		}
	}
}
