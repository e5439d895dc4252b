package md

import (
	"errors"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/internal/syntax"
)

// An Option is a constant of a description that its user may set. Its values are spelled as [Config.Options] takes them.
type Option struct {
	Name           string
	Value, Default string
	Allowed        []string // nil for any value of the default's kind
}

// ErrOption is the cause of an error in [Config.Options]: a name that is not declared, or a value that is not allowed.
var ErrOption = errors.New("bad option")

// An option may be declared in several files. The outermost gives the default, and all must allow the value.
type option struct {
	*Option
	kind    optionKind
	at      int
	in      []*unit  // that declare it
	listed  []string // as allowed, by any of them
	isGiven bool     // by the Config
}

type optionKind string

const (
	numberOption optionKind = "a number"
	truthOption  optionKind = "true or false"
	nameOption   optionKind = "a name"
	stringOption optionKind = "a string"
)

func kindOfValue(w word) optionKind {
	switch {
	case w.form == numberForm:
		return numberOption
	case w.form == stringForm:
		return stringOption
	case w.text == "true" || w.text == "false":
		return truthOption
	}
	return nameOption
}

var identifier = regexp.MustCompile(`^[A-Za-z_]\w*$`)

// parse returns the one spelling of a value that is given as text.
func (k optionKind) parse(text string) (string, bool) {
	switch k {
	case numberOption:
		n, err := strconv.ParseInt(text, 0, 64)
		return strconv.FormatInt(n, 10), err == nil
	case stringOption:
		return text, len(text) <= maxPasted && !strings.ContainsFunc(text, func(r rune) bool { return r != '\t' && unicode.IsControl(r) })
	}
	return text, kindOfValue(word{text: text}) == k && identifier.MatchString(strings.ReplaceAll(text, ".", "_"))
}

func (o *option) word(at int) word {
	return word{form: map[optionKind]form{numberOption: numberForm, stringOption: stringForm}[o.kind], text: o.Value, at: at}
}

// takes words the values that an option may have.
func (o *option) takes() string {
	if o.Allowed != nil {
		return "one of " + strings.Join(o.Allowed, ", ")
	}
	return string(o.kind)
}

func (c *checker) declareOption(d declaration) {
	name, at, here := c.name(d.loop, d.Option.Name), d.Option.Name.Pos.Offset, c.chain[len(c.chain)-1]
	value := c.word(d.loop, d.Option.Default)
	own := &option{Option: &Option{Name: name, Value: value.text, Default: value.text}, kind: kindOfValue(value), at: at}
	for _, w := range d.Option.Allowed {
		allowed := c.word(d.loop, w)
		if own.Allowed = append(own.Allowed, allowed.text); kindOfValue(allowed) != own.kind {
			c.errorf(allowed.at, "expected %s, as the default is", own.kind)
		}
	}
	if own.Allowed != nil && !slices.Contains(own.Allowed, own.Default) {
		c.errorf(value.at, "the default must be %s", own.takes())
	}
	o := c.options[name]
	switch {
	case o == nil:
		o = c.addOption(own)
	case slices.Contains(o.in, here) && d.loop == nil:
		c.errorf(at, "option %s is already declared on %s", name, c.lineOf(o.at))
	case o.kind != own.kind:
		c.giveUp(o.at, "option %s takes %s, as declared on %s", name, own.takes(), c.lineOf(at))
	case !o.isGiven && o.Default != own.Default && (o.in[0] == here || !slices.Contains(c.chain, o.in[0])):
		c.errorf(at, "option %s has the default %s on %s", name, o.Default, c.lineOf(o.at)).Notef("set it in a file that includes both")
	}
	if o.in = append(o.in, here); own.Allowed == nil {
		return
	}
	if o.listed = append(o.listed, own.Allowed...); o.Allowed != nil && o != own {
		own.Allowed = slices.DeleteFunc(own.Allowed, func(value string) bool { return !slices.Contains(o.Allowed, value) })
	}
	switch o.Allowed = own.Allowed; {
	case slices.Contains(o.Allowed, o.Value):
	case o.isGiven:
		c.refuseValue(own, o.Value)
	default:
		c.giveUp(o.at, "option %s cannot be %s; %s makes it %s", name, o.Value, c.lineOf(at), o.takes())
	}
}

