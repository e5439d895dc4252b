package md_test

import (
	"os"
	"strings"
	"testing"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

func pdp11Text(t *testing.T) string {
	text, err := os.ReadFile("../testdata/released/targets/pdp11/pdp11.afx")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestMistakesInSpellings(t *testing.T) {
	before, after, _ := strings.Cut(pdp11Text(t), "syntax {")
	for _, m := range []mistake{
		{`radix ‸17`, "from 2 to 16"},
		{`‸radix 16; number "{}h"`, "may start with a letter"},
		{`number ‸"$"`, "needs a {}"},
		{`unsigned data, ‸everything`, "one of data, operands, offsets"},
		{`‸unsigned`, "needs a value"},
		{`import "a {}", "b {}", ‸"c {}"`, "at most 2 values"},
		{`section ‸".section"`, "needs a {}"},
		{`open ‸"PROC"`, "needs a {}"},
		{`‸punctuation "_"`, "needs an escape"},
		{`‸caseless`, "needs an escape"},
		{`‸escape ""`, "needs an escape"},
		{`‸escape "0"`, "cannot start with a digit"},
		{`punctuation "_"; ‸escape "$"`, "the listed punctuation"},
		{`frames ".zp", ‸0`, "from 1 to"},
	} {
		mistake{m.text + after, m.message}.check(t, before+"syntax {\n")
	}
}

func TestNamesOfFrameQuestionsAreFree(t *testing.T) {
	text := pdp11Text(t) + `
		class static_frame = r0
		function interrupt(x) = x
		action try(x) { r = alloc(word, static_frame); emit mov interrupt(x), r }
	`
	if _, err := md.Load(&source.File{Name: "test.afx", Text: []byte(text)}); err != nil {
		t.Error(err)
	}
}
