package ir

import (
	"bytes"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/affix/affix/ir/source"
)

// A scanner reads the pieces of IR text on demand. It reports a fault
// by a panic with a *source.Error, which Parse recovers.
type scanner struct {
	file  *source.File
	text  []byte
	at    int
	words wordTable
}

type charClass uint8

const (
	letterChar charClass = 1 << iota
	digitChar
	dotChar
	operatorChar
	skipChar // may begin white space or a comment

	nameChar = letterChar | digitChar | dotChar
)

var classOf = func() (classes [256]charClass) {
	for class, chars := range map[charClass]string{
		letterChar:   "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_",
		digitChar:    "0123456789",
		dotChar:      ".",
		operatorChar: "@~+-*/%&|^<>=!",
		skipChar:     " \t\r\f\v#\xc2\xe1\xe2\xe3",
	} {
		for _, c := range []byte(chars) {
			classes[c] = class
		}
	}
	return classes
}()

func isName(text string) bool {
	for i := range len(text) {
		if classOf[text[i]]&nameChar == 0 {
			return false
		}
	}
	return text != "" && classOf[text[0]] == letterChar
}

func (s *scanner) fail(at int, format string, args ...any) {
	panic(source.Errorf(s.file.At(at), format, args...))
}

// byteAt returns the byte at an offset. Past the end of the text there are line ends.
func (s *scanner) byteAt(at int) byte {
	if uint(at) < uint(len(s.text)) {
		return s.text[at]
	}
	return '\n'
}

func (s *scanner) done() bool { return s.at >= len(s.text) }

// peek moves past white space and a comment, and returns the next byte.
func (s *scanner) peek() byte {
	if s.byteAt(s.at) == ' ' {
		s.at++
	}
	for {
		c := s.byteAt(s.at)
		switch {
		case classOf[c] != skipChar:
			return c
		case c == '#':
			s.at = s.lineEnd(s.at)
		case c < utf8.RuneSelf:
			s.at++
		default:
			r, size := utf8.DecodeRune(s.text[s.at:])
			if !unicode.Is(unicode.Zs, r) {
				return c
			}
			s.at += size
		}
	}
}

// next returns the offset of the next token.
func (s *scanner) next() int {
	s.peek()
	return s.at
}

func (s *scanner) lineEnd(at int) int {
	if n := bytes.IndexByte(s.text[at:], '\n'); n >= 0 {
		return at + n
	}
	return len(s.text)
}

func (s *scanner) accept(c byte) bool {
	if s.peek() != c || s.done() {
		return false
	}
	s.at++
	return true
}

func (s *scanner) acceptText(text string) bool {
	end := s.next() + len(text)
	if end > len(s.text) || string(s.text[s.at:end]) != text {
		return false
	}
	if classOf[text[len(text)-1]] == letterChar && classOf[s.byteAt(end)]&nameChar != 0 {
		return false
	}
	s.at = end
	return true
}

func (s *scanner) expect(c byte) {
	if !s.accept(c) {
		s.expected(strconv.Quote(string(c)))
	}
}

func (s *scanner) expected(what string) {
	c := s.peek()
	at, found := s.at, ""
	switch {
	case s.done():
		found = "the end of the file"
	case c == '\n':
		found = "the end of the line"
	case classOf[c]&(nameChar|operatorChar) != 0:
		found = strconv.Quote(s.word().text)
	default:
		r, _ := utf8.DecodeRune(s.text[at:])
		found = strconv.Quote(string(r))
	}
	s.fail(at, "expected %s, found %s", what, found)
}

// skipLines moves past line ends, where a list may go on.
func (s *scanner) skipLines() {
	for s.accept('\n') {
	}
}

// comma reads the comma between two items of a list, if it is there.
func (s *scanner) comma() bool {
	if !s.accept(',') {
		return false
	}
	s.skipLines()
	return true
}

// skipSeparators moves to the start of the next statement or declaration.
func (s *scanner) skipSeparators() {
	for c := s.peek(); (c == '\n' || c == ';') && !s.done(); c = s.peek() {
		s.at++
	}
}

func (s *scanner) atStatementEnd() bool {
	c := s.peek()
	return c == '\n' || c == ';' || c == '}'
}

func (s *scanner) endStatement() {
	if !s.atStatementEnd() {
		s.expected("the end of the statement")
	}
}

// skipTo moves to the next byte in stops that is outside comments and quotes, or to the end.
func (s *scanner) skipTo(stops *[256]bool) {
	for text := s.text; ; {
		at := s.at
		for at < len(text) && !stops[text[at]] {
			at++
		}
		s.at = at
		switch s.byteAt(at) {
		case '#':
			s.at = s.lineEnd(at)
		case '\'', '"':
			s.quoted()
		default:
			return
		}
	}
}

// skipBody is skipTo(&bodyStops). It runs before the work can be shared out, and most bodies have no other stop than their end.
func (s *scanner) skipBody() {
	body, _, closed := bytes.Cut(s.text[s.at:], []byte("}"))
	has := func(c byte) bool { return bytes.IndexByte(body, c) >= 0 }
	if closed && !has('#') && !has('\'') && !has('"') && !has('{') {
		s.at += len(body)
	}
	s.skipTo(&bodyStops)
}

var (
	bodyStops      = [256]bool{'#': true, '\'': true, '"': true, '}': true, '{': true}
	statementStops = [256]bool{'#': true, '\'': true, '"': true, '\n': true, ';': true, ',': true, '(': true}
)

// word reads a run of operator characters and then a run of name characters.
func (s *scanner) word() *word {
	text, start, at := s.text, s.at, s.at
	if s.byteAt(at) == ':' {
		at++
	}
	for at < len(text) && classOf[text[at]] == operatorChar {
		at++
	}
	for at < len(text) && classOf[text[at]]&nameChar != 0 {
		at++
	}
	s.at = at
	return s.words.intern(text[start:at])
}

// name reads a name, whatever else the word may mean.
func (s *scanner) name(what string) *word {
	if classOf[s.peek()] != letterChar {
		s.expected(what)
	}
	return s.word()
}

func (s *scanner) typeName() Type {
	at := s.next()
	return s.typeNamed(at, s.name("a type").text)
}

func (s *scanner) typeNamed(at int, name string) Type {
	t, ok := TypeNamed(name)
	if !ok {
		hint := suggest(name, typeNames[Byte:])
		if hint == "" {
			hint = "; the types are byte, word, long, quad, float, double and ptr"
		}
		s.fail(at, "unknown type %q%s", name, hint)
	}
	return t
}
