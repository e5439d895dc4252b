package ir

import (
	"math"

	"github.com/affix/affix/ir/internal/floating"
)

// An Expr is an operand that a [FuncBuilder] has made. Making one evaluates nothing:
// it is evaluated, calls and all, wherever a statement uses it, and it may be used many times.
type Expr struct{ node *expr }

type expr struct {
	token    Token
	operands []Expr
	owner    *FuncBuilder
}

// maxTokens bounds an expression, whose size can double with each reuse of an operand, and a body.
const maxTokens = 1 << 26

// Type returns the type of e's value. It is Void for the zero Expr, and for one made in error.
func (e Expr) Type() Type { return e.Token().Type }

// Token returns the first token of e, which tells a constant, say, from a variable.
func (e Expr) Token() Token {
	if e.node == nil {
		return Token{}
	}
	return e.node.token
}

func (f *FuncBuilder) fail(format string, args ...any) Expr {
	f.builder.fail(format, args...)
	return Expr{}
}

func (f *FuncBuilder) owns(e Expr) bool {
	if e.node == nil {
		f.fail("an operand is missing")
	} else if e.node.owner != f {
		f.fail("an operand belongs to another function")
	}
	return e.node != nil && e.node.owner == f
}

// node keeps the slice of operands.
func (f *FuncBuilder) node(t Token, operands ...Expr) Expr {
	t.Span = 1
	for _, operand := range operands {
		if !f.owns(operand) {
			return Expr{}
		}
		if t.Span += operand.node.token.Span; t.Span > maxTokens {
			return f.fail("this expression has more than %d tokens", maxTokens)
		}
	}
	return Expr{&expr{t, operands, f}}
}

func intToken(t Type, value int64) Token {
	if t.IsFloat() {
		return Token{Op: Const, Type: t, Value: constValue(t, floating.FromInt(value))}
	}
	if t.isValue() {
		value = t.Wrap(value)
	}
	return Token{Op: Const, Type: t, Value: value}
}

// floatToken gives an invalid token unless t is a floating type.
func floatToken(t Type, value float64) Token {
	if !t.IsFloat() {
		t = Void
	}
	return Token{Op: Const, Type: t, Value: int64(math.Float64bits(value))}
}

// Int returns a constant of any type with an integer's value, cut to the type's width.
func (f *FuncBuilder) Int(t Type, value int64) Expr { return f.node(intToken(t, value)) }

// Float returns a Float or Double constant.
func (f *FuncBuilder) Float(t Type, value float64) Expr {
	if !t.IsFloat() {
		return f.fail("a floating constant cannot be a %s", t)
	}
	return f.node(floatToken(t, value))
}

// Global returns a scalar global as a place, and an array or a function as its address.
func (f *FuncBuilder) Global(id SymbolID) Expr {
	symbols := f.builder.module.Symbols
	if !within(int64(id), len(symbols)) {
		return f.fail("there is no symbol %d", id)
	}
	if data := symbols[id].Data; data != nil && !data.Array {
		return f.node(Token{Op: Global, Type: data.Type, Volatile: data.Volatile, Value: int64(id)})
	}
	return f.node(Token{Op: GlobalAddr, Type: Ptr, Value: int64(id)})
}

// Addr returns the address of a place: a variable or a load.
func (f *FuncBuilder) Addr(place Expr) Expr {
	if !f.owns(place) {
		return Expr{}
	}
	switch t := place.Token(); t.Op {
	case Global:
		return f.node(Token{Op: GlobalAddr, Type: Ptr, Value: t.Value})
	case Local:
		return f.node(Token{Op: LocalAddr, Type: Ptr, Value: t.Value})
	case Load:
		return place.node.operands[0]
	}
	return f.fail("only a variable or a load has an address")
}

// Offset adds a number of bytes to an address, within its own token where it can.
func (f *FuncBuilder) Offset(address Expr, bytes int64) Expr {
	if !f.owns(address) || bytes == 0 {
		return address
	}
	t := address.Token()
	if sum := int64(t.Offset()) + bytes; (t.Op == GlobalAddr || t.Op == LocalAddr) && sum == Long.Wrap(sum) {
		return f.node(t.WithOffset(int32(sum)))
	}
	return f.Binary(Add, address, f.Int(Ptr, bytes))
}

