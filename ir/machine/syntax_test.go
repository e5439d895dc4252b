package machine

import (
	"strings"
	"testing"
)

// TestSpellingsNeverCollide tries every short name over the characters that could confuse an escape.
func TestSpellingsNeverCollide(t *testing.T) {
	names := []string{"a", "L", "_", "e", "E", "q"}
	for i := 0; len(names[i]) < 5; i++ {
		for _, c := range "_.2eEq5f" {
			names = append(names, names[i]+string(c))
		}
	}
	for _, rules := range []Names{
		{Escape: "__", Punctuation: "_"},
		{Escape: "_", Punctuation: "_", Reserved: "a E2", Caseless: true},
		{Escape: "Q", Caseless: true},
		{Escape: "e"},
	} {
		syntax := Syntax{Symbol: "{}", Label: "L{}", Names: rules}
		fold := func(s string) string {
			if rules.Caseless {
				return strings.ToLower(s)
			}
			return s
		}
		seen := map[string]string{fold("L2_5"): "a label"}
		for _, word := range strings.Fields(rules.Reserved) {
			seen[fold(word)] = "a reserved word"
		}
		for _, name := range names {
			spelled := fold(syntax.Spell(name))
			if other, taken := seen[spelled]; taken || strings.Contains(spelled, ".") || rules.Punctuation == "" && strings.Contains(spelled, "_") {
				t.Fatalf("%+v: %s is spelled %s, which is illegal or is %q", rules, name, spelled, other)
			}
			seen[spelled] = name
		}
	}
	syntax := Syntax{Symbol: "_{}", Label: "L{}", Names: Names{Escape: "__", Punctuation: "_"}}
	for name, want := range map[string]string{"put_char": "_put_char", "__mul16": "___mul16", "a.b": "_a__2eb", "a__2eb": "_a__5f_2eb"} {
		if got := syntax.Spell(name); got != want {
			t.Errorf("%s is spelled %s, not %s", name, got, want)
		}
	}
}
