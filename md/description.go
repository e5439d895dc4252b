// Package md reads a machine description, an affix grammar with declarations, and checks it.
//
// The result is a [Description]: the grammar and its automaton, the machine's plain
// data, and every condition and action as typed [Expr] and [Stmt] trees whose
// built-in functions are the methods of codegen.Gen. An [Evaluator] runs them, in any [Domain] of values.
package md

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// A Description is a checked description, with its loops, conditionals and includes expanded.
type Description struct {
	File      *source.File
	Included  []*Inclusion
	Options   []*Option
	Grammar   *lr.Grammar
	Automaton *lr.Automaton // LALR(1)
	Symbols   []Symbol      // by lr.Symbol
	Rules     []*Rule       // by lr.RuleID
	Atoms     []*Atom       // by lr.AtomID
	Routines  []*Routine    // the named predicates, functions and actions
	IsTree    bool          // a bare grammar whose every right side is one tree, in prefix order
	Warnings  source.Errors // about braces in strings that are not replaced as their author may expect

	// The rest is nil or empty for a bare grammar.

	Machine      *machine.Machine
	Statement    lr.Symbol // the author's start symbol; the grammar's own derives a run of these
	Hooks        Hooks
	Modes        []Mode        // by machine.ModeID
	Instructions []Instruction // by machine.InstructionID
	Tools        *Tools
	ToolsIn      *Inclusion // the file whose folder has the tools' files, unless that is File
}

// ExternPredicates returns the names of the predicates that a Go program has to supply.
func (d *Description) ExternPredicates() (names []string) {
	for _, r := range d.Routines {
		call := r.Result
		for call != nil && call.builtin != builtin.Extern && len(call.Args) > 0 {
			call = call.Args[0]
		}
		if call != nil && call.builtin == builtin.Extern && call.Args[0].Text == r.Name && r.Result.Kind == Bool {
			names = append(names, r.Name)
		}
	}
	return names
}

// A Symbol is a terminal or a nonterminal.
type Symbol struct {
	Pos         source.Pos
	Class       machine.Terminal // of a machine's terminal
	Operands    int              // of a terminal, if the description IsTree
	Inherited   []Kind
	Synthesized []Kind
	Hidden      bool // added by the generator
}

// A Rule is what the grammar's rule of the same number does.
type Rule struct {
	Pos    source.Pos
	End    source.Pos // just past its last token, unless Hidden
	Hidden bool       // added by the generator, to list statements or to compute inherited affixes
	Takes  int        // affixes of the right side
	Type   ir.Type    // given to the left side's first affix, unless Void
	Action *Routine   // nil if the left side's affixes are the right side's
	// Context holds the depths of the affixes below the right side that Action reads.
	Context []int
	Guards  []Guard // as in the grammar's rule
	Cost    int64
	HasCost bool // the author gave Cost
	Names   AffixNames
}

// AffixNames are what a rule's author calls its affixes. One that is more than a name has "".
type AffixNames struct {
	Right [][]string // by symbol of the right side: those that it pushes, unless they are left out
	Outer []string   // those after `after` and then the left side's, except any that are in Right
}

// A Guard is a predicate as written.
type Guard struct {
	Pos  source.Pos
	Text string
}

// An Atom is the meaning of the grammar's atom of the same number.
type Atom struct {
	Test *Expr
	// Pattern is set if the atom is about the coming input, and Test holds just when the input begins so.
	Pattern []PatternPart
}

// A PatternPart matches one token of the coming input or, if Whole, one operand.
type PatternPart struct {
	Whole       bool
	First, Last lr.Symbol // the range of terminals that the token is in
	Test        *Expr     // a further condition, or nil
	Number      *int64    // set if Test says just that the token is this number
}

// Hooks are the routines that the code generator itself calls.
type Hooks struct {
	Move                              [ir.NumTypes]*Routine
	Global, Local, Incoming, Outgoing *Routine
	Prologue, Epilogue                *Routine
}

// A Mode holds the routines of an addressing mode. Each takes the operand, and may be nil.
type Mode struct {
	Spell, Size, Then *Routine
}

// An Instruction holds the routines of an instruction. Each takes its operands; only Size is never nil.
type Instruction struct {
	Pos                   source.Pos
	Spell, Size, Lengthen *Routine
}
