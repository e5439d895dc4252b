package check

import (
	"modernc.org/cc/v4"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

func isPlace(e *tree.Expr) bool {
	return (e.Form == tree.Var || e.Form == tree.Literal || e.Form == tree.Deref) && !e.Fixed
}

// asValue returns e as something that cannot be assigned to.
func asValue(e *tree.Expr) *tree.Expr {
	value := *e
	value.Fixed = true
	return &value
}

func needModifiable(pos source.Pos, e *tree.Expr) {
	switch {
	case !isPlace(e) || e.Type.Kind == tree.Array || e.Type.Kind == tree.Function:
		tree.Fail(pos, "this cannot be assigned to")
	case e.Type.Const:
		tree.Fail(pos, "this is const, so it cannot be assigned to")
	}
	needComplete(pos, e.Type, "the destination")
}

// addressOf returns the address of a place or of a record value, as a pointer to t.
func (c *checker) addressOf(e *tree.Expr, t *tree.Type) *tree.Expr {
	pointer := c.types.PointerTo(t)
	if e.Form == tree.Deref {
		return c.convert(pointer, asValue(e.X))
	}
	if e.Object != nil && c.unevaluated == 0 {
		e.Object.AddressTaken = true
	}
	return made(tree.Expr{Form: tree.Addr, Pos: e.Pos, Type: pointer, X: e})
}

func deref(pos source.Pos, pointer *tree.Expr) *tree.Expr {
	if pointer.Type.Kind != tree.Pointer {
		tree.Fail(pos, "this needs a pointer, not %s", pointer.Type)
	}
	return made(tree.Expr{Form: tree.Deref, Pos: pos, Type: pointer.Type.Elem, X: pointer})
}

// decay returns the value that e has where it is not the operand of & or sizeof.
func (c *checker) decay(e *tree.Expr) *tree.Expr {
	switch {
	case e.Type.Kind == tree.Array:
		return c.addressOf(e, e.Type.Elem)
	case e.Type.Kind == tree.Function:
		return c.addressOf(e, e.Type)
	case e.Bits != nil:
		return c.convert(c.valueType(e), e)
	case e.Type.IsRecord():
		needComplete(e.Pos, e.Type, "this value")
	case e.Form == tree.Var && e.Type.Const && !e.Type.Volatile && len(e.Object.Inits) == 1 && e.Object.Inits[0].Value.IsStatic():
		value := asValue(e.Object.Inits[0].Value)
		value.Pos = e.Pos
		return value
	}
	return e
}

// valueType returns the type of what is read from a place. A bit field that fits in an int is read as one.
func (c *checker) valueType(place *tree.Expr) *tree.Type {
	if field, bits := place.Bits, c.types.Int.Bits(); field != nil && field.Width <= bits {
		return c.types.Basic(tree.Int, field.Type.Unsigned && field.Width == bits)
	}
	return place.Type.Unqualified()
}

func (c *checker) memberPath(t *tree.Type, token cc.Token) []int {
	pos, name := c.pos(token), token.SrcStr()
	if !t.IsRecord() {
		tree.Fail(pos, "%s has no members", t)
	}
	needComplete(pos, t, "this value")
	path := t.Record.Path(name)
	if path == nil {
		tree.Fail(pos, "%s has no member %s%s", t, name, source.DidYouMean(name, func(yield func(string) bool) {
			for _, field := range t.Record.Fields {
				if field.Name != "" && !yield(field.Name) {
					return
				}
			}
		}))
	}
	return path
}

// member rewrites a member as the memory at an offset from its record.
func (c *checker) member(e *tree.Expr, name cc.Token) *tree.Expr {
	pos, fixed := c.pos(name), !isPlace(e)
	for _, index := range c.memberPath(e.Type, name) {
		field := e.Type.Record.Fields[index]
		address := c.addressOf(e, field.Type.With(e.Type.Qualifiers))
		e = deref(pos, c.displace(pos, address, field.Offset))
		if e.Fixed = fixed; field.IsBits {
			e.Bits = field
		}
	}
	return e
}

// displace adds a constant number of bytes to a pointer.
func (c *checker) displace(pos source.Pos, pointer *tree.Expr, bytes int64) *tree.Expr {
	switch {
	case pointer.Form == tree.Addr:
		moved := *pointer
		moved.Int = c.types.Offset.Wrap(moved.Int + bytes)
		return &moved
	case pointer.Form == tree.Binary && pointer.Op == ir.Add && pointer.Y.Form == tree.Const:
		return c.displace(pos, c.convert(pointer.Type, pointer.X), pointer.Y.Int+bytes)
	}
	return c.fold(pos, ir.Add, pointer, integer(pos, c.types.Offset, bytes))
}

func (c *checker) stride(pos source.Pos, pointer *tree.Type) int64 {
	if t := pointer.Elem; t.Kind != tree.Void && t.Kind != tree.Function {
		needComplete(pos, t, "what this points to")
	}
	return pointer.Elem.Size()
}

// index adds to a pointer, or subtracts from it, a number of elements.
func (c *checker) index(pos source.Pos, op ir.Op, pointer, index *tree.Expr) *tree.Expr {
	size := c.stride(pos, pointer.Type)
	step := size
	if op == ir.Sub {
		step = -size
	}
	if index.Form == tree.Const {
		return c.displace(pos, pointer, index.Int*step)
	}
	// A constant comes out of the index unless the sum might wrap in fewer bits than an address has.
	if index.Form == tree.Binary && index.Y.Form == tree.Const && (!index.Type.Unsigned || index.Type.Size() >= pointer.Type.Size()) {
		switch index.Op {
		case ir.Add:
			return c.displace(pos, c.index(pos, op, pointer, index.X), index.Y.Int*step)
		case ir.Sub:
			return c.displace(pos, c.index(pos, op, pointer, index.X), -index.Y.Int*step)
		}
	}
	bytes := c.fold(pos, ir.Mul, c.convert(c.types.Offset, index), integer(pos, c.types.Offset, size))
	return c.fold(pos, op, pointer, bytes)
}

// distance subtracts one pointer from another.
func (c *checker) distance(pos source.Pos, x, y *tree.Expr) *tree.Expr {
	size, t := c.stride(pos, x.Type), c.types.Difference
	if size != c.stride(pos, y.Type) || size == 0 {
		tree.Fail(pos, "%s cannot be subtracted from %s", y.Type, x.Type)
	}
	bytes := c.fold(pos, ir.Sub, c.convert(c.types.Offset, x), c.convert(c.types.Offset, y))
	if x.Form == tree.Addr && y.Form == tree.Addr && x.X.Form == tree.Var && x.X.Object == y.X.Object {
		bytes = integer(pos, t, x.Int-y.Int)
	}
	// The division is exact, so a shift rounds rightly.
	for shift := range t.Bits() - 1 {
		if size == 1<<shift {
			return c.fold(pos, ir.Shr, c.convert(t, bytes), integer(pos, c.types.Int, shift))
		}
	}
	return c.fold(pos, ir.Div, c.convert(t, bytes), integer(pos, t, size))
}
