package matcher

import "github.com/affix/affix/ir/machine"

// A TerminalID indexes Tables.Terminals.
type TerminalID uint16

// End is the terminal that follows the input, and stands for a label.
const End TerminalID = 0

// A RuleID indexes Tables.Rules.
type RuleID int32

// An AtomID numbers a question about the stack and the coming input.
type AtomID int32

// A StateID indexes Tables.States. The matcher starts in state 0.
type StateID int32

// Tables are a grammar's LR automaton, with its predicates inside: a cell can be a decision tree.
type Tables struct {
	Terminals []Terminal
	Rules     []Production
	States    []State
	Tests     []Test
	Moves     []Move    // rows of one cell a terminal, and one more for tokens that no rule mentions
	Gotos     []StateID // rows of one cell a nonterminal

	strides strideTables
}

func (t *Tables) moveAt(state StateID, terminal TerminalID) Move {
	return t.Moves[t.States[state].Moves+int32(terminal)]
}

func (t *Tables) gotoAt(state StateID, column int32) StateID {
	return t.Gotos[t.States[state].Gotos+column]
}

// A Terminal is a class of input tokens.
type Terminal struct {
	Name     string
	Class    machine.Terminal // in a machine's grammar
	HasAffix bool
	Operands int32 // in a bare grammar of trees
}

// A Production is what the matcher knows of a rule.
type Production struct {
	Left    int32 // the column of its nonterminal in Gotos
	Length  int32 // symbols on the right side
	Acts    bool  // it has an action
	Guarded bool  // a predicate stands at its end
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
