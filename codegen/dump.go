package codegen

import (
	"fmt"
	"io"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
)

// A Pass is a step of a function's compilation. A later release may have more, so store them by name.
type Pass string

// The passes, in order.
const (
	Expand   Pass = "expand"   // builds what the machine lacks from what it has
	Lower    Pass = "lower"    // turns calls into statements, and the convention into assignments
	Allocate Pass = "allocate" // gives variables their registers
	Combine  Pass = "combine"  // drops idle moves, and folds the steps of pointers into accesses
	Match    Pass = "match"    // selects instructions
	Finish   Pass = "finish"   // adds the prologue and epilogue, and lengthens branches
)

// relieve applies the remedies for earlier rounds' shortages, and so comes before each Allocate.
const relieve Pass = "relieve"

// An observer is shown a function after each pass. What it returns, unless nil, is the output for that function or part.
type observer func(c *compiler, pass Pass, f *lir.Function) []byte

func (c *compiler) after(pass Pass, f *lir.Function) {
	if c.observe == nil {
		return
	} else if pass == Lower {
		c.observed = append(c.observed, nil)
	}
	if text := c.observe(c, pass, f); text != nil {
		c.observed[len(c.observed)-1] = text // in place of an earlier round's
	}
}

// Dump compiles a module, and writes each function as it stands after a pass. The text is for people, and may change.
func (t *Target) Dump(w io.Writer, module *ir.Module, pass Pass, options Options) error {
	if pass == Expand {
		return t.dumpExpanded(w, module, options)
	}
	isCode, known := map[Pass]bool{Lower: false, Allocate: false, Combine: false, Match: true, Finish: true}[pass]
	if !known {
		return fmt.Errorf("there is no pass called %q", pass)
	}
	return t.compile(w, module, options, func(c *compiler, done Pass, f *lir.Function) []byte {
		if done != pass {
			return nil
		}
		text := fmt.Appendf(nil, "# %s, after %s\n", f.Source.Name, pass)
		if !isCode {
			return f.AppendText(text, t.Machine, module)
		}
		for _, line := range c.lines() {
			text = append(append(text, line.Text...), '\n')
		}
		return text
	})
}
