package verify

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A node is an operand or a statement of an aimed case. Labels and tables are not among its kids.
type node struct {
	machine.Terminal
	kids  []*node
	value value // of a constant or an address
	slot  *slot // of a variable or a load

	free  bool // any operand of the type would do as well
	exact bool // a rule asks for just this number
}

func (n *node) isPlace() bool   { return n.Op == ir.Global || n.Op == ir.Load }
func (n *node) isAddress() bool { return n.Op == ir.GlobalAddr || n.Op == ir.LocalAddr }
func (n *node) jumps() bool     { return n.Op.IsBranch() || n.Op == ir.Goto || n.Op == ir.Switch }

// walk visits n after all that is below it.
func (n *node) walk(visit func(*node)) {
	for _, kid := range n.kids {
		kid.walk(visit)
	}
	visit(n)
}

func operator(op ir.Op, t ir.Type, kids ...*node) *node {
	return &node{Terminal: machine.Terminal{Op: op, Type: t}, kids: kids}
}

func constant(t ir.Type, n int64) *node {
	return &node{Terminal: machine.Terminal{Op: ir.Const, Type: t}, value: value{n: t.Wrap(n), f: float64(n)}, exact: true}
}

// A value is an integer, a float, or an address n bytes past an object.
type value struct {
	n    int64
	f    float64
	base *object
}

// An object is an array of three, of which a case uses the middle, or a function.
type object struct {
	name  string
	typ   ir.Type // Void for a function
	local bool
}

// A slot is a variable or a piece of memory that a case reads or writes.
type slot struct {
	id       int
	typ      ir.Type
	home     home
	cell     *object // of inCell
	volatile bool
	livesOn  bool // it is looked at afterwards
	written  bool
	pinned   bool  // it starts every run as initial
	initial  value // if pinned
	below    int64 // its useful values are from 0 to this, unless that is 0
	final    *object
}

func (s *slot) isPointer() bool { return s.pinned && s.initial.base != nil }

func (s *slot) read() *node {
	return &node{Terminal: machine.Terminal{Op: ir.Global, Type: s.typ}, slot: s}
}

// A home is where a slot is kept.
type home uint8

const (
	inGlobal home = iota
	inLocal
	inWideLocal // cut from a wider integer, so the rest of its register is rubbish
	inParameter
	inFrame // a local whose address is taken
	inCell
	inCallee // a global that receives an argument
)
