package md

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/md/internal/syntax"
)

// A declaration is one copy of what the author wrote, with the values of the loops around it.
type declaration struct {
	*syntax.Declaration
	loop *iteration
}

// An iteration is one turn of a loop. The nil iteration is the top level.
type iteration struct {
	outer  *iteration
	names  []string
	values []word
	row    int
}

// A word is a [syntax.Word] with loop variables replaced.
type word struct {
	form   form
	text   string // a name, the digits of a number, or a string without its quotes
	suffix string // of a string
	at     int
}

type form uint8

const (
	nameForm form = iota
	numberForm
	stringForm
)

func (w word) String() string {
	if w.form == stringForm {
		return strconv.Quote(w.text) + w.suffix
	}
	return w.text
}

func (it *iteration) lookup(name string) (word, bool) {
	for ; it != nil; it = it.outer {
		if i := slices.Index(it.names, name); i >= 0 {
			return it.values[i], true
		}
	}
	return word{}, false
}

func (it *iteration) variables(yield func(string) bool) {
	for ; it != nil; it = it.outer {
		for _, name := range it.names {
			if !yield(name) {
				return
			}
		}
	}
}

func (c *checker) expandFiles() {
	c.chain = []*unit{c.reader.units[0]}
	if c.expand(c.chain[0].tree.Declarations, nil); len(c.errors) == 0 {
		c.checkOptions()
	}
}

// expand takes the options first, so that they are set for what is included above them too.
func (c *checker) expand(declarations []*syntax.Declaration, outer *iteration) {
	for _, d := range declarations {
		if d.Option != nil {
			c.declareOption(declaration{d, outer})
		}
	}
	for _, d := range declarations {
		switch d := (declaration{d, outer}); {
		case d.If != nil:
			c.expand(chosen(c, d, d.If), outer)
		case d.Loop != nil:
			c.expandLoop(d.Declaration, outer)
		default:
			c.grow(syntax.Weight(d.Tokens), d.Pos.Offset)
			c.keep(d)
		}
	}
}

func (c *checker) keep(d declaration) {
	switch {
	case d.Include != nil:
		c.include(d)
	case d.Option == nil:
		c.doubtCondition(d.Rule)
		c.declarations = append(c.declarations, c.settled(d))
		if len(c.chain) > 1 && d.Section != nil && d.Section.Keyword == "tools" {
			c.ToolsIn = &c.chain[len(c.chain)-1].Inclusion
		}
	}
}

func (c *checker) expandLoop(d *syntax.Declaration, outer *iteration) {
	if len(d.Loop.Variables) > maxLoopVariables {
		c.giveUp(d.Pos.Offset, "a loop may have at most %d variables", maxLoopVariables)
	}
	for row, values := range d.Loop.Rows {
		c.grow(syntax.Weight(values.Tokens), d.Pos.Offset)
		if len(values.Values) != len(d.Loop.Variables) {
			c.errorf(values.Pos.Offset, "the loop has %s, and this row has %s",
				plural(len(d.Loop.Variables), "variable"), plural(len(values.Values), "value"))
			continue
		}
		it := &iteration{outer: outer, row: row}
		for i, variable := range d.Loop.Variables {
			it.names = append(it.names, c.name(nil, variable))
			it.values = append(it.values, c.unpasted(outer, values.Values[i]))
		}
		for i, value := range it.values {
			if value.form == stringForm {
				it.values[i].text = c.pasteInString(it, value.text, value.at, nil)
			}
		}
		c.expand(d.Loop.Body, it)
	}
}

// grow counts the tokens that expansion has made.
func (c *checker) grow(tokens, at int) {
	if c.expanded += tokens; c.expanded > maxExpandedTokens {
		c.giveUp(at, "the loops expand to more than %d tokens", maxExpandedTokens)
	}
}

var pasted = regexp.MustCompile(`\{\w+\}`)

// word replaces each loop variable that is in braces, or is a whole part of a dotted name.
func (c *checker) word(it *iteration, w *syntax.Word) word {
	resolved := c.unpasted(it, w)
	if w.Quoted != "" {
		resolved.text = c.pasteInString(it, resolved.text, resolved.at, nil)
	}
	return resolved
}

// unpasted is word, but leaves what is between quotes as it is written.
func (c *checker) unpasted(it *iteration, w *syntax.Word) word {
	at := w.Pos.Offset
	switch {
	case w.Number != "":
		return word{form: numberForm, text: w.Number, at: at}
	case w.Quoted != "":
		text, _ := strconv.Unquote(w.Quoted) // the scanner has checked it
		return word{form: stringForm, text: text, suffix: c.pasteParts(it, w.Suffix, at), at: at}
	}
	head, _, _ := strings.Cut(w.Name, ".")
	if value, ok := it.lookup(head); ok && (head == w.Name || value.form == stringForm) {
		value.suffix += c.pasteParts(it, w.Name[len(head):], at)
		c.limitPasting(len(value.suffix), at)
		value.at = at
		return value
	}
	return word{text: c.pasteParts(it, w.Name, at), at: at}
}

