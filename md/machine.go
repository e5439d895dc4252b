package md

import (
	"maps"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/internal/syntax"
)

// declareMachine reads the plain data. Registers come first, so the rest may be in any order.
func (c *checker) declareMachine() {
	at := slices.IndexFunc(c.declarations, func(d declaration) bool { return d.Machine != nil })
	if at < 0 {
		c.refuseMachineDeclarations()
		return
	}
	title := c.declarations[at]
	c.Machine = &machine.Machine{Title: c.text(title.loop, title.Machine), Registers: make([]machine.Register, 1)}
	c.declareBuiltInModes()
	flags := 0
	for _, d := range c.declarations {
		for _, r := range d.Registers {
			c.declareRegister(d.loop, r)
		}
		for _, w := range d.Flags {
			if flags++; flags > 32 {
				c.errorf(w.Pos.Offset, "a machine may have at most 32 flags")
			}
			c.declare(c.name(d.loop, w), &global{at: w.Pos.Offset, value: literal(Flags, int64(1)<<(flags-1))})
		}
	}
	for _, d := range c.declarations {
		if d.Class != nil {
			c.declareClass(d.loop, d.Class)
		}
	}
	for _, d := range c.declarations {
		switch {
		case len(c.Machine.Classes) == 0:
			c.errorf(title.Pos.Offset, "a machine needs a class of registers, such as `class general = r0, r1`")
		case d.Type != nil:
			c.declareType(d.loop, d.Type)
		case d.Section != nil:
			c.readSection(d)
		case d.Mode != nil:
			c.declareMode(d)
		case d.Instruction != nil:
			c.declareInstruction(d)
		}
	}
	if len(c.errors) == 0 {
		c.requireComplete(title.Pos.Offset)
	}
}

func (c *checker) refuseMachineDeclarations() {
	for _, d := range c.declarations {
		if d.Registers != nil || d.Flags != nil || d.Class != nil || d.Type != nil || d.Section != nil || d.Mode != nil || d.Instruction != nil {
			c.errorf(d.Pos.Offset, "only a machine has this declaration; begin the description with `machine \"ITS NAME\"`")
			return
		}
	}
}

func (c *checker) declareRegister(it *iteration, r *syntax.Register) {
	m := c.Machine
	register := machine.Register{Name: c.name(it, r.Name)}
	for t := range register.Spelling {
		register.Spelling[t] = register.Name
	}
	if r.Halves != nil {
		register.High, register.Low = c.register(it, r.Halves[0]), c.register(it, r.Halves[1])
		register.Units = m.Registers[register.High].Units | m.Registers[register.Low].Units
		// Assemblers name a pair by its first register.
		register.Spelling = m.Registers[min(register.High, register.Low)].Spelling
	} else {
		var all machine.Units
		for _, earlier := range m.Registers {
			all |= earlier.Units
		}
		if register.Units = all + 1; register.Units == 0 {
			c.errorf(r.Name.Pos.Offset, "a machine may have at most %d registers, not counting pairs", machine.MaxUnits)
		}
	}
	for _, spelling := range r.Spellings {
		t := c.typeNamed(c.name(it, spelling.Type), spelling.Type.Pos.Offset)
		register.Spelling[t] = c.template(it, spelling.Text, false)
	}
	c.declare(register.Name, &global{at: r.Name.Pos.Offset, value: literal(RegisterName, len(m.Registers))})
	m.Registers = append(m.Registers, register)
}

func (c *checker) declareClass(it *iteration, d *syntax.Class) {
	class := machine.Class{Name: c.name(it, d.Name)}
	class.Registers, class.Units = c.registers(it, d.Members)
	c.declare(class.Name, &global{at: d.Name.Pos.Offset, value: literal(Class, len(c.Machine.Classes))})
	c.Machine.Classes = append(c.Machine.Classes, class)
}

// A setting reads the values of one key.
type setting struct {
	count    int // of values; anyCount for a list
	required bool
	read     func(values []*syntax.Word)
}

const anyCount = -1

