package tree

import "github.com/affix/affix/ir/source"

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
	// A bit field is Width bits from the record's bit First. Bits are numbered in the order in which fields fill them.
	First, Width  int64
	Reads, Writes []Piece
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

// Complete lays out the fields of a record, as GCC does.
func (ts *Types) Complete(t *Type, fields []*Field) {
	r := t.Record
	r.Complete, r.align = true, 1
	var next, end int64 // in bits
	for _, field := range fields {
		if t.Kind == Union {
			next = 0
		}
		start, align := ts.place(field, next)
		if field.IsBits {
			field.First, next = start, start+field.Width
		} else {
			field.Offset, next = start/8, start+field.Type.Bits()
		}
		end, r.align = max(end, next), max(r.align, align)
		if field.Name != "" || !field.IsBits {
			r.Fields, r.volatile = append(r.Fields, field), r.volatile || field.Type.HasVolatile()
			r.weight = max(r.weight, field.Type.Weight()+1)
		}
	}
	r.size = roundUp(end, 8*r.align) / 8
	ts.planAccesses(t, fields)
}

// place returns the bit at which a field starts if next is the first that is free, and the alignment that it asks of its record.
func (ts *Types) place(field *Field, next int64) (start, align int64) {
	align = field.Type.Align()
	switch {
	case !field.IsBits:
		return roundUp(next, 8*align), align
	case ts.Layout.C.PackedFields:
		return ts.placePacked(field, next)
	case field.Width == 0 || next%(8*align)+field.Width > field.Type.Bits():
		next = roundUp(next, 8*align)
	}
	if field.Name == "" {
		align = 1
	}
	return next, align
}

// placePacked pays no heed to a bit field's type. One of no width is aligned as an int,
// and one that happens to be a whole, aligned integer counts as a member of that type.
func (ts *Types) placePacked(field *Field, next int64) (start, align int64) {
	if field.Width == 0 {
		return roundUp(next, 8*ts.Int.align), ts.Int.align
	}
	for kind := Short; kind <= LongLong; kind++ {
		if whole := ts.Basic(kind, false); whole.Bits() == field.Width && next%(8*whole.align) == 0 {
			return next, whole.align
		}
	}
	return next, 1
}
