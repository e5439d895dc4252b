package codegen

import (
	"errors"
	"maps"
	"strconv"
	"strings"
	"unicode"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// NumberTerminal names the terminal that, in a bare grammar, matches any integer and has it as its affix.
const NumberTerminal = `"number"`

// Match parses a sentence of a bare grammar, written as terminals with space between,
// and returns the affixes of the start symbol.
func (t *Target) Match(sentence *source.File, options Options) ([]int64, error) {
	if t.Machine != nil {
		return nil, errors.New(t.Name + " describes a machine, and matches IR: use Compile")
	}
	g := &Gen{target: t, options: options}
	if err := g.readSentence(sentence); err != nil {
		return nil, err
	}
	if options.Trace != nil {
		g.trace = &FunctionTrace{Terminals: g.terminals, Words: g.words}
		options.Trace.Functions = []*FunctionTrace{g.trace}
		defer g.spellSteps()
	}
	if err := catch(g.matchSentence); err != nil {
		return nil, err
	}
	var affixes []int64
	for _, x := range g.values {
		affixes = append(affixes, x.Value)
	}
	return affixes, nil
}

func (g *Gen) readSentence(sentence *source.File) error {
	byWord := map[string]TerminalID{}
	number := End
	for id, terminal := range g.target.Grammar.Terminals[End+1:] {
		word, err := strconv.Unquote(terminal.Name)
		if err != nil {
			word = terminal.Name
		}
		byWord[word] = End + 1 + TerminalID(id)
		if terminal.Name == NumberTerminal {
			number = byWord[word]
		}
	}
	text := string(sentence.Text)
	offset := 0
	for word := range strings.FieldsFuncSeq(text, unicode.IsSpace) {
		offset += strings.Index(text[offset:], word)
		terminal, known := byWord[word]
		value, err := strconv.ParseInt(word, 10, 64)
		if !known && (err != nil || number == End) {
			return source.Errorf(sentence.At(offset), "%q is not a terminal of %s%s", word, g.target.Name, source.DidYouMean(word, maps.Keys(byWord)))
		} else if !known {
			terminal = number
		}
		g.tokens = append(g.tokens, ir.Token{Op: ir.Const, Span: 1, Value: value})
		g.terminals = append(g.terminals, terminal)
		g.words = append(g.words, sentence.At(offset))
		offset += len(word)
	}
	g.terminals = append(g.terminals, End)
	g.words = append(g.words, sentence.At(offset))
	return nil
}
