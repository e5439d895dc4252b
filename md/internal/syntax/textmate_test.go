package syntax

import (
	"cmp"
	"encoding/json"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
)

// A pattern is a TextMate grammar, or one of its rules. These keep to the syntax that Go's regexp shares with editors.
type pattern struct {
	Name, Match, Begin, End string
	Patterns                []pattern
}

func (p pattern) compileAll(t *testing.T) {
	for _, expression := range []string{p.Match, p.Begin, p.End} {
		if _, err := regexp.Compile(expression); err != nil {
			t.Error(err)
		}
	}
	for _, inner := range p.Patterns {
		inner.compileAll(t)
	}
}

func readGrammar(t *testing.T, language string) (grammar pattern) {
	text, err := os.ReadFile("../../../docs/editors/syntaxes/" + language + ".tmLanguage.json")
	if err == nil {
		err = json.Unmarshal(text, &grammar)
	}
	if err != nil {
		t.Fatal(err)
	}
	grammar.compileAll(t)
	return grammar
}

// wantScope checks that the first rule to match at the start of each word takes all of it. The scope "" means no rule.
func (p pattern) wantScope(t *testing.T, scope string, words ...string) {
	t.Helper()
	for _, word := range words {
		got, taken := "", word
		for _, rule := range slices.Backward(p.Patterns) {
			if at := regexp.MustCompile(cmp.Or(rule.Match, rule.Begin+".*")).FindStringIndex(word); at != nil && at[0] == 0 {
				got, taken = rule.Name, word[:at[1]]
			}
		}
		if !strings.HasPrefix(got, scope) || scope == "" && got != "" || taken != word {
			t.Errorf("%q of %s has the scope %q, want %q", taken, word, got, scope)
		}
	}
}

func TestTextMateGrammarOfDescriptions(t *testing.T) {
	grammar := readGrammar(t, "afx")
	grammar.wantScope(t, "keyword", slices.Collect(maps.Keys(keywords))...)
	grammar.wantScope(t, "keyword", slices.Collect(maps.Keys(contextual))...)
	grammar.wantScope(t, "keyword.control", slices.Collect(maps.Keys(reserved))...)
	grammar.wantScope(t, "keyword.operator", longPuncts...)
	grammar.wantScope(t, "keyword.operator", strings.Split(strings.TrimLeft(shortPuncts, "(){}[],;:"), "")...)
	for r := range typeset {
		grammar.wantScope(t, "keyword.operator", string(r))
	}
	grammar.wantScope(t, "string", `"#"`)
	grammar.wantScope(t, "comment", `# "rule"`)
	grammar.wantScope(t, "", "rules", "index")
}

func TestTextMateGrammarOfIR(t *testing.T) {
	grammar := readGrammar(t, "ir")
	for op := ir.Load; op <= ir.VaArg; op++ {
		if op != ir.Label {
			grammar.wantScope(t, "keyword", op.String())
		}
	}
	for typ := ir.Byte; int(typ) < int(ir.NumTypes); typ++ {
		grammar.wantScope(t, "storage.type", typ.String())
	}
	grammar.wantScope(t, "keyword", "var", "func", "private", "extern", "volatile", "labels", "zeros")
	grammar.wantScope(t, "constant.numeric", "-5", "0xff", "2e-3", "1.5", "+inf")
	grammar.wantScope(t, "variable", "&a", `\neg`)
	grammar.wantScope(t, "entity.name.label", "next:")
	grammar.wantScope(t, "", "negate", "variable")
}
