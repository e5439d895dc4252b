package burg

import (
	"slices"

	"github.com/affix/affix/ir/source"
)

// A grammar is a tree grammar, with the order and the guards that have been found for it so far.
type grammar struct {
	file         *source.File
	terminals    []*symbol // that some rule has
	nonterminals []*symbol // the start symbol first
	rules        []*rule
	chains       []*rule // those of rules that are chain rules
	conditions   []*condition
	spare        *rule // is to be retired before the next draft
}

type symbol struct {
	name       string
	pos        source.Pos
	isTerminal bool
	index      int // in terminals or nonterminals
	operands   int
	// rules holds those with a nonterminal as their left side, or with a terminal at their root.
	rules []*rule
}

type rule struct {
	left      *symbol
	right     pattern
	number    int // the external rule number
	pos       source.Pos
	template  string // with its quotes
	cost      int
	condition *condition
	retired   bool // the matcher never uses it
	guidance
}

// guidance is what has been found out about when to use a rule.
type guidance struct {
	// A chain rule is used on the operands that begin with kept, and not on those that begin with dropped.
	// It makes no difference on the others.
	kept, dropped []*symbol
	missed        bool // some cover is dearer for want of it
	cyclic        bool // it and other kept rules lead back to their own symbol
	needed        bool // it is known not to be spare
	guards        []guard
	changed       bool // since the last draft
}

func (r *rule) isChain() bool { return !r.right[0].isTerminal }

// isTriedOn reports whether the matcher may begin the rule at a terminal.
func (r *rule) isTriedOn(op *symbol) bool {
	return !r.retired && (r.right[0] == op || slices.Contains(r.kept, op))
}

// A condition says whether a cost expression is below the maximum, so that its rules apply.
type condition struct {
	name, expression string
}

// A pattern is one or more trees in prefix order.
type pattern []*symbol

// cut returns the first tree and the others.
func (p pattern) cut() (first, rest pattern) {
	end := 0
	for wanted := 1; wanted > 0; end++ {
		wanted += p[end].operands - 1
	}
	return p[:end], p[end:]
}

// conditionsAt returns the conditions that can be asked of a node.
func (g *grammar) conditionsAt(op *symbol) (asked []*condition) {
	for _, r := range slices.Concat(op.rules, g.chains) {
		if r.condition != nil && !slices.Contains(asked, r.condition) {
			asked = append(asked, r.condition)
		}
	}
	return asked
}
