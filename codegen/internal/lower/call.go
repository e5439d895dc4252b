package lower

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A placement is a call whose arguments are being given their places.
type placement struct {
	lir.Call
	private bool
	// The arguments of a private function with a static frame go there, and not on the stack.
	static      bool
	staticBytes int64
}

func (l *Lowerer) isStatic(id ir.SymbolID) bool { return l.Static != nil && l.Static[id] }

func (l *Lowerer) placementFor(id ir.SymbolID) placement {
	return placement{private: l.private[id], static: l.private[id] && l.isStatic(id)}
}

// place returns the register for the next argument or, if that is none, its offset in memory.
func (c *placement) place(m *machine.Machine, t ir.Type, isExtra bool) (machine.Reg, int64) {
	classes := m.TypeOf(t).Arguments
	if isExtra {
		classes = m.TypeOf(t).Variadic
	} else if c.private {
		classes = m.TypeOf(t).Private
	}
	for _, class := range classes {
		for _, r := range m.Classes[class].Registers {
			if units := m.Registers[r].Units; c.Registers&units == 0 {
				c.Registers |= units
				return r, 0
			}
		}
	}
	if c.static {
		offset := lir.RoundUp(c.staticBytes, int64(m.Layout.Align(t)))
		c.staticBytes = offset + int64(m.Layout.Size(t))
		return 0, offset
	}
	offset := c.StackBytes + slotPadding(m, t)
	c.StackBytes += lir.RoundUp(int64(m.Layout.Size(t)), m.Convention.Slot)
	return 0, offset
}

// PrivateFunctions marks the functions whose every call is in sight, and so need not follow the convention.
func PrivateFunctions(module *ir.Module) []bool {
	private := make([]bool, len(module.Symbols))
	for id, symbol := range module.Symbols {
		private[id] = symbol.Linkage == ir.Private && !symbol.IsRoot() && symbol.Func != nil && !symbol.Func.Variadic
	}
	if !slices.Contains(private, true) {
		return private
	}
	for _, symbol := range module.Symbols {
		if symbol.Data != nil {
			for _, datum := range symbol.Data.Init {
				if datum.Kind == ir.Address {
					private[datum.Symbol] = false
				}
			}
			continue
		}
		for at, token := range symbol.Func.Body {
			if token.Op == ir.GlobalAddr && (symbol.Func.Body[at-1].Op != ir.Call || token.Offset() != 0) {
				private[token.Symbol()] = false
			}
		}
	}
	return private
}

// slotPadding is how far into its stack slot a narrow value lies.
func slotPadding(m *machine.Machine, t ir.Type) int64 {
	if m.Layout.Formats[m.Layout.Pointer].Order != ir.BigEndian {
		return 0
	}
	return lir.RoundUp(int64(m.Layout.Size(t)), m.Convention.Slot) - int64(m.Layout.Size(t))
}

// newFixed returns a local that is the register r, which gets its value in statement since.
func (l *Lowerer) newFixed(r machine.Reg, t ir.Type, since int32) ir.LocalID {
	id := l.newLocal(lir.Local{Kind: lir.Fixed, Type: l.machine.Layout.Resolve(t), Reg: r, Since: since, Until: since})
	l.f.Fixed = append(l.f.Fixed, id)
	return id
}

func (l *Lowerer) receiveParameters() {
	placed := l.placementFor(l.f.ID)
	for id := range ir.LocalID(l.function.Params) {
		t := l.f.Locals[id].Type
		r, offset := placed.place(l.machine, l.function.Locals[id].Type, false)
		if r != 0 {
			l.assign(l.ref(id), l.ref(l.newFixed(r, t, -1)))
			continue
		}
		l.f.Locals[id].OnStack, l.f.Locals[id].Offset = true, offset
		l.assign(l.ref(id), l.ref(l.newLocal(lir.Local{Kind: lir.Memory, Type: t, OnStack: true, Offset: offset})))
	}
	l.f.StaticParams = placed.staticBytes
	if l.function.Variadic {
		l.receiveExtraArguments(placed)
	}
}

