package audit

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/lr"
)

// These bound the sentences that are made up, and the work of making them.
const (
	mostSentences = 50_000
	mostPhrases   = 2_000_000
)

// phrases lists what each symbol derives, whatever the predicates say.
type phrases struct {
	*grammar
	byLength [][]map[string]bool // then by symbol; each word has a space after it
	work     int
}

func (a *Audit) smallSentences(size int) error {
	p := phrases{grammar: a.grammar}
	for length, total := 0, 0; length <= size && p.grow(); length++ {
		sentences := p.byLength[length][p.Start]
		if total += len(sentences); total > mostSentences {
			break
		}
		a.Report.Size = length
		for _, sentence := range slices.Sorted(maps.Keys(sentences)) {
			u, start, err := a.match([]byte(sentence), source.Pos{})
			if err != nil {
				a.Report.unmatched(strings.TrimSpace(sentence), err)
			} else if err := u.audit(&a.Report, start); err != nil {
				return err
			}
		}
	}
	return nil
}

// grow finds the phrases of the next length, and reports whether it could find them all.
func (p *phrases) grow() bool {
	length, found := len(p.byLength), make([]map[string]bool, len(p.Symbols))
	p.byLength = append(p.byLength, found)
	for s := range found {
		found[s] = map[string]bool{}
		if length == 1 && s != int(lr.End) && s < p.Terminals {
			for _, word := range p.words(lr.Symbol(s)) {
				found[s][word+" "] = true
			}
		}
	}
	// Chain rules and empty ones make phrases from others of the same length.
	for changed := true; changed && p.work <= mostPhrases; {
		changed = false
		for _, rule := range p.Rules {
			p.expand("", rule.Right, length, func(phrase string) {
				changed = changed || !found[rule.Left][phrase]
				found[rule.Left][phrase] = true
			})
		}
	}
	return p.work <= mostPhrases
}

func (p *phrases) expand(prefix string, symbols []lr.Symbol, length int, yield func(string)) {
	if p.work++; len(symbols) == 0 && length == 0 {
		yield(prefix)
	}
	if len(symbols) == 0 {
		return
	}
	needed := 0 // at least, by the other symbols
	for _, s := range symbols[1:] {
		if !p.description.Automaton.Nullable(s) {
			needed++
		}
	}
	for n := length - needed; n >= 0 && (len(symbols) > 1 || n == length); n-- {
		for phrase := range p.byLength[n][symbols[0]] {
			if p.work > mostPhrases {
				return
			}
			p.expand(prefix+phrase, symbols[1:], length-n, yield)
		}
	}
}

// words returns the ways to write a terminal. For "number" they are a few, and those that rules name.
func (p *phrases) words(terminal lr.Symbol) []string {
	name := p.Symbols[terminal].Name
	if name != codegen.NumberTerminal {
		if word, err := strconv.Unquote(name); err == nil {
			name = word
		}
		return []string{name}
	}
	words := []string{"0", "1", "2", "1000"}
	for _, atom := range p.description.Atoms {
		for _, part := range atom.Pattern {
			if part.Number != nil {
				words = append(words, strconv.FormatInt(*part.Number, 10))
			}
		}
	}
	return words
}
