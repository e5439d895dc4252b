package interp_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/source"
)

// Each is a comparison that holds, under the layout that it names or else under all.
var facts = []string{
	"== + 127.byte 1 -128", "== - 0.word 1 0xffff", "== * 65536.long 65537 65536", "== neg -128.byte -128", "== ~ 5.word -6",
	"== / -7.word 2 -3", "== % -7.word 2 -1", "== % 7.word -2 1", "== / 127.byte -1 -127", "== / 0.byte -1 0",
	"== /u -7.byte 2 124", "== %u -7.word 10 9", "== & 12.byte 10 8", "== | 12.byte 10 14", "== ^ 12.byte 10 6",
	"== << 3.byte 7 -128", "== >> -128.byte 7 -1", "== >>u -128.byte 7 1", "== >>u -1.long 0 -1",
	"== sext.long -1.byte -1", "== zext.long -1.word 65535", "== trunc.byte 0x1280.word -128",
	"< -1.word 0", "<= 0.word 0", "> 0.byte -1", ">= 1.long 1", "!= 1.long 65537",
	">u -1.word 0", ">=u -1.long -2", "<u 127.byte 128", "<=u 0.ptr -1",
	"== / 1.0.float 4 0.25", "== ftoi.word -2.75 -2", "== itof.double -3.byte -3", "< neg 1.5.double - 1 2",
	"!= ftof.double 0.1.float 0.1", "== + 16777216.0.float 0.5 16777216", "== ftoi.byte -128.9 -128",
	"16-bit: == zext.long -1.ptr 65535", "16-bit: == trunc.long -1.ptr 65535", "16-bit: == sext.long -1.ptr -1",
	"16-bit: == sext.ptr 0x12345.long 0x2345", "32-bit: == trunc.ptr -1.word 65535", "64-bit: == zext.ptr -1.long 0xffffffff",
	"16-bit: == @.word &n 0x0102", "32-bit: == @.byte &n 1", "64-bit: == @.byte &n 4",
	"64-bit: == /u -1.quad 2 0x7fffffffffffffff", "64-bit: == / 1.0.double 0 +inf", "64-bit: != +nan.double +nan",
	"64-bit: == itof.float 0x4000004000000001.quad 4611686568183201792",
	"64-bit: == itof.float -0x4000004000000001.quad -4611686568183201792",
	"64-bit: == itof.float 0x4000004000000000.quad 4611686018427387904",
	"== + n call bump() 0x01020304", "== + call bump() n 0x01020305",
}

func TestFacts(t *testing.T) {
	const activation = "var n: long = 0x01020304\nfunc bump(): long { := n + n 1; return 0 }\n%s yes\nreturn 1\nyes:"
	for _, fact := range facts {
		only, comparison, limited := strings.Cut(fact, ": ")
		if !limited {
			comparison = fact
		}
		for name, layout := range irtest.Layouts {
			if limited && name != only {
				continue
			}
			result, err := interp.Run(irtest.Parse(t, fmt.Sprintf(activation, comparison)), interp.Options{Layout: layout})
			if err != nil || result.Status != 0 {
				t.Errorf("%s does not hold under the %s layout: %v", comparison, name, err)
			}
		}
	}
}

func TestStatus(t *testing.T) {
	for text, want := range map[string]int{
		"func main(): word { return 0x1ff }":                             255,
		"func main() { }":                                                0,
		"func main(): word { }":                                          0,
		"func main(n: word): word { return + n 3 }":                      3,
		"func f() { call exit(7) }\ncall f(); return 1":                  7,
		"extern func putchar(c: long): long\nreturn call putchar(0x141)": 'A',
		// The destination's address is evaluated before the value.
		"var a: byte[2]; var p: ptr = &a\nfunc f(): byte { := p &a+1; return 9 }\n:= @ p call f(); return @ &a": 9,
		"func f(n: long): long { == n 0 end; return + call f(- n 1) 1; end: return 0 }\nreturn call f(200001)":  200001 % 256,
		"switch -1.byte out (a, a); a: return 1; out: return 2":                                                 2,
		"switch 1.ptr out (a, b); a: return 1; b: return 2; out: return 3":                                      2,
	} {
		if result, err := interp.Run(irtest.Parse(t, text), interp.Options{}); err != nil || result.Status != want {
			t.Errorf("%s\ngives %d, %v; want %d", text, result.Status, err, want)
		}
	}
}

