package md_test

import (
	"os"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

func TestSettingsForC(t *testing.T) {
	released, err := os.ReadFile("../testdata/released/users/6502/m6502.afx")
	if err != nil {
		t.Fatal(err)
	}
	with := func(settings string) string {
		return strings.Replace(string(released), "convention {", "convention { "+settings+";", 1)
	}
	for settings, want := range map[string]ir.Dialect{
		`char signed; fields aligned`:               {},
		`bits low; macros "__toy__", "__model=-20"`: {BitOrder: ir.LowBitFirst, Macros: "__toy__\n__model=-20"},
		`char unsigned; bits high; fields packed`:   {UnsignedChar: true, BitOrder: ir.HighBitFirst, PackedFields: true},
	} {
		d, err := md.Load(&source.File{Name: "test.afx", Text: []byte(with(settings))})
		if err != nil {
			t.Fatal(err)
		}
		if got := d.Machine.Layout.C; got != want {
			t.Errorf("%s: got %+v, want %+v", settings, got, want)
		}
	}
	for _, m := range []mistake{
		{with(`char ‸plain`), "one of signed, unsigned"},
		{with(`macros ‸"two words"`), `a macro is "NAME" or "NAME=VALUE"`},
		{with(`macros ‸"a=/*"`), "a number or a name"},
		{with(`macros "a", ‸"a=2"`), "given twice"},
	} {
		m.check(t, "")
	}
}
