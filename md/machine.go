package md

import (
	"maps"
	"slices"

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
	c.Machine = &machine.Machine{Title: c.pasteInString(title.loop, c.text(title.loop, title.Machine), title.Pos.Offset, nil), Registers: make([]machine.Register, 1)}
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
	var pointers []declaration
	lacks := c.declareLacks()
	for _, d := range c.declarations {
		switch {
		case len(c.Machine.Classes) == 0:
			c.errorf(title.Pos.Offset, "a machine needs a class of registers, such as `class general = r0, r1`")
		case d.Type != nil && c.name(d.loop, d.Type.Name) == ir.Ptr.String():
			pointers = append(pointers, d)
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
	for _, d := range pointers {
		c.declarePointer(d.loop, d.Type)
	}
	if len(c.errors) == 0 {
		c.checkSecondResults(title.Pos.Offset)
		c.completeLacks(lacks)
	}
}

func (c *checker) refuseMachineDeclarations() {
	for _, d := range c.declarations {
		if d.Registers != nil || d.Lacks != nil || d.Flags != nil || d.Class != nil || d.Type != nil || d.Section != nil || d.Mode != nil || d.Instruction != nil {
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
		register.Spelling[t] = c.template(it, spelling.Text, noBlank)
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

func (c *checker) declareType(it *iteration, d *syntax.Type) {
	at := d.Name.Pos.Offset
	t := c.typeNamed(c.name(it, d.Name), at)
	rules, format := &c.Machine.Types[t], &c.Machine.Layout.Formats[t]
	if c.lacksType(t) {
		return
	} else if format.Align != 0 {
		c.errorf(at, "type %s is already declared", t)
	}
	*format = ir.DefaultLayout().Formats[t]
	known := c.placeSettings(it, rules, true)
	maps.Copy(known, c.memorySettings(it, format))
	if t.IsFloat() {
		known["exponent"] = setting{1, false, func(v []*syntax.Word) { format.ExponentBits = int(c.numberWithin(it, v[0], 2, 11)) }}
		known["bias"] = setting{1, false, func(v []*syntax.Word) { format.Bias = int(c.numberWithin(it, v[0], 0, 2047)) }}
		known["finite"] = setting{0, false, func([]*syntax.Word) { format.Finite = true }}
		known["guard"] = setting{1, false, func(v []*syntax.Word) { format.Guard = int(c.numberWithin(it, v[0], 1, 63)) }}
	} else {
		known["data"] = setting{1, true, func(v []*syntax.Word) { rules.Directive = c.template(it, v[0], someBlanks) }}
		known["parts"] = setting{anyCount, false, func(values []*syntax.Word) {
			for _, w := range values {
				rules.Parts = append(rules.Parts, c.template(it, w, oneBlank))
			}
		}}
	}
	c.readSettings(at, "type "+t.String(), d.Settings, known)
	rules.Variadic, rules.Private = orElse(rules.Variadic, rules.Arguments), orElse(rules.Private, rules.Arguments)
}

// memorySettings are those that say how values of a type lie in memory.
func (c *checker) memorySettings(it *iteration, format *ir.Format) map[string]setting {
	return map[string]setting{
		"align": {1, false, func(v []*syntax.Word) { format.Align = int(c.powerOfTwo(it, v[0])) }},
		"order": {1, false, func(v []*syntax.Word) { format.Order = ir.ByteOrder(c.oneOf(it, v[0], "little", "big", "middle")) }},
	}
}

// declarePointer gives pointers registers of their own. What it leaves out is as for the integers of their width.
func (c *checker) declarePointer(it *iteration, d *syntax.Type) {
	m, at := c.Machine, d.Name.Pos.Offset
	own, integer := &m.Types[ir.Ptr], &m.Types[m.Layout.Pointer]
	if own.Result != 0 {
		c.errorf(at, "type ptr is already declared")
	}
	*own = machine.Type{Class: integer.Class, Result: integer.Result}
	c.readSettings(at, "type ptr", d.Settings, c.placeSettings(it, own, false))
	own.Variadic, own.Private = orElse(own.Variadic, own.Arguments, integer.Variadic), orElse(own.Private, own.Arguments, integer.Private)
	own.Arguments = orElse(own.Arguments, integer.Arguments)
}

// placeSettings are those that say where values of a type are kept and passed.
func (c *checker) placeSettings(it *iteration, rules *machine.Type, required bool) map[string]setting {
	classes := func(into *[]machine.ClassID) setting {
		return setting{anyCount, false, func(values []*syntax.Word) {
			*into = []machine.ClassID{}
			for _, w := range values {
				*into = append(*into, c.class(it, w))
			}
		}}
	}
	return map[string]setting{
		"class":     {1, required, func(v []*syntax.Word) { rules.Class = c.class(it, v[0]) }},
		"result":    {1, required, func(v []*syntax.Word) { rules.Result = c.register(it, v[0]) }},
		"also":      {1, false, func(v []*syntax.Word) { rules.Also = c.register(it, v[0]) }},
		"arguments": classes(&rules.Arguments),
		"variadic":  classes(&rules.Variadic),
		"private":   classes(&rules.Private),
	}
}

// orElse returns the first list that was given, be it empty.
func orElse(lists ...[]machine.ClassID) []machine.ClassID {
	if i := slices.IndexFunc(lists, func(list []machine.ClassID) bool { return list != nil }); i >= 0 {
		return lists[i]
	}
	return nil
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
		if !m.Layout.Has(t) && !c.lacksType(t) {
			c.errorf(at, "the machine needs a declaration `type %s { ... }`", t)
		}
	}
}

func (c *checker) checkSecondResults(at int) {
	m := c.Machine
	for t, rules := range m.Types {
		if rules.Also != 0 && m.Registers[rules.Also].Units&m.Convention.Saved != 0 {
			c.errorf(at, "a %s cannot also be returned in %s, which a call preserves", ir.Type(t), m.Registers[rules.Also].Name)
		}
	}
}
