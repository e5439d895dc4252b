package codegen

import (
	"slices"

	"github.com/affix/affix/codegen/internal/matcher"
	"github.com/affix/affix/ir"
)

// A Grammar is a description's rules and the tables that choose among them.
type Grammar struct {
	Terminals []Terminal
	Rules     []Rule
	Atoms     []Atom
	States    []State
	Tests     []Test
	// Moves holds rows of one cell a terminal, and one more for tokens that no rule mentions.
	Moves []Move
	// Gotos holds rows of one cell a nonterminal.
	Gotos []StateID
}

// unknown is the terminal of the tokens that no rule mentions.
func (g *Grammar) unknown() TerminalID { return TerminalID(len(g.Terminals)) }

func (g *Grammar) tables() matcher.Tables {
	t := matcher.Tables{Terminals: g.Terminals, States: g.States, Tests: g.Tests, Moves: g.Moves, Gotos: g.Gotos}
	for _, rule := range g.Rules {
		guarded := slices.ContainsFunc(rule.Guards, func(guard Guard) bool { return guard.At == rule.Length })
		t.Rules = append(t.Rules, matcher.Production{Left: rule.Left, Length: rule.Length, Acts: rule.Action != nil, Guarded: guarded})
	}
	return t
}

// A Rule is a production with its action.
type Rule struct {
	Left     int32 // the column of its nonterminal in Gotos
	Length   int32 // symbols on the right side
	Takes    int32 // affixes of those symbols
	Inherits int32 // affixes of the left side that lie below them
	// Type, unless Void, is given to the left side's first affix.
	Type ir.Type
	// Context holds the depths, as for [Gen.Affix], of what the action reads below the right side.
	Context []int32
	// Action yields the left side's affixes. If it is nil they are the right side's.
	Action func(g *Gen)

	Name    string
	Line    int32
	File    string   // the included file that holds it, if any
	Hidden  bool     // added by the generator, not written by the author
	Symbols []string // the left side, then the right
	Guards  []Guard
}

// A Guard is a predicate of a rule, kept to explain decisions; the tables make them.
type Guard struct {
	At    int32
	Text  string
	Holds func(g *Gen) bool
}

// An Atom is one question about the stack and the coming input.
type Atom struct {
	Name  string
	Holds func(g *Gen) bool
}

// The parts of the tables.
type (
	// A TerminalID indexes [Grammar.Terminals].
	TerminalID = matcher.TerminalID
	// A RuleID indexes [Grammar.Rules].
	RuleID = matcher.RuleID
	// An AtomID indexes [Grammar.Atoms].
	AtomID = matcher.AtomID
	// A StateID indexes [Grammar.States]. The matcher starts in state 0.
	StateID = matcher.StateID
	// A Terminal is a class of input tokens. It has a Name, perhaps an affix (HasAffix),
	// a Class in a machine's grammar, and a number of Operands in a bare grammar of trees.
	Terminal = matcher.Terminal
	// A State says where its rows of Moves and Gotos start, and has the Items that can be under way.
	State = matcher.State
	// An Item is a Rule of which Dot symbols have been matched.
	Item = matcher.Item
	// A Test is a node of a decision tree: if its Atom holds, Then, or Else.
	Test = matcher.Test
	// A Move is a [MoveKind] and what it applies to.
	Move = matcher.Move
	// MoveKind says what the matcher does next.
	MoveKind = matcher.MoveKind
)

// End is the terminal that follows the input, and stands for a label.
const End = matcher.End

// The kinds of move.
const (
	Block  = matcher.Block
	Shift  = matcher.Shift  // to a state
	Reduce = matcher.Reduce // by a rule
	Ask    = matcher.Ask    // a test
	Refine = matcher.Refine // the top state into another
	Accept = matcher.Accept
)

// NewMove packs a move.
func NewMove(kind MoveKind, target int32) Move { return matcher.NewMove(kind, target) }
