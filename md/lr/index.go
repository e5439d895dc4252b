package lr

import "slices"

// An item is a rule with a dot, as one number. The items of a rule are
// consecutive, so item+1 moves the dot, and items sort in file order.
type item int32

// noSymbol follows the dot of a complete item.
const noSymbol Symbol = -1

// An index holds the facts about a grammar that the constructions look up.
// It adds a last rule, $accept -> Start End, whose left side is one more symbol.
type index struct {
	g      *Grammar
	rules  []Rule
	accept RuleID
	width  int // words in a set of terminals

	firstItem []item   // by rule
	ruleOf    []RuleID // by item
	next      []Symbol // by item: the symbol after the dot
	restFirst sets     // by item: the terminals that can begin what follows the dot
	restEmpty []bool   // by item: what follows the dot can be empty

	productive, nullable []bool // by symbol: it derives some input; the empty input
	first                sets   // by symbol: the terminals that can begin it

	starts [][]item // by symbol: the first items of its productive rules
}

func newIndex(g *Grammar, b *budget) *index {
	x := &index{g: g, accept: RuleID(len(g.Rules)), width: (g.Terminals + 63) / 64}
	x.rules = append(slices.Clip(g.Rules), Rule{Name: acceptName, Left: Symbol(len(g.Symbols)), Right: []Symbol{g.Start, End}})
	for id := range x.rules {
		x.firstItem = append(x.firstItem, item(len(x.next)))
		x.next = append(append(x.next, x.rules[id].Right...), noSymbol)
		for len(x.ruleOf) < len(x.next) {
			x.ruleOf = append(x.ruleOf, RuleID(id))
		}
	}
	if b.spendEntries((len(x.next) + 2*len(g.Symbols)) * x.width); b.err != nil {
		return nil
	}
	// As in Bison, a rule that derives no sentence takes no part.
	x.productive, x.nullable = x.deriving(true), x.deriving(false)
	x.starts = make([][]item, len(g.Symbols)+1)
	for id, r := range g.Rules {
		if !slices.ContainsFunc(r.Right, func(s Symbol) bool { return !x.productive[s] }) {
			x.starts[r.Left] = append(x.starts[r.Left], x.firstItem[id])
		}
	}
	x.first = x.firstSets()
	x.findRests()
	return x
}

func (x *index) rule(it item) *Rule { return &x.rules[x.ruleOf[it]] }
func (x *index) dot(it item) int    { return int(it - x.firstItem[x.ruleOf[it]]) }

// rest returns the symbols after the dot.
func (x *index) rest(it item) []Symbol { return x.rule(it).Right[x.dot(it):] }

func (x *index) isKernel(it item) bool { return x.dot(it) > 0 || x.ruleOf[it] == x.accept }

func (x *index) beforeNonterminal(it item) bool { return int(x.next[it]) >= x.g.Terminals }

// deriving marks the symbols that derive some string of terminals or,
// if terminals are not allowed, the empty string.
//
// Each rule counts the symbols that it still waits for. With a -> b c, b -> and c -> b, marking b
// brings the count of c's rule to 0, and marking c then does so for a's.
func (x *index) deriving(allowTerminals bool) []bool {
	derives := make([]bool, len(x.g.Symbols)+1)
	var found []Symbol
	mark := func(s Symbol) {
		if !derives[s] {
			derives[s] = true
			found = append(found, s)
		}
	}
	missing := make([]int, len(x.rules))
	var uses []edge
	for id := range x.rules {
		for _, s := range x.rules[id].Right {
			uses = append(uses, edge{int32(s), int32(id)})
		}
		if missing[id] = len(x.rules[id].Right); missing[id] == 0 {
			mark(x.rules[id].Left)
		}
	}
	for t := End; allowTerminals && x.g.IsTerminal(t); t++ {
		mark(t)
	}
	start, users := adjacency(len(derives), uses)
	for i := 0; i < len(found); i++ {
		for _, id := range users[start[found[i]]:start[found[i]+1]] {
			if missing[id]--; missing[id] == 0 {
				mark(x.rules[id].Left)
			}
		}
	}
	return derives
}

// firstSets returns, by symbol, the terminals that can begin it.
func (x *index) firstSets() sets {
	first := newSets(len(x.starts), x.width)
	for t := range Symbol(x.g.Terminals) {
		first.at(int32(t)).add(t)
	}
	var edges []edge
	for left, starts := range x.starts {
		for _, it := range starts {
			for _, s := range x.rest(it) {
				edges = append(edges, edge{int32(left), int32(s)})
				if !x.nullable[s] {
					break
				}
			}
		}
	}
	first.closeOver(edges)
	return first
}

func (x *index) findRests() {
	x.restFirst = newSets(len(x.next), x.width)
	x.restEmpty = make([]bool, len(x.next))
	for it := int32(len(x.next)) - 1; it >= 0; it-- {
		s := x.next[it]
		if s == noSymbol {
			x.restEmpty[it] = true
			continue
		}
		copy(x.restFirst.at(it), x.first.at(int32(s)))
		if x.nullable[s] {
			x.restFirst.at(it).include(x.restFirst.at(it + 1))
			x.restEmpty[it] = x.restEmpty[it+1]
		}
	}
}
