package audit

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A Price is what a cover costs.
type Price struct {
	Cost  int64 `json:"cost"`
	Bytes int64 `json:"bytes"`
}

func (a Price) plus(b Price) Price  { return Price{a.Cost + b.Cost, a.Bytes + b.Bytes} }
func (a Price) minus(b Price) Price { return Price{a.Cost - b.Cost, a.Bytes - b.Bytes} }

// A Measure says which part of a [Price] decides what is cheaper. The other part breaks ties.
type Measure string

// The measures.
const (
	ByCost  Measure = "cost"
	ByBytes Measure = "bytes"
)

func (m Measure) compare(a, b Price) int {
	cost, bytes := cmp.Compare(a.Cost, b.Cost), cmp.Compare(a.Bytes, b.Bytes)
	if m == ByBytes {
		return cmp.Or(bytes, cost)
	}
	return cmp.Or(cost, bytes)
}

func (m Measure) less(a, b Price) bool { return m.compare(a, b) < 0 }

// A Report compares the matcher's covers with the cheapest.
type Report struct {
	Description string   `json:"description"`
	Machine     bool     `json:"machine"`
	Measure     Measure  `json:"measure"`
	Generated   bool     `json:"generated"`         // the audit made up the input
	Size        int      `json:"size,omitempty"`    // the most tokens in a made-up sentence
	Statements  int      `json:"statements"`        // or sentences, in the totals
	TooLarge    int      `json:"too_large"`         // left out, as their search did not end within its bound
	Unmatched   int      `json:"unmatched"`         // made up, and left out as the matcher fails on them
	Failure     string   `json:"failure,omitempty"` // the first of those failures
	Matcher     Price    `json:"matcher"`
	Cheapest    Price    `json:"cheapest"`
	Causes      []*Cause `json:"causes"` // worst first
}

// A Cause is a choice between two rules that the matcher gets wrong.
type Cause struct {
	Reason string `json:"reason"`
	Winner Rule   `json:"winner"`
	Loser  Rule   `json:"loser"`
	Excess Price  `json:"excess"` // over all the cases
	Count  int    `json:"count"`
	Cases  []Case `json:"cases"` // the worst distinct ones, worst first
}

// A Rule names a rule of the description.
type Rule struct {
	Name     string `json:"name"`
	Line     int    `json:"line"`
	Included string `json:"included,omitempty"` // the file of that line, unless it is the description's own
}

// String returns the rule's name and line.
func (r Rule) String() string {
	if r.Included != "" {
		return fmt.Sprintf("%s (line %d of %s)", r.Name, r.Line, r.Included)
	}
	return fmt.Sprintf("%s (line %d)", r.Name, r.Line)
}

// A Case is one place where the matcher's cover costs more.
type Case struct {
	Position  string `json:"position,omitempty"`
	Statement string `json:"statement"`
	Matcher   Cover  `json:"matcher"`
	Cheapest  Cover  `json:"cheapest"`
	Fixes     []Fix  `json:"fixes"` // alternatives
}

func (c Case) excess() Price { return c.Matcher.minus(c.Cheapest.Price) }

// A Cover is the rules that derive some input, in the order they are reduced, and the code they emit.
type Cover struct {
	Price
	Rules []string `json:"rules"`
	Code  []string `json:"code,omitempty"`
}

// A Fix is an edit that turns the first wrong move into the right one.
type Fix struct {
	Kind      FixKind `json:"kind"`
	Rule      Rule    `json:"rule"`
	Predicate string  `json:"predicate,omitempty"`
	Above     *Rule   `json:"above,omitempty"` // if set, Rule must come before this one
}

// FixKind says what to do to the rule of a [Fix].
type FixKind string

// The kinds of fix.
const (
	Move       FixKind = "move"       // only move it
	Guard      FixKind = "guard"      // end its right side with the predicate
	Relax      FixKind = "relax"      // drop or weaken its predicate
	Condition  FixKind = "condition"  // give it a condition, since the coming input tells nothing
	Precedence FixKind = "precedence" // change its precedence against the terminal in Predicate
)

// String words the fix as advice.
func (f Fix) String() string {
	switch f.Kind {
	case Move:
		return fmt.Sprintf("move %s above %s", f.Rule, f.Above)
	case Relax:
		return fmt.Sprintf("drop or weaken %s in %s", f.Predicate, f.Rule)
	case Condition:
		return fmt.Sprintf("give %s a condition that is false for these operands", f.Rule)
	case Precedence:
		return fmt.Sprintf("change the precedence of %s against %s", f.Rule, f.Predicate)
	}
	text := fmt.Sprintf("end the right side of %s with %s", f.Rule, f.Predicate)
	if f.Above != nil {
		text += fmt.Sprintf(", and move it above %s", f.Above)
	}
	return text
}

