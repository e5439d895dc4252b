package codegen

import (
	"errors"
	"slices"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/matcher"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A selection is the matcher's client: it runs the grammar's predicates and actions on the state.
type selection struct {
	*Gen
	words []source.Pos // of a bare grammar's tokens, then of their end
}

func (s *selection) Ask(atom AtomID) bool { return s.target.Grammar.Atoms[atom].Holds(s.Gen) }

func (s *selection) Shift() {
	at := s.parser.Next
	s.state.Shift(at, s.target.Grammar.Terminals[s.parser.Input[at]].HasAffix)
}

func (s *selection) Reduce(id RuleID, first int32) {
	g := s.Gen
	rule := &g.target.Grammar.Rules[id]
	handle := len(g.state.Affixes()) - int(rule.Takes)
	if rule.Action != nil {
		if g.rule = rule; rule.Length == 0 {
			g.state.Anticipate(g.parser.Next)
		}
		g.state.BeginAction(int(rule.Takes), rule.Context)
		rule.Action(g)
		g.state.EndAction()
		g.rule = nil
	}
	if rule.Type != ir.Void {
		g.state.Settle(handle, rule.Type, first, int32(g.parser.Next), g.target.isPlain[id])
	}
}

// begin puts the parser, the state and the listing at the start of an allocated function.
func (s *selection) begin(f *lir.Function) {
	input := slices.Grow(s.parser.Input[:0], len(f.Tokens)+1)
	for _, token := range f.Tokens {
		input = append(input, s.target.terminalOf(f.AsMatched(token)))
	}
	s.parser.Input, s.parser.Next = append(input, End), 0
	s.state.Begin(f)
	s.code.Clear(f.Labels)
}

// matchFunction matches each run of statements between labels. It goes
// on past those that run out of registers, which the state keeps note of.
func (s *selection) matchFunction(client matcher.Client) *source.Error {
	for tokens := s.state.Function().Tokens; s.parser.Next < len(tokens); {
		first := s.parser.Next
		if tokens[first].Op == ir.Label {
			s.passLabel()
		} else if err := s.catch(func() *source.Error { return s.matchSentence(client) }); err == nil {
			continue
		} else if errors.Is(err, ErrRegisters) {
			s.parser.Next = s.state.Abandon(err, first)
		} else if s.state.IsRight() {
			return err
		} else {
			break // it may come of the shortages
		}
	}
	return nil
}

func (s *selection) passLabel() {
	s.Place(Operand(operand.Label(s.state.Function().Tokens[s.parser.Next].Label())))
	s.state.PassLabel()
	s.parser.Next++
}

func (s *selection) parse(client matcher.Client) matcher.Outcome {
	s.state.BeginSentence()
	return s.parser.Sentence(client)
}

func (s *selection) matchSentence(client matcher.Client) *source.Error {
	switch s.parse(client) {
	case matcher.Blocked:
		return s.blocked()
	case matcher.Looping:
		return s.looping()
	}
	return nil
}

// catch returns the error that f returns or raises. One that has no position is put at the statement in hand.
func (s *selection) catch(f func() *source.Error) (err *source.Error) {
	if raised := fault.Catch(func() { err = f() }); raised != nil {
		if err = raised; !err.Pos.IsValid() {
			s.locate(err, max(s.parser.Next-1, 0))
		}
		if s.rule != nil {
			err.Notef("in rule %s (%s)", s.rule.Name, s.target.placeOf(s.rule))
		}
		s.unwound()
	}
	return err
}

// asError keeps a nil pointer from becoming an error.
func asError(err *source.Error) error {
	if err == nil {
		return nil
	}
	return err
}

// locate gives an error the position that a token came from.
func (s *selection) locate(err *source.Error, token int) *source.Error {
	if s.module == nil && s.words == nil {
		return err.Notef("at token %d", token)
	} else if s.module == nil {
		err.Pos = s.words[min(token, len(s.words)-1)]
		return err
	}
	function := &s.module.Symbols[s.printer.Function]
	if err.Pos = function.Pos; s.parser.Next > 0 {
		f := s.state.Function()
		err.Pos = f.PosOf(f.StatementAt(token).Origin)
	}
	if !err.Pos.IsValid() {
		err.Notef("in function %s", function.Name)
	}
	return err
}
