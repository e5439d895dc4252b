// Package parse preprocesses and parses C with modernc.org/cc/v4. It keeps that package from the
// host's headers and from input that it cannot survive, and gives all its failures a position.
package parse

import (
	"bytes"
	"errors"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/source"
)

// Options says what surrounds a file.
type Options struct {
	Predefined  string   // C text that is read first
	Builtins    []string // what __has_builtin admits to
	Defines     []string
	SignedChar  bool
	IncludeDirs []string
	OnInclude   func(path string) // may be nil
	Cache       *Cache            // if not nil, saves scanning the same headers for each file
}

// A Cache keeps scanned files.
type Cache = cc.SourceCache

// NewCache returns a Cache with room for the predefined macros and the headers.
func NewCache() *Cache { return &Cache{MaxBytes: 2 << 20} }

// A Tree is a parsed file.
type Tree struct {
	Declarations *cc.TranslationUnit
	reader       *reader
}

// Pos returns where a token or a larger node starts, or where the macro that made it was used.
func (t *Tree) Pos(node cc.Node) source.Pos { return t.reader.posOf(node) }

// The names of the texts that go before and after a file.
const (
	predefinedName = "<predefined>"
	passName       = "<pass>"
	definesName    = "<command line>"
	endName        = "<end>"
)

const (
	// Some of the parser's loops, recovering from an error, stop at a name but not at the end of the input.
	endText = "_Static_assert(sizeof __predefined_declarator, \"\");\n"
	// The parser wants this variable.
	prelude = "extern int __predefined_declarator;\n#define __extension__\n#define __attribute __attribute__\n" +
		"#define __has_builtin __has_builtin\n#define __own_feature(name) 0\n#define __own_extension(name) 0\n"
	// The survey sees all attributes.
	keepAttributes = "#define __attribute__(list) " + attributeMark + " list\n"
)

// A refusal is a fault whose position is not known yet. It is at the last word before the point of failure.
type refusal struct{ message, word string }

func (r refusal) Error() string { return r.message }

// File parses a file. The error is a *[source.Error].
func File(file *source.File, options Options) (*Tree, error) {
	r := newReader(file, options)
	main, err := prepare(file, options.SignedChar)
	if err != nil {
		return nil, err
	}
	if err := r.locate(main.text, func(length int) error { return r.survey(main, length) }); err != nil {
		return nil, err
	}
	tree := &Tree{reader: r}
	parseAfter := func(first string) pass {
		return func(length int) error {
			ast, err := cc.Parse(r.config(false), r.sources(main, length, filterAttributes(len(r.surveyor.honoured))+first))
			if err == nil {
				tree.Declarations = ast.TranslationUnit
			}
			return err
		}
	}
	if fault := r.locate(main.text, parseAfter("")); fault != nil {
		return nil, tree.blame(fault, func(first string) *source.Error { return r.locate(main.text, parseAfter(first)) })
	}
	return tree, nil
}

// survey preprocesses the start of a file, to see whether it is safe to parse and which directives are reached.
func (r *reader) survey(main *prepared, length int) error {
	run := func(surveying bool) error {
		r.surveyor = newSurveyor()
		return cc.Preprocess(r.config(surveying), r.sources(main, length, keepAttributes), r.surveyor)
	}
	var err error
	for round := 1; ; round++ {
		err = attempt(func(int) error { return run(true) }, length)
		if changed := r.learn(r.surveyor.reached); changed == nil {
			break
		} else if round == maxSurveys {
			return source.Errorf(changed.start, "this ends too long a chain of #lines that depend on each other")
		}
	}
	if fault := r.faultyDirective(); fault != nil {
		return fault
	}
	if _, refused := errors.AsType[refusal](err); err == nil || refused {
		return err
	}
	return run(false) // what a survey adds moves errors, and may make some
}

