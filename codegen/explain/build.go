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
	b := newBuilder(g, module, options)
	for _, function := range trace.Functions {
		if function.Lowered != nil && options.selectsFunction(&module.Symbols[function.Symbol]) {
			b.addFunction(function)
		}
	}
	for id, misses := range b.closest {
		for _, m := range misses {
			b.rules[id].Misses = append(b.rules[id].Misses, g.describe(&m))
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
			b.rules[id] = &Rule{Name: g.shapes[id].Name, Line: g.line(id), Text: g.written[id].text}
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

// derive cuts the steps into statements.
func (b *builder) derive() (statements []*Statement) {
	b.moves = make([]moveRef, len(b.trace.Steps)+1)
	var s *Statement
	var start int32 // its first token
	var stack []int
	for i, step := range b.trace.Steps {
		b.moves[i] = moveRef{len(statements), -1}
		if step.Kind == codegen.Ask {
			continue
		}
		if s == nil {
			s, start, stack = &Statement{Role: Matched}, step.Token, stack[:0]
		}
		if step.Kind == codegen.Reduce && b.shapes[step.Rule].Left == b.Grammar.Start {
			b.readInput(s, int(start), int(step.Token))
			statements, s = append(statements, s), nil
			continue
		}
		move := b.move(step, start)
		if step.Kind == codegen.Reduce {
			below := len(stack) - len(b.shapes[step.Rule].Right)
			move.Children, stack = slices.Clone(stack[below:]), stack[:below]
		}
		b.moves[i].node, stack, s.Nodes = len(s.Nodes), append(stack, len(s.Nodes)), append(s.Nodes, move)
	}
	if s != nil { // the matcher failed in it
		b.readInput(s, int(start), int(start)+max(1, s.Nodes[len(s.Nodes)-1].End))
		statements = append(statements, s)
	}
	b.moves[len(b.trace.Steps)] = moveRef{len(statements), -1}
	if b.options.Predicates {
		b.follow(statements)
	}
	return statements
}

func (b *builder) move(step codegen.Step, start int32) Move {
	at := int(step.Token - start)
	if step.Kind == codegen.Shift {
		return Move{Symbol: b.name(lr.Symbol(b.trace.Terminals[step.Token])), Affixes: step.Affixes, First: at, End: at + 1}
	}
	id := lr.RuleID(step.Rule)
	return Move{Symbol: b.name(b.shapes[id].Left), Affixes: affixesOf(step), Rule: b.shapes[id].Name, Line: b.line(id),
		First: int(step.First - start), End: at, rule: id}
}

// readInput gives s the lowered statements that begin from start up to end.
func (b *builder) readInput(s *Statement, start, end int) {
	f := b.trace.Lowered
	at := start
	for ; at < end; at += int(f.Body[at].Span) {
		words := spellTokens(b.report.module, f, at)
		s.IR, s.words, s.origins = append(s.IR, words), append(s.words, words...), append(s.origins, f.PosOf(at))
	}
	s.tokens, s.terminals = f.Body[start:at], b.trace.Terminals[start:at+1]
	if s.sequel = "the end of the function"; at < len(f.Body) && f.Body[at].Op == ir.Label {
		s.sequel = "a label"
	} else if at < len(f.Body) && b.options.Predicates {
		s.sequel = shorten(spell(b.report.module, f, at))
	}
	s.leaves = len(s.tokens) == 2 && s.tokens[0].Op == ir.Goto && f.Labels[s.tokens[1].Label()] == exitLabel
}

// exitLabel is the name that a lowered function gives to the start of its epilogue.
const exitLabel = "_exit"

// spell prints a statement. The printer indexes every local each time, so it is shown only those in use.
func spell(module *ir.Module, f *ir.Function, at int) string {
	part := &ir.Function{Body: slices.Clone(f.Body[at:][:f.Body[at].Span]), Labels: f.Labels}
	for i, token := range part.Body {
		if token.Op == ir.Local || token.Op == ir.LocalAddr || token.Op == ir.PostInc || token.Op == ir.PreDec {
			part.Body[i].Value += int64(len(part.Locals)) - int64(token.Local())
			part.Locals = append(part.Locals, f.Locals[token.Local()])
		}
	}
	return module.Statement(part, 0)
}

// spellTokens returns the text of each token of a lowered statement.
func spellTokens(module *ir.Module, f *ir.Function, at int) []string {
	fields, words := strings.Fields(spell(module, f, at)), make([]string, f.Body[at].Span)
	for i := range words {
		n := 1
		if op := f.Body[at+i].Op; op == ir.PostInc || op == ir.PreDec {
			n = 2
		}
		n = min(n, len(fields))
		words[i], fields = strings.TrimSuffix(strings.Join(fields[:n], " "), "()"), fields[n:]
	}
	return words
}
