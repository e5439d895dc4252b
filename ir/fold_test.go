package ir_test

import (
	"testing"

	"github.com/affix/affix/ir"
)

func TestFold(t *testing.T) {
	for _, c := range []struct {
		op         ir.Op
		t          ir.Type
		x, y, want int64
		defined    bool
	}{
		{ir.Add, ir.Byte, 127, 1, -128, true},
		{ir.Neg, ir.Word, -32768, 0, -32768, true},
		{ir.Not, ir.Long, 0, 0, -1, true},
		{ir.Div, ir.Word, 0xfff9, 2, -3, true},
		{ir.DivU, ir.Word, -7, 2, 0x7ffc, true},
		{ir.Rem, ir.Long, -7, 2, -1, true},
		{ir.RemU, ir.Quad, -1, 10, 5, true},
		{ir.Shr, ir.Byte, 0x80, 7, -1, true},
		{ir.ShrU, ir.Byte, -128, 7, 1, true},
		{ir.Shl, ir.Word, 1, 16, 0, false},
		{ir.Shl, ir.Word, 1, -1, 0, false},
		{ir.RemU, ir.Byte, 1, 256, 0, false},
		{ir.Div, ir.Quad, -1 << 63, -1, -1 << 63, false},
		{ir.Rem, ir.Byte, -128, -1, 0, false},
		{ir.Load, ir.Byte, 1, 1, 0, false},
	} {
		if got, defined := c.op.Fold(c.t, c.x, c.y); got != c.want || defined != c.defined {
			t.Errorf("%v.%v %d %d = %d, %v; want %d, %v", c.op, c.t, c.x, c.y, got, defined, c.want, c.defined)
		}
	}
}
