package md

import (
	"strings"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/internal/syntax"
)

func (c *checker) readSyntax(d declaration) {
	it, s := d.loop, &c.Machine.Syntax
	directive := func(into *string, required bool, takes blanks) setting {
		return setting{1, required, func(v []*syntax.Word) { *into = c.template(it, v[0], takes) }}
	}
	registerTemplate, numberTemplate := "{}", "{}"
	c.readSettings(d.Pos.Offset, "the syntax", d.Section.Settings, map[string]setting{
		"comment":  directive(&s.Comment, true, noBlank),
		"symbol":   directive(&s.Symbol, true, oneBlank),
		"label":    directive(&s.Label, true, oneBlank),
		"register": directive(&registerTemplate, false, oneBlank),
		"list":     c.listSetting(d.loop),
		"begin":    directive(&s.Begin, false, noBlank),
		"end":      directive(&s.End, false, noBlank),
		"export":   directive(&s.Export, true, someBlanks),
		"import":   c.variants(it, someBlanks, &s.ImportFunction, &s.ImportData),
		"define":   directive(&s.Define, false, someBlanks),
		"function": directive(&s.Function, false, anyBlanks),
		"handler":  directive(&s.Handler, false, anyBlanks),
		"open":     directive(&s.Open, false, someBlanks),
		"close":    directive(&s.Close, false, anyBlanks),
		"align":    directive(&s.Align, true, someBlanks),
		"zero":     directive(&s.Zero, true, someBlanks),

		"text":    directive(&s.Text, true, noBlank),
		"data":    directive(&s.Data, true, noBlank),
		"bss":     directive(&s.BSS, false, noBlank),
		"rodata":  c.variants(it, noBlank, &s.ReadOnly, &s.Relocated),
		"section": c.variants(it, someBlanks, &s.NamedText, &s.NamedData, &s.NamedReadOnly),
		"frames": {2, false, func(v []*syntax.Word) {
			s.Frames, s.FrameBytes = c.template(it, v[0], noBlank), c.numberWithin(it, v[1], 1, 1<<30)
		}},

		"radix":    {1, false, func(v []*syntax.Word) { s.Numbers.Radix = int(c.numberWithin(it, v[0], 2, 16)) }},
		"number":   directive(&numberTemplate, false, oneBlank),
		"unsigned": {someCount, false, func(v []*syntax.Word) { c.readUnsigned(it, v, &s.Numbers) }},

		"escape":      directive(&s.Names.Escape, false, noBlank),
		"punctuation": directive(&s.Names.Punctuation, false, noBlank),
		"reserved":    {someCount, false, func(v []*syntax.Word) { s.Names.Reserved = strings.Join(c.texts(it, v), " ") }},
		"caseless":    {0, false, func([]*syntax.Word) { s.Names.Caseless = true }},
	})
	s.Numbers.Prefix, s.Numbers.Suffix, _ = strings.Cut(numberTemplate, "{}")
	for r := range c.Machine.Registers {
		for t, spelling := range c.Machine.Registers[r].Spelling {
			c.Machine.Registers[r].Spelling[t] = strings.Replace(registerTemplate, "{}", spelling, 1)
		}
	}
	c.checkSpellings(d.Section.Settings, s)
}

// variants is a setting with a template for each of several cases. The last one given serves for the rest.
func (c *checker) variants(it *iteration, takes blanks, into ...*string) setting {
	return setting{someCount, false, func(v []*syntax.Word) {
		if len(v) > len(into) {
			c.errorf(v[len(into)].Pos.Offset, "this setting takes at most %s", plural(len(into), "value"))
		}
		text := ""
		for i, field := range into {
			if i < len(v) {
				text = c.template(it, v[i], takes)
			}
			*field = text
		}
	}}
}

func (c *checker) readUnsigned(it *iteration, words []*syntax.Word, n *machine.Numbers) {
	for _, w := range words {
		*[...]*bool{&n.UnsignedData, &n.UnsignedOperands, &n.UnsignedOffsets}[c.oneOf(it, w, "data", "operands", "offsets")] = true
	}
}

// checkSpellings finds the settings that make no sense together. It also makes all punctuation legal, if none is listed.
func (c *checker) checkSpellings(settings []*syntax.Setting, s *machine.Syntax) {
	at := map[string]int{}
	for _, setting := range settings {
		at[setting.Key] = setting.Pos.Offset
	}
	if len(c.errors) > 0 {
		return
	}
	if s.Numbers.Radix > 10 && s.Numbers.Prefix == "" {
		c.errorf(at["radix"], "in this radix a number may start with a letter, and be read as a name").
			Notef("give it a prefix, as in `number \"${}\"` or `number \"0{}h\"`")
	}
	names := &s.Names
	if names.Escape == "" {
		for _, key := range []string{"punctuation", "reserved", "caseless", "escape"} {
			if offset, given := at[key]; given {
				c.errorf(offset, "some names now need another spelling, so the syntax needs an escape, such as `escape \"__\"`")
				break
			}
		}
		return
	}
	if _, given := at["punctuation"]; !given {
		names.Punctuation = "_." + names.Escape
	}
	if strings.ContainsAny(names.Escape[:1], "0123456789") {
		c.errorf(at["escape"], "the escape may start a name, so it cannot start with a digit")
	} else if strings.ContainsFunc(strings.ToLower(names.Escape), func(r rune) bool { return r > '~' || r <= ' ' || !names.Allows(byte(r)) }) {
		c.errorf(at["escape"], "the escape is part of a name, so it can have only letters, digits and the listed punctuation")
	}
}
