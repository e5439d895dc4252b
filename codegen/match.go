package codegen

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// matcher is the two stacks of the LR parse: one entry a symbol, and one value an affix.
type matcher struct {
	stack   []entry
	values  []Operand
	rule    *Rule // being reduced
	handle  int   // where its affixes start in values
	yielded []Operand
	reduced []RuleID // kept for a bare grammar only
}

type entry struct {
	state StateID
	first int32 // the first token that the symbol covers
}

// Affix returns the affix depth places down the stack; the top is 1.
func (g *Gen) Affix(depth int64) Operand { return g.values[len(g.values)-int(depth)] }

// Yield gives the rule's left side its next affix.
func (g *Gen) Yield(x Operand) { g.yielded = append(g.yielded, x) }

// matchSentence parses from the look-ahead up to the next End.
func (g *Gen) matchSentence() {
	grammar := &g.target.Grammar
	g.stack = append(g.stack[:0], entry{first: int32(g.next)})
	g.values = g.values[:0]
	// Reductions that neither consume input nor reach lower in the stack must come to an end.
	patience := len(grammar.States) + len(grammar.Rules)
	idle, lowest := 0, 1
	entered := StateID(0)
	skims, skimmed := g.target.strides.moves != nil && g.trace == nil, -1
	for {
		if skims && skimmed != g.next {
			// Only once at each token, so that a loop is left for the count below to find.
			skimmed = g.next
			g.skim()
			idle, lowest, entered = 0, len(g.stack), g.stack[len(g.stack)-1].state
		}
		move := g.decide()
		switch move.kind() {
		case Shift:
			entered = StateID(move.target())
			g.shift(entered)
			idle, lowest = 0, len(g.stack)
		case Reduce:
			entered = g.reduce(RuleID(move.target()))
			if g.machine == nil {
				g.reduced = append(g.reduced, RuleID(move.target()))
			}
			if idle++; len(g.stack) < lowest {
				idle, lowest = 0, len(g.stack)
			} else if idle > patience {
				g.failLooping()
			}
		case Refine:
			g.stack[len(g.stack)-1].state = StateID(move.target())
		case Accept:
			return
		default:
			g.failBlocked(entered)
		}
	}
}

// decide returns the next move, asking whatever it depends on.
func (g *Gen) decide() Move {
	grammar := &g.target.Grammar
	move := grammar.moveAt(g.stack[len(g.stack)-1].state, g.terminals[g.next])
	for move.kind() == Ask {
		move = g.ask(&grammar.Tests[move.target()])
	}
	return move
}

func (g *Gen) ask(test *Test) Move {
	holds := g.target.Grammar.Atoms[test.Atom].Holds(g)
	if g.trace != nil {
		g.record(Step{Kind: Ask, Atom: test.Atom, Holds: holds}, nil)
	}
	if holds {
		return test.Then
	}
	return test.Else
}

func (g *Gen) shift(state StateID) {
	if g.upcoming < len(g.statements) && int(g.statements[g.upcoming].first) == g.next {
		g.beginStatement()
	}
	before := len(g.values)
	if g.target.Grammar.Terminals[g.terminals[g.next]].HasAffix {
		x := g.Ahead(0)
		if x.base&owned != 0 {
			g.takeOver(g.unitsOf(x.base), before)
		}
		g.values = append(g.values, x)
	}
	if g.trace != nil {
		g.record(Step{Kind: Shift}, g.values[before:])
	}
	g.stack = append(g.stack, entry{state, int32(g.next)})
	g.next++
}

func (g *Gen) reduce(id RuleID) StateID {
	grammar := &g.target.Grammar
	rule := &grammar.Rules[id]
	below := len(g.stack) - int(rule.Length)
	first := int32(g.next)
	if rule.Length > 0 {
		first = g.stack[below].first
	}
	g.handle = len(g.values) - int(rule.Takes)
	if rule.Action != nil {
		g.act(rule)
	}
	if rule.Type != ir.Void {
		g.settle(&g.values[g.handle], rule, first)
	}
	if g.trace != nil {
		g.record(Step{Kind: Reduce, Rule: id, First: first, inherits: rule.Inherits}, g.values[g.handle-int(rule.Inherits):])
	}
	state := grammar.gotoAt(g.stack[below-1].state, rule.Left)
	g.stack = append(g.stack[:below], entry{state, first})
	return state
}

func (g *Gen) act(rule *Rule) {
	g.rule, g.yielded = rule, g.yielded[:0]
	if g.waiting > 0 {
		g.reloadHandle()
	}
	rule.Action(g)
	g.values = appendFew(g.values[:g.handle], g.yielded)
	if g.held|g.fresh != 0 {
		g.releaseHandle()
	}
	g.rule = nil
}

// settle gives a nonterminal's operand its type, and the volatility of the load it stands for.
func (g *Gen) settle(x *Operand, rule *Rule, first int32) {
	x.form = x.typed(rule.Type).form
	if x.Mode() == machine.ConstantMode && x.name == 0 {
		x.Value = x.Type().Wrap(x.Value)
	} else if x.isMemory() && rule.Length > 0 && int(first) < len(g.tokens) && g.tokens[first].Volatile {
		x.form |= volatileBit
	}
}
