package md

import (
	"go/token"
	"strings"

	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/internal/syntax"
	"github.com/affix/affix/md/lr"
)

// shiftPredicate is LAshift: it holds when one of its patterns matches the coming input.
func (s *scope) shiftPredicate(patterns []*syntax.Pattern) *lr.Formula {
	either := &lr.Formula{Op: lr.Or}
	for _, pattern := range patterns {
		f := s.pattern(pattern)
		if pattern.Negated {
			f = not(f)
		}
		either.Args = append(either.Args, f)
	}
	return either
}

// coercePredicate is LAcoerce(!p, !q): it holds unless the operand on
// the stack and the coming operand are a p and a q, in either order.
func (s *scope) coercePredicate(p *production, predicate placedPredicate) *lr.Formula {
	patterns := predicate.Patterns
	malformed := len(patterns) != 2
	for _, pattern := range patterns {
		malformed = malformed || !pattern.Negated || len(pattern.Parts) != 1 || pattern.Parts[0].Test != nil
	}
	if malformed || predicate.before == 0 {
		s.errorf(predicate.Pos.Offset, "LAcoerce follows an operand and takes two negated tests, as in `byte LAcoerce(!1, !temporary)`")
		return &lr.Formula{Op: lr.And}
	}
	pair := func(onStack, coming *syntax.Pattern) *lr.Formula {
		top := s.topOperand(p.right[predicate.before-1], s.word(s.loop, onStack.Parts[0].Word))
		return &lr.Formula{Op: lr.And, Args: []*lr.Formula{top, s.pattern(coming)}}
	}
	return not(&lr.Formula{Op: lr.Or, Args: []*lr.Formula{pair(patterns[0], patterns[1]), pair(patterns[1], patterns[0])}})
}

// topOperand tests the symbol on top of the stack: by its first affix or, for a terminal, by what it covers.
func (s *scope) topOperand(top element, w word) *lr.Formula {
	if w.form == stringForm || w.form == numberForm && !s.numbersHaveValues() {
		first, last := s.knownTerminals(w)
		return s.atom(lr.Atom{Name: "top is " + w.String()}, &Atom{Test: builtinCall(builtin.TopIs, literal(Int, first), literal(Int, last))})
	}
	if s.isBareTemporary(w) {
		isToken := builtinCall(builtin.TopIs, literal(Int, 1), literal(Int, s.Grammar.Terminals-1))
		return not(s.atom(lr.Atom{Name: "top is one token"}, &Atom{Test: isToken}))
	}
	if top.pushes == 0 || top.marker {
		s.errorf(w.at, "%s has no affix for %s to test", top.word, w)
		return &lr.Formula{Op: lr.And}
	}
	operand := fromAffix(builtinCall(builtin.Affix, literal(Int, top.pushes)), top.symbol.Synthesized[0])
	return s.formula(s.operandTest(w, operand))
}

// isBareTemporary reports whether w is `temporary` in a bare grammar, where it means an operand of several tokens.
func (s *scope) isBareTemporary(w word) bool {
	_, isAffix := s.aliases[w.text]
	return s.Machine == nil && w.text == "temporary" && s.globals[w.text] == nil && !isAffix
}

func (c *checker) numbersHaveValues() bool { return c.Machine != nil || c.hasNumberTerminal() }

func (s *scope) knownTerminals(w word) (first, last lr.Symbol) {
	if first, last = s.terminalRange(w); first > last {
		s.errorf(w.at, "no rule has the terminal %s%s", w, didYouMean(w.String(), s.terminalWords))
	}
	return first, last
}

