package interp

import "github.com/affix/affix/ir"

func (m *machine) run(entry *function) {
	m.reserve(entry.Params)
	m.enter(entry, &callSite{}, 0, entry.Params)
	for len(m.frames) > 0 {
		m.execute(&m.frames[len(m.frames)-1])
	}
}

// execute runs the innermost frame until it calls or returns.
func (m *machine) execute(fr *activation) {
	f, pc, sp := fr.function, fr.pc, fr.sp
	code, stack := f.code, m.values
	locals, assigned := stack[fr.locals:], m.assigned[fr.locals:]
	for {
		in := &code[pc]
		m.at = in
		m.steps++
		pc++
		switch in.op {
		case ir.Const:
			stack[sp] = in.value
			sp++
		case ir.Local:
			if !assigned[in.value] {
				m.trap("%s is read before it has a value", f.Locals[in.value].Name)
			}
			stack[sp] = locals[in.value]
			sp++
		case ir.LocalAddr:
			stack[sp] = m.address(fr.memory + int(in.value))
			sp++
		case setLocal:
			sp--
			locals[in.value], assigned[in.value] = stack[sp], true
		case ir.Load:
			stack[sp-1] = m.load(stack[sp-1], in.typ)
		case ir.Assign:
			sp -= 2
			m.store(stack[sp], in.typ, stack[sp+1])
		case ir.Neg, ir.Not, ir.SignExtend, ir.ZeroExtend, ir.Truncate:
			stack[sp-1] = in.typ.Wrap(unary(in.op, in.from, stack[sp-1]))
		case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.DivU, ir.Rem, ir.RemU, ir.And, ir.Or, ir.Xor, ir.Shl, ir.Shr, ir.ShrU:
			sp--
			stack[sp-1] = in.typ.Wrap(m.binary(in.op, in.typ, stack[sp-1], stack[sp]))
		case floatOperator:
			if op := f.Body[in.token].Op; op.IsBinary() {
				sp--
				stack[sp-1] = m.floatBinary(op, in.typ, stack[sp-1], stack[sp])
			} else {
				stack[sp-1] = m.floatUnary(op, in.typ, in.from, stack[sp-1])
			}
		case ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.Gt, ir.Ge, ir.LtU, ir.LeU, ir.GtU, ir.GeU:
			if sp -= 2; holds(in.op, stack[sp], stack[sp+1]) {
				pc = m.jump(f, in.value)
			}
		case floatBranch:
			if sp -= 2; m.floatsHold(f.Body[in.token].Op, in.typ, stack[sp], stack[sp+1]) {
				pc = m.jump(f, in.value)
			}
		case ir.Goto:
			pc = m.jump(f, in.value)
		case ir.Switch:
			sp--
			pc = m.jump(f, f.switchLabel(in, stack[sp]))
		case ir.VaStart:
			sp--
			m.vaStart(stack[sp])
		case ir.VaArg:
			stack[sp-1] = m.vaArg(stack[sp-1], in.typ)
		case ir.Call:
			fr.pc, fr.sp = pc, sp
			m.call(fr, &f.sites[in.value])
			return
		case ir.Return, fallOff:
			m.leave(stack[fr.locals+len(f.Locals) : sp])
			return
		}
	}
}

func (m *machine) jump(f *function, label int64) int {
	m.checkSteps()
	return f.labels[label]
}

func (f *function) switchLabel(in *instruction, index int64) int64 {
	table := int64(in.token+f.Body[in.token].Span) - in.value
	if in.typ.Unsigned(index) >= uint64(in.value) {
		return f.Body[table-1].Value
	}
	return f.Body[table+int64(in.typ.Unsigned(index))].Value
}
