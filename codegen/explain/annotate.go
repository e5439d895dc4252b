package explain

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md"
)

// Annotate writes a module's assembly with comments: the source and the IR before each
// statement, and the rule after each instruction. If it fails, it writes nothing.
func Annotate(w io.Writer, d *md.Description, module *ir.Module) error {
	if d.Machine != nil && d.Machine.Syntax.Comment == "" {
		return errors.New(d.File.Name + " does not say how a comment starts: the `comment` of its syntax is empty")
	}
	var assembly bytes.Buffer
	report, err := newGrammar(d).explain(&assembly, module, Options{Library: true})
	if err != nil {
		return err
	}
	syntax := &d.Machine.Syntax
	var out bytes.Buffer
	for _, f := range report.Functions {
		// A function's code follows its name, and no other line defines that.
		definition := "\n" + syntax.Entry(f.Name) + "\n"
		out.Write(assembly.Next(bytes.Index(assembly.Bytes(), []byte(definition)) + len(definition)))
		a := annotator{out: &out, code: &assembly, mark: syntax.Comment, description: report.Description}
		for _, s := range f.Statements {
			a.statement(s)
		}
	}
	out.Write(assembly.Bytes())
	_, err = w.Write(out.Bytes())
	return err
}

// An annotator copies one function's code, and adds to it.
type annotator struct {
	out, code         *bytes.Buffer
	mark, description string
	shown             Place
}

func (a *annotator) statement(s *Statement) {
	labels, code := s.splitLabels()
	for i := range labels {
		a.instruction(&labels[i])
	}
	if s.Role == Matched {
		if s.Place != a.shown {
			a.shown = s.Place
			a.comment("\t", s.heading())
		}
		a.comment("\t", "  "+shorten(s.text()))
	}
	for i := range code {
		a.instruction(&code[i])
	}
}

func (a *annotator) instruction(code *Instruction) {
	if code.Role == Label {
		a.out.Write(a.code.Next(len(code.Text) + 1))
		return
	}
	a.out.Write(bytes.TrimSuffix(a.code.Next(len(code.Text)+2), []byte("\n")))
	const tab, column = 8, 32
	width := 0
	for _, c := range code.Text {
		if width++; c == '\t' {
			width = (width + tab - 1) / tab * tab
		}
	}
	a.comment(strings.Repeat(" ", max(1, column-width)), fmt.Sprintf("%s, %s:%d", code.cause(), cmp.Or(code.Included, a.description), code.Line))
}

// comment keeps its text from ending the comment, continuing it, or opening a longer one.
func (a *annotator) comment(space, text string) {
	text = strings.ReplaceAll(strings.ReplaceAll(printable(text), "/*", "/ *"), "*/", "* /")
	fmt.Fprintf(a.out, "%s%s %s\n", space, a.mark, strings.TrimRight(text, `\ `))
}
