package cfront

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

// An address is the sum of up to three parts. They are kept apart until
// the access, where the constant ones can go into an addressing mode.
type address struct {
	base     ir.Expr // the address of a variable
	rest     ir.Expr
	offset   int64
	volatile bool
}

func (a address) plus(bytes int64) address {
	a.offset += bytes
	return a
}

func exists(x ir.Expr) bool { return x != ir.Expr{} }

// pointer returns an address as a value.
func (f *function) pointer(a address) ir.Expr {
	if a.offset = f.types.Offset.Wrap(a.offset); !exists(a.base) {
		return f.Offset(a.rest, a.offset)
	}
	if !exists(a.rest) {
		return f.Offset(a.base, a.offset)
	}
	return f.Binary(ir.Add, f.Offset(a.base, a.offset), a.rest)
}

// memory returns the place at an address.
func (f *function) memory(t ir.Type, a address) ir.Expr {
	if a.volatile {
		return f.LoadVolatile(t, f.pointer(a))
	}
	return f.Load(t, f.pointer(a))
}

// pin makes an address fit for many accesses.
func (f *function) pin(a address) address {
	if exists(a.rest) {
		a.rest = f.reusable(a.rest)
	}
	return a
}

// addressIn takes apart the value of a pointer.
func (f *function) addressIn(e *tree.Expr) address {
	switch {
	case e.Form == tree.Addr:
		return f.locate(e.X).plus(e.Int)
	case e.Form == tree.Convert && e.X.Type.Kind == tree.Pointer:
		return f.addressIn(e.X)
	case e.Form != tree.Binary:
		return address{rest: f.value(e)}
	case e.Y.Form == tree.Const:
		return f.addressIn(e.X).plus(e.Y.Int)
	}
	a := f.addressIn(e.X)
	switch bytes := f.value(e.Y); {
	case exists(a.rest):
		a.rest = f.Binary(e.Op, a.rest, bytes)
	case e.Op == ir.Sub:
		a = address{rest: f.Binary(ir.Sub, f.pointer(a), bytes)}
	default:
		a.rest = bytes
	}
	return a
}

// variable returns a scalar as a place, and anything else as its address.
func (f *function) variable(e *tree.Expr) ir.Expr {
	if e.Form == tree.Literal {
		f.initialise(e.Object)
	}
	if e.Object.Class == tree.Automatic {
		return f.local(e.Object)
	}
	return f.Global(f.symbolOf(e.Object).id)
}

// locate returns the address of a place, or of the value of a record.
func (f *function) locate(e *tree.Expr) (a address) {
	switch e.Form {
	case tree.Var, tree.Literal:
		if a.base = f.variable(e); e.Type.IsScalar() {
			a.base = f.Addr(a.base)
		}
	case tree.Deref:
		a = f.addressIn(e.X)
	case tree.Comma:
		return f.locate(f.lastOf(e))
	case tree.Assign:
		return f.assignRecord(e, true)
	default:
		a = f.recordTemporary(e)
		f.storeRecord(a, e, true)
	}
	a.volatile = e.Type.HasVolatile()
	return a
}

// A place is where a scalar is kept: a variable, the memory at an address, or bits of the record there.
type place struct {
	typ      *tree.Type
	variable ir.Expr
	address
	bits *tree.Field
}

func (f *function) placeOf(e *tree.Expr) place {
	f.held(e.Pos, e.Type)
	if e.Form == tree.Deref {
		return place{typ: e.Type, address: f.locate(e), bits: e.Bits}
	}
	x := f.variable(e)
	if e.Type.Volatile && !x.Token().Volatile { // it is defined in another file, as not volatile
		return place{typ: e.Type, address: address{base: f.Addr(x), volatile: true}}
	}
	return place{typ: e.Type, variable: x}
}

// load returns the value in a place. That of a bit field is converted to the type t.
func (f *function) load(p place, t *tree.Type) ir.Expr {
	switch {
	case p.bits != nil:
		return f.loadBits(p, t)
	case exists(p.variable):
		return p.variable
	}
	return f.memory(p.typ.IR, p.address)
}

func (f *function) store(p place, x ir.Expr) {
	if p.bits != nil {
		f.storeBits(p, x)
	} else {
		f.Assign(f.load(p, p.typ), x)
	}
}
