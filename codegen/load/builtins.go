package load

import (
	"go/token"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
)

// concrete is the [md.Domain] of a real compilation. Every value is carried in an
// operand, with an integer, a truth or an id in its Value, and each built-in function is its method of Gen.
type concrete struct{}

type (
	gen      = *codegen.Gen
	operand  = codegen.Operand
	function = func(g gen, args []operand) operand
)

func (concrete) Literal(e *md.Expr) operand { return codegen.Int(e.Value) }

func (concrete) Decide(_ gen, condition operand) bool { return condition.Value != 0 }

func (concrete) Operator(_ token.Token, exact func(a, b int64) int64) func(gen, operand, operand) operand {
	return func(_ gen, a, b operand) operand { return codegen.Int(exact(a.Value, b.Value)) }
}

func (concrete) Elements(call *md.Expr) func(gen, operand) []operand {
	switch call.Builtin() {
	case builtin.Turns:
		return func(g gen, n operand) []operand { return g.Turns(n.Value) }
	case builtin.Saved:
		return func(g gen, class operand) []operand { return g.Saved(machine.ClassID(class.Value)) }
	}
	return gen.Cases
}

func (concrete) Builtin(call *md.Expr) function {
	switch id := call.Builtin(); id {
	case builtin.Emit:
		return func(g gen, args []operand) (_ operand) { g.Emit(machine.SiteID(args[0].Value), args[1:]...); return }
	case builtin.Address:
		return func(g gen, args []operand) operand {
			return g.Address(machine.ModeID(args[0].Value), args[1], args[2], args[3], args[4].Value)
		}
	case builtin.Extern:
		name := call.Args[0].Text
		return func(g gen, args []operand) operand { return g.Extern(name, args[1:len(args):len(args)]...) }
	case builtin.PrintText:
		return withText(gen.PrintText, call.Args[0].Text)
	case builtin.Fail:
		return withText(gen.Fail, call.Args[0].Text)
	default:
		return methods[id]
	}
}

// methods holds, by builtin.ID, the functions that need only their arguments.
var methods = [...]function{
	builtin.Affix:     of1(gen.Affix),
	builtin.Yield:     do1(gen.Yield),
	builtin.Constant:  of1(gen.Constant),
	builtin.Register:  of1(gen.Register),
	builtin.Ahead:     of1(gen.Ahead),
	builtin.Skip:      of1(gen.Skip),
	builtin.Sees:      of3(gen.Sees),
	builtin.TopIs:     of2(gen.TopIs),
	builtin.Quotient:  of2(gen.Quotient),
	builtin.Remainder: of2(gen.Remainder),

	builtin.IsMode:       of2(gen.IsMode),
	builtin.IsMemory:     of1(gen.IsMemory),
	builtin.IsNumber:     of1(gen.IsNumber),
	builtin.IsTemporary:  of1(gen.IsTemporary),
	builtin.IsVolatile:   of1(gen.IsVolatile),
	builtin.IsExternal:   of1(gen.IsExternal),
	builtin.IsPowerOfTwo: of1(gen.IsPowerOfTwo),
	builtin.Equals:       of2(gen.Equals),
	builtin.Within:       of3(gen.Within),
	builtin.InClass:      of2(gen.InClass),
	builtin.Same:         of2(gen.Same),
	builtin.Depends:      of2(gen.Depends),

	builtin.Value:        of1(gen.Value),
	builtin.Unsigned:     of1(gen.Unsigned),
	builtin.Log2:         of1(gen.Log2),
	builtin.SizeOf:       of1(gen.SizeOf),
	builtin.Width:        of1(gen.Width),
	builtin.TypeOf:       of1(gen.TypeOf),
	builtin.Base:         of1(gen.Base),
	builtin.Index:        of1(gen.Index),
	builtin.Offset:       of1(gen.Offset),
	builtin.Scale:        of1(gen.Scale),
	builtin.Displace:     of2(gen.Displace),
	builtin.As:           of2(gen.As),
	builtin.Narrow:       of2(gen.Narrow),
	builtin.Part:         of2(gen.Part),
	builtin.PartOf:       of3(gen.PartOf),
	builtin.RegisterList: of1(gen.RegisterList),
	builtin.High:         of1(gen.High),
	builtin.Low:          of1(gen.Low),
	builtin.InRegister:   of1(gen.InRegister),

	builtin.Alloc:       of1(gen.Alloc),
	builtin.AllocIn:     of2(gen.AllocIn),
	builtin.Reuse:       of2(gen.Reuse),
	builtin.ReuseEither: of3(gen.ReuseEither),
	builtin.ReuseIn:     of3(gen.ReuseIn),
	builtin.Load:        of1(gen.Load),
	builtin.LoadIn:      of2(gen.LoadIn),
	builtin.Scratch:     of1(gen.Scratch),
	builtin.ScratchIn:   of2(gen.ScratchIn),
	builtin.Claim:       do1(gen.Claim),
	builtin.Avoid:       of2(gen.Avoid),
	builtin.Temporary:   of2(gen.Temporary),
	builtin.Copy:        do2(gen.Copy),
	builtin.Cached:      of1(gen.Cached),
	builtin.Holds:       of2(gen.Holds),
	builtin.Flagged:     of2(gen.Flagged),

	builtin.NewLabel:     of0(gen.NewLabel),
	builtin.Place:        do1(gen.Place),
	builtin.PrintInt:     do1(gen.PrintInt),
	builtin.PrintOperand: do1(gen.PrintOperand),
	builtin.PrintBare:    do1(gen.PrintBare),

	builtin.Pushes:            do1(gen.Pushes),
	builtin.Pushed:            of0(gen.Pushed),
	builtin.ArgumentBytes:     of0(gen.ArgumentBytes),
	builtin.ArgumentRegisters: of1(gen.ArgumentRegisters),
	builtin.VariadicCall:      of0(gen.VariadicCall),
	builtin.FunctionLength:    of0(gen.FunctionLength),
	builtin.Leaf:              of0(gen.Leaf),
	builtin.Interrupt:         of0(gen.Interrupt),
	builtin.StaticFrame:       of0(gen.StaticFrame),
	builtin.OutgoingSize:      of0(gen.OutgoingSize),
	builtin.FrameSize:         of0(gen.FrameSize),
	builtin.Framed:            of0(gen.Framed),
	builtin.SavedCount:        of1(gen.SavedCount),
	builtin.SavedMask:         of1(gen.SavedMask),
}

