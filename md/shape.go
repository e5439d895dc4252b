package md

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/internal/syntax"
	"github.com/affix/affix/md/lr"
)

// A production is a rule with its symbols resolved.
type production struct {
	declaration
	name       string
	id         lr.RuleID
	left       *symbol
	right      []element
	predicates []placedPredicate
	contexts   []*symbol // named after `after`
	affixes    map[string]affixPlace
}

// An element is one symbol of a right side, or the place of a [marker], which has no symbol yet.
type element struct {
	word   word
	use    *syntax.Use
	symbol *symbol
	marker bool
	number *int64 // the value that a terminal written as a number must have
	height int    // the affixes pushed by the elements before it
	pushes int
}

type placedPredicate struct {
	*syntax.Element
	before int // the element that follows it
}

// An affixPlace says where a named affix is on the stack.
type affixPlace struct {
	kind    Kind
	element int     // that defines it; -1 if it comes from below the right side
	height  int     // counted from the start of the right side, or of the context's affixes
	context *symbol // if it belongs to a symbol named after `after`
}

// height returns the affixes pushed by the first n elements.
func (p *production) height(n int) int {
	if n == 0 {
		return 0
	}
	return p.right[n-1].height + p.right[n-1].pushes
}

func (p *production) add(e element) {
	e.height = p.height(len(p.right))
	p.right = append(p.right, e)
}

// isRuledOut reports whether a part of the rule's condition is false for this turn of its loops.
func (c *checker) isRuledOut(d declaration) bool {
	if d.Rule.Condition == nil {
		return false
	}
	return slices.ContainsFunc(d.Rule.Condition.Tree().Conjuncts(), func(node *syntax.Node) bool {
		static := true
		node.Words(func(written *syntax.Word) {
			w := c.word(d.loop, written)
			_, isType := ir.TypeNamed(w.text)
			static = static && (w.form != nameForm || c.Machine != nil && (isType || w.text == "size"))
		})
		if !static {
			return false
		}
		value := c.newScope(d, "", "a condition", 0).typed(node, Bool)
		return value.Op == Literal && value.Kind == Bool && value.Value == 0
	})
}

func (c *checker) shape(p *production) {
	p.affixes = map[string]affixPlace{}
	c.bindInherited(p)
	c.bindContext(p)
	var written []element
	var positions []int // of each predicate among them
	for _, e := range p.Rule.Right {
		if e.Use == nil || c.isPredicate(p, e) {
			p.predicates = append(p.predicates, placedPredicate{Element: e})
			positions = append(positions, len(written))
			continue
		}
		w := c.word(p.loop, e.Use.Word)
		if e.Negated {
			c.errorf(e.Pos.Offset, "only a predicate can be negated, and %s is not one", w)
		}
		next := element{word: w, use: e.Use}
		if w.form == nameForm {
			if next.symbol = c.nonterminal(w); next.symbol == nil {
				return
			}
		}
		written = append(written, next)
	}
	if !c.resolveTerminals(p, written) {
		return
	}
	starts := make([]int, len(written)+1)
	for i, e := range written {
		c.addElement(p, e)
		starts[i+1] = len(p.right)
	}
	for i, position := range positions {
		p.predicates[i].before = starts[position]
	}
}

func (c *checker) isPredicate(p *production, e *syntax.Element) bool {
	w := c.word(p.loop, e.Use.Word)
	if w.form != nameForm || c.nonterminals[w.text] != nil {
		return false
	}
	g := c.globals[w.text]
	return g != nil && g.routine != nil || overloads[w.text] != nil && e.Use.Args != nil
}

func (c *checker) resolveTerminals(p *production, written []element) bool {
	if c.Machine != nil {
		return c.typeTerminals(p, written)
	}
	for i := range written {
		e := &written[i]
		switch {
		case e.word.form == numberForm && c.hasNumberTerminal():
			n := parseNumber(e.word.text)
			e.symbol, e.number = c.terminal(numberTerminal, machine.Terminal{}, e.word.at), &n
		case e.word.suffix != "":
			c.errorf(e.word.at, "only a machine's terminals have types")
			return false
		case e.word.form != nameForm:
			c.doubtBraces(p.loop, e.word.text, e.word.at)
			e.symbol = c.terminal(bareName(e.word), machine.Terminal{}, e.word.at)
		}
	}
	return true
}

// bareName makes 1 and "1" one terminal.
func bareName(w word) string {
	if w.text != "" && isDigits(w.text) {
		return w.text
	}
	return w.String()
}

