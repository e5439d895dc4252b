package burg

import (
	"fmt"
	"strings"
	"testing"
)

func TestErrors(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"", "g:1:1: expected %term, %start or %%, and the file ends"},
		{"rule a: b -> \"c\"", "g:1:1: expected %term, %start or %%, not rule"},
		{"%{\nint x;\n", "g:1:1: this %{ is never closed by %}"},
		{"%term A=1 A=2\n%%", "g:1:11: A is already declared on line 1"},
		{"%term A B=2\n%%", `g:1:9: expected "=", not B`},
		{"%start a\n%start b\n%%", "g:2:1: the start symbol is already given"},
		{header, "g:2:3: expected a rule, and the file ends"},
		{header + "A: B = 1;", "g:3:1: A is a terminal"},
		{header + "r: A = 1\nr: B = 2;", `g:4:1: expected ";", not r`},
		{header + "r: A = 1;\nr: B = 1;", "g:4:1: there is already a rule 1, on line 3"},
		{header + "r: A = 1 (f(a));", "g:3:11: expected a constant cost, not f"},
		{header + "r: A = 99999999999;", "g:3:8: 99999999999 is too large"},
		{header + "r: A \"open\n", "g:3:6: expected \"= NUMBER\", or a template in quotes on one line"},
		{header + "r: F(r) = 1;\nr: F(r,r) = 2;", "g:4:4: F has 2 operands here, and 1 on line 3"},
		{header + "r: P(r,r,r) = 1;", `g:3:9: expected ")", not ","`},
		{header + "r: NEG(r) = 1;", "g:3:4: NEG has operands, but is not declared by %term"},
		{header + "register: F(regsiter) = 1;", "g:3:13: regsiter is not declared by %term, and no rule has it on its left side"},
		{header + "r: F(r) = 1;", "g:3:1: the start symbol r covers no tree"},
		{header + "r: " + strings.Repeat("F(", 100_000), "a pattern may have at most 50 symbols"},
	} {
		if _, err := Import(fileOf(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func TestReadsBothFormats(t *testing.T) {
	g, err := parse(fileOf(`%{
#define ODD "%%"
%}
%start s
%term A=1 F=2
%term number=3 UNUSED=4
%%
r: F(r) = 20 (3);  /* a comment */
r: A    = 21;
s: r        "# %0\n"  (4)
r: number   "\"%a\""  (small(a) ? 2 : LBURG_MAX)
s: number   ""        (small(a)?2:LBURG_MAX)
s: A        ""        move(a)
%%
int main(void) {`))
	if err != nil {
		t.Fatal(err)
	}
	g.chooseNames()
	var got []string
	for _, r := range g.rules {
		got = append(got, fmt.Sprint(r.name(), r.words(), r.cost, r.template))
	}
	want := `r_20["F" r] 3; r_21["A"] 0; s_3[r] 4"# %0\n"; r_4[LAshift("number"(when_small)) "number"] 2"\"%a\""; ` +
		`s_5[LAshift("number"(when_small)) "number"] 2""; s_6[LAshift("A"(when_move)) "A"] 0""`
	if strings.Join(got, "; ") != want || g.nonterminals[0].name != "s" {
		t.Errorf("got %s, and the start symbol %s", strings.Join(got, "; "), g.nonterminals[0].name)
	}
	importAndTry(t, string(g.file.Text), 50)
}

func TestEveryPrefixIsReadOrRefused(t *testing.T) {
	text := "%{\nx\n%}\n%start r\n" + lburg("r: A 1", "r: P(r,F(x)) f(a)", "x: r") + "r: B = 9 (2);\n%%\n"
	for end := range text {
		if _, err := parse(fileOf(text[:end])); err != nil && !strings.HasPrefix(err.Error(), "g:") {
			t.Errorf("%q: the error has no place: %v", text[:end], err)
		}
	}
}
