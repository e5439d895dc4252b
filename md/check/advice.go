package check

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// Whatever a suggestion spells out must load when it is written into the description.

// An outline is a rule without its name, affixes and action.
type outline struct {
	left  string
	right []string
}

func (o outline) String() string {
	return strings.Join(append([]string{o.left, "->"}, o.right...), " ")
}

// outlineOf returns a rule's outline, with predicates before one of its symbols.
func (g *grammar) outlineOf(at lr.Item, predicates ...string) outline {
	right := slices.Insert(g.rightSide(at.Rule), at.Dot, predicates...)
	return outline{g.name(g.Grammar.Rules[at.Rule].Left), slices.DeleteFunc(right, func(word string) bool { return word == "" })}
}

func (g *grammar) symbolNamed(name string) (symbol *md.Symbol, ok bool) {
	if i := slices.IndexFunc(g.Grammar.Symbols, func(s lr.SymbolInfo) bool { return s.Name == name }); i >= 0 {
		return &g.Symbols[i], true
	}
	return nil, false
}

// stub writes out a new rule that can be pasted at the end of the description. If it should compute
// something, it fails when it is used. There is none where the author must say what is inherited.
func (g *grammar) stub(o outline) string {
	for _, name := range append([]string{o.left}, o.right...) {
		if s, ok := g.symbolNamed(name); ok && len(s.Inherited) > 0 {
			return ""
		}
	}
	kinds := []md.Kind{md.Operand}
	if s, ok := g.symbolNamed(o.left); ok {
		kinds = s.Synthesized
	}
	var values []string
	for _, kind := range kinds {
		values = append(values, map[bool]string{true: "false", false: "0"}[kind == md.Bool])
	}
	if len(values) > 0 {
		o.left += "(" + strings.Join(values, ", ") + ")"
	}
	name := g.newRuleName()
	if g.Machine == nil && len(values) == 0 {
		return fmt.Sprintf("rule %s: %s", name, o)
	}
	return fmt.Sprintf(`rule %s: %s { fail("%[1]s is not written") }`, name, o)
}

// newRuleName returns a name that no rule has, and no other stub.
func (g *grammar) newRuleName() string {
	for {
		g.stubs++
		name := fmt.Sprint("todo", g.stubs)
		if !slices.ContainsFunc(g.Grammar.Rules, func(r lr.Rule) bool { return r.Name == name }) {
			return name
		}
	}
}

// earlierTests returns a rule's guards from after a place, written as predicates, if they can all be asked at that place.
func (g *grammar) earlierTests(at lr.Item) (predicates []string, ok bool) {
	rule := &g.Grammar.Rules[at.Rule]
	for i, guard := range rule.Guards {
		if guard.At <= at.Dot || g.isLiteral(at.Rule, i) {
			continue
		}
		text := g.Rules[at.Rule].Guards[i].Text
		if g.needsMore(guard.Formula, len(g.affixesOf(rule.Right[at.Dot:guard.At]))) || g.namesAffixFrom(at, text) {
			return nil, false
		}
		if !strings.HasSuffix(text, "]") {
			text = "[" + text + "]"
		}
		predicates = append(predicates, text)
	}
	return predicates, true
}

// needsMore reports whether a guard reads the coming input, or one of so many affixes on top of the stack.
func (g *grammar) needsMore(f *lr.Formula, top int) bool {
	if f.Op != lr.Is {
		return slices.ContainsFunc(f.Args, func(arg *lr.Formula) bool { return g.needsMore(arg, top) })
	}
	atom := g.Atoms[f.Atom]
	return atom.Pattern != nil || contains(atom.Test, func(e *md.Expr) bool {
		id := e.Builtin()
		return id == builtin.Ahead || id == builtin.TopIs || id == builtin.Affix && int(e.Args[0].Value) <= top
	})
}

// namesAffixFrom reports whether a text has the name of an affix from a place on, even in a part that is constant.
func (g *grammar) namesAffixFrom(at lr.Item, text string) bool {
	names := g.Rules[at.Rule].Names.Right
	words := strings.FieldsFunc(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return slices.ContainsFunc(slices.Concat(names[min(at.Dot, len(names)):]...), func(name string) bool { return slices.Contains(words, name) })
}
