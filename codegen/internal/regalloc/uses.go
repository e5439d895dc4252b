package regalloc

import (
	"github.com/affix/affix/codegen/internal/combine"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

type use struct {
	*price.Use
	variable        variableID
	at              point
	token, operator int32       // within the statement
	tie             price.Price // what it saves to share a register with the partner
	partner         useID       // the other side of a move, plus one; they do best in one register
	fixed           machine.Reg // the same, if that side is an argument or a result
	reg             machine.Reg // as allocated

	isRepeated bool // its statement reads the variable more than once
	isLast     bool // the value is not needed afterwards
}

func (u *use) writes() bool { return u.at%2 == 1 }

func (l *liveness) usesIn(statement int32) []use {
	return l.uses[l.firstUse[statement]:l.firstUse[statement+1]]
}

func (l *liveness) findUses(f *lir.Function, s int32) {
	tokens := f.TokensOf(int(s))
	for parent, token := range tokens {
		if token.Op == ir.LocalAddr {
			l.hasFrame = true
		}
		for at := parent + 1; at < parent+int(token.Span); at += int(tokens[at].Span) {
			if tokens[at].Op == ir.Local {
				l.addUse(f, s, tokens, parent, at)
			}
		}
	}
	if tokens[0].Op == ir.Assign && tokens[1].Op == ir.Local {
		l.pair(f, s, tokens)
	}
}

func (l *liveness) addUse(f *lir.Function, s int32, tokens []ir.Token, parent, at int) {
	id := tokens[at].Local()
	local := &f.Locals[id]
	registers := l.prices.Registers[local.Type]
	if local.IsPointer {
		registers = l.prices.Registers[ir.Ptr]
	}
	if local.Kind != lir.Movable || len(registers) == 0 {
		return
	}
	if l.variableOf[id] == 0 {
		l.variables = append(l.variables, variable{local: id, registers: registers})
		l.variableOf[id] = variableID(len(l.variables))
	}
	u := use{variable: l.variableOf[id] - 1, at: before(s), token: int32(at), operator: int32(parent)}
	v := &l.variables[u.variable]
	if v.useCount++; lir.IsDestination(tokens, at) {
		u.at = after(s)
	} else {
		if v.lastRead > l.firstUse[s] {
			u.isRepeated, l.uses[v.lastRead-1].isRepeated = true, true
		}
		v.lastRead = useID(len(l.uses)) + 1
	}
	l.uses = append(l.uses, u)
}

// pair makes partners of an assignment's destination and its leftmost operand, which two-address code copies there.
func (l *liveness) pair(f *lir.Function, s int32, tokens []ir.Token) {
	at := 2
	for tokens[at].Span > 1 && tokens[at].Op != ir.Load {
		at++
	}
	if tokens[at].Op != ir.Local || tokens[at].Value == tokens[1].Value {
		return
	}
	var to, from useID
	for u := l.firstUse[s]; int(u) < len(l.uses); u++ {
		if token := int(l.uses[u].token); token == 1 {
			to = u + 1
		} else if token == at {
			from = u + 1
		}
	}
	source := &f.Locals[tokens[at].Local()]
	if from != 0 {
		l.uses[from-1].partner, l.uses[from-1].fixed = to, f.Locals[tokens[1].Local()].Reg
	}
	if to != 0 {
		l.uses[to-1].partner, l.uses[to-1].fixed = from, source.Reg
		if at == 2 && source.SharesHome(&f.Locals[tokens[1].Local()]) {
			l.uses[to-1].Use = &l.prices.Moves[source.Type].Fetch
		}
	}
}

func (l *liveness) price(f *lir.Function) {
	for i := range l.uses {
		u := &l.uses[i]
		s := int(u.at.statement())
		tokens := f.TokensOf(s)
		if len(tokens) == 5 && u.writes() && s+1 < len(f.Statements) {
			if counter, ok := l.prices.OfCounter(tokens, f.TokensOf(s+1)); ok {
				u.Use, l.usesIn(int32(s) + 1)[0].Use = counter, &price.Free
			}
		}
		if u.Use == nil {
			u.Use = l.prices.Of(tokens, int(u.operator), int(u.token), u.isLast && !u.isRepeated)
		}
		if u.partner != 0 || u.fixed != 0 {
			u.tie = l.prices.Of(tokens, 0, 1, false).Tie
		}
		if u.Folded != nil && combine.MayFold(l.machine, f, s, l.matches) {
			u.Use = u.Folded
		}
	}
}
