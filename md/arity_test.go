package md_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

func TestOperands(t *testing.T) {
	for _, c := range []struct {
		rights []string
		want   string // by terminal; empty if it is no tree grammar
	}{
		{[]string{`"+" e e`, `"-" e`, `"a"`}, "2 1 0"},
		{[]string{`"load" "register"`, `"store" "register" e`}, "1 0 2"},
		{[]string{`"if" e e e`, `"a"`}, "3 0"},
		{[]string{`"push" "block" e`, `"copy" e "block" e`, `"a"`}, "1 1 2 0"},
		{[]string{`"-" "-" e`, `"a"`}, "1 0"},
		{[]string{`"-" e e`, `"-" e`, `"a"`}, ""},
		{[]string{`e "+" e`, `"a"`}, ""},
		{[]string{`"a" e`, ``}, ""},
	} {
		text := ""
		for i, right := range c.rights {
			text += fmt.Sprintf("rule r%d: e -> %s\n", i, right)
		}
		d, err := md.Load(&source.File{Name: "g", Text: []byte(text)})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, s := range d.Symbols[1:d.Grammar.Terminals] {
			if d.IsTree {
				got = append(got, fmt.Sprint(s.Operands))
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%sgot %q, want %q", text, got, c.want)
		}
	}
}
