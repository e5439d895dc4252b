package codegen_test

import (
	"testing"

	"github.com/affix/affix/codegen/internal/lirtest"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/targets"
)

// This is the example of package price, measured by the matcher itself.
func TestPointerIsPricedByTheRules(t *testing.T) {
	target := must(targets.Open("../testdata/released/users/m68k/m68k.afx")).Backend
	m := target.Machine
	statement := lirtest.Lower(m, parse("func f() { var m: long; var p: ptr; := m @ p }"))[0].Tokens
	use := target.Prices().Of(statement, 2, 3, false)
	got := [...]price.Price{use.Saving, use.Extra[lirtest.Reg(m, "d1")], use.Extra[lirtest.Reg(m, "a1")]}
	if want := [...]price.Price{{Bytes: 4, Instructions: 1, Accesses: 1}, {Bytes: 2, Instructions: 1}, {}}; got != want {
		t.Errorf("the saving, and the extra in d1 and in a1, are %+v, want %+v", got, want)
	}
}