func (c *checker) readSettings(at int, what string, given []*syntax.Setting, known map[string]setting) {
	seen := map[string]bool{}
	for _, s := range given {
		switch reader, ok := known[s.Key]; {
		case !ok:
			c.errorf(s.Pos.Offset, "%s has no setting %s%s", what, s.Key, didYouMean(s.Key, maps.Keys(known))).
				Notef("its settings are %s", strings.Join(slices.Sorted(maps.Keys(known)), ", "))
		case seen[s.Key]:
			c.errorf(s.Pos.Offset, "%s is set twice", s.Key)
		case reader.count != anyCount && reader.count != len(s.Values):
			c.errorf(s.Pos.Offset, "%s takes %s, not %d", s.Key, plural(reader.count, "value"), len(s.Values))
		default:
			reader.read(s.Values)
		}
		seen[s.Key] = true
	}
	for _, key := range slices.Sorted(maps.Keys(known)) {
		if known[key].required && !seen[key] && len(c.errors) == 0 {
			c.errorf(at, "%s lacks the setting %s", what, key)
		}
	}
}

// oneOf returns the index of a word among the choices.
func (c *checker) oneOf(it *iteration, w *syntax.Word, choices ...string) int {
	i := slices.Index(choices, c.name(it, w))
	if i < 0 {
		c.errorf(w.Pos.Offset, "expected one of %s", strings.Join(choices, ", "))
	}
	return max(i, 0)
}

func (c *checker) powerOfTwo(it *iteration, w *syntax.Word) int64 {
	n := c.number(it, w)
	if n < 1 || n > 64 || n&(n-1) != 0 {
		c.errorf(w.Pos.Offset, "expected a power of two from 1 to 64")
		return 1
	}
	return n
}

func (c *checker) declareType(it *iteration, d *syntax.Type) {
	at := d.Name.Pos.Offset
	t := c.typeNamed(c.name(it, d.Name), at)
	rules, format := &c.Machine.Types[t], &c.Machine.Layout.Formats[t]
	if format.Align != 0 {
		c.errorf(at, "type %s is already declared", t)
	}
	*format = ir.DefaultLayout().Formats[t]
	classes := func(into *[]machine.ClassID) setting {
		return setting{anyCount, false, func(values []*syntax.Word) {
			*into = []machine.ClassID{}
			for _, w := range values {
				*into = append(*into, c.class(it, w))
			}
		}}
	}
	known := map[string]setting{
		"class":     {1, true, func(v []*syntax.Word) { rules.Class = c.class(it, v[0]) }},
		"result":    {1, true, func(v []*syntax.Word) { rules.Result = c.register(it, v[0]) }},
		"align":     {1, false, func(v []*syntax.Word) { format.Align = int(c.powerOfTwo(it, v[0])) }},
		"order":     {1, false, func(v []*syntax.Word) { format.Order = ir.ByteOrder(c.oneOf(it, v[0], "little", "big", "middle")) }},
		"arguments": classes(&rules.Arguments),
		"variadic":  classes(&rules.Variadic),
		"private":   classes(&rules.Private),
	}
	if t.IsFloat() {
		known["exponent"] = setting{1, false, func(v []*syntax.Word) { format.ExponentBits = int(c.numberWithin(it, v[0], 2, 11)) }}
		known["bias"] = setting{1, false, func(v []*syntax.Word) { format.Bias = int(c.numberWithin(it, v[0], 0, 2047)) }}
		known["finite"] = setting{0, false, func([]*syntax.Word) { format.Finite = true }}
	} else {
		known["data"] = setting{1, true, func(v []*syntax.Word) { rules.Directive = c.template(it, v[0], true) }}
	}
	c.readSettings(at, "type "+t.String(), d.Settings, known)
	if rules.Variadic == nil {
		rules.Variadic = rules.Arguments
	}
	if rules.Private == nil {
		rules.Private = rules.Arguments
	}
}

func (c *checker) numberWithin(it *iteration, w *syntax.Word, low, high int64) int64 {
	n := c.number(it, w)
	if n < low || n > high {
		c.errorf(w.Pos.Offset, "expected a number from %d to %d", low, high)
	}
	return n
}

func (c *checker) template(it *iteration, w *syntax.Word, needsBlank bool) string {
	text := c.paste(it, c.text(it, w), w.Pos.Offset)
	if needsBlank && !strings.Contains(text, "{}") {
		c.errorf(w.Pos.Offset, "this needs a {} to mark where its argument goes")
	}
	return text
}

