package targets_test

import (
	"bytes"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/targets"
)

func TestSimplifiedRandomProgramsAgreeWithTheInterpreter(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) { m.runsRandomPrograms(t, true) })
}

func TestSimplifiedCProgramsPrintTheirOutput(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		onEveryCProgram(t, m.Target, func(t *testing.T, module *ir.Module, want string) {
			simplify.Module(module, m.Backend.Machine.Layout)
			if got, err := m.execute(t, module, codegen.Options{}); err != nil || got != want {
				t.Errorf("%v\ngot\n%s\nwant\n%s", err, got, want)
			}
		})
	})
}

func TestSimplifiedIRReadsBackToTheSameAssembly(t *testing.T) {
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) {
			target := open(t, name)
			compile := func(t *testing.T, module *ir.Module) string {
				var out bytes.Buffer
				simplify.Module(module, target.Backend.Machine.Layout)
				if err := target.Backend.Compile(&out, module, codegen.Options{}); err != nil {
					t.Fatal(err)
				}
				return out.String()
			}
			onEveryCProgram(t, target, func(t *testing.T, module *ir.Module, _ string) {
				direct := compile(t, module)
				if reread := compile(t, parse(t, module.String())); direct == "" || direct != reread {
					t.Errorf("from C:\n%s\nfrom its simplified IR:\n%s", direct, reread)
				}
			})
		})
	}
}