// sources takes text that is to be read first in this pass alone.
func (r *reader) sources(main *prepared, length int, first string) []cc.Source {
	var defines strings.Builder
	for _, define := range r.options.Defines {
		name, value, given := strings.Cut(strings.ReplaceAll(define, "\n", " "), "=")
		if !given {
			value = "1"
		}
		defines.WriteString("#define " + name + " " + value + "\n")
	}
	return []cc.Source{r.text(predefinedName, prelude+hasAttribute()+r.options.Predefined), r.text(passName, first),
		r.text(definesName, defines.String()), {Name: r.main.Name, Value: r.render(main, length)}, {Name: endName, Value: endText}}
}

// A pass works on the first bytes of the main file.
type pass func(length int) error

// attempt runs a pass, and turns a panic into an error.
func attempt(run pass, length int) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *source.Error:
			err = cause
		case refusal:
			err = cause
		default:
			err = refusal{message: "syntax error"}
		}
	}()
	return run(length)
}

// locate runs a pass over the main file. A failure that has no position is put at the
// end of the shortest beginning of the file that fails in the same way.
func (r *reader) locate(text []byte, run pass) *source.Error {
	err := attempt(run, len(text))
	if err == nil {
		return nil
	}
	refused, ok := errors.AsType[refusal](err)
	if !ok {
		return r.translate(err)
	}
	fails := func(length int) bool { return errors.Is(attempt(run, length), refused) }
	// Each trial is a whole pass, so a word's few places are tried in preference to every byte.
	if refused.word != "" {
		places := regexp.MustCompile(regexp.QuoteMeta(refused.word)).FindAllIndex(text, -1)
		if next := sort.Search(len(places), func(i int) bool { return fails(places[i][0]) }); next > 0 {
			return source.Errorf(r.main.At(places[next-1][0]), "%s", refused.message)
		}
	}
	end := sort.Search(len(text), fails)
	return source.Errorf(r.main.At(max(len(bytes.TrimRight(text[:end], " \t\n"))-1, 0)), "%s", refused.message)
}

var (
	located = regexp.MustCompile(`^(.*?):(\d+):(\d+): ?(.*)`)
	// Some messages end with a place in the parser's own source.
	parserOrigin = regexp.MustCompile(` *\([^()]*\.go:.*$`)
	plainer      = strings.NewReplacer("asm expression", "expression", "EOF", "end of file", "block item", "a statement or declaration",
		"expected external declaration", "expected ';'", "primary expression", "an expression", "unary expression", "an expression",
		"cast expression", "an expression", "postfix expression", "an expression")
)

// translate makes a located error of the first message in one of the parser's.
func (r *reader) translate(err error) *source.Error {
	if own, ok := errors.AsType[*source.Error](err); ok {
		return own
	}
	message, _, _ := strings.Cut(err.Error(), "\n")
	message = parserOrigin.ReplaceAllString(message, "")
	parts := located.FindStringSubmatch(message)
	if d := r.aliased(message); parts == nil && d != nil { // on a line numbered 0, the parser gives just the file
		return source.Errorf(d.end.File.LineStart(d.end.Line()+1), "%s", plainer.Replace(strings.TrimPrefix(message, d.alias+": ")))
	}
	if parts == nil {
		return source.Errorf(r.main.At(0), "%s", message)
	}
	line, _ := strconv.Atoi(parts[2])
	column, _ := strconv.Atoi(parts[3])
	pos, ok := r.at(parts[1], line, column)
	if !ok {
		return source.Errorf(r.end(), "unexpected end of file")
	}
	switch message = parts[4]; {
	case bytes.HasPrefix(pos.File.Text[pos.Offset:], []byte("error")) && strings.HasPrefix(strings.TrimSpace(pos.LineText()), "#"):
		message = "#error " + message
	case strings.HasPrefix(message, "macro expansion limit"):
		message = "the macros here expand to too much text"
	case strings.HasPrefix(message, "unexpected"):
		message = plainer.Replace(message)
	}
	return source.Errorf(pos, "%s", message)
}
