package explain

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// New compiles a module and explains the result. If the matcher fails in what
// the options select, the report of what it did up to there comes with the error.
func New(d *md.Description, module *ir.Module, options Options) (*Report, error) {
	return newGrammar(d).explain(io.Discard, module, options)
}

func (g *grammar) explain(assembly io.Writer, module *ir.Module, options Options) (*Report, error) {
	if g.Machine == nil {
		return nil, errors.New(g.File.Name + " is a bare grammar: it declares no machine to compile for")
	}
	if err := options.checkFunction(module); err != nil {
		return nil, err
	}
	target, err := load.Target(g.Description)
	if err != nil {
		return nil, err
	}
	trace := &codegen.Trace{}
	if options.Predicates {
		trace.NewInquirer = g.newInquirer
	}
	failure := target.Compile(assembly, module, codegen.Options{Trace: trace, Externs: options.Externs})
	if len(trace.Functions) > 0 {
		module = trace.Functions[0].Module
	}
	b := newBuilder(g, module, options)
	for _, function := range trace.Functions {
		if function.Lowered != nil && options.selectsFunction(&module.Symbols[function.Symbol]) {
			b.addFunction(function)
		}
	}
	for id, misses := range b.closest {
		for _, m := range misses {
			if rule := b.rules[id]; rule.Fired == 0 || m.closeness > unbegun {
				rule.Misses = append(rule.Misses, g.describe(&m))
			}
		}
	}
	switch {
	case len(b.report.Functions) > 0:
	case failure != nil:
		return nil, failure
	case options.Line != 0:
		return nil, options.emptyLine()
	}
	return b.report, failure
}

func (o Options) checkFunction(module *ir.Module) error {
	var names []string
	for _, symbol := range module.Symbols {
		if symbol.Func != nil && symbol.Linkage != ir.External {
			names = append(names, symbol.Name)
		}
	}
	if o.Function == "" || slices.Contains(names, o.Function) {
		return nil
	}
	return fmt.Errorf("the program defines no function %s%s", o.Function, source.DidYouMean(o.Function, slices.Values(names)))
}

func (o Options) emptyLine() error {
	where := fmt.Sprint("line ", o.Line)
	if o.File != "" {
		where += " of " + o.File
	}
	if o.Function != "" {
		where += " in " + o.Function
	}
	return fmt.Errorf("no statement comes from %s\n  a statement counts as on the line where it begins, and simplification may have removed it", where)
}

// libraryFolder is where the C front end says that its library's files are.
const libraryFolder = "<library>/"

func (o Options) selectsFunction(symbol *ir.Symbol) bool {
	if o.Function != "" {
		return symbol.Name == o.Function
	}
	return o.Library || !strings.HasPrefix(fileOf(symbol.Pos), libraryFolder)
}

func (o Options) selects(pos source.Pos) bool {
	file := fileOf(pos)
	return o.Line == 0 || pos.Line() == o.Line && (o.File == "" || file == o.File || strings.HasSuffix(file, "/"+o.File))
}

func fileOf(pos source.Pos) string {
	if !pos.IsValid() {
		return ""
	}
	return pos.File.Name
}

// A builder makes a report from traces.
type builder struct {
	*grammar
	options Options
	report  *Report
	rules   []*Rule // by lr.RuleID; nil for a hidden one
	closest [][]miss
	roles   *roles
	lines   lineCache

	trace *codegen.FunctionTrace
	moves []moveRef // by step
}

// A moveRef says where a step went in the report.
type moveRef struct {
	statement, node int
}

func newBuilder(g *grammar, module *ir.Module, options Options) *builder {
	b := &builder{grammar: g, options: options, rules: make([]*Rule, len(g.Rules)), closest: make([][]miss, len(g.Rules)),
		roles: newRoles(g.Description), lines: lineCache{},
		report: &Report{Description: g.File.Name, Functions: []*Function{}, grammar: g, module: module, traced: options.Predicates}}
	for id := range lr.RuleID(len(g.Rules)) {
		if !g.Rules[id].Hidden {
			b.rules[id] = &Rule{Name: g.shapes[id].Name, Line: g.line(id), Included: g.included(id), Text: g.text(id)}
			b.report.Rules = append(b.report.Rules, b.rules[id])
		}
	}
	return b
}

func (b *builder) addFunction(trace *codegen.FunctionTrace) {
	b.trace = trace
	symbol := &b.report.module.Symbols[trace.Symbol]
	f := &Function{Name: symbol.Name, symbol: trace.Symbol}
	for _, s := range b.placeCode(b.derive()) {
		if s.Role != Matched {
			s.origins = []source.Pos{symbol.Pos}
		}
		if !slices.ContainsFunc(s.origins, b.options.selects) || s.Role != Matched && len(s.Code) == 0 {
			continue
		}
		s.Place = b.lines.placeOf(symbol.Name, s.origins[0])
		b.tally(s)
		f.add(s.Totals)
		f.Statements = append(f.Statements, s)
	}
	if len(f.Statements) > 0 {
		b.report.add(f.Totals)
		b.report.Functions = append(b.report.Functions, f)
	}
}

// A lineCache holds the text of lines, by their starts.
type lineCache map[source.Pos]string

func (lines lineCache) placeOf(function string, pos source.Pos) Place {
	place := Place{Function: function, File: fileOf(pos), Line: pos.Line()}
	if pos.IsValid() {
		start := pos.File.LineStart(place.Line)
		if _, known := lines[start]; !known {
			lines[start] = shorten(strings.TrimSpace(start.LineText()))
		}
		place.Source = lines[start]
	}
	return place
}

// shorten keeps a program that is all on one line from being quoted once a statement.
func shorten(line string) string {
	const longest = 200
	if letters := []rune(line); len(letters) > longest {
		return string(letters[:longest]) + " ..."
	}
	return line
}

// tally adds up a statement, in which a rule's own cost replaces that of its instructions.
func (b *builder) tally(s *Statement) {
	owed := map[int]int64{}
	for i, node := range s.Nodes {
		if node.Rule == "" || b.rules[node.rule] == nil {
			continue
		}
		if b.rules[node.rule].Fired++; b.Rules[node.rule].HasCost {
			owed[i] = b.Rules[node.rule].Cost
		}
	}
	for i := range s.Code {
		code := &s.Code[i]
		if cost, ok := owed[code.Node]; ok && code.Role == Matched {
			code.Cost, owed[code.Node] = cost, 0
		}
		s.add(code.Totals)
	}
	for _, cost := range owed {
		s.Cost += cost
	}
}
