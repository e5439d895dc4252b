package explain

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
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

	beginnings string
}

// A Firing is a statement in which a rule fired.
type Firing struct {
	Place
	IR   string `json:"ir"`
	Rule string `json:"rule"`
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
	q := &Inquiry{Description: d.File.Name, Name: name, Fired: g.firings(report), Misses: []*Miss{}, Hints: []Hint{}, beginnings: g.beginnings()}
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

// beginnings lists the first symbols of the followed rules, and the rules to ask about next.
func (g *grammar) beginnings() string {
	var list []string
	for id, shape := range g.shapes {
		if !g.followed[id] {
			continue
		}
		text := "a use for " + g.name(shape.Left)
		if len(shape.Right) > 0 {
			text = g.name(shape.Right[0]) + g.makers(shape.Right[0])
		}
		if !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return strings.Join(list, " or ")
}

func (g *grammar) makers(s lr.Symbol) string {
	var names []string
	for _, shape := range g.shapes {
		if shape.Left == s {
			names = append(names, shape.Name)
		}
	}
	if names == nil {
		return ""
	}
	return " (made by " + shorten(strings.Join(names, ", ")) + ")"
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

// WriteText prints the inquiry for people.
func (q *Inquiry) WriteText(w io.Writer, style Style) error {
	p := newPrinter(w, style)
	shown := map[string]bool{}
	for _, rule := range q.Rules {
		if place := fmt.Sprintf("%s:%d:", cmp.Or(rule.Included, q.Description), rule.Line); !shown[place] {
			shown[place] = true
			p.line(p.paint(faint, place), " ", strings.ReplaceAll(rule.Text, "\n", "\n    "))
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
	return fmt.Sprintf("%s was never in play: the matcher did not meet %s, with which it begins, in %s.", q.Name, q.beginnings, count(q.Statements, "statement"))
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
