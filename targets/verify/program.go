package verify

import (
	"bytes"
	"cmp"
	"fmt"
	"sort"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
)

// prefix starts the name of every symbol of a program, and is replaced to put many in one module.
const prefix = "case_"

// show is all the support that aimed programs share. It is small, since the rules under test compile it too.
const show = `func show(p: ptr, n: byte) {
next:
call putchar(@.byte p)
:= p + p 1
:= n - n 1
!= n 0 next
}
`

// A program is IR text whose function prefix+"main" prints something.
type program struct {
	text  string
	roles []role // by line; nil if no line is known to run
	want  []byte // what the interpreter prints
	steps int64  // and how long it takes

	used, ran []part // once compiled: all that made its code, and what of that is sure to run
}

// A role says what is known of a line.
type role uint8

const (
	doubtful role = iota // it may not run
	certain
	aimed // it runs, and is what the case is for
)

// A part is a rule or an emit statement of the description.
type part struct {
	rule codegen.RuleID // noRule for a site
	site machine.SiteID // codegen.NoSite for a rule
}

const noRule codegen.RuleID = -1

func rulePart(id codegen.RuleID) part { return part{id, codegen.NoSite} }
func sitePart(id machine.SiteID) part { return part{noRule, id} }

func (a part) compare(b part) int {
	return cmp.Or(cmp.Compare(a.rule, b.rule), cmp.Compare(a.site, b.site))
}

func randomProgram(seed uint64, layout ir.Layout) (*program, error) {
	b := ir.NewBuilder()
	random.Add(b, seed, random.Options{Layout: layout, Floats: true}, prefix, prefix+"main")
	module, err := b.Finish()
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	for line := range strings.Lines(module.String()) {
		if !strings.HasPrefix(line, "extern func putchar") {
			text.WriteString(line)
		}
	}
	return &program{text: text.String()}, nil
}

// join returns a module's text that runs the programs in turn, and the line, from 0, at which each starts.
func join(programs []*program) (string, []int) {
	var text, main strings.Builder
	starts := []int{0}
	for i, p := range programs {
		own := fmt.Sprintf("c%d_", i)
		text.WriteString(strings.ReplaceAll(p.text, prefix, own))
		fmt.Fprintf(&main, "call %smain()\n", own)
		starts = append(starts, starts[i]+strings.Count(p.text, "\n"))
	}
	return text.String() + show + main.String(), starts
}

func parse(text string) (*ir.Module, error) {
	return ir.Parse(&source.File{Name: "verify.ir", Text: []byte(text)})
}

const mostInterpreterSteps = 20_000_000

func interpret(module *ir.Module, layout ir.Layout, mostSteps int64) ([]byte, interp.Result, error) {
	var output bytes.Buffer
	result, err := interp.Run(module, interp.Options{Layout: layout, Stdout: &output, MaxSteps: mostSteps})
	return output.Bytes(), result, err
}

// expect asks the interpreter what the program prints. It fails if the program is undefined.
func (p *program) expect(layout ir.Layout) error {
	text, _ := join([]*program{p})
	module, err := parse(text)
	if err != nil {
		return err
	}
	want, result, err := interpret(module, layout, mostInterpreterSteps)
	p.want, p.steps = want, result.Steps
	return err
}

// compile turns a panic into an error, since a faulty description must be reported and not end the run.
func compile(backend *codegen.Target, module *ir.Module, trace *codegen.Trace) (assembly []byte, err error) {
	defer func() {
		if raised := recover(); raised != nil {
			err = fmt.Errorf("the code generator panicked: %v", raised)
		}
	}()
	var out bytes.Buffer
	err = backend.Compile(&out, module, codegen.Options{Trace: trace})
	return out.Bytes(), err
}

// statementOf returns the origin of the statement that a step belongs to: for a reduction, the last it covers.
func statementOf(f *codegen.FunctionTrace, step int32) ir.Origin {
	token := f.Steps[min(int(step), len(f.Steps)-1)].Token
	if int(step) < len(f.Steps) && f.Steps[step].Kind == codegen.Reduce {
		token--
	}
	origins := f.Lowered.Origins
	return origins[max(0, sort.Search(len(origins), func(i int) bool { return origins[i].Token > token })-1)]
}

// eachPart visits what made a function's code, with the line, from 0, of the statement it was for.
// A prologue and an epilogue belong to the function's heading.
func eachPart(f *codegen.FunctionTrace, visit func(p part, line int)) {
	for i, step := range f.Steps {
		if step.Kind == codegen.Reduce {
			visit(rulePart(step.Rule), statementOf(f, int32(i)).Pos.Line()-1)
		}
	}
	for _, line := range f.Code {
		if line.Site == codegen.NoSite {
			continue
		}
		pos := f.Module.Symbols[f.Symbol].Pos
		if line.Step != codegen.NoStep {
			pos = statementOf(f, line.Step).Pos
		}
		visit(sitePart(line.Site), pos.Line()-1)
	}
}
