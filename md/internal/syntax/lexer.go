package syntax

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/affix/affix/ir/source"
)

// Limits keep the recursive parser and checker quick, and far from the end of the stack.
const (
	maxFileSize  = 4 << 20
	maxTokens    = 250_000 // by weight
	maxNesting   = 100     // brackets, braces and choices inside one another
	maxOperators = 1000    // in one expression
)

// weight counts a token, and a long one as several: it may be a template, with code inside.
func weight(token lexer.Token) int { return 1 + len(token.Value)/16 }

// Weight measures the work of checking some tokens.
func Weight(tokens []lexer.Token) (total int) {
	for _, token := range tokens {
		total += weight(token)
	}
	return total
}

const (
	keywordToken  lexer.TokenType = iota + 1 // begins a declaration
	reservedToken                            // may not be a name
	nameToken
	intToken
	stringToken
	suffixToken // the types after a terminal's closing quote
	punctToken
)

// A keyword is one only where a declaration can begin, so `instruction` may also name a nonterminal.
var keywords = wordSet("rule start left right nonassoc expect nonterminal for action function predicate extern " +
	"machine register class flags type convention syntax tools mode instruction")

var reserved = wordSet("if else for in is emit after prec cost LAshift LAcoerce")

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	namePattern   = regexp.MustCompile(`^(?:\{\w+\}|[A-Za-z_])(?:\.?\w|\.?\{\w+\})*`)
	suffixPattern = regexp.MustCompile(`^(?:\.[A-Za-z_]\w*)+`)
	longPuncts    = []string{"->", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", ".."}
	typeset       = map[rune]string{'→': "->", '⟶': "->", '¬': "!", '−': "-"}
)

const shortPuncts = "(){}[],;:=+-*/%&|^~!<>?"

type scanner struct {
	file   *source.File
	text   string
	from   int // where text starts in file
	at     int
	tokens []lexer.Token
	weight int

	open                         []bracket
	declaration                  string // the keyword of the one in hand
	canDeclare                   bool
	ruleIsOpen                   bool  // that is a rule, with no condition or action yet
	isTrial                      bool  // the scanner only looks ahead for another
	hasIncludeRule, hasLacksRule *bool // once known
	operators                    int
	choices                      int
}

type bracket struct {
	text      byte
	offset    int
	declares  string // the keyword of the loop or conditional whose declarations it holds
	operators int    // of the expression around it
}

// scan splits the text into tokens. Inside a block, a line end that can end a statement becomes ";".
func (s *scanner) scan() ([]lexer.Token, *source.Error) {
	file, from := s.file, s.from
	for s.at < len(s.text) {
		err := s.next()
		if s.weight > maxTokens {
			err = s.errorf("a description may have at most %d tokens, with all that it includes", maxTokens)
		}
		if err != nil {
			err.Pos.Offset += int32(from)
			return nil, err
		}
	}
	if len(s.open) > 0 {
		last := s.open[len(s.open)-1]
		return nil, source.Errorf(file.At(from+last.offset), "this %c is never closed", last.text)
	}
	s.tokens = append(s.tokens, lexer.EOFToken(lexer.Position{Offset: len(strings.TrimRightFunc(s.text, unicode.IsSpace))}))
	for i := range s.tokens {
		s.tokens[i].Pos.Offset += from
	}
	return s.tokens, nil
}

// End returns the position just past d's last token.
func (d *Declaration) End(files *Files) source.Pos {
	last := d.Tokens[len(d.Tokens)-1]
	pos := files.At(last.Pos.Offset)
	file, at := pos.File, int(pos.Offset)
	// A number and a typeset mark have values that differ from their text.
	if last.Type == intToken {
		return file.At(at + wordLength(file.Text[at:]))
	}
	if r, width := utf8.DecodeRune(file.Text[at:]); typeset[r] != "" {
		return file.At(at + width)
	}
	return file.At(at + len(last.Value))
}

func (s *scanner) errorf(format string, args ...any) *source.Error {
	return source.Errorf(s.file.At(s.at), format, args...)
}

func (s *scanner) add(kind lexer.TokenType, value string, length int) {
	s.tokens = append(s.tokens, lexer.Token{Type: kind, Value: value, Pos: lexer.Position{Offset: s.at, Line: 1, Column: s.at + 1}})
	s.weight += weight(s.tokens[len(s.tokens)-1])
	s.at += length
	s.canDeclare = false
}

func (s *scanner) atTopLevel() bool { return len(s.open) == 0 || s.open[len(s.open)-1].declares != "" }

func (s *scanner) next() *source.Error {
	rest := s.text[s.at:]
	r, width := utf8.DecodeRuneInString(rest)
	switch {
	case r == '\n':
		s.endLine()
	case unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b':
		s.at += width
	case r == '#':
		line, _, _ := strings.Cut(rest, "\n")
		s.at += len(line)
	case r == '"':
		return s.scanString(rest)
	case r >= '0' && r <= '9':
		return s.scanInt(rest)
	case typeset[r] != "":
		return s.punct(typeset[r], width)
	case r == '“' || r == '”' || r == '\'' || r == '‘' || r == '’':
		return s.errorf(`%c does not quote here; write terminals and text in straight double quotes, as "+"`, r)
	default:
		if name := matchName(rest); name != "" {
			s.word(name)
			return nil
		}
		return s.scanPunct(rest, r)
	}
	return nil
}

