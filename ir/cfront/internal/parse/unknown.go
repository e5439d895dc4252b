package parse

import (
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/affix/affix/ir/cfront/internal/library"
	"github.com/affix/affix/ir/source"
)

// A name that should be a type, but is not, shows as a syntax error at or soon after it. Each name there is therefore
// tried as a type: in "int f(uint8_t n)" the parser stops at n, and gets further after "typedef int uint8_t;".

var (
	word     = regexp.MustCompile(`\b[A-Za-z_]\w*`)
	comment  = regexp.MustCompile(`//.*|/\*(?s:.*?)\*/`)
	reserved = regexp.MustCompile(`^(_\w+|[A-Z][A-Z0-9_]+)$`) // as other compilers' keywords and their macros are spelled
	// These can come before a name, as a type does.
	leadingWords = strings.Fields(`_Bool char const double enum extern float inline int long register restrict return short
		signed static struct typedef union unsigned void volatile`)
	keywords = append(strings.Fields("auto break case continue default do else for goto if sizeof switch while"), leadingWords...)
)

// blame returns the error of the unknown name that caused a syntax error, or else that error.
// To retry is to parse again, after some more text.
func (t *Tree) blame(fault *source.Error, retry func(first string) *source.Error) *source.Error {
	const reach, mostTried = 200, 4
	file, at := fault.Pos.File, int(fault.Pos.Offset)
	start := max(at-reach, 0)
	near := comment.ReplaceAllFunc(file.Text[start:min(at+reach, len(file.Text))], func(text []byte) []byte { return make([]byte, len(text)) })
	names := slices.DeleteFunc(word.FindAllIndex(near, -1), func(span []int) bool {
		return start+span[0] > at || slices.Contains(keywords, string(near[span[0]:span[1]]))
	})
	names = names[max(len(names)-mostTried, 0):]
	for _, asType := range []bool{true, false} {
		for _, span := range slices.Backward(names) {
			name, pos := string(near[span[0]:span[1]]), file.At(start+span[0])
			helps := func(first string) bool {
				next := retry(first + "\n")
				return next == nil || next.Pos.File == file && next.Pos.Offset > fault.Pos.Offset ||
					next.Pos.File != file && !strings.Contains(next.Pos.LineText(), name)
			}
			if asType && helps("typedef int "+name+";") {
				return t.NotAType(pos, name)
			}
			if !asType && reserved.MatchString(name) && helps("#define "+name+"\n") {
				return source.Errorf(pos, "%s is not a qualifier or a macro that is known", name)
			}
		}
	}
	return fault
}

// NotAType returns the error for a name that stands where a type must.
func (t *Tree) NotAType(pos source.Pos, name string) *source.Error {
	known := slices.AppendSeq(slices.Clone(leadingWords), maps.Keys(t.reader.surveyor.typedefs))
	return source.Errorf(pos, "%s is not a type%s", name, t.Advice(name, slices.Values(known)))
}

// NotATypeOrVariable returns the error for an unknown name that stands where either could.
func (t *Tree) NotATypeOrVariable(pos source.Pos, name string, visible iter.Seq[string]) *source.Error {
	if t.reader.surveyor.tags[name] != "" || slices.Contains([]string{"bool", "FILE", "va_list"}, name) || strings.HasSuffix(name, "_t") {
		return t.NotAType(pos, name)
	}
	return source.Errorf(pos, "%s is not declared, as a type or otherwise%s", name, t.Advice(name, visible))
}

// Advice returns "" or the end of a message about an unknown name: what may have been meant, or where it is declared.
func (t *Tree) Advice(name string, known iter.Seq[string]) string {
	switch keyword, header := t.reader.surveyor.tags[name], library.HeaderDeclaring(name); {
	case keyword != "":
		return "; did you mean " + keyword + " " + name + "?"
	case header == "":
		return source.DidYouMean(name, known)
	case t.reader.files[headerDir+"/"+header] != nil:
		return "; <" + header + "> declares it only if the target has it"
	default:
		return "; #include <" + header + "> to declare it"
	}
}
