// Package drive runs a predicated table over tokens, with no affixes and no actions.
// It is the matcher for the tools that cannot use the code generator's.
package drive

import "github.com/affix/affix/md/lr"

// An Entry is one symbol on the matcher's stack.
type Entry struct {
	State  lr.TableState
	Symbol lr.Symbol
	Next   int // the token after the symbol
}

// A Matcher is a run under way.
type Matcher struct {
	grammar *lr.Grammar
	table   *lr.Table
	Stack   []Entry // the first is the start state's, and has no symbol
}

// New returns a matcher at the start of its input.
func New(g *lr.Grammar, t *lr.Table) Matcher { return Matcher{g, t, []Entry{{}}} }

// Top returns the entry on top of the stack.
func (m *Matcher) Top() Entry { return m.Stack[len(m.Stack)-1] }

// Step makes the next shift or reduction and returns it, or else returns Accept or Block.
// The look-ahead is the terminal of token Top().Next, and holds answers the table's questions.
func (m *Matcher) Step(lookahead lr.Symbol, holds func(lr.AtomID) bool) lr.Action {
	top := &m.Stack[len(m.Stack)-1]
	for action := m.table.Actions[top.State][lookahead]; ; {
		switch action.Kind {
		case lr.Ask:
			test := m.table.Tests[action.Target]
			if action = test.Else; holds(test.Atom) {
				action = test.Then
			}
			continue
		case lr.Refine:
			top.State = lr.TableState(action.Target)
			action = m.table.Actions[top.State][lookahead]
			continue
		case lr.Shift:
			m.Stack = append(m.Stack, Entry{lr.TableState(action.Target), lookahead, top.Next + 1})
		case lr.Reduce:
			rule, next := &m.grammar.Rules[action.Target], top.Next
			m.Stack = m.Stack[:len(m.Stack)-len(rule.Right)]
			m.Stack = append(m.Stack, Entry{Goto(m.grammar, m.table, m.Top().State, rule.Left), rule.Left, next})
		}
		return action
	}
}

// Goto returns the state that is pushed onto another after a reduction to a nonterminal.
func Goto(g *lr.Grammar, t *lr.Table, from lr.TableState, left lr.Symbol) lr.TableState {
	return t.Gotos[from][int(left)-g.Terminals]
}
