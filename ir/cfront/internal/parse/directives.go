package parse

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/ir/source"
)

// The preprocessor skips a directive that it does not know. It obeys #line even in a group that is left out, but
// not if it has macros, and then looks for headers and reports faults in a file that may not exist.
//
// So the survey gets such a directive as plain text, which comes out expanded, and only if it is reached.
// A #line that was reached is then given to the preprocessor with an alias, which leads back to the true place:
//
//	written in src/a.c    #line FIRST "a.y"
//	surveyed              __affix_directive 0 500 "a.y" __affix_done
//	preprocessed          #line 500 "src/<line 0>"
//
// That may change what is reached, so the survey is repeated until it does not.

// maxSurveys bounds a chain of #lines that each depend on the one before.
const maxSurveys = 32

// A directive is a #line, a GNU line marker, or one that is not known.
type directive struct {
	id         int
	name, rest string
	start, end source.Pos

	reached  bool
	operands []string // expanded

	// Of a #line that is reached and well formed:
	alias    string
	number   int    // of the next line
	fileName string // as written within quotes
}

var (
	aliasNumber = regexp.MustCompile(`<line (\d+)>`)
	lineSyntax  = regexp.MustCompile(`^(\d+)(?: "((?:[^"\\]|\\.)*)"(?: [1-4])*)?$`)
)

// adopt returns the one record of a directive, however often its file is read.
func (r *reader) adopt(d *directive) *directive {
	if r.directiveAt[d.start] == nil {
		d.id = len(r.directives)
		r.directives, r.directiveAt[d.start] = append(r.directives, d), d
	}
	return r.directiveAt[d.start]
}

// learn takes the operands of the directives that a survey reached. It returns one that is now different, or nil.
func (r *reader) learn(reached map[int][]string) (changed *directive) {
	fileNames := map[*source.File]string{}
	for _, d := range r.directives {
		operands, isReached := reached[d.id]
		for i, operand := range operands {
			operands[i] = r.withFileNames(operand)
		}
		if isReached != d.reached || !slices.Equal(operands, d.operands) {
			changed = d
		}
		d.reached, d.operands = isReached, operands
	}
	for _, d := range r.directives {
		file, parts := d.start.File, lineSyntax.FindStringSubmatch(strings.Join(d.operands, " "))
		if d.alias = ""; d.name != "line" || parts == nil {
			continue
		}
		number, err := strconv.ParseInt(parts[1], 10, 32)
		if err != nil {
			continue
		}
		if len(d.operands) > 1 {
			fileNames[file] = parts[2]
		} else if _, renamed := fileNames[file]; !renamed {
			fileNames[file] = escaped(file.Name)
		}
		d.alias, d.number, d.fileName = fmt.Sprintf("<line %d>", d.id), int(number), fileNames[file]
		if folder := path.Dir(file.Name); !strings.ContainsAny(folder, "\"\\\n") {
			d.alias = folder + "/" + d.alias
		}
	}
	return changed
}

func escaped(text string) string {
	quoted := strconv.Quote(text)
	return quoted[1 : len(quoted)-1]
}

// faultyDirective returns the error of the first directive that was reached and cannot be obeyed, or nil.
func (r *reader) faultyDirective() error {
	for _, d := range r.directives {
		switch {
		case !d.reached || d.alias != "":
		case d.name == "line":
			return source.Errorf(d.start, "#line needs a line number and perhaps a file name in quotes, the same each time it is read")
		default:
			return source.Errorf(d.start, "#%s is not supported%s", d.name, source.DidYouMean(d.name, slices.Values(knownDirectives)))
		}
	}
	return nil
}

// aliased returns the #line whose alias is in text, or nil.
func (r *reader) aliased(text string) *directive {
	if len(r.directives) == 0 {
		return nil
	}
	if parts := aliasNumber.FindStringSubmatch(text); parts != nil {
		if id, _ := strconv.Atoi(parts[1]); id < len(r.directives) && r.directives[id].alias != "" {
			return r.directives[id]
		}
	}
	return nil
}

func (r *reader) withFileNames(literal string) string {
	if len(r.directives) == 0 {
		return literal
	}
	for _, mention := range aliasNumber.FindAllString(literal, -1) {
		if d := r.aliased(mention); d != nil {
			literal = strings.Replace(literal, escaped(d.alias), d.fileName, 1)
		}
	}
	return literal
}

// WithFileNames returns a string literal in which each __FILE__ is what #line has made it.
func (t *Tree) WithFileNames(literal string) string { return t.reader.withFileNames(literal) }

// render returns the first bytes of a file as the preprocessor is to read them.
//
// A survey also has each condition repeated as plain text before its #if. The surveyor
// then sees what its macros become before the preprocessor recurses on that.
func (r *reader) render(p *prepared, length int) []byte {
	var text []byte
	done, shift := 0, 0 // shift is what #line adds to a line's number
	for _, s := range p.spots {
		if s.at >= length {
			break
		}
		text, done = append(text, p.text[done:s.at]...), s.at
		if s.directive == nil {
			if r.surveying && len(s.expressions) > 0 {
				for _, expression := range s.expressions {
					text = fmt.Appendf(text, "%s %s\n%s\n", conditionStart, definedTest.ReplaceAll(expression, nil), conditionEnd)
				}
				text = fmt.Appendf(text, "#line %d\n", p.file.At(s.at).Line()+shift)
			}
			continue
		}
		d := r.adopt(s.directive)
		end := min(int(d.end.Offset), length)
		if r.surveying {
			text, done = fmt.Appendf(text, "%s %d %s\n%s\n#line %d", directiveStart, d.id, d.rest, directiveEnd, d.end.Line()+1+shift), end
		}
		if d.alias != "" {
			text, done = fmt.Appendf(text, "\n#line %d \"%s\"", d.number, d.alias), end
			shift = d.number - d.end.Line() - 1
		}
	}
	return append(text, p.text[done:length]...)
}
