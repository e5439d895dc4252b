package explain

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/affix/affix/ir/source"
)

// A Comparison is how the code of two reports differs.
type Comparison struct {
	Before  Side     `json:"before"`
	After   Side     `json:"after"`
	Changes []Change `json:"changes"`
}

// A Side is one of the two descriptions, and the totals of all its code.
type Side struct {
	Description string `json:"description"`
	Totals
}

// A Change is a statement of the source, a prologue or an epilogue whose code differs.
type Change struct {
	Role Role `json:"role"`
	Place
	Before Version `json:"before"`
	After  Version `json:"after"`
}

// A Version is what one description made of it.
type Version struct {
	IR   []string      `json:"ir"`
	Code []Instruction `json:"code"`
	Totals
}

// A part names a statement in both reports, which need not lower it alike.
type part struct {
	function, file string
	offset         int32
	role           Role
}

func partOf(s *Statement, origin source.Pos) part {
	return part{s.Function, fileOf(origin), origin.Offset, s.Role}
}

// parts joins the statements that a rule spans in either report.
type parts map[part]part

func (joined parts) leader(p part) part {
	for next, ok := joined[p]; ok; next, ok = joined[p] {
		p = next
	}
	return p
}

func (joined parts) join(s *Statement) {
	for _, origin := range s.origins[1:] {
		if first, other := joined.leader(partOf(s, s.origins[0])), joined.leader(partOf(s, origin)); first != other {
			joined[other] = first
		}
	}
}

// Compare finds what differs between two reports on one program.
func Compare(before, after *Report) *Comparison {
	joined := parts{}
	for _, r := range []*Report{before, after} {
		for s := range r.statements {
			joined.join(s)
		}
	}
	var order []*Change
	changes := map[part]*Change{}
	for _, r := range []*Report{after, before} {
		for s := range r.statements {
			key := joined.leader(partOf(s, s.origins[0]))
			if changes[key] == nil {
				none := Version{IR: []string{}, Code: []Instruction{}}
				changes[key] = &Change{s.Role, s.Place, none, none}
				order = append(order, changes[key])
			}
			if r == before {
				changes[key].Before.include(s)
			}
			if r == after {
				changes[key].After.include(s)
			}
		}
	}
	c := &Comparison{Side{before.Description, before.Totals}, Side{after.Description, after.Totals}, []Change{}}
	same := sameCode(after.grammar.Machine.Syntax.Label)
	for _, change := range order {
		if change.Before.Totals != change.After.Totals || !slices.EqualFunc(change.Before.Code, change.After.Code, same) {
			c.Changes = append(c.Changes, *change)
		}
	}
	return c
}

func (v *Version) include(s *Statement) {
	for _, words := range s.IR {
		v.IR = append(v.IR, strings.Join(words, " "))
	}
	v.Code = append(v.Code, s.Code...)
	v.add(s.Totals)
}

// sameCode ignores the numbers of labels, since one more label in a rule renumbers all that follow.
func sameCode(template string) func(a, b Instruction) bool {
	label := regexp.MustCompile(strings.Replace(regexp.QuoteMeta(template), `\{\}`, `\d+[_x]\d+`, 1))
	return func(a, b Instruction) bool {
		return a.Text == b.Text || label.ReplaceAllString(a.Text, "") == label.ReplaceAllString(b.Text, "")
	}
}

// WriteText prints the comparison for people.
func (c *Comparison) WriteText(w io.Writer, style Style) error {
	p := newPrinter(w, style)
	p.line(p.paint(bad, "--- "+printable(c.Before.Description)))
	p.line(p.paint(good, "+++ "+printable(c.After.Description)))
	for _, change := range c.Changes {
		if change.Role == Matched {
			p.line("\n", p.place(change.Place))
		} else {
			p.line("\n", p.paint(strong, fmt.Sprint(change.Role, " of ", change.Function)))
		}
		p.change(c, &change)
	}
	if len(c.Changes) == 0 {
		p.line("\nthe code is the same: ", c.After.summary())
	} else {
		p.line("\n", p.paint(strong, count(len(c.Changes), "change")+": "+difference(c.Before.Totals, c.After.Totals)))
	}
	return p.Flush()
}

func (p *printer) change(c *Comparison, change *Change) {
	statements := change.After.IR
	if len(statements) == 0 {
		statements = change.Before.IR
	}
	for _, text := range statements {
		p.line("  ", text)
	}
	old, code := change.Before.Code, change.After.Code
	same := func(a, b *Instruction) bool { return a.Text == b.Text && a.Totals == b.Totals }
	head, tail := 0, 0
	for head < min(len(old), len(code)) && same(&old[head], &code[head]) {
		head++
	}
	for head+tail < min(len(old), len(code)) && same(&old[len(old)-1-tail], &code[len(code)-1-tail]) {
		tail++
	}
	list := func(mark string, side Side, lines []Instruction) {
		for i := range lines {
			p.line(mark, p.instruction(side.Description, &lines[i]))
		}
	}
	list("  ", c.After, code[:head])
	list(p.paint(bad, "- "), c.Before, old[head:len(old)-tail])
	list(p.paint(good, "+ "), c.After, code[head:len(code)-tail])
	list("  ", c.After, code[len(code)-tail:])
	p.line("  ", difference(change.Before.Totals, change.After.Totals))
}

func difference(before, after Totals) string {
	return fmt.Sprintf("bytes %d -> %d (%+d), cost %d -> %d (%+d)",
		before.Size, after.Size, after.Size-before.Size, before.Cost, after.Cost, after.Cost-before.Cost)
}
