package codegen

import (
	"errors"
	"fmt"
	"maps"
	"strconv"
	"strings"
	"unicode"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/matcher"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// NumberTerminal names the terminal that, in a bare grammar, matches any integer and has it as its affix.
const NumberTerminal = `"number"`

// A Sentence is input for a bare grammar: one or more runs of terminals, each followed by [End].
type Sentence struct {
	terminals []TerminalID
	tokens    []ir.Token
	words     []source.Pos // nil unless it was read from text
}

// NewSentence checks input for a bare grammar. The last End may be left out.
// values holds each token's affix, or is nil if none is needed.
func (t *Target) NewSentence(terminals []TerminalID, values []int64) (*Sentence, error) {
	if t.Machine != nil {
		return nil, errors.New(t.Name + " describes a machine, and matches IR: use Compile")
	}
	if values != nil && len(values) != len(terminals) {
		return nil, fmt.Errorf("there are %d terminals and %d values", len(terminals), len(values))
	}
	s := &Sentence{terminals: append(make([]TerminalID, 0, len(terminals)+1), terminals...)}
	if len(terminals) == 0 || terminals[len(terminals)-1] != End {
		s.terminals = append(s.terminals, End)
	}
	s.tokens = make([]ir.Token, len(s.terminals)-1)
	for i := len(s.tokens) - 1; i >= 0; i-- {
		terminal := s.terminals[i]
		if terminal >= t.Grammar.unknown() {
			return nil, fmt.Errorf("token %d is terminal %d, and %s has only %d", i, terminal, t.Name, len(t.Grammar.Terminals))
		}
		end := i + 1
		for range t.Grammar.Terminals[terminal].Operands {
			if s.terminals[end] != End {
				end += int(s.tokens[end].Span)
			}
		}
		if terminal != End {
			s.tokens[i] = ir.Token{Op: ir.Const, Span: int32(end - i)}
		}
		if values != nil {
			s.tokens[i].Value = values[i]
		}
	}
	return s, nil
}

// A Matcher parses sentences of a bare grammar, and once warm allocates nothing.
// It is not safe for concurrent use; make one for each goroutine.
type Matcher struct {
	selection selection
	trace     *Trace
	input     lir.Function
}

// NewMatcher returns a matcher for a bare grammar.
func (t *Target) NewMatcher(options Options) *Matcher {
	m := &Matcher{selection: selection{Gen: t.newGen(nil, options.Externs)}, trace: options.Trace}
	m.selection.parser.Collects, m.selection.parser.Skims = true, m.trace == nil
	return m
}

// Select parses every run of a sentence, and appends the rules reduced, in order.
func (m *Matcher) Select(rules []RuleID, sentence *Sentence) ([]RuleID, error) {
	s := &m.selection
	m.read(sentence)
	var client matcher.Client = s
	if m.trace != nil {
		t := newTracer(s, m.trace.NewInquirer)
		t.Terminals, t.Words = sentence.terminals, sentence.words
		client, m.trace.Functions = t, []*FunctionTrace{t.FunctionTrace}
		defer t.spellOperands()
	}
	s.parser.Reduced = rules
	err := s.catch(func() *source.Error {
		for ; s.parser.Next < len(sentence.terminals); s.parser.Next++ {
			if err := s.matchSentence(client); err != nil {
				return err
			}
		}
		return nil
	})
	return s.parser.Reduced, asError(err)
}

func (m *Matcher) read(sentence *Sentence) {
	s := &m.selection
	m.input.Tokens, s.words, s.parser.Input, s.parser.Next = sentence.tokens, sentence.words, sentence.terminals, 0
	s.state.Begin(&m.input)
}

// Match parses a sentence of a bare grammar, written as terminals with space between,
// and returns the affixes of the start symbol.
func (t *Target) Match(text *source.File, options Options) ([]int64, error) {
	sentence, err := t.readSentence(text)
	if err != nil {
		return nil, err
	}
	m := t.NewMatcher(options)
	if _, err := m.Select(nil, sentence); err != nil {
		return nil, err
	}
	var affixes []int64
	for _, x := range m.selection.state.Affixes() {
		affixes = append(affixes, x.Value)
	}
	return affixes, nil
}

func (t *Target) readSentence(file *source.File) (*Sentence, error) {
	if t.Machine != nil {
		return t.NewSentence(nil, nil)
	}
	byWord := map[string]TerminalID{}
	number := End
	for id, terminal := range t.Grammar.Terminals[End+1:] {
		word, err := strconv.Unquote(terminal.Name)
		if err != nil {
			word = terminal.Name
		}
		byWord[word] = End + 1 + TerminalID(id)
		if terminal.Name == NumberTerminal {
			number = byWord[word]
		}
	}
	var terminals []TerminalID
	var values []int64
	var words []source.Pos
	text, offset := string(file.Text), 0
	for word := range strings.FieldsFuncSeq(text, unicode.IsSpace) {
		offset += strings.Index(text[offset:], word)
		terminal, known := byWord[word]
		value, err := strconv.ParseInt(word, 10, 64)
		if !known && (err != nil || number == End) {
			return nil, source.Errorf(file.At(offset), "%q is not a terminal of %s%s", word, t.Name, source.DidYouMean(word, maps.Keys(byWord)))
		} else if !known {
			terminal = number
		}
		terminals, values, words = append(terminals, terminal), append(values, value), append(words, file.At(offset))
		offset += len(word)
	}
	sentence, err := t.NewSentence(terminals, values)
	if err == nil {
		sentence.words = append(words, file.At(offset))
	}
	return sentence, err
}
