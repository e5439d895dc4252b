package interp

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/floating"
)

// A function is translated to postfix code when it is first called,
// so that evaluation is a loop over a stack of values.
type function struct {
	*ir.Function
	symbol *ir.Symbol

	ready     bool
	code      []instruction
	labels    []int      // by LabelID, an index into code
	homes     []home     // by LocalID
	inMemory  []int      // the locals that have an address
	sites     []callSite // indexed by the value of a Call
	frameSize int        // in bytes of memory
	depth     int        // enough values for any statement
}

// A home is where a local lies in its frame's memory. It is zero for a local kept among the values.
type home struct{ start, end int }

// An instruction is a token with Ptr resolved. Its operands are on the stack, but for
// labels and places. Globals, and locals that have an address, become loads and stores.
type instruction struct {
	op        ir.Op
	typ, from ir.Type
	token     int32
	value     int64
}

// Instructions that are not operators of the IR.
const (
	setLocal ir.Op = ir.Op(ir.NumOps) + iota
	floatOperator
	floatBranch
	fallOff
)

type callSite struct {
	arguments []ir.Type
	fixed     int // or -1, if the call is not variadic
	result    ir.Type
	used      bool      // the result is an operand
	checked   *function // the last callee found to match
}

type compiler struct {
	*machine
	*function
	open []int // tokens whose operands are not yet complete
}

func (m *machine) compile(f *function) {
	c := compiler{machine: m, function: f}
	c.placeLocals()
	f.labels = make([]int, len(f.Labels))
	for at := 0; at < len(f.Body); at += int(f.Body[at].Span) {
		c.statement(at)
	}
	f.code = append(f.code, instruction{op: fallOff, token: int32(len(f.Body) - 1)})
	f.ready = true
}

func (c *compiler) placeLocals() {
	taken := make([]bool, len(c.Locals))
	for _, t := range c.Body {
		if t.Op == ir.LocalAddr {
			taken[t.Local()] = true
		}
	}
	c.homes = make([]home, len(c.Locals))
	end := 0
	for id, local := range c.Locals {
		if taken[id] {
			h := &c.homes[id]
			h.start, h.end = c.place(end, local.Storage)
			end = h.end
			c.inMemory = append(c.inMemory, id)
		}
	}
	// A call takes memory as it would on a machine, so that endless recursion ends.
	c.frameSize = alignUp(end+(2+len(c.Locals)-len(c.inMemory))*c.layout.Size(ir.Ptr), frameAlign)
}

func (c *compiler) statement(start int) {
	head := c.Body[start]
	c.depth = max(c.depth, int(head.Span))
	for at := start; at < start+int(head.Span); at++ {
		c.open = append(c.open, at)
		for len(c.open) > 0 {
			top := c.open[len(c.open)-1]
			if top+int(c.Body[top].Span) > at+1 {
				break
			}
			c.open = c.open[:len(c.open)-1]
			if top == start+1 && (head.Op == ir.Assign || head.Op == ir.VaArg) {
				c.addressOf(top)
			} else {
				c.token(top, top > start)
			}
		}
	}
}

func (c *compiler) emit(op ir.Op, at int, value int64) {
	t := c.Body[at]
	c.code = append(c.code, instruction{op, c.layout.Resolve(t.Type), c.layout.Resolve(t.From), int32(at), value})
}

// emitOperator emits an integer operator as itself, and a floating one as general.
func (c *compiler) emitOperator(at int, general ir.Op, value int64) {
	if t := c.Body[at]; !t.Type.IsFloat() && !t.From.IsFloat() {
		general = t.Op
	}
	c.emit(general, at, value)
}

func (c *compiler) isValue(t ir.Token) bool { return t.Op == ir.Local && c.homes[t.Local()] == home{} }

// addressOf pushes the address of a variable that has one. A load's is already there.
func (c *compiler) addressOf(at int) {
	switch t := c.Body[at]; {
	case t.Op == ir.Global, t.Op == ir.GlobalAddr:
		c.emit(ir.Const, at, c.layout.Pointer.Wrap(c.addresses[t.Symbol()]+int64(t.Offset())))
	case t.Op != ir.Load && !c.isValue(t):
		c.emit(ir.LocalAddr, at, int64(c.homes[t.Local()].start)+int64(t.Offset()))
	}
}

func (c *compiler) token(at int, isOperand bool) {
	switch t := c.Body[at]; {
	case t.Op == ir.Const && t.Type.IsFloat():
		c.emit(ir.Const, at, c.round(t.Type, floating.FromFloat64(t.Float())))
	case t.Op == ir.Const:
		c.emit(ir.Const, at, c.layout.Resolve(t.Type).Wrap(t.Value))
	case c.isValue(t):
		c.emit(ir.Local, at, t.Value)
	case t.Op == ir.Global, t.Op == ir.Local, t.Op == ir.Load:
		c.addressOf(at)
		c.emit(ir.Load, at, 0)
	case t.Op == ir.GlobalAddr, t.Op == ir.LocalAddr:
		c.addressOf(at)
	case t.Op == ir.LabelRef:
	case t.Op == ir.Label:
		c.labels[t.Label()] = len(c.code)
	case t.Op == ir.Call:
		c.callSite(at, isOperand)
	case t.Op == ir.Assign, t.Op == ir.VaArg:
		c.assignment(at)
	case t.Op == ir.Goto, t.Op.IsBranch():
		c.emitOperator(at, floatBranch, c.Body[at+int(t.Span)-1].Value)
	case t.Op < ir.Call:
		c.emitOperator(at, floatOperator, 0)
	default:
		c.emit(t.Op, at, t.Value)
	}
}

func (c *compiler) assignment(at int) {
	if c.Body[at].Op == ir.VaArg {
		c.emit(ir.VaArg, at, 0)
	}
	if place := c.Body[at+1]; c.isValue(place) {
		c.emit(setLocal, at, place.Value)
	} else {
		c.emit(ir.Assign, at, 0)
	}
}

func (c *compiler) callSite(at int, used bool) {
	t := c.Body[at]
	site := callSite{result: c.layout.Resolve(t.Type), used: used}
	site.fixed, _ = t.Variadic()
	argument := at + 1
	for range t.Arguments() {
		argument += int(c.Body[argument].Span)
		site.arguments = append(site.arguments, c.layout.Resolve(c.Body[argument].Type))
	}
	c.emit(ir.Call, at, int64(len(c.sites)))
	c.sites = append(c.sites, site)
}
