package lr

import (
	"errors"
	"fmt"
	"slices"
)

// validate checks that every index in g points where it should.
func (g *Grammar) validate() error {
	if g.Terminals < 1 || g.Terminals > len(g.Symbols) {
		return errors.New("the grammar's terminals must be among its symbols and include the end of input")
	}
	if !g.isNonterminal(g.Start) {
		return errors.New("the start symbol is not a nonterminal")
	}
	for i := range g.Rules {
		if err := g.validateRule(&g.Rules[i]); err != nil {
			return fmt.Errorf("rule %s: %w", g.Rules[i].Name, err)
		}
	}
	return nil
}

func (g *Grammar) isNonterminal(s Symbol) bool {
	return int(s) >= g.Terminals && int(s) < len(g.Symbols)
}

func (g *Grammar) validateRule(r *Rule) error {
	if !g.isNonterminal(r.Left) {
		return errors.New("the left side is not a nonterminal")
	}
	for _, s := range r.Right {
		if s <= End || int(s) >= len(g.Symbols) {
			return fmt.Errorf("symbol %d cannot stand in a right side", s)
		}
	}
	for _, guard := range r.Guards {
		if guard.At < 0 || guard.At > len(r.Right) {
			return errors.New("a guard lies outside the right side")
		}
		if g.malformed(guard.Formula) {
			return errors.New("a guard's formula is malformed")
		}
	}
	return nil
}

func (g *Grammar) malformed(f *Formula) bool {
	switch {
	case f == nil || f.Op > Or || f.Op == Not && len(f.Args) != 1:
		return true
	case f.Op == Is:
		return f.Atom < 0 || int(f.Atom) >= len(g.Atoms)
	}
	return slices.ContainsFunc(f.Args, g.malformed)
}