func isDigits(text string) bool {
	return !slices.ContainsFunc([]byte(text), func(b byte) bool { return b < '0' || b > '9' })
}

// hasNumberTerminal reports whether a bare grammar reads integers as values, and not as fixed words.
func (c *checker) hasNumberTerminal() bool {
	if c.readsNumbers == nil {
		found := slices.ContainsFunc(c.productions, func(p *production) bool {
			return slices.ContainsFunc(p.Rule.Right, func(e *syntax.Element) bool {
				return e.Use != nil && c.word(p.loop, e.Use.Word).String() == numberTerminal
			})
		})
		c.readsNumbers = &found
	}
	return *c.readsNumbers
}

// split returns the arguments of a use that are inherited, and those that are synthesized.
func (c *checker) split(s *symbol, use *syntax.Use, mayOmit bool) (inherited, synthesized []*syntax.Node) {
	if len(use.Args) == 0 && mayOmit {
		return nil, nil
	}
	if len(use.Args) != len(s.isInherited) {
		err := c.errorf(use.Word.Pos.Offset, "%s has %s, not %d", s.name, pluralAffixes(len(s.isInherited)), len(use.Args))
		if !s.isTerminal {
			err.Notef("that was settled on %s", c.LineOf(s.Pos))
		}
		return nil, nil
	}
	for i, arg := range use.Args {
		if s.isInherited[i] {
			inherited = append(inherited, arg.Tree())
		} else {
			synthesized = append(synthesized, arg.Tree())
		}
	}
	return inherited, synthesized
}

func pluralAffixes(n int) string {
	if n == 1 {
		return "1 affix"
	}
	return plural(n, "affixe")
}

func (c *checker) bind(p *production, node *syntax.Node, place affixPlace) {
	if node.Plain() == nil {
		c.errorf(node.At, "this affix gets its value from elsewhere, so it must be a name or _")
		return
	}
	name := c.name(p.loop, node.Plain())
	if _, ok := p.affixes[name]; ok {
		c.errorf(node.At, "the affix %s is defined twice; to require that two be equal, name them apart and use ==", name)
	} else if name != "_" {
		p.affixes[name] = place
	}
}

// bindInherited names the left side's inherited affixes, which are just below its right side.
func (c *checker) bindInherited(p *production) {
	inherited, _ := c.split(p.left, p.Rule.Left, false)
	for i, node := range inherited {
		c.bind(p, node, affixPlace{kind: p.left.Inherited[i], element: -1, height: i - len(inherited)})
	}
}

func (c *checker) bindContext(p *production) {
	for _, use := range p.Rule.After {
		w := c.word(p.loop, use.Word)
		if w.form != nameForm {
			c.errorf(w.at, "left context is a nonterminal; give %s a rule of its own, and name that", w)
			continue
		}
		s := c.nonterminal(w)
		if s == nil {
			continue
		}
		if slices.Contains(p.contexts, s) {
			c.errorf(w.at, "%s is named twice, and only the nearest one can be read", s.name)
		}
		p.contexts = append(p.contexts, s)
		inherited, synthesized := c.split(s, use, true)
		for i, node := range inherited {
			c.bind(p, node, affixPlace{kind: s.Inherited[i], element: -1, height: i - len(inherited), context: s})
		}
		for i, node := range synthesized {
			c.bind(p, node, affixPlace{kind: s.Synthesized[i], element: -1, height: i, context: s})
		}
	}
}

func (c *checker) addElement(p *production, e element) {
	inherited, synthesized := c.split(e.symbol, e.use, len(e.symbol.Inherited) == 0)
	if !c.areOnTop(p, inherited, e.symbol.Inherited) {
		p.add(element{word: e.word, use: e.use, marker: true, pushes: len(inherited)})
	}
	e.pushes = len(e.symbol.Synthesized)
	index := len(p.right)
	p.add(e)
	for i, node := range synthesized {
		c.bind(p, node, affixPlace{kind: e.symbol.Synthesized[i], element: index, height: p.right[index].height + i})
	}
	e.symbol.uses = append(e.symbol.uses, site{p, index})
}

// areOnTop reports whether inherited affixes are already where their nonterminal looks for them.
func (c *checker) areOnTop(p *production, args []*syntax.Node, kinds []Kind) bool {
	top := p.height(len(p.right))
	for i, node := range args {
		if node.Plain() == nil || c.word(p.loop, node.Plain()).form != nameForm {
			return false
		}
		place, ok := p.affixes[c.word(p.loop, node.Plain()).text]
		if !ok || place.context != nil || place.kind != kinds[i] || place.height != top-len(args)+i {
			return false
		}
	}
	return true
}
