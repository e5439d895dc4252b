package ir_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

func manyFunctions(body func(i int) string) *source.File {
	var text strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&text, "func f%d(a: word) { var b: long; := b a; %s }\n", i, body(i))
	}
	return &source.File{Name: "many.ir", Text: []byte(text.String())}
}

func TestLargeFileReadsAsIfInOrder(t *testing.T) {
	module, err := ir.Parse(manyFunctions(func(i int) string {
		return map[int]string{1500: "call exit(1)", 2900: "call putchar(1)"}[i] + fmt.Sprintf("; call f%d(b)", 2999-i)
	}))
	if err != nil {
		t.Fatal(err)
	}
	if err := module.Validate(); err != nil {
		t.Fatal(err)
	}
	if added := module.Symbols[3000:]; len(added) != 2 || added[0].Name != "exit" || added[1].Name != "putchar" {
		t.Errorf("declared %v", added)
	}
	if got := module.String(); strings.Count(got, "var b: long") != 3000 || !strings.Contains(got, "call f2999(trunc.word b)") {
		t.Errorf("read as %.300s", got)
	}
}

func TestLargeFileReportsItsFirstFault(t *testing.T) {
	_, err := ir.Parse(manyFunctions(func(i int) string {
		if i >= 700 && i%7 == 0 {
			return ":= b missing"
		}
		return ""
	}))
	if err == nil || !strings.HasPrefix(err.Error(), "many.ir:701:") || !strings.Contains(err.Error(), "missing is not declared\n") {
		t.Errorf("got %v", err)
	}
}
