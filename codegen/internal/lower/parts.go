package lower

import (
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
)

// A huge function is lowered a part at a time, and each part goes through the other passes on its own, so that
// working memory stays small. Control passes between parts only at boundaries, where variables are in memory.
// A branch to another part goes by way of a stub, so that a loop with a way out keeps its registers:
//
//	up: ...                    _label7:                 # Entry
//	    < x 0 elsewhere    up: ...
//	    > x 9 up               < x 0 _label8
//	                           > x 9 up
//	                           goto _label9
//	                           _label8: goto elsewhere  # Exit
//	                           _label9:                 # Exit

const (
	hugeFunction = 1 << 16 // tokens
	partLength   = 1 << 13
)

// IsHuge reports whether a function is lowered in parts.
func IsHuge(function *ir.Symbol) bool { return len(function.Func.Body) > hugeFunction }

// A span is the source's tokens from first up to end.
type span struct{ first, end int32 }

func (s *span) include(token int) {
	if s.end == 0 {
		s.first = int32(token)
	}
	s.end = int32(token) + 1
}

func (s span) has(inner span) bool { return s.first <= inner.first && inner.end <= s.end }

// mentions says where a huge function names each of its locals and labels.
type mentions struct {
	locals, labels []span
	definitions    []span // of the labels
}

func mentionsIn(f *ir.Function) mentions {
	m := mentions{make([]span, len(f.Locals)), make([]span, len(f.Labels)), make([]span, len(f.Labels))}
	for id := range f.Params {
		m.locals[id].include(0)
	}
	for at, token := range f.Body {
		switch token.Op {
		case ir.Local:
			m.locals[token.Local()].include(at)
		case ir.Label:
			m.definitions[token.Label()].include(at)
			fallthrough
		case ir.LabelRef:
			m.labels[token.Label()].include(at)
		}
	}
	return m
}

// partAt returns the part that starts at a token. It ends, if it can, where no short jump crosses.
func (m *mentions) partAt(body []ir.Token, first int) span {
	at, crossedUntil := first, 0
	for at < len(body) && at < first+2*partLength && (at < first+partLength || at < crossedUntil) {
		for _, token := range body[at:][:body[at].Span] {
			if token.Op != ir.Label && token.Op != ir.LabelRef {
				continue
			} else if jumps := m.labels[token.Label()]; jumps.end-jumps.first < partLength {
				crossedUntil = max(crossedUntil, int(jumps.end))
			}
		}
		at += int(body[at].Span)
	}
	return span{int32(first), int32(at)}
}

func (l *Lowerer) addLabel(label ir.LabelID, boundary lir.Boundary) {
	l.add(ir.Token{Op: ir.Label, Value: int64(label)})
	l.f.Statements[len(l.f.Statements)-1].Boundary = boundary
}

// seal marks the boundaries of the part just lowered, and the variables that it shares with others.
func (l *Lowerer) seal(part span, isLast bool) {
	m, f := &l.mentions, &l.f
	isForeign := func(label ir.LabelID) bool { return int(label) < len(m.labels) && !part.has(m.definitions[label]) }
	var foreign []ir.LabelID
	stubs := map[ir.LabelID]ir.LabelID{}
	viaStub := func(label ir.LabelID) ir.LabelID {
		if !isForeign(label) {
			return label
		} else if _, known := stubs[label]; !known {
			foreign, stubs[label] = append(foreign, label), l.newLabel()
		}
		return stubs[label]
	}
	for s := range f.Statements {
		tokens := f.TokensOf(s)
		for i, token := range tokens {
			switch id := token.Value; {
			case token.Op == ir.Local && int(id) < len(m.locals):
				f.Locals[id].IsShared = !part.has(m.locals[id])
			case token.Op == ir.Label && int(id) < len(m.labels) && !part.has(m.labels[id]):
				f.Statements[s].Boundary = lir.Entry
			case token.Op == ir.LabelRef && tokens[0].Op == ir.Goto && isForeign(token.Label()):
				f.Statements[s].Boundary = lir.Exit
			case token.Op == ir.LabelRef:
				tokens[i].Value = int64(viaStub(token.Label()))
			}
		}
	}
	for _, table := range f.Tables {
		for i, label := range table {
			table[i] = viaStub(label)
		}
	}
	end := l.newLabel()
	if len(foreign) > 0 {
		l.jump(end)
	}
	for _, label := range foreign {
		l.addLabel(stubs[label], lir.Inside)
		l.jump(label)
		f.Statements[len(f.Statements)-1].Boundary = lir.Exit
	}
	if isLast {
		l.addLabel(end, lir.Inside)
	} else {
		l.addLabel(end, lir.Exit)
	}
}
