package check

import (
	"errors"
	"iter"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// A realiser looks for an input on which the real matcher fails as a witness says.
// The search guessed at conditions on affixes, so it varies what those depend on.
//
// If the only rule for "neg" asks a != 77, the witness is the negation of a variable, which the matcher accepts.
// Its leaf is replaced by each number that the conditions mention, and 77 blocks.
type realiser struct {
	*grammar
	replay  Replay
	numbers []int64 // worth trying
	budget  int     // of replays
}

func newRealiser(g *grammar, replay Replay) *realiser {
	const mostReplays, mostNumbers = 20_000, 12
	r := &realiser{grammar: g, replay: replay, budget: mostReplays}
	tested := append([]int64{0, 1}, numbersTested(g.Description, false)...)
	for _, offset := range []int64{0, 1, -1} {
		for _, n := range tested[:min(len(tested), mostNumbers)] {
			if !slices.Contains(r.numbers, n+offset) {
				r.numbers = append(r.numbers, n+offset)
			}
		}
	}
	return r
}

func (r *realiser) text(e example) string {
	if r.Machine == nil {
		return r.sentence(e.tokens)
	}
	return program(r.Machine, e)
}

func plainExample(w *witness) example {
	return example{tokens: w.tokens, homes: make([]home, len(w.tokens))}
}

// realise returns an input that shows the fault, and that differs from its witness in a number of leaves.
func (r *realiser) realise(f fault, changes int) (string, bool) {
	const mostTries = 1_500
	if r.replay == nil || changes > 0 && len(f.guesses) == 0 {
		return "", false
	}
	tried := map[string]bool{}
	for e := range r.variants(f.witness, changes) {
		text := r.text(e)
		if r.budget--; len(tried) > mostTries || r.budget < 0 && changes > 0 {
			break
		}
		if !tried[text] && r.shows(f, e, text) {
			return text, true
		}
		tried[text] = true
	}
	return "", false
}

func (r *realiser) shows(f fault, e example, text string) bool {
	err, want := r.replay(&source.File{Name: "input", Text: []byte(text)}), machine.ErrBlocked
	if f.Kind == Loop {
		want = machine.ErrLoops
	}
	if !errors.Is(err, want) {
		return false
	}
	// Only an operator must be the same: leaves may have been changed, and lowering adds statements.
	block, ok := errors.AsType[machine.BlockedError](err)
	if next := f.lookahead().class; ok && r.Machine != nil && next.Operands() > 0 && !isStatement(next.Op) && block.At != next {
		return false
	}
	return r.Machine != nil || slices.Equal(e.tokens, f.tokens) || len(e.tokens) <= longestForm && r.newChart(e.tokens, true).isSentence()
}

func (r *realiser) variants(w *witness, changes int) iter.Seq[example] {
	return func(yield func(example) bool) {
		r.change(plainExample(w), len(w.tokens), changes, func(e example) bool {
			if r.Machine == nil {
				return yield(e)
			}
			inLocals := slices.Clone(e.homes)
			for i, h := range inLocals {
				inLocals[i] = [...]home{global: local, local: global, volatile: volatile}[h]
			}
			for _, aliased := range []bool{false, true} {
				plain := example{tokens: e.tokens, homes: e.homes, aliased: aliased}
				swapped := example{tokens: e.tokens, homes: inLocals, aliased: aliased}
				looped := example{tokens: e.tokens, homes: inLocals, aliased: aliased, looped: true}
				if !yield(plain) || !yield(swapped) || !yield(looped) {
					return false
				}
			}
			e.passing = true
			return yield(e)
		})
	}
}

// change yields each way to replace a number of the leaves that come before the token end.
func (r *realiser) change(e example, end, changes int, yield func(example) bool) bool {
	if changes == 0 {
		return yield(e)
	}
	for at := range end {
		for _, other := range r.substitutes(e.tokens, at) {
			changed := example{tokens: slices.Concat(e.tokens[:at], other.tokens, e.tokens[at+1:]),
				homes: slices.Concat(e.homes[:at], other.homes, e.homes[at+1:])}
			if !r.change(changed, at, changes-1, yield) {
				return false
			}
		}
	}
	return true
}

// substitutes returns operands that can stand for a leaf, the smallest first.
func (r *realiser) substitutes(tokens []token, at int) (others []example) {
	add := func(h home, tokens ...token) {
		others = append(others, example{tokens: tokens, homes: slices.Repeat([]home{h}, len(tokens))})
	}
	t := tokens[at]
	of := func(op ir.Op, typ ir.Type) token { return token{class: machine.Terminal{Op: op, Type: typ}} }
	switch op, typ := t.class.Op, t.class.Type; {
	case r.Machine == nil && r.name(t.terminal) == numberTerminal:
		for _, n := range r.numbers {
			add(global, token{terminal: t.terminal, numbers: exactly(n)})
		}
	case op == ir.JumpTable:
		const longTable = 1024
		for _, n := range append(slices.Clip(r.numbers), longTable) {
			if t.numbers = exactly(n); n > 0 && n <= longTable {
				add(global, t)
			}
		}
	case op == ir.Global || op == ir.Const:
		variable, isValue := of(ir.Global, typ), tokens[at-1].class.Op != ir.Assign
		add(local, variable)
		add(volatile, variable)
		for _, n := range r.numbers {
			if isValue && typ.IsInteger() && typ.Wrap(n) == n {
				add(global, token{class: machine.Terminal{Op: ir.Const, Type: typ}, numbers: exactly(n)})
			}
		}
		if isValue && typ == r.Machine.Layout.Pointer {
			add(global, of(ir.GlobalAddr, typ))
		}
		if add(local, of(ir.Load, typ), of(ir.Global, r.Machine.Layout.Pointer)); isValue {
			add(global, of(ir.Neg, typ), variable)
		}
	}
	return others
}

// finding merges the faults of one cause, which are in order of size, and shows the first that is real.
func (r *realiser) finding(faults []fault) Finding {
	const mostChanges, mostFaults = 2, 8
	shown := faults[0]
	shown.Input = r.text(plainExample(shown.witness))
	for changes := 0; changes <= mostChanges && !shown.Replayed; changes++ {
		for _, f := range faults[:min(len(faults), mostFaults)] {
			if f.Input, f.Replayed = r.realise(f, changes); f.Replayed {
				shown = f
				break
			}
		}
	}
	for _, g := range shown.guesses {
		condition := r.Grammar.Atoms[g.atom].Name + map[bool]string{true: " holds", false: " fails"}[g.holds]
		if !shown.Replayed && !slices.Contains(shown.Conditions, condition) {
			shown.Conditions = append(shown.Conditions, condition)
		}
	}
	var rules, missing []string
	for _, f := range faults {
		rules = append(rules, f.Rules...)
		if f.Kind == MissingRule && f.lacks != shown.lacks {
			missing = append(missing, f.lacks)
		}
	}
	rules = slices.DeleteFunc(distinct(rules), func(name string) bool { return slices.Contains(shown.Rules, name) })
	if shown.Rules = append(shown.Rules, rules...); len(rules) > 0 {
		shown.Notes = append(shown.Notes, "the same goes for "+list(rules))
	}
	if len(missing) > 0 {
		shown.Notes = append(shown.Notes, "also missing: "+list(distinct(missing)))
	}
	if shown.wanted != nil {
		shown.Stub = r.stub(*shown.wanted)
	}
	shown.Lacks = r.offerLacks(shown.absent)
	return shown.Finding
}

func distinct[T comparable](values []T) (kept []T) {
	for _, same := range groupBy(values, func(v T) T { return v }) {
		kept = append(kept, same.key)
	}
	return kept
}
