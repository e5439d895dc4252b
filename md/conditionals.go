package md

import (
	"slices"
	"strings"

	"github.com/affix/affix/md/internal/syntax"
)

// chosen returns the body of the first branch whose condition holds, or the one after else.
func chosen[Item any](c *checker, d declaration, choice *syntax.Conditional[Item]) []*Item {
	for _, branch := range choice.Branches {
		c.grow(syntax.Weight(branch.Condition.Tokens), d.Pos.Offset)
		s := c.newScope(d, "if", "a condition on declarations", 0)
		s.isDeclaring = true
		complaints := c.complaints
		holds := s.constant(branch.Condition.Tree(), Bool) != 0
		if c.complaints > complaints {
			return nil
		} else if holds {
			return branch.Body
		}
	}
	return choice.Else
}

// settled returns a declaration with only those settings whose conditions hold.
func (c *checker) settled(d declaration) declaration {
	switch {
	case d.Section != nil:
		d.Declaration = new(*d.Declaration)
		d.Section = &syntax.Section{Keyword: d.Section.Keyword, Settings: c.chosenSettings(d, d.Section.Settings)}
	case d.Type != nil:
		d.Declaration = new(*d.Declaration)
		d.Type = &syntax.Type{Name: d.Type.Name, Settings: c.chosenSettings(d, d.Type.Settings)}
	}
	return d
}

func (c *checker) chosenSettings(d declaration, settings []*syntax.Setting) (kept []*syntax.Setting) {
	for _, s := range settings {
		if s.If != nil {
			kept = append(kept, c.chosenSettings(d, chosen(c, d, s.If))...)
		} else {
			kept = append(kept, s)
		}
	}
	return kept
}

// doubtCondition refuses an empty conditional that has been read as the end of the rule above it, and would drop that rule.
func (c *checker) doubtCondition(rule *syntax.Rule) {
	if rule == nil || rule.Condition == nil || rule.Action == nil || len(rule.Action.Statements) > 0 {
		return
	}
	var names []string
	rule.Condition.Tree().Words(func(w *syntax.Word) { names = append(names, w.Name) })
	at := rule.Condition.Pos.Offset
	if strings.HasPrefix(strings.TrimSpace(c.File.At(at).LineText()), "if") && slices.ContainsFunc(names, func(name string) bool { return c.options[name] != nil }) {
		c.errorf(at, "this could be an empty conditional, or the condition of the rule above").Notef("end that rule with ; or else drop the { }")
	}
}
