package machine

import "github.com/affix/affix/ir"

// A Terminal is the class of IR tokens that one terminal of a machine's grammar matches.
// Op is Global for every scalar variable.
type Terminal struct {
	Op         ir.Op
	Type, From ir.Type
}

// TerminalOf returns the class of a lowered token.
func TerminalOf(t ir.Token) Terminal {
	if t.Op == ir.Local {
		t.Op = ir.Global
	}
	return Terminal{t.Op, t.Type, t.From}
}

// HasAffix reports whether a token of this class gives the rule that shifts it an operand.
func (t Terminal) HasAffix() bool {
	return t.Op >= ir.Const && t.Op <= ir.LabelRef || t.Op >= ir.PostInc && t.Op <= ir.JumpTable
}

// Word returns the terminal's spelling without quotes or types.
func (t Terminal) Word() string {
	if t.Op == ir.Global {
		return "var"
	}
	return t.Op.String()
}

// String returns the terminal as a description writes it in full, such as "sext".long.byte.
func (t Terminal) String() string {
	name := `"` + t.Word() + `"`
	for _, part := range [...]ir.Type{t.Type, t.From} {
		if part != ir.Void {
			name += "." + part.String()
		}
	}
	return name
}

// Operands returns how many operands follow a lowered token of this class.
func (t Terminal) Operands() int {
	switch t.Op {
	case ir.Call:
		return 1
	case ir.Switch:
		return 3
	}
	return ir.Token{Op: t.Op, Type: t.Type}.Operands()
}

// OperandType returns the type of the i'th operand of a token, which is Void for a label or a table.
func (m *Machine) OperandType(t Terminal, i int) ir.Type {
	switch op := t.Op; {
	case op == ir.Load || op == ir.Call:
		return m.Layout.Pointer
	case op.IsConversion():
		return t.From
	case op.IsShift() && i == 1:
		return ir.Byte
	case op.IsBranch() && i == 2, op == ir.Switch && i > 0:
		return ir.Void
	}
	return t.Type
}

// An OperandKind is what a rule sees when it looks ahead at an operand, which depends only on the operand's first token.
type OperandKind uint8

// The kinds of operand.
const (
	NoOperand       OperandKind = iota // the token begins a statement
	NumberOperand                      // a constant with no symbol
	SymbolOperand                      // the address of a global, a constant
	TableOperand                       // the length of a jump table, a constant that is not a mere number
	LabelOperand                       // where a branch goes
	VariableOperand                    // a variable's register, which at its last use is a temporary, or its memory
	FrameOperand                       // the memory of a local whose address is taken
	PointerOperand                     // the register of a pointer that steps
	LoadedOperand                      // memory whose address is yet to be parsed
	ComputedOperand                    // a temporary that is yet to be computed
)

// Kind returns the kind of operand that starts with a token of this class.
func (t Terminal) Kind() OperandKind {
	switch t.Op {
	case ir.Const:
		return NumberOperand
	case ir.GlobalAddr:
		return SymbolOperand
	case ir.JumpTable:
		return TableOperand
	case ir.LabelRef:
		return LabelOperand
	case ir.Global, ir.Local:
		return VariableOperand
	case ir.LocalAddr:
		return FrameOperand
	case ir.PostInc, ir.PreDec:
		return PointerOperand
	case ir.Load:
		return LoadedOperand
	}
	if t.Op > ir.Load && t.Op < ir.Call || t.Op.IsShiftOnce() {
		return ComputedOperand
	}
	return NoOperand
}

// Mode returns the mode of every operand of the kind, if they all have one.
func (k OperandKind) Mode() (mode ModeID, ok bool) {
	switch k {
	case NumberOperand, SymbolOperand, TableOperand:
		return ConstantMode, true
	case LabelOperand:
		return LabelMode, true
	case PointerOperand, ComputedOperand:
		return RegisterMode, true
	case LoadedOperand:
		return UnparsedMode, true
	}
	return NoMode, k == NoOperand
}

// MayHave reports whether an operand of the kind can be in a mode.
func (k OperandKind) MayHave(mode ModeID) bool {
	if only, ok := k.Mode(); ok {
		return mode == only
	}
	return mode >= FirstDeclaredMode || k == VariableOperand && mode == RegisterMode
}

// Admits reports whether a token of the class can be in a function lowered for m.
func (m *Machine) Admits(t Terminal) bool {
	has := func(t ir.Type) bool { return t != ir.Void && t != ir.Ptr && m.Has(t) }
	if m.lacks(t) {
		return false
	} else if t.Op.IsShiftOnce() && !m.lacks(Terminal{Op: t.Op - ir.ShlOnce + ir.Shl, Type: t.Type}) {
		return false
	} else if t.Op.IsPair() && (t.Type >= ir.Quad || len(m.Lacks) == 0 || m.Has(t.Type+1)) {
		return false
	} else if t.Op.IsConversion() {
		return has(t.Type) && has(t.From) && converts(t)
	}
	switch t.Op {
	case ir.LabelRef, ir.JumpTable, ir.Goto, ir.Call:
		return t == Terminal{Op: t.Op}
	case ir.GlobalAddr, ir.LocalAddr:
		return t == Terminal{Op: t.Op, Type: m.Layout.Pointer}
	case ir.Invalid, ir.Local, ir.Return, ir.Label, ir.VaStart, ir.VaArg:
		return false
	case ir.Arg:
		return has(t.Type) && t.From == ir.Void && m.Convention.Pushed
	case ir.Global, ir.Load, ir.Assign, ir.PostInc, ir.PreDec:
		return has(t.Type) && t.From == ir.Void
	}
	// A floating constant is lowered to a variable.
	return has(t.Type) && t.From == ir.Void && (t.Type.IsInteger() || t.Op.TakesFloats())
}

func converts(t Terminal) bool {
	switch t.Op {
	case ir.SignExtend, ir.ZeroExtend:
		return t.Type.IsInteger() && t.From < t.Type
	case ir.Truncate:
		return t.From.IsInteger() && t.Type < t.From
	case ir.IntToFloat:
		return t.From.IsInteger() && t.Type.IsFloat()
	case ir.FloatToInt:
		return t.From.IsFloat() && t.Type.IsInteger()
	}
	return t.From.IsFloat() && t.Type.IsFloat() && t.From != t.Type
}
