package burg

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen/gogen"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

const testdata = "../../testdata/burg/"

var (
	grammarFlag = flag.String("grammar", testdata+"hybrid.brg", "the iburg or lburg grammar of BenchmarkSelection")
	keepFlag    = flag.String("keep", "", "a folder in which BenchmarkSelection leaves its programs and trees")
)

// BenchmarkSelection sets a generated target against iburg's C, on one grammar and the same random trees.
// The two programs take turns, and each is given its best pass.
func BenchmarkSelection(b *testing.B) {
	const trees, slack = 20_000, 40
	c := newContest(b, *grammarFlag, cmp.Or(*keepFlag, b.TempDir()), trees, slack)
	ours, theirs := c.buildAffix(), c.buildIburg()
	if theirs == nil {
		fmt.Println("iburg is not on PATH, so affix is measured alone")
	}
	for b.Loop() {
		if ours.run(); theirs != nil {
			theirs.run()
		}
	}
	nodes := float64(len(flattenEach(c.trees)))
	b.Logf("%d rules; %d trees of %.0f nodes in all; %.2f rules reduced a node", len(c.rules), trees, nodes, float64(ours.rules)/nodes)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(ours.nanoseconds)/nodes, "affix-ns/node")
	b.ReportMetric(float64(ours.allocations), "allocs/pass")
	b.ReportMetric(float64(ours.cost)/float64(c.cheapest()), "cost/cheapest")
	if theirs != nil {
		b.ReportMetric(float64(theirs.nanoseconds)/nodes, "iburg-ns/node")
		b.ReportMetric(float64(theirs.nanoseconds)/float64(ours.nanoseconds), "times-faster")
	}
}

// TestSelectors runs the benchmark's programs once. Each run checks its covers' cost against the cheapest.
func TestSelectors(t *testing.T) {
	t.Parallel()
	c := newContest(t, testdata+"hybrid.brg", t.TempDir(), 500, 40)
	ours := c.buildAffix()
	if ours.run(); ours.allocations != 0 || 10000*ours.cost > 10008*c.cheapest() {
		t.Errorf("%d allocations, and a cost of %d where the cheapest is %d", ours.allocations, ours.cost, c.cheapest())
	}
	if theirs := c.buildIburg(); theirs != nil {
		theirs.run()
	}
}

// A contest is a grammar and some trees, from which to build two selectors.
type contest struct {
	testing.TB
	*grammar
	folder string
	trees  []*node
}

// An entrant is a built selector, and what it last reported.
type entrant struct {
	*contest
	command []string
	optimal bool

	nanoseconds, cost, rules, allocations int64
}

func newContest(t testing.TB, path, folder string, trees, slack int) *contest {
	c := &contest{TB: t, folder: folder, grammar: parseFile(t, path)}
	c.must(os.MkdirAll(folder, 0o777))
	// iburg has no dynamic costs, so on both sides such a rule always applies.
	for _, r := range c.rules {
		r.condition = nil
	}
	c.conditions = nil
	c.trees = c.newSampler(2).trees(trees, slack)
	return c
}

func parseFile(t testing.TB, path string) *grammar {
	file, err := source.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	g, err := parse(file)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func (c *contest) must(err error) {
	if c.Helper(); err != nil {
		c.Fatal(err)
	}
}

func (c *contest) path(name string) string { return filepath.Join(c.folder, name) }

func (c *contest) write(name string, text []byte) string {
	c.must(os.WriteFile(c.path(name), text, 0o666))
	return c.path(name)
}

func (c *contest) execute(command ...string) string {
	output, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	if err != nil {
		c.Fatalf("%s: %v\n%.2000s", command, err, output)
	}
	return string(output)
}

func (c *contest) writeTrees(name string, numberOf func(*symbol) int) string {
	var text []byte
	for _, tree := range c.trees {
		for _, n := range flatten(tree) {
			text = fmt.Append(text, numberOf(n.op), " ")
		}
		text = append(text, "0\n"...)
	}
	return c.write(name, text)
}

func (c *contest) cheapest() (cost int64) {
	for _, tree := range c.trees {
		cost += tree.best[0]
	}
	return cost
}

// costList returns the cost of each rule, in their present order.
func (c *contest) costList() (list string) {
	for _, r := range c.rules {
		list += fmt.Sprint(r.cost, ",")
	}
	return list
}

func (c *contest) buildAffix() *entrant {
	result, err := c.steer()
	c.must(err)
	d, err := md.Load(&source.File{Name: c.write("imported.afx", result.Text), Text: result.Text})
	c.must(err)
	target, err := gogen.Source(d, "main")
	c.must(err)
	driver, err := os.ReadFile(testdata + "driver.go")
	c.must(err)
	c.execute("go", "build", "-o", c.path("affix-selector"), c.write("driver.go", driver), c.write(gogen.FileName, target),
		c.write("costs.go", []byte("package main\n\nvar costs = []int{"+c.costList()+"}\n")))
	ids := c.terminalsIn(d)
	trees := c.writeTrees("affix-trees", func(op *symbol) int { return int(ids[op.index]) })
	return &entrant{contest: c, command: []string{c.path("affix-selector"), trees}}
}

// buildIburg returns nil if there is no iburg. It numbers the terminals densely, which suits iburg's switches best.
func (c *contest) buildIburg() *entrant {
	if _, err := exec.LookPath("iburg"); err != nil {
		return nil
	}
	original := &contest{TB: c.TB, grammar: parseFile(c, c.file.Name)}
	text := fmt.Appendf(nil, "%%start %s\n", original.nonterminals[0].name)
	for _, op := range original.terminals {
		text = fmt.Appendf(text, "%%term %s=%d\n", op.name, op.index+1)
	}
	text = append(text, "%%\n"...)
	for i, r := range original.rules {
		text = fmt.Appendf(text, "%s: %s = %d (%d);\n", r.left.name, bracketed(r.right), i+1, r.cost)
	}
	c.execute("iburg", c.write("grammar.brg", text), c.path("iburg.c"))
	c.write("costs.h", []byte("static const int costs[] = {0,"+original.costList()+"};\n"))
	c.execute("gcc", "-O2", "-w", "-I", c.folder, "-o", c.path("iburg-selector"), testdata+"driver.c")
	trees := c.writeTrees("iburg-trees", func(op *symbol) int { return op.index + 1 })
	return &entrant{contest: c, command: []string{c.path("iburg-selector"), trees}, optimal: true}
}

func bracketed(p pattern) string {
	var operands []string
	for first, rest := p, p[1:]; len(rest) > 0; {
		first, rest = rest.cut()
		operands = append(operands, bracketed(first))
	}
	if operands == nil {
		return p[0].name
	}
	return p[0].name + "(" + strings.Join(operands, ",") + ")"
}

func (e *entrant) run() {
	var nanoseconds int64
	figures := []any{&nanoseconds, &e.cost, &e.rules, &e.allocations}
	if e.optimal {
		figures = slices.Delete(figures, 3, 4)
	}
	_, err := fmt.Sscan(e.execute(e.command...), figures...)
	e.must(err)
	e.nanoseconds = min(nanoseconds, cmp.Or(e.nanoseconds, nanoseconds))
	if cheapest := e.cheapest(); e.cost < cheapest || e.optimal && e.cost != cheapest {
		e.Fatalf("the covers of %s cost %d, and the cheapest cost %d", e.command[0], e.cost, cheapest)
	}
}
