// Package burg imports the tree grammars of iburg and of lcc's lburg.
//
// Those tools label a whole tree before they choose a rule; the matcher chooses as it reads. So the import keeps
// every rule as it is, and adds only an order and look-ahead guards. It limits each chain rule to the operands that
// need it, and puts large and cheap patterns first. Then it runs the matcher on random trees and on the counterexamples
// of package check, and guards the rules that lead it astray, until check has a proof or no guard helps.
// A rule that no guard can tame is left unused, if no tree needs it.
package burg

import (
	"fmt"
	"strings"

	"github.com/affix/affix/ir/source"
)

// A Result is an imported grammar.
type Result struct {
	Text []byte // a bare grammar, with the original's rules
	// Proved says that the matcher accepts every tree that the original covers.
	Proved bool
	// Refused holds trees that the original covers and the matcher does not accept, in prefix order and smallest first.
	Refused []string
	// Gap is by how many percent the matcher's covers of some random trees cost more than the cheapest.
	Gap float64

	name  string
	rules int
}

// Import reads a grammar in either format. The result depends only on the file.
func Import(file *source.File) (*Result, error) {
	g, err := parse(file)
	if err != nil {
		return nil, err
	}
	return g.steer()
}

func (g *grammar) steer() (*Result, error) {
	const count, slack, mostDrafts = 4_000, 16, 40
	g.chooseNames()
	if err := g.adoptOperands(); err != nil {
		return nil, err
	}
	s := g.newSampler(1)
	samples := s.trees(count, slack)
	if len(samples) == 0 {
		return nil, source.Errorf(g.nonterminals[0].pos, "the start symbol %s covers no tree of under %d nodes", g.nonterminals[0].name, tooLarge)
	}
	g.pruneChains(samples)
	g.sortRules()
	return (&steering{sampler: s, samples: samples, drafts: mostDrafts}).finish()
}

// adoptOperands reads the patterns as a description will. That has no brackets, so where two terminals always
// come together it may share their operands out differently. The sentences and their covers are the same.
func (g *grammar) adoptOperands() error {
	d, err := g.load()
	if err != nil {
		return fmt.Errorf("%s cannot be written as a description: %w", g.file.Name, err)
	}
	for i, id := range g.terminalsIn(d) {
		if d.IsTree {
			g.terminals[i].operands = d.Symbols[id].Operands
		}
	}
	return nil
}

// String reports on the import, in whole lines.
func (r *Result) String() string {
	text := fmt.Sprintf("%s: %s; on random trees, covers cost %.1f%% more than the cheapest\n%[1]s: ", r.name, plural(r.rules, "rule"), r.Gap)
	switch {
	case r.Proved:
		return text + "proved: the matcher accepts every tree that the original covers\n"
	case len(r.Refused) == 0:
		return text + "no tree was found that the matcher refuses, but there is no proof; `affix check` says why\n"
	}
	return text + "the matcher does not accept these trees, and maybe others like them:\n  " + strings.Join(r.Refused, "\n  ") + "\n"
}
