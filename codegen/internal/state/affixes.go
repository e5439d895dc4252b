package state

import (
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// affixes is the value stack of the LR parse, and how far the parse has come.
type affixes struct {
	values        []operand.Operand
	upcoming      int // the statement after the one whose first token was shifted last
	sentenceStart int // the first statement since the last label

	// While an action runs:
	acting  bool
	handle  int     // where its affixes start in values
	context []int32 // the depths of those below that it reads
	yielded []operand.Operand
}

// Affixes returns the stack, bottom first.
func (s *State) Affixes() []operand.Operand { return s.values }

// Affix returns the affix depth places down the stack; the top is 1.
func (s *State) Affix(depth int) operand.Operand { return s.values[len(s.values)-depth] }

// BeginSentence empties the stack.
func (s *State) BeginSentence() { s.values, s.sentenceStart = s.values[:0], s.upcoming }

// Anticipate comes before the action of an empty rule, whose code may precede the statement that starts at the look-ahead.
func (s *State) Anticipate(at int) {
	switch {
	case !s.startsStatement(at):
	case s.upcoming == s.sentenceStart:
		s.beginStatement()
	default:
		// The rule could as well be the end of the statement before.
		s.busy |= s.function.Statements[s.upcoming].Busy
	}
}

func (s *State) startsStatement(at int) bool {
	statements := s.function.Statements
	return s.upcoming < len(statements) && int(statements[s.upcoming].First) == at
}

// PassLabel steps over a statement that defines a label.
func (s *State) PassLabel() { s.upcoming++ }

// Statement returns the one whose first token was shifted last, or nil.
func (s *State) Statement() *lir.Statement {
	if s.upcoming == 0 {
		return nil
	}
	return &s.function.Statements[s.upcoming-1]
}

// Shift takes in a token.
func (s *State) Shift(at int, hasAffix bool) {
	if s.startsStatement(at) {
		s.beginStatement()
	}
	if !hasAffix {
		return
	}
	x := s.Operand(at)
	if x.Base()&operand.Owned != 0 {
		s.takeOver(x.Base().Units(s.machine), len(s.values))
	} else if s.known != 0 && s.isHoistedToWait(at) {
		s.known = 0 // or it would wait in the register that it was stored from, and be spilled again
	}
	s.values = append(s.values, x)
}

func (s *State) isHoistedToWait(at int) bool {
	tokens := s.function.Tokens[at:]
	return tokens[0].Op == ir.Local && s.function.Locals[tokens[0].Local()].Kind == lir.Spill &&
		len(tokens) > 1 && machine.TerminalOf(tokens[1]).Kind() == machine.ComputedOperand
}

// BeginAction makes ready the top few affixes, and those at the depths of context, for a rule's action.
func (s *State) BeginAction(takes int, context []int32) {
	s.acting, s.handle, s.context, s.yielded = true, len(s.values)-takes, context, s.yielded[:0]
	if s.waiting > 0 {
		s.reloadHandle()
	}
}

// Yield gives the rule's left side its next affix.
func (s *State) Yield(x operand.Operand) { s.yielded = append(s.yielded, x) }

// EndAction replaces the right side's affixes by the left side's.
func (s *State) EndAction() {
	s.values = operand.Append(s.values[:s.handle], s.yielded)
	if s.held|s.fresh != 0 {
		s.releaseHandle()
	}
	s.acting = false
}

// Settle gives the affix at index the type of its nonterminal, which covers the tokens from first up to end,
// and the volatility of the load that it stands for. A plain nonterminal is one that is called just as the type is.
func (s *State) Settle(index int, t ir.Type, first, end int32, isPlain bool) {
	x := &s.values[index]
	if *x = x.As(t); first == end {
		return
	}
	switch token := &s.function.Tokens[first]; {
	case token.Volatile && x.IsMemory():
		*x = x.Accessed(t, true)
	case isPlain && x.IsTemporary() && x.Base()&operand.Spilled == 0 && token.Span == end-first:
		s.holders[lowestUnit(x.Units(s.machine))].operand = first
	}
}

// Operand returns what is known of the operand that starts at a token.
// A leaf is itself, a load is memory, and any other computation is a temporary.
func (s *State) Operand(at int) operand.Operand {
	if at >= len(s.function.Tokens) {
		return operand.Operand{}
	}
	token := s.function.Tokens[at]
	switch machine.TerminalOf(token).Kind() {
	case machine.NumberOperand:
		return operand.Constant(token.Type, 0, token.Value)
	case machine.VariableOperand:
		if token.Op == ir.Local {
			return s.variableAt(at)
		}
		return s.routines.Global(operand.Constant(ir.Void, operand.SymbolName(token.Symbol()), 0)).Accessed(token.Type, token.Volatile)
	case machine.SymbolOperand:
		return operand.Constant(token.Type, operand.SymbolName(token.Symbol()), token.Type.Wrap(int64(token.Offset())))
	case machine.FrameOperand:
		if s.function.AsMatched(token).Op == ir.GlobalAddr {
			return operand.Constant(token.Type, operand.FrameName(s.function.ID), token.Type.Wrap(s.offsets[token.Local()]+int64(token.Offset())))
		}
		return s.homes[token.Local()].Displaced(s.machine, int64(token.Offset()))
	case machine.LabelOperand:
		return operand.Label(token.Label())
	case machine.PointerOperand:
		return operand.Register(operand.Holding(lir.Reg(token)), s.machine.Layout.Pointer)
	case machine.TableOperand:
		return operand.Constant(ir.Void, operand.TableName(token.Value), int64(len(s.function.Tables[token.Value])))
	case machine.LoadedOperand:
		return operand.Memory(s.machine, machine.UnparsedMode, operand.Operand{}, 0, 0, 0).Accessed(token.Type, token.Volatile)
	case machine.ComputedOperand:
		return operand.Register(operand.Unparsed, token.Type)
	}
	return operand.Operand{}
}

// variableAt returns where a Local token is. At its last use, a variable's register is a temporary.
func (s *State) variableAt(at int) operand.Operand {
	token := s.function.Tokens[at]
	r := operand.Holding(lir.Reg(token))
	if r == 0 {
		return s.homes[token.Local()].Accessed(token.Type, token.Volatile)
	}
	for _, p := range s.parked {
		if p.local == token.Local() {
			return p.slot
		}
	}
	if r.Units(s.machine)&s.dying != 0 {
		first := int(s.Statement().First)
		if statement := s.function.Tokens[first:]; !lir.IsDestination(statement, at-first) && at-first < int(statement[0].Span) {
			r |= operand.Owned
		}
	}
	return operand.Register(r, token.Type)
}
