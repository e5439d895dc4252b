// Package lr builds LR automata and predicated decision tables for any grammar.
// It knows no machine and no description syntax.
//
// There are two steps. [Build] makes the classical automaton of the grammar
// with its predicates ignored. [Automaton.Table] then puts the predicates inside:
// a matcher state is an automaton state with the items whose predicates have
// held so far, and each table cell is a decision tree over the predicates' atoms.
package lr

// A Symbol is a terminal or a nonterminal. Terminals come first, from [End].
type Symbol int32

// End is the terminal that follows the input.
const End Symbol = 0

// A RuleID indexes [Grammar.Rules], which are in order of priority.
type RuleID int32

// An AtomID indexes [Grammar.Atoms].
type AtomID int32

// A Grammar is a context-free grammar whose rules may carry predicates.
type Grammar struct {
	Symbols   []SymbolInfo
	Terminals int // how many of Symbols are terminals
	Start     Symbol
	Rules     []Rule
	Atoms     []Atom
}

// IsTerminal reports whether s is a terminal.
func (g *Grammar) IsTerminal(s Symbol) bool { return int(s) < g.Terminals }

// SymbolInfo describes a symbol.
type SymbolInfo struct {
	Name       string // as a description writes it, so a terminal keeps its quotes
	Precedence Precedence
}

// Precedence settles a shift/reduce conflict as in yacc.
type Precedence struct {
	Level int // higher binds tighter; 0 is none
	Assoc Assoc
}

// Assoc says how operators of one precedence level group.
type Assoc uint8

// The associativities.
const (
	Left Assoc = iota
	Right
	NonAssoc
)

// A Rule is a production.
type Rule struct {
	Name   string
	Left   Symbol
	Right  []Symbol
	Guards []Guard
	// Predicated says that the author wrote a predicate in the rule.
	// A reduction that has none gives way to any shift that holds.
	Predicated bool
	Precedence Precedence
}

// A Guard is a predicate inside a right side. It is tested when the first At
// symbols are on the stack and the next token is in view, and filters that item only.
type Guard struct {
	At      int
	Formula *Formula
}

// A Formula combines atoms. Operands are tested left to right, and only as far as needed.
type Formula struct {
	Op   FormulaOp
	Atom AtomID     // for Is
	Args []*Formula // one for Not; any number for And and Or
}

// Holds reports whether the formula is true, given the answer to each atom that it needs.
func (f *Formula) Holds(answer func(AtomID) bool) bool {
	switch f.Op {
	case Is:
		return answer(f.Atom)
	case Not:
		return !f.Args[0].Holds(answer)
	}
	for _, arg := range f.Args {
		if arg.Holds(answer) == (f.Op == Or) {
			return f.Op == Or
		}
	}
	return f.Op == And
}

// FormulaOp is the connective of a [Formula].
type FormulaOp uint8

// The connectives. An And of nothing is true and an Or of nothing is false.
const (
	Is FormulaOp = iota
	Not
	And
	Or
)

// An Atom is a question about the top of the stack and the coming input. It has
// one answer between two moves of the matcher, whichever rule asks.
type Atom struct {
	Name string
	// On lists, in order, the look-aheads on which the atom can hold. Nil means all.
	On []Symbol
	// Exact says that it does hold on all of those, so it needs no run-time test.
	Exact bool
	// At most one of the atoms that share a non-zero Group holds.
	Group int
}
