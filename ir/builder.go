package ir

import (
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/ir/source"
)

// A Builder makes a module for a front end. No method but [Builder.Finish] returns
// an error: the first fault is kept, with the position last given to [Builder.At].
type Builder struct {
	module    Module
	symbols   map[string]SymbolID
	names     namespace
	functions []*FuncBuilder
	pos       source.Pos
	err       error
}

// A Signature is the type of a function.
type Signature struct {
	Result   Type // Void for none
	Params   []Type
	Variadic bool
}

// NewBuilder returns a builder of an empty module.
func NewBuilder() *Builder {
	return &Builder{symbols: map[string]SymbolID{}, names: namespace{}}
}

// At sets the source position of the declarations and statements that follow.
func (b *Builder) At(pos source.Pos) { b.pos = pos }

func (b *Builder) fail(format string, args ...any) {
	if b.err == nil {
		b.err = source.Errorf(b.pos, format, args...)
	}
}

// Finish returns the module, which is valid, or the first fault. The builder is of no use afterwards.
func (b *Builder) Finish() (*Module, error) {
	if b.err != nil {
		return nil, b.err
	}
	for _, f := range b.functions {
		f.finish()
	}
	m := b.module
	*b = *NewBuilder()
	b.fail("the builder has already finished")
	if err := m.Validate(); err != nil {
		return nil, err
	}
	return &m, nil
}

// UniqueName returns a legal name like hint that no symbol has yet, for a string or other private data.
func (b *Builder) UniqueName(hint string) string { return b.names.fresh(hint, "data") }

// Lookup returns the symbol that has been declared or defined with a name.
func (b *Builder) Lookup(name string) (SymbolID, bool) {
	id, ok := b.symbols[name]
	return id, ok
}

// DeclareData returns the global variable with a name. It is external unless [Builder.Data] defines it.
func (b *Builder) DeclareData(name string, storage Storage) SymbolID {
	return b.add(Symbol{Name: name, Linkage: External, Data: &Data{Storage: storage}})
}

// Data defines a global variable. Its storage replaces that of an earlier declaration.
func (b *Builder) Data(name string, linkage Linkage, storage Storage, init ...Datum) SymbolID {
	return b.add(Symbol{Name: name, Linkage: linkage, Data: &Data{Storage: storage, Init: exactCopy(init)}})
}

// SetReadOnly says that the program never writes a variable. Like [Builder.SetSection] and [Builder.SetInterrupt],
// it holds whether it comes before or after the definition.
func (b *Builder) SetReadOnly(id SymbolID) {
	if s := b.symbol(id); s.Data != nil {
		s.Data.ReadOnly = true
	} else {
		b.fail("%s is a function; only data can be read-only", s.Name)
	}
}

// SetSection puts a function or a variable in a named section.
func (b *Builder) SetSection(id SymbolID, name string) {
	if fault := sectionFault(name); fault != "" {
		b.fail("%s", fault)
	}
	b.symbol(id).Section = name
}

// SetInterrupt makes a function an interrupt handler.
func (b *Builder) SetInterrupt(id SymbolID) {
	if s := b.symbol(id); s.Func != nil {
		s.Func.Interrupt = true
	} else {
		b.fail("%s is data; only a function can be an interrupt handler", s.Name)
	}
}

// symbol returns a blank after a fault.
func (b *Builder) symbol(id SymbolID) *Symbol {
	if !within(int64(id), len(b.module.Symbols)) {
		b.fail("there is no symbol %d", id)
		return &Symbol{}
	}
	return &b.module.Symbols[id]
}

// DeclareFunc returns the function with a name. It is external unless [Builder.Func] defines it.
func (b *Builder) DeclareFunc(name string, signature Signature) SymbolID {
	return b.add(Symbol{Name: name, Linkage: External, Func: b.newFunc(signature, nil).function})
}

// Func defines a function, and returns the builder of its body. Several bodies may be under way at once.
// The signature replaces that of an earlier declaration.
func (b *Builder) Func(name string, linkage Linkage, signature Signature, paramNames ...string) *FuncBuilder {
	f := b.newFunc(signature, paramNames)
	f.symbol = b.add(Symbol{Name: name, Linkage: linkage, Func: f.function})
	b.functions = append(b.functions, f)
	return f
}