// A result is what a method can give.
type result interface {
	operand | bool | int64 | ir.Type
}

// A value is what a method can take.
type value interface {
	operand | int64 | ir.Type | machine.Reg | machine.ClassID | machine.ModeID | machine.Flags
}

func unwrap[T value](x operand) (v T) {
	switch p := any(&v).(type) {
	case *operand:
		*p = x
	case *int64:
		*p = x.Value
	case *ir.Type:
		*p = ir.Type(x.Value)
	case *machine.Reg:
		*p = machine.Reg(x.Value)
	case *machine.ClassID:
		*p = machine.ClassID(x.Value)
	case *machine.ModeID:
		*p = machine.ModeID(x.Value)
	case *machine.Flags:
		*p = machine.Flags(x.Value)
	}
	return v
}

func wrap[T result](v T) operand {
	switch p := any(&v).(type) {
	case *operand:
		return *p
	case *bool:
		return codegen.Bool(*p)
	case *int64:
		return codegen.Int(*p)
	}
	return codegen.Int(int64(*any(&v).(*ir.Type)))
}

func of0[R result](method func(gen) R) function {
	return func(g gen, _ []operand) operand { return wrap(method(g)) }
}

func of1[A value, R result](method func(gen, A) R) function {
	return func(g gen, args []operand) operand { return wrap(method(g, unwrap[A](args[0]))) }
}

func of2[A, B value, R result](method func(gen, A, B) R) function {
	return func(g gen, args []operand) operand { return wrap(method(g, unwrap[A](args[0]), unwrap[B](args[1]))) }
}

func of3[A, B, C value, R result](method func(gen, A, B, C) R) function {
	return func(g gen, args []operand) operand {
		return wrap(method(g, unwrap[A](args[0]), unwrap[B](args[1]), unwrap[C](args[2])))
	}
}

func do1[A value](method func(gen, A)) function {
	return func(g gen, args []operand) (_ operand) { method(g, unwrap[A](args[0])); return }
}

func do2[A, B value](method func(gen, A, B)) function {
	return func(g gen, args []operand) (_ operand) { method(g, unwrap[A](args[0]), unwrap[B](args[1])); return }
}

func withText(method func(gen, string), text string) function {
	return func(g gen, _ []operand) (_ operand) { method(g, text); return }
}
