package ir

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// WriteTo prints a valid module as text, from which [Parse] makes the same module but for positions.
func (m *Module) WriteTo(w io.Writer) (int64, error) {
	p := printer{module: m, writer: w}
	for i := range m.Symbols {
		s := &m.Symbols[i]
		if i > 0 && (s.hasBody() || m.Symbols[i-1].hasBody()) {
			p.print("\n")
		}
		p.print([...]string{Private: "private ", External: "extern "}[s.Linkage])
		if s.Section != "" {
			p.print(`section "`, s.Section, `" `)
		}
		if s.Func != nil {
			p.printFunction(s)
		} else {
			p.printData(s)
		}
		p.endLine()
	}
	p.flush()
	return p.written, p.err
}

// String returns the text that [Module.WriteTo] prints.
func (m *Module) String() string {
	var b strings.Builder
	m.WriteTo(&b)
	return b.String()
}

func (s *Symbol) hasBody() bool { return s.Func != nil && s.Linkage != External }

type printer struct {
	module   *Module
	function *Function
	locals   map[string]bool // the names that hide globals
	open     []openOperator

	out     []byte
	writer  io.Writer
	written int64
	err     error
}

func (p *printer) print(texts ...string) {
	for _, text := range texts {
		p.out = append(p.out, text...)
	}
}

func (p *printer) printInt(v int64) { p.out = strconv.AppendInt(p.out, v, 10) }

func (p *printer) endLine() {
	const bufferSize = 1 << 16
	if p.print("\n"); len(p.out) >= bufferSize {
		p.flush()
	}
}

func (p *printer) flush() {
	if p.err == nil {
		var n int
		n, p.err = p.writer.Write(p.out)
		p.written += int64(n)
	}
	p.out = p.out[:0]
}

func (p *printer) printVariable(keyword, name string, s Storage) {
	if s.Volatile {
		p.print("volatile ")
	}
	p.print(keyword, name, ": ", s.Type.String())
	if s.Array {
		p.print("[")
		if s.Count > 0 {
			p.printInt(s.Count)
		}
		p.print("]")
	}
}

func (p *printer) printData(s *Symbol) {
	const itemsPerLine = 12
	if s.Data.ReadOnly {
		p.print("readonly ")
	}
	p.printVariable("var ", s.Name, s.Data.Storage)
	for i, d := range s.Data.Init {
		switch {
		case i == 0:
			p.print(" = ")
		case i%itemsPerLine == 0:
			p.print(",")
			p.endLine()
			p.print("\t")
		default:
			p.print(", ")
		}
		p.printDatum(d, s.Data.Type)
	}
}

func (p *printer) printDatum(d Datum, element Type) {
	switch d.Kind {
	case Number:
		p.printNumber(d.Type, d.Value)
		if d.Type != element {
			p.print(".", d.Type.String())
		}
	case Address:
		p.print("&", p.module.Symbols[d.Symbol].Name)
		p.printOffset(d.Value)
	case Zeros:
		p.print("zeros ")
		p.printInt(d.Value)
	case Text:
		p.printString(d.Bytes)
	}
}

func (p *printer) printOffset(offset int64) {
	if offset > 0 {
		p.print("+")
	}
	if offset != 0 {
		p.printInt(offset)
	}
}

func (p *printer) printNumber(t Type, value int64) {
	x := math.Float64frombits(uint64(value))
	switch {
	case !t.IsFloat():
		p.printInt(value)
	case value == quietNaN:
		p.print("+nan")
	case math.IsNaN(x):
		p.out = fmt.Appendf(p.out, "+nan%#x", uint64(value))
	case math.IsInf(x, 1):
		p.print("+inf")
	case math.IsInf(x, -1):
		p.print("-inf")
	default:
		const fewestDigits, allDigits = -1, 800
		start, digits := len(p.out), fewestDigits
		if mayTie(t, x) {
			digits = allDigits // any fewer would be read as lying to one side
		}
		if p.out = strconv.AppendFloat(p.out, x, 'g', digits, 64); !bytes.ContainsAny(p.out[start:], ".e") {
			p.print(".0")
		}
	}
}

func (p *printer) printString(text string) {
	p.print(`"`)
	for _, c := range []byte(text) {
		switch known := strings.IndexByte(escapedBytes, c); {
		case known >= 0 && c != '\'':
			p.out = append(p.out, '\\', escapeLetters[known])
		case c < ' ' || c > '~':
			p.out = fmt.Appendf(p.out, `\x%02x`, c)
		default:
			p.out = append(p.out, c)
		}
	}
	p.print(`"`)
}

func (p *printer) printFunction(s *Symbol) {
	f := s.Func
	if f.Interrupt {
		p.print("interrupt ")
	}
	p.print("func ", s.Name, "(")
	separator := ""
	for _, parameter := range f.Locals[:f.Params] {
		p.print(separator)
		p.printVariable("", parameter.Name, parameter.Storage)
		separator = ", "
	}
	if f.Variadic {
		p.print(separator, "...")
	}
	p.print(")")
	if f.Result != Void {
		p.print(": ", f.Result.String())
	}
	if s.hasBody() {
		p.print(" {\n")
		p.printBody(f)
		p.print("}")
	}
}

func (p *printer) printBody(f *Function) {
	p.enter(f)
	for _, local := range f.Locals[f.Params:] {
		p.print("\t")
		p.printVariable("var ", local.Name, local.Storage)
		p.endLine()
	}
	if !labelsInOrder(f) {
		p.print("\tlabels ", strings.Join(f.Labels, ", "), "\n")
	}
	for at := 0; at < len(f.Body); at += max(1, int(f.Body[at].Span)) {
		if f.Body[at].Op != Label {
			p.print("\t")
		}
		p.printStatement(at)
		p.endLine()
	}
}

// labelsInOrder reports whether labels are numbered as the reader would number them.
func labelsInOrder(f *Function) bool {
	next := LabelID(0)
	for _, t := range f.Body {
		if t.Op == Label || t.Op == LabelRef {
			if t.Label() > next {
				return false
			}
			next = max(next, t.Label()+1)
		}
	}
	return true
}
