package verify

import (
	"cmp"
	"context"
	"slices"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/parallel"
	"github.com/affix/affix/md/lr"
	"github.com/affix/affix/targets"
)

// A feature is the hash of something that a case brings about.
type feature uint64

func mix(f feature, numbers ...int64) feature {
	for _, n := range numbers {
		f = (f ^ feature(n) + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
		f ^= f >> 29
	}
	return f
}

// inParallel calls work for each number below n, on all cores, until ctx ends.
func inParallel(ctx context.Context, n int, work func(i int)) {
	parallel.Each(n, n, func() func(int) {
		return func(i int) {
			if ctx.Err() == nil {
				work(i)
			}
		}
	})
}

// A search chooses programs, a round at a time. Compiling is cheap and running is not, so it
// drafts several cases for each rule and keeps those whose code is least like any so far.
//
// Of three drafts for an addition, two may compile to add r1, r0 and one to inc r0. One of each is kept.
type search struct {
	target  *targets.Target
	deriver *deriver
	seed    uint64
	round   int
	rules   []lr.RuleID // those that the author wrote
	hits    []int       // by rule: the chosen cases that reach it
	gapOf   []int       // by instruction: the statements that fill its reach, or 0
	seen    map[feature]bool
}

// A candidate is a draft that has been compiled.
type candidate struct {
	*draft
	rules        []codegen.RuleID        // that its aimed statements use
	major, minor []feature               // ways through the actions; operands and contexts
	ending       feature                 // the instructions that leave its first statement's flags; 0 for none
	opening      []machine.InstructionID // of its first aimed statement
	broken       bool                    // it does not compile
}

const (
	draftsPerRound = 3
	longestGap     = 1000 // for each branch; farDrafts tries the longer ones once
	roundsPerCycle = 12
	mostMisses     = 150 // drafts a round for a rule that none has reached
	rulesPerRandom = 100
)

func newSearch(target *targets.Target, seed uint64) *search {
	d := target.Description()
	s := &search{target: target, deriver: newDeriver(d), seed: seed, hits: make([]int, len(d.Rules)), seen: map[feature]bool{}}
	for id, rule := range d.Rules {
		if !rule.Hidden {
			s.rules = append(s.rules, lr.RuleID(id))
		}
	}
	s.gapOf = make([]int, len(d.Instructions))
	s.findGaps()
	return s
}

// findGaps measures the statement that fills a gap, to turn the reach of each branch into a count of them.
func (s *search) findGaps() {
	m := s.target.Description().Machine
	module, _ := parse("volatile var n: " + m.Layout.Int.String() + "\nfunc f() {\n:= n + n 1\n}")
	var trace codegen.Trace
	if _, err := compile(s.target.Backend, module, &trace); err != nil {
		return
	}
	size := int64(0)
	for _, line := range trace.Functions[0].Code {
		if line.Step != codegen.NoStep {
			size += line.Size
		}
	}
	for id, instruction := range m.Instructions {
		reach := max(-instruction.Back, instruction.Forward)
		if s.target.Description().Instructions[id].Lengthen != nil && reach < 1<<min(bitsOf(m.Layout.Pointer)-2, 21) {
			s.gapOf[id] = int(reach / max(size, 1))
			s.deriver.gaps = append(s.deriver.gaps, s.gapOf[id])
		}
	}
	slices.Sort(s.deriver.gaps)
	s.deriver.gaps = slices.Compact(s.deriver.gaps)
}

// next returns the programs of the next round.
func (s *search) next(ctx context.Context) ([]*program, error) {
	s.round++
	found := make([][]*candidate, len(s.rules))
	inParallel(ctx, len(s.rules), func(i int) { found[i] = s.candidates(s.rules[i]) })
	byRule := [][]*draft{s.farDrafts()}
	for _, f := range s.suppliedDrafts() {
		byRule = append(byRule, []*draft{f})
	}
	for _, candidates := range found {
		byRule = append(byRule, append(s.choose(candidates), s.variants(candidates)...))
	}
	chosen := interleave(byRule)

	layout := s.target.Description().Machine.Layout
	programs := make([]*program, len(chosen)+1+len(s.rules)/rulesPerRandom)
	errs := make([]error, len(programs))
	inParallel(ctx, len(programs), func(i int) {
		var p *program
		if i < len(chosen) {
			chosen[i].chooseInputs()
			p = chosen[i].program(true)
		} else if layout.Has(ir.Word) {
			p, errs[i] = randomProgram(uint64(mix(feature(s.seed), int64(s.round), int64(i-len(chosen)))), layout)
		}
		if p != nil && p.expect(layout) == nil {
			programs[i] = p
		}
	})
	return slices.DeleteFunc(programs, func(p *program) bool { return p == nil }), cmp.Or(errs...)
}

// interleave takes from each list in turn, so that a small budget is spread over all the rules.
func interleave(lists [][]*draft) (all []*draft) {
	for i := 0; len(lists) > 0; i++ {
		lists = slices.DeleteFunc(lists, func(list []*draft) bool { return i >= len(list) })
		for _, list := range lists {
			all = append(all, list[i])
		}
	}
	return all
}

// candidates drafts cases for a rule until a few reach it.
func (s *search) candidates(rule lr.RuleID) (found []*candidate) {
	if !s.deriver.isUsable(rule) {
		return nil
	}
	m, wanted := varied, draftsPerRound
	switch s.round % roundsPerCycle {
	case 1:
		m, wanted = plain, 4*draftsPerRound
	case 3:
		m, wanted = repeated, 1
	}
	tries := 2*wanted + 12
	if m == varied && s.hits[rule] < s.round/2+1 {
		tries = mostMisses
		if s.hits[rule] == 0 && s.round > roundsPerCycle/2 {
			tries *= 8 // or the run may end with the rule untried
		}
	}
	for try, reached := 0, 0; try < tries && reached < wanted && (reached == 0 || try < wanted+8); try++ {
		f := s.deriver.newDraft(mix(feature(s.seed), int64(rule), int64(s.round), int64(try)), rule, m, sequel{})
		if f == nil {
			continue
		}
		c := s.screen(f)
		if found = append(found, c); c.reaches(rule) || c.broken {
			reached++
		}
	}
	return found
}

func (c *candidate) reaches(rule lr.RuleID) bool {
	return slices.Contains(c.rules, codegen.RuleID(rule))
}

// farDrafts returns a plain jump past each reach, forwards in the first round and backwards in the second.
func (s *search) farDrafts() (drafts []*draft) {
	if s.round > 2 {
		return nil
	}
	for _, gap := range s.deriver.gaps {
		drafts = append(drafts, &draft{deriver: s.deriver, dice: newDice(s.seed, 0),
			statements: []*node{operator(ir.Goto, ir.Void)}, gap: gap + 2, backward: s.round == 2})
	}
	return drafts
}

// choose takes every candidate with a new way through an action, and otherwise the most novel that reaches its rule.
func (s *search) choose(candidates []*candidate) (chosen []*draft) {
	news := func(features []feature) (n int) {
		for _, f := range features {
			if !s.seen[f] {
				n++
			}
		}
		return n
	}
	take := func(c *candidate) {
		for _, f := range slices.Concat(c.major, c.minor) {
			s.seen[f] = true
		}
		for _, rule := range c.rules {
			s.hits[rule]++
		}
		chosen = append(chosen, c.draft)
	}
	var best *candidate
	for _, c := range candidates {
		if news(c.major) > 0 {
			take(c)
		} else if c.reaches(c.rule) && (best == nil || news(c.minor) > news(best.minor)) {
			best = c
		}
	}
	if best != nil && (len(chosen) == 0 || news(best.minor) > 0) {
		take(best)
	}
	return chosen
}

// variants returns more cases for the instructions whose flags or reach have not been tried.
func (s *search) variants(candidates []*candidate) (chosen []*draft) {
	for _, c := range candidates {
		if c.ending != 0 && !s.seen[c.ending] {
			s.seen[c.ending] = true
			chosen = append(chosen, c.withSequels()...)
		}
		for _, id := range c.opening {
			if key := mix(8, int64(id), int64(s.round/2)); s.gapOf[id] > 0 && s.gapOf[id] < longestGap && !s.seen[key] {
				s.seen[key] = true
				chosen = append(chosen, c.withGaps(s.gapOf[id])...)
			}
		}
	}
	return chosen
}

// withSequels returns the draft again, once with each sequel.
func (f *draft) withSequels() (drafts []*draft) {
	for _, after := range sequels {
		if again := f.newDraft(f.seed, f.rule, f.manner, after); again != nil {
			drafts = append(drafts, again)
		}
	}
	return drafts
}

// withGaps returns the draft again, jumping each way over a little more and a little less than gap statements.
func (f *draft) withGaps(gap int) (drafts []*draft) {
	for i, extra := range []int{2, 2, -1, -2} {
		if again := f.newDraft(f.seed, f.rule, f.manner, sequel{}); again != nil {
			again.gap, again.backward = max(1, gap+extra), i%2 == 1
			drafts = append(drafts, again)
		}
	}
	return drafts
}
