package md

import (
	"fmt"
	"slices"

	"github.com/affix/affix/md/lr"
)

// A rule may read the affixes of a symbol that an enclosing rule has already matched.
// That works only if the symbol is at one depth in the stack wherever the rule can apply.

// A contextFault is a place where it is not.
type contextFault struct {
	reader  *production
	context *symbol
	here    contextPath
	other   contextPath // where it was found first, if it was
}

// A contextPath ends at a site where the context was found, or was given up on.
type contextPath struct {
	site
	offset int
	found  bool
}

// contextOffset returns how many affixes lie from the context's first up to the start of p's right side.
func (c *checker) contextOffset(p *production, context *symbol) int {
	key := [2]*symbol{p.left, context}
	if offset, ok := c.contexts[key]; ok {
		return offset
	}
	var first contextPath
	fault := func(here contextPath) int {
		c.contextFaults = append(c.contextFaults, contextFault{p, context, here, first})
		c.contexts[key] = len(context.Synthesized)
		return c.contexts[key]
	}
	if p.left == c.start {
		return fault(contextPath{site: site{p, 0}})
	}
	// above holds the affixes between the start of each enclosing nonterminal and the start of p.
	above := map[*symbol]int{p.left: 0}
	for queue := []*symbol{p.left}; len(queue) > 0; queue = queue[1:] {
		for _, use := range queue[0].uses {
			if !use.left.reachable {
				continue // it is in no state
			}
			here := contextPath{site: use, offset: above[queue[0]] + use.right[use.index].height}
			if i := lastIndexOf(use.right[:use.index], context); i >= 0 {
				here.offset, here.found = here.offset-use.right[i].height, true
				if first.found && first.offset != here.offset {
					return fault(here)
				}
				first = here
				continue
			}
			earlier, seen := above[use.left]
			if use.left == c.start || seen && earlier != here.offset {
				return fault(here)
			} else if !seen {
				above[use.left] = here.offset
				queue = append(queue, use.left)
			}
		}
	}
	c.contexts[key] = max(first.offset, len(context.Synthesized))
	return c.contexts[key]
}

func (c *checker) markReachable() {
	rules := map[*symbol][]*production{}
	for _, p := range c.productions {
		rules[p.left] = append(rules[p.left], p)
	}
	c.start.reachable = true
	for queue := []*symbol{c.start}; len(queue) > 0; queue = queue[1:] {
		for _, p := range rules[queue[0]] {
			for _, e := range p.right {
				if !e.marker && !e.symbol.reachable {
					e.symbol.reachable = true
					queue = append(queue, e.symbol)
				}
			}
		}
	}
}

func lastIndexOf(elements []element, s *symbol) int {
	for i, e := range slices.Backward(elements) {
		if e.symbol == s {
			return i
		}
	}
	return -1
}

// reportContextFaults waits for the automaton, so that it can name the states.
func (c *checker) reportContextFaults() {
	for _, f := range c.contextFaults {
		at := f.reader.Rule.After[0].Word.Pos.Offset
		for _, use := range f.reader.Rule.After {
			if c.name(f.reader.loop, use.Word) == f.context.name {
				at = use.Word.Pos.Offset
			}
		}
		err := c.errorf(at, "%s is not at one place on the stack wherever rule %s applies", f.context.name, f.reader.name)
		if f.other.found {
			err.Notef("%s it is %s down", c.describeSite(f.other.site), pluralAffixes(f.other.offset))
		}
		switch {
		case f.here.found:
			err.Notef("%s it is %s down", c.describeSite(f.here.site), pluralAffixes(f.here.offset))
		case f.here.left == c.start:
			err.Notef("%s there may be no %s to the left", c.describeSite(f.here.site), f.context.name)
		default:
			err.Notef("%s the depth varies with how %s is reached", c.describeSite(f.here.site), f.here.left.name)
		}
	}
}

func (c *checker) describeSite(at site) string {
	rule := fmt.Sprintf("rule %s, %s", at.name, c.lineOf(at.Pos.Offset))
	item := lr.Item{Rule: at.id, Dot: at.index}
	for state := range lr.StateID(c.Automaton.StateCount()) {
		if slices.Contains(c.Automaton.Items(state), item) {
			return fmt.Sprintf("in state %d (%s)", state, rule)
		}
	}
	return "in " + rule
}
