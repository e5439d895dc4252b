package tree

import (
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
)

// A Kind is a family of C types. The arithmetic ones are in order of rank.
type Kind uint8

// The kinds.
const (
	Void Kind = iota
	Bool
	Char
	Short
	Int
	Long
	LongLong
	Float
	Double
	Pointer
	Array
	Function
	Struct
	Union
)

var kindNames = [...]string{Void: "void", Bool: "_Bool", Char: "char", Short: "short", Int: "int", Long: "long",
	LongLong: "long long", Float: "float", Double: "double", Struct: "struct", Union: "union"}

// Unknown is the length of an array that is declared without one.
const Unknown = -1

// Qualifiers are those that mean something to the compiler.
type Qualifiers struct{ Const, Volatile bool }

// A Type is a C type, laid out for one target. It does not change once made, but its Record may be completed.
type Type struct {
	Kind     Kind
	Unsigned bool // also set for a pointer
	Qualifiers
	IR     ir.Type // of a scalar; the target may lack it
	Elem   *Type   // what is pointed to, held or returned
	Length int64
	Record *Record

	Params     []*Type // without a prototype: those of an old-style definition, promoted
	Prototyped bool
	Variadic   bool

	size, align int64
	weight      int
}

// IsInteger reports whether t is _Bool, a character, an integer or an enumeration.
func (t *Type) IsInteger() bool { return t.Kind >= Bool && t.Kind <= LongLong }

// IsFloat reports whether t is float or double.
func (t *Type) IsFloat() bool { return t.Kind == Float || t.Kind == Double }

// IsArithmetic reports whether t is an integer or floating type.
func (t *Type) IsArithmetic() bool { return t.Kind >= Bool && t.Kind <= Double }

// IsScalar reports whether t is arithmetic or a pointer.
func (t *Type) IsScalar() bool { return t.Kind >= Bool && t.Kind <= Pointer }

// IsRecord reports whether t is a structure or a union.
func (t *Type) IsRecord() bool { return t.Record != nil }

// HasVolatile reports whether t, or any member or element of it, is volatile.
func (t *Type) HasVolatile() bool {
	return t.Volatile || t.IsRecord() && t.Record.volatile || t.Kind == Array && t.Elem.HasVolatile()
}

// IsComplete reports whether an object can have the type t.
func (t *Type) IsComplete() bool {
	return t.IsScalar() || t.Kind == Array && t.Length != Unknown || t.IsRecord() && t.Record.Complete
}

// Size returns the size of t in bytes.
func (t *Type) Size() int64 {
	if t.IsRecord() {
		return t.Record.size
	}
	return t.size
}

// Bits returns the size of t in bits.
func (t *Type) Bits() int64 { return 8 * t.Size() }

// Align returns the alignment of t in bytes.
func (t *Type) Align() int64 {
	if t.IsRecord() {
		return t.Record.align
	}
	return t.align
}

// Weight bounds the depth and the length of any walk over t.
func (t *Type) Weight() int {
	if t.IsRecord() {
		return t.Record.weight
	}
	return t.weight
}

// Wrap returns the value that the integer or pointer type t makes of v.
func (t *Type) Wrap(v int64) int64 {
	spare := 64 - t.Bits()
	if t.Unsigned {
		return int64(uint64(v) << spare >> spare)
	}
	return v << spare >> spare
}

// With returns t with more qualifiers. Those of an array go to its elements too.
func (t *Type) With(q Qualifiers) *Type {
	q = Qualifiers{t.Const || q.Const, t.Volatile || q.Volatile}
	if q == t.Qualifiers {
		return t
	}
	qualified := *t
	qualified.Qualifiers = q
	if t.Kind == Array {
		qualified.Elem = t.Elem.With(q)
	}
	return &qualified
}

// Unqualified returns t without its qualifiers.
func (t *Type) Unqualified() *Type {
	if t.Qualifiers == (Qualifiers{}) {
		return t
	}
	plain := *t
	plain.Qualifiers = Qualifiers{}
	return &plain
}

// Compatible reports whether two declarations of one thing may have the types t and u.
// It overlooks qualifiers. Records from different files agree if their tags and sizes do.
func (t *Type) Compatible(u *Type) bool {
	switch {
	case t == u:
		return true
	case t.Kind != u.Kind || t.Unsigned != u.Unsigned:
		return false
	case t.IsRecord():
		a, b := t.Record, u.Record
		return a == b || a.Unit != b.Unit && a.Tag == b.Tag && (!a.Complete || !b.Complete || a.size == b.size)
	case t.Kind == Array && t.Length != u.Length && t.Length != Unknown && u.Length != Unknown:
		return false
	case t.Prototyped && u.Prototyped && (t.Variadic != u.Variadic || !slices.EqualFunc(t.Params, u.Params, (*Type).Compatible)):
		return false
	}
	return t.Elem == nil || t.Elem.Compatible(u.Elem)
}

