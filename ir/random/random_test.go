package random_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/random"
)

var seeds = flag.Uint64("seeds", 150, "how many programs to try for each layout")

func TestProgramsAreDefinedAndSmall(t *testing.T) {
	for name, layout := range irtest.Layouts {
		outputs := map[string]bool{}
		var allTokens, mostTokens int
		var allSteps, mostSteps int64
		for seed := range *seeds {
			m := random.Program(seed, random.Options{Layout: layout, Floats: seed%2 == 0})
			var out strings.Builder
			result, err := interp.Run(m, interp.Options{Layout: layout, Stdout: &out, MaxSteps: 2_000_000})
			if err != nil || result.Status != 0 || out.Len() > 40 {
				t.Fatalf("%s, seed %d: status %d, output %q: %v", name, seed, result.Status, &out, err)
			}
			outputs[out.String()] = true
			tokens := len(tokensOf(m))
			allTokens, mostTokens = allTokens+tokens, max(mostTokens, tokens)
			allSteps, mostSteps = allSteps+result.Steps, max(mostSteps, result.Steps)
		}
		t.Logf("%s: mean %d tokens, most %d; mean %d steps, most %d",
			name, allTokens/int(*seeds), mostTokens, allSteps/int64(*seeds), mostSteps)
		if len(outputs) != int(*seeds) {
			t.Errorf("%s: only %d different outputs", name, len(outputs))
		}
		if layout.Pointer == ir.Word && mostTokens > 6000 {
			t.Errorf("%s: a program has %d tokens", name, mostTokens)
		}
	}
}

func tokensOf(m *ir.Module) (tokens []ir.Token) {
	for _, s := range m.Symbols {
		if s.Func != nil {
			tokens = append(tokens, s.Func.Body...)
		}
	}
	return tokens
}

// In a batch a program has other addresses, and other rubbish in its frames, than it has alone.
func TestBatchPrintsWhatItsProgramsDo(t *testing.T) {
	for name, layout := range irtest.Layouts {
		opts := random.Options{Layout: layout, Floats: true}
		for first := uint64(0); first < *seeds; first += 10 {
			var batch []uint64
			want := ""
			for seed := first; seed < first+10; seed++ {
				batch = append(batch, seed)
				want += irtest.Output(t, random.Program(seed, opts), layout)
			}
			if got := irtest.Output(t, random.Batch(batch, opts), layout); got != want {
				t.Fatalf("%s, seeds %v: got\n%swant\n%s", name, batch, got, want)
			}
		}
	}
}

func TestFloatsAreExactInEveryFormat(t *testing.T) {
	layout := irtest.Layouts["16-bit"]
	other := layout
	other.Formats[ir.Float] = ir.Format{Align: 2, ExponentBits: 7, Bias: 63}
	other.Formats[ir.Double] = ir.Format{Align: 2, ExponentBits: 11, Bias: 1023}
	for seed := range *seeds {
		m := random.Program(seed, random.Options{Layout: layout, Floats: true})
		if a, b := irtest.Output(t, m, layout), irtest.Output(t, m, other); a != b {
			t.Fatalf("seed %d prints %q and %q", seed, a, b)
		}
	}
}

func TestProgramsRoundTripAndRepeat(t *testing.T) {
	for seed := range *seeds / 5 {
		opts := random.Options{Floats: true, Functions: int(seed % 7), Statements: int(seed % 20), Depth: int(seed % 6)}
		m := random.Program(seed, opts)
		irtest.RoundTrip(t, m)
		irtest.Output(t, m, ir.DefaultLayout())
		if m.String() != random.Program(seed, opts).String() {
			t.Fatalf("seed %d gives two programs", seed)
		}
	}
}

func TestEveryOperatorMeetsEveryType(t *testing.T) {
	seen := map[string]bool{}
	for seed := range uint64(400) {
		for _, token := range tokensOf(random.Program(seed, random.Options{Floats: true})) {
			seen[fmt.Sprint(token.Op, token.Type, token.From)] = true
		}
	}
	expect := func(op ir.Op, to, from ir.Type) {
		if key := fmt.Sprint(op, to, from); !seen[key] {
			t.Errorf("never made: %s", key)
		}
	}
	general := []ir.Op{ir.Const, ir.Global, ir.Local, ir.Load, ir.Call, ir.Assign, ir.Return, ir.VaArg}
	for to := ir.Byte; to <= ir.Ptr; to++ {
		for op := ir.Const; op <= ir.VaArg; op++ {
			onIntegers := op.IsBinary() || op.IsBranch() || op == ir.Not || op == ir.Switch
			if slices.Contains(general, op) || op.TakesFloats() || onIntegers && to.IsInteger() {
				expect(op, to, ir.Void)
			}
		}
		for from := ir.Byte; from <= ir.Ptr; from++ {
			for _, op := range conversions(from, to) {
				expect(op, to, from)
			}
		}
	}
}

func conversions(from, to ir.Type) []ir.Op {
	switch {
	case from == to:
		return nil
	case from.IsFloat() && to.IsFloat():
		return []ir.Op{ir.FloatToFloat}
	case from.IsFloat():
		return []ir.Op{ir.FloatToInt}
	case to.IsFloat():
		return []ir.Op{ir.IntToFloat}
	case from == ir.Ptr || to == ir.Ptr:
		return []ir.Op{ir.SignExtend, ir.ZeroExtend, ir.Truncate}
	case from < to:
		return []ir.Op{ir.SignExtend, ir.ZeroExtend}
	}
	return []ir.Op{ir.Truncate}
}

func TestOptionsLeaveThingsOut(t *testing.T) {
	for seed := range uint64(50) {
		for _, token := range tokensOf(random.Program(seed, random.Options{NoVariadic: true})) {
			if token.Type.IsFloat() || token.Op == ir.VaStart {
				t.Fatalf("seed %d has %s.%s", seed, token.Op, token.Type)
			}
		}
	}
}

func BenchmarkProgram(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		random.Program(seed, random.Options{})
	}
}

func TestFloatsNeedNoLong(t *testing.T) {
	layout := ir.DefaultLayout()
	layout.Pointer, layout.Int, layout.Formats[ir.Long], layout.Formats[ir.Quad] = ir.Word, ir.Word, ir.Format{}, ir.Format{}
	for seed := range uint64(100) {
		if _, err := interp.Run(random.Program(seed, random.Options{Layout: layout, Floats: true}), interp.Options{Layout: layout}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