func (c *checker) addOption(o *option) *option {
	_, isType := ir.TypeNamed(o.Name)
	if !identifier.MatchString(o.Name) || isType || slices.Contains([]string{"true", "false", "register", "constant", "label"}, o.Name) {
		c.giveUp(o.at, "%s cannot be the name of an option", o.Name)
	}
	if text, isGiven := c.reader.Options[o.Name]; isGiven {
		if o.Value, o.isGiven = o.kind.parse(text); !o.isGiven {
			c.refuseValue(o, text)
		}
	}
	value := textLiteral(o.Value)
	switch o.kind {
	case numberOption:
		value = literal(Int, parseNumber(o.Value))
	case truthOption:
		value = boolLiteral(o.Value == "true")
	}
	c.declare(o.Name, &global{at: o.at, value: value})
	c.options[o.Name], c.Options = o, append(c.Options, o.Option)
	return o
}

func (c *checker) refuseValue(o *option, text string) {
	c.errorf(o.at, "option %s cannot be %q; it is %s", o.Name, text, o.takes()).Cause = ErrOption
	panic(abandoned{})
}

// checkOptions refuses a setting that nothing would heed, be it the Config's or that of a file which includes others.
func (c *checker) checkOptions() {
	for _, name := range slices.Sorted(maps.Keys(c.reader.Options)) {
		if c.options[name] == nil {
			err := source.Errorf(source.Pos{}, "%s has no option %s%s", c.Description.File.Name, name, didYouMean(name, maps.Keys(c.options)))
			err.Cause, c.errors = ErrOption, append(c.errors, c.noteOptions(err, ""))
		}
	}
	if len(c.Included) == 0 || len(c.options) == 0 {
		return
	}
	mentions := map[string]int{}
	for _, u := range c.reader.units {
		for name := range u.tree.Mentions {
			mentions[name]++
		}
	}
	for _, o := range c.Options {
		if mentions[o.Name] == 1 {
			others := slices.DeleteFunc(slices.Collect(maps.Keys(c.options)), func(name string) bool { return name == o.Name })
			c.noteOptions(c.errorf(c.options[o.Name].at, "nothing uses option %s%s", o.Name, didYouMean(o.Name, slices.Values(others))), o.Name)
		}
	}
}

// noteOptions lists in an error the options but one.
func (c *checker) noteOptions(err *source.Error, except string) *source.Error {
	for _, o := range c.Options {
		if o.Name != except {
			err.Notef("%s is %s, and %s by default", o.Name, c.options[o.Name].takes(), o.Default)
		}
	}
	if len(c.Options) == 0 {
		err.Notef("it declares none")
	}
	return err
}

// optionNamed returns the option that a name in code stands for, or nil.
func (s *scope) optionNamed(name string) *option {
	if _, isAffix := s.aliases[name]; isAffix || s.vars[name] != nil {
		return nil
	}
	return s.options[name]
}

// sameName decides `assembler == gnu`, whose names need not be declared. It returns nil for any other comparison.
func (s *scope) sameName(a, b *syntax.Node) *Expr {
	if a.Plain() == nil || b.Plain() == nil {
		return nil
	}
	subject, other := s.word(s.loop, a.Plain()), s.word(s.loop, b.Plain())
	_, isAffix := s.aliases[other.text]
	if other.form == numberForm || other.form == nameForm && (isAffix || s.vars[other.text] != nil) || subject.form != nameForm {
		return nil
	}
	o := s.optionNamed(subject.text)
	switch _, isLoopVariable := s.loop.lookup(a.Plain().Name); {
	case o != nil && (o.kind == nameOption || o.kind == stringOption):
		subject.text = o.Value
	case o != nil || !isLoopVariable || !s.isDeclaring:
		return nil
	}
	_, otherVaries := s.loop.lookup(b.Plain().Name)
	if second := s.options[other.text]; second != nil && other.form == nameForm && (o == nil || !slices.Contains(o.listed, other.text)) {
		other.text = second.Value
	} else if o != nil && o.Allowed != nil && !otherVaries && !slices.Contains(o.listed, other.text) {
		s.errorf(other.at, "option %s is never %s; it is %s", o.Name, other, o.takes())
	}
	return boolLiteral(subject.text == other.text)
}
