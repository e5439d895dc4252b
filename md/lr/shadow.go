package lr

import "slices"

// An item shadows a later item of the same kernel when the later one can no longer
// affect any move: both await the same symbols, the earlier has no guard left to
// fail, and it wins on every look-ahead at the end. A table state leaves shadowed
// items out. That merges the states that differ only in them, and spares their guards.
//
//	a: e -> "+" . e e        a shadows b, so q is never asked
//	b: e -> "+" . e e [q]

// shadowers returns, for each kernel item of s, the kernel items that shadow it.
func (b *tableBuilder) shadowers(s StateID) [][]item {
	if b.shadows[s] != nil {
		return b.shadows[s]
	}
	kernel := b.a.states[s].core.kernel
	shadows := make([][]item, len(kernel))
	for j, later := range kernel {
		for _, earlier := range kernel[:j] {
			if b.next[earlier] == b.next[later] && b.isShadow(s, earlier, later) {
				shadows[j] = append(shadows[j], earlier)
			}
		}
		if b.spendEntries(len(shadows[j])); b.err != nil {
			break
		}
	}
	b.shadows[s] = shadows
	return shadows
}

func (b *tableBuilder) isShadow(s StateID, earlier, later item) bool {
	rest := b.rest(earlier)
	if !slices.Equal(rest, b.rest(later)) {
		return false
	}
	if slices.ContainsFunc(b.guard[earlier:][:len(rest)+1], func(c condition) bool { return c != always }) {
		return false
	}
	first, second := b.rule(earlier), b.rule(later)
	if first.Precedence.Level != 0 || second.Precedence.Level != 0 || second.Predicated && !first.Predicated {
		return false
	}
	return b.a.finalLookahead(s, earlier).contains(b.a.finalLookahead(s, later))
}

// anyAmong reports whether the ascending list kept has one of items.
func anyAmong(items, kept []item) bool {
	for _, it := range items {
		if _, ok := slices.BinarySearch(kept, it); ok {
			return true
		}
	}
	return false
}
