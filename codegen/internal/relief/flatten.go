package relief

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
)

// Flattening hoists operands into statements of their own, which assign them to memory, in the order in which they
// would have been computed. On a machine with one accumulator, at the step LeftLeaning:
//
//	:= x - a + b c         := _spill4 + b c
//	                       := x - a _spill4

type flattener struct {
	lir.Function
	temps   [ir.NumTypes][]ir.LocalID // made here, and so free outside the statement in hand
	inUse   [ir.NumTypes]int
	model   lir.Statement // of the statements being added
	pending []ir.Token
}

// flatten returns a copy of f in which each statement is as flat as plan says, and has the operands hoisted that it lists.
func flatten(f *lir.Function, plan func(statement int32) (lir.Flatness, []int32)) *lir.Function {
	const room = 16
	w := flattener{Function: *f}
	w.Tokens, w.Statements, w.Locals = make([]ir.Token, 0, len(f.Tokens)+room), make([]lir.Statement, 0, len(f.Statements)+room), slices.Clone(f.Locals)
	moved := make([]int32, len(f.Statements))
	for s, statement := range f.Statements {
		tokens := f.TokensOf(s)
		flatness, listed := plan(int32(s))
		if w.model = statement; flatness > statement.Flatness || listed != nil {
			w.model.Flatness, w.inUse = max(flatness, statement.Flatness), [ir.NumTypes]int{}
			w.addHoisting(tokens, w.choose(tokens, flatness, listed))
		} else {
			w.append(statement, tokens)
		}
		if moved[s] = int32(len(w.Statements)) - 1; w.model.Flatness > statement.Flatness {
			w.isolate()
		}
	}
	for _, id := range w.Fixed {
		local := &w.Locals[id]
		if local.Outbound {
			local.Until = moved[local.Until]
		}
		if local.Since >= 0 {
			local.Since = moved[local.Since]
		}
	}
	w.FindReaders()
	return &w.Function
}

// LastResort returns a copy of f in which every statement has had the last remedy.
func LastResort(f *lir.Function) *lir.Function {
	return flatten(f, func(int32) (lir.Flatness, []int32) { return lir.LastResort, nil })
}

// choose marks the operands to hoist.
func (w *flattener) choose(tokens []ir.Token, flatness lir.Flatness, listed []int32) []bool {
	hoists := make([]bool, len(tokens))
	for _, at := range listed {
		hoists[at] = true
	}
	volatiles := 0
	for parent, operator := range tokens {
		for at := parent + 1; at < parent+int(operator.Span); at += int(tokens[at].Span) {
			if lir.IsDestination(tokens, at) {
				continue
			} else if tokens[at].Volatile {
				volatiles++
			}
			hoists[at] = hoists[at] || w.isInTheWay(tokens, parent, at, flatness)
		}
	}
	// Volatile reads keep their order if they are all hoisted.
	for at, token := range tokens {
		hoists[at] = hoists[at] || volatiles > 1 && token.Volatile && !lir.IsDestination(tokens, at)
	}
	return hoists
}

func (w *flattener) isInTheWay(tokens []ir.Token, parent, at int, flatness lir.Flatness) bool {
	token := tokens[at]
	is := func(token ir.Token, kind lir.Kind) bool {
		return token.Op == ir.Local && w.Locals[token.Local()].Kind == kind
	}
	isAssigned := parent == 0 && tokens[0].Op == ir.Assign
	switch {
	case flatness == lir.AsWritten, token.Type == ir.Void, is(token, lir.Spill), isAssigned && is(tokens[1], lir.Spill):
		return false
	case flatness >= lir.Isolated:
		return token.Op != ir.GlobalAddr || tokens[parent].Op != ir.Call
	case token.Span == 1 && !is(token, lir.Fixed), isAssigned && tokens[1].Span == 1:
		return false
	}
	return flatness == lir.OneOperator || at > parent+1
}

// addHoisting adds a statement, after one for each of its operands that is marked.
func (w *flattener) addHoisting(tokens []ir.Token, hoists []bool) {
	type operator struct{ source, pending int }
	var open []operator
	w.pending = w.pending[:0]
	for at, token := range tokens {
		open, w.pending = append(open, operator{at, len(w.pending)}), append(w.pending, token)
		for ; len(open) > 0; open = open[:len(open)-1] {
			o := open[len(open)-1]
			if o.source+int(tokens[o.source].Span) > at+1 {
				break
			}
			w.pending[o.pending].Span = int32(len(w.pending) - o.pending)
			if hoists[o.source] {
				w.pending = append(w.pending[:o.pending], w.hoist(w.pending[o.pending:]))
			}
		}
	}
	w.isolate()
	w.append(w.model, w.pending)
}

func (w *flattener) hoist(value []ir.Token) (temp ir.Token) {
	t := value[0].Type
	if w.inUse[t] == len(w.temps[t]) {
		w.temps[t], w.Locals = append(w.temps[t], ir.LocalID(len(w.Locals))), append(w.Locals, lir.Local{Kind: lir.Spill, Type: t, Count: 1})
	}
	temp = ir.Token{Op: ir.Local, Type: t, Span: 1, Value: int64(w.temps[t][w.inUse[t]])}
	w.inUse[t]++
	w.isolate()
	w.append(w.model, append([]ir.Token{{Op: ir.Assign, Type: t, Span: int32(2 + len(value))}, temp}, value...))
	w.isolate()
	return temp
}

// isolate adds a label, which no rule spans and no knowledge passes, if the statement in hand is to stand alone.
func (w *flattener) isolate() {
	if n := len(w.Statements); w.model.Flatness >= lir.Isolated && n > 0 && w.TokensOf(n - 1)[0].Op != ir.Label {
		w.append(lir.Statement{Origin: w.model.Origin, Flatness: lir.Isolated}, []ir.Token{{Op: ir.Label, Span: 1, Value: int64(w.Labels)}})
		w.Labels++
	}
}

func (w *flattener) append(statement lir.Statement, tokens []ir.Token) {
	statement.First = int32(len(w.Tokens))
	w.Statements, w.Tokens = append(w.Statements, statement), append(w.Tokens, tokens...)
}
