package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run/runtest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"affix": main}) }

// TestScripts runs the command as a user does. $ROOT is the repository.
func TestScripts(t *testing.T) { runScripts(t, "testdata/script") }

// TestExecutionScripts are those that need the targets' assemblers and simulators.
func TestExecutionScripts(t *testing.T) {
	requireAllTools(t)
	runScripts(t, "testdata/execution")
}

func requireAllTools(t *testing.T) {
	for _, name := range targets.Names() {
		target, err := targets.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		runtest.Require(t, target.Toolchain())
	}
}

func runScripts(t *testing.T, dir string) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: dir,
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			for _, name := range []string{"HOME", "XDG_CACHE_HOME", "AFFIX_TOOLS"} {
				env.Setenv(name, os.Getenv(name)) // these locate the tool cache
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"replace": replaceInFile, "status": exitsWith, "fields": hasFields},
	})
}

// exitsWith is the script command `status N COMMAND...`.
func exitsWith(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// replaceInFile is the script command `replace FILE OLD NEW`.
func replaceInFile(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s does not hold %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, args[1], args[2], 1)), 0o666))
}
