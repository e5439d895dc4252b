package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

// exampleFiles are those that the examples in the help name, beside a copy of a target as my.afx.
var exampleFiles = map[string]string{
	"hello.c":  "int putchar(int);\nint main(void) {\n\tputchar('h');\n\treturn 0;\n}\n",
	"hello.ir": "var a, b: byte\n:= b 'g'\n:= a + b 1\ncall putchar(a)\n",
	"tiny.brg": "%term ADD=1 VAR=2\n%%\nreg: ADD(reg,reg) = 1 (1);\nreg: VAR = 2;\n",
	"sum.afx":  "rule add: e -> \"+\" e e\nrule leaf: e -> \"a\"\n",
}

func exampleFolder(t *testing.T) string {
	dir := t.TempDir()
	writeFiles(t, dir, exampleFiles)
	writeFiles(t, dir, map[string]string{
		"my.afx": readFile(t, "../../targets/riscv64/riscv64.afx"), "start.asm": readFile(t, "../../targets/riscv64/start.asm"),
	})
	return dir
}

func writeFiles(t *testing.T, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// succeed runs a command in a folder, and returns all that it prints.
func succeed(t *testing.T, dir string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), args[0], args[1:]...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%.2000s", strings.Join(args, " "), err, output)
	}
	return string(output)
}

func TestEveryCommandHasExamples(t *testing.T) {
	for _, command := range kong.Must(&commands{}).Model.Children {
		if help := succeed(t, ".", "affix", "help", command.Name); !strings.Contains(help, "\n  affix "+command.Name) {
			t.Errorf("the help for %s has no example:\n%s", command.Name, help)
		}
	}
}

func TestHelpExamplesRun(t *testing.T) {
	for _, list := range examples {
		for _, e := range list {
			t.Run(e.purpose, func(t *testing.T) {
				t.Parallel()
				if strings.HasPrefix(e.arguments, "run ") || strings.HasPrefix(e.arguments, "verify ") {
					requireAllTools(t)
				}
				succeed(t, exampleFolder(t), "sh", "-c", "affix "+e.arguments)
			})
		}
	}
}
