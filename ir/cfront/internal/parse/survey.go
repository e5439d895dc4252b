package parse

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// maxChain bounds the operators, labels and statements that enclose one point of a program.
const maxChain = 10_000

// These names mark places in the text that is surveyed.
const (
	attributeMark  = "__affix_attribute"
	directiveEnd   = "__affix_done"
	directiveStart = "__affix_directive"
	conditionStart = "__affix_if"
	conditionEnd   = "__affix_then"
)

// A surveyor is written the preprocessor's output, a token at a time. It overestimates
// how deep the syntax tree will be, since the parser and all that follows recurse on it.
// It also refuses the attributes that are neither harmless nor honoured, and notes what the parser does not tell.
type surveyor struct {
	levels    []level // one for the file, and one for each open bracket
	previous  string
	attribute int       // the number of levels at which names are attributes, or 0
	condition *surveyor // of the #if whose expression is passing
	option    bool      // the attribute in hand is optimize
	honoured  []string  // each section or interrupt attribute, as it is spelled

	reached   map[int][]string  // the operands of each directive
	directive []string          // the tokens of the one that is passing
	tags      map[string]string // struct, union or enum
	typedefs  map[string]bool   // more or less
	typedef   int               // the number of levels at the typedef that is passing, or 0
}

type level struct {
	outer                 int // the chain outside the bracket
	operators, statements int
	questions             int // each ? that awaits its :
}

func (l *level) chain() int { return l.outer + l.operators + l.statements }

func newSurveyor() *surveyor {
	return &surveyor{levels: []level{{}}, reached: map[int][]string{}, tags: map[string]string{}, typedefs: map[string]bool{}}
}

func (s *surveyor) Write(text []byte) (int, error) {
	token := strings.TrimSpace(string(text))
	switch {
	case token == "":
		return len(text), nil
	case s.directive != nil || token == directiveStart:
		s.noteDirective(token)
		return len(text), nil
	case token == conditionEnd:
		s.condition = nil
		return len(text), nil
	case token == conditionStart:
		s.condition = newSurveyor()
		return len(text), nil
	case s.condition != nil:
		return s.condition.Write(text)
	}
	if err := s.checkAttribute(token); err != nil {
		return 0, err
	}
	s.noteName(token)
	s.count(token)
	if len(s.levels) > maxNesting || s.levels[len(s.levels)-1].chain() > maxChain {
		return 0, refusal{message: nestedTooDeeply}
	}
	s.previous = token
	return len(text), nil
}

func isWord(token string) bool { return token[0] == '_' || unicode.IsLetter(rune(token[0])) }

func (s *surveyor) noteDirective(token string) {
	if token != directiveEnd || len(s.directive) < 2 {
		s.directive = append(s.directive, token)
		return
	}
	id, _ := strconv.Atoi(s.directive[1])
	operands := s.directive[2:]
	if before, again := s.reached[id]; again && !slices.Equal(before, operands) {
		operands = nil
	}
	s.reached[id], s.directive = operands, nil
}

func (s *surveyor) checkAttribute(token string) error {
	switch name := AttributeName(token); {
	case token == "[" && s.previous == "[":
		return refusal{"attributes in [[ ]] are not supported", "[["}
	case s.attribute == 0:
	case len(s.levels) > s.attribute:
		if s.option && meaningfulOption.MatchString(token) {
			return refusal{"the option " + token + " is not supported", token}
		}
	case token == "(" && AttributeName(s.previous) == Interrupt:
		return refusal{"the attribute interrupt takes no arguments", s.previous}
	case token != "(" && AttributeName(s.previous) == Section:
		return refusal{"the attribute section needs a name, in quotes and parentheses", s.previous}
	case !isWord(token):
	case slices.Contains(honouredAttributes, name):
		s.honoured, s.option = append(s.honoured, token), false
	case slices.Contains(harmlessAttributes, name):
		s.option = name == "optimize"
	default:
		return refusal{"the attribute " + name + " is not supported", token}
	}
	return nil
}

func (s *surveyor) noteName(token string) {
	switch depth := len(s.levels); {
	case token == "typedef":
		s.typedef = depth
	case token == ";" && depth == s.typedef:
		s.typedef = 0
	case !isWord(token):
	case s.previous == "struct" || s.previous == "union" || s.previous == "enum":
		s.tags[token] = s.previous
	case depth == s.typedef || s.typedef > 0 && s.previous == "*":
		s.typedefs[token] = true
	}
}

func (s *surveyor) count(token string) {
	l := &s.levels[len(s.levels)-1]
	if (s.previous == ";" || s.previous == "}" && isWord(token)) && token != "else" {
		if l.operators, l.questions = 0, 0; token != "while" {
			l.statements = 0
		}
	}
	switch token {
	case attributeMark:
		s.attribute = len(s.levels) + 1
	case "__attribute__", "__attribute": // the program has kept the macro from applying
		s.attribute = len(s.levels) + 2
	case "(", "[", "{":
		if token != "{" {
			l.operators++
		}
		s.levels = append(s.levels, level{outer: l.chain()})
	case ")", "]", "}":
		if s.levels = s.levels[:max(len(s.levels)-1, 1)]; len(s.levels) < s.attribute {
			s.attribute = 0
		}
	case ",":
		if l.questions == 0 {
			l.operators = 0
		}
	case "if", "while", "for", "do", "switch":
		l.statements++
	case "?":
		l.operators++
		l.questions++
	case ":":
		if l.questions > 0 {
			l.questions--
		} else {
			l.statements++
		}
	default:
		if token == "sizeof" || strings.HasPrefix(token, "__real") || strings.HasPrefix(token, "__imag") ||
			strings.ContainsAny(token[:1], "+-*/%&|^~!<>=.") {
			l.operators++
		}
	}
}
