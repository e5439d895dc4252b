package combine_test

import (
	"testing"

	"github.com/affix/affix/codegen/internal/combine"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/lirtest"
	"github.com/affix/affix/ir"
)

func TestCombining(t *testing.T) {
	m := lirtest.Toy(t).Machine
	homes := []string{"r1", "r1", "r2", "", ""} // of a, b, p, q and x
	for _, c := range []struct {
		body, want string // which is empty if nothing changes
		lacks      ir.Op
	}{
		{body: ":= a b; := x @ p; := p + p 2", want: ":= x @+.word p@r2"},
		{body: ":= p - p 2; := @ p x", want: ":= -@.word p@r2 x"},
		{body: ":= p - p 2; on: < @ p x on"},
		{body: ":= x x; := a x", want: ":= a@r1 x"},
		{body: ":= x @ p; := p + p 2", lacks: ir.PostInc},
		{body: ":= x @ p; := p + p 1"},
		{body: ":= x @ q; := q + q 2"},
		{body: ":= x + @ p @ p; := p + p 2"},
		{body: ":= p @ p; := p + p 2"},
		{body: "< @ p x on; := p + p 2; on:"},
	} {
		module := lirtest.Parse(t, "func f() { var a, b: word; var p, q: ptr; var x: word; "+c.body+" }")
		f := lirtest.Lower(m, module)[0]
		for i, token := range f.Tokens {
			if token.Op == ir.Local {
				f.Tokens[i] = lir.WithReg(token, lirtest.Reg(m, homes[token.Local()]))
			}
		}
		if c.want == "" {
			c.want = lirtest.Text(m, module, f)
		}
		combine.Run(m, f, func(token ir.Token) bool { return token.Op != c.lacks })
		if lirtest.Want(t, lirtest.Text(m, module, f), c.want); f.Check(m) != nil {
			t.Errorf("%s: %v", c.body, f.Check(m))
		}
	}
}