// Load returns the memory at an address, as a place.
func (f *FuncBuilder) Load(t Type, address Expr) Expr {
	return f.node(Token{Op: Load, Type: t}, address)
}

// LoadVolatile is [FuncBuilder.Load] for an access that must happen exactly as written.
func (f *FuncBuilder) LoadVolatile(t Type, address Expr) Expr {
	return f.node(Token{Op: Load, Type: t, Volatile: true}, address)
}

// Unary applies Neg or Not.
func (f *FuncBuilder) Unary(op Op, x Expr) Expr {
	if op != Neg && op != Not {
		return f.fail("%s is not a unary operator", op)
	}
	return f.node(Token{Op: op, Type: x.Type()}, x)
}

// Binary applies an operator from Add to ShrU to operands of one type.
// The count of a shift may be of any integer type.
func (f *FuncBuilder) Binary(op Op, x, y Expr) Expr {
	if !op.IsBinary() {
		return f.fail("%s is not a binary operator", op)
	}
	if op.IsShift() && y.Type().IsInteger() {
		if count := y.Token(); count.Op == Const {
			y = f.Int(Byte, count.Value)
		} else {
			y = f.Convert(Byte, y)
		}
	}
	return f.node(Token{Op: op, Type: x.Type()}, x, y)
}

// Convert returns x as a value of type t, taking integers as signed. It returns x itself if that has the type.
func (f *FuncBuilder) Convert(t Type, x Expr) Expr {
	if x.Type() == Ptr && t.IsInteger() {
		return f.ConvertWith(SignExtend, t, x)
	}
	return f.ConvertWith(conversionOp(x.Type(), t, false), t, x)
}

// ConvertUnsigned returns the unsigned integer x as a value of the integer type t.
func (f *FuncBuilder) ConvertUnsigned(t Type, x Expr) Expr {
	if t.IsFloat() || x.Type().IsFloat() {
		return f.fail("there is no unsigned conversion from a %s to a %s", x.Type(), t)
	}
	return f.ConvertWith(conversionOp(x.Type(), t, true), t, x)
}

// ConvertWith converts x to the type t by a given operator. It returns x itself if that has the type.
func (f *FuncBuilder) ConvertWith(op Op, t Type, x Expr) Expr {
	if !op.IsConversion() {
		return f.fail("%s is not a conversion", op)
	}
	if x.Type() == t {
		return x
	}
	return f.node(Token{Op: op, Type: t, From: x.Type()}, x)
}

// Call returns a call of a function, to use as a value or to give to [FuncBuilder.Do].
func (f *FuncBuilder) Call(function SymbolID, arguments ...Expr) Expr {
	address := f.Global(function)
	callee := f.builder.module.callee(address.Token())
	if callee == nil {
		return f.fail("symbol %d is not a function; call a pointer with CallIndirect", function)
	}
	return f.call(callee.Func.Result, callValue(len(arguments), callee.Func.Params, callee.Func.Variadic), address, arguments)
}

// CallIndirect returns a call of the function at an address.
func (f *FuncBuilder) CallIndirect(signature Signature, address Expr, arguments ...Expr) Expr {
	fixed := len(signature.Params)
	if len(arguments) < fixed || len(arguments) > fixed && !signature.Variadic {
		return f.fail("the signature has %s, and the call has %d", countArguments(fixed), len(arguments))
	}
	for i, t := range signature.Params {
		if arguments[i].Type() != t {
			return f.fail("argument %d must be a %s, not a %s", i+1, t, arguments[i].Type())
		}
	}
	return f.call(signature.Result, callValue(len(arguments), fixed, signature.Variadic), address, arguments)
}

func (f *FuncBuilder) call(result Type, value int64, address Expr, arguments []Expr) Expr {
	return f.node(Token{Op: Call, Type: result, Value: value}, append([]Expr{address}, arguments...)...)
}