// operandTest applies a number, an affix, a mode or a predicate to an operand.
func (s *scope) operandTest(w word, operand *Expr) *Expr {
	args := []argument{{operand, w.at}}
	g := s.globals[w.text]
	switch _, isAffix := s.aliases[w.text]; {
	case w.form == numberForm || isAffix:
		if other := s.plain(w); other.Kind == operand.Kind || other.Kind == Int && operand.Kind == Operand {
			return s.equal(operand, other, w.at)
		}
	case g != nil && g.routine != nil:
		return s.convert(s.call(g.routine, args, w.at), Bool, w.at)
	case g != nil && g.value.Kind == ModeName:
		return builtinCall(builtin.IsMode, operand, g.value)
	case overloads[w.text] != nil:
		return s.convert(s.builtin(w.text, args, w.at), Bool, w.at)
	case g == nil && w.form == nameForm:
		return s.undefined(w.text, w.at)
	}
	s.errorf(w.at, "%s cannot test an operand: expected a number, an affix, a mode or a predicate", w)
	return bad
}

func (s *scope) pattern(pattern *syntax.Pattern) *lr.Formula {
	var words []word
	var tests []*syntax.Word
	for _, part := range pattern.Parts {
		words, tests = append(words, s.word(s.loop, part.Word)), append(tests, part.Test)
	}
	return s.lookahead(words, tests)
}

// lookahead makes the atom that says the coming input begins with the words.
func (s *scope) lookahead(words []word, tests []*syntax.Word) *lr.Formula {
	const longest = 100
	if len(words) > longest {
		s.errorf(words[longest].at, "a pattern may have at most %d parts", longest)
		return &lr.Formula{Op: lr.And}
	}
	meaning := &Atom{Test: boolLiteral(true)}
	var names []string
	position := literal(Int, 0)
	for i, w := range words {
		part, name := s.patternPart(w, tests[i], position)
		meaning.Pattern, names = append(meaning.Pattern, part), append(names, name)
		if !part.Whole {
			meaning.Test = binary(token.LAND, Bool, meaning.Test, builtinCall(builtin.Sees, position, literal(Int, part.First), literal(Int, part.Last)))
			position = binary(token.ADD, Int, position, literal(Int, 1))
		} else {
			position = builtinCall(builtin.Skip, position)
		}
		if part.Test != nil {
			meaning.Test = binary(token.LAND, Bool, meaning.Test, part.Test)
		}
	}
	shape := lr.Atom{Name: "LAshift(" + strings.Join(names, " ") + ")"}
	if first := meaning.Pattern[0]; !first.Whole {
		shape.On = []lr.Symbol{}
		for terminal := first.First; terminal <= first.Last; terminal++ {
			shape.On = append(shape.On, terminal)
		}
		shape.Exact = len(words) == 1 && first.Test == nil
		if len(words) == 1 && first.Number != nil {
			shape.Group = s.groupOf(first.Test)
		}
	}
	return s.atom(shape, meaning)
}

// patternPart also returns a name for the part that does not depend on the rule's own names.
func (s *scope) patternPart(w word, test *syntax.Word, position *Expr) (PatternPart, string) {
	operand := fromAffix(ahead(position), s.defaultKind())
	testName := func(w word) string {
		if a, ok := s.aliases[w.text]; ok && a.value != nil {
			return s.readable(a.value)
		}
		return w.text
	}
	if w.form == nameForm {
		if test != nil {
			s.errorf(test.Pos.Offset, "only a terminal can have a test in brackets")
		}
		if w.text == "_" {
			return PatternPart{Whole: true}, w.text
		}
		if s.isBareTemporary(w) {
			end := builtinCall(builtin.Skip, position)
			return PatternPart{Whole: true, Test: binary(token.GTR, Bool, binary(token.SUB, Int, end, position), literal(Int, 1))}, w.text
		}
		return PatternPart{Whole: true, Test: s.operandTest(w, operand)}, testName(w)
	}
	var part PatternPart
	part.First, part.Last = s.knownTerminals(w)
	switch {
	case test != nil:
		tested := s.word(s.loop, test)
		part.Test = s.operandTest(tested, operand)
		return part, w.String() + "(" + testName(tested) + ")"
	case w.form == numberForm && s.numbersHaveValues():
		n := parseNumber(w.text)
		part.Test, part.Number = s.operandTest(w, operand), &n
	}
	return part, w.String()
}
