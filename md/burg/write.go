package burg

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// unusable holds the names that mean something else in a right side.
var unusable = strings.Fields("_ if else for in is emit after prec cost LAshift LAcoerce true false")

var (
	wordPattern = regexp.MustCompile(`\w+`)
	operators   = strings.NewReplacer("!=", " ne ", "!", " not ", "==", " eq ", "->", " ", "LBURG_MAX", " ", "-", " minus ")
)

// chooseNames makes the nonterminals' names fit for a description, and names each condition after its expression.
func (g *grammar) chooseNames() {
	taken := map[string]bool{}
	for _, s := range g.nonterminals {
		taken[s.name] = true
	}
	unique := func(stem string) string {
		name := stem
		for n := 2; taken[name]; n++ {
			name = stem + "_" + strconv.Itoa(n)
		}
		taken[name] = true
		return name
	}
	for _, s := range g.nonterminals {
		if slices.Contains(unusable, s.name) {
			s.name = unique(s.name + "_")
		}
	}
	for _, c := range g.conditions {
		const mostWords = 10
		question, _, _ := strings.Cut(c.expression, "?")
		words := slices.DeleteFunc(wordPattern.FindAllString(operators.Replace(question), -1), func(word string) bool { return word == "a" })
		c.name = unique(strings.Join(append([]string{"when"}, words[:min(len(words), mostWords)]...), "_"))
	}
}

func (r *rule) name() string { return r.left.name + "_" + strconv.Itoa(r.number) }

var headings = [...]string{
	patterns:     "Patterns. Of two that match, the earlier wins.",
	openChains:   "Chain rules, each kept from the operands that do not need it.",
	cyclicChains: "Chain rules that go round in a circle, which any rule above leaves.",
	retiredRules: "Never used: no look-ahead tells whether these match, and others cover the same trees.",
}

// text returns the description.
func (g *grammar) text() []byte {
	text := fmt.Appendf(nil, "# Imported from %q. A rule's name ends with its number there.\n", filepath.Base(g.file.Name))
	text = fmt.Appendf(text, "# The order of the rules, and their LAshift guards, steer the matcher to cheap covers.\n\nstart %s\n", g.nonterminals[0].name)
	if len(g.conditions) > 0 {
		text = append(text, "\n# Each is given the value of the token at a pattern's root, and holds if the cost is below LBURG_MAX.\n"...)
	}
	for _, c := range g.conditions {
		text = fmt.Appendf(text, "extern predicate %s(a)  # %s\n", c.name, c.expression)
	}
	width := 0
	for _, r := range g.rules {
		width = max(width, len(r.name()+r.left.name))
	}
	for i, r := range g.rules {
		if i == 0 || r.section() != g.rules[i-1].section() {
			text = fmt.Appendf(text, "\n# %s\n", headings[r.section()])
		}
		words := append([]string{fmt.Sprintf("rule %s: %*s ->", r.name(), width-len(r.name()), r.left.name)}, r.words()...)
		if text = fmt.Appendf(text, "%s  cost %d", wrap(words), r.cost); r.template != "" {
			text = fmt.Appendf(text, "  # %s", r.template)
		}
		text = append(text, '\n')
	}
	return text
}

// words spells the right side with its guards. A line may end after any word.
func (r *rule) words() (words []string) {
	for dot, s := range r.right {
		if dot == 0 && r.retired {
			words = append(words, "!LAshift("+map[bool]string{true: "_", false: spell(nil, s, nil)}[r.isChain()]+")")
		} else if dot == 0 && len(r.dropped) > 0 {
			words = append(words, r.chainGuard()...)
		}
		for _, g := range r.guards {
			if g.dot == dot {
				words = append(words, g.words()...)
			}
		}
		switch {
		case dot > 0 || r.condition == nil:
		case s.isTerminal:
			words = append(words, "LAshift("+spell(nil, s, r.condition)+")")
		default:
			words = append(words, "LAshift("+r.condition.name+")")
		}
		if words = append(words, s.name); s.isTerminal {
			words[len(words)-1] = strconv.Quote(s.name)
		}
	}
	return words
}

func (r *rule) chainGuard() []string {
	if len(r.kept) == 0 && !r.missed {
		return []string{"[false]"}
	}
	g, listed := guard{}, r.kept
	if len(r.kept) == 0 || len(r.dropped) < len(r.kept) {
		g.negated, listed = true, r.dropped
	}
	for _, op := range listed {
		g.patterns = append(g.patterns, spell(nil, op, nil))
	}
	return g.words()
}

func (g guard) words() []string {
	words := slices.Clone(g.patterns)
	for i := range len(words) - 1 {
		words[i] += ","
	}
	words[0] = map[bool]string{true: "!"}[g.negated] + "LAshift(" + words[0]
	words[len(words)-1] += ")"
	return words
}

// wrap joins words into lines. Only a guard goes on to a new line, where a name could be taken for a keyword.
func wrap(words []string) string {
	const width = 110
	text, column := words[0], len(words[0])
	for _, word := range words[1:] {
		if column += 1 + len(word); column > width && strings.ContainsAny(word, `"(`) {
			text, column = text+"\n   ", 4+len(word)
		}
		text += " " + word
	}
	return text
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
