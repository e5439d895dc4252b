package ir_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/random"
)

func TestValidate(t *testing.T) {
	const text = `var g: word = 1
func f(x: word): word {
	var a: byte[2]
L:	:= g + x 1          # tokens 0 to 5
	< x call f(g) L     # 6 to 11
	return sext @.byte &a
}`
	type subject struct {
		*ir.Function
		g *ir.Symbol
	}
	for want, spoil := range map[string]func(subject){
		"cannot name a symbol":                 func(s subject) { s.g.Name = "1x" },
		"more than one symbol named f":         func(s subject) { s.g.Name = "f" },
		"either a function or data":            func(s subject) { s.g.Data = nil },
		"no valid linkage":                     func(s subject) { s.g.Linkage = 3 },
		"count must be 1":                      func(s subject) { s.g.Data.Count = 2 },
		"room for 2":                           func(s subject) { s.g.Data.Init[0].Type = ir.Long },
		"item 1":                               func(s subject) { s.g.Data.Init[0] = ir.AddressDatum(9, 0) },
		"more than one local named x":          func(s subject) { s.Locals[1].Name = "x" },
		"the parameter a is an array":          func(s subject) { s.Params = 2 },
		"more parameters than locals":          func(s subject) { s.Params = 3 },
		"origins":                              func(s subject) { s.Origins[1].Token = 9 },
		"the label M is not defined":           func(s subject) { s.Labels = append(s.Labels, "M") },
		"the label L is already defined":       func(s subject) { s.Body = append(s.Body, s.Body[0]) },
		"const is not a statement":             func(s subject) { s.Body[0] = s.Body[5] },
		"Span":                                 func(s subject) { s.Body = s.Body[:len(s.Body)-1] },
		"test.ir:4:4: arg cannot stand":        func(s subject) { s.Body[1].Op = ir.Arg },
		"only a variable or a load":            func(s subject) { s.Body[2] = s.Body[5] },
		"operand 2 of + must be a word":        func(s subject) { s.Body[5].Type = ir.Long },
		"const cannot have the Value 65535":    func(s subject) { s.Body[5].Value = 65535 },
		"a is an array":                        func(s subject) { s.Body[4].Value = 1 },
		"volatile exactly":                     func(s subject) { s.Body[4].Volatile = true },
		"operand 3 of < cannot be const":       func(s subject) { s.Body[11] = s.Body[5] },
		"operand 2 of call must be a word":     func(s subject) { s.Body[10].Type = ir.Byte },
		"f returns long, not word":             func(s subject) { s.Result = ir.Long },
		"disagree":                             func(s subject) { s.Variadic = true },
		"trunc cannot make a word from a byte": func(s subject) { s.Body[13].Op = ir.Truncate },
		"in f, at token 4":                     func(s subject) { s.Origins, s.Body[4].Value = nil, 7 },
	} {
		m := irtest.Parse(t, text)
		spoil(subject{m.Symbols[1].Func, &m.Symbols[0]})
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// The reader has its own rules, so a damaged module that passes must be one that it can also make.
func TestWhatValidateAcceptsReadsBack(t *testing.T) {
	dice := rand.New(rand.NewPCG(3, 4))
	accepted, refused := 0, 0
	for seed := range uint64(15) {
		m := random.Program(seed, random.Options{Floats: true, Functions: 2, Statements: 3})
		for range 1000 {
			f := m.Symbols[dice.IntN(len(m.Symbols))].Func
			if f == nil || len(f.Body) == 0 {
				continue
			}
			token := &f.Body[dice.IntN(len(f.Body))]
			before := *token
			if damage(token, dice); *token == before {
				continue
			}
			if m.Validate() == nil {
				accepted++
				irtest.RoundTrip(t, m)
			} else {
				refused++
			}
			*token = before
		}
	}
	if accepted < 20 || refused < 1000 {
		t.Errorf("%d accepted and %d refused", accepted, refused)
	}
}

func damage(t *ir.Token, dice *rand.Rand) {
	switch step := int64(dice.IntN(5) - 2); dice.IntN(7) {
	case 0, 1:
		t.Op = ir.Op(dice.IntN(ir.NumOps + 1))
	case 2:
		t.Type = ir.Type(dice.IntN(ir.NumTypes + 1))
	case 3:
		t.From = ir.Type(dice.IntN(ir.NumTypes + 1))
	case 4:
		t.Span += int32(step)
	case 5:
		t.Value += step << (dice.IntN(3) * 31)
	default:
		t.Volatile = !t.Volatile
	}
}

func TestLayoutCheck(t *testing.T) {
	for _, c := range []struct{ layout, text, want string }{
		{"16-bit", "var q: quad", "1:5: the target has no type quad"},
		{"16-bit", "func f(): quad { }", "no type quad"},
		{"16-bit", "var w: word\n:= w +.quad w w", "2:1: the target has no type quad"},
		{"16-bit", "var d: double = 1e39", "1e+39 is out of the range of the target's double"},
		{"16-bit", "var d: double\n:= d +inf", "out of the range"},
		{"16-bit", "func f() { var a, b: word[16384] }", "more than the target can address"},
		{"64-bit", "var r: word[2] = &r, 1", "takes 10 bytes, but there is room for 4"},
	} {
		layout := irtest.Layouts[c.layout]
		if err := layout.Check(irtest.Parse(t, c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.text, err, c.want)
		}
	}
}
