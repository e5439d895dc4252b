package main

import (
	"bytes"
	"errors"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/amd64"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

func TestProgramRunsOnEveryTarget(t *testing.T) {
	file, err := source.ReadFile("factorials.tiny")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) {
			target, err := targets.Open(name)
			if err != nil {
				t.Fatal(err)
			}
			var assembly, output bytes.Buffer
			if err := compile(&assembly, file, target.Backend); err != nil {
				t.Fatal(err)
			}
			tools := target.Toolchain()
			runtest.Require(t, tools)
			result, err := tools.Run(t.Context(), assembly.Bytes(), run.Options{Stdout: &output})
			if want := "3628800\n39916800\n479001600\n27\n"; err != nil || result.Status != 0 || output.String() != want {
				t.Errorf("got %q, status %d, %v; want %q", &output, result.Status, err, want)
			}
		})
	}
}

func TestErrorsAreValues(t *testing.T) {
	for program, want := range map[string]string{
		"a = 1\nprint a + b":                "bad.tiny:2:11: b has no value yet",
		"while 1 < 2 { a = (3":              "bad.tiny:1:21: expected )",
		"print 4294967296":                  "bad.tiny:1:7: expected a decimal number of at most 32 bits",
		"print * 2":                         "bad.tiny:1:7: expected a value",
		"print" + strings.Repeat("(", 1000): "bad.tiny:1:106: this is nested too deeply",
	} {
		var assembly bytes.Buffer
		err := compile(&assembly, &source.File{Name: "bad.tiny", Text: []byte(program)}, amd64.Target)
		located, ok := errors.AsType[*source.Error](err)
		if !ok || located.Pos.String()+": "+located.Message != want || assembly.Len() > 0 {
			t.Errorf("%.30q: got %v and %d bytes; want %s", program, err, assembly.Len(), want)
		}
	}
}

func TestLinksOnlyTheRunTime(t *testing.T) {
	const module = "github.com/affix/affix/"
	linked, err := exec.Command("go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	allowed := regexp.MustCompile(`^(ir(/(internal/\w+|source|machine|parallel|simplify))?|codegen(/internal/\w+)?|targets/amd64|docs/tiny)$`)
	packages := strings.Fields(strings.ReplaceAll(string(linked), module, ""))
	if others := slices.DeleteFunc(slices.Clone(packages), allowed.MatchString); len(others) > 0 || !slices.Contains(packages, "codegen") {
		t.Errorf("links %s, among %s", others, packages)
	}
}

func TestGeneratedTargetDoesNothingAtStartUp(t *testing.T) {
	program := filepath.Join(t.TempDir(), "tiny")
	if output, err := exec.Command("go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	tiny := exec.Command(program, "factorials.tiny")
	tiny.Env = []string{"GODEBUG=inittrace=1"}
	output, err := tiny.CombinedOutput()
	if err != nil || !bytes.Contains(output, []byte("init runtime ")) || bytes.Contains(output, []byte("targets/amd64 ")) {
		t.Errorf("%v; these packages did work at start-up:\n%.2000s", err, output)
	}
}
