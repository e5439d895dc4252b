package check

import (
	"bytes"
	"fmt"
	gotoken "go/token"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// `as` keeps an address, so it takes the low-order part of memory only where that part comes first. To find where
// a rule may use it otherwise, suppose that one affix is memory, and follow it down every path of the rule's
// conditions and action. With big-endian words, the first of these is reported, and the others are not:
//
//	byte(as(a, byte)) -> "trunc" word(a)
//	byte(as(a, byte)) -> "trunc" word(a)  if !memory(a)
//	byte(as(memory(a) ? displace(a, 1) : a, byte)) -> "trunc" word(a)
//
// The same runs show which nonterminals can be memory at all, so the rules are gone through until no more turn up.

// A location is an operand that is known to be memory, or else a value of which only the interval is known.
type location struct {
	interval
	isMemory bool
	holds    ir.Type // Void if that is not known, or the author has moved the address
}

// An affix is one of a symbol's synthesized affixes.
type affix struct {
	symbol lr.Symbol
	index  int
}

// An orderCheck is the [md.Domain] of locations, and what the runs have found.
type orderCheck struct {
	*grammar
	evaluator *md.Evaluator[*supposition, location]
	inMemory  map[affix]ir.Type // the affixes that can be, and what they then hold
	misread   map[lr.RuleID][2]ir.Type
}

// A supposition is the runs of one rule on the given affixes.
type supposition struct {
	paths
	rule    lr.RuleID
	affixes []location // of the right side
	top     int        // how many of them are on the stack
	peeks   bool       // the next is that of the coming token
	yielded []location
	traits  map[trait]bool // of the memory, as this run has guessed them
}

// A trait is a question about memory that its being memory does not answer.
type trait struct {
	builtin.ID
	mode machine.ModeID
}

// guess answers a question in the same way throughout a run.
func (s *supposition) guess(t trait) location {
	if _, ok := s.traits[t]; !ok {
		s.traits[t] = s.decide(maybe)
	}
	return location{interval: surely(s.traits[t])}
}

var unknown = location{interval: anything}

func memoryOf(t ir.Type) location { return location{anything, true, t} }

func (g *grammar) checkByteOrder() (findings []Finding) {
	if g.Machine == nil || !slices.ContainsFunc(g.Machine.Layout.Formats[:ir.Quad+1], func(f ir.Format) bool { return f.Order != ir.LittleEndian }) {
		return nil
	}
	c := &orderCheck{grammar: g, inMemory: map[affix]ir.Type{}, misread: map[lr.RuleID][2]ir.Type{}}
	c.evaluator = md.NewEvaluator(c)
	for s := lr.End + 1; g.Grammar.IsTerminal(s); s++ {
		if class := g.Symbols[s].Class; class.Kind() == machine.VariableOperand {
			c.inMemory[affix{s, 0}] = class.Type
		}
	}
	c.followRules()
	var rules []lr.RuleID
	for id := range lr.RuleID(len(g.Rules)) {
		if _, ok := c.misread[id]; ok {
			rules = append(rules, id)
		}
	}
	for _, copies := range g.bySource(rules) {
		names, types := g.ruleNames(copies.members), c.misread[copies.members[0]]
		findings = append(findings, Finding{Severity: Warning, Kind: ByteOrder, Pos: copies.key, Rules: names,
			Message:    fmt.Sprintf("%s may use as to take a %s from a %s in memory", list(names), types[1], types[0]),
			Notes:      []string{fmt.Sprintf("as keeps the address, and the low-order %s is not there in this byte order", types[1])},
			Suggestion: "write narrow in place of as"})
	}
	return findings
}

// followRules tries each rule once with no affix in memory, and once for each that can be.
func (c *orderCheck) followRules() {
	tried := map[[2]int]bool{}
	for before := -1; before < len(c.inMemory); {
		before = len(c.inMemory)
		for id, rule := range c.Grammar.Rules {
			affixes := c.affixesOf(rule.Right)
			for i := -1; i < len(affixes); i++ {
				values := slices.Repeat([]location{unknown}, len(affixes))
				if i >= 0 {
					t, ok := c.inMemory[affixes[i]]
					if values[i] = memoryOf(t); !ok {
						continue
					}
				}
				if !tried[[2]int{id, i}] {
					tried[[2]int{id, i}] = true
					c.follow(lr.RuleID(id), values)
				}
			}
		}
	}
}

func (g *grammar) affixesOf(symbols []lr.Symbol) (affixes []affix) {
	for _, s := range symbols {
		for i := range g.Symbols[s].Synthesized {
			affixes = append(affixes, affix{s, i})
		}
	}
	return affixes
}

func (c *orderCheck) follow(id lr.RuleID, affixes []location) {
	const mostSteps = 20_000
	rule, shape := c.Rules[id], &c.Grammar.Rules[id]
	s := &supposition{paths: paths{fuel: mostSteps}, rule: id, affixes: affixes}
	s.each(func() bool {
		s.traits = map[trait]bool{}
		for _, guard := range shape.Guards {
			s.top = len(c.affixesOf(shape.Right[:guard.At]))
			s.peeks = guard.At < len(shape.Right) && c.Symbols[shape.Right[guard.At]].Class.HasAffix()
			if !guard.Formula.Holds(func(atom lr.AtomID) bool { return s.decide(s.run(c.evaluator.Expr(c.Atoms[atom].Test)).interval) }) {
				return true
			}
		}
		results := affixes
		if s.top, s.peeks, s.yielded = len(affixes), false, nil; rule.Action != nil {
			s.run(c.evaluator.Routine(rule.Action))
			results = s.yielded
		}
		for i, result := range results {
			if i == 0 && rule.Type != ir.Void {
				result.holds = rule.Type
			}
			if result.isMemory {
				c.inMemory[affix{shape.Left, i}] = max(result.holds, c.inMemory[affix{shape.Left, i}])
			}
		}
		return true
	})
}

func (s *supposition) run(p *md.Procedure[*supposition, location]) location {
	return p.Run(s, make([]location, p.Locals))
}

func (*orderCheck) Literal(e *md.Expr) location { return location{interval: exactly(e.Value)} }

func (*orderCheck) Decide(s *supposition, condition location) bool {
	return s.decide(condition.interval)
}

func (*orderCheck) Operator(op gotoken.Token, exact func(a, b int64) int64) func(*supposition, location, location) location {
	return func(_ *supposition, a, b location) location {
		return location{interval: operate(op, exact, a.interval, b.interval)}
	}
}

func (*orderCheck) Elements(*md.Expr) func(*supposition, location) []location {
	return func(*supposition, location) []location { return []location{unknown} }
}

func (c *orderCheck) Builtin(call *md.Expr) func(*supposition, []location) location {
	id := call.Builtin()
	return func(s *supposition, args []location) location {
		switch s.spend(); {
		case id == builtin.Affix && int(args[0].low) <= s.top:
			return s.affixes[s.top-int(args[0].low)]
		case id == builtin.Ahead && args[0].interval == exactly(0) && s.peeks:
			return s.affixes[s.top]
		case id == builtin.Yield:
			s.yielded = append(s.yielded, args[0])
		case id == builtin.Address:
			return memoryOf(ir.Void)
		case len(args) > 0 && args[0].isMemory:
			return c.ofMemory(s, id, args[0].holds, args[len(args)-1].interval)
		}
		return unknown
	}
}

// ofMemory applies a built-in function to memory that holds a type. Of its other arguments only the last matters.
func (c *orderCheck) ofMemory(s *supposition, id builtin.ID, holds ir.Type, last interval) location {
	switch id {
	case builtin.IsMemory:
		return location{interval: yes}
	case builtin.IsNumber, builtin.IsTemporary, builtin.IsPowerOfTwo, builtin.Equals, builtin.Within, builtin.InClass:
		return location{interval: no}
	case builtin.IsMode:
		if mode := machine.ModeID(last.low); mode >= machine.FirstDeclaredMode {
			return s.guess(trait{id, mode})
		}
		return location{interval: no}
	case builtin.IsVolatile, builtin.IsExternal:
		return s.guess(trait{ID: id})
	case builtin.Cached, builtin.Avoid:
		return memoryOf(holds)
	case builtin.Displace:
		return memoryOf(ir.Void)
	case builtin.High, builtin.Low:
		if holds.IsInteger() {
			return memoryOf(holds - 1)
		}
	case builtin.As, builtin.Narrow:
		if last.low != last.high {
			break
		}
		t := ir.Type(last.low)
		if id == builtin.As && holds.IsInteger() && t.IsInteger() && t < holds && !bytes.HasPrefix(c.image(holds), c.image(t)) {
			c.misread[s.rule] = [2]ir.Type{holds, t}
		}
		return memoryOf(t)
	}
	return unknown
}

// image lays out an integer with a different value in every byte.
func (c *orderCheck) image(t ir.Type) []byte {
	encoded := make([]byte, t.Size())
	c.Machine.Layout.Encode(encoded, t, 0x0807060504030201)
	return encoded
}
