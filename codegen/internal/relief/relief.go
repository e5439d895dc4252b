// Package relief changes a function whose matching ran short of registers, so that the next round does not.
//
// Variables get registers first, and expressions what is left. The matcher never backs up: it notes each
// shortage and goes on, and the function is allocated and matched again with these remedies, mildest first.
//
//   - A rule needed a register that a variable had: variables are kept out of it in that statement.
//   - A rule found no register at all: variables are kept out of every one in that statement. If that is not
//     enough, it is flattened, a step further each round, until each operator stands alone between operands in memory.
//     As the last resort, it also has the registers of the arguments and results that are under way.
//   - An operand was spilled while it waited: it is computed into memory by a statement of its own.
//     The matcher then sees memory, and a rule that takes memory uses it there.
//
// So a description that can match each operator alone, with its operands in memory, never runs out of registers.
// Package proof finds out whether it can.
package relief

import (
	"math/bits"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// A Plan is the course of the rounds over one function.
type Plan struct {
	Function    *lir.Function // to allocate next
	InRegisters bool          // whether its variables may be

	machine     *machine.Machine
	prices      *price.List
	rounds      int // that were of no use
	spillRounds int
	madeRoom    bool
}

// NewPlan returns the plan for the first round.
func NewPlan(m *machine.Machine, prices *price.List, f *lir.Function, inRegisters bool) Plan {
	return Plan{Function: f, InRegisters: inRegisters, machine: m, prices: prices}
}

// Each remedy can uncover another shortage. So that time stays linear, they get blunter after so many rounds.
const (
	clearStatementsAfter = 5
	clearFunctionAfter   = 12
	flattenFunctionAfter = 24
	mostSpillRounds      = 2
)

// Revise takes in the shortages of a round over matched, and reports whether there is to be another.
// It returns the error of one that has no remedy.
func (p *Plan) Revise(matched *lir.Function, shortages []lir.Shortage) (again bool, err *source.Error) {
	if len(shortages) == 0 {
		return false, nil
	}
	f := p.Function
	tooComplex, spilled := map[int32]bool{}, map[int32][]int32{}
	inRegisters, cleared := p.InRegisters, map[int32]bool{}
	for _, shortage := range shortages {
		statement := &f.Statements[shortage.Statement]
		switch {
		case shortage.Kind == lir.Spilled:
			spilled[shortage.Statement] = append(spilled[shortage.Statement], shortage.Token)
		case shortage.Kind == lir.Displaced && !inRegisters:
			// What was in the way was an argument or a result that is no longer needed.
		case shortage.Kind == lir.Displaced && p.rounds < clearStatementsAfter:
			statement.Reserved, again = statement.Reserved|shortage.Units, true
		case inRegisters && (shortage.Kind == lir.Displaced || cleared[shortage.Statement] || statement.Reserved != lir.AllUnits && shortage.Units != 0):
			statement.Reserved, cleared[shortage.Statement], again = lir.AllUnits, true, true
		case statement.Flatness < lir.LastResort:
			tooComplex[shortage.Statement], again = true, true
		case inRegisters:
			p.InRegisters, again = false, true
		default:
			err = shortage.Err
		}
	}
	switch {
	case err != nil && !again:
		return false, err
	case again:
		if p.rounds++; p.rounds == clearFunctionAfter {
			p.InRegisters = false
		}
		if len(tooComplex) > 0 {
			p.Function = flatten(f, func(s int32) (lir.Flatness, []int32) {
				if p.rounds >= flattenFunctionAfter {
					return lir.LastResort, nil
				} else if tooComplex[s] {
					return f.Statements[s].Flatness + 1, nil
				}
				return lir.AsWritten, nil
			})
		}
	case p.InRegisters && !p.madeRoom && p.makeRoom(matched, shortages):
		p.madeRoom, again = true, true
	case p.spillRounds < mostSpillRounds && p.chooseHoists(matched, spilled):
		p.spillRounds, again = p.spillRounds+1, true
		p.Function = flatten(f, func(s int32) (lir.Flatness, []int32) { return lir.AsWritten, spilled[s] })
	}
	return again, nil
}

// makeRoom tells the allocator of the statements that would spill less if variables had fewer registers, and reports whether there is one.
func (p *Plan) makeRoom(matched *lir.Function, shortages []lir.Shortage) (found bool) {
	busy := make([]machine.Units, len(p.Function.Statements))
	for _, statement := range matched.Statements {
		busy[statement.Ordinal] = statement.Busy
	}
	for _, shortage := range shortages {
		variables := busy[shortage.Statement] & shortage.Units &^ p.Function.FixedUnits(p.machine, shortage.Statement)
		room, crowding := int32(bits.OnesCount64(uint64(variables)))-shortage.Waiting, &p.Function.Statements[shortage.Statement].Crowding
		if variables != 0 && (crowding.Units == 0 || room < crowding.Room) {
			*crowding, found = lir.Crowding{Units: shortage.Units, Room: room}, true
		}
	}
	return found
}

// chooseHoists turns the tokens of spilled operands from the matched function's into the planned one's, and
// drops those that would not stay in memory: some rules load every operand as they meet it. It reports whether any is left.
func (p *Plan) chooseHoists(matched *lir.Function, spilled map[int32][]int32) (found bool) {
	for s, statement := range matched.Statements {
		combined := matched.TokensOf(s)
		if combined[0].Op.IsPair() {
			delete(spilled, statement.Ordinal) // it stands for several
		}
		if spilled[statement.Ordinal] == nil || s+1 < len(matched.Statements) && matched.Statements[s+1].Ordinal == statement.Ordinal {
			continue // a move for the statement comes before it
		}
		var origins []int32
		for at, token := range combined {
			if origins = append(origins, int32(at)); at > 0 {
				origins[at] = origins[at-1] + 1
			}
			if token.Op == ir.PostInc || token.Op == ir.PreDec {
				origins[at]++ // it was a load and a variable
			}
		}
		var hoists []int32
		tokens := p.Function.TokensOf(int(statement.Ordinal))
		for _, at := range spilled[statement.Ordinal] {
			// What waits is a first operand, so its operator is the token before it.
			if o := int(origins[at]); at > 0 && tokens[o].Span > 1 && tokens[o-1].Span > tokens[o].Span+1 && p.prices.Of(tokens, o-1, o, false).Waits {
				hoists = append(hoists, origins[at])
			}
		}
		spilled[statement.Ordinal], found = hoists, found || hoists != nil
	}
	return found
}
