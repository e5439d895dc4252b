package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/affix/affix/targets"
)

var fencedBlock = regexp.MustCompile("(?ms)^```(\\w+)(?: (\\S+))?\n(.*?)^```$")

// TestDocumentation runs the examples of the README and the manual. By its fence, a block is
//
//	LANGUAGE NAME  a file, for the commands further down the page
//	afx @TARGET    lines that must be in that built-in description
//	console        commands after "$ ", and what they print; a line "..." stands for any lines
func TestDocumentation(t *testing.T) {
	root, _ := filepath.Abs("../..")
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			if err := os.Symlink(filepath.Join(root, "testdata"), filepath.Join(dir, "testdata")); err != nil {
				t.Fatal(err)
			}
			for _, block := range fencedBlock.FindAllStringSubmatch(string(text), -1) {
				checkBlock(t, dir, block[1], block[2], block[3])
			}
		})
	}
}

func checkBlock(t *testing.T, dir, language, name, body string) {
	switch {
	case language == "console":
		for _, exchange := range strings.Split("\n"+body, "\n$ ")[1:] {
			command, want, _ := strings.Cut(exchange, "\n")
			checkCommand(t, dir, command, want)
		}
	case strings.HasPrefix(name, "@"):
		file, _, err := targets.Find(name[1:])
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(body) {
			if !strings.Contains(squeeze(string(file.Text)), squeeze(line)) {
				t.Errorf("%s lacks the line %q", file.Name, line)
			}
		}
	case name != "":
		if err := os.WriteFile(filepath.Join(dir, name), []byte(body), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

func checkCommand(t *testing.T, dir, command, want string) {
	if strings.Contains(command, "affix run") || strings.Contains(command, "affix verify") {
		requireAllTools(t)
	}
	shell := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(command, "go run ./cmd/affix", "affix"))
	shell.Dir = dir
	output, _ := shell.CombinedOutput() // a failure shows in what it prints
	var pattern, got strings.Builder
	for line := range strings.Lines(strings.TrimSpace(want)) {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(regexp.QuoteMeta(squeeze(line)) + `\n`)
		}
	}
	for line := range strings.Lines(strings.TrimSpace(string(output))) {
		got.WriteString(squeeze(line) + "\n")
	}
	if !regexp.MustCompile(`^` + pattern.String() + `$`).MatchString(got.String()) {
		t.Errorf("$ %s\ngot\n%s\nwant\n%s", command, output, want)
	}
}
