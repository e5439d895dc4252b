package burg

import (
	"slices"
	"strconv"
	"strings"
)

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
	for parts[len(parts)-1] == nil {
		parts = parts[:len(parts)-1]
	}
	if len(parts) > longestGuard {
		return false
	}
	added := g.guardAgainst(r.right[dot:], shape, parts, fits)
	added.dot = dot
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
				try(n, g.newNode(n.op, n.kids, slices.DeleteFunc(slices.Clone(n.refused), func(other *condition) bool { return other == c })))
			}
		}
	}
	return trees
}

// guardAgainst returns the guard which says that the input differs from a shape: before
// the last of the shape's parts, or in a condition, or by a last part that can be matched.
func (g *grammar) guardAgainst(rest pattern, shape, parts []*node, fits test) guard {
	var prefix, escapes []string
	for _, n := range parts[:len(parts)-1] {
		if n == nil {
			prefix = append(prefix, "_")
			continue
		}
		for _, c := range n.refused {
			escapes = append(escapes, spell(prefix, n.op, c))
		}
		prefix = append(prefix, strconv.Quote(n.op.name))
	}
	var good, bad []string
	plain := len(escapes) == 0
	for _, op := range g.terminals {
		needs, possible := g.needs(op, func(n *node) bool { return fits(g.replace(shape, parts[len(parts)-1], n)) })
		if !possible {
			bad = append(bad, spell(prefix, op, nil))
		}
		for _, c := range needs {
			good, plain = append(good, spell(prefix, op, c)), plain && c == nil
		}
	}
	if plain && (len(bad) <= len(good) || len(good) == 0) {
		return guard{negated: true, patterns: bad}
	}
	if !rest.spellsOut(parts[:len(parts)-1]) {
		escapes = slices.Insert(escapes, 0, "!"+strings.TrimRight(strings.Join(prefix, " "), " _"))
	}
	return guard{patterns: append(escapes, good...)}
}

// needs reports whether a terminal can pass a test and, if so, returns conditions of which one must hold. Nil always holds.
func (g *grammar) needs(op *symbol, passes func(*node) bool) (enough []*condition, possible bool) {
	passesWithout := func(refused []*condition) bool { return passes(g.newNode(op, make([]*node, op.operands), refused)) }
	if !passesWithout(nil) {
		return nil, false
	}
	refused := g.conditionsAt(op)
	if passesWithout(refused) {
		return []*condition{nil}, true
	}
	for _, c := range slices.Clone(refused) {
		if fewer := slices.DeleteFunc(slices.Clone(refused), func(other *condition) bool { return other == c }); !passesWithout(fewer) {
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
