package tree

import (
	"slices"

	"github.com/affix/affix/ir"
)

// A bit field is reached in as few accesses as its record's size and alignment allow, each the narrowest that serves.
// A write also keeps off the members around its run of bit fields, which a handler may change meanwhile. So in
//
//	struct { unsigned a: 24; char b; }
//
// a is read as one long, and written as a word and a byte.

// A Piece is the part of a bit field that one access reaches. The least significant comes first.
type Piece struct {
	Type         ir.Type
	Offset       int64 // in bytes, from the start of the record
	Shift, Width int64 // in bits
}

// HighBitFirst reports whether bit fields fill a byte from its high end.
func (ts *Types) HighBitFirst() bool {
	if order := ts.Layout.C.BitOrder; order != ir.AsBytes {
		return order == ir.HighBitFirst
	}
	return ts.Layout.Formats[ts.Layout.Int].Order == ir.BigEndian
}

// planAccesses takes all the fields of a record that is laid out, the unnamed ones too.
func (ts *Types) planAccesses(t *Type, fields []*Field) {
	r, low := t.Record, int64(0)
	for len(fields) > 0 {
		run, high := len(fields), r.size
		if i := slices.IndexFunc(fields, func(f *Field) bool { return f.Width == 0 }); i >= 0 && t.Kind == Struct {
			run, high = i, fields[i].Offset+fields[i].First/8
		}
		for _, field := range fields[:run] {
			field.Reads, field.Writes = ts.pieces(r, field, 0, r.size), ts.pieces(r, field, low, high)
		}
		if low = high; run < len(fields) && !fields[run].IsBits {
			low += fields[run].Type.Size()
		}
		fields = fields[min(run+1, len(fields)):]
	}
}

// pieces covers a field with accesses that lie within the bytes from low up to high.
func (ts *Types) pieces(r *Record, field *Field, low, high int64) (pieces []Piece) {
	for first, end := field.First, field.First+field.Width; first < end; {
		var best Piece
		for t := ir.Byte; t <= ts.Promoted(field.Type).IR; t++ {
			size, align := int64(t.Size()), int64(ts.Layout.Align(t))
			if align == 0 || align > r.align || size > high-low || !ts.followsFields(t) {
				continue
			}
			offset := min(first/8, high-size) / align * align
			shift := first - 8*offset
			if width := min(end-first, 8*size-shift); width > best.Width && offset >= low {
				best = Piece{t, offset, shift, width}
			}
		}
		if first += best.Width; ts.HighBitFirst() {
			best.Shift = 8*int64(best.Type.Size()) - best.Shift - best.Width
		}
		pieces = append(pieces, best)
	}
	if ts.HighBitFirst() {
		slices.Reverse(pieces)
	}
	return pieces
}

// followsFields reports whether the bits of an integer lie in the order in which fields fill them.
func (ts *Types) followsFields(t ir.Type) bool {
	switch order := ts.Layout.Formats[t].Order; {
	case t == ir.Byte:
		return true
	case ts.HighBitFirst():
		return order == ir.BigEndian
	default:
		return order == ir.LittleEndian || order == ir.MiddleEndian && t == ir.Word
	}
}
