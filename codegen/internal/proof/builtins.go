package proof

import (
	"fmt"
	"slices"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
)

// surroundings are the built-in functions that tell of the call and the function round a statement.
var surroundings = map[builtin.ID]struct {
	what   string
	roles  roleSet
	values span
}{
	builtin.Pushed:         {"pushed", 1 << stackOffset, spanOf(ir.Long)},
	builtin.ArgumentBytes:  {"argument_bytes", 1 << stackOffset, natural},
	builtin.OutgoingSize:   {"outgoing_size", 1 << stackOffset, natural},
	builtin.VariadicCall:   {"variadic_call", 1 << variadic, truths},
	builtin.FunctionLength: {"function_length", 1 << functionLength, natural},
	builtin.FrameSize:      {"frame_size", 1 << frameOffset, natural},
	builtin.Leaf:           {"leaf", 0, truths},
	builtin.Interrupt:      {"interrupt", 0, truths},
	builtin.Framed:         {"framed", 0, truths},
	builtin.SavedCount:     {"saved_count", 0, natural},
	builtin.SavedMask:      {"saved_mask", 0, everything},
}

func (d *domain) Builtin(call *md.Expr) function {
	id := call.Builtin()
	if doubt := d.doubts[call]; doubt != nil {
		return func(gen, []value) (_ value) { d.giveUp(doubt); return }
	} else if s, ok := surroundings[id]; ok {
		return func(_ gen, args []value) value {
			key := fmt.Sprint(s.what, args)
			if id == builtin.Pushed {
				key = fmt.Sprint(s.what, d.pushes)
			}
			return d.answer(call, integer(d.intern(key, unknown{what: s.what, roles: s.roles}, s.values)))
		}
	}
	real := d.concrete.Builtin(call)
	switch id {
	case builtin.Emit:
		return func(gen, []value) (_ value) { return }
	case builtin.Pushes:
		return func(gen, []value) (_ value) { d.pushes++; return }
	case builtin.Extern:
		// It is taken to give the same answer to the same question until the matcher shifts.
		return func(g gen, args []value) value {
			return d.derived(call.Args[0].Text, everything, append(slices.Clip(args), codegen.Int(int64(g.Token())))...)
		}
	case builtin.Constant:
		return func(_ gen, args []value) value { return args[0] }
	case builtin.Value:
		return func(_ gen, args []value) value { return value(d.numberOf(operand.Operand(args[0]))) }
	case builtin.IsNumber, builtin.IsExternal:
		return func(g gen, args []value) value { x, _ := d.plain(args[0]); return real(g, []value{x}) }
	case builtin.Equals, builtin.Within:
		return func(_ gen, args []value) value { return codegen.Bool(d.isNumber(args[0]) && d.isWithin(args)) }
	case builtin.Same, builtin.Holds:
		return func(g gen, args []value) value { return codegen.Bool(d.areSame(g, real, args[0], args[1])) }
	case builtin.Unsigned, builtin.Log2, builtin.IsPowerOfTwo, builtin.Quotient, builtin.Remainder:
		return func(g gen, args []value) value { return d.compute(g, call, real, args) }
	case builtin.Displace, builtin.As, builtin.Narrow, builtin.High, builtin.Low, builtin.Part, builtin.PartOf:
		return func(g gen, args []value) value { return d.transform(g, call, real, args) }
	}
	if id > newestKnown && (call.Kind == md.Int || call.Kind == md.Bool) {
		return func(_ gen, args []value) value { return d.answer(call, d.derived(call.Text, everything, args...)) }
	}
	// The others do not look at an operand's number.
	return func(g gen, args []value) value { return real(g, d.withKnownInts(call, args)) }
}

// answer guesses an unknown result that is a truth.
func (d *domain) answer(call *md.Expr, result value) value {
	if call.Kind == md.Bool {
		return codegen.Bool(d.holds(result))
	}
	return result
}

func (d *domain) withKnownInts(call *md.Expr, args []value) []value {
	for i, arg := range call.Args {
		if arg.Kind == md.Int && operand.Operand(args[i]).Name() != 0 {
			args = slices.Clone(args)
			args[i] = d.known(call, args[i])
		}
	}
	return args
}

// isWithin takes a number, and a bound or two.
func (d *domain) isWithin(args []value) bool {
	low, high := d.term(args[1]), d.term(args[len(args)-1])
	if low.unknown != nil || high.unknown != nil {
		return d.holds(d.derived("within", truths, args...))
	}
	return d.within(d.term(args[0]), span{low.plus, high.plus})
}

func (d *domain) areSame(g gen, real function, a, b value) bool {
	x, isUnknown := d.plain(a)
	y, alsoUnknown := d.plain(b)
	if a.Mode() == machine.LabelMode && b.Mode() == machine.LabelMode {
		return d.holds(d.derived("whether two labels are one", truths, a, b))
	} else if !isUnknown && !alsoUnknown {
		return real(g, []value{a, b}).Value != 0
	} else if x.Value, y.Value = 0, 0; real(g, []value{x, y}).Value == 0 {
		return false
	}
	switch s, t := d.term(a), d.term(b); {
	case s.unknown == t.unknown:
		return s.plus == t.plus
	case t.unknown == nil:
		return d.within(s, span{t.plus, t.plus})
	case s.unknown == nil:
		return d.within(t, span{s.plus, s.plus})
	case s.isSlot && t.isSlot:
		return false
	}
	return d.holds(d.derived("==", truths, a, b))
}

// compute is for a function that makes a number or a truth of numbers.
func (d *domain) compute(g gen, call *md.Expr, real function, args []value) value {
	known := make([]value, len(args))
	for i, x := range args {
		t := d.term(x)
		switch id := call.Builtin(); {
		case t.unknown == nil:
			known[i], _ = d.plain(x)
			known[i].Value = t.plus
		case id == builtin.IsPowerOfTwo && !d.isNumber(x):
			return codegen.Bool(false)
		case id == builtin.Unsigned && d.isNumber(x) && d.within(t, span{0, spanOf(x.Type()).high}):
			return value(d.numberOf(operand.Operand(x)))
		default:
			return d.answer(call, d.derived(call.Text, everything, args...))
		}
	}
	return real(g, known)
}

// transform is for a function that makes an operand of another, and whose result has the same shape whatever the numbers.
func (d *domain) transform(g gen, call *md.Expr, real function, args []value) value {
	x, isUnknown := d.plain(args[0])
	given := slices.Clone(args)
	if call.Builtin() == builtin.Displace && d.term(args[1]).unknown != nil {
		given[1] = codegen.Int(0)
	} else if given = d.withKnownInts(call, given); !isUnknown || x.Mode() != machine.ConstantMode {
		return real(g, given)
	}
	given[0] = x
	result := operand.Operand(real(g, given))
	if call.Builtin() == builtin.As && (!result.IsNumber() || d.within(d.term(args[0]), spanOf(result.Type()))) {
		return real(g, args)
	}
	values := everything
	if result.IsNumber() {
		values = spanOf(result.Type())
	}
	return value(result.Renamed(d.derive(call.Text, result.Name(), values, operands(args)...), 0))
}
