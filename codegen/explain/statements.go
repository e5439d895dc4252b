package explain

import (
	"slices"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/md/lr"
)

// derive cuts the steps into statements.
func (b *builder) derive() (statements []*Statement) {
	b.moves = make([]moveRef, len(b.trace.Steps)+1)
	var s *Statement
	var start int32 // its first token
	var stack []int
	for i, step := range b.trace.Steps {
		b.moves[i] = moveRef{len(statements), -1}
		if step.Kind == codegen.Ask {
			continue
		}
		if s == nil {
			s, start, stack = &Statement{Role: Matched}, step.Token, stack[:0]
		}
		if step.Kind == codegen.Reduce && b.shapes[step.Rule].Left == b.Grammar.Start {
			b.readInput(s, int(start), int(step.Token))
			statements, s = append(statements, s), nil
			continue
		}
		move := b.move(step, start)
		if step.Kind == codegen.Reduce {
			below := len(stack) - len(b.shapes[step.Rule].Right)
			move.Children, stack = slices.Clone(stack[below:]), stack[:below]
		}
		b.moves[i].node, stack, s.Nodes = len(s.Nodes), append(stack, len(s.Nodes)), append(s.Nodes, move)
	}
	if s != nil { // the matcher failed in it
		b.readInput(s, int(start), int(start)+max(1, s.Nodes[len(s.Nodes)-1].End))
		statements = append(statements, s)
	}
	b.moves[len(b.trace.Steps)] = moveRef{len(statements), -1}
	if b.options.Predicates {
		b.follow(statements)
	}
	return statements
}

func (b *builder) move(step codegen.Step, start int32) Move {
	at := int(step.Token - start)
	if step.Kind == codegen.Shift {
		return Move{Symbol: b.name(lr.Symbol(b.trace.Terminals[step.Token])), Affixes: step.Affixes, First: at, End: at + 1}
	}
	id := lr.RuleID(step.Rule)
	return Move{Symbol: b.name(b.shapes[id].Left), Affixes: affixesOf(step), Rule: b.shapes[id].Name, Line: b.line(id), Included: b.included(id),
		First: int(step.First - start), End: at, rule: id}
}

// readInput gives s the lowered statements that begin from start up to end.
func (b *builder) readInput(s *Statement, start, end int) {
	f := b.trace.Lowered
	at := start
	for ; at < end; at += int(f.Body[at].Span) {
		words := spellTokens(b.report.module, f, at)
		s.IR, s.words, s.origins = append(s.IR, words), append(s.words, words...), append(s.origins, f.PosOf(at))
	}
	s.tokens, s.terminals = f.Body[start:at], b.trace.Terminals[start:at+1]
	if s.sequel = "the end of the function"; at < len(f.Body) && f.Body[at].Op == ir.Label {
		s.sequel = "a label"
	} else if at < len(f.Body) && b.options.Predicates {
		s.sequel = shorten(spell(b.report.module, f, at))
	}
	s.leaves = len(s.tokens) == 2 && s.tokens[0].Op == ir.Goto && f.Labels[s.tokens[1].Label()] == exitLabel
}

// exitLabel is the name that a lowered function gives to the start of its epilogue.
const exitLabel = "_exit"

// spell prints a statement. The printer indexes every local each time, so it is shown only those in use.
func spell(module *ir.Module, f *ir.Function, at int) string {
	part := &ir.Function{Body: slices.Clone(f.Body[at:][:f.Body[at].Span]), Labels: f.Labels}
	for i, token := range part.Body {
		if token.Op == ir.Local || token.Op == ir.LocalAddr || token.Op == ir.PostInc || token.Op == ir.PreDec {
			part.Body[i].Value += int64(len(part.Locals)) - int64(token.Local())
			part.Locals = append(part.Locals, f.Locals[token.Local()])
		}
	}
	return module.Statement(part, 0)
}

// spellTokens returns the text of each token of a lowered statement.
func spellTokens(module *ir.Module, f *ir.Function, at int) []string {
	fields, words := strings.Fields(spell(module, f, at)), make([]string, f.Body[at].Span)
	for i := range words {
		n := 1
		if op := f.Body[at+i].Op; op == ir.PostInc || op == ir.PreDec {
			n = 2
		}
		n = min(n, len(fields))
		words[i], fields = strings.TrimSuffix(strings.Join(fields[:n], " "), "()"), fields[n:]
	}
	return words
}