func (c *checker) pasteParts(it *iteration, dotted string, at int) string {
	if !strings.ContainsAny(dotted, ".{") {
		return dotted
	}
	parts, length := strings.Split(dotted, "."), 0
	for i, part := range parts {
		if value, ok := it.lookup(part); ok {
			parts[i] = value.text
		} else {
			parts[i] = c.paste(it, part, at)
		}
		length += len(parts[i]) + 1
		c.limitPasting(length, at)
	}
	return strings.Join(parts, ".")
}

func (c *checker) paste(it *iteration, text string, at int) string {
	if !strings.Contains(text, "{") {
		return text
	}
	length := len(text)
	return pasted.ReplaceAllStringFunc(text, func(braced string) string {
		name := braced[1 : len(braced)-1]
		value, ok := it.lookup(name)
		if o := c.options[name]; !ok && o != nil {
			value = o.word(at)
		} else if !ok {
			c.errorf(at, "%s is not the variable of a loop around this%s", name, didYouMean(name, it.variables, maps.Keys(c.options)))
		}
		length += len(value.text) - len(braced)
		c.limitPasting(length, at)
		return value.text
	})
}

// pasteInString replaces the loop variables and options in braces, except any in kept. Other braces are text.
func (c *checker) pasteInString(it *iteration, text string, at int, kept []Placeholder) string {
	if !strings.Contains(text, "{") {
		return text
	}
	length := len(text)
	return pasted.ReplaceAllStringFunc(text, func(braced string) string {
		name := braced[1 : len(braced)-1]
		value, ok := it.lookup(name)
		switch o := c.options[name]; {
		case slices.Contains(kept, Placeholder(braced)), ok && c.stringsAsWritten, !ok && o == nil:
			return braced
		case !ok:
			value = o.word(at)
		case !c.firstPasted.IsValid():
			c.firstPasted = c.File.At(at)
		}
		length += len(value.text) - len(braced)
		c.limitPasting(length, at)
		return value.text
	})
}

// doubtBraces warns of a name in braces that a loop has left in a string.
func (c *checker) doubtBraces(it *iteration, text string, at int) {
	if braced := pasted.FindString(text); braced != "" && (it != nil || len(c.options) > 0) && !c.stringsAsWritten {
		name := braced[1 : len(braced)-1]
		c.warnf(at, "%s stays as it is: %s is not the variable of a loop around this%s", braced, name, didYouMean(name, it.variables, maps.Keys(c.options)))
	}
}

func (c *checker) limitPasting(length, at int) {
	if length > maxPasted {
		c.giveUp(at, "pasting makes this longer than %d characters", maxPasted)
	}
}

func (c *checker) wordOfForm(it *iteration, w *syntax.Word, want form) string {
	resolved := c.unpasted(it, w)
	if o := c.options[resolved.text]; o != nil && resolved.form == nameForm && want != nameForm {
		resolved = o.word(resolved.at)
	}
	if resolved.form != want {
		c.errorf(resolved.at, "expected %s, found %s", [...]string{"a name", "a number", "a string in quotes"}[want], resolved)
	}
	return resolved.text
}

func (c *checker) name(it *iteration, w *syntax.Word) string { return c.wordOfForm(it, w, nameForm) }

// text returns a string before pasting, since its reader decides what braces mean.
func (c *checker) text(it *iteration, w *syntax.Word) string { return c.wordOfForm(it, w, stringForm) }

func (c *checker) number(it *iteration, w *syntax.Word) int64 {
	return parseNumber(c.wordOfForm(it, w, numberForm))
}

// parseNumber reads what the scanner made of a number, which has wrapped if it needed all 64 bits.
func parseNumber(digits string) int64 {
	n, _ := strconv.ParseInt(strings.TrimPrefix(digits, "--"), 10, 64)
	return n
}

// ruleName tells the copies of a rule apart, by a value from each loop that the name does not use.
func (c *checker) ruleName(it *iteration, w *syntax.Word) string {
	var suffix string
	used := strings.FieldsFunc(w.Name, func(r rune) bool { return strings.ContainsRune(".{}", r) })
	for loop := it; loop != nil; loop = loop.outer {
		if slices.ContainsFunc(loop.names, func(name string) bool { return slices.Contains(used, name) }) {
			continue
		}
		label := strconv.Itoa(loop.row + 1)
		if i := slices.IndexFunc(loop.values, func(v word) bool { return v.form == nameForm }); i >= 0 {
			label = loop.values[i].text
		}
		suffix = "." + label + suffix
	}
	return c.name(it, w) + suffix
}
