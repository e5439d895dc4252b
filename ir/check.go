package ir

import (
	"fmt"
	"math"

	"github.com/affix/affix/ir/source"
)

// Check returns the first thing in a valid module that the target cannot hold, as a *[source.Error]:
// a type that it lacks, a floating constant out of range, initial data that overflows
// its variable, or a variable or frame too large for its addresses.
func (l *Layout) Check(m *Module) error {
	var isPlain [NumTypes]bool // the target has it, and every constant of it
	for t := range Type(NumTypes) {
		isPlain[t] = t == Void || l.Has(t) && !t.IsFloat()
	}
	for i := range m.Symbols {
		s := &m.Symbols[i]
		if fault := l.symbolFault(s); fault != "" {
			return source.Errorf(s.Pos, "%s", fault)
		}
		if s.Func == nil {
			continue
		}
		for at, t := range s.Func.Body {
			if isPlain[t.Type] || l.Has(t.Type) && t.Op != Const {
				continue
			}
			if fault := l.valueFault(t.Type, t.Value); fault != "" {
				return s.errorAt(at, fault)
			}
		}
	}
	return nil
}

func (l *Layout) valueFault(t Type, value int64) string {
	if !l.Has(t) {
		return fmt.Sprintf("the target has no type %s", t)
	}
	if !l.Representable(t, value) {
		return fmt.Sprintf("%g is out of the range of the target's %s", math.Float64frombits(uint64(value)), t)
	}
	return ""
}

func (l *Layout) symbolFault(s *Symbol) string {
	if s.Linkage == External {
		return "" // its uses are checked
	}
	if s.Func != nil {
		if s.Func.Result != Void && !l.Has(s.Func.Result) {
			return l.valueFault(s.Func.Result, 0)
		}
		return l.variablesFault(s.Name, s.Func.Locals)
	}
	if fault := l.variablesFault(s.Name, []Variable{{Storage: s.Data.Storage}}); fault != "" {
		return fault
	}
	for _, d := range s.Data.Init {
		if d.Kind == Number {
			if fault := l.valueFault(d.Type, d.Value); fault != "" {
				return fault
			}
		}
	}
	return l.overflowFault(s)
}

func (l *Layout) variablesFault(owner string, variables []Variable) string {
	bytes := int64(0)
	for _, v := range variables {
		if !l.Has(v.Type) {
			return l.valueFault(v.Type, 0)
		}
		bytes += v.Count * int64(l.Size(v.Type))
	}
	if uint64(bytes) > l.Pointer.Unsigned(-1) {
		return fmt.Sprintf("%s needs %d bytes, more than the target can address", owner, bytes)
	}
	return ""
}
