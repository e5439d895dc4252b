package codegen

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A TerminalID indexes [Grammar.Terminals].
type TerminalID uint16

// End is the terminal that follows the input, and stands for a label.
const End TerminalID = 0

// A RuleID indexes [Grammar.Rules].
type RuleID int32

// An AtomID indexes [Grammar.Atoms].
type AtomID int32

// A StateID indexes [Grammar.States]. The matcher starts in state 0.
type StateID int32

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

func (g *Grammar) moveAt(state StateID, terminal TerminalID) Move {
	return g.Moves[g.States[state].Moves+int32(terminal)]
}

func (g *Grammar) gotoAt(state StateID, column int32) StateID {
	return g.Gotos[g.States[state].Gotos+column]
}

// A Terminal is a class of input tokens.
type Terminal struct {
	Name     string
	Class    machine.Terminal // in a machine's grammar
	HasAffix bool
	Operands int32 // in a bare grammar of trees
}

// A State says where its rows start. States with equal rows share them.
type State struct {
	Moves, Gotos int32
	Items        []Item // the rules that can be under way
}

// An Item is a rule of which Dot symbols have been matched.
type Item struct {
	Rule RuleID
	Dot  int32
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

// A Test is a node of a decision tree.
type Test struct {
	Atom       AtomID
	Then, Else Move
}

// A Move is a [MoveKind] and what it applies to.
type Move uint32

// MoveKind says what the matcher does next.
type MoveKind uint8

// The kinds of move.
const (
	Block  MoveKind = iota
	Shift           // to a state
	Reduce          // by a rule
	Ask             // a test
	Refine          // the top state into another
	Accept

	moveKindBits = 3
)

// NewMove packs a move.
func NewMove(kind MoveKind, target int32) Move { return Move(target)<<moveKindBits | Move(kind) }

func (m Move) kind() MoveKind { return MoveKind(m & (1<<moveKindBits - 1)) }
func (m Move) target() int32  { return int32(m >> moveKindBits) }
