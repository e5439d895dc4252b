package md_test

import (
	"os"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

func loadMinimal(t *testing.T, more string) (*md.Description, error) {
	text, err := os.ReadFile("../testdata/lacks/minimal.afx")
	if err != nil {
		t.Fatal(err)
	}
	return md.Load(&source.File{Name: "m.afx", Text: append([]byte(more+"\n"), text...)})
}

func TestMistakesInLacks(t *testing.T) {
	for _, c := range [][2]string{
		{`lacks ‸qaud`, "did you mean quad"},
		{`lacks ‸"**"`, "not an IR operator"},
		{`lacks ‸":="`, "cannot be built from other operators"},
		{`lacks ‸"<<1"`, "cannot be built from other operators"},
		{`lacks ‸"*".ptr`, "ptr is not a type"},
		{`lacks ‸"%".float`, `no IR for this machine has the token "%".float`},
		{`lacks ‸byte`, "nothing narrower"},
		{`lacks ‸word`, "an address is a word"},
		{`lacks ‸"+"`, `addresses are computed with "+".word`},
		{`lacks "-", "~"`, `one of "-", "neg", "~" and "^"`},
		{`lacks "&", ‸"|", "zext"`, `one of "&" and "|"`},
		{"type long { ‸class general }", "type long, which the machine lacks, has no setting class"},
		{"type long { order big }; lacks ‸long", "whose bytes lie in another order"},
		{"type quad { align 1 }; lacks ‸quad", "more strictly aligned"},
		{`lacks quad = ‸"q"`, "only an operator that gives a value"},
		{`lacks ‸"*" = "times"`, "takes particular types"},
		{`lacks "*".word = ‸"a b"`, "cannot name a function"},
		{`lacks "*".word = "a", "*".word = ‸"b"`, "already done by a"},
		{`lacks "*".word = "a", "*".long = ‸"a"`, "already does another operator"},
		{`rule r: word(a) -> ‸"*" word(a) 2`, `the machine lacks "*".word`},
		{`rule r: word(a) -> ‸"<<" word(a) 1`, `a shift by one place is "<<1"`},
		{`rule r: word(a) -> "trunc".word.word word(a)`, `no IR for this machine`},
		{`rule r: statement -> ‸"arg".long word`, `the machine lacks "arg".long`},
		{`rule r: ‸long(a) -> word(a)`, "the machine has no type long"},
		{`rule r: statement -> ‸"<<c".byte "var" "var"`, "only for a machine that lacks word"},
	} {
		before, after, isMarked := strings.Cut(c[0], "‸")
		_, err := loadMinimal(t, before+after)
		errors, _ := err.(source.Errors)
		if len(errors) == 0 || !strings.Contains(errors[0].Error(), c[1]) || isMarked && int(errors[0].Pos.Offset) != len(before) {
			t.Errorf("%s: want %q, got %v", c[0], c[1], err)
		}
	}
}

func TestLackedTypesLieAsTheirParts(t *testing.T) {
	d, err := loadMinimal(t, "option wide = 1\nif wide == 1 { type long { order middle } }\nfor T in quad, double { type T { align 4 } }")
	if err != nil {
		t.Fatal(err)
	}
	for typ, align := range map[ir.Type]int{ir.Long: 2, ir.Quad: 4, ir.Float: 2, ir.Double: 4} {
		if format := d.Machine.Layout.Formats[typ]; format.Align != align || format.Order != ir.MiddleEndian || d.Machine.Has(typ) {
			t.Errorf("%s: %+v", typ, format)
		}
	}
}

func TestLacksIsAKeywordOnlyWhereNoNameCouldBe(t *testing.T) {
	for _, text := range []string{
		"start s\nrule a: s -> \"x\"\n lacks \"y\"\nrule b: lacks -> \"z\"",
		"start\nlacks\nrule a: lacks -> \"x\"",
		"start s\nfunction f(lacks) = 1 +\nlacks\nrule a: s -> \"x\"",
	} {
		if _, err := md.Load(&source.File{Text: []byte(text)}); err != nil {
			t.Errorf("%q: %v", text, err)
		}
	}
	d, err := loadMinimal(t, "rule r: word(a) -> \"~\" \"~\" word(a)\nlacks \"*\".word = \"times\"\nif 1 == 1 { lacks \"/\".word = \"over\" }\nif 1 == 2 { lacks \"+\" }")
	if err != nil || d.Machine.Lacks[0].Helper != "times" || d.Machine.Lacks[1].Helper != "over" {
		t.Error(err)
	}
}
