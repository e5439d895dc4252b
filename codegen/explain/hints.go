package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/lr"
)

// A Hint says that the matcher did not see a line as it was written.
type Hint struct {
	Place
	Message string `json:"message"`
}

// byLine returns the statements of each line.
func (r *Report) byLine() map[Place][]*Statement {
	lines := map[Place][]*Statement{}
	for s := range r.statements {
		if s.Role == Matched {
			lines[s.Place] = append(lines[s.Place], s)
		}
	}
	return lines
}

// settled returns the lines that need no further hint.
func (q *Inquiry) settled() map[Place]bool {
	places := map[Place]bool{}
	for _, f := range q.Fired {
		places[f.Place] = true
	}
	for _, h := range q.Hints {
		places[h.Place] = true
	}
	return places
}

func (q *Inquiry) hintSimplified(unsimplified []Firing, report *Report) {
	settled, lines := q.settled(), report.byLine()
	for _, f := range unsimplified {
		if !settled[f.Place] {
			settled[f.Place] = true
			q.Hints = append(q.Hints, Hint{f.Place, fmt.Sprintf("with -O0, %s fires on `%s`; simplification left %s", f.Rule, f.IR, quote(lines[f.Place]))})
		}
	}
}

func quote(statements []*Statement) string {
	var texts []string
	for _, s := range statements {
		texts = append(texts, s.text())
	}
	if texts == nil {
		return "nothing of this line"
	}
	return "`" + shorten(strings.Join(texts, "; ")) + "`"
}

// hintLowered finds the lines that have all the operators of a rule, and lose one on the way to the matcher.
func (q *Inquiry) hintLowered(report *Report, options Options) {
	settled, lines := q.settled(), report.byLine()
	places := lineCache{}
	for _, function := range report.Functions {
		f := report.module.Symbols[function.symbol].Func
		for at := 0; at < len(f.Body); at += int(f.Body[at].Span) {
			place := places.placeOf(function.Name, f.PosOf(at))
			if settled[place] || !options.selects(f.PosOf(at)) || !report.grammar.couldMatch(f.Body[at:][:f.Body[at].Span]) ||
				slices.ContainsFunc(lines[place], func(s *Statement) bool { return report.grammar.couldMatch(s.tokens) }) {
				continue
			}
			settled[place] = true
			q.Hints = append(q.Hints, Hint{place, fmt.Sprintf("`%s` has the rule's operators; lowering left %s", shorten(spell(report.module, f, at)), quote(lines[place]))})
		}
	}
}

// couldMatch reports whether some tokens hold all the terminals of one of the followed rules, in any order.
func (g *grammar) couldMatch(tokens []ir.Token) bool {
	present := map[machine.Terminal]bool{}
	for _, token := range tokens {
		token.Type, token.From = g.Machine.Layout.Resolve(token.Type), g.Machine.Layout.Resolve(token.From)
		present[machine.TerminalOf(token)] = true
	}
	lacks := func(s lr.Symbol) bool { return g.Grammar.IsTerminal(s) && !present[g.Symbols[s].Class] }
	for id, shape := range g.shapes {
		if g.followed[id] && slices.ContainsFunc(shape.Right, g.Grammar.IsTerminal) && !slices.ContainsFunc(shape.Right, lacks) {
			return true
		}
	}
	return false
}
