// Package lir is the low-level IR: a function as the passes from lowering to matching hand it on.
//
// Its tokens are IR's, but it knows nothing of calling conventions. There is no Ptr, a call is a statement
// with only its callee, and arguments, parameters and results move by plain assignments to and from locals
// with fixed homes. After allocation, each use of a variable says which register it is in, if any.
package lir

import (
	"slices"
	"sort"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// A Function is a lowered function, or a part of a very large one.
type Function struct {
	ID     ir.SymbolID
	Source *ir.Symbol

	Tokens     []ir.Token
	Statements []Statement
	Locals     []Local      // the source's own, then those added by the passes
	Lasting    int          // how many of them the parts of a very large function share; 0 in any other
	Fixed      []ir.LocalID // the locals of kind Fixed, in the order in which they get their values
	Pool       []ir.LocalID // the locals of kind Pooled
	Calls      []Call
	Tables     [][]ir.LabelID
	Labels     int
	Exit       ir.LabelID // of the epilogue

	OutgoingSize int64 // the most bytes that a call stores as arguments
	MakesCalls   bool
	IsPrivate    bool // every call of it is in this module

	Static       bool  // its frame is at a fixed address
	StaticParams int64 // the bytes at the start of that frame in which callers leave what would be its stack arguments

	// Allocation fills in the rest.

	InMemory []ir.LocalID  // the locals that need a home there, in order
	Used     machine.Units // the registers that hold locals
}

// A Statement is a run of tokens and, after allocation, the registers that locals hold during it.
type Statement struct {
	First    int32 // token
	Origin   int32 // the token of the source function that it came from
	Call     int32 // indexes Function.Calls, for a call
	Boundary Boundary

	// The remedies for an earlier round's shortages.
	Flatness Flatness
	Reserved machine.Units // kept from variables
	Crowding Crowding

	// Allocation fills in the rest.
	Ordinal int32         // the index of the statement that it came from, or that it is a move for
	Goal    machine.Reg   // receives the statement's value
	Busy    machine.Units // hold locals on entry
	Dying   machine.Units // of those, the ones read once and then dead
	Stable  machine.Units // of those, the ones that are unchanged on exit
}

// A Boundary is a statement at which control passes between the parts of a huge function. No variable is in a register there.
type Boundary uint8

// The boundaries.
const (
	Inside Boundary = iota // none
	Entry                  // a label that another part jumps or falls to
	Exit                   // a jump to another part, or the label at the end
)

// A Local is a variable of the lowered function.
type Local struct {
	Kind      Kind
	Type      ir.Type
	IsPointer bool // its type was Ptr
	IsShared  bool // another part of a huge function names it
	OnStack   bool // it came as a stack argument, and can stay there
	Count     int64
	Offset    int64      // among the stack arguments; for a Pooled one, its bits
	Label     ir.LabelID // of a Pooled one
	IsStatic  bool       // an Outgoing one is in the static frame of Callee, and not on the stack
	Callee    ir.SymbolID

	// A Fixed local is in Reg from after statement Since, until statement Until reads it.
	Reg          machine.Reg
	Since, Until int32
	Outbound     bool // that statement is a call or return, with no token for it
}

// SharesHome reports whether two locals are the same memory, when both are in memory.
func (l *Local) SharesHome(other *Local) bool {
	return l == other || l.OnStack && other.OnStack && l.Offset == other.Offset
}

// A Kind says where a local may live.
type Kind uint8

// The kinds of local.
const (
	Movable  Kind = iota // wherever allocation puts it
	Memory               // in the frame, or among the incoming arguments
	Fixed                // an argument, parameter or result, in the convention's register
	Outgoing             // a stored argument
	Pooled               // a floating constant
	Spill                // an operand that waits in the frame
)

// String gives the stem of an added local's name.
func (k Kind) String() string {
	return [...]string{"temp", "memory", "register", "outgoing", "constant", "spill"}[k]
}

// A Call is what a description can ask about a call statement.
type Call struct {
	Registers  machine.Units // that carry arguments
	StackBytes int64
	Variadic   bool
}

// Reg returns the register of an allocated Local, PostInc or PreDec, or none if it is in memory.
func Reg(t ir.Token) machine.Reg { return machine.Reg(t.Offset()) }

// WithReg returns a Local that is in a register.
func WithReg(t ir.Token, r machine.Reg) ir.Token { return t.WithOffset(int32(r)) }

// SetReg is WithReg in place, which spares a copy of the token.
func SetReg(t *ir.Token, r machine.Reg) { t.Value = int64(r)<<32 | int64(uint32(t.Value)) }

// IsVariable reports whether a token reads or writes a local by name.
func IsVariable(t ir.Token) bool { return t.Op == ir.Local || t.Op == ir.PostInc || t.Op == ir.PreDec }

// IsDestination reports whether a statement assigns to its i'th token.
func IsDestination(statement []ir.Token, i int) bool { return i == 1 && statement[0].Op == ir.Assign }

// AsMatched returns a token with the operator that rules see. To them, an address in a static frame is a global's.
func (f *Function) AsMatched(t ir.Token) ir.Token {
	if f.Static && t.Op == ir.LocalAddr && (f.StaticParams > 0 || !f.Locals[t.Local()].OnStack) {
		t.Op = ir.GlobalAddr
	}
	return t
}

// TokensOf returns the tokens of a statement.
func (f *Function) TokensOf(statement int) []ir.Token {
	first := f.Statements[statement].First
	return f.Tokens[first:][:f.Tokens[first].Span]
}

// StatementAt returns the statement that has a token.
func (f *Function) StatementAt(token int) *Statement {
	after := sort.Search(len(f.Statements), func(i int) bool { return int(f.Statements[i].First) > token })
	return &f.Statements[max(after-1, 0)]
}

// FindReaders sets Until for the fixed locals that are not outbound. Each is read at most once, and soon.
func (f *Function) FindReaders() {
	for _, id := range f.Fixed {
		local := &f.Locals[id]
		if local.Outbound {
			continue
		}
		local.Until = local.Since
		for s := local.Since + 1; int(s) < len(f.Statements) && local.Until == local.Since; s++ {
			if slices.ContainsFunc(f.TokensOf(int(s)), func(t ir.Token) bool { return t.Op == ir.Local && t.Local() == id }) {
				local.Until = s
			}
		}
	}
}

// FixedIn returns the arguments and results that are in their registers as a statement begins.
func (f *Function) FixedIn(ordinal int32) (ids []ir.LocalID) {
	after := sort.Search(len(f.Fixed), func(i int) bool { return f.Locals[f.Fixed[i]].Since >= ordinal })
	for _, id := range slices.Backward(f.Fixed[max(0, after-2*machine.MaxUnits):after]) {
		if ordinal <= f.Locals[id].Until {
			ids = append(ids, id)
		}
	}
	return ids
}

// FixedUnits returns their registers.
func (f *Function) FixedUnits(m *machine.Machine, ordinal int32) (units machine.Units) {
	for _, id := range f.FixedIn(ordinal) {
		units |= m.Registers[f.Locals[id].Reg].Units
	}
	return units
}

// PosOf returns the position of a statement of the source or, if it has none, of the function.
func (f *Function) PosOf(origin int32) source.Pos {
	if pos := f.Source.Func.PosOf(int(origin)); pos.IsValid() {
		return pos
	}
	return f.Source.Pos
}

// Clone returns a copy that outlasts the passes' reuse of their buffers.
func (f *Function) Clone() *Function {
	c := *f
	c.Tokens, c.Statements, c.Locals = slices.Clone(f.Tokens), slices.Clone(f.Statements), slices.Clone(f.Locals)
	c.Fixed, c.Pool, c.InMemory = slices.Clone(f.Fixed), slices.Clone(f.Pool), slices.Clone(f.InMemory)
	c.Calls, c.Tables = slices.Clone(f.Calls), slices.Clone(f.Tables)
	return &c
}

// RoundUp returns the least multiple of unit that is not below n.
func RoundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }
