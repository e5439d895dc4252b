package main

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/affix/affix/targets"
)

func failIn(t *testing.T, dir string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "affix", args...)
	command.Dir = dir
	output, _ := command.CombinedOutput()
	if command.ProcessState.ExitCode() != statusBadInput {
		t.Errorf("%s: %v\n%s", args, command.ProcessState, output)
	}
	return string(output)
}

// TestUndefinedNames includes the 6502, whose linker is not GNU's.
func TestUndefinedNames(t *testing.T) {
	cases := []struct{ file, text, run, eval string }{
		{"call.c", "int putchar(int), helper(int), unused(void);\nextern int count;\nint helpers(int n) { return n; }\n" +
			"int main(void) {\n\tint n = putchar(helper(1));\n\treturn n + count;\n}\n",
			"call.c:5:18: the function helper is not defined; did you mean helpers?|call.c:6:13: the variable count is not defined", `^call.c:5:\d+: helper `},
		{"data.c", "extern int v;\nint *where = &v;\nint main(void) { return *where; }\n", "data.c:2:15: the variable v is not defined", `^data.c:3:\d+: v `},
		{"dead.ir", "extern func gone()\nextern func kept()\ngoto end\ncall gone()\nend: call kept()\n", "dead.ir:5:11: the function kept is not defined", `^dead.ir:5:\d+: kept `},
		{"call.ir", "extern func f()\ncall f()\n", "call.ir:2:6: the function f is not defined", `^call.ir:2:1: f `},
		{"load.ir", "extern var v: byte\ncall exit(v)\n", "load.ir:2:11: the variable v is not defined", `^load.ir:2:1: v `},
		{"none.c", "int mian(void) { return 0; }\n", "affix: there is no function main to run; did you mean mian?", `no function main`},
		{"private.ir", "private func main() { }\nvar p: ptr = &main\n", "private.ir:1:14: main is private to its file, so the start-up code cannot call it", ""},
	}
	dir := t.TempDir()
	for _, c := range cases {
		writeFiles(t, dir, map[string]string{c.file: c.text})
		if c.eval == "" {
			continue
		}
		if got := failIn(t, dir, "eval", c.file); !regexp.MustCompile(c.eval).MatchString(got) {
			t.Errorf("eval %s said\n%s", c.file, got)
		}
	}
	other, _ := filepath.Abs(released + "users/6502/m6502.afx")
	for _, target := range append(targets.Names(), other) {
		t.Run(filepath.Base(target), func(t *testing.T) {
			t.Parallel()
			toolchainOf(t, target)
			for _, c := range cases {
				got := failIn(t, dir, "run", "-t", target, c.file)
				if messages := regexp.MustCompile(`(?m)^\S.*`).FindAllString(got, -1); strings.Join(messages, "|") != c.run {
					t.Errorf("%s: got\n%swant %s", c.file, got, c.run)
				}
			}
		})
	}
}

// A build that fails for another reason is not blamed on a name, though the program has external ones.
func TestOtherBuildFailuresAreShownAsTheyAre(t *testing.T) {
	requireAllTools(t)
	for want, edit := range map[string]func(string) string{
		"no-such-option": replacing(`"-z" "noexecstack"`, `"--no-such-option"`),
		"no_such_opcode": replacing("instruction call ", `instruction call (k) size 8 spelled "no_such_opcode" #`),
	} {
		dir := exampleFolder(t)
		writeFiles(t, dir, map[string]string{"my.afx": edit(readFile(t, released+"targets/riscv64/riscv64.afx"))})
		if got := failIn(t, dir, "run", "-t", "my.afx", "hello.c"); !strings.Contains(got, want) || strings.Contains(got, "not defined") {
			t.Errorf("want %s in\n%s", want, got)
		}
	}
}
