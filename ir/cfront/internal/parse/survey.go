package parse

import (
	"slices"
	"strings"
	"unicode"
)

// maxChain bounds the operators, labels and statements that enclose one point of a program.
const maxChain = 10_000

// These names mark places in the text that is surveyed.
const (
	attributeMark  = "__affix_attribute"
	conditionStart = "__affix_if"
	conditionEnd   = "__affix_then"
)

// These attributes change what a program means. All others are ignored.
var refusedAttributes = strings.Fields(`packed aligned mode vector_size transparent_union scalar_storage_order ms_struct
	cleanup constructor destructor alias ifunc weak weakref section naked interrupt regparm ms_abi`)

// A surveyor is written the preprocessor's output, a token at a time. It overestimates
// how deep the syntax tree will be, since the parser and all that follows recurse on it.
type surveyor struct {
	levels    []level // one for the file, and one for each open bracket
	previous  string
	attribute int       // the number of levels at which names are attributes, or 0
	condition *surveyor // of the #if whose expression is passing
}

type level struct {
	outer                 int // the chain outside the bracket
	operators, statements int
	questions             int // each ? that awaits its :
}

func (l *level) chain() int { return l.outer + l.operators + l.statements }

func newSurveyor() *surveyor { return &surveyor{levels: []level{{}}} }

func (s *surveyor) Write(text []byte) (int, error) {
	token := strings.TrimSpace(string(text))
	switch {
	case token == "":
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
	if name := strings.Trim(token, "_"); len(s.levels) == s.attribute && slices.Contains(refusedAttributes, name) {
		return 0, refusal{"the attribute " + name + " is not supported", token}
	}
	s.count(token)
	if len(s.levels) > maxNesting || s.levels[len(s.levels)-1].chain() > maxChain {
		return 0, refusal{message: nestedTooDeeply}
	}
	s.previous = token
	return len(text), nil
}

func (s *surveyor) count(token string) {
	l := &s.levels[len(s.levels)-1]
	isWord := token[0] == '_' || unicode.IsLetter(rune(token[0]))
	if (s.previous == ";" || s.previous == "}" && isWord) && token != "else" {
		if l.operators, l.questions = 0, 0; token != "while" {
			l.statements = 0
		}
	}
	switch token {
	case attributeMark:
		s.attribute = len(s.levels) + 1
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
