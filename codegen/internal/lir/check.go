package lir

import (
	"fmt"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Check reports the first broken invariant of a lowered function. Tests call it between passes.
func (f *Function) Check(m *machine.Machine) error {
	next := 0
	for s, statement := range f.Statements {
		if int(statement.First) != next {
			return fmt.Errorf("statement %d starts at token %d, and the one before ends at %d", s, statement.First, next)
		}
		tokens := f.TokensOf(s)
		for i := range tokens {
			if err := f.checkToken(m, tokens, i); err != nil {
				return fmt.Errorf("statement %d, token %d: %w", s, i, err)
			}
		}
		next += len(tokens)
	}
	if next != len(f.Tokens) {
		return fmt.Errorf("the statements cover %d of %d tokens", next, len(f.Tokens))
	}
	if !slices.IsSortedFunc(f.Fixed, func(a, b ir.LocalID) int { return int(f.Locals[a].Since - f.Locals[b].Since) }) {
		return fmt.Errorf("the fixed locals are out of order")
	}
	return nil
}

func (f *Function) checkToken(m *machine.Machine, statement []ir.Token, i int) error {
	token := statement[i]
	class := machine.TerminalOf(token)
	end := i + 1
	for range class.Operands() {
		if end >= len(statement) {
			return fmt.Errorf("%s lacks an operand", class)
		}
		end += int(statement[end].Span)
	}
	switch {
	case token.Op != ir.Label && !m.Admits(class):
		return fmt.Errorf("%s is not a terminal of the machine", class)
	case end-i != int(token.Span):
		return fmt.Errorf("%s has a span of %d, and covers %d", class, token.Span, end-i)
	case token.Op == ir.Call && i > 0:
		return fmt.Errorf("a call is nested")
	case token.Op == ir.LocalAddr && f.Locals[token.Local()].Kind != Memory:
		return fmt.Errorf("the address is taken of a local of kind %s", f.Locals[token.Local()].Kind)
	}
	return nil
}

// CheckAllocated is Check for a function whose variables have been given their places.
func (f *Function) CheckAllocated(m *machine.Machine) error {
	for s, statement := range f.Statements {
		if (statement.Dying|statement.Stable)&^statement.Busy != 0 || statement.Dying&statement.Stable != 0 {
			return fmt.Errorf("statement %d has registers %b busy, %b dying and %b stable", s, statement.Busy, statement.Dying, statement.Stable)
		}
		tokens := f.TokensOf(s)
		for i, token := range tokens {
			if !IsVariable(token) && token.Op != ir.LocalAddr {
				continue
			}
			if token.Op == ir.LocalAddr || Reg(token) == 0 {
				if _, housed := slices.BinarySearch(f.InMemory, token.Local()); !housed {
					return fmt.Errorf("statement %d, token %d: the local has neither a register nor a home", s, i)
				}
			} else if units := m.Registers[Reg(token)].Units; units&^f.Used != 0 || !IsDestination(tokens, i) && units&^statement.Busy != 0 {
				return fmt.Errorf("statement %d, token %d: register %s is not marked as taken", s, i, m.Registers[Reg(token)].Name)
			}
		}
	}
	return f.Check(m)
}
