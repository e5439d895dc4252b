package check_test

import (
	"os"
	"strings"
	"testing"
)

func toy(t *testing.T) string {
	text, err := os.ReadFile("testdata/toy.afx")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestAsOnMemoryOfAnotherOrder(t *testing.T) {
	const trunc, right = `rule trunc:          byte(a) -> "trunc" word(a)`, ` -> "trunc" word(a)`
	for rule, warned := range map[string]bool{
		"byte(as(a, byte))" + right:                                                                        true,
		"byte(as(a, byte))" + right + " if memory(a)":                                                      true,
		"byte(as(a, byte))" + right + " if !volatile(a)":                                                   true,
		"byte(r)" + right + " { r = cut(a, byte) }\nfunction cut(x, T: type) = as(x, T)":                   true,
		"byte(r)" + right + " { if number(a) { r = 0 } else { r = as(a, byte) } }":                         true,
		`byte(as(v, byte)) -> "trunc" "var".word(v)`:                                                       true,
		`byte(as(absolute(0), byte)) -> "trunc" "@".word word`:                                             false,
		"byte(as(volatile(a) || !memory(a) ? (volatile(a) ? load(a) : a) : displace(a, 1), byte))" + right: false,
		"byte(narrow(a, byte))" + right:                                                                    false,
		"byte(as(load(a), byte))" + right:                                                                  false,
		"byte(as(low(a), byte))" + right:                                                                   false,
		"byte(as(memory(a) ? displace(a, 1) : a, byte))" + right:                                           false,
		"byte(as(a, byte))" + right + " if !memory(a)":                                                     false,
		"byte(as(a, byte))" + right + " if temporary(a) || a is constant":                                  false,
		`byte(as(v, byte)) -> "trunc" "var".word(v) if v is register`:                                      false,
		"byte(as(a, byte)) -> \"trunc\" held.word(a)\nrule hold: held.word(r) -> word(a) { r = load(a) }":  false,
	} {
		for order, matters := range map[string]bool{"big": true, "little": false, "middle": false} {
			text := strings.Replace(toy(t), `data ".word {}"`, `data ".word {}"; order `+order, 1)
			report := printed(checkText(t, strings.Replace(text, trunc, "rule trunc: "+rule, 1)))
			if got := strings.Contains(report, "trunc may use as to take a byte from a word in memory"); got != (warned && matters) {
				t.Errorf("with order %s and %s:\n%s", order, rule, report)
			}
		}
	}
}

func TestBracesThatAreNotReplaced(t *testing.T) {
	expect(t, checkText(t, strings.Replace(toy(t), `".text"`, `".text {}"`, 1)), "proved braces", "nothing takes the place")
}
