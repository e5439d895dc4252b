package lr

// A TableState indexes the rows of a [Table]. The matcher starts in row 0.
type TableState int32

// A Table drives the matcher.
type Table struct {
	Actions [][]Action     // by state, then look-ahead
	Gotos   [][]TableState // by state, then nonterminal less Grammar.Terminals; NoState if none
	Tests   []Test

	automaton *Automaton
	guide     *guide
	rows      []row
}

// NoState marks a missing goto.
const NoState TableState = -1

// An Action is one move of the matcher, or a question that leads to one.
type Action struct {
	Kind   ActionKind
	Target int32
}

// ActionKind says what an [Action] does and what its Target indexes.
type ActionKind uint8

// The kinds of action.
const (
	Block  ActionKind = iota // no move is possible
	Shift                    // consume the look-ahead and push state Target
	Reduce                   // reduce by rule Target
	Ask                      // continue with Tests[Target]
	Refine                   // replace the top state by Target, which remembers answers that later gotos depend on
	Accept
)

// A Test is an inner node of a cell's decision tree.
type Test struct {
	Atom       AtomID
	Then, Else Action
}
