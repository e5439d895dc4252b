package pack_test

import (
	"slices"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/internal/pack"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

func TestGrammar(t *testing.T) {
	d, err := md.Load(&source.File{Name: "test.afx", Text: []byte("rule pair: s -> \"p\" s s\nrule one: s -> \"a\" LAshift(\"a\")\nrule leaf: s -> \"a\"\nrule late: s -> \"q\" s")})
	if err != nil {
		t.Fatal(err)
	}
	g, err := pack.Grammar(d)
	if err != nil {
		t.Fatal(err)
	}
	named := func(name string) codegen.Rule {
		return g.Rules[slices.IndexFunc(g.Rules, func(r codegen.Rule) bool { return r.Name == name })]
	}
	if pair := named("pair"); pair.Length != 3 || pair.Line != 1 || !slices.Equal(pair.Symbols, []string{"s", `"p"`, "s", "s"}) {
		t.Errorf("pair is %+v", pair)
	}
	if guards := named("one").Guards; len(guards) != 1 || guards[0].At != 1 || guards[0].Text != `LAshift("a")` {
		t.Errorf("the guards of one are %+v", guards)
	}
	// A row has one more cell, in which a token that no rule mentions blocks.
	width, seen := len(g.Terminals)+1, [][]codegen.Move{}
	for row := range slices.Chunk(g.Moves, width) {
		if row[width-1] != codegen.NewMove(codegen.Block, 0) || slices.ContainsFunc(seen, func(other []codegen.Move) bool { return slices.Equal(row, other) }) {
			t.Errorf("the row %v is stored twice, or does not end in a block", row)
		}
		seen = append(seen, row)
	}
	if len(seen) >= len(g.States) {
		t.Errorf("%d states have %d rows, though those that wait for an s are alike", len(g.States), len(seen))
	}
}
