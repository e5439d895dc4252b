package targets_test

import "testing"

// verify keeps to exact values. These are inexact, but far from a tie, so every format rounds them alike.
func TestFloatResultsAreRounded(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		m.agreesWithInterpreter(t, parse(t, `
			var big: float = 16777216.0
			var third: double = 0.333333333333
			var odd: long = 268435457
			func main() {
				call putchar(ftoi.byte * - + big 0.25 big 100.0)
				call putchar(ftoi.byte * - ftof.double ftof.float third third 1e9)
				call putchar(ftoi.byte - ftof.double itof.float odd 268435400.0)
			}`))
	})
}