// matchName takes the regular expression's time only over names with something pasted in.
func matchName(text string) string {
	n := 0
	for n < len(text) && (isWordByte(text[n]) || n > 0 && text[n] == '.' && n+1 < len(text) && isWordByte(text[n+1])) {
		n++
	}
	if rest := text[n:]; strings.HasPrefix(rest, "{") || strings.HasPrefix(rest, ".{") {
		return namePattern.FindString(text)
	}
	return text[:n]
}

func wordLength[Text string | []byte](text Text) (n int) {
	for n < len(text) && isWordByte(text[n]) {
		n++
	}
	return n
}

func isWordByte(c byte) bool {
	return c == '_' || c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z'
}

func (s *scanner) endLine() {
	if s.atTopLevel() {
		s.canDeclare = true
	} else if last := s.tokens[len(s.tokens)-1]; s.open[len(s.open)-1].text == '{' &&
		(last.Type != punctToken || last.Value == ")" || last.Value == "}") {
		s.operators, s.choices = 0, 0
		s.add(punctToken, ";", 0)
	}
	s.at++
}

func (s *scanner) word(name string) {
	kind := nameToken
	switch {
	case s.canDeclare && s.declares(name):
		kind, s.declaration, s.operators, s.choices = keywordToken, name, 0, 0
		s.ruleIsOpen = name == "rule"
	case reserved[name]:
		kind, s.ruleIsOpen = reservedToken, s.ruleIsOpen && name != "if"
		s.operators++
		if last := len(s.tokens) - 1; name == "else" && last >= 0 && s.tokens[last].Value == ";" {
			s.tokens = s.tokens[:last]
		}
	}
	s.add(kind, name, len(name))
}

func (s *scanner) scanString(rest string) *source.Error {
	quoted, err := strconv.QuotedPrefix(rest)
	if err != nil {
		return s.errorf("this string is not closed on its line, or has a bad escape")
	}
	if err := s.file.CheckLiteral(s.from+s.at, s.from+s.at+len(quoted)); err != nil {
		err.Pos.Offset -= int32(s.from) // scan adds it
		return err
	}
	s.add(stringToken, quoted, len(quoted))
	if rest = rest[len(quoted):]; strings.HasPrefix(rest, ".") {
		if suffix := suffixPattern.FindString(rest); suffix != "" {
			s.add(suffixToken, suffix, len(suffix))
		}
	}
	return nil
}

func (s *scanner) scanInt(rest string) *source.Error {
	n := wordLength(rest)
	value, err := strconv.ParseUint(rest[:n], 0, 64)
	if err != nil {
		return s.errorf("%s is not a number of at most 64 bits", rest[:n])
	}
	s.add(intToken, strconv.FormatInt(int64(value), 10), n)
	return nil
}

func (s *scanner) scanPunct(rest string, r rune) *source.Error {
	for _, punct := range longPuncts {
		if strings.HasPrefix(rest, punct) {
			return s.punct(punct, len(punct))
		}
	}
	if !strings.ContainsRune(shortPuncts, r) {
		return s.errorf("the character %q has no meaning here", r)
	}
	return s.punct(rest[:1], 1)
}

func (s *scanner) punct(text string, length int) *source.Error {
	switch text {
	case "(", "[", "{":
		declares := ""
		if text == "{" {
			s.operators, s.ruleIsOpen = 0, false
			if (s.declaration == "for" || s.declaration == "if") && s.atTopLevel() {
				declares = s.declaration
			}
		}
		s.open = append(s.open, bracket{text[0], s.at, declares, s.operators})
	case ")", "]", "}":
		last := len(s.open) - 1
		if last < 0 || strings.IndexByte("([{", s.open[last].text) != strings.Index(")]}", text) {
			return s.unmatched(text)
		}
		if declares := s.open[last].declares; declares != "" {
			s.declaration, s.ruleIsOpen = declares, false // for an else
		}
		s.open = s.open[:last]
	case ";", ",":
		s.ruleIsOpen = s.ruleIsOpen && text == ","
		if s.operators = 0; len(s.open) > 0 {
			s.operators = s.open[len(s.open)-1].operators
		}
	case "?":
		s.choices++
	default:
		s.operators++
	}
	if len(s.open) > maxNesting || s.choices > maxNesting {
		return s.errorf("this is nested more than %d deep", maxNesting)
	}
	if s.operators > maxOperators {
		return s.errorf("an expression may have at most %d operators", maxOperators)
	}
	s.add(punctToken, text, length)
	s.canDeclare = s.atTopLevel() && (text == ";" || text == "{" || text == "}")
	return nil
}

func (s *scanner) unmatched(text string) *source.Error {
	if len(s.open) == 0 {
		return s.errorf("this %s closes nothing", text)
	}
	last := s.open[len(s.open)-1]
	return source.Errorf(s.file.At(last.offset), "this %c is closed by a %s", last.text, text)
}
