// Package combine tidies an allocated function for the matcher. It drops the moves that allocation left
// with nothing to do, and folds the stepping of a pointer into the access beside it:
//
//	:= a@r1 b@r1
//	:= x @ p@r2               := x @+ p@r2
//	:= p@r2 + p@r2 2
package combine

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A combiner rewrites a function over itself: its Tokens and Statements are those kept so far.
type combiner struct {
	*lir.Function
	machine *machine.Machine
	matches func(ir.Token) bool
}

// Run rewrites f in place. It makes a PostInc or a PreDec only if the grammar matches it.
func Run(m *machine.Machine, f *lir.Function, matches func(ir.Token) bool) {
	if len(m.Lacks) > 0 {
		defer fuseCarries(m, f, matches)
	}
	c := combiner{f, m, matches}
	tokens, statements := f.Tokens, f.Statements
	f.Tokens, f.Statements = tokens[:0], statements[:0]
	for i := range statements {
		first := statements[i].First
		own := tokens[first:][:tokens[first].Span]
		if c.isIdleMove(own) || c.foldStepAfter(own) {
			continue
		}
		if len(f.Tokens) == int(first) {
			f.Tokens, f.Statements = tokens[:int(first)+len(own)], statements[:i+1] // nothing has moved yet
		} else {
			statements[i].First = int32(len(f.Tokens))
			f.Tokens, f.Statements = append(f.Tokens, own...), append(f.Statements, statements[i])
		}
		for c.foldStepBefore() {
		}
	}
}

func (c *combiner) isIdleMove(tokens []ir.Token) bool {
	if len(tokens) != 3 || tokens[0].Op != ir.Assign || tokens[1].Op != ir.Local || tokens[2].Op != ir.Local ||
		tokens[1].Volatile || tokens[2].Volatile || lir.Reg(tokens[1]) != lir.Reg(tokens[2]) {
		return false
	}
	to, from := &c.Locals[tokens[1].Local()], &c.Locals[tokens[2].Local()]
	if lir.Reg(tokens[1]) != 0 {
		// An argument or result may have been put out of its register by the time of the move.
		return from.Kind != lir.Fixed
	}
	return to.SharesHome(from)
}

// MayFold reports, before allocation, whether a statement is a step with an access beside it to fold into.
func MayFold(m *machine.Machine, f *lir.Function, statement int, matches func(ir.Token) bool) bool {
	pointer, step := stepOf(m, f.TokensOf(statement))
	op, beside := ir.PostInc, statement-1
	if step < 0 {
		op, beside, step = ir.PreDec, statement+1, -step
	}
	if step == 0 || beside < 0 || beside == len(f.Statements) {
		return false
	}
	tokens := f.TokensOf(beside)
	at := slices.Index(tokens, pointer) - 1
	return at >= 0 && tokens[at].Op == ir.Load && int64(tokens[at].Type.Size()) == step && matches(ir.Token{Op: op, Type: tokens[at].Type})
}

// stepOf recognises a statement that adds a constant to a pointer.
func stepOf(m *machine.Machine, tokens []ir.Token) (pointer ir.Token, step int64) {
	if len(tokens) != 5 || tokens[0].Op != ir.Assign || tokens[0].Type != m.Layout.Pointer ||
		tokens[1].Op != ir.Local || tokens[3] != tokens[1] || tokens[4].Op != ir.Const {
		return pointer, 0
	}
	switch tokens[2].Op {
	case ir.Add:
		step = tokens[4].Value
	case ir.Sub:
		step = -tokens[4].Value
	}
	return tokens[1], step
}

// foldStepAfter folds a step forward into the last statement kept.
func (c *combiner) foldStepAfter(tokens []ir.Token) bool {
	pointer, step := stepOf(c.machine, tokens)
	if step <= 0 || len(c.Statements) == 0 {
		return false
	}
	op := c.Tokens[c.Statements[len(c.Statements)-1].First].Op
	return (op == ir.Assign || op == ir.Arg) && c.foldAccess(ir.PostInc, pointer, step)
}

// foldStepBefore folds the last statement but one, if it is a step back, into the last.
func (c *combiner) foldStepBefore() bool {
	n := len(c.Statements)
	if n < 2 {
		return false
	}
	before, after := c.Statements[n-2].First, c.Statements[n-1].First
	pointer, step := stepOf(c.machine, c.Tokens[before:after])
	if step >= 0 || !c.foldAccess(ir.PreDec, pointer, -step) {
		return false
	}
	c.Tokens = append(c.Tokens[:before], c.Tokens[after:]...)
	c.Statements = append(c.Statements[:n-2], c.Statements[n-1])
	c.Statements[n-2].First = before
	return true
}

// foldAccess rewrites the last statement's access through pointer, if that is its only use of the register.
func (c *combiner) foldAccess(op ir.Op, pointer ir.Token, size int64) bool {
	s := &c.Statements[len(c.Statements)-1]
	tokens, units := c.Tokens[s.First:], c.machine.Registers[lir.Reg(pointer)].Units
	at := -1
	for i, token := range tokens {
		if lir.IsVariable(token) && c.machine.Registers[lir.Reg(token)].Units&units != 0 {
			if at >= 0 || token != pointer {
				return false
			}
			at = i - 1
		}
	}
	if at < 0 || tokens[at].Op != ir.Load || int64(tokens[at].Type.Size()) != size {
		return false
	}
	folded := ir.Token{Op: op, Type: tokens[at].Type, Volatile: tokens[at].Volatile, Span: 1, Value: pointer.Value}
	if !c.matches(folded) {
		return false
	}
	for i := range tokens[:at] {
		if i+int(tokens[i].Span) > at {
			tokens[i].Span--
		}
	}
	tokens[at] = folded
	c.Tokens = append(c.Tokens[:int(s.First)+at+1], tokens[at+2:]...)
	s.Dying &^= units
	s.Stable &^= units
	return true
}
