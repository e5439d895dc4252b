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
//	LANGUAGE NAME   a file, for the commands further down the page
//	LANGUAGE +NAME  text to add to that file, after an empty line
//	diff NAME       an edit of that file: lines that begin with " ", "-" or "+"
//	afx @TARGET     lines that must be in that built-in description
//	console         commands after "$ ", and what they print; "..." stands for any lines, or the rest of one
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
	case strings.HasPrefix(name, "+"):
		editFile(t, filepath.Join(dir, name[1:]), func(text string) string { return text + "\n" + body })
	case language == "diff" && name != "":
		editFile(t, filepath.Join(dir, name), func(text string) string { return patch(t, text, body) })
	case name != "":
		if err := os.WriteFile(filepath.Join(dir, name), []byte(body), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func editFile(t *testing.T, path string, edit func(string) string) {
	text, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, []byte(edit(string(text))), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func patch(t *testing.T, text, diff string) string {
	var before, after string
	for line := range strings.Lines(diff) {
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	if n := strings.Count(text, before); n != 1 {
		t.Fatalf("the file has %d places for the edit\n%s", n, diff)
	}
	return strings.Replace(text, before, after, 1)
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
		} else if start, ok := strings.CutSuffix(squeeze(line), " ..."); ok {
			pattern.WriteString(regexp.QuoteMeta(start) + ` .*\n`)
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
