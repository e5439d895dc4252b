package parse

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/ir/source"
)

// maxNesting bounds brackets within brackets, and #if within #if.
const maxNesting = 1000

const nestedTooDeeply = "this is nested too deeply"

var (
	nonBreakingSpace = []byte("\u00a0")
	directiveName    = regexp.MustCompile(`^#(?:\s|\\\n|/\*(?s:.*?)\*/)*([A-Za-z_]\w*|\d)`)
	definedTest      = regexp.MustCompile(`\bdefined\b\s*(\(\s*\w+\s*\)|\w+)`)
	// The preprocessor answers these for another compiler.
	featureTest = regexp.MustCompile(`\b__has_(feature|extension)\b`)
	// It also takes a char to be unsigned.
	highCharacter   = regexp.MustCompile(`\B'\\([23][0-7]{2}|x[89a-fA-F][[:xdigit:]])'`)
	knownDirectives = strings.Fields("if ifdef ifndef elif else endif include include_next define undef error warning pragma ident sccs")
)

// A prepared file is ready for the preprocessor, with everything still at its own offset.
type prepared struct {
	file   *source.File
	text   []byte
	spots  []spot // in order
	open   []int  // the spots whose #endif is still to come
	narrow int    // where the run of narrow strings in hand starts, or 0

	signedChar bool
}

// A spot is where [reader.render] has something to add: a directive, or an #if with its and its #elifs' expressions.
type spot struct {
	at          int
	directive   *directive
	expressions [][]byte
}

// prepare refuses the nesting on which the preprocessor recurses. It respells what the parser
// does not know, and blanks each #line.
func prepare(file *source.File, signedChar bool) (*prepared, error) {
	p := &prepared{file: file, text: bytes.Clone(file.Text), signedChar: signedChar}
	parentheses, first := 0, -1 // first is where the line's first token is
	for at := 0; at < len(p.text); at++ {
		rest := p.text[at:]
		length, isSpace := lengthOfSpace(rest)
		if length < 0 {
			return nil, source.Errorf(file.At(at), "this comment has no end")
		}
		if isSpace {
			at += length - 1
			continue
		}
		if first < 0 {
			first = at
		}
		if p.respell(at, first) {
			continue
		}
		switch c := rest[0]; c {
		case '"', '\'':
			start := at
			if at += lengthTo(rest[1:], c); at+1 < len(p.text) && p.text[at+1] == c {
				at++
				if err := file.CheckLiteral(start, at); err != nil {
					return nil, err
				}
			}
		case '(':
			parentheses++
		case ')':
			parentheses = max(parentheses-1, 0)
		case '\n':
			if err := p.directive(first, at); err != nil {
				return nil, err
			}
			first = -1
		}
		if max(parentheses, len(p.open)) > maxNesting {
			return nil, source.Errorf(file.At(at), nestedTooDeeply)
		}
	}
	return p, nil
}

var digraphs = [][2]string{{"%:%:", "##  "}, {"%:", "# "}, {"<:", "[ "}, {":>", "] "}, {"<%", "{ "}, {"%>", "} "}}

// respell replaces a digraph, and moves the L of a wide string to the narrow ones that it continues.
// It reports whether it did the latter, which leaves at the offset something that has been seen already.
func (p *prepared) respell(at, lineStart int) (moved bool) {
	rest := p.text[at:]
	for _, digraph := range digraphs {
		if rest[0] == digraph[0][0] && bytes.HasPrefix(rest, []byte(digraph[0])) {
			copy(rest, digraph[1])
		}
	}
	switch {
	case bytes.HasPrefix(rest, []byte(`L"`)) && p.narrow > 0:
		copy(p.text[p.narrow+1:], p.text[p.narrow:at])
		p.text[p.narrow], p.narrow = 'L', 0
		return true
	case rest[0] == '"':
		if p.narrow == 0 && at > 0 && bytes.IndexByte([]byte(" \t\n(,={"), p.text[at-1]) >= 0 {
			p.narrow = at
		}
	case rest[0] != '\n' || p.text[lineStart] == '#':
		p.narrow = 0
	}
	return false
}

// lengthOfSpace measures any space or comment within a line that text starts with. The length of an endless one is negative.
func lengthOfSpace(text []byte) (length int, isSpace bool) {
	switch {
	case text[0] == ' ' || text[0] == '\t' || text[0] == '\f' || text[0] == '\v':
		return 1, true
	case bytes.HasPrefix(text, nonBreakingSpace):
		return copy(text, "  "), true
	case bytes.HasPrefix(text, []byte("\\\n")):
		return 2, true
	case bytes.HasPrefix(text, []byte("//")):
		return lengthTo(text, '\n'), true
	case bytes.HasPrefix(text, []byte("/*")):
		if length = bytes.Index(text[2:], []byte("*/")); length >= 0 {
			length += 4
		}
		return length, true
	}
	return 0, false
}

// lengthTo returns the length of text before an unescaped closer or line end.
func lengthTo(text []byte, closer byte) int {
	for at := 0; at < len(text); at++ {
		if text[at] == '\\' && at+1 < len(text) && (closer != '\n' || text[at+1] == '\n') {
			at++
		} else if text[at] == closer || text[at] == '\n' {
			return at
		}
	}
	return len(text)
}

func (p *prepared) directive(start, end int) error {
	line := p.text[start:end]
	match := directiveName.FindSubmatch(line)
	if match == nil {
		return nil
	}
	if bytes.Contains(line, []byte("__has_")) {
		copy(line, featureTest.ReplaceAll(line, []byte("__own_$1")))
	}
	name, rest := string(match[1]), line[len(match[0]):]
	if name[0] <= '9' {
		name, rest = "line", line[len(match[0])-1:]
	}
	switch {
	case name == "if" || name == "ifdef" || name == "ifndef":
		p.open, p.spots = append(p.open, len(p.spots)), append(p.spots, spot{at: start})
	case name == "endif" && len(p.open) > 0:
		p.open = p.open[:len(p.open)-1]
	case name == "elifdef" || name == "elifndef": // these matter even where they are not reached
		return source.Errorf(p.file.At(start), "#%s is not supported; write #elif with defined", name)
	case name == "line":
		p.spots = append(p.spots, spot{at: start, directive: &directive{name: name, rest: string(rest), start: p.file.At(start), end: p.file.At(end)}})
		for i, c := range line {
			if c != '\n' {
				line[i] = ' '
			}
		}
	case !slices.Contains(knownDirectives, name):
		p.spots = append(p.spots, spot{at: start, directive: &directive{name: name, start: p.file.At(start), end: p.file.At(end)}})
	}
	if (name == "if" || name == "elif") && len(p.open) > 0 {
		if p.signedChar {
			copy(rest, highCharacter.ReplaceAllFunc(rest, signed))
		}
		innermost := &p.spots[p.open[len(p.open)-1]]
		innermost.expressions = append(innermost.expressions, rest)
	}
	return nil
}

// signed respells a highCharacter as a negative number of the same length.
func signed(character []byte) []byte {
	value, _ := strconv.ParseUint("0"+string(character[2:5]), 0, 8)
	return fmt.Appendf(nil, "(%4d)", int8(value))
}
