package report

import (
	"slices"
	"strings"
	"unicode"

	"github.com/affix/affix/md/lr"
)

// dot draws the given states with their kernels, and the transitions that leave them.
// States with conflicts are red, and gotos are dashed.
func (r *reporter) dot(states []lr.StateID) {
	r.printf("digraph automaton {\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n")
	for _, s := range states {
		r.printf("  %d [label=\"state %d\\l", s, s)
		for _, it := range r.a.Kernel(s) {
			r.printf("%s\\l", escapeDOT(r.item(it)))
		}
		r.printf("\"")
		if slices.ContainsFunc(r.groups[s], func(g group) bool { return g.count > 0 }) {
			r.printf(", color=red")
		}
		r.printf("];\n")
		for _, t := range r.a.Transitions(s) {
			r.printf("  %d -> %d [label=\"%s\"", s, t.Target, escapeDOT(r.g.Symbols[t.Symbol].Name))
			if !r.g.IsTerminal(t.Symbol) {
				r.printf(", style=dashed")
			}
			r.printf("];\n")
		}
	}
	r.printf("}\n")
}

// Graphviz reads backslashes and HTML entities even inside quotes.
var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func escapeDOT(text string) string {
	return dotEscapes.Replace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text))
}
