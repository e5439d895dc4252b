// Package builtin names the built-in functions of the description language, as they stand in checked code.
//
// Each is the method of codegen.Gen with the same name, which says what it does.
// Package md has the table of their spellings, signatures and effects.
package builtin

// An ID is one overload of a built-in function.
type ID uint8

// The built-in functions. A new one goes last, since these values are public.
const (
	None ID = iota

	// The matcher's stacks and the coming input.
	Affix
	Yield
	Ahead
	Skip
	Sees
	TopIs

	// Numbers.
	Quotient
	Remainder
	SizeOf

	// Questions about operands.
	IsMode
	IsMemory
	IsNumber
	IsTemporary
	IsVolatile
	IsExternal
	IsPowerOfTwo
	Equals
	Within
	InClass
	Same
	Depends

	// Operands, put together and taken apart.
	Constant
	Register
	Address
	InRegister
	Value
	Unsigned
	Log2
	Width
	TypeOf
	Base
	Index
	Offset
	Scale
	Displace
	As
	Narrow
	High
	Low

	// Registers.
	Alloc
	AllocIn
	Reuse
	ReuseEither
	ReuseIn
	Load
	LoadIn
	Scratch
	ScratchIn
	Claim
	Avoid
	Temporary
	Cached

	// Code, and what it leaves behind.
	Emit
	NewLabel
	Place
	Copy
	Holds
	Flagged
	Pushes

	// Spelling.
	PrintText
	PrintInt
	PrintOperand
	PrintBare

	// The call, the function and its frame.
	Pushed
	ArgumentBytes
	ArgumentRegisters
	VariadicCall
	FunctionLength
	Leaf
	OutgoingSize
	FrameSize
	Framed
	SavedCount
	SavedMask

	// Lists.
	Cases
	Saved
	Reversed

	// The way out to Go, and to the user.
	Extern
	Fail

	// Counted loops, the parts of a value, and lists of registers.
	Turns
	Part
	PartOf
	RegisterList

	// The kind of the function and of its frame.
	Interrupt
	StaticFrame
)
