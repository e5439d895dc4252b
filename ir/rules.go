package ir

import (
	"fmt"
	"strings"
)

// These are the rules that the reader, the builder and the validator share.
// A function named for a fault returns its description, or "" if there is none.

// maxBytes bounds a variable and a function's locals together, so that offsets fit in 32 bits.
const maxBytes = 1 << 30

const (
	frameTooLarge = "the locals of this function take more than 1 GB"
	notVariadic   = `vastart needs a function whose parameters end with "..."`
)

// pointerTypes lists what Ptr may stand for.
var pointerTypes = [...]Type{Word, Long, Quad}

// Scalar returns the storage of a single value.
func Scalar(t Type) Storage { return Storage{Type: t, Count: 1} }

// ArrayOf returns the storage of count elements.
func ArrayOf(t Type, count int64) Storage { return Storage{Type: t, Count: count, Array: true} }

func (t Type) isValue() bool { return t >= Byte && t <= Ptr }

// largestSize returns the size of s on a target with the widest pointers.
func (s Storage) largestSize() int64 {
	if s.Type == Ptr {
		return s.Count * int64(Quad.Size())
	}
	return s.Count * int64(s.Type.Size())
}

func maxCount(t Type) int64 { return maxBytes / Scalar(t).largestSize() }

func storageFault(name string, s Storage, external bool) string {
	switch {
	case !s.Type.isValue():
		return name + " has no valid type"
	case !s.Array && s.Count != 1:
		return name + " is not an array, so its count must be 1"
	case s.Count < 0, s.Count == 0 && !external:
		return "the array " + name + " needs a length of at least 1"
	case s.Count > maxCount(s.Type):
		return name + " takes more than 1 GB"
	}
	return ""
}

// dataFault checks a global's shape. Its initial data need only fit for
// some width of pointer: [Layout.Check] holds it against the target's.
func dataFault(s *Symbol) string {
	if fault := storageFault(s.Name, s.Data.Storage, s.Linkage == External); fault != "" {
		return fault
	}
	if s.Linkage == External && len(s.Data.Init) > 0 {
		return s.Name + " is external, so it has no initial data here"
	}
	fault := ""
	for _, pointer := range pointerTypes {
		if fault = (&Layout{Pointer: pointer}).overflowFault(s); fault == "" {
			break
		}
	}
	return fault
}

// sectionFault admits only what no assembler reads as more than a name.
func sectionFault(name string) string {
	plain := strings.NewReplacer(".", "_", "-", "_").Replace(name)
	if !isName(plain) || name[0] == '-' {
		return fmt.Sprintf(`%q cannot name a section: a name has letters, digits, "_", "." and "-", and starts with neither a digit nor "-"`, name)
	}
	return ""
}

func handlerFault(name string, f *Function) string {
	switch {
	case !f.Interrupt:
	case f.Params > 0 || f.Variadic || f.Result != Void:
		return name + " is an interrupt handler, so it takes and returns nothing"
	case name == "main":
		return "main is called, so it cannot be an interrupt handler"
	}
	return ""
}

func (l *Layout) overflowFault(s *Symbol) string {
	if need, room := l.initSize(s.Data), s.Data.Count*int64(l.Size(s.Data.Type)); need > room {
		return fmt.Sprintf("the initial data of %s takes %d bytes, but there is room for %d", s.Name, need, room)
	}
	return ""
}

func (l *Layout) initSize(data *Data) (size int64) {
	for _, d := range data.Init {
		size += l.DatumSize(d)
	}
	return size
}

// DatumSize returns the number of bytes that d takes.
func (l *Layout) DatumSize(d Datum) int64 {
	switch d.Kind {
	case Number:
		return int64(l.Size(d.Type))
	case Address:
		return int64(l.Size(Ptr))
	case Zeros:
		return d.Value
	}
	return int64(len(d.Bytes))
}

func (op Op) isUnsigned() bool {
	return op == DivU || op == RemU || op == ShrU || op >= LtU && op <= GeU || op == Switch
}

// conversionOp returns the operator that converts between two different types.
func conversionOp(from, to Type, unsigned bool) Op {
	switch {
	case from.IsFloat() && to.IsFloat():
		return FloatToFloat
	case from.IsFloat():
		return FloatToInt
	case to.IsFloat():
		return IntToFloat
	case unsigned && (from == Ptr || from < to):
		return ZeroExtend
	case from < to:
		return SignExtend
	}
	return Truncate
}

// operatorFault checks that an operator applies to its token's types.
func operatorFault(t Token) string {
	if t.Op.IsConversion() {
		return conversionFault(t.Op, t.From, t.Type)
	}
	if t.Type.IsFloat() && !t.Op.TakesFloats() && (t.Op == Not || t.Op == Switch || t.Op.IsBinary() || t.Op.IsBranch()) {
		return fmt.Sprintf("%s needs integers, not a %s", t.Op, t.Type)
	}
	return ""
}

func conversionFault(op Op, from, to Type) string {
	if from == to {
		return fmt.Sprintf("%s has nothing to do: its operand is already a %s", op, to)
	}
	right := conversionOp(from, to, op == ZeroExtend)
	resizesPointer := op <= Truncate && right <= Truncate && (from == Ptr || to == Ptr)
	if op != right && !resizesPointer {
		return fmt.Sprintf("%s cannot make a %s from a %s; use %s", op, to, from, right)
	}
	return ""
}

func placeFault(store, place Op) string {
	switch {
	case store == VaArg && place != Local:
		return "vaarg stores only to a local variable"
	case place != Local && place != Global && place != Load:
		return "only a variable or a load (@) can be assigned to"
	}
	return ""
}

// callee returns the function that a call goes to directly, given its first operand, or nil.
func (m *Module) callee(t Token) *Symbol {
	if t.Op != GlobalAddr || uint64(t.Value) >= uint64(len(m.Symbols)) || m.Symbols[t.Value].Func == nil {
		return nil
	}
	return &m.Symbols[t.Value]
}

// callValue returns the Value of a Call.
func callValue(arguments, fixed int, variadic bool) int64 {
	if !variadic {
		return int64(arguments)
	}
	return int64(fixed+1)<<32 | int64(arguments)
}

// callFault checks a direct call against its callee.
func callFault(call Token, callee *Symbol) string {
	f, given := callee.Func, call.Arguments()
	switch {
	case f.Interrupt:
		return callee.Name + " is an interrupt handler, so it cannot be called"
	case given < f.Params && f.Variadic:
		return fmt.Sprintf("%s takes at least %s, not %d", callee.Name, countArguments(f.Params), given)
	case given != f.Params && !f.Variadic:
		return fmt.Sprintf("%s takes %s, not %d", callee.Name, countArguments(f.Params), given)
	case call.Value != callValue(given, f.Params, f.Variadic):
		return fmt.Sprintf("this call and %s disagree about which arguments are variable", callee.Name)
	}
	return ""
}

func countArguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}
