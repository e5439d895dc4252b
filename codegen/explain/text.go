package explain

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Style says how text is written.
type Style struct {
	Colour bool // with a terminal's escape sequences
}

type emphasis string

const (
	strong emphasis = "1"
	faint  emphasis = "2"
	bad    emphasis = "31"
	good   emphasis = "32"
	named  emphasis = "36"
)

type printer struct {
	*bufio.Writer
	Style
}

func newPrinter(w io.Writer, style Style) *printer { return &printer{bufio.NewWriter(w), style} }

func (p *printer) paint(e emphasis, text string) string {
	if !p.Colour {
		return text
	}
	return "\x1b[" + string(e) + "m" + text + "\x1b[0m"
}

// line leaves errors for Flush to report.
func (p *printer) line(parts ...string) {
	p.WriteString(strings.TrimRight(strings.Join(parts, ""), " ") + "\n")
}

func (p *printer) place(place Place) string { return p.paint(strong, place.heading()) }

func (p Place) heading() string {
	if p.Line == 0 {
		return "in " + p.Function
	}
	return printable(fmt.Sprintf("%s:%d: %s", p.File, p.Line, p.Source))
}

// printable escapes whatever could end a line or steer a terminal.
func printable(text string) string {
	var out strings.Builder
	for _, c := range text {
		if c == '\t' {
			out.WriteByte(' ')
		} else if unicode.IsPrint(c) {
			out.WriteRune(c)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		}
	}
	return out.String()
}

// WriteText prints the report for people. If it was made with [Options.Predicates], it lists every move and test.
func (r *Report) WriteText(w io.Writer, style Style) error {
	p := newPrinter(w, style)
	for _, f := range r.Functions {
		p.line(p.paint(strong, "function "+f.Name), ": ", f.summary())
		var shown Place
		for _, s := range f.Statements {
			labels, code := s.splitLabels()
			p.line()
			for _, label := range labels {
				p.line(label.Text)
			}
			if s.Role != Matched {
				p.line(p.paint(strong, string(s.Role)))
			} else if s.Place != shown {
				shown = s.Place
				p.line(p.place(s.Place))
			}
			p.statement(r, s, code)
		}
		p.line()
	}
	p.line("total: ", r.summary())
	return p.Flush()
}

func (p *printer) statement(r *Report, s *Statement, code []Instruction) {
	for _, words := range s.IR {
		p.line("  ", p.paint(strong, strings.Join(words, " ")))
	}
	p.derivation(s)
	if r.traced {
		p.trace(r, s)
	}
	for i := range code {
		p.line("  ", p.instruction(r.Description, &code[i]))
	}
}

func (p *printer) instruction(description string, code *Instruction) string {
	if code.Role == Label {
		return code.Text
	}
	return fmt.Sprintf("  %s %s %s", p.paint(good, fmt.Sprintf("%-28s", code.spelling())), p.paint(named, fmt.Sprintf("%-24s", code.cause())),
		p.paint(faint, fmt.Sprintf("%s:%-4d %s", cmp.Or(code.Included, description), code.Line, code.summary())))
}

func (p *printer) derivation(s *Statement) {
	type entry struct{ node, depth int }
	isChild := make([]bool, len(s.Nodes))
	var todo []entry
	for i, node := range slices.Backward(s.Nodes) {
		for _, child := range node.Children {
			isChild[child] = true
		}
		if !isChild[i] {
			todo = append(todo, entry{i, 2})
		}
	}
	for len(todo) > 0 {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		node := &s.Nodes[next.node]
		if text := indentation(next.depth) + node.String(); node.Rule == "" {
			p.line(p.paint(faint, text))
		} else {
			p.line(text, "  by ", p.paint(named, node.Rule))
		}
		for _, child := range slices.Backward(node.Children) {
			todo = append(todo, entry{child, next.depth + 1})
		}
	}
}

func (p *printer) trace(r *Report, s *Statement) {
	tests := s.Tests
	for i := range len(s.Nodes) + 1 {
		for ; len(tests) > 0 && tests[0].Before == i; tests = tests[1:] {
			answer := p.paint(bad, "no")
			if tests[0].Holds {
				answer = p.paint(good, "yes")
			}
			p.line("    test    ", p.paint(named, tests[0].Rule), ": ", tests[0].Predicate, tests[0].values(), ": ", answer)
		}
		if i == len(s.Nodes) {
			break
		}
		if node := &s.Nodes[i]; node.Rule == "" {
			p.line("    shift   ", node.String())
		} else {
			p.line("    reduce  ", node.String(), "  by ", p.paint(named, r.grammar.cite(node.rule)))
		}
	}
}
