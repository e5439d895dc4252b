package codegen

import (
	"slices"
	"sort"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A call is what a description can ask about a call statement. While it is
// being built, it is also the record of where the next argument goes.
type call struct {
	registers  machine.Units
	stackBytes int64
	variadic   bool
	private    bool
}

// place returns the register for the next argument or, if that is none, its offset on the stack.
func (c *call) place(m *machine.Machine, t ir.Type, isExtra bool) (machine.Reg, int64) {
	classes := m.Types[t].Arguments
	if isExtra {
		classes = m.Types[t].Variadic
	} else if c.private {
		classes = m.Types[t].Private
	}
	for _, class := range classes {
		for _, r := range m.Classes[class].Registers {
			if units := m.Registers[r].Units; c.registers&units == 0 {
				c.registers |= units
				return r, 0
			}
		}
	}
	offset := c.stackBytes + slotPadding(m, t)
	c.stackBytes += roundUp(int64(t.Size()), m.Convention.Slot)
	return 0, offset
}

// privateFunctions marks the functions whose every call is in sight, and so need not follow the convention.
func privateFunctions(module *ir.Module) []bool {
	private := make([]bool, len(module.Symbols))
	for id, symbol := range module.Symbols {
		private[id] = symbol.Linkage == ir.Private && symbol.Func != nil && !symbol.Func.Variadic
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
	return roundUp(int64(t.Size()), m.Convention.Slot) - int64(t.Size())
}

// newFixed returns a local that is the register r, which gets its value in statement since.
func (l *lowering) newFixed(r machine.Reg, t ir.Type, since int32) ir.LocalID {
	id := l.newLocal(local{kind: fixedRegister, typ: t, reg: r, since: since, until: since})
	l.fixed = append(l.fixed, id)
	return id
}

// fixedAt returns the argument or result that is in unit as a statement begins.
func (l *lowering) fixedAt(ordinal int32, unit machine.Units) (ir.LocalID, bool) {
	after := sort.Search(len(l.fixed), func(i int) bool { return l.locals[l.fixed[i]].since >= ordinal })
	for _, id := range slices.Backward(l.fixed[max(0, after-2*machine.MaxUnits):after]) {
		if v := &l.locals[id]; ordinal <= v.until && l.machine.Registers[v.reg].Units&unit != 0 {
			return id, true
		}
	}
	return 0, false
}

func (l *lowering) receiveParameters() {
	placed := call{private: l.private[l.id]}
	for id := range ir.LocalID(l.function.Params) {
		t := l.locals[id].typ
		r, offset := placed.place(l.machine, t, false)
		if r != 0 {
			l.assign(l.ref(id), l.ref(l.newFixed(r, t, -1)))
			continue
		}
		l.locals[id].onStack, l.locals[id].offset = true, offset
		l.assign(l.ref(id), l.ref(l.newLocal(local{kind: inMemory, typ: t, onStack: true, offset: offset})))
	}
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
func (l *lowering) lowerCall(tokens []ir.Token) {
	fixed, variadic := tokens[0].Variadic()
	callee := tokens[1:][:tokens[1].Span]
	placed := call{variadic: variadic, private: callee[0].Op == ir.GlobalAddr && l.private[callee[0].Symbol()]}
	arguments := make([]argument, 0, 8)
	for rest := tokens[1+len(callee):]; len(rest) > 0; rest = rest[rest[0].Span:] {
		r, offset := placed.place(l.machine, rest[0].Type, variadic && len(arguments) >= fixed)
		arguments = append(arguments, argument{rest[:rest[0].Span], r, offset})
	}
	if len(callee) > 1 && placed.registers != 0 {
		// Computing the callee could need a register that holds an argument by then.
		temp := l.ref(l.newTemp(callee[0].Type))
		l.assign(temp, callee)
		callee = temp
	}
	for _, a := range slices.Backward(arguments) {
		switch t := a.tokens[0].Type; {
		case a.reg != 0:
		case l.machine.Convention.Pushed:
			l.add(ir.Token{Op: ir.Arg, Type: t}, a.tokens)
		default:
			l.assign(l.ref(l.newLocal(local{kind: outgoing, typ: t, offset: a.offset})), a.tokens)
			l.outgoingSize = max(l.outgoingSize, placed.stackBytes)
		}
	}
	firstFixed := len(l.fixed)
	for _, a := range arguments {
		if a.reg != 0 {
			l.assign(l.ref(l.newFixed(a.reg, a.tokens[0].Type, int32(len(l.statements)))), a.tokens)
		}
	}
	l.sendOut(l.fixed[firstFixed:])
	l.add(ir.Token{Op: ir.Call}, callee)
	l.statements[len(l.statements)-1].call = int32(len(l.calls))
	l.calls, l.makesCalls = append(l.calls, placed), true
}

// sendOut keeps values in their registers for the next statement.
func (l *lowering) sendOut(values []ir.LocalID) {
	for _, id := range values {
		l.locals[id].until, l.locals[id].outbound = int32(len(l.statements)), true
	}
}

// owesStatus reports whether the function is a main with no result, whose exit status is 0.
func (l *lowering) owesStatus() bool { return l.function.Result == ir.Void && l.symbol.Name == "main" }

func (l *lowering) lowerReturn(tokens []ir.Token, isLast bool) {
	if l.owesStatus() {
		t := l.machine.Layout.Int
		tokens = append(leaf(ir.Return, t, 0), leaf(ir.Const, t, 0)...)
	}
	if t := tokens[0].Type; t != ir.Void {
		result := l.newFixed(l.machine.Types[t].Result, t, int32(len(l.statements)))
		l.assign(l.ref(result), tokens[1:])
		if !isLast {
			l.sendOut(l.fixed[len(l.fixed)-1:])
		}
	}
	if !isLast {
		l.jump(l.exit)
	}
}