// The fault is on the last line of each, under the 16-bit layout.
var undefined = [][2]string{
	{"readonly var r, s: word\n:= r 1", "write to r, which is read-only"},
	{"readonly var r, s: byte[2]\n:= @.byte &s+1 1", "write to s, which is read-only"},
	{"interrupt func h() {}; var p: ptr = &h\ncall p()", "h is an interrupt handler"},
	{":= w / 1 w", "division by zero"},
	{":= w %u 1 w", "division by zero"},
	{":= w / -32768 -1", "division overflow"},
	{":= w % -32768 -1", "division overflow"},
	{":= w << w 16", "shift count"},
	{":= w >> w -1", "shift count"},
	{":= w @ 0", "wild address"},
	{":= w @ -2", "wild address"},
	{":= @.long &w 0", "wild address"},
	{":= w @ &a-2", "wild address"},
	{":= w @ &a+8", "wild address"},
	{":= w @ &a+1", "misaligned"},
	{"func f(): ptr { var x: word; return &x }\n:= w @ call f()", "wild address"},
	{"func f() { }\n:= w @ &f", "wild address"},
	{":= w ftoi 32768.0", "conversion out of range"},
	{":= d * 1e30 1e30", "floating overflow"},
	{":= d / 1 d", "division by zero"},
	{"func main() { var x: word\n:= w x }", "x is read before it has a value"},
	{"func f(): word { }\n:= w call f()", "ended without returning"},
	{"call &w()", "not the address of a function"},
	{"func f() { }\ncall &f+1()", "not the address of a function"},
	{"func f(x: word) { }; var p: ptr = &f\ncall p(1.long)", "f(word) is called as (long)"},
	{"func f(x: word, ...) { }; var p: ptr = &f\ncall p(w)", "f(word, ...) is called as (word)"},
	{"extern func f()\ncall f()", "f is external"},
	{"extern var x: word\n:= w x", "x is external"},
	{"func main() { call main() }", "stack is exhausted"},
	{"var x: byte[40000]\nvar y: byte[40000]", "no room for y"},
	{":= w 1.quad", "no type quad"},
	{"call f(); func f(...) { var x: word; vastart &l\nvaarg x &l }", "past the last argument"},
	{"call f(d); func f(...) { var x: word; vastart &l\nvaarg x &l }", "argument 1 of f is a double"},
	{"call f(w); call g(); func f(...) { vastart &l }\nfunc g() { var x: word; vaarg x &l }", "no vastart"},
}

func TestUndefinedBehaviour(t *testing.T) {
	for _, c := range undefined {
		text := "var w: word; var a: word[4]; var d: double; var l: ptr[5]\n" + c[0]
		_, err := interp.Run(irtest.Parse(t, text), interp.Options{Layout: irtest.Layouts["16-bit"]})
		fault, ok := errors.AsType[*source.Error](err)
		if !ok || !strings.Contains(fault.Message, c[1]) || fault.Pos.Line() != strings.Count(text, "\n")+1 {
			t.Errorf("%s\nwant %s\n got %v", c[0], c[1], err)
		}
	}
}

func TestLimits(t *testing.T) {
	var out strings.Builder
	result, err := interp.Run(irtest.Parse(t, "call putchar('x')\nL: goto L"), interp.Options{MaxSteps: 100, Stdout: &out})
	if _, located := errors.AsType[*source.Error](err); !located || !errors.Is(err, interp.ErrStepLimit) || result.Steps != 101 || out.String() != "x" {
		t.Errorf("after %d steps and the output %q: %v", result.Steps, &out, err)
	}
	if _, err := interp.Run(irtest.Parse(t, "func main() { call main() }"), interp.Options{}); !strings.Contains(fmt.Sprint(err), "exhausted") {
		t.Errorf("endless recursion gives %v", err)
	}
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestOptions(t *testing.T) {
	m := irtest.Parse(t, "func start(): byte { call putchar(1); return 5 }")
	if result, err := interp.Run(m, interp.Options{Entry: "start"}); err != nil || result.Status != 5 {
		t.Errorf("got %v, %v", result, err)
	}
	for want, opts := range map[string]interp.Options{
		"no function main": {},
		"full":             {Entry: "start", Stdout: fullDisk{}},
		"pointers must be": {Layout: ir.Layout{Int: ir.Word}},
	} {
		if _, err := interp.Run(m, opts); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
