package yacc

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/affix/affix/md/lr"
)

// separator parts the tokens from the answers in the exported program's input.
const separator = "%%"

// names holds the words by which the exported program knows terminals and predicates.
type names struct {
	terminals []string             // one word each
	atoms     []string             // one line each
	words     map[string]lr.Symbol // the terminals, also without their quotes
	number    lr.Symbol            // the terminal that any integer stands for, or lr.End
}

func newNames(g *lr.Grammar) names {
	n := names{words: map[string]lr.Symbol{}}
	taken := map[string]bool{separator: true, "": true}
	for t, s := range g.Symbols[:g.Terminals] {
		n.terminals = append(n.terminals, unique(joinWords(s.Name, "_"), taken))
		if lr.Symbol(t) != lr.End {
			n.words[n.terminals[t]] = lr.Symbol(t)
		}
	}
	for t, name := range n.terminals {
		if bare := strings.TrimSuffix(strings.TrimPrefix(name, `"`), `"`); len(bare) == len(name)-2 && !taken[bare] {
			n.words[bare] = lr.Symbol(t)
		}
	}
	taken = map[string]bool{"": true}
	for _, atom := range g.Atoms {
		n.atoms = append(n.atoms, unique(joinWords(atom.Name, " "), taken))
	}
	return n
}

// joinWords puts glue in place of each run of spaces and control characters.
func joinWords(name, glue string) string {
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), glue)
}

func unique(name string, taken map[string]bool) string {
	result := name
	for i := 2; taken[result]; i++ {
		result = fmt.Sprintf("%s#%d", name, i)
	}
	taken[result] = true
	return result
}

// identifier extends a unique prefix by the letters and digits of a name.
func identifier(prefix, name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
	return strings.Join(append([]string{prefix}, words...), "_")
}

// comment makes text safe in a // comment of a yacc file.
func comment(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' || r == '\\' {
			return '?'
		}
		return r
	}, text)
}

// quoteC writes a C string. It escapes ? for fear of trigraphs.
func quoteC(text string) string {
	quoted := []byte{'"'}
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\' || c == '?':
			quoted = append(quoted, '\\', c)
		case c < ' ' || c > '~':
			quoted = fmt.Appendf(quoted, `\%03o`, c)
		default:
			quoted = append(quoted, c)
		}
	}
	return string(append(quoted, '"'))
}
