package simplify

import (
	"slices"

	"github.com/affix/affix/ir"
)

// A load of read-only data at a known address is replaced by the integer or the address that is there:
// after `readonly var t: word[] = 5, 6`, the operand `@.word &t+2` is 6. Floats stay, since most machines
// keep their floating constants in memory anyway.

// A constant is the initial data of a variable that keeps it.
type constant struct {
	items  []ir.Datum // the rest is zero
	starts []int64    // the offset of each item, of any rest, and of the end
}

// constantsOf leaves out what is in a named section, which a tool may fill in after linking.
func constantsOf(m *ir.Module, layout *ir.Layout) (constants map[ir.SymbolID]constant) {
	for id, s := range m.Symbols {
		if s.Data == nil || !s.Data.ReadOnly || s.Data.Volatile || s.Linkage == ir.External || s.Section != "" {
			continue
		}
		c, end := constant{items: s.Data.Init, starts: make([]int64, 1, len(s.Data.Init)+2)}, int64(0)
		for _, item := range c.items {
			end += layout.DatumSize(item)
			c.starts = append(c.starts, end)
		}
		if size := s.Data.Count * int64(layout.Size(s.Data.Type)); size > end {
			c.starts = append(c.starts, size)
		}
		if constants == nil {
			constants = map[ir.SymbolID]constant{}
		}
		constants[ir.SymbolID(id)] = c
	}
	return constants
}

// readConstant returns n, or the value that it is sure to load.
func (r *rewriter) readConstant(n *node) *node {
	var c constant
	var offset int64
	switch {
	case n.Volatile || n.Type.IsFloat():
	case n.Op == ir.Global:
		c = r.constants[ir.SymbolID(n.Value)]
	case n.Op == ir.Load && n.x.Op == ir.GlobalAddr:
		c, offset = r.constants[n.x.Symbol()], int64(n.x.Offset())
	}
	if c.starts == nil {
		return n
	}
	next, _ := slices.BinarySearch(c.starts, offset+1)
	size := int64(r.layout.Size(n.Type))
	if next == 0 || next == len(c.starts) || offset+size > c.starts[next] {
		return n
	}
	item := ir.ZerosDatum(size)
	if next <= len(c.items) {
		item = c.items[next-1]
	}
	switch within := offset - c.starts[next-1]; {
	case item.Kind == ir.Zeros:
		return r.integer(n.Type, 0)
	case item.Kind == ir.Text:
		return r.integer(n.Type, r.layout.Decode([]byte(item.Bytes[within:within+size]), n.Type))
	case item.Kind == ir.Number && r.layout.Resolve(item.Type) == r.layout.Resolve(n.Type):
		return r.integer(n.Type, item.Value)
	case item.Kind == ir.Address && n.Type == ir.Ptr:
		address := ir.Token{Op: ir.GlobalAddr, Type: ir.Ptr, Span: 1, Value: int64(item.Symbol)}.WithOffset(int32(item.Value))
		return r.leaf(&address)
	}
	return n
}
