package codegen

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// schedule makes the matcher's input, now that every variable has a home. It drops moves
// that have nothing to do, and folds the stepping of a pointer into the access beside it.
func (g *Gen) schedule() {
	v := &g.variables
	g.tokens, g.statements, g.terminals = g.tokens[:0], g.statements[:0], g.terminals[:0]
	for ordinal, s := range g.lowered.statements {
		tokens, f := g.lowered.tokensOf(ordinal), &v.flows[ordinal]
		if g.isIdleMove(tokens, f) || g.foldStepAfter(tokens) {
			continue
		}
		s.first = int32(len(g.tokens))
		s.busy = v.unitsOf(f.in) | f.fixedIn
		s.dying = v.unitsOf(f.reads&^f.rereads&^(f.out&^f.writes)) | f.fixedRead
		s.stable = v.unitsOf(f.in & f.out &^ f.writes)
		if tokens[0].Op == ir.Assign && tokens[1].Op == ir.Local {
			s.goal = g.lowered.locals[tokens[1].Local()].reg
		}
		g.tokens = append(g.tokens, tokens...)
		g.statements = append(g.statements, s)
		for g.foldStepBefore() {
		}
	}
	for _, token := range g.tokens {
		g.terminals = append(g.terminals, g.target.terminalOf(token))
	}
	g.terminals = append(g.terminals, End)
}

func (g *Gen) isIdleMove(tokens []ir.Token, f *flow) bool {
	if len(tokens) != 3 || tokens[0].Op != ir.Assign || tokens[1].Op != ir.Local || tokens[2].Op != ir.Local ||
		tokens[1].Volatile || tokens[2].Volatile {
		return false
	}
	if f.writes&^f.out != 0 {
		return true
	}
	// An argument or result may have been put out of its register by the time of the move.
	from := &g.lowered.locals[tokens[2].Local()]
	return from.kind != fixedRegister && g.Same(g.homes[tokens[1].Local()], g.homes[tokens[2].Local()])
}

// stepOf recognises a statement that adds a constant to a pointer in a register.
func (g *Gen) stepOf(tokens []ir.Token) (pointer ir.LocalID, step int64) {
	if len(tokens) != 5 || tokens[0].Op != ir.Assign || tokens[0].Type != g.machine.Layout.Pointer ||
		tokens[1].Op != ir.Local || tokens[3] != tokens[1] || tokens[4].Op != ir.Const ||
		g.homes[tokens[1].Local()].Mode() != machine.RegisterMode {
		return 0, 0
	}
	switch tokens[2].Op {
	case ir.Add:
		step = tokens[4].Value
	case ir.Sub:
		step = -tokens[4].Value
	}
	return tokens[1].Local(), step
}

// foldStepAfter folds a step forward into the last statement scheduled.
func (g *Gen) foldStepAfter(tokens []ir.Token) bool {
	pointer, step := g.stepOf(tokens)
	if step <= 0 || len(g.statements) == 0 {
		return false
	}
	last := &g.statements[len(g.statements)-1]
	op := g.tokens[last.first].Op
	return (op == ir.Assign || op == ir.Arg) && g.foldAccess(ir.PostInc, pointer, step)
}

// foldStepBefore folds the last statement but one, if it is a step back, into the last.
func (g *Gen) foldStepBefore() bool {
	n := len(g.statements)
	if n < 2 {
		return false
	}
	before, after := g.statements[n-2].first, g.statements[n-1].first
	pointer, step := g.stepOf(g.tokens[before:after])
	if step >= 0 || !g.foldAccess(ir.PreDec, pointer, -step) {
		return false
	}
	g.tokens = slices.Delete(g.tokens, int(before), int(after))
	g.statements = slices.Delete(g.statements, n-2, n-1)
	g.statements[n-2].first = before
	return true
}

// foldAccess rewrites the last statement's access through pointer, if that is its only use of the register.
func (g *Gen) foldAccess(op ir.Op, pointer ir.LocalID, size int64) bool {
	s := &g.statements[len(g.statements)-1]
	tokens, units := g.tokens[s.first:], g.mentioned(g.homes[pointer])
	at := -1
	for i, token := range tokens {
		isVariable := token.Op == ir.Local || token.Op == ir.PostInc || token.Op == ir.PreDec
		if isVariable && g.mentioned(g.homes[token.Local()])&units != 0 {
			if at >= 0 || token.Op != ir.Local || token.Local() != pointer {
				return false
			}
			at = i - 1
		}
	}
	if at < 0 || tokens[at].Op != ir.Load || int64(tokens[at].Type.Size()) != size {
		return false
	}
	folded := ir.Token{Op: op, Type: tokens[at].Type, Volatile: tokens[at].Volatile, Span: 1, Value: int64(pointer)}
	if g.target.terminalOf(folded) == g.target.Grammar.unknown() {
		return false
	}
	for i := range tokens[:at] {
		if i+int(tokens[i].Span) > at {
			tokens[i].Span--
		}
	}
	g.tokens = slices.Replace(g.tokens, int(s.first)+at, int(s.first)+at+2, folded)
	s.dying &^= units
	s.stable &^= units
	return true
}