func (r *Report) add(cause Cause, found Case) {
	const mostCases = 100
	at := slices.IndexFunc(r.Causes, func(c *Cause) bool { return c.Reason == cause.Reason })
	if at < 0 {
		at, r.Causes = len(r.Causes), append(r.Causes, &cause)
	}
	c := r.Causes[at]
	c.Count, c.Excess = c.Count+1, c.Excess.plus(found.excess())
	// A header's function is in many programs.
	if !slices.ContainsFunc(c.Cases, func(c Case) bool { return c.Position == found.Position && c.Statement == found.Statement }) {
		c.Cases = append(c.Cases, found)
	}
	slices.SortStableFunc(c.Cases, func(a, b Case) int { return r.Measure.compare(b.excess(), a.excess()) })
	c.Cases = c.Cases[:min(len(c.Cases), mostCases)]
	slices.SortStableFunc(r.Causes, func(a, b *Cause) int { return r.Measure.compare(b.Excess, a.Excess) })
}

// Gap returns by how many percent the matcher's covers exceed the cheapest, in cost or in bytes, whichever is more.
func (r *Report) Gap() float64 {
	return max(percent(r.Matcher.Cost, r.Cheapest.Cost), percent(r.Matcher.Bytes, r.Cheapest.Bytes))
}

// percent takes a cheapest of nothing as one, so that the gap is finite.
func percent(matcher, cheapest int64) float64 {
	return 100 * float64(matcher-cheapest) / float64(max(cheapest, -cheapest, 1))
}

// WriteJSON prints the report as one object.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		Gap float64 `json:"gap_percent"`
		*Report
	}{r.Gap(), r})
}

// WriteText prints the totals, and then each cause with its worst few cases.
func (r *Report) WriteText(w io.Writer) error {
	const shown = 3
	out := bufio.NewWriter(w)
	r.writeTotals(out)
	for _, c := range r.Causes {
		fmt.Fprintf(out, "\n%s:%d: excess %s in %s: %s\n", cmp.Or(c.Winner.Included, r.Description), c.Winner.Line, r.spell(c.Excess), plural(c.Count, "place"), c.Reason)
		for _, found := range c.Cases[:min(len(c.Cases), shown)] {
			r.writeCase(out, found)
		}
		if more := c.Count - min(len(c.Cases), shown); more > 0 {
			fmt.Fprintf(out, "  and %d more\n", more)
		}
	}
	return out.Flush()
}

func (r *Report) writeTotals(out io.Writer) {
	unit := "sentence"
	if r.Machine {
		unit = "statement"
	}
	fmt.Fprintf(out, "%s: %s", r.Description, plural(r.Statements, unit))
	if r.Size > 0 {
		fmt.Fprintf(out, " of up to %s", plural(r.Size, "token"))
	}
	fmt.Fprintf(out, "\n%-6s%10s%10s%9s\n", "", "matcher", "cheapest", "gap")
	row := func(name string, matcher, cheapest int64) {
		fmt.Fprintf(out, "%-6s%10d%10d%8.2f%%\n", name, matcher, cheapest, percent(matcher, cheapest))
	}
	if row("cost", r.Matcher.Cost, r.Cheapest.Cost); r.Machine {
		row("bytes", r.Matcher.Bytes, r.Cheapest.Bytes)
	}
	if r.TooLarge > 0 {
		fmt.Fprintf(out, "left out: %s too large to audit\n", plural(r.TooLarge, unit))
	}
	if r.Unmatched > 0 {
		fmt.Fprintf(out, "left out: %s that the matcher fails on, such as %s\n", plural(r.Unmatched, unit), r.Failure)
	}
}

func (r *Report) writeCase(out io.Writer, c Case) {
	fmt.Fprintf(out, "  %s\n", strings.TrimPrefix(c.Position+": "+c.Statement, ": "))
	for i, cover := range []Cover{c.Matcher, c.Cheapest} {
		fmt.Fprintf(out, "    %-10s%s: %s\n", []string{"matcher", "cheapest"}[i], r.spell(cover.Price), strings.Join(cover.Rules, " "))
		for _, line := range cover.Code {
			fmt.Fprintf(out, "%16s%s\n", "", line)
		}
	}
	label := "fix"
	for _, fix := range c.Fixes {
		fmt.Fprintf(out, "    %-10s%s\n", label, fix)
		label = "or"
	}
}

func (r *Report) spell(p Price) string {
	if r.Machine {
		return fmt.Sprintf("cost %d, %s", p.Cost, plural(int(p.Bytes), "byte"))
	}
	return fmt.Sprint("cost ", p.Cost)
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