func (c *checker) readSection(d declaration) {
	switch d.Section.Keyword {
	case "convention":
		c.readConvention(d)
	case "syntax":
		c.readSyntax(d)
	default:
		c.readTools(d)
	}
}

func (c *checker) readConvention(d declaration) {
	it, convention, layout := d.loop, &c.Machine.Convention, &c.Machine.Layout
	integerType := func(into *ir.Type) func([]*syntax.Word) {
		return func(v []*syntax.Word) { *into = ir.Word + ir.Type(c.oneOf(it, v[0], "word", "long", "quad")) }
	}
	c.readSettings(d.Pos.Offset, "the convention", d.Section.Settings, map[string]setting{
		"pointer":   {1, true, integerType(&layout.Pointer)},
		"int":       {1, true, integerType(&layout.Int)},
		"saved":     {anyCount, false, func(v []*syntax.Word) { _, convention.Saved = c.registers(it, v) }},
		"variables": {anyCount, false, func(v []*syntax.Word) { convention.Variables, _ = c.registers(it, v) }},
		"slot":      {1, true, func(v []*syntax.Word) { convention.Slot = c.powerOfTwo(it, v[0]) }},
		"arguments": {1, true, func(v []*syntax.Word) { convention.Pushed = c.oneOf(it, v[0], "stored", "pushed") == 1 }},
		"locals":    {1, true, func(v []*syntax.Word) { convention.Upward = c.oneOf(it, v[0], "downward", "upward") == 1 }},
	})
}

func (c *checker) readSyntax(d declaration) {
	s := &c.Machine.Syntax
	directive := func(into *string, required, needsBlank bool) setting {
		return setting{1, required, func(v []*syntax.Word) { *into = c.template(d.loop, v[0], needsBlank) }}
	}
	registerTemplate := "{}"
	c.readSettings(d.Pos.Offset, "the syntax", d.Section.Settings, map[string]setting{
		"comment":  directive(&s.Comment, true, false),
		"symbol":   directive(&s.Symbol, true, true),
		"label":    directive(&s.Label, true, true),
		"register": directive(&registerTemplate, false, true),
		"begin":    directive(&s.Begin, false, false),
		"end":      directive(&s.End, false, false),
		"text":     directive(&s.Text, true, false),
		"data":     directive(&s.Data, true, false),
		"bss":      directive(&s.BSS, false, false),
		"export":   directive(&s.Export, true, true),
		"function": directive(&s.Function, false, false),
		"align":    directive(&s.Align, true, true),
		"zero":     directive(&s.Zero, true, true),
	})
	for r := range c.Machine.Registers {
		for t, spelling := range c.Machine.Registers[r].Spelling {
			c.Machine.Registers[r].Spelling[t] = strings.Replace(registerTemplate, "{}", spelling, 1)
		}
	}
}

func (c *checker) readTools(d declaration) {
	c.Tools = &Tools{}
	for _, s := range d.Section.Settings {
		var args []string
		for _, w := range s.Values {
			args = append(args, c.text(d.loop, w))
		}
		if err := c.Tools.set(s.Key, args, c.File.At(s.Pos.Offset)); err != nil {
			c.errors = append(c.errors, err)
		}
	}
	if err := c.Tools.check(c.File.At(d.Pos.Offset)); err != nil && len(c.errors) == 0 {
		c.errors = append(c.errors, err)
	}
}

func (c *checker) requireComplete(at int) {
	m := c.Machine
	seen := map[string]bool{}
	for _, d := range c.declarations {
		if d.Section != nil && seen[d.Section.Keyword] {
			c.errorf(d.Pos.Offset, "a machine has one %s block", d.Section.Keyword)
		} else if d.Section != nil {
			seen[d.Section.Keyword] = true
		}
	}
	for _, section := range []string{"convention", "syntax"} {
		if !seen[section] {
			c.errorf(at, "the machine has no `%s { ... }` block", section)
			return
		}
	}
	for _, t := range []ir.Type{ir.Byte, m.Layout.Pointer, m.Layout.Int} {
		if !m.Layout.Has(t) {
			c.errorf(at, "the machine needs a declaration `type %s { ... }`", t)
		}
	}
}
