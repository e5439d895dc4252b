package burg

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// randomGrammar writes an lburg grammar with circles of chain rules, deep patterns and dynamic costs.
// If general is set, one nonterminal can take any operator, as a machine's registers can.
func randomGrammar(random *rand.Rand, general bool) string {
	terminals := []string{"A", "B", "C", "F", "G", "P", "Q"}
	operands := []int{0, 0, 0, 1, 1, 2, 2}
	nonterminals := []string{"r", "x", "y", "z"}
	pick := func() string { return nonterminals[random.IntN(len(nonterminals))] }
	over := func(op int, operand func() string) string {
		return [...]func() string{
			func() string { return terminals[op] },
			func() string { return terminals[op] + "(" + operand() + ")" },
			func() string { return terminals[op] + "(" + operand() + "," + operand() + ")" },
		}[operands[op]]()
	}
	var tree func(depth int) string
	tree = func(depth int) string {
		if depth > 1 || depth == 1 && random.IntN(3) > 0 {
			return pick()
		}
		return over(random.IntN(len(terminals)), func() string { return tree(depth + 1) })
	}
	text := "%term A=1 B=2 C=3 F=4 G=5 P=6 Q=7\n%%\n"
	add := func(left, right string) {
		text += fmt.Sprintf("%s: %s \"\" %s\n", left, right, []string{"0", "1", "1", "2", "3", "0", "p(a)", "q(a)"}[random.IntN(8)])
	}
	for _, left := range nonterminals {
		text += fmt.Sprintf("%s: %s \"\" 1\n", left, terminals[random.IntN(3)])
	}
	for op := 0; general && op < len(terminals); op++ {
		text += fmt.Sprintf("r: %s \"\" 2\n", over(op, func() string { return "r" }))
	}
	for range 3 + random.IntN(6) {
		add(pick(), tree(0))
	}
	for range random.IntN(6) {
		add(pick(), pick())
	}
	return text
}

// TestRandomGrammars holds each import to its claims, with the real matcher and other trees than its own.
func TestRandomGrammars(t *testing.T) {
	for _, kind := range []struct {
		general       bool
		count, proved int
	}{{true, 25, 25}, {false, 25, 24}} {
		proved := 0
		for seed := range kind.count {
			text := randomGrammar(rand.New(rand.NewPCG(uint64(seed), 1)), kind.general)
			if importAndTry(t, text, 200).Proved {
				proved++
			}
		}
		if proved < kind.proved {
			t.Errorf("general %v: %d of %d imports were proved, not at least %d", kind.general, proved, kind.count, kind.proved)
		}
	}
}
