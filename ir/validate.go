package ir

import (
	"fmt"
	"math"

	"github.com/affix/affix/ir/source"
)

// Validate returns the first fault of the module, as a *[source.Error], or nil if it has none.
// It takes time in proportion to the module's size. What depends on the target is left to [Layout.Check].
func (m *Module) Validate() error {
	v := validator{module: m, names: make(map[string]bool)}
	for i := range m.Symbols {
		if fault := v.symbolFault(&m.Symbols[i]); fault != "" {
			return source.Errorf(m.Symbols[i].Pos, "%s", fault)
		}
	}
	for i := range m.Symbols {
		s := &m.Symbols[i]
		if s.Func == nil {
			continue
		}
		if at, fault := v.bodyFault(s.Func); fault != "" {
			return s.errorAt(at, fault)
		}
	}
	return nil
}

// errorAt reports a fault of Body[token], or of the function as a whole if token is negative.
func (s *Symbol) errorAt(token int, fault string) error {
	if pos := s.Func.PosOf(token); pos.IsValid() {
		return source.Errorf(pos, "%s", fault)
	}
	if token < 0 {
		return source.Errorf(s.Pos, "in %s: %s", s.Name, fault)
	}
	return source.Errorf(s.Pos, "in %s, at token %d: %s", s.Name, token, fault)
}

type validator struct {
	module   *Module
	names    map[string]bool
	function *Function
	defined  []bool // by LabelID
}

// nameFault checks a name and adds it to those seen.
func nameFault(kind, name string, seen map[string]bool) string {
	if !isName(name) {
		return fmt.Sprintf(`%q cannot name a %s: a name has letters, digits, "_" and ".", and starts with a letter or "_"`, name, kind)
	}
	if seen[name] {
		return fmt.Sprintf("there is more than one %s named %s", kind, name)
	}
	seen[name] = true
	return ""
}

func (v *validator) symbolFault(s *Symbol) string {
	if fault := nameFault("symbol", s.Name, v.names); fault != "" {
		return fault
	}
	if s.Section != "" {
		if fault := sectionFault(s.Section); fault != "" {
			return fault
		}
	}
	switch {
	case s.Linkage > External:
		return s.Name + " has no valid linkage"
	case (s.Func == nil) == (s.Data == nil):
		return s.Name + " must be either a function or data"
	case s.Func != nil:
		if fault := headFault(s.Func, s.Linkage == External); fault != "" {
			return "in " + s.Name + ": " + fault
		}
		return handlerFault(s.Name, s.Func)
	}
	for i, d := range s.Data.Init {
		if !v.validDatum(d) {
			return fmt.Sprintf("item %d of the initial data of %s is malformed", i+1, s.Name)
		}
	}
	return dataFault(s)
}

// validDatum also insists that the fields a kind does not use are zero.
func (v *validator) validDatum(d Datum) bool {
	switch d.Kind {
	case Number:
		return d.Type.isValue() && (d.Type.IsFloat() || d.Type.Wrap(d.Value) == d.Value) && d.Symbol == 0 && d.Bytes == ""
	case Address:
		return within(int64(d.Symbol), len(v.module.Symbols)) && d.Value == Long.Wrap(d.Value) && d.Bytes == "" &&
			(d.Type == Void || d.Type == Ptr)
	case Zeros:
		return d.Value >= 0 && d.Value <= maxBytes && d == Datum{Kind: Zeros, Value: d.Value}
	}
	return d == Datum{Kind: Text, Bytes: d.Bytes}
}

func within(id int64, length int) bool { return uint64(id) < uint64(length) }

// headFault checks all of a function but its statements.
func headFault(f *Function, external bool) string {
	switch {
	case f.Result != Void && !f.Result.isValue():
		return "the result has no valid type"
	case f.Params < 0 || f.Params > len(f.Locals):
		return "there are more parameters than locals"
	case external && len(f.Body)+len(f.Labels)+len(f.Locals) > f.Params:
		return "an external function has only parameters"
	case len(f.Body) > math.MaxInt32:
		return "the body is too long"
	}
	for i, o := range f.Origins {
		if !within(int64(o.Token), len(f.Body)) || i > 0 && o.Token < f.Origins[i-1].Token {
			return "the origins are out of order or past the body"
		}
	}
	seen := make(map[string]bool, len(f.Labels))
	for _, name := range f.Labels {
		if fault := nameFault("label", name, seen); fault != "" {
			return fault
		}
	}
	return localsFault(f)
}

func localsFault(f *Function) string {
	seen, bytes := make(map[string]bool, len(f.Locals)), int64(0)
	for i, local := range f.Locals {
		if fault := nameFault("local", local.Name, seen); fault != "" {
			return fault
		}
		if fault := storageFault(local.Name, local.Storage, false); fault != "" {
			return fault
		}
		if local.Array && i < f.Params {
			return "the parameter " + local.Name + " is an array"
		}
		if bytes += local.largestSize(); bytes > maxBytes {
			return frameTooLarge
		}
	}
	return ""
}
