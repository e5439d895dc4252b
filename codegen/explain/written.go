package explain

import (
	"regexp"
	"slices"
	"strings"

	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// A writtenRule is what the author's text says of a rule, and the checked rule has forgotten.
type writtenRule struct {
	text    string
	affixes [][]string // by symbol of the right side: the names of those it pushes
	outer   []string   // the names that may stand for affixes below the right side, deepest first
}

// A lexeme is a word or a mark of a description.
type lexeme struct {
	text  string
	at    int
	depth int // of the brackets around it
}

var (
	lexemePattern = regexp.MustCompile(`^(?:#.*|"(?:[^"\\\n]|\\.)*"[\w.]*|[-−]>|[-−]?\w+(?:[.\w]|\{\w+\})*|\{\w+\}(?:[.\w]|\{\w+\})+|\s+|(?s:.))`)
	namePattern   = regexp.MustCompile(`[A-Za-z_]\w*`)
	// Any other word that begins a line, outside brackets, continues the rule.
	declarations = strings.Fields("rule start left right nonassoc expect nonterminal for action function predicate extern " +
		"machine register class flags type convention syntax tools mode instruction")
	arrows  = []string{"->", "−>", "→", "⟶"}
	clauses = []string{"after", "if", "prec", "cost", "{"}
)

// ruleLexemes splits the rule that begins a text. It has been checked, so little can go wrong.
func ruleLexemes(text []byte, at int) (list []lexeme) {
	for depth, startLine := 0, false; at < len(text); {
		word := string(lexemePattern.Find(text[at:min(len(text), at+1024)]))
		at += len(word)
		if strings.TrimSpace(word) == "" || word[0] == '#' {
			startLine = startLine || strings.Contains(word, "\n")
			continue
		}
		if strings.Contains(")]}", word) {
			depth--
		}
		if depth < 0 || depth == 0 && (word == ";" || startLine && slices.Contains(declarations, word)) {
			break
		}
		list, startLine = append(list, lexeme{word, at - len(word), depth}), false
		if strings.Contains("([{", word) {
			depth++
		}
	}
	return list
}

func readRule(d *md.Description, id lr.RuleID) writtenRule {
	rule, right := d.Rules[id], d.Grammar.Rules[id].Right
	w := writtenRule{affixes: make([][]string, len(right))}
	if rule.Hidden {
		return w
	}
	list := ruleLexemes(d.File.Text, int(rule.Pos.Offset))
	last := list[len(list)-1]
	indent := "\n" + strings.Repeat(" ", rule.Pos.Column()-1)
	w.text = strings.ReplaceAll(string(d.File.Text[rule.Pos.Offset:last.at+len(last.text)]), indent, "\n")

	arrow := slices.IndexFunc(list, func(l lexeme) bool { return slices.Contains(arrows, l.text) })
	if arrow < 0 {
		return w
	}
	var left, after, bound []string
	symbol, clause := 0, ""
	for i, l := range list {
		if l.depth > 0 || strings.Contains("()[]!¬,", l.text) || i == arrow {
			continue
		}
		for symbol < len(right) && d.Symbols[right[symbol]].Hidden {
			symbol++
		}
		switch names := argumentNames(list[i+1:]); {
		case i < arrow:
			left = names
		case slices.Contains(clauses, l.text):
			clause = l.text
		case clause == "after":
			after = append(after, names...)
		case clause == "" && symbol < len(right) && !startsPredicate(rule, list[i-1:]):
			// Inherited affixes are expressions, or names already bound.
			if len(d.Symbols[right[symbol]].Inherited) > 0 {
				names = slices.DeleteFunc(names, func(name string) bool { return name == "" || slices.Contains(bound, name) })
				names = names[max(0, len(names)-len(d.Symbols[right[symbol]].Synthesized)):]
			}
			w.affixes[symbol], bound, symbol = names, append(bound, names...), symbol+1
		}
	}
	w.outer = slices.DeleteFunc(append(after, left...), func(name string) bool { return slices.Contains(bound, name) })
	return w
}

// startsPredicate reports whether the second lexeme begins a predicate, perhaps negated by the first.
func startsPredicate(rule *md.Rule, list []lexeme) bool {
	return list[0].text == "!" || list[0].text == "¬" || slices.ContainsFunc(rule.Guards, func(g md.Guard) bool {
		return int(g.Pos.Offset) == list[1].at && !isNumber(g.Text)
	})
}

func isNumber(text string) bool { return numberPattern.MatchString(text) }

var numberPattern = regexp.MustCompile(`^[-−]?\d\w*$`)

// argumentNames reads a list in brackets. An argument that is more than a name gives "".
func argumentNames(list []lexeme) (names []string) {
	if len(list) == 0 || list[0].text != "(" {
		return nil
	}
	start := 1
	for i := 1; i < len(list) && list[i-1].depth+list[i].depth > 0; i++ {
		if list[i].depth > 0 && (list[i].depth > 1 || list[i].text != ",") {
			continue
		}
		if names = append(names, ""); i == start+1 && namePattern.FindString(list[start].text) == list[start].text {
			names[len(names)-1] = list[start].text
		}
		start = i + 1
	}
	return names
}
