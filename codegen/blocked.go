package codegen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// A failure to compile or match is one of these, by errors.Is, if the matcher did not finish.
var (
	ErrBlocked   = machine.ErrBlocked
	ErrLoops     = machine.ErrLoops
	ErrRegisters = machine.ErrRegisters
)

// blocked reports that no move is possible, and which rules came closest.
func (s *selection) blocked() *source.Error {
	const shown = 6
	var cause machine.BlockedError
	if s.module != nil && s.parser.Input[s.parser.Next] != End {
		cause.At = machine.TerminalOf(s.state.Function().Tokens[s.parser.Next])
	}
	err := s.matchError(cause, "the matcher blocks at "+s.lookaheadName())
	var near []nearMiss
	for _, item := range s.parser.Items() {
		if miss, ok := s.explain(item); ok {
			near = append(near, miss)
		}
	}
	slices.SortStableFunc(near, func(a, b nearMiss) int { return cmp.Compare(b.closeness, a.closeness) })
	if len(near) > 0 {
		err.Notef("the rules that came closest:")
	}
	for _, miss := range near[:min(len(near), shown)] {
		err.Notes = append(err.Notes, miss.lines...)
	}
	if len(near) > shown {
		err.Notef("  and %d more", len(near)-shown)
	}
	return err
}

type nearMiss struct {
	lines     []string
	closeness int
}

// explain says why an item cannot go on. A refusal ranks above any mismatch, then the longer match.
func (s *selection) explain(item Item) (nearMiss, bool) {
	rule := &s.target.Grammar.Rules[item.Rule]
	if rule.Hidden {
		return nearMiss{}, false
	}
	right := rule.Symbols[1:]
	closeness, reason := int(item.Dot), "cannot be followed by "+s.lookaheadName()
	mayContinue := true
	if item.Dot < rule.Length {
		next := right[item.Dot]
		reason = "needs " + next + " next"
		isTerminal := slices.ContainsFunc(s.target.Grammar.Terminals, func(t Terminal) bool { return t.Name == next })
		if mayContinue = !isTerminal || next == s.lookaheadName(); isTerminal && mayContinue {
			reason = "could go on, but " + next + " is nonassoc"
		}
	}
	refusal := slices.IndexFunc(rule.Guards, func(guard Guard) bool { return mayContinue && guard.At == item.Dot && !guard.Holds(s.Gen) })
	if _, hasTop := s.parser.Top(); refusal >= 0 {
		closeness, reason = closeness+1<<20, "refused by "+rule.Guards[refusal].Text
	} else if item.Dot == 0 && hasTop {
		return nearMiss{}, false
	}
	dotted := strings.Join(slices.Concat(right[:item.Dot], []string{"."}, right[item.Dot:]), " ")
	return nearMiss{closeness: closeness, lines: []string{
		fmt.Sprintf("  %s (%s): %s -> %s", rule.Name, s.target.placeOf(rule), rule.Symbols[0], dotted),
		"    " + reason,
	}}, true
}

func (s *selection) looping() *source.Error {
	var cycle []string
	for _, id := range s.parser.Cycle() {
		rule := &s.target.Grammar.Rules[id]
		if step := fmt.Sprintf("%s (%s)", rule.Name, s.target.placeOf(rule)); !slices.Contains(cycle, step) {
			cycle = append(cycle, step)
		}
	}
	return s.matchError(ErrLoops, "the matcher loops before "+s.lookaheadName()).
		Notef("these rules follow one another without end: %s", strings.Join(cycle, ", "))
}

func (s *selection) matchError(cause error, message string) *source.Error {
	err, at := &source.Error{Message: message, Cause: cause}, s.parser.Next
	if s.module == nil {
		return s.locate(err, at)
	} else if s.parser.Input[at] == End {
		at--
	}
	f := s.state.Function()
	statement := s.module.Statement(f.IR(s.machine), int(f.StatementAt(at).First))
	const longest = 300
	if len(statement) > longest {
		statement = statement[:longest] + "..."
	}
	return s.locate(err, at).Notef("in the statement  %s", statement)
}

func (s *selection) lookaheadName() string {
	switch terminal := s.parser.Input[s.parser.Next]; {
	case terminal == End:
		return "the end of the input"
	case terminal != s.target.Grammar.unknown():
		return s.target.Grammar.Terminals[terminal].Name
	}
	return machine.TerminalOf(s.state.Function().Tokens[s.parser.Next]).String() + ", which no rule mentions"
}
