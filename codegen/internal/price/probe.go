package price

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A probe builds an allocated function of one statement, or of a step and a branch.
type probe struct {
	machine *machine.Machine
	lir.Function
	statement lir.Statement
	spare     []ir.Token // holds the operands
}

// probeModule has what probes refer to: the function, and a variable.
var probeModule = &ir.Module{Symbols: []ir.Symbol{
	{Name: "f", Func: &ir.Function{}},
	{Name: "g", Data: &ir.Data{Storage: ir.Storage{Type: ir.Byte, Count: 1}}},
}}

func (l *List) newProbe() *probe {
	p := &l.scratch
	if p.machine == nil {
		p.machine, p.Source, p.Labels, p.Tables, p.Calls = l.machine, &probeModule.Symbols[0], 1, [][]ir.LabelID{{0}}, []lir.Call{{}}
	}
	p.Tokens, p.Statements, p.Locals, p.InMemory = p.Tokens[:0], p.Statements[:0], p.Locals[:0], p.InMemory[:0]
	p.statement, p.Used, p.spare = lir.Statement{}, 0, p.spare[:0]
	p.variable(l.machine.Layout.Pointer, 0) // so that no other has the offset 0, which can be cheaper
	return p
}

func (l *List) run(p *probe, tokens []ir.Token) (price Price, quietFor int, ok bool) {
	p.add(tokens)
	return l.meter.Statement(&p.Function)
}

func (p *probe) add(tokens []ir.Token) {
	p.statement.First = int32(len(p.Tokens))
	p.Tokens, p.Statements = append(p.Tokens, tokens...), append(p.Statements, p.statement)
}

// variable returns a new one, in a register or in memory.
func (p *probe) variable(t ir.Type, r machine.Reg) []ir.Token {
	id := ir.LocalID(len(p.Locals))
	if p.Locals = append(p.Locals, lir.Local{Type: t, Count: 1}); r == 0 {
		p.InMemory = append(p.InMemory, id)
	}
	return p.leaf(ir.Local, t, lir.WithReg(ir.Token{Value: int64(id)}, r).Value)
}

func (p *probe) read(t ir.Type, r machine.Reg) []ir.Token {
	p.statement.Busy |= p.machine.Registers[r].Units
	return p.variable(t, r)
}

func (p *probe) assign(to, value []ir.Token) []ir.Token {
	p.statement.Goal = lir.Reg(to[0])
	return p.apply(machine.Terminal{Op: ir.Assign, Type: to[0].Type}, to, value)
}

func (p *probe) apply(operator machine.Terminal, operands ...[]ir.Token) []ir.Token {
	first := len(p.spare)
	p.spare = append(p.spare, ir.Token{Op: operator.Op, Type: operator.Type, From: operator.From})
	for _, operand := range operands {
		p.spare = append(p.spare, operand...)
	}
	p.spare[first].Span = int32(len(p.spare) - first)
	return p.spare[first:]
}

func (p *probe) leaf(op ir.Op, t ir.Type, value int64) []ir.Token {
	p.spare = append(p.spare, ir.Token{Op: op, Type: t, Span: 1, Value: value})
	return p.spare[len(p.spare)-1:]
}

// other returns an operand of a kind, clear of the register r.
func (p *probe) other(kind operandKind, t ir.Type, r machine.Reg) []ir.Token {
	switch kind {
	case inMemory:
		return p.variable(t, 0)
	case inRegister:
		for _, spare := range p.machine.Classes[p.machine.Types[t].Class].Registers {
			if p.machine.Registers[spare].Units&p.machine.Registers[r].Units == 0 {
				return p.variable(t, spare)
			}
		}
		return p.variable(t, 0)
	case symbol:
		return p.leaf(ir.GlobalAddr, t, 1)
	}
	values := [...]int64{zero: 0, one: 1, minusOne: -1, powerOfTwo: 4, number: 6}
	return p.leaf(ir.Const, t, values[kind])
}

