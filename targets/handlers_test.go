package targets_test

import (
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/targets/run"
)

// tracers define traced, which calls work with the machine's trace trap on, so that HANDLER is entered after each instruction.
var tracers = map[string]string{
	// After rti the next trap would come at once. So the handler returns to an rtt.
	"pdp11": `
_traced: mov $trace, *$014
	mov $0340, *$016
	mov $0360, -(sp)
	mov $1f, -(sp)
	rtt
1:	jsr pc, _work
	mov $0340, -(sp)
	mov $2f, -(sp)
	rtt
2:	rts pc
trace:	mov $0340, -(sp)
	jsr pc, _HANDLER
	rtt
`,
	"vax": `
_traced: .word 0
	mfpr $17, %r0
	moval _HANDLER, 0x28(%r0)
	bispsw $16
	calls $0, _work
	bicpsw $16
	ret
`,
}

func TestHandlersMayComeBetweenAnyTwoInstructions(t *testing.T) {
	text, _ := os.ReadFile("../testdata/handlers/work.ir")
	program := string(text) + `
		extern func traced(): long
		func main(): word {
		  != call traced() call work() wrong
		  < ticks 100 idle
		  return 0
		wrong: return 1
		idle: return 2
		}`
	// A model with no rtt has an rti that does as well.
	all := maps.Clone(tracers)
	all["pdp11:20"] = strings.ReplaceAll(tracers["pdp11"], "rtt", "rti")
	for name, tracer := range all {
		m := newMachine(t, open(t, name))
		program := program
		if !m.Backend.Machine.Has(ir.Double) {
			program = strings.Replace(program, "< i 12", "< i 1", 1) // both the work and a handler are a hundred times as long
		}
		assembly := assemblyOf(t, m.Target, parse(t, program))
		for _, handler := range []string{"counts", "computes", "calls"} {
			program := assembly + strings.ReplaceAll(tracer, "HANDLER", handler)
			if result, err := m.tools.Run(t.Context(), []byte(program), run.Options{MaxSteps: 50_000_000}); err != nil || result.Status != 0 {
				t.Errorf("%s, %s: status %d, %v", name, handler, result.Status, err)
			}
		}
	}
}

func TestHandlerOfADevice(t *testing.T) {
	m := newMachine(t, open(t, "pdp11"))
	// The program asks for an interrupt at level 1, through the register at 0177772 and the vector at 0240.
	assembly := assemblyOf(t, m.Target, parse(t, `
		volatile var seen: word
		private interrupt func serve() { := @.word -6 0
		  := seen + seen 21 }
		func main(): word {
		  := @.ptr 160 &serve
		  := @.word 162 224
		  := @.word -2 0
		  := @.word -6 512
		  := @.word -6 512
		  return seen
		}`))
	if result, err := m.tools.Run(t.Context(), []byte(assembly), run.Options{MaxSteps: 1000}); err != nil || result.Status != 42 {
		t.Errorf("status %d, %v", result.Status, err)
	}
	if strings.Contains(assembly, "-(sp)") {
		t.Errorf("a handler that changes no register saves one:\n%s", assembly)
	}
}

func TestHandlersThatCannotBeProvided(t *testing.T) {
	mustRefuse(t, open(t, "riscv64"), "\ninterrupt func h() { }", `test.ir:2:.*no prologue for one`)
	integers := edited(t, "pdp11", "interrupts general, fp11", "interrupts general")
	mustRefuse(t, integers, "var x: double\ninterrupt func h() { := x * x x }", `test.ir:2:.*may change fr\d, `)
	mustRefuse(t, integers, "func f() { }\ninterrupt func h() { call f() }", `test.ir:2:.*may change fr0, fr1, fr2, fr3, `)
}
