package source_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir/source"
)

func TestPositions(t *testing.T) {
	file := &source.File{Name: "f", Text: []byte("ab\n\né→x\nend")}
	for offset, want := range map[int]string{0: "f:1:1", 2: "f:1:3", 3: "f:2:1", 9: "f:3:3", 14: "f:4:4"} {
		if got := file.At(offset).String(); got != want {
			t.Errorf("offset %d is %s, want %s", offset, got, want)
		}
	}
	for line, want := range map[int]string{-1: "ab", 2: "", 3: "é→x", 9: "end"} {
		if got := file.LineStart(line).LineText(); got != want {
			t.Errorf("line %d is %q, want %q", line, got, want)
		}
	}
	if none := (source.Pos{}); none.String() != "" || none.Line() != 0 || none.Column() != 0 || none.LineText() != "" {
		t.Error("the zero Pos is a place")
	}
}

func TestErrorText(t *testing.T) {
	file := &source.File{Name: "f", Text: []byte("one\n\té x\x1b\n")}
	err := source.Errorf(file.At(8), "bad %s", "x").Notef("see %d", 1)
	if got, want := err.Error(), "f:2:4: bad x\n  \té x\ufffd\n  \t  ^\n  see 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	long := &source.File{Name: "f", Text: []byte(strings.Repeat("a", 5000) + "X" + strings.Repeat("b", 5000))}
	lines := strings.Split(source.Errorf(long.At(5000), "bad").Error(), "\n")
	if len(lines[1]) > 250 || strings.Index(lines[1], "X") != strings.Index(lines[2], "^") {
		t.Errorf("a long line is shown as\n%s", strings.Join(lines, "\n"))
	}
}

func TestErrors(t *testing.T) {
	if source.Errors(nil).Err() != nil {
		t.Error("no errors is an error")
	}
	list := source.Errors{{Message: "one"}, {Message: "two"}}
	if first, _ := errors.AsType[*source.Error](list.Err()); first != list[0] || list.Error() != "one\ntwo" {
		t.Errorf("the first of %q is %v", list, first)
	}
}

func TestDidYouMean(t *testing.T) {
	known := slices.Values([]string{"word", "long", "counter", "ward"})
	for name, want := range map[string]string{
		"wrod": "; did you mean word?", "LONG": "; did you mean long?", "contr": "", "countre": "; did you mean counter?",
		"wird": "; did you mean ward?", "quad": "",
	} {
		if got := source.DidYouMean(name, known); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
