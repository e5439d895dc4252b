package interp

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/fold"
	"github.com/affix/affix/ir/source"
)

// memory holds, from base upwards, an address for each symbol, the read-only globals, the others and the stack.
// Variables lie apart, so that an access just outside one is caught.
type memory struct {
	base      uint64
	bytes     []byte
	live      []bool  // beside bytes: whether the byte is part of a variable
	addresses []int64 // by SymbolID
	writable  int     // the end of the read-only globals
	top       int     // the end of the stack
	limit     int     // how far the stack may grow
}

const (
	gap          = 8 // between variables; no access can span it
	symbolStride = 2 // between the addresses of functions
	frameAlign   = 16
	maxData      = 1 << 28
	maxStack     = 1 << 24
)

// Addresses do not fit in a narrower type, so that cutting one is caught.
var bases = [ir.NumTypes]uint64{ir.Word: 0x100, ir.Long: 0x1_0000, ir.Quad: 0x1_0000_0000}

func alignUp(n, align int) int { return (n + align - 1) / align * align }

// place returns the offset of a variable that follows one that ends at end, and its own end.
func (m *machine) place(end int, s ir.Storage) (start, newEnd int) {
	start = alignUp(end+gap, m.layout.Align(s.Type))
	return start, start + int(s.Count)*m.layout.Size(s.Type)
}

func (m *machine) address(offset int) int64 {
	return m.layout.Pointer.Wrap(int64(m.base) + int64(offset))
}

func (m *machine) offset(address int64) uint64 { return m.layout.Pointer.Unsigned(address) - m.base }

func (m *machine) placeSymbols() error {
	symbols := m.module.Symbols
	m.base = bases[m.layout.Pointer]
	m.functions, m.addresses = make([]*function, len(symbols)), make([]int64, len(symbols))
	room := int(min(m.layout.Pointer.Unsigned(-1)-m.base, maxData))
	m.top = len(symbols) * symbolStride
	for _, readOnly := range []bool{true, false} {
		m.writable = m.top
		for i := range symbols {
			s, start := &symbols[i], i*symbolStride
			if readOnly != (s.Data != nil && s.Data.ReadOnly) {
				continue
			}
			if s.Func != nil {
				m.functions[i] = &function{Function: s.Func, symbol: s}
			} else if s.Linkage != ir.External {
				start, m.top = m.place(m.top, s.Data.Storage)
			}
			if m.top > room {
				return source.Errorf(s.Pos, "there is no room for %s: the program's data takes more than %d bytes", s.Name, room)
			}
			m.addresses[i] = m.address(start)
		}
	}
	m.limit = int(min(m.layout.Pointer.Unsigned(-1)-m.base, uint64(m.top+maxStack)))
	m.extend(m.top)
	for i, s := range symbols {
		if s.Data != nil && s.Linkage != ir.External {
			m.initialize(int(m.offset(m.addresses[i])), s.Data)
		}
	}
	return nil
}

func (m *machine) extend(size int) {
	if more := size - len(m.bytes); more > 0 {
		m.bytes, m.live = append(m.bytes, make([]byte, more)...), append(m.live, make([]bool, more)...)
	}
}

func (m *machine) initialize(at int, data *ir.Data) {
	fill(m.live[at:at+int(data.Count)*m.layout.Size(data.Type)], true)
	for _, d := range data.Init {
		switch d.Kind {
		case ir.Number:
			m.layout.Encode(m.bytes[at:], d.Type, d.Value)
		case ir.Address:
			m.layout.Encode(m.bytes[at:], ir.Ptr, m.addresses[d.Symbol]+d.Value)
		case ir.Text:
			copy(m.bytes[at:], d.Bytes)
		}
		at += int(m.layout.DatumSize(d))
	}
}

func fill[T any](s []T, value T) {
	if len(s) > 0 {
		s[0] = value
	}
	for n := 1; n < len(s); n *= 2 {
		copy(s[n:], s[:n])
	}
}

// access returns the bytes of the value of type t at an address.
func (m *machine) access(address int64, t ir.Type) []byte {
	at, size := m.offset(address), uint64(t.Size())
	if at >= uint64(m.top) || at+size > uint64(m.top) || !m.live[at] || !m.live[at+size-1] {
		m.wild(address, t)
	}
	if align := uint64(m.layout.Formats[t].Align); at&(align-1) != 0 {
		m.trap("misaligned address: a %s at %#x is not on a multiple of %d", t, at+m.base, align)
	}
	return m.bytes[at : at+size]
}

func (m *machine) wild(address int64, t ir.Type) {
	if s := m.symbolAt(address); s != nil && s.Linkage == ir.External {
		m.trap("%s is external, and nothing defines it", s.Name)
	}
	m.trap("wild address: a %s at %#x is not within a variable", t, m.layout.Pointer.Unsigned(address))
}

// symbolAt returns the function or external variable with an address, or nil.
func (m *machine) symbolAt(address int64) *ir.Symbol {
	if id := m.offset(address) / symbolStride; id < uint64(len(m.addresses)) && m.addresses[id] == address {
		return &m.module.Symbols[id]
	}
	return nil
}

func (m *machine) load(address int64, t ir.Type) int64 {
	if t.IsFloat() {
		return m.packed.Decode(m.access(address, t), fold.BitsOf(t))
	}
	return m.layout.Decode(m.access(address, t), t)
}

func (m *machine) store(address int64, t ir.Type, value int64) {
	bytes := m.access(address, t)
	if at := m.offset(address); at < uint64(m.writable) {
		m.trap("write to %s, which is read-only", m.readOnlyAt(at).Name)
	}
	m.encode(bytes, t, value)
}

// readOnlyAt returns the read-only variable that holds the byte at an offset.
func (m *machine) readOnlyAt(at uint64) (last *ir.Symbol) {
	for i, s := range m.module.Symbols {
		if s.Data != nil && s.Data.ReadOnly && s.Linkage != ir.External && m.offset(m.addresses[i]) <= at {
			last = &m.module.Symbols[i]
		}
	}
	return last
}

func (m *machine) encode(dst []byte, t ir.Type, value int64) {
	if t.IsFloat() {
		m.packed.Encode(dst, fold.BitsOf(t), value)
	} else {
		m.layout.Encode(dst, t, value)
	}
}
