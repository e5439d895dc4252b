package burg

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/affix/affix/ir/source"
)

// A scanner reads words from a file. After its first error it reads nothing more.
type scanner struct {
	file *source.File
	text string
	at   int
	err  *source.Error
}

var (
	namePattern     = regexp.MustCompile(`^[A-Za-z_]\w*`)
	numberPattern   = regexp.MustCompile(`^\d+`)
	templatePattern = regexp.MustCompile(`^"(?:[^"\\\n]|\\.)*"`)
)

func (s *scanner) failAt(pos source.Pos, format string, args ...any) {
	if s.err == nil {
		s.err, s.at = source.Errorf(pos, format, args...), len(s.text)
	}
}

// pos passes over space, comments and C sections, and returns where the next word is.
func (s *scanner) pos() source.Pos {
	for {
		s.at = len(s.text) - len(strings.TrimLeft(s.text[s.at:], " \t\r\n\f"))
		if !s.skipBetween("%{", "\n%}") && !s.skipBetween("/*", "*/") {
			return s.file.At(s.at)
		}
	}
}

func (s *scanner) skipBetween(opening, closing string) bool {
	rest, ok := strings.CutPrefix(s.text[s.at:], opening)
	if !ok {
		return false
	}
	if _, after, ok := strings.Cut(rest, closing); ok {
		s.at = len(s.text) - len(after)
	} else {
		s.failAt(s.file.At(s.at), "this %s is never closed by %s", opening, strings.TrimSpace(closing))
	}
	return true
}

func (s *scanner) rest() string { return s.text[s.pos().Offset:] }

func (s *scanner) accept(word string) bool {
	found := strings.HasPrefix(s.rest(), word)
	if found {
		s.at += len(word)
	}
	return found
}

func (s *scanner) expect(word string) {
	if !s.accept(word) {
		s.expected(strconv.Quote(word))
	}
}

func (s *scanner) expected(what string) {
	rest := s.rest()
	if rest == "" {
		s.failAt(s.file.At(len(strings.TrimRight(s.text, " \t\r\n\f"))), "expected %s, and the file ends", what)
		return
	}
	first, _ := utf8.DecodeRuneInString(rest)
	found := fmt.Sprintf("%q", string(first))
	if name := namePattern.FindString(rest); name != "" {
		found = name
	}
	s.failAt(s.pos(), "expected %s, not %s", what, found)
}

func (s *scanner) take(form *regexp.Regexp, what string) string {
	word := form.FindString(s.rest())
	if s.at += len(word); word == "" {
		s.expected(what)
	}
	return word
}

func (s *scanner) number(what string) int {
	pos := s.pos()
	return s.convert(s.take(numberPattern, what), pos)
}

func (s *scanner) convert(digits string, pos source.Pos) int {
	n, err := strconv.ParseInt(digits, 10, 32)
	if err != nil {
		s.failAt(pos, "%s is too large", digits)
	}
	return int(n)
}

func (s *scanner) restOfLine() string {
	line, _, _ := strings.Cut(s.text[s.at:], "\n")
	s.at += len(line)
	return strings.TrimSpace(line)
}
