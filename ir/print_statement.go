package ir

import "strconv"

// Statement returns the text of the statement or operand that starts at f.Body[at].
// It also prints what the code generator's lowering makes, taking operands to be whatever a Span covers.
func (m *Module) Statement(f *Function, at int) string {
	p := printer{module: m}
	p.enter(f)
	p.printStatement(at)
	return string(p.out)
}

// An openOperator is one whose operands are being printed.
type openOperator struct {
	at, end int
	printed int // operands begun
}

func (p *printer) enter(f *Function) {
	p.function, p.locals = f, make(map[string]bool, len(f.Locals))
	for _, local := range f.Locals {
		p.locals[local.Name] = true
	}
}

func (p *printer) printStatement(at int) {
	body := p.function.Body
	for ; ; at++ {
		end := min(at+max(1, int(body[at].Span)), len(body))
		if len(p.open) == 0 {
			p.printToken(at, false)
		} else {
			top := &p.open[len(p.open)-1]
			p.printOperand(*top, at)
			top.printed++
		}
		p.open = append(p.open, openOperator{at: at, end: end})
		for top := p.open[len(p.open)-1]; top.end <= at+1; top = p.open[len(p.open)-1] {
			p.printClose(top)
			if p.open = p.open[:len(p.open)-1]; len(p.open) == 0 {
				return
			}
		}
	}
}

// printOperand prints the first token of o's next operand, and what goes before it.
func (p *printer) printOperand(o openOperator, at int) {
	body := p.function.Body
	switch op := body[o.at].Op; {
	case op == Call && o.printed > 0:
		p.printArgumentStart(o)
		if p.marksVariadic(o) {
			p.print("..., ")
		}
	case op == Call && p.directCallee(o.at) != nil:
		p.print(" ")
		p.printSymbol(body[at].Symbol(), true)
		return
	case op == Switch && o.printed == 2 && body[at].Op == LabelRef:
		p.print(" (")
	case op == Switch && o.printed > 2:
		p.print(", ")
	default:
		p.print(" ")
	}
	p.printToken(at, body[at].Op == Const && p.typeIsImplied(o, at))
}

func (p *printer) printArgumentStart(call openOperator) {
	if call.printed == 1 {
		p.print("(")
	} else {
		p.print(", ")
	}
}

// marksVariadic reports whether an indirect call's fixed arguments end here.
func (p *printer) marksVariadic(call openOperator) bool {
	fixed, ok := p.function.Body[call.at].Variadic()
	return ok && fixed == call.printed-1 && p.directCallee(call.at) == nil
}

func (p *printer) printClose(o openOperator) {
	switch t := p.function.Body[o.at]; {
	case t.Op == Switch && o.printed > 2 && p.function.Body[o.end-1].Op == LabelRef:
		p.print(")")
	case t.Op != Call || o.printed != t.Operands():
	case p.marksVariadic(o):
		p.printArgumentStart(o)
		p.print("...)")
	case o.printed == 1:
		p.print("()")
	default:
		p.print(")")
	}
}

func (p *printer) directCallee(call int) *Symbol {
	if call+1 >= len(p.function.Body) {
		return nil
	}
	return p.module.callee(p.function.Body[call+1])
}

// typeIsImplied reports whether the reader can tell the type of the constant at Body[at], an operand of o.
// Every other kind of operand is printed so that it has a type of its own.
func (p *printer) typeIsImplied(o openOperator, at int) bool {
	switch op := p.function.Body[o.at].Op; {
	case op == Call:
		callee := p.directCallee(o.at)
		return callee != nil && o.printed <= callee.Func.Params
	case op == Assign, op == Return, op == Load:
		return true
	case op.IsBinary(), op.IsBranch():
		return o.printed > 0 || !op.IsShift() && at+1 < o.end && p.function.Body[at+1].Op != Const
	}
	return false
}

func (p *printer) printToken(at int, implied bool) {
	t := p.function.Body[at]
	switch t.Op {
	case Const:
		if p.printNumber(t.Type, t.Value); !implied {
			p.print(".", t.Type.String())
		}
	case Global:
		p.printSymbol(t.Symbol(), true)
	case Local:
		p.printLocal(t.Local(), true)
	case GlobalAddr:
		p.print("&")
		p.printSymbol(t.Symbol(), false)
		p.printOffset(int64(t.Offset()))
	case LocalAddr:
		p.print("&")
		p.printLocal(t.Local(), false)
		p.printOffset(int64(t.Offset()))
	case LabelRef:
		p.printLabel(t.Label())
	case Label:
		p.printLabel(t.Label())
		p.print(":")
	case PostInc, PreDec:
		p.print(t.Op.String(), ".", t.Type.String(), " ")
		p.printLocal(t.Local(), true)
	default:
		p.print(t.Op.String())
		if t.Op == Load || t.Op.IsConversion() || t.Op == Call && t.Type != Void && p.directCallee(at) == nil {
			p.print(".", t.Type.String())
		}
		if t.Volatile {
			p.print(".volatile")
		}
	}
}

// printSymbol prints a global's name. A bare name stands where an operator could.
func (p *printer) printSymbol(id SymbolID, bare bool) {
	name := ""
	if within(int64(id), len(p.module.Symbols)) {
		name = p.module.Symbols[id].Name
	}
	if p.locals[name] {
		p.print("$")
		bare = false
	}
	p.printName(name, "global.", int(id), bare)
}

func (p *printer) printLocal(id LocalID, bare bool) {
	name := ""
	if within(int64(id), len(p.function.Locals)) {
		name = p.function.Locals[id].Name
	}
	p.printName(name, "local.", int(id), bare)
}

func (p *printer) printLabel(id LabelID) {
	name := ""
	if within(int64(id), len(p.function.Labels)) {
		name = p.function.Labels[id]
	}
	p.printName(name, "label.", int(id), false)
}

// printName prints a name, or a number for what lowering has made without one.
func (p *printer) printName(name, kind string, id int, bare bool) {
	switch {
	case name == "":
		p.print(kind, strconv.Itoa(id))
	case bare && meaningOf(name).op != Invalid:
		p.print(`\`, name)
	default:
		p.print(name)
	}
}