// probe prices a context with its variable in r, or in memory. It also returns
// how many tokens past the variable had been read when the first instruction was emitted.
func (l *List) probe(c context, r machine.Reg) (price Price, quietFor int, ok bool) {
	p, m := l.newProbe(), l.machine
	v := p.variable(c.variableType(m), r)
	if units := m.Registers[r].Units; c.role != destination && c.role != besideLast {
		if p.statement.Busy = units; c.role == lastLeft || c.role == lastRight || c.role == inPlace {
			p.statement.Dying = units
		}
	}
	if c.role == countsUp || c.role == countsDown {
		step := machine.Terminal{Op: [...]ir.Op{countsUp: ir.Add, countsDown: ir.Sub}[c.role], Type: c.operator.Type}
		p.statement.Dying = p.statement.Busy
		p.add(p.assign(v, p.apply(step, v, p.other(one, step.Type, r))))
		p.statement = lir.Statement{Busy: p.statement.Busy}
	}
	tokens := p.operation(c, v, r)
	switch op := c.operator.Op; {
	case c.role >= destination:
		tokens = p.assign(v, tokens)
	case op < ir.Call && c.isAddress:
		tokens = p.assign(p.variable(m.Layout.Int, 0), p.apply(machine.Terminal{Op: ir.Load, Type: m.Layout.Int}, tokens))
	case op < ir.Call:
		tokens = p.assign(p.variable(c.operator.Type, 0), tokens)
	}
	price, quietFor, ok = l.run(p, tokens)
	return price, quietFor - slices.Index(tokens, v[0]) - 1, ok
}

// operation returns the context's operator with its operands.
func (p *probe) operation(c context, v []ir.Token, r machine.Reg) []ir.Token {
	t := c.operator.Type
	switch c.operator.Op {
	case ir.Assign:
		return p.assign(p.other(c.other, t, r), v)
	case ir.LocalAddr:
		address := p.variable(t, 0)
		address[0].Op = ir.LocalAddr
		return address
	case ir.Const, ir.Global, ir.GlobalAddr:
		leaf := p.other(c.other, t, r)
		if leaf[0].Op == ir.Local {
			p.statement.Busy |= p.machine.Registers[lir.Reg(leaf[0])].Units
		}
		return leaf
	}
	operands := make([][]ir.Token, 0, 3)
	for i := range c.operator.Operands() {
		switch t := p.machine.OperandType(c.operator, i); {
		case t == ir.Void && i == 2 && c.operator.Op == ir.Switch:
			operands = append(operands, p.leaf(ir.JumpTable, ir.Void, 0))
		case t == ir.Void:
			operands = append(operands, p.leaf(ir.LabelRef, ir.Void, 0))
		case i == 0 && c.role == destination:
			operands = append(operands, p.variable(t, 0))
		case i == 0 && c.role == besideLast:
			last := p.other(inRegister, t, r)
			p.statement.Busy = p.machine.Registers[lir.Reg(last[0])].Units
			p.statement.Dying, operands = p.statement.Busy, append(operands, last)
		case i == 0 && c.role == inPlace:
			operands = append(operands, p.leaf(ir.Local, t, v[0].Value))
		case i == c.position():
			operands = append(operands, v)
		default:
			operands = append(operands, p.other(c.other, t, r))
		}
	}
	return p.apply(c.operator, operands...)
}

func (l *List) moves(t ir.Type, registers []machine.Reg) Moves {
	move := func(from, to machine.Reg) Price {
		p := l.newProbe()
		if price, _, ok := l.run(p, p.assign(p.variable(t, to), p.read(t, from))); ok {
			return price
		}
		return guess
	}
	first, last := registers[0], registers[len(registers)-1]
	load := move(0, first)
	return Moves{Load: load, Store: move(first, 0), Copy: move(first, last), Fetch: Use{Saving: Price{}.minus(load)}}
}

func (l *List) frame(hasLocals bool, saved machine.Units) Price {
	p := l.newProbe()
	if p.Used = saved; hasLocals {
		p.variable(l.machine.Layout.Pointer, 0)
	} else {
		p.InMemory = p.InMemory[:0]
	}
	return l.meter.Frame(&p.Function)
}
