package md

import (
	"go/token"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/internal/syntax"
)

// A counted loop is checked into a loop over a list, so nothing that runs or examines code needs another statement:
//
//	for i in a..b { ... }              for turn in Turns(b - a + 1) { i = a + turn; ... }
//	for i in reversed(a..b) { ... }    for turn in Turns(b - a + 1) { i = b - turn; ... }
//
// The body counts towards its routine's limit of work once for each turn that the loop could make.

// A span is the values that an int may have.
type span struct{ low, high int64 }

// countedRange returns the range of a counted loop, or nil for a loop over a list.
func (s *scope) countedRange(list *syntax.Node) (bounds *syntax.Node, downward bool) {
	for list.Use != nil && len(list.Args) == 1 && s.word(s.loop, list.Use.Word).String() == builtins[builtin.Reversed].name {
		list, downward = list.Args[0], !downward
	}
	if list.Op != ".." {
		return nil, false
	}
	return list, downward
}

func (s *scope) counted(each *syntax.Each, bounds *syntax.Node, downward bool) (code []*Stmt) {
	name, at := s.name(s.loop, each.Variable), each.Variable.Pos.Offset
	low, high := s.typed(bounds.Args[0], Int), s.typed(bounds.Args[1], Int)
	lows, lowKnown := s.spanOf(low)
	highs, highKnown := s.spanOf(high)
	turns := int64(machine.MaxTurns)
	if lowKnown && highKnown {
		turns = min(turns, highs.high-lows.low+1)
	}
	if low.Op == Literal && high.Op == Literal && low.Kind == Int && high.Kind == Int {
		switch {
		case low.Value > high.Value && bounds.Args[0].Plain() != nil && bounds.Args[1].Plain() != nil &&
			bounds.Args[0].Plain().Number != "" && bounds.Args[1].Plain().Number != "":
			s.errorf(bounds.At, "this range is empty; to count down, write reversed(%d..%d)", high.Value, low.Value)
		case low.Value > high.Value:
			return nil
		case uint64(high.Value-low.Value) >= machine.MaxTurns:
			s.errorf(bounds.At, "a loop may make at most %d turns", machine.MaxTurns)
		}
	}
	once := func(e *Expr, role string) *Expr {
		if e.Op == Literal {
			return e
		}
		v := s.addVar(name+" "+role, Int, at)
		code = append(code, &Stmt{Op: Assign, Var: v, Expr: e})
		return v.read()
	}
	low, high = once(low, "low"), once(high, "high")
	turn := s.addVar(name+" turn", Operand, at)
	value := binary(token.ADD, Int, low, fromAffix(turn.read(), Int))
	if downward {
		value = binary(token.SUB, Int, high, fromAffix(turn.read(), Int))
	}

	workBefore := s.work
	counter, body := s.loopBody(each, Int, func(v *Var) {
		if s.counters[v] = nil; lowKnown && highKnown {
			s.counters[v] = &span{lows.low, highs.high}
		}
	})
	s.addWork(int(max(turns-1, 0))*(s.work-workBefore+len(each.Tokens)), at)
	count := binary(token.ADD, Int, binary(token.SUB, Int, high, low), literal(Int, 1))
	body = append([]*Stmt{{Op: Assign, Pos: s.File.At(at), Var: counter, Expr: value}}, body...)
	return append(code, &Stmt{Op: Each, Var: turn, Expr: builtinCall(builtin.Turns, count), Body: body})
}

// spanOf bounds the sums and differences of small numbers, sizes and counters, which most ranges are made of.
func (s *scope) spanOf(e *Expr) (span, bool) {
	switch {
	case e.Op == Literal:
		return span{e.Value, e.Value}, e.Value == int64(int32(e.Value))
	case e.builtin == builtin.Width || e.builtin == builtin.SizeOf:
		return span{0, int64(ir.Quad.Size())}, true
	case e.Op == Variable && s.counters[e.Var] != nil:
		return *s.counters[e.Var], true
	case e.Op == Binary && (e.operator == token.ADD || e.operator == token.SUB):
		a, aKnown := s.spanOf(e.Args[0])
		b, bKnown := s.spanOf(e.Args[1])
		if e.operator == token.SUB {
			b = span{-b.high, -b.low}
		}
		sum := span{a.low + b.low, a.high + b.high}
		return sum, aKnown && bKnown && sum == span{int64(int32(sum.low)), int64(int32(sum.high))}
	}
	return span{}, false
}
