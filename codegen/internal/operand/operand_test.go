package operand_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/lirtest"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

type toy struct{ *machine.Machine }

func (m toy) register(name string, t ir.Type, flags operand.Holding) operand.Operand {
	return operand.Register(operand.Holding(lirtest.Reg(m.Machine, name))|flags, t)
}

func (m toy) memory(mode string, offset int64, t ir.Type, flags operand.Holding) operand.Operand {
	id := machine.ModeID(slices.IndexFunc(m.Modes, func(own machine.Mode) bool { return own.Name == mode }))
	return operand.Memory(m.Machine, id, operand.Int(offset), m.register("r2", t, flags).Base(), 0, 0).Typed(t)
}

// The toy's words are little-endian, and a long has its high word first.
func TestHalvesAndNarrowing(t *testing.T) {
	m := toy{lirtest.Toy(t).Machine}
	number, pair, long := operand.Constant(ir.Long, 0, 0x1234_8080), m.register("r01", ir.Long, operand.Owned), m.memory("based", 10, ir.Long, operand.Owned)
	for i, c := range [][2]operand.Operand{
		{number.Half(m.Machine, operand.High), operand.Constant(ir.Word, 0, 0x1234)},
		{number.Narrow(m.Machine, ir.Byte), operand.Constant(ir.Byte, 0, -128)},
		{pair.Half(m.Machine, operand.High), m.register("r0", ir.Word, operand.Owned)},
		{pair.Narrow(m.Machine, ir.Byte), m.register("r1", ir.Byte, operand.Owned)},
		{long.Half(m.Machine, operand.High), m.memory("based", 10, ir.Word, 0)},
		{long.Half(m.Machine, operand.Low), m.memory("based", 12, ir.Word, 0)},
		{long.Narrow(m.Machine, ir.Byte), m.memory("based", 12, ir.Byte, operand.Owned)},
		{long.Displaced(m.Machine, 0x7fff), m.memory("based", -0x7ff7, ir.Long, operand.Owned)},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %+v, want %+v", i, c[0], c[1])
		}
	}
	for want, misuse := range map[string]func(){
		"r2 is not a pair": func() { m.register("r2", ir.Word, 0).Half(m.Machine, operand.Low) },
		"has no halves":    func() { m.memory("based", 0, ir.Byte, 0).Half(m.Machine, operand.Low) },
		"cannot make a":    func() { m.memory("based", 0, ir.Byte, 0).Narrow(m.Machine, ir.Word) },
		"which steps":      func() { m.memory("advancing", 0, ir.Word, 0).Narrow(m.Machine, ir.Byte) },
	} {
		if err := fault.Catch(misuse); err == nil || !strings.Contains(err.Message, want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSameGoesByPlaceAndTheKeyByEverything(t *testing.T) {
	m := toy{lirtest.Toy(t).Machine}
	word := m.memory("based", 4, ir.Word, 0)
	places := [][]operand.Operand{
		{word, word.As(ir.Byte), word.Accessed(ir.Word, true), m.memory("based", 4, ir.Word, operand.Owned)},
		{m.memory("based", 6, ir.Word, 0)},
		{operand.Int(4), operand.Int(4).As(ir.Word)},
		{operand.Constant(ir.Void, operand.SymbolName(0), 4)},
		{m.register("r2", ir.Word, 0), m.register("r2", ir.Word, operand.Owned)},
		{operand.Label(0)},
	}
	for i, place := range places {
		for _, x := range place {
			for _, y := range slices.Concat(places...) {
				if x.Same(y) != slices.Contains(places[i], y) || bytes.Equal(operand.AppendKey(nil, x), operand.AppendKey(nil, y)) != (x == y) {
					t.Errorf("%+v and %+v are the same: %t", x, y, x.Same(y))
				}
			}
		}
	}
	for _, x := range []operand.Operand{m.memory("advancing", 0, ir.Word, 0), operand.Register(operand.Unparsed, ir.Word)} {
		if x.Same(x) {
			t.Errorf("%+v is another place each time", x)
		}
	}
}

func TestOnlyOwnedRegistersComeFree(t *testing.T) {
	m := toy{lirtest.Toy(t).Machine}
	var got []string
	for _, x := range []operand.Operand{
		m.register("r01", ir.Long, operand.Owned), m.register("r1", ir.Word, 0), m.memory("based", 0, ir.Word, operand.Owned),
		operand.Register(operand.Owned|operand.Spilled|1, ir.Word),
	} {
		got = append(got, fmt.Sprintf("%b/%b", x.Units(m.Machine), x.OwnedUnits(m.Machine)))
	}
	lirtest.Want(t, strings.Join(got, " "), "11/11 10/0 100/100 0/0")
}
