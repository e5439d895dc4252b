package price_test

import (
	"slices"
	"testing"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/lirtest"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A tariff prices a statement by where its variables are: 4 bytes for each in memory, and 2 for a pointer that is not in r2.
type tariff struct {
	machine *machine.Machine
	probes  int
	refuses bool
}

func (m *tariff) Statement(f *lir.Function) (p price.Price, quietFor int, ok bool) {
	m.probes++
	for i, token := range f.Tokens {
		if token.Op == ir.Local && lir.Reg(token) == 0 {
			p.Bytes += 4
		} else if token.Op == ir.Local && f.Tokens[i-1].Op == ir.Load && lir.Reg(token) != lirtest.Reg(m.machine, "r2") {
			p.Bytes += 2
		}
	}
	return p, 0, !m.refuses && f.Check(m.machine) == nil
}

func (m *tariff) Frame(f *lir.Function) price.Price {
	return price.Price{Bytes: int32(min(f.Used, 1))*10 + int32(min(len(f.InMemory), 1))*6}
}

func newList(t *testing.T, refuses bool) (*price.List, *tariff, func(statement string) []ir.Token) {
	m := lirtest.Toy(t, "variables r2, f0", "variables r0, r1, r2", "flags Z", "class base = r2\nflags Z").Machine
	meter := &tariff{machine: m, refuses: refuses}
	return price.New(m, func(*ir.Module) price.Meter { return meter }), meter, func(statement string) []ir.Token {
		return lirtest.Lower(m, lirtest.Parse(t, "func f() { var x, y: word; var p: ptr; on: "+statement+" }"))[0].TokensOf(1)
	}
}

func TestEachBankIsPricedOnce(t *testing.T) {
	list, meter, tokensOf := newList(t, false)
	meter.probes = 0
	use := list.Of(tokensOf(":= x @ p"), 2, 3, false)
	if want := []price.Price{{Bytes: 2}, {Bytes: 2}, {}}; use.Saving != (price.Price{Bytes: 4}) || !slices.Equal(use.Extra[1:4], want) {
		t.Errorf("a pointer saves %v, and costs %v more in r0 to r2", use.Saving, use.Extra[1:4])
	}
	if again := list.Of(tokensOf("< @ p y on"), 1, 2, false); again != use || meter.probes != 3 {
		t.Errorf("%d probes were made for memory and two banks", meter.probes)
	}
	if other := list.Of(tokensOf("< x y on"), 0, 1, false); other.Extra != nil || other.Saving.Bytes != 4 {
		t.Errorf("any register suits a comparison: %+v", other)
	}
}

func TestStepIsPricedWithItsDestination(t *testing.T) {
	list, _, tokensOf := newList(t, false)
	step := tokensOf(":= x + x 1")
	if written, read := list.Of(step, 0, 1, false), list.Of(step, 2, 3, true); read != &price.Free || written.Folded.Saving.Bytes != 8 {
		t.Errorf("written, it is %+v, and read, %+v", written, read)
	}
	if counter, ok := list.OfCounter(step, tokensOf("< x 9 on")); !ok || counter.Saving.Bytes != 12 {
		t.Errorf("a counter is %+v", counter)
	}
	if _, ok := list.OfCounter(step, tokensOf("< y 9 on")); ok {
		t.Error("a branch on another variable makes a counter")
	}
}

func TestMovesAndFrames(t *testing.T) {
	list, _, _ := newList(t, false)
	moves := list.Moves[ir.Word]
	got := []int32{moves.Load.Bytes, moves.Store.Bytes, moves.Copy.Bytes, moves.Fetch.Saving.Bytes, list.Frame.Bytes, list.Save[2].Bytes, list.Save[3].Bytes}
	if want := []int32{4, 4, 0, -4, 6, 0, 10}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWhatCannotBeMatchedIsStillWorthARegister(t *testing.T) {
	list, _, tokensOf := newList(t, true)
	if use := list.Of(tokensOf(":= x @ p"), 2, 3, false); use.Saving.At(price.Once) <= 0 || list.Moves[ir.Word].Load.At(price.Once) <= 0 {
		t.Errorf("got %+v and %+v", use, list.Moves[ir.Word])
	}
}

func TestOnlyTimeGrowsWithFrequency(t *testing.T) {
	room, time := price.Price{Bytes: 1}, price.Price{Instructions: 1, Accesses: 1}
	if room.At(8*price.Once) != room.At(price.Once) || time.At(8*price.Once) != 8*time.At(price.Once) || time.At(price.Once) <= 0 {
		t.Errorf("room costs %d, and time %d", room.At(8*price.Once), time.At(8*price.Once))
	}
}
