// This file is run inside a temporary module, beside the generated packages that packages.go lists.
package agree

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// outcome is all that can be seen of a target's work on one input: externs called, result and error.
func outcome(target *codegen.Target, input string) string {
	var seen bytes.Buffer
	logged := func(result func(n int64) codegen.Operand) codegen.Extern {
		return func(_ *codegen.Gen, args []codegen.Operand) codegen.Operand {
			for _, arg := range args {
				fmt.Fprintf(&seen, "<%d>", arg.Value)
			}
			return result(args[0].Value)
		}
	}
	options := codegen.Options{Externs: map[string]codegen.Extern{
		"prime":  logged(func(n int64) codegen.Operand { return codegen.Bool(n == 2 || n == 3 || n == 5 || n == 7) }),
		"note":   logged(codegen.Int),
		"report": logged(codegen.Int),
	}}
	file := &source.File{Name: "input", Text: []byte(input)}
	if target.Machine == nil {
		affixes, err := target.Match(file, options)
		return fmt.Sprint(&seen, affixes, err)
	}
	module, err := ir.Parse(file)
	if err == nil {
		err = target.Compile(&seen, module, options)
	}
	return fmt.Sprint(&seen, err)
}

// Each line of NAME.cases is an input, a tab, and text that the outcome must hold.
func TestAgree(t *testing.T) {
	for name, generated := range packages {
		file, err := source.ReadFile(name + ".afx")
		if err != nil {
			t.Fatal(err)
		}
		loaded, err := load.File(file)
		if err != nil {
			t.Fatal(err)
		}
		cases, err := os.ReadFile(name + ".cases")
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range strings.Split(strings.TrimSpace(string(cases)), "\n") {
			input, part, _ := strings.Cut(line, "\t")
			if got, want := outcome(generated, input), outcome(loaded, input); got != want || !strings.Contains(got, part) {
				t.Errorf("%s: %s\ngenerated: %s\nloaded:    %s\nwant in it: %s", name, input, got, want, part)
			}
		}
	}
}

func TestExternsDoNotAllocate(t *testing.T) {
	target := packages["awkward"]
	var terminals []codegen.TerminalID
	for _, name := range []string{`"日本"`, codegen.NumberTerminal} {
		for id, terminal := range target.Grammar.Terminals {
			if terminal.Name == name {
				terminals = append(terminals, codegen.TerminalID(id))
			}
		}
	}
	sentence, err := target.NewSentence(terminals, []int64{0, 7})
	if err != nil {
		t.Fatal(err)
	}
	yes := func(*codegen.Gen, []codegen.Operand) codegen.Operand { return codegen.Bool(true) }
	matcher := target.NewMatcher(codegen.Options{Externs: map[string]codegen.Extern{"prime": yes, "report": yes}})
	var rules []codegen.RuleID
	allocations := testing.AllocsPerRun(10, func() { rules, err = matcher.Select(rules[:0], sentence) })
	if allocations > 0 || err != nil {
		t.Errorf("%v allocations a sentence; error %v", allocations, err)
	}
}
