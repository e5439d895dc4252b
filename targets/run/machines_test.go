package run_test

import (
	"bytes"
	"io/fs"
	"testing"

	"github.com/affix/affix/md"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

// describe returns the tools block and the folder of a built-in machine.
func describe(name string) (*md.Tools, fs.FS) {
	target, err := targets.Open(name)
	if err != nil {
		panic(err)
	}
	return target.Description().Tools, target.Files
}

// A machine is a toolchain and the scraps of assembly that the tests share.
type machine struct {
	*run.Toolchain
	name  string
	entry string // follows the label of a function
	leave string // returns from one
	call  string // format: call a function with a constant
	spin  string // never ends
}

var (
	pdp11 = machine{run.New(describe("pdp11")), "pdp11", "", "rts pc\n", "mov $%d, -(sp)\njsr pc, %s\ntst (sp)+\n", "1: br 1b\n"}
	vax   = machine{run.New(describe("vax")), "vax", ".word 0\n", "ret\n", "pushl $%d\ncalls $1, %s\n", "1: brb 1b\n"}
)

func eachMachine(t *testing.T, test func(*testing.T, machine)) {
	for _, m := range []machine{pdp11, vax} {
		t.Run(m.name, func(t *testing.T) {
			runtest.Require(t, m.Toolchain)
			t.Parallel()
			test(t, m)
		})
	}
}

func (m machine) function(name, body string) string {
	return ".text\n.globl " + name + "\n" + name + ":\n" + m.entry + body + "\n" + m.leave
}

func (m machine) main(body string) string { return m.function("_main", body) }

func (m machine) try(t testing.TB, assembly string, options run.Options) (string, run.Result, error) {
	var output bytes.Buffer
	options.Stdout = &output
	result, err := m.Run(t.Context(), []byte(assembly), options)
	return output.String(), result, err
}

func (m machine) mustRun(t testing.TB, assembly string, options run.Options) (string, run.Result) {
	t.Helper()
	output, result, err := m.try(t, assembly, options)
	if err != nil {
		t.Fatal(err)
	}
	return output, result
}
