package simplify_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/random"
)

// logged returns a copy of m in which each volatile access is a call that also prints its direction and its type.
// An integer's low byte tells one access from another, unless it is as wide as an address, which may move.
func logged(t *testing.T, m *ir.Module, layout ir.Layout) *ir.Module {
	var text strings.Builder
	text.WriteString(m.String())
	for typ := ir.Byte; typ <= ir.Ptr; typ++ {
		value := "0"
		if typ.IsInteger() && layout.Size(typ) != layout.Size(ir.Ptr) {
			value = "x"
		}
		if layout.Has(typ) {
			fmt.Fprintf(&text, `
				func read_%s(p: ptr): %[1]s { var x: %[1]s = @ p; call putchar(%[2]d); call putchar(%[4]s); return x }
				func write_%[1]s(p: ptr, x: %[1]s) { := @ p x; call putchar(%[3]d); call putchar(%[4]s) }`, typ, 'a'+typ, 'A'+typ, value)
		}
	}
	m = irtest.Parse(t, text.String())
	callOf := func(name string, result, typ ir.Type, arguments int64) []ir.Token {
		id := slices.IndexFunc(m.Symbols, func(s ir.Symbol) bool { return s.Name == name+"_"+typ.String() })
		return []ir.Token{{Op: ir.Call, Type: result, Value: arguments}, {Op: ir.GlobalAddr, Type: ir.Ptr, Value: int64(id)}}
	}
	for _, symbol := range m.Symbols {
		f := symbol.Func
		if f == nil {
			continue
		}
		var body []ir.Token
		for i, token := range f.Body {
			switch {
			case !token.Volatile || f.Body[i-1].Op == ir.VaArg:
				body = append(body, token)
				continue
			case f.Body[i-1].Op == ir.Assign:
				body = append(body[:len(body)-1], callOf("write", ir.Void, token.Type, 2)...)
			default:
				body = append(body, callOf("read", token.Type, token.Type, 1)...)
			}
			if op, named := map[ir.Op]ir.Op{ir.Global: ir.GlobalAddr, ir.Local: ir.LocalAddr}[token.Op]; named {
				body = append(body, ir.Token{Op: op, Type: ir.Ptr, Value: token.Value})
			}
		}
		for i := len(body) - 1; i >= 0; i-- {
			body[i].Span = 1
			for range body[i].Operands() {
				body[i].Span += body[i+int(body[i].Span)].Span
			}
		}
		f.Body, f.Origins = body, nil
	}
	return m
}

func TestVolatileAccessesKeepTheirNumberWidthAndOrder(t *testing.T) {
	underEveryLayout(t, func(t *testing.T, layout ir.Layout) {
		forSeeds(t, *programs/3, func(seed uint64) {
			m, r := random.Program(seed, random.Options{Layout: layout, Floats: true}), rand.New(rand.NewPCG(seed, 0))
			plain := irtest.Output(t, m, layout)
			for _, symbol := range m.Symbols {
				if symbol.Data != nil && !symbol.Data.Array {
					symbol.Data.Volatile = r.IntN(2) == 0
				}
			}
			for _, symbol := range m.Symbols {
				for i := 0; symbol.Func != nil && i < len(symbol.Func.Body); i++ {
					if token := &symbol.Func.Body[i]; token.Op == ir.Global {
						token.Volatile = m.Symbols[token.Symbol()].Data.Volatile
					} else if token.Op == ir.Load {
						token.Volatile = r.IntN(2) == 0
					}
				}
			}
			want := irtest.Output(t, logged(t, m, layout), layout)
			simplified(t, m, layout)
			if got := irtest.Output(t, logged(t, m, layout), layout); got != want || len(want) <= len(plain) {
				t.Fatalf("got  %q\nwant %q", got, want)
			}
		})
	})
}
