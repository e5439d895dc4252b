package regalloc

import (
	"cmp"
	"slices"
	"sort"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir"
)

// A graph is the flow of control between a function's statements.
type graph struct {
	nodes    []node // by statement, and one more
	jumps    []jump // in order of their sources
	byTarget []jumpID
	loops    []loop // in order of their first statements
	targets  int32  // how many statements are jumped to

	labelAt []int32 // by label: its statement, plus one
}

type node struct {
	firstJump    jumpID
	target       int32 // its number, from 1, among the statements that are jumped to
	loopEnd      int32 // past the last jump back to it; 0 if there is none
	depth        int32 // of loops
	skips        int32 // forward jumps over it, within its loop
	fallsThrough bool
}

type jumpID int32

type jump struct {
	from, to int32
	entry    int32 // of a switch's table; -1 for a label among the tokens
}

// A loop runs from a label to the last jump back to it.
type loop struct {
	segment
	depth int32
}

// deepest is the depth past which loops are taken to run no more often, and get no ranges of their own.
const deepest = 6

// A loop is taken to run 1<<turnsLog2 times.
const turnsLog2 = 3

// frequency guesses how often a statement runs: more for each loop round it, and half as often if a jump skips it.
func (g *graph) frequency(statement int32) price.Frequency {
	n := &g.nodes[statement]
	return price.Once << (turnsLog2 * min(n.depth, deepest)) >> min(n.skips, 1)
}

// loopFrom returns the index of the first loop that starts at p or later.
func (g *graph) loopFrom(p point) int {
	return sort.Search(len(g.loops), func(i int) bool { return g.loops[i].from >= p })
}

func (g *graph) jumpsFrom(first, end int32) (from, to jumpID) {
	return g.nodes[first].firstJump, g.nodes[end].firstJump
}

// jumpsInto returns the jumps to the statements from first up to end.
func (g *graph) jumpsInto(first, end int32) []jumpID {
	at := func(statement int32) int {
		i, _ := slices.BinarySearchFunc(g.byTarget, statement, func(j jumpID, s int32) int { return cmp.Compare(g.jumps[j].to, s) })
		return i
	}
	if len(g.byTarget) < len(g.jumps) {
		for j := range jumpID(len(g.jumps)) {
			g.byTarget = append(g.byTarget, j)
		}
		slices.SortStableFunc(g.byTarget, func(a, b jumpID) int { return cmp.Compare(g.jumps[a].to, g.jumps[b].to) })
	}
	return g.byTarget[at(first):at(end)]
}

func (g *graph) build(f *lir.Function) {
	g.nodes, g.labelAt = zeroed(g.nodes, len(f.Statements)+1), atLeast(g.labelAt, f.Labels)
	g.jumps, g.byTarget, g.loops, g.targets = g.jumps[:0], g.byTarget[:0], g.loops[:0], 0
	for s, statement := range f.Statements {
		if head := f.Tokens[statement.First]; head.Op == ir.Label {
			g.labelAt[head.Label()] = int32(s) + 1
		}
	}
	for s := range int32(len(f.Statements)) {
		tokens := f.TokensOf(int(s))
		op, last := tokens[0].Op, tokens[len(tokens)-1]
		g.nodes[s].firstJump, g.nodes[s].fallsThrough = jumpID(len(g.jumps)), op != ir.Goto && op != ir.Switch
		if last.Op == ir.LabelRef {
			g.addJump(s, last.Label(), -1)
		} else if op == ir.Switch {
			g.addJump(s, tokens[len(tokens)-2].Label(), -1)
			for entry, label := range f.Tables[last.Value] {
				g.addJump(s, label, int32(entry))
			}
		}
	}
	g.nodes[len(f.Statements)].firstJump = jumpID(len(g.jumps))
	g.findLoops(f)
	g.findSkips()
}

// addJump leaves out a jump to the epilogue or to another part.
func (g *graph) addJump(from int32, label ir.LabelID, entry int32) {
	to := g.labelAt[label] - 1
	if to < 0 {
		return
	}
	g.jumps = append(g.jumps, jump{from, to, entry})
	target := &g.nodes[to]
	if target.target == 0 {
		g.targets++
		target.target = g.targets
	}
	if to <= from {
		target.loopEnd = from + 1
	}
}

func (g *graph) findLoops(f *lir.Function) {
	depth := int32(0)
	for s, statement := range f.Statements {
		n := &g.nodes[s]
		// Until it is reached, a node's depth is minus the number of loops that end just before it.
		if depth += n.depth; n.loopEnd != 0 {
			if depth++; depth <= deepest {
				g.loops = append(g.loops, loop{segment{before(int32(s)), before(n.loopEnd)}, depth})
			}
			g.nodes[n.loopEnd].depth--
		}
		n.depth = depth
		if head := f.Tokens[statement.First]; head.Op == ir.Label {
			g.labelAt[head.Label()] = 0
		}
	}
	g.nodes[len(f.Statements)].depth = 0
}

func (g *graph) findSkips() {
	for _, j := range g.jumps {
		if j.to > j.from && g.nodes[j.to].depth == g.nodes[j.from].depth {
			g.nodes[j.from+1].skips++
			g.nodes[j.to].skips--
		}
	}
	for s := 1; s < len(g.nodes); s++ {
		g.nodes[s].skips += g.nodes[s-1].skips
	}
}
