package targets_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/explain"
)

// Each case is a whole program that prints what it computed, so the code is both looked at and run.
var selections = []struct {
	name, target, text string
	code               string   // instructions that must follow one another
	rules, unwanted    []string // rules that must, and must not, be reduced
}{
	{
		name: "byte incremented in place", target: "pdp11",
		text: "var a: byte = 255; := a + a 1; call putchar(a)",
		code: "_main: incb _a; movb _a, -(sp)", unwanted: []string{"coerce"},
	}, {
		name: "byte temporary is not widened", target: "pdp11",
		text: "var a: byte; var b: byte = 71; var c: byte = 56; := a + | b c 1; call putchar(a)",
		code: "bisb _c, r0; incb r0; movb r0, _a", rules: []string{"increment"}, unwanted: []string{"coerce"},
	}, {
		name: "one plus a byte temporary", target: "pdp11",
		text: "var a: byte; var b: byte = 71; var c: byte = 56; := a + 1 | b c; call putchar(a)",
		code: "bisb _c, r0; incb r0; movb r0, _a", rules: []string{"increment_right"}, unwanted: []string{"coerce"},
	}, {
		name: "bytes are widened to be added", target: "pdp11",
		text: "var a: byte; var b: byte = 200; var c: byte = 99; := a + b c; call putchar(a)",
		code: "movb _b, r0; movb _c, r1; add r1, r0; movb r0, _a", rules: []string{"coerce", "add.byte"},
	}, {
		name: "bytes are added into their destination", target: "vax",
		text: "var a: byte; var b: byte = 200; var c: byte = 99; := a + b c; call putchar(a)",
		code: "addb3 _c, _b, _a; movb _a",
	}, {
		name: "sob", target: "pdp11",
		text: "func main() { var i: word; := i 3; again: call putchar('x'); := i - i 1; != i 0 again }",
		code: "tst (sp)+; sob r2,", rules: []string{"sob"},
	}, {
		name: "sob out of reach", target: "pdp11",
		text: "func main() { var i: word; := i 3; again:" + strings.Repeat(" call putchar('x');", 14) + " := i - i 1; != i 0 again }",
		code: "dec r2; bne", rules: []string{"sob"},
	}, {
		name: "no sob on a counter in memory", target: "pdp11",
		text: "var i: word = 3; again: call putchar('x'); := i - i 1; != i 0 again",
		code: "dec _i; bne", unwanted: []string{"sob"},
	}, {
		name: "no sob across a label", target: "pdp11",
		text: "func main() { var i: word; := i 3; goto test; again: call putchar('x'); := i - i 1; test: != i 0 again }",
		code: "tst r2; bne", unwanted: []string{"sob"},
	}, {
		name: "sobgtr", target: "vax",
		text: "var i: long = 3; again: call putchar('x'); := i - i 1; > i 0 again",
		code: "sobgtr _i,", rules: []string{"sobgtr"},
	}, {
		name: "auto-increment", target: "pdp11",
		text: `var s: byte[] = "ab"
			func main() { var p: ptr; := p &s; again: := @.byte p ~ @.byte &s; := p + p 1; != p &s+2 again; call putchar(@.byte &s+1) }`,
		code: "movb r0, (r1)+",
	}, {
		name: "A is known to be a copy of a register, until either changes", target: "mos6502",
		text: `call putchar(call mix(3, 5))
			private func mix(a, b: byte): byte { := a ^ a b; := b & a b; := a + a 1; := b | a b; := a + a 1; return - a b }`,
		code: "eor z1; sta z0; and z1; sta z1; inc z0; ora z0; sta z1; inc z0; sec; lda z0",
	}, {
		name: "a byte indexes", target: "mos6502",
		text: `var t: byte[] = "abc"; call putchar(call pick(&t, 1))
			private func pick(p: ptr, i: byte): byte { return ^ @.byte + &t+1 zext.ptr i @.byte + p zext.ptr i }`,
		code: "ldx z2; lda a:_t+1,x; ldy z2; eor (z0),y",
	}, {
		name: "dbra", target: "m68k",
		text: "func main() { var i: word; := i 3; again: call putchar('x'); := i - i 1; != i -1 again }",
		code: "addq.l #4, %sp; dbra %d2,", rules: []string{"count_down.word"},
	}, {
		name: "dbra out of reach", target: "m68k",
		text: "var x: long; func main() { var i: word; := i 2; again:" + strings.Repeat(" := x + x 0x12345;", 3300) + " := i - i 1; != i -1 again; call putchar(x) }",
		code: "subq.w #1, %d1; jcc", rules: []string{"count_down.word"},
	}, {
		name: "a pointer in a data register steps apart", target: "m68k",
		text: `var s: byte[] = "abc"; call putchar(call mix(sext.long &s))
			private func mix(p: long): byte { var c, d: byte; := c @ sext.ptr p; := p + p 1; := p ^ p 1; := p ^ p 1; := p | p 0
				:= p - p 1; := d @ sext.ptr p; := p & p 0; := p >>u p 1; := p << p 1; return + + c d trunc.byte p }`,
		code: "movea.l %d0, %a0; addq.l #1, %d0; move.b (%a0),", rules: []string{"advance.byte", "retreat.byte"},
	}, {
		name: "one high bit is cleared", target: "m68k",
		text: "var x: long = -1; call putchar(>>u & x 0xfeffffff 24)",
		code: "bclr #24, %d0",
	}, {
		name: "both pointers step, and the move sets the flags", target: "m68k",
		text: `var s: byte[] = "ab\0"; var t: byte[3]; call copy(&t, &s); call putchar(@.byte &t+1)
			private func copy(p, q: ptr) { var c: byte; again: := c @ q; := q + q 1; := @ p c; := p + p 1; != c 0 again }`,
		code: "move.b (%a1)+, %d1; move.b %d1, (%a0)+; jne",
	}, {
		name: "a word indexes and is scaled", target: "m68k",
		text: `var t: long[] = 'a', 'b', 'c'; call putchar(call before(&t+8, -2))
			private func before(p: ptr, i: word): long { return @.long + + p * sext.ptr i 4 4 }`,
		code: "move.l 4(%a0,%d0.w*4), %d0; rts",
	}, {
		name: "movem and moveq", target: "m68k",
		text: "func main() { var a, b, c: long; := a 1; := b 2; := c 3; again: call putchar(^ ^ a b c); := a << a b; := b ^ b c; := c ^ c 1; < a 99 again }",
		code: "movem.l %d2-%d4, -(%sp); moveq #1,",
	}, {
		name: "a run of calls is popped once", target: "m68k",
		text: "call putchar('a'); call putchar('b')",
		code: "pea 97; jbsr putchar; pea 98; jbsr putchar; addq.l #8, %sp",
	},
}

func TestInstructionSelection(t *testing.T) {
	for _, c := range selections {
		t.Run(c.name, func(t *testing.T) {
			target, module := open(t, c.target), parse(t, c.text)
			var assembly bytes.Buffer
			trace := &codegen.Trace{}
			if err := target.Backend.Compile(&assembly, module, codegen.Options{Trace: trace}); err != nil {
				t.Fatal(err)
			}
			flat := strings.NewReplacer(":\n\t", ": ", "\n\t", "; ", "\t", " ").Replace(assembly.String())
			if !strings.Contains(flat, c.code) {
				t.Errorf("no %q in\n%s", c.code, &assembly)
			}
			reduced := explain.Reductions(&target.Backend.Grammar, trace)
			for _, rule := range slices.Concat(c.rules, c.unwanted) {
				if got := slices.Contains(reduced, rule); got != slices.Contains(c.rules, rule) {
					t.Errorf("rule %s reduced: %v, in %v", rule, got, reduced)
				}
			}
			newMachine(t, target).agreesWithInterpreter(t, module)
		})
	}
}
