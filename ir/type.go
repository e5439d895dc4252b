// Package ir is the linear prefix intermediate representation that back ends read.
//
// A [Module] holds data and functions. A function's body is one flat slice of
// tokens in prefix order; each token knows the length of the operand it heads,
// so skipping or peeking at an operand takes constant time.
package ir

// A Type is the width and kind of a value. Signedness belongs to operators.
type Type uint8

// The types.
const (
	Void   Type = iota // no value
	Byte               // 8 bits
	Word               // 16 bits
	Long               // 32 bits
	Quad               // 64 bits
	Float              // 32 bits
	Double             // 64 bits
	Ptr                // an integer as wide as the target's addresses

	// NumTypes is the length of an array indexed by Type.
	NumTypes = int(iota)
)

var typeNames = [NumTypes]string{"void", "byte", "word", "long", "quad", "float", "double", "ptr"}

// String returns the type's name in IR text and in descriptions.
func (t Type) String() string {
	if int(t) >= NumTypes {
		return "invalid"
	}
	return typeNames[t]
}

// TypeNamed returns the type of a value with the given name.
func TypeNamed(name string) (Type, bool) {
	for t := Byte; t <= Ptr; t++ {
		if typeNames[t] == name {
			return t, true
		}
	}
	return Void, false
}

// IsInteger reports whether t is an integer type or Ptr.
func (t Type) IsInteger() bool { return t >= Byte && t <= Quad || t == Ptr }

// IsFloat reports whether t is Float or Double.
func (t Type) IsFloat() bool { return t == Float || t == Double }

var typeSizes = [NumTypes]uint8{Byte: 1, Word: 2, Long: 4, Quad: 8, Float: 4, Double: 8}

// Size returns the size of t in bytes. It is 0 for Ptr, whose size a [Layout] gives.
func (t Type) Size() int { return int(typeSizes[t]) }

// Wrap cuts v to the width of the integer type t and extends its sign. Ptr keeps all bits.
func (t Type) Wrap(v int64) int64 {
	unused := (64 - 8*uint(typeSizes[t])) & 63
	return v << unused >> unused
}

// Unsigned cuts v to the width of the integer type t. Ptr keeps all bits.
func (t Type) Unsigned(v int64) uint64 {
	unused := (64 - 8*uint(typeSizes[t])) & 63
	return uint64(v) << unused >> unused
}
