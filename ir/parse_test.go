package ir_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
)

const declarations = `var a, b, c: byte; var w: word; var l: long; var q: quad; var p: ptr
var f: float; var d: double; var buffer: byte[8]
extern func two(x: word, y: ptr): long; extern func some(x: word, ...); extern func none()
`

func parse(text string) (*ir.Module, error) {
	return ir.Parse(&source.File{Name: "t", Text: []byte(text)})
}

func functionNamed(m *ir.Module, name string) *ir.Function {
	for _, s := range m.Symbols {
		if s.Name == name {
			return s.Func
		}
	}
	return nil
}

// statements pairs what is written with how it prints, or with "" if that is the same.
var statements = [][2]string{
	{":= a + b c", ""},
	{":= a + a 1", ""},
	{":= w + b c", ":= w sext.word + b c"},
	{":= w +.word b c", ":= w + sext.word b sext.word c"},
	{":= a + w l", ":= a trunc.byte + sext.long w l"},
	{":= a +.byte w l", ":= a + trunc.byte w trunc.byte l"},
	{":= w /u w b", ":= w /u w zext.word b"},
	{":= w >>u.word b w", ":= w >>u zext.word b trunc.byte w"},
	{":= l << 1 w", ":= l << 1.long trunc.byte w"},
	{":= w + 1 2", ":= w + 1.word 2"},
	{":= w - 1 w", ""},
	{":= w neg 5", ":= w neg 5.word"},
	{":= w zext b", ":= w zext.word b"},
	{":= w @ + p q", ":= w @.word + p sext.ptr q"},
	{":= l p", ":= l trunc.long p"},
	{":= l sext.long p", ""},
	{":= @ @ p w", ":= @.word @.ptr p w"},
	{":=.word @ 0xff70 1", ":= @.word 65392 1"},
	{":= a @.volatile p", ":= a @.byte.volatile p"},
	{":= p & &buffer-4 &a+1", ""},
	{":= a 255", ":= a -1"},
	{":= a + '\\n' '}'", ":= a + 10.byte 125"},
	{":= w + 0b101 -0o17", ":= w + 5.word -15"},
	{":= w 010", ":= w 10"},
	{":= q 18446744073709551615", ":= q -1"},
	{":= q -9223372036854775808", ""},
	{":= d + f 1", ":= d ftof.double + f 1.0"},
	{":= d * f d", ":= d * ftof.double f d"},
	{":= d + -0.0 1e-300", ":= d + -0.0.double 1e-300"},
	{":= d - +inf - -inf - +nan.double +nan0xfff8000000000001", ""},
	{":= f itof w", ":= f itof.float w"},
	{":= w ftoi 2.5", ":= w ftoi.word 2.5.double"},
	{"<u b w L", "<u zext.word b w L"},
	{"== 0 @.byte p L", ""},
	{"switch a L (\nL,\n L)", "switch a L (L, L)"},
	{"call two(b, w)", "call two(sext.word b, sext.ptr w)"},
	{":= w call &two(1, 2)", ":= w trunc.word call two(1, 2)"},
	{"call some(1, 2.long, 1.5, a)", "call some(1, 2.long, 1.5.double, a)"},
	{":= w call p(a, ..., w)", ":= w call.word p(a, ..., w)"},
	{"call p(...)", ""},
	{"call p(a, ...)", ""},
	{"call call.ptr @.ptr p()()", ""},
	{"call &none+2()", ""},
	{"call putchar(w)", "call putchar(trunc.byte w)"},
	{"\t:=\u00a0a\u202fb # {'\"", ":= a b"},
}

func TestStatements(t *testing.T) {
	for _, s := range statements {
		m := irtest.Parse(t, declarations+"func test() {\n"+s[0]+"\nL: }")
		want := s[1]
		if want == "" {
			want = s[0]
		}
		if got := m.Statement(functionNamed(m, "test"), 0); got != want {
			t.Errorf("%s\n got %s\nwant %s", s[0], got, want)
		}
		irtest.RoundTrip(t, m)
	}
}

