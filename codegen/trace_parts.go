package codegen

import (
	"slices"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
)

// A tracedPart is the trace of a function, or of a part of a huge one.
type tracedPart struct {
	*tracer
	start *Point // for a replay
	done  bool
}

// beginTrace drops what an earlier round over the same part recorded.
func (c *compiler) beginTrace() *tracer {
	if n := len(c.parts); n > 0 && !c.parts[n-1].done {
		c.parts = c.parts[:n-1]
	}
	f := c.state.Function()
	part := &tracedPart{tracer: newTracer(&c.selection, c.options.Trace.NewInquirer)}
	part.Symbol, part.Lowered, part.Terminals = f.ID, f.IR(c.machine), slices.Clone(c.parser.Input)
	if c.parts = append(c.parts, part); c.replays {
		part.start = c.start()
	}
	return part.tracer
}

func (c *compiler) endTrace() {
	part := c.parts[len(c.parts)-1]
	part.Code, part.done = c.lines(), true
	part.spellOperands()
}

// trace returns the record of the function just compiled, as far as it got.
func (c *compiler) trace(id ir.SymbolID) *FunctionTrace {
	if len(c.parts) == 0 {
		return &FunctionTrace{Module: c.module, Symbol: id}
	} else if last := c.parts[len(c.parts)-1]; !last.done {
		last.spellOperands()
	}
	whole := c.parts[0].FunctionTrace
	for _, part := range c.parts[1:] {
		whole.append(part.FunctionTrace, c.state.Function().Lasting)
	}
	return whole
}

// append adds the next part of a function whose first few locals are common to all its parts.
func (t *FunctionTrace) append(part *FunctionTrace, lasting int) {
	f, tokens, steps := t.Lowered, int32(len(t.Lowered.Body)), int32(len(t.Steps))
	for _, token := range part.Lowered.Body {
		if (lir.IsVariable(token) || token.Op == ir.LocalAddr) && int(token.Local()) >= lasting {
			token.Value += int64(len(f.Locals) - lasting)
		}
		f.Body = append(f.Body, token)
	}
	f.Locals, f.Labels = append(f.Locals, part.Lowered.Locals[lasting:]...), part.Lowered.Labels
	for _, origin := range part.Lowered.Origins {
		f.Origins = append(f.Origins, ir.Origin{Token: origin.Token + tokens, Pos: origin.Pos})
	}
	t.Terminals = append(t.Terminals[:tokens], part.Terminals...)
	for _, step := range part.Steps {
		if step.Token += tokens; step.Kind == Reduce {
			step.First += tokens
		}
		t.Steps = append(t.Steps, step)
	}
	for _, answer := range part.Answers {
		answer.Step += steps
		t.Answers = append(t.Answers, answer)
	}
	for _, line := range part.Code {
		if line.Step != NoStep {
			line.Step += steps
		}
		t.Code = append(t.Code, line)
	}
}
