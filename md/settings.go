package md

import (
	"maps"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md/internal/syntax"
)

// A setting reads the values of one key.
type setting struct {
	count    int // of values; anyCount or someCount for a list
	required bool
	read     func(values []*syntax.Word)
}

const (
	anyCount  = -1
	someCount = -2 // at least one
)

func (c *checker) readSettings(at int, what string, given []*syntax.Setting, known map[string]setting) {
	seen := map[string]bool{}
	for _, s := range given {
		switch reader, ok := known[s.Key]; {
		case !ok:
			c.errorf(s.Pos.Offset, "%s has no setting %s%s", what, s.Key, didYouMean(s.Key, maps.Keys(known))).
				Notef("its settings are %s", strings.Join(slices.Sorted(maps.Keys(known)), ", "))
		case seen[s.Key]:
			c.errorf(s.Pos.Offset, "%s is set twice", s.Key)
		case reader.count == someCount && len(s.Values) == 0:
			c.errorf(s.Pos.Offset, "%s needs a value", s.Key)
		case reader.count >= 0 && reader.count != len(s.Values):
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

func (c *checker) numberWithin(it *iteration, w *syntax.Word, low, high int64) int64 {
	n := c.number(it, w)
	if n < low || n > high {
		c.errorf(w.Pos.Offset, "expected a number from %d to %d", low, high)
	}
	return n
}

func (c *checker) texts(it *iteration, words []*syntax.Word) (texts []string) {
	for _, w := range words {
		texts = append(texts, c.template(it, w, noBlank))
	}
	return texts
}

// blanks says how many {} a template takes, each a place for its argument.
type blanks uint8

const (
	noBlank    blanks = iota // it has no argument
	oneBlank                 // the text around it makes a name
	someBlanks               // one or more
	anyBlanks
)

func (c *checker) template(it *iteration, w *syntax.Word, takes blanks) string {
	at := w.Pos.Offset
	text := c.paste(it, c.text(it, w), at)
	switch n := strings.Count(text, "{}"); {
	case n == 0 && (takes == oneBlank || takes == someBlanks):
		c.errorf(at, "this needs a {} to mark where its argument goes")
	case n > 0 && takes == noBlank:
		c.warnf(at, "nothing takes the place of this {}: the setting has no argument")
	case n > 1 && takes == oneBlank:
		c.warnf(at, "the name takes the place of only the first {}")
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
		"char":      {1, false, func(v []*syntax.Word) { layout.C.UnsignedChar = c.oneOf(it, v[0], "signed", "unsigned") == 1 }},
		"bits": {1, false, func(v []*syntax.Word) {
			layout.C.BitOrder = ir.LowBitFirst + ir.BitOrder(c.oneOf(it, v[0], "low", "high"))
		}},
		"fields": {1, false, func(v []*syntax.Word) { layout.C.PackedFields = c.oneOf(it, v[0], "aligned", "packed") == 1 }},
		"macros": {anyCount, false, func(v []*syntax.Word) { layout.C.Macros = c.cMacros(it, v) }},

		"interrupts":  {someCount, false, func(v []*syntax.Word) { _, convention.Interrupts = c.registers(it, v) }},
		"frames":      {1, false, func(v []*syntax.Word) { convention.StaticFrames = c.oneOf(it, v[0], "stacked", "static") == 1 }},
		"no_callback": {someCount, false, func(v []*syntax.Word) { convention.NoCallback = c.texts(it, v) }},
	})
}

func (c *checker) readTools(d declaration) {
	c.Tools = &Tools{}
	for _, s := range d.Section.Settings {
		var args []string
		for _, w := range s.Values {
			args = append(args, c.pasteInString(d.loop, c.text(d.loop, w), w.Pos.Offset, placeholders))
		}
		if err := c.Tools.set(s.Key, args, c.File.At(s.Pos.Offset)); err != nil {
			c.errors = append(c.errors, err)
		}
	}
	if err := c.Tools.check(c.File.At(d.Pos.Offset)); err != nil && len(c.errors) == 0 {
		c.errors = append(c.errors, err)
	}
}
