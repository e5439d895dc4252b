package md_test

import (
	"errors"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

// A variant is a description, the files beside it, and its options. It gives these rules, or an error with this text.
type variant struct {
	text    string
	files   map[string]string
	options map[string]string
	want    string
}

func (v variant) load() (*md.Description, error) {
	folder := fstest.MapFS{}
	for name, text := range v.files {
		folder[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return md.Config{Options: v.options, Folder: folder}.Load(&source.File{Name: "main.afx", Text: []byte(v.text + "\n")})
}

func wantRules(t *testing.T, variants []variant) {
	t.Helper()
	for _, v := range variants {
		d, err := v.load()
		if err != nil {
			t.Errorf("%s\n%v", v.text, err)
			continue
		}
		var names []string
		for id, rule := range d.Rules {
			if !rule.Hidden {
				names = append(names, d.Grammar.Rules[id].Name)
			}
		}
		if got := strings.Join(names, " "); got != v.want {
			t.Errorf("%s\nhas the rules %s, want %s", v.text, got, v.want)
		}
	}
}

const (
	ruleA, ruleB, ruleC = `rule a: s -> "a"`, `rule b: s -> "b"`, `rule c: s -> "c"`
	threeModels         = "option model = 70 in 20, 40, 70\nif model < 40 { " + ruleA + " }\nelse if model < 70 {\n" + ruleB + "\n} else { " + ruleC + " }"
)

func TestConditionals(t *testing.T) {
	wantRules(t, []variant{
		{text: threeModels, want: "c"},
		{text: threeModels, options: map[string]string{"model": "0x14"}, want: "a"},
		{text: threeModels, options: map[string]string{"model": "40"}, want: "b"},
		{text: ruleA + "\nif fast {\n" + ruleB + "\n}\n" + ruleC + "\noption fast = true", want: "a b c"},
		{text: ruleA + "\nif fast { for x in 1 { if x > 0 { " + ruleB + " } } }\noption fast = false", want: "a"},
		{text: ruleA + "\nif fast { }\nelse { " + ruleB + " }\noption fast = false", want: "a b"},
		{text: "option as = gnu in gnu, dec\nif dec != as { " + ruleA + " } else { " + ruleB + " }", options: map[string]string{"as": "dec"}, want: "b"},
		{text: `option os = "a b"` + "\n" + `if os == "c" && "{os}!" == "c!" { ` + ruleA + " }", options: map[string]string{"os": "c"}, want: "a"},
		{text: "option W = word\nfor T in byte, word, long { if T != W && size(T) > size(W) { rule r.T: s -> \"x\" } }", want: "r.long"},
		{text: "option n = 3\noption r = true\nrule r{n}: s -> \"x\" if r\nif r { rule r: s -> \"y\" }", want: "r3 r"},
	})
}

func TestNewKeywordsAreContextual(t *testing.T) {
	wantRules(t, []variant{
		{text: "rule a: s ->\n option \"x\"\n include \"y\"\nrule b: option -> \"o\"\nrule c: include -> \"i\"", want: "a b c"},
		{text: "action left(n) { }\nrule a: s -> \"number\"(n)\nif n > 0 {\n start = 1\n left(start)\n for i in 0..1 { option = i }\n}\n" + ruleB, want: "a b"},
		{text: "rule a: s -> \"number\"(n)\nif n > 0\n" + ruleB + "\nif true\nprec \"b\" { }\nleft \"b\"", want: "a b"},
	})
}

func TestIncludes(t *testing.T) {
	files := map[string]string{
		"lib/models.afx": threeModels, "lib/both.afx": `include "models.afx"; include "../b.afx"`, "b.afx": ruleB, "each.afx": `rule r: s -> x`,
	}
	wantRules(t, []variant{
		{text: ruleA + "\n" + `include "lib/both.afx"` + "\n" + `include "b.afx"`, files: files, want: "a c b"},
		{text: `include "lib/both.afx"` + "\noption model = 20", files: files, want: "a b"},
		{text: "option model = 20\n" + `include "lib/both.afx"`, files: files, options: map[string]string{"model": "70"}, want: "c b"},
		{text: "option f = b\nif false { include \"none\" }\ninclude \"{f}.afx\"", files: files, want: "b"},
		{text: `for x in "p", "q" { include "each.afx" }`, files: files, want: "r.1 r.2"},
	})
}

func TestMistakesInVariants(t *testing.T) {
	files := map[string]string{
		"models.afx": threeModels, "other.afx": "option model = 40", "x.afx": "\n" + `include "y.afx"`, "y.afx": `include "x.afx"`,
		"outer.afx": `include "bad.afx"`, "bad.afx": "\n\nrule z: s -> t", "broken.afx": "\nrule z s", "a.afx": ruleA,
		"big.afx": "#" + strings.Repeat(" ", 3<<20), "long.afx": strings.Repeat(";", 130_000),
	}
	for _, v := range []variant{
		{text: `include "outer.afx"`, want: "bad.afx:3:14: "},
		{text: `include "outer.afx"`, want: "included from outer.afx:1:9\n  included from main.afx:1:9"},
		{text: `include "broken.afx"`, want: "broken.afx:2:8: "},
		{text: `for f in broken { include "{f}.afx" }`, want: "broken.afx:2:8: "},
		{text: `include "x.afx"`, want: "y.afx:1:9: a file cannot include itself: x.afx includes y.afx includes x.afx"},
		{text: `include "main.afx"`, want: "main.afx includes main.afx"},
		{text: `include "none.afx"`, want: "main.afx:1:9: cannot include none.afx: file does not exist"},
		{text: `include "a.afx"` + "\n" + ruleA, want: "already a rule a, on line 1 of a.afx"},
		{text: `include "big.afx"` + files["big.afx"], want: "at most 4 MB"},
		{text: `include "long.afx"` + files["long.afx"], want: "at most 250000 tokens"},
		{text: "option model = 21\n" + `include "models.afx"`, want: "main.afx:1:8: option model cannot be 21; line 1 of models.afx makes it one of 20, 40, 70"},
		{text: "option model = big\n" + `include "models.afx"`, want: "option model takes one of 20, 40, 70"},
		{text: "option modle = 20\n" + `include "models.afx"`, want: "nothing uses option modle; did you mean model?"},
		{text: `include "models.afx"; include "other.afx"`, want: "has the default 70 on line 1 of models.afx"},
		{text: "option a = 1\noption a = 1", want: "already declared on line 1"},
		{text: "option a = 1 in 2, 3", want: "the default must be one of 2, 3"},
		{text: "option a = 1 in 1, x", want: "expected a number"},
		{text: "option word = 1", want: "cannot be the name of an option"},
		{text: ruleA + " { }\noption a 1", want: "option NAME = VALUE"},
		{text: "inclde \"a.afx\"", want: "did you mean include?"},
		{text: "option as = gnu in gnu, dec\nif as == gun { }", want: "option as is never gun"},
		{text: "option model = 1\nif modle > 1 { }", want: "did you mean model?"},
		{text: "option model = 1\nif model { }", want: "kind bool, found int"},
		{text: "if 1 / 0 > 0 { }", want: "must be a constant"},
		{text: "if leaf { }", want: "cannot use leaf"},
		{text: "option model = 1\n" + ruleA + "\nif model > 1 {\n}", want: "could be an empty conditional"},
		{text: threeModels, options: map[string]string{"modle": "20"}, want: "no option modle; did you mean model?\n  model is one of 20, 40, 70, and 70 by default"},
		{text: threeModels, options: map[string]string{"model": "21"}, want: `cannot be "21"; it is one of 20, 40, 70`},
		{text: "option fast = true", options: map[string]string{"fast": "yes"}, want: "it is true or false"},
		{text: ruleA, options: map[string]string{"fast": "yes"}, want: "it declares none"},
	} {
		v.files = files
		if _, err := v.load(); err == nil || !strings.Contains(err.Error(), v.want) || errors.Is(err, md.ErrOption) != (v.options != nil) {
			t.Errorf("%.80s\ngot %v\nwant %q", v.text, err, v.want)
		}
	}
}
