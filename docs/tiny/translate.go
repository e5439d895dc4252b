package main

import (
	"bytes"
	"strconv"
	"text/scanner"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A translator builds IR as it parses. After an error it sees only the end of the file.
type translator struct {
	file      *source.File
	scanner   scanner.Scanner
	token     rune
	depth     int
	err       error
	main      *ir.FuncBuilder
	print     ir.SymbolID
	variables map[string]ir.Expr
}

func translate(file *source.File) (*ir.Module, error) {
	b := ir.NewBuilder()
	t := &translator{file: file, print: definePrint(b), variables: map[string]ir.Expr{}}
	t.main = b.Func("main", ir.Exported, ir.Signature{Result: ir.Byte})
	t.scanner.Init(bytes.NewReader(file.Text))
	t.scanner.Error = func(_ *scanner.Scanner, message string) { t.failf("%s", message) }
	t.next()
	for t.token != scanner.EOF {
		t.statement()
	}
	if t.err != nil {
		return nil, t.err
	}
	t.main.Return(t.main.Int(ir.Byte, 0))
	return b.Finish()
}

// definePrint adds a function that prints a number, and then a character unless that is 0.
func definePrint(b *ir.Builder) ir.SymbolID {
	putchar := b.DeclareFunc("putchar", ir.Signature{Params: []ir.Type{ir.Byte}})
	f := b.Func("print", ir.Exported, ir.Signature{Params: []ir.Type{ir.Long, ir.Byte}}, "n", "end")
	n, end, ten, zero := f.Param(0), f.Param(1), f.Int(ir.Long, 10), f.Int(ir.Byte, 0)
	last, done := f.NewLabel("last"), f.NewLabel("done")
	f.Branch(ir.LtU, n, ten, last)
	f.Do(f.Call(f.Symbol(), f.Binary(ir.DivU, n, ten), zero))
	f.Label(last)
	f.Do(f.Call(putchar, f.Binary(ir.Add, f.Convert(ir.Byte, f.Binary(ir.RemU, n, ten)), f.Int(ir.Byte, '0'))))
	f.Branch(ir.Eq, end, zero, done)
	f.Do(f.Call(putchar, end))
	f.Label(done)
	f.ReturnVoid()
	return f.Symbol()
}

func (t *translator) failf(format string, args ...any) {
	if t.err == nil {
		t.err = source.Errorf(t.file.At(t.scanner.Offset), format, args...)
	}
	t.token = scanner.EOF
}

func (t *translator) next() {
	if t.token = t.scanner.Scan(); t.err != nil {
		t.token = scanner.EOF
	}
}

// expect passes over a token of one kind, and returns its text.
func (t *translator) expect(token rune, what string) string {
	text := t.scanner.TokenText()
	if t.token != token {
		t.failf("expected %s", what)
	}
	t.next()
	return text
}

// enclosed parses something between brackets.
func (t *translator) enclosed(open, shut rune, inside func()) {
	if t.depth++; t.depth > 100 {
		t.failf("this is nested too deeply")
	} else {
		t.expect(open, string(open))
		inside()
		t.expect(shut, string(shut))
	}
	t.depth--
}

func (t *translator) statement() {
	f := t.main
	f.At(t.file.At(t.scanner.Offset)) // the back end's errors will point here too
	switch name := t.expect(scanner.Ident, "a statement"); name {
	case "print":
		f.Do(f.Call(t.print, t.sum(), f.Int(ir.Byte, '\n')))
	case "while":
		t.loop()
	default:
		t.expect('=', "=")
		value := t.sum()
		if _, known := t.variables[name]; !known {
			t.variables[name] = f.Var(name, ir.Long)
		}
		f.Assign(t.variables[name], value)
	}
}

func (t *translator) loop() {
	f := t.main
	test, done := f.NewLabel("test"), f.NewLabel("done")
	f.Label(test)
	left := t.sum()
	t.expect('<', "<")
	f.Branch(ir.Ge, left, t.sum(), done)
	t.enclosed('{', '}', func() {
		for t.token != '}' && t.token != scanner.EOF {
			t.statement()
		}
	})
	f.Goto(test)
	f.Label(done)
}

var (
	additive       = map[rune]ir.Op{'+': ir.Add, '-': ir.Sub}
	multiplicative = map[rune]ir.Op{'*': ir.Mul, '/': ir.Div, '%': ir.Rem}
)

func (t *translator) sum() ir.Expr     { return t.chain(additive, t.product) }
func (t *translator) product() ir.Expr { return t.chain(multiplicative, t.primary) }

func (t *translator) chain(operators map[rune]ir.Op, operand func() ir.Expr) ir.Expr {
	x := operand()
	for op := operators[t.token]; op != ir.Invalid; op = operators[t.token] {
		t.next()
		x = t.main.Binary(op, x, operand())
	}
	return x
}

func (t *translator) primary() (x ir.Expr) {
	switch text := t.scanner.TokenText(); t.token {
	case '(':
		t.enclosed('(', ')', func() { x = t.sum() })
		return x
	case scanner.Int:
		n, err := strconv.ParseUint(text, 10, 32)
		if err != nil {
			t.failf("expected a decimal number of at most 32 bits")
		}
		x = t.main.Int(ir.Long, int64(n))
	case scanner.Ident:
		var known bool
		if x, known = t.variables[text]; !known {
			t.failf("%s has no value yet", text)
		}
	default:
		t.failf("expected a value")
	}
	t.next()
	return x
}
