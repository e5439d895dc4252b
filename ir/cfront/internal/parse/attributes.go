package parse

import (
	"fmt"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/source"
)

// The parser loses attributes in some places and rejects them in others, so it is shown only those that mean something.
// A macro picks them out: __attribute__((unused, section("x"))) reaches it as __attribute__((section("x"))).
// The survey counts them, which shows whether the checker has honoured them all.

// The attributes that are honoured.
const (
	Section   = "section"
	Interrupt = "interrupt"
)

var honouredAttributes = []string{Section, Interrupt}

// filterAttributes returns the C text that defines __attribute__ for the parser.
func filterAttributes(surveyed int) string {
	if surveyed == 0 {
		return "#define __attribute__(list)\n"
	}
	const longestList = 16
	var items, picks string
	for i := range longestList {
		items, picks = items+fmt.Sprintf("a%d, ", i), picks+fmt.Sprintf(" __affix_pick(__affix_keep_##a%d)", i)
	}
	text := "#define __attribute__(list) __affix_pad list\n" +
		"#define __affix_pad(...) __affix_each(__VA_ARGS__" + strings.Repeat(",", longestList+1) + ")\n" +
		"#define __affix_each(" + items + "...)" + picks + "\n" +
		"#define __affix_pick(...) __affix_second(__VA_ARGS__, , )\n" +
		"#define __affix_second(first, second, ...) second\n"
	for _, spelling := range []string{"%s", "__%s", "__%s__"} {
		text += fmt.Sprintf("#define __affix_keep_"+spelling+"(...) , __attribute__((%[1]s(__VA_ARGS__))),\n", Section)
		text += fmt.Sprintf("#define __affix_keep_"+spelling+" , __attribute__((%[1]s)),\n", Interrupt)
	}
	return text
}

// NeedHonoured returns an error if the file has a section or interrupt attribute whose name is not among the tokens.
func (t *Tree) NeedHonoured(honoured map[cc.Token]bool) *source.Error {
	r := t.reader
	if len(honoured) >= len(r.surveyor.honoured) {
		return nil
	}
	const where = "only on the declaration of a function or of a variable that is not automatic"
	tokens := cc.NodeTokens(t.Declarations)
	for i, token := range tokens {
		const opening = len("((")
		if name := AttributeName(token.SrcStr()); i > opening && tokens[i-opening-1].Ch == rune(cc.ATTRIBUTE) &&
			slices.Contains(honouredAttributes, name) && !honoured[token] {
			return source.Errorf(t.Pos(token), "the attribute %s can stand %s", name, where)
		}
	}
	// The parser has lost it. The best guess is the first that is written on a line with none that is honoured.
	seen := map[int]bool{}
	for token := range honoured {
		if pos := t.Pos(token); pos.File == r.main {
			seen[pos.Line()] = true
		}
	}
	pos := r.end()
	for _, span := range slices.Backward(word.FindAllIndex(r.main.Text, -1)) {
		if at := r.main.At(span[0]); slices.Contains(r.surveyor.honoured, string(r.main.Text[span[0]:span[1]])) && !seen[at.Line()] {
			pos = at
		}
	}
	return source.Errorf(pos, "the attributes section and interrupt can stand %s", where)
}
