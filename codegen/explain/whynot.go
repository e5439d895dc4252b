package explain

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// An Inquiry is what became of one rule, or of the copies that loops make of it.
type Inquiry struct {
	Description string   `json:"description"`
	Name        string   `json:"name"`
	Rules       []*Rule  `json:"rules"`
	Statements  int      `json:"statements"` // how many were examined
	Fired       []Firing `json:"fired"`
	Misses      []*Miss  `json:"misses"` // one a statement, the closest first
	Hints       []Hint   `json:"hints"`
}

// A Firing is a statement in which a rule fired.
type Firing struct {
	Place
	IR   string `json:"ir"`
	Rule string `json:"rule"`
}

// A Hint says that the matcher did not see a line as it was written.
type Hint struct {
	Place
	Message string `json:"message"`
}

// WhyNot follows the rules that have a name, or a name that begins with it and a dot. If module was
// simplified, written may be the program before that, or else nil. Errors are as for [New].
func WhyNot(d *md.Description, name string, module, written *ir.Module, options Options) (*Inquiry, error) {
	g := newGrammar(d)
	if err := g.choose(name); err != nil {
		return nil, err
	}
	options.Predicates = true
	report, failure := g.explain(io.Discard, module, options)
	if report == nil {
		return nil, failure
	}
	q := &Inquiry{Description: d.File.Name, Name: name, Fired: g.firings(report), Misses: []*Miss{}, Hints: []Hint{}}
	for _, rule := range report.Rules {
		if isNamed(rule.Name, name) {
			rule.Misses, q.Rules = nil, append(q.Rules, rule)
		}
	}
	var misses []*miss
	for s := range report.statements {
		if s.Role == Matched {
			q.Statements++
		}
		if m := g.furthest(s); m != nil {
			misses = append(misses, m)
		}
	}
	slices.SortStableFunc(misses, func(a, b *miss) int { return cmp.Compare(b.closeness, a.closeness) })
	for _, m := range misses {
		q.Misses = append(q.Misses, g.describe(m))
	}
	if written != nil {
		options.Predicates = false
		if unsimplified, _ := g.explain(io.Discard, written, options); unsimplified != nil {
			q.hintSimplified(g.firings(unsimplified), report)
		}
	}
	q.hintLowered(report, options)
	return q, failure
}

func isNamed(rule, name string) bool { return rule == name || strings.HasPrefix(rule, name+".") }

func (g *grammar) choose(name string) error {
	names := map[string]bool{}
	for id, shape := range g.shapes {
		if !g.Rules[id].Hidden {
			family, _, _ := strings.Cut(shape.Name, ".")
			names[family], names[shape.Name], g.followed[id] = true, true, isNamed(shape.Name, name)
		}
	}
	if slices.Contains(g.followed, true) {
		return nil
	}
	return fmt.Errorf("%s has no rule %s%s", g.File.Name, name, source.DidYouMean(name, slices.Values(slices.Sorted(maps.Keys(names)))))
}

func (g *grammar) firings(report *Report) []Firing {
	firings := []Firing{}
	for s := range report.statements {
		if i := slices.IndexFunc(s.Nodes, g.isFollowed); i >= 0 {
			firings = append(firings, Firing{s.Place, s.text(), s.Nodes[i].Rule})
		}
	}
	return firings
}

func (g *grammar) isFollowed(node Move) bool { return node.Rule != "" && g.followed[node.rule] }

// furthest returns a statement's closest miss, apart from those where one of the rules did fire.
func (g *grammar) furthest(s *Statement) (best *miss) {
	fired := map[int]bool{}
	for _, node := range s.Nodes {
		fired[node.First] = fired[node.First] || g.isFollowed(node)
	}
	for i := range s.misses {
		if m := &s.misses[i]; !fired[m.first] && (best == nil || m.closeness > best.closeness) {
			best = m
		}
	}
	return best
}

// byLine returns the lowered IR of each line.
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

// WriteText prints the inquiry for people.
func (q *Inquiry) WriteText(w io.Writer, style Style) error {
	p := newPrinter(w, style)
	shown := 0
	for _, rule := range q.Rules {
		if rule.Line != shown {
			shown = rule.Line
			p.line(p.paint(faint, fmt.Sprintf("%s:%d:", q.Description, rule.Line)), " ", strings.ReplaceAll(rule.Text, "\n", "\n    "))
		}
	}
	p.line("\n", p.paint(strong, q.verdict()))
	for _, hint := range q.Hints {
		p.line("\n", p.place(hint.Place))
		p.line("  hint: ", hint.Message)
	}
	const inFull = 10
	for i, m := range q.Misses {
		if i < inFull {
			p.line("\n", p.place(m.Place))
			p.miss(m)
			continue
		} else if i == inFull {
			p.line("\n", p.paint(strong, "The rest, of which --line shows more:"))
		}
		p.line("  ", m.brief(m.IR), "  ", p.paint(named, m.Rule), " ", m.Message)
	}
	if len(q.Fired) > 0 {
		p.line("\n", p.paint(strong, "It fired in:"))
	}
	for _, f := range q.Fired {
		p.line("  ", f.brief(f.IR), "  ", p.paint(good, f.Rule))
	}
	return p.Flush()
}

func (p Place) brief(statement string) string {
	return printable(fmt.Sprintf("%s:%d: %s", p.File, p.Line, shorten(statement)))
}

func (q *Inquiry) verdict() string {
	of := " of " + count(q.Statements, "statement")
	switch fired, missed := len(q.Fired), len(q.Misses); {
	case fired > 0 && missed > 0:
		return fmt.Sprintf("%s fired in %d%s, and dropped out in %d. The closest misses come first.", q.Name, fired, of, missed)
	case fired > 0:
		return fmt.Sprintf("%s fired in %d%s, and dropped out in none.", q.Name, fired, of)
	case missed > 0:
		return fmt.Sprintf("%s never fired. It dropped out in %d%s. The closest misses come first.", q.Name, missed, of)
	}
	return fmt.Sprintf("%s was never in play: its first symbol is in none%s.", q.Name, of)
}

func (p *printer) miss(m *Miss) {
	const context = 20 // tokens on either side
	words := m.statement.words
	first, end := max(0, m.Token-context), min(len(words), m.Token+context)
	before := strings.Join(append(slices.Clone(words[first:m.Token]), ""), " ")
	p.line("  ", before, strings.Join(words[m.Token:end], " "))
	p.line("  ", strings.Repeat(" ", len(before)), p.paint(good, "^"))
	for indent := "  "; m != nil; m, indent = m.Because, indent+"    " {
		p.line(indent, p.paint(named, m.Rule), ": ", m.Item)
		p.line(indent, "  ", p.paint(bad, m.Message))
	}
}
