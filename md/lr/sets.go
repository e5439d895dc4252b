package lr

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// A set is a set of terminals.
type set []uint64

func (s set) has(t Symbol) bool { return s[t>>6]>>(t&63)&1 != 0 }
func (s set) add(t Symbol)      { s[t>>6] |= 1 << (t & 63) }

// include adds the members of other and reports whether s grew.
func (s set) include(other set) bool {
	var added uint64
	for i, word := range other {
		added |= word &^ s[i]
		s[i] |= word
	}
	return added != 0
}

func (s set) contains(other set) bool {
	for i, word := range other {
		if word&^s[i] != 0 {
			return false
		}
	}
	return true
}

func (s set) members() []Symbol {
	var members []Symbol
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			members = append(members, Symbol(i<<6+bits.TrailingZeros64(word)))
		}
	}
	return members
}

// sets is a row of sets of one width, in one allocation.
type sets struct {
	width int
	words []uint64
}

func newSets(count, width int) sets { return sets{width, make([]uint64, count*width)} }

func (s sets) at(i int32) set { return s.words[int(i)*s.width:][:s.width] }

// An edge says that set from includes set to.
type edge struct{ from, to int32 }

// adjacency sorts edges by origin: those from n lead to targets[start[n]:start[n+1]].
func adjacency(nodes int, edges []edge) (start, targets []int32) {
	start = make([]int32, nodes+2)
	for _, e := range edges {
		start[e.from+2]++
	}
	for n := range nodes {
		start[n+2] += start[n+1]
	}
	targets = make([]int32, len(edges))
	for _, e := range edges {
		targets[start[e.from+1]] = e.to
		start[e.from+1]++
	}
	return start, targets
}

// closeOver grows the sets until every edge holds. This is DeRemer and Pennello's
// digraph algorithm: one depth-first pass, in which a strong component shares one set.
//
// If a includes b, b includes a, and b includes c, then a and b both end as the union of all three.
func (s sets) closeOver(edges []edge) {
	type visit struct{ node, next, depth int32 }
	nodes := len(s.words) / s.width
	start, targets := adjacency(nodes, edges)
	low := make([]int32, nodes)
	var open []int32
	var path []visit
	enter := func(n int32) {
		open = append(open, n)
		low[n] = int32(len(open))
		path = append(path, visit{n, start[n], low[n]})
	}
	for root := range int32(nodes) {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			f := &path[len(path)-1]
			switch {
			case f.next == start[f.node+1]:
				if low[f.node] == f.depth {
					for _, n := range open[f.depth-1:] {
						low[n] = math.MaxInt32
						copy(s.at(n), s.at(f.node))
					}
					open = open[:f.depth-1]
				}
				path = path[:len(path)-1]
			case low[targets[f.next]] == 0:
				enter(targets[f.next])
			default:
				low[f.node] = min(low[f.node], low[targets[f.next]])
				s.at(f.node).include(s.at(targets[f.next]))
				f.next++
			}
		}
	}
}

// appendKey appends values to a map key.
func appendKey[T ~int32](key []byte, values ...T) []byte {
	for _, v := range values {
		key = binary.LittleEndian.AppendUint32(key, uint32(v))
	}
	return key
}