// In mistakes, ‸ marks where the caret must point.
var mistakes = [][2]string{
	{":= a ‸bufer", "bufer is not declared; did you mean buffer?"},
	{":= w ‸sxet.word a", "did you mean sext.word?"},
	{"call ‸putchr(1)", "did you mean putchar?"},
	{"‸retrun 1", `unknown statement "retrun"; did you mean return?`},
	{"‸fnuc g() { }", "did you mean func?"},
	{"var x: ‸wrod", `unknown type "wrod"; did you mean word?`},
	{"var x: ‸int", "the types are byte"},
	{":= a +.‸bite a a", "did you mean byte?"},
	{":= a ‸@p", "did you mean @ p?"},
	{":= a ‸=> a", `unknown operator "=>"`},
	{"loop: goto ‸lop", "the label lop is not defined; did you mean loop?"},
	{"L:\n‸L:", "already defined"},
	{"var ‸w: word", "already declared at t:1:24"},
	{"func g(x: word) { var ‸x: byte }", "already declared in this function"},
	{"‸a = 1", "operator first"},
	{"‸a := 1", "operator first"},
	{"‸+ a 1", "is not a statement"},
	{":= a + a‸\n", "expected an operand, found the end of the line"},
	{":= a‸", "found the end of the file"},
	{":= a b ‸c", `expected the end of the statement, found "c"`},
	{":= a ‸< a b", "begins a statement"},
	{":= ‸1 a", "only a variable or a load"},
	{":= a ‸256", "does not fit in a byte"},
	{":= a ‸-129", "does not fit in a byte"},
	{":= q ‸18446744073709551616", "64 bits"},
	{":= w ‸12ab", "malformed number"},
	{":= w ‸1.5", "found a floating constant"},
	{":= a ‸'ab'", "exactly one byte"},
	{":= a '‸\\q'", "unknown escape"},
	{"var s: byte[] = ‸\"abc\n", "not closed"},
	{":= p ‸\"abc\"", "only be initial data"},
	{":= ‸@ p 1", "nothing gives this @ a type"},
	{"call some(1, ‸2)", "nothing gives this constant a type"},
	{":= w @ ‸w", "expected a ptr, found a word"},
	{":= w ‸d", "convert it with ftoi"},
	{":= d ‸% d d", "% needs integers"},
	{":= a ‸sext w", "use trunc"},
	{":= w ‸sext w", "nothing to do"},
	{"‸:=.word a 1", "is byte, not word"},
	{":= a ‸buffer", "write &buffer"},
	{":= p ‸two", "is a function"},
	{"call ‸two(1)", "two takes 2 arguments, not 1"},
	{"call ‸some()", "at least 1 argument"},
	{"call ‸two(1, ..., 2)", "disagree"},
	{"call two(1 ‸2)", `expected "," or ")"`},
	{":= w ‸call none()", "none returns no value"},
	{"func g() { return ‸1 }", "returns no value"},
	{"func g(): word { return ‸}", "expected an operand"},
	{"func g() { ‸vastart p }", `end with "..."`},
	{"func g() { vaarg ‸w p }", "only to a local"},
	{"func g() ‸{\nfunc h() { }", "not closed"},
	{"func g() { ‸extern var x: word }", "inside a function"},
	{"func g() { var ‸x: word[] }", "needs a length"},
	{"func g(‸x: word[2]) { }", "cannot be an array"},
	{"func g() { var x, ‸y: byte[1073741824] }", "more than 1 GB"},
	{"extern func g() ‸{ }", "has no body"},
	{"‸}", "closes nothing"},
	{"L: ‸var x: word", "cannot have a label"},
	{"func main() { }\n‸:= a 1", "belongs to main"},
	{"var ‸x: word[1] = 1, 2", "takes 4 bytes, but there is room for 2"},
	{"var x: word[‸0]", "from 1 to"},
	{"var x, y: word ‸= 1", "by itself"},
	{"extern var ‸x: word = 1", "no initial data"},
	{"var x: ptr = &‸tow", "did you mean two?"},
	{":= a ‸→", `found "→"`},
}

func TestMistakes(t *testing.T) {
	for _, mistake := range mistakes {
		before, after, _ := strings.Cut(declarations+mistake[0], "‸")
		_, err := parse(before + after)
		fault, ok := errors.AsType[*source.Error](err)
		if !ok || int(fault.Pos.Offset) != len(before) || !strings.Contains(fault.Message, mistake[1]) {
			t.Errorf("%s\nwant %s\n got %v", mistake[0], mistake[1], err)
		}
	}
}

// awkward is as the printer writes it, and has every name where it could be misread.
const awkward = `var neg: word
var x: word = 1
private volatile var func: byte[16] = "\0\"'}\\\n\x7f\xff", 1.word, zeros 2, -1
var zeros: ptr[3] = &zeros-8, &call, 0
extern var sext.long: long[]
var inf: double = -inf

func call(volatile: word, volatile x: word, var: ptr, ...): word {
	var return: word
	volatile var zeros: byte[3]
	labels x, var, goto, labels
var:
	:= \return + \neg + x $x
	:= var &$x+2
	:= var &neg
labels:
goto:
	switch volatile goto (x, var, labels)
x:
	return call \call(\return, $x, &sext.long, - inf inf)
}
`

func TestAwkwardNames(t *testing.T) {
	m := irtest.Parse(t, awkward)
	if got := m.String(); got != awkward {
		t.Errorf("got\n%s", got)
	}
}

func TestOriginsAndTopLevel(t *testing.T) {
	m := irtest.Parse(t, ":= a 1; := a 2\nvar a: byte\n\nL: goto L")
	main := functionNamed(m, "main")
	for token, want := range map[int]string{0: "test.ir:1:1", 2: "test.ir:1:1", 3: "test.ir:1:9", 6: "test.ir:4:1", 8: "test.ir:4:4"} {
		if got := main.PosOf(token).String(); got != want {
			t.Errorf("token %d is at %s, want %s", token, got, want)
		}
	}
	if got := m.Statement(main, 9); got != "return 0" || cap(main.Body) != 11 {
		t.Errorf("main ends with %q and has room for %d tokens", got, cap(main.Body))
	}
}

