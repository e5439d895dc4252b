package explain

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// A guard is a predicate of a rule, with what it reads.
type guard struct {
	md.Guard
	at     int
	reads  []int32  // as in codegen.Question
	names  []string // of those, as the author has them
	ahead  int      // how many operands or tokens of the coming input its patterns span
	number bool     // it is a terminal written as a number, and no predicate to the author
}

var (
	namePattern   = regexp.MustCompile(`[A-Za-z_]\w*`)
	numberPattern = regexp.MustCompile(`^[-−]?\d\w*$`)
)

func (g *grammar) describeGuards(id lr.RuleID) (guards []guard) {
	for i, shape := range g.shapes[id].Guards {
		d := guard{Guard: g.Rules[id].Guards[i], at: shape.At}
		d.number = numberPattern.MatchString(d.Text)
		g.findReads(&d, shape.Formula)
		slices.SortFunc(d.reads, func(a, b int32) int { return cmp.Compare(b, a) })
		d.reads = slices.Compact(d.reads)
		g.nameReads(id, &d)
		guards = append(guards, d)
	}
	return guards
}

func (g *grammar) findReads(d *guard, f *lr.Formula) {
	for _, arg := range f.Args {
		g.findReads(d, arg)
	}
	if f.Op != lr.Is {
		return
	}
	atom := g.Atoms[f.Atom]
	d.ahead = max(d.ahead, len(atom.Pattern))
	walker := md.Walker{Visit: func(e *md.Expr) bool {
		switch {
		case e.Builtin() == builtin.Affix:
			d.reads = append(d.reads, int32(e.Args[0].Value))
		case e.Builtin() == builtin.Ahead && atom.Pattern == nil:
			d.reads = append(d.reads, 0)
		}
		return true
	}}
	walker.Expr(atom.Test)
}

// nameReads falls back on $1 for the top of the stack, $2 for the affix below, and so on.
func (g *grammar) nameReads(id lr.RuleID, d *guard) {
	written := g.Rules[id].Names
	var stack []string
	for i, s := range g.shapes[id].Right[:d.at] {
		names := make([]string, len(g.Symbols[s].Synthesized))
		if i < len(written.Right) {
			copy(names, written.Right[i])
		}
		stack = append(stack, names...)
	}
	mentioned := namePattern.FindAllString(d.Text, -1)
	outer := slices.DeleteFunc(slices.Clone(written.Outer), func(name string) bool { return !slices.Contains(mentioned, name) })
	below := 0
	for below < len(d.reads) && int(d.reads[below]) > len(stack) {
		below++
	}
	for i, depth := range d.reads {
		name := ""
		switch {
		case depth == 0 && d.at < len(written.Right) && len(written.Right[d.at]) > 0:
			name = written.Right[d.at][0]
		case depth > 0 && i >= below:
			name = stack[len(stack)-int(depth)]
		case i < below && len(outer) == below:
			name = outer[i]
		}
		if name == "" || name == "_" {
			name = "$" + strconv.Itoa(int(depth))
		}
		d.names = append(d.names, name)
	}
}

// An inquirer follows the automaton beside the matcher, to know which guards can be tested.
type inquirer struct {
	*grammar
	states    []lr.StateID
	token     lr.Symbol                       // the look-ahead
	questions map[[2]int32][]codegen.Question // by state and look-ahead
}

func (g *grammar) newInquirer() codegen.Inquirer {
	return (&inquirer{grammar: g, questions: map[[2]int32][]codegen.Question{}}).inquire
}

func (q *inquirer) inquire(last *codegen.Step, lookahead codegen.TerminalID) []codegen.Question {
	switch {
	case last == nil:
		q.states = append(q.states[:0], 0)
	case last.Kind == codegen.Shift:
		q.push(q.token)
	default:
		shape := &q.shapes[last.Rule]
		q.states = q.states[:len(q.states)-len(shape.Right)]
		q.push(shape.Left)
	}
	q.token = lr.Symbol(lookahead)
	state := q.states[len(q.states)-1]
	key := [2]int32{int32(state), int32(lookahead)}
	if _, known := q.questions[key]; !known {
		q.questions[key] = q.questionsIn(state)
	}
	return q.questions[key]
}

func (q *inquirer) push(s lr.Symbol) {
	next, _ := q.Automaton.Goto(q.states[len(q.states)-1], s)
	q.states = append(q.states, next)
}

// questionsIn passes over an item that the look-ahead rules out, unless it has begun and asks about the look-ahead.
func (q *inquirer) questionsIn(state lr.StateID) (questions []codegen.Question) {
	for _, it := range q.Automaton.Items(state) {
		if it.Rule == lr.AcceptRule {
			continue
		}
		for i, d := range q.guards[it.Rule] {
			if d.at == it.Dot && (q.admits(it, q.token) || it.Dot > 0 && d.ahead > 0 && !d.number) {
				questions = append(questions, codegen.Question{Rule: codegen.RuleID(it.Rule), Guard: int32(i), Reads: d.reads})
			}
		}
	}
	return questions
}

func (g *grammar) guardOf(a *codegen.Answer) *guard { return &g.guards[a.Rule][a.Guard] }

func (g *grammar) itemOf(a *codegen.Answer) lr.Item {
	return lr.Item{Rule: lr.RuleID(a.Rule), Dot: g.guardOf(a).at}
}

func (g *grammar) test(a *codegen.Answer, s *Statement, node, token int) Test {
	d := g.guardOf(a)
	test := Test{Before: node + 1, Rule: g.shapes[a.Rule].Name, Line: d.Pos.Line(), Included: g.FileOf(d.Pos), Predicate: d.Text, Holds: a.Holds}
	if d.number {
		test.Predicate = "the number " + d.Text
	}
	for i, value := range a.Values {
		test.Arguments = append(test.Arguments, Argument{d.names[i], value})
	}
	if d.ahead > 0 {
		test.Arguments = append(test.Arguments, Argument{"ahead", s.coming(token, d.ahead)})
	}
	return test
}

// coming spells the input from a token on: whole operands, to at least so many tokens.
func (s *Statement) coming(token, least int) string {
	end := token
	for end < min(len(s.tokens), token+least) {
		end += int(s.tokens[end].Span)
	}
	if end == token {
		return s.sequel
	}
	return s.span(token, end)
}
