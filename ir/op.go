package ir

// An Op is the operator of a token.
type Op uint8

// The operators. Unless noted, operands have the token's type.
const (
	Invalid Op = iota

	// Leaves.

	Const      // Value is the integer, sign-extended, or the bits of a float64
	Global     // a scalar global; Value is its SymbolID
	Local      // a scalar local or parameter; Value is its LocalID
	GlobalAddr // the address of a global or function, plus an offset
	LocalAddr  // the address of a local or parameter, plus an offset
	LabelRef   // where a branch goes; Value is the LabelID

	// One operand.

	Load       // the memory at a Ptr; a place when it is the destination of Assign
	Neg        // negation
	Not        // bitwise complement
	SignExtend // this and the next five convert an operand of type From
	ZeroExtend
	Truncate
	IntToFloat // from a signed integer
	FloatToInt // to a signed integer, towards zero
	FloatToFloat

	// Two operands.

	Add
	Sub
	Mul
	Div // signed, towards zero; or floating
	DivU
	Rem // has the sign of the dividend
	RemU
	And
	Or
	Xor
	Shl // the count of a shift is a Byte
	Shr // arithmetic
	ShrU

	// Call takes a Ptr and then its arguments. It is a statement or, unless Void, a value.
	Call

	// Statements.

	Assign // a place (Global, Local or Load), then the value
	Eq     // this and the next nine take two values, then the LabelRef to go to if the relation holds
	Ne
	Lt
	Le
	Gt
	Ge
	LtU
	LeU
	GtU
	GeU
	Goto    // a LabelRef
	Switch  // an unsigned index, the LabelRef for an index past the table, then Value LabelRefs
	Return  // a value, unless Void
	Label   // no operand; defines the LabelID in Value
	VaStart // a Ptr to VaListPointers pointers' worth of memory, set to the first variable argument
	VaArg   // a Local that receives the next variable argument, then the Ptr given to VaStart

	// The code generator's lowering adds these. They are not valid in a module.

	Arg       // statement: pushes its operand for the next call
	PostInc   // leaf: the memory at the Local in Value, which then steps past it
	PreDec    // leaf: the memory at the Local in Value, which first steps back over it
	JumpTable // leaf: stands for the table of a Switch

	// NumOps is the length of an array indexed by the operators above.
	NumOps = int(iota)
)

// The code generator adds these where a machine lacks something, if its grammar has them. They are not valid in a module.
const (
	ShlOnce Op = Op(NumOps) + iota // this and the next two shift their one operand by one place
	ShrOnce
	ShrUOnce

	// These are statements, which change a number twice as wide as their type. Its low and high halves are their first operands.

	AddPair // this and the next then take the low and high halves of another number
	SubPair
	ShlPair // this and the next two shift by one place
	ShrPair
	ShrUPair

	// NumAllOps is the length of an array indexed by any Op.
	NumAllOps = NumOps + iota
)

// VaListPointers is the size, in pointers, of the memory that VaStart and VaArg work on.
const VaListPointers = 5

var opNames = [NumAllOps]string{
	Invalid: "invalid", Const: "const", Global: "global", Local: "local",
	GlobalAddr: "&global", LocalAddr: "&local", LabelRef: "label",
	Load: "@", Neg: "neg", Not: "~", SignExtend: "sext", ZeroExtend: "zext", Truncate: "trunc",
	IntToFloat: "itof", FloatToInt: "ftoi", FloatToFloat: "ftof",
	Add: "+", Sub: "-", Mul: "*", Div: "/", DivU: "/u", Rem: "%", RemU: "%u",
	And: "&", Or: "|", Xor: "^", Shl: "<<", Shr: ">>", ShrU: ">>u", Call: "call",
	Assign: ":=", Eq: "==", Ne: "!=", Lt: "<", Le: "<=", Gt: ">", Ge: ">=",
	LtU: "<u", LeU: "<=u", GtU: ">u", GeU: ">=u",
	Goto: "goto", Switch: "switch", Return: "return", Label: "label:", VaStart: "vastart", VaArg: "vaarg",
	Arg: "arg", PostInc: "@+", PreDec: "-@", JumpTable: "table",
	ShlOnce: "<<1", ShrOnce: ">>1", ShrUOnce: ">>u1", AddPair: "+c", SubPair: "-c", ShlPair: "<<c", ShrPair: ">>c", ShrUPair: ">>uc",
}

// String returns the operator's spelling in IR text and in descriptions.
func (op Op) String() string {
	if int(op) >= NumAllOps {
		return opNames[Invalid]
	}
	return opNames[op]
}

// IsConversion reports whether op takes an operand of the token's From type.
func (op Op) IsConversion() bool { return op >= SignExtend && op <= FloatToFloat }

// IsBinary reports whether op computes a value from two operands.
func (op Op) IsBinary() bool { return op >= Add && op <= ShrU }

// IsShift reports whether op is a shift, whose count is a Byte.
func (op Op) IsShift() bool { return op >= Shl && op <= ShrU }

// IsShiftOnce reports whether op shifts its one operand by one place.
func (op Op) IsShiftOnce() bool { return op >= ShlOnce && op <= ShrUOnce }

// IsPair reports whether op is a statement that changes the two halves of a number.
func (op Op) IsPair() bool { return op >= AddPair && op <= ShrUPair }

// IsBranch reports whether op compares and branches.
func (op Op) IsBranch() bool { return op >= Eq && op <= GeU }

// TakesFloats reports whether the arithmetic or branch operator op also applies to floating types.
func (op Op) TakesFloats() bool { return op == Neg || op >= Add && op <= Div || op >= Eq && op <= Ge }
