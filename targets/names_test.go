package targets_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
)

// awkwardNames mean something to an assembler, a linker, the run-time support or the compiler itself.
var awkwardNames = strings.Fields(`r0 r1 r11 sp pc ap fp fr0 ac0 rax eax al rip xmm0 st a0 t0 s1 x1 fa0 zero ra gp tp
	L1 L1_0 L0_0 _L1 start _start exited udiv _udiv urem lmul qmul _ __ _main main.1 _putchar _exit a.b a..b a. run.start
	mov ret nop text data bss end _etext etext edata offset rel PLT GOT lo hi`)

func TestNamesStayText(t *testing.T) {
	roles := map[string]string{
		"variable":         "var NAME: word = 1\n:= NAME + NAME 1\n:= p &NAME\ncall putchar(+ @.word p 'A')\n",
		"private variable": "private var NAME: word[2]\nprivate var at.NAME: ptr = &NAME\n:= @.word &NAME+2 'B'\ncall putchar(@.word + at.NAME 2)\n",
		"function":         "func NAME(x: word): word { return /u x 3 }\n:= p &NAME\ncall putchar(+ call NAME(99) call.word p(99.word))\n",
		"private function": "private func NAME(x: word): word { return + x 1 }\ncall putchar(call NAME('C'))\n",
		"label":            "goto NAME\ncall putchar('x')\nNAME: call putchar('E')\n",
	}
	onEveryMachine(t, func(t *testing.T, m machine) {
		for role, pattern := range roles {
			t.Run(role, func(t *testing.T) {
				text := "var p: ptr\n"
				for _, name := range awkwardNames {
					text += strings.ReplaceAll(pattern, "NAME", name)
				}
				m.agreesWithInterpreter(t, parse(t, text))
			})
		}
	})
}

func TestLinkersNamesWorkOrAreRefused(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		for _, name := range []string{"_end", "_edata", "__bss_start"} {
			got, err := m.execute(t, parse(t, fmt.Sprintf("var %s: byte = 'A'\ncall putchar(%[1]s)\n", name)), codegen.Options{})
			if err == nil && got != "Astatus 0" || err != nil && !strings.Contains(err.Error(), "multiple definition of `"+name) {
				t.Errorf("%s: got %q, %v", name, got, err)
			}
		}
	})
}

func TestStringsStayText(t *testing.T) {
	const awkward = `\"; .byte 1 # ' \\\" /* // \n.text\n {} %s </script> é\xff\\`
	onEveryMachine(t, func(t *testing.T, m machine) {
		m.agreesWithInterpreter(t, parse(t, fmt.Sprintf(`var s: byte[] = "%s\0"
			var p: ptr = &s
			more: call putchar(@ p); := p + p 1; != @.byte p 0 more
		`, awkward)))
	})
}
