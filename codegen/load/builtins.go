package load

import (
	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
)

type gen = *codegen.Gen

// builtin binds a call to its method of codegen.Gen.
func (c *compiler) builtin(e *md.Expr) expr {
	switch e.Text {
	case "Emit":
		site, args := machine.SiteID(e.Args[0].Value), c.exprs(e.Args[1:])
		return effect(func(g gen, vars []operand) {
			g.Emit(site, evaluate(g, vars, args, len(args))...)
			g.PopLocals(len(args))
		})
	case "Extern":
		name, args := e.Args[0].Text, c.exprs(e.Args[1:])
		return func(g gen, vars []operand) operand {
			result := g.Extern(name, evaluate(g, vars, args, len(args))...)
			g.PopLocals(len(args))
			return result
		}
	case "PrintText":
		return effect(func(g gen, _ []operand) { g.PrintText(e.Args[0].Text) })
	case "Fail":
		return effect(func(g gen, _ []operand) { g.Fail(e.Args[0].Text) })
	case "Address":
		mode, args := machine.ModeID(e.Args[0].Value), c.exprs(e.Args[1:])
		return func(g gen, vars []operand) operand {
			return g.Address(mode, args[0](g, vars), args[1](g, vars), args[2](g, vars), args[3](g, vars).Value)
		}
	}
	return methods[e.Text](c.exprs(e.Args))
}

func (c *compiler) list(e *md.Expr) func(gen, []operand) []operand {
	if e.Text == "Reversed" {
		list := c.list(e.Args[0])
		return func(g gen, vars []operand) []operand { return g.Reversed(list(g, vars)) }
	}
	arg := c.expr(e.Args[0])
	if e.Text == "Saved" {
		return func(g gen, vars []operand) []operand { return g.Saved(machine.ClassID(arg(g, vars).Value)) }
	}
	return func(g gen, vars []operand) []operand { return g.Cases(arg(g, vars)) }
}

var methods = map[string]func(args []expr) expr{
	"Affix": of1(gen.Affix), "Yield": do1(gen.Yield), "Constant": of1(gen.Constant), "Register": of1(gen.Register),
	"Ahead": of1(gen.Ahead), "Skip": of1(gen.Skip), "Sees": of3(gen.Sees), "TopIs": of2(gen.TopIs),
	"Quotient": of2(gen.Quotient), "Remainder": of2(gen.Remainder),

	"IsMode": of2(gen.IsMode), "IsMemory": of1(gen.IsMemory), "IsNumber": of1(gen.IsNumber),
	"IsTemporary": of1(gen.IsTemporary), "IsVolatile": of1(gen.IsVolatile), "IsExternal": of1(gen.IsExternal),
	"IsPowerOfTwo": of1(gen.IsPowerOfTwo), "Equals": of2(gen.Equals), "Within": of3(gen.Within),
	"InClass": of2(gen.InClass), "Same": of2(gen.Same), "Depends": of2(gen.Depends),

	"Value": of1(gen.Value), "Unsigned": of1(gen.Unsigned), "Log2": of1(gen.Log2), "SizeOf": of1(gen.SizeOf),
	"Width": of1(gen.Width), "TypeOf": of1(gen.TypeOf), "Base": of1(gen.Base), "Index": of1(gen.Index),
	"Offset": of1(gen.Offset), "Scale": of1(gen.Scale), "Displace": of2(gen.Displace), "As": of2(gen.As),
	"High": of1(gen.High), "Low": of1(gen.Low), "InRegister": of1(gen.InRegister),

	"Alloc": of1(gen.Alloc), "AllocIn": of2(gen.AllocIn), "Reuse": of2(gen.Reuse), "ReuseEither": of3(gen.ReuseEither),
	"ReuseIn": of3(gen.ReuseIn), "Load": of1(gen.Load), "LoadIn": of2(gen.LoadIn), "Scratch": of1(gen.Scratch),
	"ScratchIn": of2(gen.ScratchIn), "Claim": do1(gen.Claim), "Avoid": of2(gen.Avoid), "Temporary": of2(gen.Temporary),
	"Copy": do2(gen.Copy), "Cached": of1(gen.Cached), "Holds": of2(gen.Holds), "Flagged": of2(gen.Flagged),

	"NewLabel": of0(gen.NewLabel), "Place": do1(gen.Place),
	"PrintInt": do1(gen.PrintInt), "PrintOperand": do1(gen.PrintOperand), "PrintBare": do1(gen.PrintBare),

	"Pushes": do1(gen.Pushes), "Pushed": of0(gen.Pushed), "ArgumentBytes": of0(gen.ArgumentBytes),
	"ArgumentRegisters": of1(gen.ArgumentRegisters), "VariadicCall": of0(gen.VariadicCall),
	"FunctionLength": of0(gen.FunctionLength), "Leaf": of0(gen.Leaf), "OutgoingSize": of0(gen.OutgoingSize),
	"FrameSize": of0(gen.FrameSize), "Framed": of0(gen.Framed), "SavedCount": of1(gen.SavedCount), "SavedMask": of1(gen.SavedMask),
}

func effect(run stmt) expr {
	return func(g gen, vars []operand) operand {
		run(g, vars)
		return operand{}
	}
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

func of0[R result](method func(gen) R) func([]expr) expr {
	return func([]expr) expr {
		return func(g gen, _ []operand) operand { return wrap(method(g)) }
	}
}

func of1[A value, R result](method func(gen, A) R) func([]expr) expr {
	return func(args []expr) expr {
		a := args[0]
		return func(g gen, vars []operand) operand { return wrap(method(g, unwrap[A](a(g, vars)))) }
	}
}

func of2[A, B value, R result](method func(gen, A, B) R) func([]expr) expr {
	return func(args []expr) expr {
		a, b := args[0], args[1]
		return func(g gen, vars []operand) operand {
			return wrap(method(g, unwrap[A](a(g, vars)), unwrap[B](b(g, vars))))
		}
	}
}

func of3[A, B, C value, R result](method func(gen, A, B, C) R) func([]expr) expr {
	return func(args []expr) expr {
		a, b, c := args[0], args[1], args[2]
		return func(g gen, vars []operand) operand {
			return wrap(method(g, unwrap[A](a(g, vars)), unwrap[B](b(g, vars)), unwrap[C](c(g, vars))))
		}
	}
}

func do1[A value](method func(gen, A)) func([]expr) expr {
	return of1(func(g gen, a A) bool { method(g, a); return true })
}

func do2[A, B value](method func(gen, A, B)) func([]expr) expr {
	return of2(func(g gen, a A, b B) bool { method(g, a, b); return true })
}
