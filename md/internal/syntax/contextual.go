package syntax

import (
	"regexp"
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
)

// Four words begin a declaration only in some lines that they start, since such a line may also go on with a rule:
//
//	rule a: s -> "x"               rule a: s -> "x"
//	  option "y"                   option model = 70
//	  if n > 0 { emit nop }        if model < 40 { rule b: s -> "y" }

var contextual = wordSet("include option if lacks")

var (
	optionAhead  = regexp.MustCompile(`^option[ \t]+[\w.{}]+[ \t]*=`)
	includeAhead = regexp.MustCompile(`^include[ \t]*"`)
	lacksAhead   = regexp.MustCompile(`^lacks[ \t]*["\w{]`)
	lacksRule    = regexp.MustCompile(`\brule\s+[\w.{}]+\s*:\s*lacks\b`)
	includeRule  = regexp.MustCompile(`\brule\s+[\w.{}]+\s*:\s*include\b`)
)

// declares reports whether the word in hand, which stands where a declaration can, begins one.
func (s *scanner) declares(name string) bool {
	rest := s.text[s.at:]
	switch {
	case !contextual[name]:
		return keywords[name]
	case name == "if":
		return s.isTrial || s.isConditional()
	case len(s.tokens) == 0 || s.tokens[len(s.tokens)-1].Value == "}":
		return true
	case name == "option":
		return optionAhead.MatchString(rest)
	case name == "lacks":
		return lacksAhead.MatchString(rest) && s.mayLack()
	}
	return includeAhead.MatchString(rest) && !(s.ruleIsOpen && s.derivesInclude())
}

// mayLack reports whether the declaration before could not go on with the name lacks.
func (s *scanner) mayLack() bool {
	last := s.tokens[len(s.tokens)-1]
	if s.ruleIsOpen {
		if s.hasLacksRule == nil {
			s.hasLacksRule = new(lacksRule.MatchString(s.text))
		}
		return !*s.hasLacksRule
	}
	isOperator := last.Type == punctToken && !slices.Contains([]string{")", "{", ";"}, last.Value)
	return !isOperator && last.Type != keywordToken && last.Type != reservedToken && !slices.Contains([]string{"left", "right", "nonassoc"}, s.declaration)
}

// derivesInclude reports whether the file has a nonterminal of that name.
func (s *scanner) derivesInclude() bool {
	if s.hasIncludeRule == nil {
		s.hasIncludeRule = new(includeRule.MatchString(s.text))
	}
	return *s.hasIncludeRule
}

// isConditional looks ahead from an `if`. That of a spelling has no block. That of a rule has at most an action,
// in which nothing looks like a declaration, and no else.
func (s *scanner) isConditional() bool {
	trial := &scanner{file: s.file, from: s.from, text: s.text, at: s.at + len("if"), isTrial: true}
	trial.add(reservedToken, "if", 0)
	hasBlock := false
	for trial.at < len(trial.text) {
		before, wasInside := len(trial.tokens), len(trial.open) > 0
		if trial.next() != nil || trial.weight > maxTokens {
			break
		} else if len(trial.tokens) == before {
			continue
		}
		switch last := trial.tokens[len(trial.tokens)-1]; {
		case wasInside:
			if hasBlock && endsInDeclaration(trial.tokens) {
				return true
			}
		case last.Value == "else":
			return hasBlock
		case hasBlock || last.Type == keywordToken:
			return !s.ruleIsOpen
		case last.Value == "{":
			if hasBlock = true; !s.ruleIsOpen {
				return true
			}
		}
	}
	return !s.ruleIsOpen
}

// endsInDeclaration reports whether the last tokens of a block cannot be the start of a statement, and can be of a declaration.
func endsInDeclaration(tokens []lexer.Token) bool {
	if len(tokens) < 3 {
		return false
	}
	before, word, after := tokens[len(tokens)-3], tokens[len(tokens)-2], tokens[len(tokens)-1]
	return (before.Value == "{" || before.Value == ";") && (keywords[word.Value] || contextual[word.Value]) && word.Type == nameToken &&
		(after.Value == "{" || slices.Contains([]lexer.TokenType{nameToken, stringToken, intToken}, after.Type))
}
