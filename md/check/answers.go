package check

// A testID is the same for tests that say the same of a token. It is noTest for one that also reads something else.
type testID int32

const noTest testID = 0

// An answer is how a test turned out.
type answer struct {
	test  testID
	holds bool
}

func (a answer) precedes(b answer) bool {
	return a.test < b.test || a.test == b.test && !a.holds && b.holds
}

// An answerSet is a set of answers. Equal sets have equal numbers, so the tokens that hold them can be compared.
type answerSet int32

const noAnswers answerSet = 0

// answerSets holds each set as its greatest member and the set of the others.
type answerSets struct {
	nodes []answerNode // from set 1
	ids   map[answerNode]answerSet
}

type answerNode struct {
	greatest answer
	others   answerSet
}

func (t *answerSets) with(s answerSet, a answer) answerSet {
	node := answerNode{a, s}
	if s != noAnswers {
		if top := t.nodes[s-1]; top.greatest == a {
			return s
		} else if a.precedes(top.greatest) {
			node = answerNode{top.greatest, t.with(top.others, a)}
		}
	}
	if t.ids[node] == noAnswers {
		t.nodes = append(t.nodes, node)
		t.ids[node] = answerSet(len(t.nodes))
	}
	return t.ids[node]
}

func (t *answerSets) union(a, b answerSet) answerSet {
	for ; b != noAnswers; b = t.nodes[b-1].others {
		a = t.with(a, t.nodes[b-1].greatest)
	}
	return a
}

// some reports whether is holds of a member.
func (t *answerSets) some(s answerSet, is func(answer) bool) bool {
	for ; s != noAnswers; s = t.nodes[s-1].others {
		if is(t.nodes[s-1].greatest) {
			return true
		}
	}
	return false
}

func (t *answerSets) has(s answerSet, a answer) bool {
	return t.some(s, func(member answer) bool { return member == a })
}

func (t *answerSets) includes(whole, part answerSet) bool {
	return !t.some(part, func(a answer) bool { return !t.has(whole, a) })
}