func TestDeepExpressions(t *testing.T) {
	const depth = 100_001
	for name, value := range map[string]string{
		"left":  strings.Repeat("+ ", depth) + "0" + strings.Repeat(" one", depth),
		"right": strings.Repeat("+ one ", depth) + "0",
		"calls": strings.Repeat("call next(", depth) + "0" + strings.Repeat(")", depth),
	} {
		m := irtest.Parse(t, "var one: word = 1\nfunc next(n: word): word { return + n 1 }\nreturn "+value)
		irtest.RoundTrip(t, m)
		if result, err := interp.Run(m, interp.Options{}); err != nil || result.Status != depth%256 {
			t.Errorf("%s: status %d, %v", name, result.Status, err)
		}
	}
}

func TestParseDoesNotAllocatePerToken(t *testing.T) {
	allocations := func(times int) float64 {
		text := declarations + strings.Repeat(":= w + @.byte + &buffer+1 w call two('a', 12)\n", times)
		return testing.AllocsPerRun(3, func() { irtest.Parse(t, text) })
	}
	if few, many := allocations(100), allocations(20_000); many > few+10 {
		t.Errorf("%v allocations for 100 statements, %v for 20,000", few, many)
	}
}

func TestLoweredStatements(t *testing.T) {
	m := irtest.Parse(t, declarations+"func test(cursor: ptr) { L: call two(1, 2) }")
	f := functionNamed(m, "test")
	callee, label := f.Body[2], ir.Token{Op: ir.LabelRef, Span: 1}
	leaf := func(op ir.Op) ir.Token { return ir.Token{Op: op, Type: ir.Word, Span: 1} }
	for want, body := range map[string][]ir.Token{
		"arg @+.word cursor":    {{Op: ir.Arg, Type: ir.Word, Span: 2}, leaf(ir.PostInc)},
		":= -@.word cursor 0":   {{Op: ir.Assign, Type: ir.Word, Span: 3}, leaf(ir.PreDec), leaf(ir.Const)},
		"call two":              {{Op: ir.Call, Type: ir.Long, Span: 2, Value: 2}, callee},
		"switch cursor L table": {{Op: ir.Switch, Type: ir.Word, Span: 4, Value: 9}, leaf(ir.Local), label, leaf(ir.JumpTable)},
		"goto label.7":          {{Op: ir.Goto, Span: 2}, {Op: ir.LabelRef, Span: 1, Value: 7}},
	} {
		f.Body = append(body, label)
		if got := m.Statement(f, 0); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, s := range append(statements, mistakes...) {
		f.Add(declarations + strings.ReplaceAll(s[0], "‸", "") + "\nL:")
	}
	f.Add(awkward)
	paths, _ := filepath.Glob("../testdata/programs/*.ir")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := parse(text)
		if err != nil {
			if fault, ok := errors.AsType[*source.Error](err); !ok || !strings.HasPrefix(fault.Error(), "t:") {
				t.Fatalf("an error without a position: %v", err)
			}
			return
		}
		if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
		irtest.RoundTrip(t, m)
		// The 16-bit layout keeps memory small. Any error will do, but not a panic.
		interp.Run(m, interp.Options{Layout: irtest.Layouts["16-bit"], MaxSteps: 2000})
	})
}

func benchmarkModule(b *testing.B) (*ir.Module, string) {
	seeds := make([]uint64, 300)
	for i := range seeds {
		seeds[i] = uint64(i)
	}
	m := random.Batch(seeds, random.Options{})
	text := m.String()
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	return m, text
}

func benchmarkParse(b *testing.B, text string) {
	file := &source.File{Text: []byte(text)}
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := ir.Parse(file); err != nil {
			b.Fatal(err)
		}
	}
}

// Random programs have many symbols and much data, and no pattern that a processor could predict.
func BenchmarkParseRandom(b *testing.B) {
	_, text := benchmarkModule(b)
	benchmarkParse(b, text)
}

func BenchmarkParseRepeated(b *testing.B) {
	program, err := os.ReadFile("../testdata/programs/heapsort.ir")
	if err != nil {
		b.Fatal(err)
	}
	head, main, _ := strings.Cut(string(program), "func main")
	main, tail, _ := strings.Cut(main, "}")
	text := []byte(head + tail)
	for i := range 5000 {
		text = fmt.Appendf(text, "func main%d%s}\n", i, main)
	}
	benchmarkParse(b, string(text))
}

func BenchmarkValidate(b *testing.B) {
	m, _ := benchmarkModule(b)
	for b.Loop() {
		if err := m.Validate(); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkPrint(b *testing.B) {
	m, _ := benchmarkModule(b)
	for b.Loop() {
		m.WriteTo(io.Discard)
	}
}
