package check_test

import (
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
)

// offered returns the lines that check offers for a description, and whether it is proved with them.
func offered(t *testing.T, text string) (lines string, isProved bool) {
	load := func(text string) *targets.Target {
		target, err := targets.New(&source.File{Name: "minimal.afx", Text: []byte(text)}, nil)
		if err != nil {
			t.Fatal(err)
		}
		return target
	}
	for _, f := range run(t, load(text)).Findings {
		if f.Lacks != "" {
			lines += f.Lacks + "\n"
		}
	}
	mended := load(text + lines)
	if run(t, mended).Proved == "" {
		return lines, false
	}
	module := random.Program(1, random.Options{Layout: mended.Backend.Machine.Layout, Floats: true})
	if err := mended.Backend.Compile(io.Discard, module, codegen.Options{}); err != nil {
		t.Error(err)
	}
	return lines, true
}

func TestOfferedLacksMendADescription(t *testing.T) {
	whole, err := os.ReadFile("../../testdata/lacks/minimal.afx")
	if err != nil {
		t.Fatal(err)
	}
	text := regexp.MustCompile(`(?m)^(lacks "|for op in .*lacks).*$`).ReplaceAllString(string(whole), "")
	if lines, isProved := offered(t, text); !isProved || !strings.Contains(lines, "lacks \"*\"\n") || !strings.Contains(lines, "lacks \"+\".byte\n") {
		t.Errorf("proved: %v, with\n%s", isProved, lines)
	}

	// Nothing can stand in for the last comparison, so one is left to be written.
	text = regexp.MustCompile(`(?m)^  rule branch:.*$`).ReplaceAllString(text, "")
	if lines, isProved := offered(t, text); isProved || !strings.Contains(lines, "lacks \">=u\".byte\n") {
		t.Errorf("proved: %v, with\n%s", isProved, lines)
	}
}

func TestOptionalTerminalsAreProvedToo(t *testing.T) {
	var whole string
	for _, name := range []string{"minimal.afx", "carry.afx"} {
		text, err := os.ReadFile("../../testdata/lacks/" + name)
		if err != nil {
			t.Fatal(err)
		}
		whole += strings.Replace(string(text), `include "minimal.afx"`, "", 1)
	}
	for _, edit := range [][2]string{
		{`word(a) word(b)  { emit name a, l`, `"const"(a) word(b)  { emit name a, l`},
		{`">>c".word "var"(l) "var"(h)`, `">>c".word "var"(l) "var"(h) "goto" "label"`},
		{`">>1" word(a)`, `">>1" "var"(a)`},
	} {
		report := checkText(t, strings.Replace(whole, edit[0], edit[1], 1))
		if !report.Failed() || !report.Findings[0].Replayed {
			t.Errorf("with %s: %v", edit[1], report.Findings)
		}
	}
}
