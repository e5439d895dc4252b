package ir

import "math"

// A Token is one operator or leaf of a function body.
type Token struct {
	Op       Op
	Type     Type  // of the result; of the operands for a statement; Void for a label
	From     Type  // of the operand of a conversion; otherwise Void
	Volatile bool  // on Global, Local and Load: the access happens exactly as written
	Span     int32 // the number of tokens in the operand or statement that starts here
	Value    int64 // depends on Op; read it through the methods below
}

// Symbol returns the symbol of a Global or GlobalAddr.
func (t Token) Symbol() SymbolID { return SymbolID(t.Value) }

// Local returns the variable of a Local or LocalAddr.
func (t Token) Local() LocalID { return LocalID(t.Value) }

// Label returns the label of a Label or LabelRef.
func (t Token) Label() LabelID { return LabelID(t.Value) }

// Offset returns the bytes that a GlobalAddr or LocalAddr adds to its address.
func (t Token) Offset() int32 { return int32(t.Value >> 32) }

// WithOffset returns a GlobalAddr or LocalAddr with its offset replaced.
func (t Token) WithOffset(offset int32) Token {
	t.Value = int64(offset)<<32 | int64(uint32(t.Value))
	return t
}

// Float returns the value of a floating Const.
func (t Token) Float() float64 { return math.Float64frombits(uint64(t.Value)) }

// Arguments returns the number of arguments of a Call.
func (t Token) Arguments() int { return int(int32(t.Value)) }

// Variadic reports whether a Call goes to a function with variable arguments,
// and if so how many of the arguments are fixed.
func (t Token) Variadic() (fixed int, ok bool) { return int(t.Value>>32) - 1, t.Value>>32 != 0 }

// Operands returns the number of operands that follow t.
func (t Token) Operands() int {
	switch op := t.Op; {
	case op >= Load && op <= FloatToFloat, op == Goto, op == VaStart, op == Arg, op.IsShiftOnce():
		return 1
	case op == AddPair, op == SubPair:
		return 4
	case op.IsBinary(), op == Assign, op == VaArg, op.IsPair():
		return 2
	case op.IsBranch():
		return 3
	case op == Call:
		return 1 + t.Arguments()
	case op == Switch:
		return 2 + int(t.Value)
	case op == Return && t.Type != Void:
		return 1
	}
	return 0
}