type argument struct {
	tokens []ir.Token
	reg    machine.Reg
	offset int64
}

// lowerCall takes a call whose operands hold no other call, so their order no longer matters.
// Its source tells which arguments are pointers.
func (l *Lowerer) lowerCall(tokens, source []ir.Token) {
	fixed, variadic := tokens[0].Variadic()
	callee := tokens[1:][:tokens[1].Span]
	var placed placement
	if callee[0].Op == ir.GlobalAddr {
		placed = l.placementFor(callee[0].Symbol())
	}
	placed.Variadic = variadic
	arguments := l.arguments[:0]
	source = source[1+source[1].Span:]
	for rest := tokens[1+len(callee):]; len(rest) > 0; rest, source = rest[rest[0].Span:], source[source[0].Span:] {
		r, offset := placed.place(l.machine, source[0].Type, variadic && len(arguments) >= fixed)
		arguments = append(arguments, argument{rest[:rest[0].Span], r, offset})
	}
	if l.arguments = arguments; len(callee) > 1 && placed.Registers != 0 {
		// Computing the callee could need a register that holds an argument by then.
		temp := l.ref(l.newTemp(ir.Ptr))
		l.assign(temp, callee)
		callee = temp
	}
	for _, a := range slices.Backward(arguments) {
		switch t := a.tokens[0].Type; {
		case a.reg != 0:
		case placed.static:
			l.assign(l.ref(l.newLocal(lir.Local{Kind: lir.Outgoing, Type: t, Offset: a.offset, IsStatic: true, Callee: callee[0].Symbol()})), a.tokens)
		case l.machine.Convention.Pushed:
			l.add(ir.Token{Op: ir.Arg, Type: t}, a.tokens)
		default:
			l.assign(l.ref(l.newLocal(lir.Local{Kind: lir.Outgoing, Type: t, Offset: a.offset})), a.tokens)
			l.f.OutgoingSize = max(l.f.OutgoingSize, placed.StackBytes)
		}
	}
	firstFixed := len(l.f.Fixed)
	for _, a := range arguments {
		if a.reg != 0 {
			l.assign(l.ref(l.newFixed(a.reg, a.tokens[0].Type, int32(len(l.f.Statements)))), a.tokens)
		}
	}
	l.sendOut(l.f.Fixed[firstFixed:])
	l.add(ir.Token{Op: ir.Call}, callee)
	l.f.Statements[len(l.f.Statements)-1].Call = int32(len(l.f.Calls))
	l.f.Calls, l.f.MakesCalls = append(l.f.Calls, placed.Call), true
}

// sendOut keeps values in their registers for the next statement.
func (l *Lowerer) sendOut(values []ir.LocalID) {
	for _, id := range values {
		l.f.Locals[id].Until, l.f.Locals[id].Outbound = int32(len(l.f.Statements)), true
	}
}

// owesStatus reports whether the function is a main with no result, whose exit status is 0.
func (l *Lowerer) owesStatus() bool { return l.function.Result == ir.Void && l.f.Source.Name == "main" }

func (l *Lowerer) lowerReturn(tokens []ir.Token, isLast bool) {
	t := l.function.Result
	if l.owesStatus() {
		t = l.machine.Layout.Int
		tokens = append(leaf(ir.Return, t, 0), leaf(ir.Const, t, 0)...)
	}
	if tokens[0].Type != ir.Void {
		result := l.newFixed(l.machine.TypeOf(t).Result, t, int32(len(l.f.Statements)))
		l.assign(l.ref(result), tokens[1:])
		if !isLast {
			l.sendOut(l.f.Fixed[len(l.f.Fixed)-1:])
		}
	}
	if !isLast {
		l.jump(l.f.Exit)
	}
}
