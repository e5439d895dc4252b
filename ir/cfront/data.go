package cfront

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/internal/floating"
	"github.com/affix/affix/ir/internal/fold"
	"github.com/affix/affix/ir/source"
)

// held returns the IR type of a scalar that the program really uses.
func (p *program) held(pos source.Pos, t *tree.Type) ir.Type {
	if !p.options.Layout.Has(t.IR) {
		tree.Fail(pos, "the target has no type for %s", t)
	}
	return t.IR
}

func (p *program) storageOf(object *tree.Object) ir.Storage {
	t := object.Type
	if t.IsScalar() {
		return ir.Storage{Type: p.held(object.Pos, t), Count: 1, Volatile: t.Volatile}
	}
	element := t
	for element.Kind == tree.Array {
		element = element.Elem
	}
	unit := ir.Byte
	if element.IsScalar() {
		unit = p.held(object.Pos, element)
	}
	for int64(p.options.Layout.Align(unit)) < t.Align() {
		unit++
	}
	size := int64(p.options.Layout.Size(unit))
	return ir.ArrayOf(unit, max((t.Size()+size-1)/size, 1))
}

// isBlank reports whether zero bytes hold the value of e.
func isBlank(e *tree.Expr) bool { return e.IsZero() && !e.Float.Signbit() }

func (p *program) defineData(s *symbol) {
	data := image{highBitFirst: p.types.HighBitFirst()}
	for _, init := range s.object.Inits {
		switch value := init.Value; {
		case isBlank(value):
		case init.Bits != nil || value.Type.IR == ir.Byte && !s.object.Type.IsScalar():
			first, end := init.Extent()
			data.setBits(first, end, value.Int)
		default:
			data.add(init.Offset, value.Type.Size(), p.datum(value))
		}
	}
	data.endText()
	p.builder.At(s.object.Pos)
	p.builder.Data(s.name, s.linkage, p.storageOf(s.object), data.items...)
	if s.object.IsReadOnly() {
		p.builder.SetReadOnly(s.id)
	}
}

func (p *program) datum(e *tree.Expr) ir.Datum {
	if object, offset := e.StaticAddress(); object != nil {
		if offset = p.types.Offset.Wrap(offset); offset != ir.Long.Wrap(offset) {
			tree.Fail(e.Pos, "this address is too far from %s", object.Name)
		}
		return ir.AddressDatum(p.symbolOf(object).id, int32(offset))
	}
	t := p.held(e.Pos, e.Type)
	if !t.IsFloat() {
		return ir.IntDatum(t, e.Int)
	}
	if bytes, needed := p.bytesOf(t, e.Float); needed {
		return ir.TextDatum(bytes)
	}
	return ir.FloatDatum(t, e.Float.Float64())
}

// bytesOf encodes a float that has more precision than the IR's constants, which are float64s.
func (p *program) bytesOf(t ir.Type, x floating.Number) (bytes string, needed bool) {
	bits, inRange := fold.Format(&p.options.Layout, t).Pack(x)
	if !inRange || floating.FromFloat64(x.Float64()) == x {
		return "", false
	}
	encoded := make([]byte, t.Size())
	fold.Packed(&p.options.Layout).Encode(encoded, fold.BitsOf(t), int64(bits))
	return string(encoded), true
}

// floatConstant returns a Const, or else a private variable that holds the value.
func (f *function) floatConstant(e *tree.Expr) ir.Expr {
	bytes, needed := f.bytesOf(e.Type.IR, e.Float)
	if !needed {
		return f.Float(e.Type.IR, e.Float.Float64())
	}
	if f.precise[bytes] == nil {
		f.precise[bytes] = &tree.Object{Name: "float.constant", Pos: e.Pos, Type: e.Type.Unqualified(), Class: tree.Static, Defined: true, Constant: true, Inits: []tree.Init{{Value: e}}}
	}
	return f.markStable(f.Global(f.symbolOf(f.precise[bytes]).id))
}

// An image gathers initial data, given in order of address. Characters and bit fields run together as text.
type image struct {
	items []ir.Datum
	size  int64  // of the items
	text  []byte // follows them

	highBitFirst bool
}

func (m *image) endText() {
	if len(m.text) > 0 {
		m.items, m.size, m.text = append(m.items, ir.TextDatum(string(m.text))), m.size+int64(len(m.text)), nil
	}
}

func (m *image) skipTo(offset int64) {
	if m.endText(); offset > m.size {
		m.items, m.size = append(m.items, ir.ZerosDatum(offset-m.size)), offset
	}
}

func (m *image) add(offset, size int64, item ir.Datum) {
	m.skipTo(offset)
	m.items, m.size = append(m.items, item), m.size+size
}

func (m *image) setBits(first, end, value int64) {
	const longestGap = 8
	if len(m.text) == 0 || first/8 > m.size+int64(len(m.text))+longestGap {
		m.skipTo(first / 8)
	}
	m.text = append(m.text, make([]byte, (end+7)/8-m.size-int64(len(m.text)))...)
	for bit := first; bit < end; bit++ {
		from, to := bit-first, bit%8
		if m.highBitFirst {
			from, to = end-1-bit, 7-to
		}
		m.text[bit/8-m.size] |= byte(value>>from&1) << to
	}
}
