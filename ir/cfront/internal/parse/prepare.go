package parse

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/affix/affix/ir/source"
)

// maxNesting bounds brackets within brackets, and #if within #if.
const maxNesting = 1000

const nestedTooDeeply = "this is nested too deeply"

var (
	nonBreakingSpace = []byte("\u00a0")
	directiveName    = regexp.MustCompile(`^#(?:\s|\\\n|/\*(?s:.*?)\*/)*([a-z]+|\d)`)
	definedTest      = regexp.MustCompile(`\bdefined\b\s*(\(\s*\w+\s*\)|\w+)`)
)

// A prepared file is ready for the preprocessor, with everything still at its own offset.
type prepared struct {
	text       []byte
	conditions []condition // in order of their #if
	open       []int       // the conditions whose #endif is still to come
	narrow     int         // where the run of narrow strings in hand starts, or 0
}

// A condition holds the expressions of one #if and its #elifs.
type condition struct {
	at          int
	expressions [][]byte
}

// prepare refuses the nesting on which the preprocessor recurses. It respells what the parser
// does not know, and blanks each #line so that positions stay true.
func prepare(file *source.File) (*prepared, error) {
	p := &prepared{text: bytes.Clone(file.Text)}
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
			p.directive(first, at)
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

func (p *prepared) directive(start, end int) {
	line := p.text[start:end]
	match := directiveName.FindSubmatch(line)
	if match == nil {
		return
	}
	name := string(match[1])
	switch {
	case name == "if" || name == "ifdef" || name == "ifndef":
		p.open, p.conditions = append(p.open, len(p.conditions)), append(p.conditions, condition{at: start})
	case name == "endif" && len(p.open) > 0:
		p.open = p.open[:len(p.open)-1]
	case name == "line" || name[0] <= '9':
		for i, c := range line {
			if c != '\n' {
				line[i] = ' '
			}
		}
	}
	if (name == "if" || name == "elif") && len(p.open) > 0 {
		innermost := &p.conditions[p.open[len(p.open)-1]]
		innermost.expressions = append(innermost.expressions, line[len(match[0]):])
	}
}

// prefix returns the first bytes of the text. To expose its conditions is to repeat them as plain text before
// their #if, where the surveyor sees what their macros become before the preprocessor recurses on that.
func (p *prepared) prefix(length int, expose bool) []byte {
	var text []byte
	done := 0
	for _, c := range p.conditions {
		if !expose || c.at >= length {
			break
		}
		text, done = append(text, p.text[done:c.at]...), c.at
		for _, expression := range c.expressions {
			text = append(text, slices.Concat([]byte(conditionStart+" "), definedTest.ReplaceAll(expression, nil), []byte("\n"+conditionEnd+"\n"))...)
		}
	}
	return append(text, p.text[done:length]...)
}
