package listing

import (
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/codegen/internal/overlay"
)

// Frames reserves the static frames, which are in order of offset. Those that end
// within the room of the syntax's own section for them lie there, and the others with the variables that start as zero.
func (p *Printer) Frames(frames []overlay.Frame, align int64) {
	if len(frames) == 0 {
		return
	}
	var near, far []overlay.Frame
	for _, f := range frames {
		if f.End <= p.machine.Syntax.FrameBytes {
			near = append(near, f)
		} else {
			far = append(far, f)
		}
	}
	p.overlaid(p.machine.Syntax.Frames, near, align)
	p.overlaid(p.zeroedSection(), far, align)
	p.directive(p.machine.Syntax.Text)
}

// overlaid puts a label at the start of each frame, so that it needs no directive to equate names.
func (p *Printer) overlaid(section string, frames []overlay.Frame, align int64) {
	if len(frames) == 0 {
		return
	}
	if p.directive(section); align > 1 {
		p.count(p.machine.Syntax.Align, align)
	}
	at, end := frames[0].Offset, int64(0)
	for _, f := range frames {
		p.zeros(f.Offset - at)
		p.line(p.define, operand.FrameName(f.Function))
		at, end = f.Offset, max(end, f.End)
	}
	p.zeros(end - at)
}
