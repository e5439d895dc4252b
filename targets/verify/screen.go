package verify

import (
	"slices"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// screen compiles a draft to learn what its aimed statements bring about.
func (s *search) screen(f *draft) *candidate {
	c, p := &candidate{draft: f}, f.program(false)
	module, err := parse(p.text)
	if err != nil {
		return c
	}
	var trace codegen.Trace
	if _, err := compile(s.target.Backend, module, &trace); err != nil {
		// One case for each complaint is enough; the rest would crowd out those that can run.
		_, complaint, _ := strings.Cut(strings.SplitN(err.Error(), "\n", 2)[0], " ")
		c.broken, c.major = true, []feature{shapeOf(feature(s.round), complaint, true)}
		return c
	}
	for _, function := range trace.Functions {
		if int(function.Symbol) < len(module.Symbols) { // and so no helper
			c.examine(function, p.roles)
		}
	}
	return c
}

func (c *candidate) examine(f *codegen.FunctionTrace, roles []role) {
	code, last := f.Code, feature(0)
	first, aimedLines := ir.Origin{Token: -1}, 0
	for len(code) > 0 && code[0].Step == codegen.NoStep {
		c.major, code = append(c.major, mix(1, int64(code[0].Site))), code[1:]
	}
	for i, step := range f.Steps {
		count := 0
		for count < len(code) && int(code[count].Step) <= i {
			count++
		}
		own := code[:count]
		code = code[count:]
		if step.Kind != codegen.Reduce {
			continue
		}
		origin := statementOf(f, int32(i))
		if line := origin.Pos.Line() - 1; line < 0 || roles[line] != aimed {
			continue
		}
		if first.Token < 0 {
			first = origin
		}
		way := feature(step.Rule)
		for _, line := range own {
			if step.First < first.Token+f.Lowered.Body[first.Token].Span && line.Site != codegen.NoSite {
				c.opening = append(c.opening, c.Machine.Sites[line.Site].Instruction)
			}
			if line.Site != codegen.NoSite {
				aimedLines++
			}
			way = mix(way, int64(line.Site))
			c.minor = append(c.minor, shapeOf(mix(2, int64(line.Site), line.Size), line.Text, false))
		}
		statement := f.Lowered.Body[origin.Token].Op
		c.rules = append(c.rules, step.Rule)
		c.major = append(c.major, mix(3, int64(step.Rule)))
		// A spill makes any rule's way new, so long ways only break ties.
		if len(own) > 0 && int(step.Rule) == int(c.rule) || len(own) <= 2 {
			c.major = append(c.major, way)
		}
		c.minor = append(c.minor, way, mix(way, 4, int64(min(statement, ir.Eq))))
		if statement.IsBranch() {
			c.minor = append(c.minor, mix(last, int64(step.Rule)), mix(last, int64(way))) // the flags that the test inherits
		}
		if len(own) > 0 {
			last = mix(5, int64(own[len(own)-1].Site))
		}
		if int(step.Rule) == int(c.rule) {
			for _, n := range c.constants {
				if c.isMentioned(n) {
					c.minor = append(c.minor, mix(way, 6, n))
				}
			}
		}
	}
	if first.Token >= 0 && c.gap == 1 && c.call == nil {
		c.ending = endingOf(c.Machine, slices.Clone(c.opening), f.Lowered.Body[first.Token])
		// A sequel tests those flags only if no later statement has code of its own.
		if aimedLines > len(c.opening) {
			c.ending = 0
		}
	}
}

// endingOf hashes the last instruction but for plain branches, the one before if that claims
// to keep the flags, and whether those are all.
func endingOf(m *machine.Machine, code []machine.InstructionID, statement ir.Token) (ending feature) {
	code = slices.DeleteFunc(code, func(id machine.InstructionID) bool {
		return m.Instructions[id].Limited && len(m.Instructions[id].Operands) == 1
	})
	if len(code) == 0 {
		return 0
	}
	last := len(code) - 1
	if ending = mix(7, int64(statement.Type), int64(min(statement.Op, ir.Eq)), int64(code[last])); last > 0 && m.Instructions[code[last]].Effect == machine.KeepsFlags {
		last--
		ending = mix(ending, int64(code[last]))
	}
	return mix(ending, int64(min(last, 1)))
}

// isMentioned reports whether the description names a number or one beside it.
func (f *draft) isMentioned(n int64) bool {
	near := func(m int64) bool { return m-1 <= n && n <= m+1 }
	return slices.ContainsFunc(f.numbers[f.rule], near) || slices.Contains(f.common, n)
}

// shapeOf hashes text without its digits and, unless words count, with only the first letter of each word.
// What remains of an instruction is its operands' modes.
func shapeOf(f feature, text string, words bool) feature {
	inWord := false
	for _, c := range []byte(text) {
		isLetter := c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z'
		if c < '0' || c > '9' {
			if words || !isLetter || !inWord {
				f = mix(f, int64(c))
			}
			inWord = isLetter
		}
	}
	return f
}
