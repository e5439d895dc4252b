package ir

// A Layout says which types a target has and how it stores them.
type Layout struct {
	Pointer Type // the integer type that Ptr stands for
	Int     Type // the type of a C int
	Formats [NumTypes]Format
	C       Dialect // nothing in the IR depends on it
}

// A Dialect holds what C leaves to the platform, beyond the sizes of types.
type Dialect struct {
	UnsignedChar bool // a plain char is unsigned
	BitOrder     BitOrder
	// PackedFields says that a bit field starts at the next free bit, whatever the size and alignment of its type.
	PackedFields bool
	// Macros name the machine and its system. Each line is NAME or NAME=VALUE.
	Macros string
}

// A BitOrder says from which end bit fields fill a byte. Bytes are always filled in order of address.
type BitOrder uint8

// The bit orders.
const (
	AsBytes      BitOrder = iota // from the high bit if an int is big-endian, and otherwise from the low
	LowBitFirst                  // a field's least significant bit comes first
	HighBitFirst                 // its most significant bit comes first
)

// A Format says how values of one type lie in memory.
type Format struct {
	Align int // 0 if the target lacks the type
	Order ByteOrder
	// A floating value is a sign, an exponent of ExponentBits, and a fraction
	// with a hidden 1 before the point: 1.fraction * 2^(exponent-Bias).
	ExponentBits, Bias int
	// Finite says that there are no infinities, NaNs, subnormals or negative zero.
	// A tie then rounds away from zero, and not to even.
	Finite bool
	// Guard, unless it is 0, is the number of bits that + and - keep of the smaller operand beyond
	// the precision of the larger. The rest are lost before the result is rounded.
	Guard int
}

// ByteOrder is the order of a value's bytes in memory.
type ByteOrder uint8

// The byte orders.
const (
	LittleEndian ByteOrder = iota
	BigEndian
	MiddleEndian // little-endian 16-bit words, the most significant first
)

// Resolve returns t with Ptr replaced by the target's integer type.
func (l *Layout) Resolve(t Type) Type {
	if t == Ptr {
		return l.Pointer
	}
	return t
}

// Has reports whether the target has the type t.
func (l *Layout) Has(t Type) bool { return l.Align(t) != 0 }

// Size returns the size of t in bytes.
func (l *Layout) Size(t Type) int { return l.Resolve(t).Size() }

// Align returns the alignment of t in bytes.
func (l *Layout) Align(t Type) int { return l.Formats[l.Resolve(t)].Align }
