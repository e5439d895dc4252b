//go:build unix

package run_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/affix/affix/md"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

// plant makes commands that run a line of shell.
func plant(t *testing.T, dir, line string, names ...string) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	for _, name := range names {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+line+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
}

// TestWhereToolsAreFound holds Find and the script that installs the tools to the same answers.
func TestWhereToolsAreFound(t *testing.T) {
	bash := runtest.RequireCommand(t, "bash")
	script, _ := filepath.Abs("../../.ci/tools")
	var binutils []string
	for _, tool := range strings.Fields("as ld objcopy size nm") {
		binutils = append(binutils, "pdp11-aout-"+tool, "vax-linux-gnu-"+tool)
	}
	for _, c := range []struct {
		environment, folder string // @ is the working folder, by its absolute path
		found               bool
	}{
		{"HOME=@/home", "home/.cache/affix/tools/bin", true},
		{"HOME=@/home XDG_CACHE_HOME=@/xdg", "xdg/affix/tools/bin", true},
		{"HOME=@/home XDG_CACHE_HOME=xdg", "xdg/affix/tools/bin", false},
		{"HOME=@/home XDG_CACHE_HOME=xdg", "home/.cache/affix/tools/bin", true},
		{"HOME=home", "home/.cache/affix/tools/bin", false},
		{"HOME= XDG_CACHE_HOME=.", "affix/tools/bin", false},
		{"HOME=home XDG_CACHE_HOME=@/xdg", "xdg/affix/tools/bin", true},
		{"HOME=@/home AFFIX_TOOLS=mine", "mine/bin", true},
		{"HOME=@/home PATH=near:@/system", "near", false},
		{"HOME=@/home PATH=@/system:", ".", false},
		{"HOME=@/home PATH=near:@/system:@/near", "near", true},
	} {
		t.Run(c.environment, func(t *testing.T) {
			dir := t.TempDir()
			t.Chdir(dir)
			// With no apt-get among these, the script can only say whether all is present.
			plant(t, "system", "echo 0", strings.Fields("id pdp11 vax780 gcc make x86_64-linux-gnu-as riscv64-linux-gnu-as qemu-riscv64 m68k-linux-gnu-as qemu-m68k ca65 sim65")...)
			plant(t, c.folder, "", binutils...)
			for setting := range strings.FieldsSeq("AFFIX_TOOLS= XDG_CACHE_HOME= PATH=@/system " + c.environment) {
				name, value, _ := strings.Cut(setting, "=")
				t.Setenv(name, strings.ReplaceAll(value, "@", dir))
			}
			want := ""
			if c.found {
				want = filepath.Join(dir, c.folder, binutils[0])
			}
			if got := run.Find(binutils[0]).Path; got != want {
				t.Errorf("found %q, want %q", got, want)
			}
			if output, err := exec.Command(bash, script).CombinedOutput(); (err == nil) != c.found || !strings.HasPrefix(string(output), "tools: ") {
				t.Errorf("the script ended with %v:\n%s", err, output)
			}
		})
	}
}

func TestToolsInheritNoRelativePath(t *testing.T) {
	tools, keep := t.TempDir(), t.TempDir()
	plant(t, tools, "helper", "outer")
	plant(t, tools, "echo right", "helper")
	plant(t, keep, "echo wrong", "helper")
	t.Setenv("PATH", ".:"+tools)
	var output strings.Builder
	toolchain := run.New(&md.Tools{Assemble: md.Command{"outer"}, Execute: md.Command{"outer"}}, nil)
	if _, err := toolchain.Run(t.Context(), nil, run.Options{Keep: keep, Stdout: &output}); err != nil || output.String() != "right\n" {
		t.Errorf("printed %q, then %v", &output, err)
	}
}
