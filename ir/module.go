package ir

import (
	"sort"

	"github.com/affix/affix/ir/source"
)

// A SymbolID indexes [Module.Symbols].
type SymbolID int32

// A LocalID indexes [Function.Locals].
type LocalID int32

// A LabelID indexes [Function.Labels].
type LabelID int32

// A Module is a program or a part of one.
type Module struct {
	Symbols []Symbol
}

// A Symbol is a named function or piece of data. Exactly one of Func and Data is set.
type Symbol struct {
	Name    string // letters, digits, '_' and '.'; starts with a letter or '_'
	Pos     source.Pos
	Linkage Linkage
	Func    *Function
	Data    *Data
	// Section, unless it is empty, names the section that holds the symbol, which is then kept even if nothing uses it.
	// It has letters, digits, '_', '.' and '-', and starts with neither a digit nor '-'.
	Section string
}

// IsRoot reports whether a symbol that is defined here may be used by something outside the module:
// it is exported, lies in a named section or is a handler.
func (s *Symbol) IsRoot() bool {
	return s.Linkage == Exported || s.Linkage == Private && (s.Section != "" || s.Func != nil && s.Func.Interrupt)
}

// Linkage says where a symbol is defined and who can see it.
type Linkage uint8

// The linkages.
const (
	Exported Linkage = iota // defined here, visible to other modules
	Private                 // defined here, visible only here
	External                // defined elsewhere: no body and no initial data
)

// Storage is the shape of a variable: Count elements of Type, aligned for Type.
// A record is an array of its most strictly aligned member's type.
type Storage struct {
	Type     Type
	Count    int64
	Array    bool // reached only through its address; otherwise Count is 1
	Volatile bool
}

// Data is a global variable.
type Data struct {
	Storage
	Init []Datum // laid end to end from the start, without padding; the rest is zero
	// ReadOnly says that the program never writes it, so that it may lie in memory that cannot be written.
	ReadOnly bool
}

// A Datum is one piece of initial data.
type Datum struct {
	Kind   DatumKind
	Type   Type     // of a Number
	Symbol SymbolID // of an Address
	Value  int64    // a Number as in a Const; the offset of an Address; the bytes of Zeros
	Bytes  string   // of a Text
}

// DatumKind says what a [Datum] holds.
type DatumKind uint8

// The kinds of datum.
const (
	Number DatumKind = iota
	Address
	Zeros
	Text
)

// A Function is a signature and, unless it is external, a body.
// Control that runs off the end of the body returns no particular value.
type Function struct {
	Result   Type
	Params   int // the first Params of Locals
	Variadic bool
	Locals   []Variable
	Labels   []string // names, for people
	Body     []Token
	Origins  []Origin // in order of Token
	// Interrupt marks a handler, which the machine enters between any two instructions. It takes and returns nothing,
	// and the program does not call it.
	Interrupt bool
}

// A Variable is a parameter or local. A local starts with no particular value.
type Variable struct {
	Name string
	Storage
}

// An Origin says where the statements from Body[Token] up to the next Origin came from.
type Origin struct {
	Token int32
	Pos   source.Pos
}

// PosOf returns the source position of the statement that holds Body[token].
func (f *Function) PosOf(token int) source.Pos {
	after := sort.Search(len(f.Origins), func(i int) bool { return int(f.Origins[i].Token) > token })
	if after == 0 {
		return source.Pos{}
	}
	return f.Origins[after-1].Pos
}