// String spells t as a cast would.
func (t *Type) String() string {
	declarator := ""
	for ; t.Elem != nil; t = t.Elem {
		if t.Kind == Pointer {
			declarator = "*" + declarator
			continue
		}
		if strings.HasPrefix(declarator, "*") {
			declarator = "(" + declarator + ")"
		}
		declarator += t.suffix()
	}
	name := kindNames[t.Kind]
	if t.IsRecord() {
		name = strings.TrimSpace(name + " " + t.Record.Tag)
	} else if t.Unsigned && t.Kind != Bool {
		name = "unsigned " + name
	}
	return strings.TrimSpace(name + " " + declarator)
}

func (t *Type) suffix() string {
	if t.Kind == Array {
		return strings.Replace(fmt.Sprintf("[%d]", t.Length), fmt.Sprint(Unknown), "", 1)
	}
	var params []string
	for _, param := range t.Params {
		params = append(params, param.String())
	}
	if t.Variadic {
		params = append(params, "...")
	}
	return "(" + strings.Join(params, ", ") + ")"
}

// Types makes the types of one target.
type Types struct {
	Layout ir.Layout

	Void, Int, Double *Type
	Char              *Type // plain
	Size, Difference  *Type // size_t and ptrdiff_t
	Wide              *Type // wchar_t
	Offset            *Type // a signed number of bytes, held as the IR's ptr

	basic [Double + 1][2]*Type
}

// NewTypes returns the types of a target.
func NewTypes(layout ir.Layout) *Types {
	ts := &Types{Layout: layout, Void: &Type{size: 1, align: 1}}
	held := [...]ir.Type{Bool: ir.Byte, Char: ir.Byte, Short: ir.Word, Int: layout.Int,
		Long: max(ir.Long, layout.Pointer, layout.Int), LongLong: ir.Quad, Float: ir.Float, Double: ir.Double}
	for kind := Bool; kind <= Double; kind++ {
		ts.basic[kind] = [2]*Type{ts.scalar(kind, held[kind], kind == Bool), ts.scalar(kind, held[kind], kind < Float)}
	}
	ts.Int, ts.Double = ts.Basic(Int, false), ts.Basic(Double, false)
	ts.Char = ts.Basic(Char, layout.C.UnsignedChar)
	address := Int
	if layout.Pointer > layout.Int {
		address = Long
	} else if layout.Pointer < layout.Int {
		address = Short
	}
	ts.Size, ts.Difference, ts.Wide = ts.Basic(address, true), ts.Basic(address, false), ts.Int
	ts.Offset = ts.scalar(address, ir.Ptr, false)
	return ts
}

func (ts *Types) scalar(kind Kind, held ir.Type, unsigned bool) *Type {
	return &Type{Kind: kind, Unsigned: unsigned, IR: held, size: int64(ts.Layout.Size(held)), align: int64(max(ts.Layout.Align(held), 1))}
}

// Basic returns an arithmetic type.
func (ts *Types) Basic(kind Kind, unsigned bool) *Type {
	if unsigned {
		return ts.basic[kind][1]
	}
	return ts.basic[kind][0]
}

// PointerTo returns the type of a pointer to t.
func (ts *Types) PointerTo(t *Type) *Type {
	pointer := ts.scalar(Pointer, ir.Ptr, true)
	pointer.Elem, pointer.weight = t, t.weight+1
	return pointer
}

// MaxSize returns the size in bytes of the largest object.
func (ts *Types) MaxSize() int64 { return int64(min(ts.Layout.Pointer.Unsigned(-1), 1<<30)) }

// ArrayOf returns the type of an array, whose length may be Unknown.
func ArrayOf(t *Type, length int64) *Type {
	return &Type{Kind: Array, Qualifiers: t.Qualifiers, Elem: t, Length: length,
		size: t.Size() * max(length, 0), align: t.Align(), weight: t.Weight() + 1}
}

// FunctionOf returns the type of a function.
func FunctionOf(result *Type, params []*Type, prototyped, variadic bool) *Type {
	t := &Type{Kind: Function, Elem: result, Params: params, Prototyped: prototyped, Variadic: variadic,
		size: 1, align: 1, weight: result.weight + 1}
	for _, param := range params {
		t.weight += param.weight + 1
	}
	return t
}

// Promoted returns the type that the integer promotions make of t.
func (ts *Types) Promoted(t *Type) *Type {
	if t.IsInteger() && t.Kind < Int {
		return ts.Basic(Int, t.Unsigned && t.size == ts.Int.size)
	}
	return t.Unqualified()
}

// Common returns the type that the usual arithmetic conversions make of two promoted types.
func (ts *Types) Common(t, u *Type) *Type {
	if t.Kind < u.Kind {
		t, u = u, t
	}
	return ts.Basic(t.Kind, t.Unsigned || u.Unsigned && u.size == t.size)
}
