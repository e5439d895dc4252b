// Package matcher is the predicated LR parser. It knows states and terminals, and leaves affixes,
// predicates and actions to its client.
//
// It is an LR parser whose table cells can ask. With the rules
//
//	increment: byte -> "+" byte LAshift(1) 1
//	coerce:    word -> byte
//
// the state after "+" byte has, for a constant in the look-ahead, the cell "ask LAshift(1): if so shift, or
// else reduce by coerce". An answer that rules some items out without deciding the move refines the top
// state into one that lacks them. So the parser makes one pass and never backs up.
package matcher

import "slices"

// A Client gives the moves their meaning. It is told of each before the parser makes it.
type Client interface {
	Ask(atom AtomID) bool
	Shift()
	// Reduce is given the first token that the rule covers.
	Reduce(rule RuleID, first int32)
}

// A Parser is a position in some input, and the stack of states that leads there.
type Parser struct {
	Input []TerminalID // ends with End
	Next  int          // the look-ahead

	// If Collects is set, the rules reduced are added to Reduced. If Skims is too, the
	// client may not be told of moves that have no affix or action; see [Tables.Stride].
	Collects, Skims bool
	Reduced         []RuleID

	tables  *Tables
	stack   []entry
	entered StateID // the top state, before it was refined
	cycle   []RuleID
}

type entry struct {
	state StateID
	first int32 // the first token that the symbol covers
}

// NewParser returns a parser with no input.
func NewParser(tables *Tables) Parser { return Parser{tables: tables} }

// An Outcome is how a sentence ended.
type Outcome uint8

// The outcomes.
const (
	Accepted Outcome = iota
	Blocked
	Looping
)

// Sentence parses from the look-ahead up to the next End or, if it skims, a later one.
func (p *Parser) Sentence(client Client) Outcome {
	t := p.tables
	p.stack, p.entered, p.cycle = append(p.stack[:0], entry{first: int32(p.Next)}), 0, nil
	// Reductions that neither consume input nor reach lower in the stack must come to an end.
	patience := len(t.States) + len(t.Rules)
	idle, lowest := 0, 1
	skims, skimmed := p.Skims && t.strides.moves != nil, -1
	for state := StateID(0); ; {
		if skims && skimmed != p.Next {
			// Only once at each token, so that a loop is left for the count below to find.
			p.skim(skimmed < 0)
			state = p.State()
			idle, lowest, skimmed, p.entered = 0, len(p.stack), p.Next, state
		}
		move := t.moveAt(state, p.Input[p.Next])
		for move.kind() == Ask {
			test := &t.Tests[move.target()]
			if move = test.Else; client.Ask(test.Atom) {
				move = test.Then
			}
		}
		switch state = StateID(move.target()); move.kind() {
		case Shift:
			client.Shift()
			p.stack, p.entered = append(p.stack, entry{state, int32(p.Next)}), state
			p.Next++
			idle, lowest = 0, len(p.stack)
		case Reduce:
			id := RuleID(move.target())
			rule := &t.Rules[id]
			below, first := len(p.stack)-int(rule.Length), int32(p.Next)
			if rule.Length > 0 {
				first = p.stack[below].first
			}
			client.Reduce(id, first)
			state = t.gotoAt(p.stack[below-1].state, rule.Left)
			p.stack, p.entered = append(p.stack[:below], entry{state, first}), state
			if p.Collects {
				p.Reduced = append(p.Reduced, id)
			}
			if idle++; below+1 < lowest {
				idle, lowest = 0, below+1
			} else if idle > patience {
				// It goes round once more, to name the rules.
				if !slices.Contains(p.cycle, id) {
					p.cycle = append(p.cycle, id)
				}
				if idle > 2*patience {
					return Looping
				}
			}
		case Refine:
			p.stack[len(p.stack)-1].state = state
		case Accept:
			return Accepted
		default:
			return Blocked
		}
	}
}

// State returns the state on top of the stack.
func (p *Parser) State() StateID { return p.stack[len(p.stack)-1].state }

// Top returns the first token of the symbol on top of the stack, if there is one.
func (p *Parser) Top() (first int32, ok bool) {
	return p.stack[len(p.stack)-1].first, len(p.stack) > 1
}

// At returns a parser that stands where p would with next as its look-ahead, and on top a symbol that starts
// at the token top, or none if that is negative. It serves predicates, and cannot go on.
func (p *Parser) At(next int, top int32) Parser {
	at := Parser{Input: p.Input, Next: next, stack: []entry{{}}}
	if top >= 0 {
		at.stack = append(at.stack, entry{first: top})
	}
	return at
}

// Items returns the rules that were under way when the parser blocked.
func (p *Parser) Items() []Item { return p.tables.States[p.entered].Items }

// Cycle returns the rules that follow one another, after the outcome Looping.
func (p *Parser) Cycle() []RuleID { return p.cycle }
