package targets_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
)

// A chain that leans right keeps every left operand pending, far beyond any machine's registers.
func TestNoExpressionIsTooComplex(t *testing.T) {
	const depth = 90
	operators := []string{"-", "^", "+", "*", "-", "|"}
	operands := []string{"* x %d", "/u y %d", "@ + &table & trunc.byte + x %d 0", "%% x + %d 1", ">>u y & trunc.byte + x %d 7"}
	onEveryMachine(t, func(t *testing.T, m machine) {
		for _, typ := range []ir.Type{ir.Byte, ir.Word, ir.Long, ir.Quad} {
			if !m.Backend.Machine.Layout.Has(typ) {
				continue
			}
			var chain strings.Builder
			for i := range depth {
				operand := operands[i%len(operands)]
				if typ == ir.Byte {
					operand = strings.ReplaceAll(operand, "trunc.byte ", "")
				}
				fmt.Fprintf(&chain, "%s "+operand+" ", operators[i%len(operators)], i+1)
			}
			m.agreesWithInterpreter(t, parse(t, fmt.Sprintf(`
				var table: %[1]s[1] = 91
				var result: %[1]s
				func main() {
					var x, y: %[1]s
					:= x 113; := y -77
					:= result %[2]s x
					call putchar(result); call putchar(>>u result 5); call putchar(+ x y)
				}`, typ, &chain)))
		}
	})
}

func TestCallDoesNotChangeWhatIsPendingToItsLeft(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		m.agreesWithInterpreter(t, parse(t, `
			var g: word = 5
			var cells: word[2]
			var p: ptr = &cells
			func change(): word { := g + g 10; := p &cells+2; return 1 }
			func main() {
				:= @.word p + g + call change() g
				call putchar(@.word &cells); call putchar(@.word &cells+2)
			}`))
	})
}

// Each branch is pushed out of reach only by the lengthening of the next, wherever the limit lies.
func TestBranchesAtEveryDistance(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		var text strings.Builder
		text.WriteString("var n, sum: word\n")
		for distance := 1; distance < 72; distance++ {
			fmt.Fprintf(&text, ":= n 0; back%[1]d: := n + n 1; == n 2 over%[1]d\n%[2]s over%[1]d: < n 3 back%[1]d\n",
				distance, strings.Repeat(":= sum + sum 1\n", distance))
		}
		m.agreesWithInterpreter(t, parse(t, text.String()+"call putchar(sum); call putchar(>> sum 8)"))
	})
}

// A function this long is compiled in parts. Branches cross them both ways, and its frame grows in the last.
func TestHugeFunction(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		var text strings.Builder
		text.WriteString(`var sum: word
			func twice(x: word): word { return + x x }
			func huge(rounds: word): word {
			var a, b: word; var f: double
			:= a 1; := f 0.5; again: == rounds 2 last` + "\n")
		for i := range 36_000 {
			// Moves that have nothing to do add tokens but no code, so it still fits a small machine.
			if text.WriteString(":= a a\n"); i%1000 == 0 {
				fmt.Fprintf(&text, ":= a + a call twice(%d); := f + f 1.5; < a 0 on%[1]d; := sum ^ sum a; on%[1]d:\n", i%999)
			}
		}
		text.WriteString("last: := b " + strings.Repeat("- * a rounds ", 40) + `sum
			:= rounds - rounds 1; == rounds 7 early; > rounds 0 again
			return + b ftoi.word f
			early: return 0 }
			:= sum call huge(3); call putchar(sum); call putchar(>> sum 8)`)
		m.agreesWithInterpreter(t, parse(t, text.String()))
	})
}
