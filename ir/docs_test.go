package ir_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/source"
)

func manual(t *testing.T) string {
	text, err := os.ReadFile("../docs/ir.md")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Each "ir" block of the manual is followed by what running it prints, errors included.
func TestManualPrograms(t *testing.T) {
	text := manual(t)
	examples := regexp.MustCompile("```ir\n([^`]*)```\n+```output\n([^`]*)```").FindAllStringSubmatch(text, -1)
	if len(examples) == 0 || len(examples) != strings.Count(text, "```ir\n") {
		t.Fatalf("only %d examples have an output", len(examples))
	}
	for _, example := range examples {
		for name, layout := range irtest.Layouts {
			var out strings.Builder
			m, err := ir.Parse(&source.File{Name: "example.ir", Text: []byte(example[1])})
			if err == nil {
				_, err = interp.Run(m, interp.Options{Layout: layout, Stdout: &out})
			}
			if err != nil {
				out.WriteString(err.Error())
			}
			if got := strings.TrimSpace(out.String()); got != strings.TrimSpace(example[2]) {
				t.Errorf("%s:\n%sprints\n%s", name, example[1], got)
			}
		}
	}
}

func TestManualInferenceTable(t *testing.T) {
	_, section, _ := strings.Cut(manual(t), "| written | read as |")
	table, _, _ := strings.Cut(section, "\n\n")
	rows := regexp.MustCompile("`([^`]*)` \\| `([^`]*)`").FindAllStringSubmatch(table, -1)
	if len(rows) == 0 {
		t.Fatal("the table is missing")
	}
	for _, row := range rows {
		m := irtest.Parse(t, declarations+row[1])
		if got := m.Statement(functionNamed(m, "main"), 0); got != row[2] {
			t.Errorf("%s is read as %s", row[1], got)
		}
	}
}
