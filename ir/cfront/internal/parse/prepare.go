package parse

import (
	"bytes"
	"regexp"

	"github.com/affix/affix/ir/source"
)

// maxNesting bounds brackets within brackets, and #if within #if.
const maxNesting = 1000

const nestedTooDeeply = "this is nested too deeply"

var (
	nonBreakingSpace = []byte("\u00a0")
	directiveName    = regexp.MustCompile(`^#(?:[ \t]|/\*.*?\*/)*([a-z]+|\d)`)
)

// prepare returns the text of a file for the preprocessor, with everything at its own offset. It refuses the nesting
// on which the preprocessor recurses, and blanks non-breaking spaces, and #line so that positions stay true.
func prepare(file *source.File) ([]byte, error) {
	text := bytes.Clone(file.Text)
	parentheses, conditionals, lineStart := 0, 0, true
	for at := 0; at < len(text); at++ {
		rest := text[at:]
		switch c := text[at]; {
		case c == ' ' || c == '\t':
			continue
		case bytes.HasPrefix(rest, nonBreakingSpace):
			copy(rest, "  ")
			continue
		case bytes.HasPrefix(rest, []byte("/*")):
			length := bytes.Index(rest[2:], []byte("*/"))
			if length < 0 {
				return nil, source.Errorf(file.At(at), "this comment has no end")
			}
			at += length + 3
			continue
		case bytes.HasPrefix(rest, []byte("//")):
			at += lengthTo(rest, '\n') - 1
		case c == '"' || c == '\'':
			at += 1 + lengthTo(rest[1:], c)
		case c == '(':
			parentheses++
		case c == ')':
			parentheses = max(parentheses-1, 0)
		case c == '#' && lineStart:
			conditionals = max(conditionals+directive(rest[:lengthTo(rest, '\n')]), 0)
		}
		if max(parentheses, conditionals) > maxNesting {
			return nil, source.Errorf(file.At(at), nestedTooDeeply)
		}
		lineStart = at < len(text) && text[at] == '\n'
	}
	return text, nil
}

// lengthTo returns the length of text before an unescaped closer or line end.
func lengthTo(text []byte, closer byte) int {
	for at := 0; at < len(text); at++ {
		if text[at] == '\\' {
			at++
		} else if text[at] == closer || text[at] == '\n' {
			return at
		}
	}
	return len(text)
}

// directive returns how a line changes the depth of conditionals. It blanks a #line.
func directive(line []byte) int {
	match := directiveName.FindSubmatch(bytes.ReplaceAll(line, nonBreakingSpace, []byte(" ")))
	if match == nil {
		return 0
	}
	switch name := string(match[1]); {
	case name == "if" || name == "ifdef" || name == "ifndef":
		return 1
	case name == "endif":
		return -1
	case name == "line" || name[0] <= '9':
		line, _, _ = bytes.Cut(line, []byte("/*"))
		for i, c := range line {
			if c != '\n' {
				line[i] = ' '
			}
		}
	}
	return 0
}
