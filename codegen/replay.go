package codegen

import (
	"encoding/binary"
	"io"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// A Point is the generator's state between two moves, from which any move can be tried,
// whatever the tables say. It never changes. The points of one function share a
// generator, so they are not safe for concurrent use.
type Point struct {
	*stage
	first  int32 // token of the symbol on top of the stack
	values []Operand
	input
	registers
	frame
	knowledge
	listing
}

// A stage is the generator that moves are tried on, and the frame as the real run left it.
type stage struct {
	gen         *Gen
	homesInUse  []Operand
	finalSize   int64
	finalUsed   machine.Units
	finalFramed bool
}

// Replay compiles a module, and gives visit each function's trace and the point at which its matching began.
func (t *Target) Replay(module *ir.Module, options Options, visit func(*FunctionTrace, *Point) error) error {
	options.Trace = nil
	if err := t.Compile(io.Discard, module, options); err != nil {
		return err
	}
	g := t.newGen(module, privateFunctions(module), options)
	for _, b := range batchFunctions(module) {
		for _, g.symbol = range b.functions {
			trace := &FunctionTrace{Symbol: g.symbol}
			g.trace, g.out = trace, g.out[:0]
			var start *Point
			err := catch(func() {
				g.compileFunction()
				start = g.rewind()
			})
			if err == nil {
				err = visit(trace, start)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// ReplaySentence is [Target.Replay] for a sentence of a bare grammar.
func (t *Target) ReplaySentence(sentence *source.File, options Options) (*FunctionTrace, *Point, error) {
	options.Trace = &Trace{}
	if _, err := t.Match(sentence, options); err != nil {
		return nil, nil, err
	}
	g := &Gen{target: t, options: options}
	input, err := t.readSentence(sentence)
	g.read(input)
	return options.Trace.Functions[0], (&stage{gen: g}).capture(0, nil), err
}

// rewind returns to the start of the function just compiled, with its variables where they ended up.
func (g *Gen) rewind() *Point {
	s := &stage{gen: g, finalSize: g.size, finalUsed: g.used, finalFramed: g.framed}
	g.trace, g.values = nil, g.values[:0]
	g.reset()
	g.layOutFrame()
	g.schedule()
	return s.capture(0, nil)
}

// capture shares the homes of the point before, which few moves change.
func (s *stage) capture(first int32, homes []Operand) *Point {
	g := s.gen
	p := &Point{s, first, slices.Clone(g.values), g.input, g.registers, g.frame, g.knowledge, g.listing}
	if p.homes = homes; !slices.Equal(homes, g.homes) {
		p.homes = slices.Clone(g.homes)
	}
	return p
}

func (p *Point) restore() *Gen {
	g := p.gen
	g.input, g.registers, g.frame, g.knowledge, g.listing = p.input, p.registers, p.frame, p.knowledge, p.listing
	p.homesInUse = append(p.homesInUse[:0], p.homes...)
	g.homes, g.spills, g.parked = p.homesInUse, slices.Clone(p.spills), slices.Clone(p.parked)
	for t, free := range p.freeSlots {
		g.freeSlots[t] = slices.Clone(free)
	}
	g.values, g.stack = append(g.values[:0], p.values...), append(g.stack[:0], entry{}, entry{first: p.first})
	g.code, g.operands, g.out, g.locals = g.code[:0], g.operands[:0], g.out[:0], g.locals[:0]
	g.rule, g.hookDepth, g.variables.short = nil, 0, false
	return g
}

// Token returns the index of the look-ahead.
func (p *Point) Token() int32 { return int32(p.next) }

// Holds reports whether a guard holds here. One that fails to give an answer does not.
func (p *Point) Holds(guard *Guard) (holds bool) {
	g := p.restore()
	return catch(func() { holds = guard.Holds(g) }) == nil && holds
}

// Try makes a Shift, which also passes a label, or a Reduce by the step's Rule from its First token.
// The right side must be on the stack. It returns the point after the move and the code emitted,
// or nil if the action fails or would put a variable out of its register.
func (p *Point) Try(step Step) (after *Point, code []Line) {
	g := p.restore()
	_ = catch(func() {
		first := g.force(step)
		if !g.variables.short {
			reached := p.capture(first, p.homes)
			code, after = p.emitted(), reached
		}
	})
	return after, code
}

// force makes a move, and returns the first token of the symbol that it pushed.
func (g *Gen) force(step Step) int32 {
	switch {
	case step.Kind == Reduce:
		for range g.target.Grammar.Rules[step.Rule].Length {
			g.stack = append(g.stack, entry{first: step.First})
		}
		g.reduce(step.Rule)
	case g.tokens[g.next].Op == ir.Label:
		g.passLabel()
	default:
		g.shift(0)
	}
	return g.stack[len(g.stack)-1].first
}

// emitted spells and measures the last move's code, which can depend on the finished frame.
func (s *stage) emitted() []Line {
	g := s.gen
	if len(g.code) == 0 {
		return nil
	}
	g.size, g.used, g.framed = max(g.size, s.finalSize), g.used|s.finalUsed, g.framed || s.finalFramed
	g.trace = &FunctionTrace{}
	defer func() { g.trace = nil }()
	for _, r := range g.code {
		if g.out = g.out[:0]; r.site != NoSite {
			g.printInstruction(r)
			g.traceLine(r, string(g.out))
		}
	}
	return g.trace.Code
}

// Key is equal for two points of a function from which the same moves have the same outcome.
func (p *Point) Key() string {
	key := make([]byte, 0, 256)
	numbers := func(numbers ...int64) {
		for _, n := range numbers {
			key = binary.AppendVarint(key, n)
		}
	}
	operands := func(list ...Operand) {
		numbers(int64(len(list)))
		for _, x := range list {
			numbers(x.Value, int64(x.base), int64(x.index), int64(x.name), int64(x.form))
		}
	}
	numbers(int64(p.next), int64(p.busy), int64(p.held), int64(p.dying), int64(p.stable), int64(p.goal), int64(p.used),
		int64(p.stepped), p.size, int64(p.pushed), int64(p.flags), int64(p.known), int64(len(p.spills)), int64(len(p.parked)))
	operands(p.values...)
	if p.flags != 0 {
		operands(p.tested[:]...)
	}
	for rest := p.known; rest != 0; rest &= rest - 1 {
		operands(p.contents[lowestUnit(rest)].value)
	}
	for _, s := range p.spills {
		operands(s.slot)
	}
	for _, s := range p.parked {
		operands(s.slot)
	}
	for _, free := range p.freeSlots {
		operands(free...)
	}
	return string(key)
}
