package tree

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A Record is the body of a structure or union.
type Record struct {
	Tag      string
	Unit     *Unit
	Complete bool
	Fields   []*Field // without unnamed bit fields

	size, align int64
	weight      int
	volatile    bool // some member is
}

// A Field is a member of a record.
type Field struct {
	Name   string // empty for an anonymous record
	Pos    source.Pos
	Type   *Type
	Offset int64 // in bytes; 0 for a bit field

	IsBits bool
	// A bit field is Width bits from the record's bit First. Bits are numbered from the low end of each byte in turn.
	First, Width int64
	Pieces       []Piece
}

// A Piece is the part of a bit field that one access reaches. The least significant comes first.
type Piece struct {
	Type         ir.Type
	Offset       int64 // in bytes, from the start of the record
	Shift, Width int64 // in bits
}

// Path returns the indexes of the fields that lead to a member, through any anonymous records, or nil.
func (r *Record) Path(name string) []int {
	for i, field := range r.Fields {
		if field.Name == name {
			return []int{i}
		}
		if field.Name == "" {
			if rest := field.Type.Record.Path(name); rest != nil {
				return append([]int{i}, rest...)
			}
		}
	}
	return nil
}

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }

// Complete lays out the fields of a record, as GCC does on a little-endian machine.
func (ts *Types) Complete(t *Type, fields []*Field) {
	r := t.Record
	r.Complete, r.align = true, 1
	var next, end int64 // in bits
	for _, field := range fields {
		if t.Kind == Union {
			next = 0
		}
		unit := 8 * field.Type.Align()
		if !field.IsBits || field.Width == 0 || next%unit+field.Width > field.Type.Bits() {
			next = roundUp(next, unit)
		}
		if field.IsBits {
			field.First, next = next, next+field.Width
		} else {
			field.Offset, next = next/8, next+field.Type.Bits()
		}
		end = max(end, next)
		if field.Name != "" || !field.IsBits {
			r.Fields, r.volatile = append(r.Fields, field), r.volatile || field.Type.HasVolatile()
			r.align, r.weight = max(r.align, field.Type.Align()), max(r.weight, field.Type.Weight()+1)
		}
	}
	r.size = roundUp(end, 8*r.align) / 8
	for _, field := range r.Fields {
		for done := int64(0); done < field.Width; done += field.Pieces[len(field.Pieces)-1].Width {
			field.Pieces = append(field.Pieces, ts.piece(r, field, done))
		}
	}
}

// piece picks the narrowest access that reaches most of what is left of a bit field. An integer whose
// bytes are in another order would disagree with the accesses to neighbouring fields, so none is used.
func (ts *Types) piece(r *Record, field *Field, done int64) (best Piece) {
	first := field.First + done
	for t := ir.Byte; t <= field.Type.IR; t++ {
		size, align, order := int64(t.Size()), int64(ts.Layout.Align(t)), ts.Layout.Formats[t].Order
		ascending := t == ir.Byte || order == ir.LittleEndian || order == ir.MiddleEndian && t == ir.Word
		if align == 0 || align > r.align || !ascending {
			continue
		}
		offset := first / 8 / align * align
		shift := first - 8*offset
		if width := min(field.Width-done, 8*size-shift); width > best.Width && offset+size <= r.size {
			best = Piece{t, offset, shift, width}
		}
	}
	return best
}
