package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

// released holds what users of a release may have stored, and may rely on. Its files never change.
const released = "../../testdata/released/"

func releasedFiles(t *testing.T, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(released + pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s", released+pattern)
	}
	return paths
}

func toolchainOf(t *testing.T, description string) *run.Toolchain {
	target, err := targets.Open(description)
	if err != nil {
		t.Fatal(err)
	}
	runtest.Require(t, target.Toolchain())
	return target.Toolchain()
}

// TestReleasedDescriptions checks each description of descriptions.tsv, and runs the stored programs with it.
func TestReleasedDescriptions(t *testing.T) {
	for row := range strings.Lines(readFile(t, released+"descriptions.tsv")) {
		if strings.HasPrefix(row, "#") {
			continue
		}
		fields := strings.Split(strings.TrimSpace(row), "\t")
		description, types, patterns := released+fields[0], strings.Fields(fields[1]), strings.Fields(fields[2])
		t.Run(fields[0], func(t *testing.T) {
			t.Parallel()
			var report struct{ Proved string }
			if err := json.Unmarshal([]byte(succeed(t, ".", "affix", "check", "--format", "json", description)), &report); err != nil {
				t.Fatal(err)
			}
			for _, name := range types {
				if !strings.Contains(report.Proved, name) {
					t.Errorf("nothing is proved of the type %s: %q", name, report.Proved)
				}
			}
			toolchainOf(t, description)
			for _, pattern := range patterns {
				for _, program := range releasedFiles(t, pattern) {
					// IR reaches the rules as it was written, and C as it usually does.
					wantOutput(t, program, "run", map[string]string{".ir": "-O0", ".c": "-O1"}[filepath.Ext(program)], "-t", description)
				}
			}
		})
	}
}

func TestReleasedIRIsInterpreted(t *testing.T) {
	for _, program := range releasedFiles(t, "programs/ir/*.ir") {
		wantOutput(t, program, "eval")
	}
}

// wantOutput gives a program to a command, which must print the .out file beside it.
func wantOutput(t *testing.T, program string, command ...string) {
	t.Helper()
	want := readFile(t, strings.TrimSuffix(program, filepath.Ext(program))+".out")
	if got := succeed(t, ".", slices.Concat([]string{"affix"}, command, []string{program})...); got != want {
		t.Errorf("%s %s printed\n%s\nwant\n%s", command, program, got, want)
	}
}

// TestReleasedGeneratedPackage builds a user's compiler around a package that a release generated, and runs its output.
func TestReleasedGeneratedPackage(t *testing.T) {
	compiler := filepath.Join(t.TempDir(), "client.exe")
	succeed(t, released+"client", "go", "build", "-o", compiler)
	assembly := succeed(t, released+"client", compiler, "program.ir")
	var output bytes.Buffer
	result, err := toolchainOf(t, released+"targets/pdp11/pdp11.afx").Run(t.Context(), []byte(assembly), run.Options{Stdout: &output, MaxSteps: 1e6})
	if want := readFile(t, released+"client/program.out"); err != nil || result.Status != 0 || output.String() != want {
		t.Errorf("error %v, status %d, output\n%s\nwant\n%s", err, result.Status, &output, want)
	}
}

// TestReleasedCommands uses every flag, exit status and field of a JSON report.
func TestReleasedCommands(t *testing.T) { runScripts(t, released+"commands") }

func TestReleasedCommandsThatExecute(t *testing.T) {
	requireAllTools(t)
	runScripts(t, released+"commands/execution")
}

var recordFields = flag.Bool("record", false, "add the new fields of JSON reports to testdata/released/fields")

// hasFields is the script command `fields LIST REPORT...`: each line of the list must describe a field of some JSON report.
func hasFields(ts *testscript.TestScript, _ bool, args []string) {
	found := map[string]bool{}
	for _, name := range args[1:] {
		var report any
		ts.Check(json.Unmarshal([]byte(ts.ReadFile(name)), &report))
		collectFields(found, "", report)
	}
	list := ts.ReadFile(args[0])
	for line := range strings.Lines(list) {
		if !found[line] {
			ts.Fatalf("no report has the field %s", line)
		}
		delete(found, line)
	}
	if *recordFields {
		ts.Check(os.WriteFile(args[0], []byte(list+strings.Join(slices.Sorted(maps.Keys(found)), "")), 0o666))
	} else if list == "" {
		ts.Fatalf("%s is empty", args[0])
	}
}

// collectFields notes the path and the kind of each value, as in ".rules[].line number".
func collectFields(found map[string]bool, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for name, field := range value {
			if strings.HasSuffix(path, ".transitions") {
				name = "*" // these keys are the grammar's symbols
			}
			collectFields(found, path+"."+name, field)
		}
	case []any:
		for _, element := range value {
			collectFields(found, path+"[]", element)
		}
	case float64:
		found[path+" number\n"] = true
	case string, bool:
		found[fmt.Sprintf("%s %T\n", path, value)] = true
	}
}