func (b *Builder) newFunc(signature Signature, names []string) *FuncBuilder {
	f := &FuncBuilder{builder: b, locals: namespace{}, labels: namespace{}, function: &Function{
		Result: signature.Result, Params: len(signature.Params), Variadic: signature.Variadic,
	}}
	if len(names) > len(signature.Params) {
		b.fail("there are %d names for %d parameters", len(names), len(signature.Params))
	}
	for i, t := range signature.Params {
		name := "p" + strconv.Itoa(i)
		if i < len(names) {
			name = names[i]
		}
		f.Declare(name, Scalar(t))
	}
	return f
}

func (b *Builder) add(s Symbol) SymbolID {
	s.Pos = b.pos
	id, known := b.symbols[s.Name]
	if !known {
		id = SymbolID(len(b.module.Symbols))
		b.symbols[s.Name], b.names[s.Name] = id, 1
		b.module.Symbols = append(b.module.Symbols, s)
		return id
	}
	switch old := &b.module.Symbols[id]; {
	case (old.Func == nil) != (s.Func == nil):
		b.fail("%s is declared both as a function and as data", s.Name)
	case s.Linkage == External:
	case old.Linkage != External:
		b.fail("%s is already defined", s.Name)
	default:
		if s.Section = old.Section; s.Func != nil {
			s.Func.Interrupt = old.Func.Interrupt
		} else {
			s.Data.ReadOnly = old.Data.ReadOnly
		}
		*old = s
	}
	return id
}

// IntDatum returns an integer, cut to the width of t, as initial data.
func IntDatum(t Type, value int64) Datum {
	token := intToken(t, value)
	return Datum{Kind: Number, Type: t, Value: token.Value}
}

// FloatDatum returns a Float or Double as initial data.
func FloatDatum(t Type, value float64) Datum {
	token := floatToken(t, value)
	return Datum{Kind: Number, Type: token.Type, Value: token.Value}
}

// AddressDatum returns the address of a symbol, plus an offset, as initial data.
func AddressDatum(symbol SymbolID, offset int32) Datum {
	return Datum{Kind: Address, Symbol: symbol, Value: int64(offset)}
}

// TextDatum returns bytes as initial data. No zero byte is added.
func TextDatum(bytes string) Datum { return Datum{Kind: Text, Bytes: bytes} }

// ZerosDatum returns a run of zero bytes as initial data.
func ZerosDatum(bytes int64) Datum { return Datum{Kind: Zeros, Value: bytes} }

// A namespace maps each name in use to the next number to try after it.
type namespace map[string]int

// fresh returns an unused legal name like hint, and marks it used.
func (n namespace) fresh(hint, fallback string) string {
	if hint == "" {
		hint = fallback
	} else if !isName(hint) {
		hint = legalName(hint)
	}
	name := hint
	for n[name] != 0 {
		name = hint + "." + strconv.Itoa(n[hint])
		n[hint]++
	}
	n[name] = 1
	return name
}

func legalName(hint string) string {
	name := strings.Map(func(r rune) rune {
		if r >= rune(len(classOf)) || classOf[r]&nameChar == 0 {
			return '_'
		}
		return r
	}, hint)
	if !isName(name) {
		return "_" + name
	}
	return name
}

// finish drops the labels that were never used, and numbers the rest as the reader would.
func (f *FuncBuilder) finish() {
	old, body := f.function.Labels, f.function.Body
	ids := slices.Repeat([]int64{-1}, len(old))
	f.function.Labels = nil
	for i, t := range body {
		if t.Op != Label && t.Op != LabelRef {
			continue
		}
		if ids[t.Value] < 0 {
			ids[t.Value] = int64(len(f.function.Labels))
			f.function.Labels = append(f.function.Labels, old[t.Value])
		}
		body[i].Value = ids[t.Value]
	}
	f.function = &Function{} // later calls must not reach the finished module
}
