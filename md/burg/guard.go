package burg

import (
	"slices"
	"strconv"
	"strings"
)

// A guard is learnt from one tree that a rule cannot match. Nodes are replaced by holes for as long as it still cannot,
// and what is left is the reason. For the pattern MUL reg CNST:
//
//	MUL (ADD REG REG) REG        the tree
//	MUL _ REG                    the reason
//	LAshift("MUL" _ "CNST")      the guard: the terminals that can be in the place of the last part

// A guard is a look-ahead predicate before one symbol of a right side.
type guard struct {
	dot      int
	negated  bool
	patterns []string
}

// These bound the guards of a grammar that no look-ahead can steer.
const (
	mostGuards   = 12 // on one rule
	longestGuard = 10 // parts of one pattern
)

// addGuard keeps a rule from some trees that fail a test, and from all that fail it for the same reason.
// A rule gets one guard for each draft, which tends to cure the draft's other failures too.
func (g *grammar) addGuard(r *rule, dot int, trees []*node, fits test) bool {
	if r.changed || len(r.guards) == mostGuards {
		return r.changed
	}
	shape := g.generalise(trees, fits)
	parts := flatten(shape...)
	for len(parts) > 0 && parts[len(parts)-1] == nil {
		parts = parts[:len(parts)-1]
	}
	if len(parts) == 0 || len(parts) > longestGuard {
		return false
	}
	added := g.guardAgainst(r, dot, shape, parts, fits)
	if slices.ContainsFunc(r.guards, func(old guard) bool { return old.dot == dot && slices.Equal(old.patterns, added.patterns) }) {
		return false
	}
	r.guards, r.changed = append(r.guards, added), true
	return true
}

// generalise returns the trees with a hole for each node, and without each refusal, that they do not need to fail.
func (g *grammar) generalise(trees []*node, fits test) []*node {
	try := func(old, with *node) bool {
		changed := g.replace(trees, old, with)
		if fits(changed) {
			return false
		}
		trees = changed
		return true
	}
	// Going from the end leaves the earliest reason, which needs the least look-ahead.
	for at := len(flatten(trees...)) - 1; at >= 0; at-- {
		if n := flatten(trees...)[at]; !try(n, nil) {
			for _, c := range n.refused {
				n = flatten(trees...)[at]
				try(n, g.newNode(n.op, n.kids, without(n.refused, c)))
			}
		}
	}
	return trees
}

// guardAgainst returns a short guard that refuses a shape. It lists the terminals that cannot
// be in the place of the shape's last part, or those that can, or else is about that one terminal.
func (g *grammar) guardAgainst(r *rule, dot int, shape, parts []*node, fits test) guard {
	last, before := parts[len(parts)-1], parts[:len(parts)-1]
	prefix, escapes := spellParts(before)
	place := g.placeAfter(r.right[:dot], before)
	var good, bad, own []string
	for _, op := range g.terminals {
		needs, possible := g.needs(op, func(n *node) bool { return fits(g.replace(shape, last, n)) })
		if !possible && (op == last.op || place.admits(g.bare(op, nil))) {
			bad = append(bad, spell(prefix, op, nil))
		}
		for _, c := range needs {
			if good = append(good, spell(prefix, op, c)); op == last.op {
				own = append(own, spell(prefix, op, c))
			}
		}
	}
	const longestList = 12
	switch {
	case len(escapes)+len(own) == 0 && (len(bad) <= len(good) || len(good) == 0):
		return guard{dot, true, bad}
	case len(escapes)+len(own) > 0 && len(good) > longestList:
		return guard{dot, false, slices.Concat([]string{"!" + spell(prefix, last.op, nil)}, escapes, own)}
	case !r.right[dot:].spellsOut(before):
		escapes = slices.Insert(escapes, 0, "!"+strings.TrimRight(strings.Join(prefix, " "), " _"))
	}
	return guard{dot, false, append(escapes, good...)}
}

// spellParts returns the words of a look-ahead pattern, and a pattern for each refusal that it leaves out.
func spellParts(parts []*node) (words, escapes []string) {
	for _, n := range parts {
		if n == nil {
			words = append(words, "_")
			continue
		}
		for _, c := range n.refused {
			escapes = append(escapes, spell(words, n.op, c))
		}
		words = append(words, strconv.Quote(n.op.name))
	}
	return words, escapes
}

// placeAfter returns the place of what follows some symbols and then some parts, or nil if that is their root.
func (g *grammar) placeAfter(symbols pattern, parts []*node) *place {
	places, open := g.places(), []*place{nil}
	pass := func(op *symbol) {
		if open = open[1:]; op != nil && op.isTerminal {
			open = slices.Concat(places[op.index], open)
		}
	}
	for _, s := range symbols {
		pass(s)
	}
	for _, n := range parts {
		if n == nil {
			pass(nil)
		} else {
			pass(n.op)
		}
	}
	return open[0]
}

// bare returns a terminal over holes.
func (g *grammar) bare(op *symbol, refused []*condition) *node {
	return g.newNode(op, make([]*node, op.operands), refused)
}

// needs reports whether a terminal can pass a test and, if so, returns conditions of which one must hold. Nil always holds.
func (g *grammar) needs(op *symbol, passes func(*node) bool) (enough []*condition, possible bool) {
	passesWithout := func(refused []*condition) bool { return passes(g.bare(op, refused)) }
	if !passesWithout(nil) {
		return nil, false
	}
	refused := g.conditionsAt(op)
	if passesWithout(refused) {
		return []*condition{nil}, true
	}
	for _, c := range refused {
		if fewer := without(refused, c); !passesWithout(fewer) {
			refused = fewer
		}
	}
	return refused, true
}

// spellsOut reports whether a pattern itself has the terminals among some parts, in their places.
func (p pattern) spellsOut(parts []*node) bool {
	for _, n := range parts {
		switch {
		case n == nil:
			_, p = p.cut()
		case p[0] == n.op:
			p = p[1:]
		default:
			return false
		}
	}
	return true
}

func spell(prefix []string, op *symbol, c *condition) string {
	last := strconv.Quote(op.name)
	if c != nil {
		last += "(" + c.name + ")"
	}
	return strings.Join(append(slices.Clip(prefix), last), " ")
}
