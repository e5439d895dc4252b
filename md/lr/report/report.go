// Package report describes an LR automaton and its conflicts, as text, JSON or DOT.
package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/lr"
)

// A Format is a kind of output.
type Format uint8

// The formats.
const (
	Text Format = iota
	JSON
	DOT
)

// UnmarshalText reads a format's name: text, json or dot.
func (f *Format) UnmarshalText(text []byte) error {
	i := slices.Index([]string{Text: "text", JSON: "json", DOT: "dot"}, string(text))
	if i < 0 {
		return fmt.Errorf("unknown format %q: want text, json or dot", text)
	}
	*f = Format(i)
	return nil
}

// Options selects what to describe. With no states and no rules, text gives
// a summary, and the other formats give every state.
type Options struct {
	Format Format
	States []lr.StateID
	// Rules selects the states in which the named rules are under way or complete.
	// If no rule has the name add, it stands for add.byte, add.word and so on.
	Rules []string
}

type reporter struct {
	*bufio.Writer
	a         *lr.Automaton
	g         *lr.Grammar
	conflicts []lr.Conflict
	groups    [][]group // by state
}

// A group is the conflicts of one state that differ only in their look-aheads.
type group struct {
	lr.Conflict // the first of them
	lookaheads  []lr.Symbol
	count       int
}

func newReporter(w io.Writer, a *lr.Automaton) *reporter {
	r := &reporter{bufio.NewWriter(w), a, a.Grammar, a.Conflicts(), make([][]group, a.StateCount())}
	for _, c := range r.conflicts {
		groups := &r.groups[c.State]
		i := slices.IndexFunc(*groups, func(g group) bool { return g.Winner == c.Winner && slices.Equal(g.Candidates, c.Candidates) })
		if i < 0 {
			i, *groups = len(*groups), append(*groups, group{Conflict: c})
		}
		g := &(*groups)[i]
		g.lookaheads, g.count = append(g.lookaheads, c.Lookahead), g.count+c.ShiftReduce+c.ReduceReduce
	}
	return r
}

// Write describes an automaton. It writes nothing if the options are at fault.
func Write(w io.Writer, a *lr.Automaton, o Options) error {
	for _, s := range o.States {
		if s < 0 || int(s) >= a.StateCount() {
			return fmt.Errorf("there is no state %d: the states are 0 to %d", s, a.StateCount()-1)
		}
	}
	var rules []lr.RuleID
	for _, name := range o.Rules {
		found, err := findRules(a.Grammar, name)
		if err != nil {
			return err
		}
		rules = append(rules, found...)
	}
	r := newReporter(w, a)
	switch {
	case o.Format == JSON:
		if err := r.json(r.selected(o.States, rules)); err != nil {
			return err
		}
	case o.Format == DOT:
		r.dot(r.selected(o.States, rules))
	case len(o.States)+len(o.Rules) == 0:
		r.summary()
	default:
		r.details(o.States, rules)
	}
	return r.Flush()
}

func findRules(g *lr.Grammar, name string) ([]lr.RuleID, error) {
	var family []lr.RuleID
	var known []string
	for id, rule := range g.Rules {
		if rule.Name == name {
			return []lr.RuleID{lr.RuleID(id)}, nil
		} else if strings.HasPrefix(rule.Name, name+".") {
			family = append(family, lr.RuleID(id))
		}
		known = append(known, rule.Name, stem(rule.Name))
	}
	if len(family) == 0 {
		return nil, fmt.Errorf("there is no rule %s%s", name, source.DidYouMean(name, slices.Values(known)))
	}
	return family, nil
}

func stem(name string) string {
	stem, _, _ := strings.Cut(name, ".")
	return stem
}

func (r *reporter) selected(chosen []lr.StateID, rules []lr.RuleID) (states []lr.StateID) {
	for s := range lr.StateID(r.a.StateCount()) {
		if len(chosen)+len(rules) == 0 || slices.Contains(chosen, s) ||
			slices.ContainsFunc(rules, func(id lr.RuleID) bool { return len(r.itemsOfRule(s, id)) > 0 }) {
			states = append(states, s)
		}
	}
	return states
}

// itemsOfRule returns a rule's items in a state, leaving out a closure item unless it is complete.
func (r *reporter) itemsOfRule(s lr.StateID, id lr.RuleID) []lr.Item {
	if empty := (lr.Item{Rule: id}); len(r.g.Right(id)) == 0 && slices.Contains(r.a.Items(s), empty) {
		return []lr.Item{empty}
	}
	return slices.DeleteFunc(r.a.Kernel(s), func(it lr.Item) bool { return it.Rule != id })
}

func (r *reporter) isComplete(it lr.Item) bool { return it.Dot == len(r.g.Right(it.Rule)) }

func (r *reporter) names(symbols []lr.Symbol) []string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = r.g.Symbols[s].Name
	}
	return names
}

func moveName(kind lr.ActionKind) string {
	return map[lr.ActionKind]string{lr.Shift: "shift", lr.Reduce: "reduce", lr.Accept: "accept"}[kind]
}

// WriteStats writes an automaton's figures and those of its table, one "name N" a line.
func WriteStats(w io.Writer, a *lr.Automaton) error {
	table, err := a.Table()
	if err != nil {
		return err
	}
	r := newReporter(w, a)
	t := r.totals()
	r.printf("states %d\nconflicts %d\nshift-reduce %d\nreduce-reduce %d\nsettled-by-precedence %d\n",
		a.StateCount(), t.shiftReduce+t.reduceReduce, t.shiftReduce, t.reduceReduce, t.decided[lr.ByPrecedence])
	r.printf("terminals %d\nnonterminals %d\nrules %d\npredicates %d\n",
		r.g.Terminals-1, len(r.g.Symbols)-r.g.Terminals, len(r.g.Rules), len(r.g.Atoms))
	r.printf("matcher-states %d\nmatcher-tests %d\n", len(table.Actions), len(table.Tests))
	return r.Flush()
}

type totals struct {
	shiftReduce, reduceReduce int
	decided                   [lr.ByFileOrder + 1]int
}

func (r *reporter) totals() (t totals) {
	for _, c := range r.conflicts {
		t.shiftReduce += c.ShiftReduce
		t.reduceReduce += c.ReduceReduce
		t.decided[c.Decider] += max(c.ShiftReduce+c.ReduceReduce, 1)
	}
	return t
}

// printf leaves errors to Flush.
func (r *reporter) printf(format string, args ...any) { fmt.Fprintf(r, format, args...) }
