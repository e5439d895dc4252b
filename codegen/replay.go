package codegen

import (
	"encoding/binary"
	"io"
	"slices"

	"github.com/affix/affix/codegen/internal/state"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A Point is the generator's state between two moves, from which any move can be tried,
// whatever the tables say. It never changes. The points of one function share a
// generator, so they are not safe for concurrent use.
type Point struct {
	stage     *selection // that moves are tried on
	state     state.State
	next, top int32 // the look-ahead, and the first token of the symbol on top of the stack
	labels    int
}

// Replay compiles a module, and gives visit each function's trace and the point at which its matching began.
// A huge function is visited a part at a time.
func (t *Target) Replay(module *ir.Module, options Options, visit func(*FunctionTrace, *Point) error) error {
	options.Trace = nil
	if err := t.Compile(io.Discard, module, options); err != nil {
		return err
	}
	whole, err := t.survey(module)
	if err != nil {
		return err
	}
	options.Trace = &Trace{}
	c := t.newCompiler(whole, options, nil)
	c.replays = true
	for _, b := range batchFunctions(whole.module) {
		for _, id := range b.functions {
			if err := c.compileFunction(id); err != nil {
				return err
			}
			c.printer.Take()
			for _, part := range c.parts {
				part.start.stage.finished = c.finished
				if err := visit(part.FunctionTrace, part.start); err != nil {
					return err
				}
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
	input, err := t.readSentence(sentence)
	m := t.NewMatcher(options)
	m.read(input)
	return options.Trace.Functions[0], m.selection.start(), err
}

// start returns the point at which s stands before its first move, with a generator of its own.
func (s *selection) start() *Point {
	stage := &selection{Gen: s.target.newGen(s.module, s.externs)}
	stage.parser.Input, stage.printer.Function = slices.Clone(s.parser.Input), s.printer.Function
	return &Point{stage: stage, state: s.state.Detach((*routines)(stage.Gen)), labels: s.code.Labels}
}

func (p *Point) restore() *selection {
	s := p.stage
	s.parser, s.state = s.parser.At(int(p.next), p.top), p.state.Clone()
	s.code.Clear(p.labels)
	return s
}

// Token returns the index of the look-ahead.
func (p *Point) Token() int32 { return p.next }

// Holds reports whether a guard holds here. One that fails to give an answer does not.
func (p *Point) Holds(guard *Guard) (holds bool) {
	s := p.restore()
	return s.attempt(func() { holds = guard.Holds(s.Gen) }) && holds
}

// Try makes a Shift, which also passes a label, or a Reduce by the step's Rule from its First token.
// The right side must be on the stack. It returns the point after the move and the code emitted,
// or nil if the action fails or would put a variable out of its register.
func (p *Point) Try(step Step) (after *Point, code []Line) {
	s := p.restore()
	s.attempt(func() {
		next, top := p.next+1, p.next
		switch {
		case step.Kind == Reduce:
			if next = p.next; s.target.Grammar.Rules[step.Rule].Length > 0 {
				top = step.First
			}
			s.Reduce(step.Rule, top)
		case s.state.Function().Tokens[p.next].Op == ir.Label:
			s.passLabel()
		default:
			s.Shift()
		}
		if s.state.IsRight() {
			reached := &Point{stage: s, state: s.state, next: next, top: top, labels: s.code.Labels}
			code, after = slices.DeleteFunc(s.lines(), func(line Line) bool { return line.Site == NoSite }), reached
		}
	})
	return after, code
}

// Key is equal for two points of a function from which the same moves have the same outcome.
func (p *Point) Key() string {
	return string(p.state.AppendKey(binary.AppendVarint(make([]byte, 0, 256), int64(p.next))))
}
