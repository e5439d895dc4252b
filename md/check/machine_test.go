package check_test

import (
	"strings"
	"testing"
)

// Each case puts rules before those of a small machine, or takes one of its lines away.
func TestMachines(t *testing.T) {
	for _, c := range []struct {
		name, add, drop, kinds string
		phrases                []string
	}{
		{name: "sound", kinds: "proved"},
		{name: "missing operator", drop: "rule negate:", kinds: "missing-rule",
			phrases: []string{`add a rule word -> "neg".word word`, `also missing: byte -> "neg".byte byte`}},
		{name: "missing chain rule", drop: "rule fetch:", kinds: "missing-rule", phrases: []string{"add a rule word -> place.word"}},
		{name: "only for temporaries", drop: "rule negate:", kinds: "refused",
			add:     `for T in byte, word { rule negate: T(a) -> "neg" T(a) if temporary(a) }`,
			phrases: []string{"needs temporary(a)"}},
		{name: "all but one constant", drop: "rule negate:", kinds: "refused",
			add:     `for T in byte, word { rule negate: T(a) -> "neg" T(a) if a != 77 }`,
			phrases: []string{"neg.ptr 77.ptr"}},
		{name: "complementary conditions", drop: "rule negate:", kinds: "proved", add: `for T in byte, word {
			rule hot: T(a) -> "neg" T(a) if temporary(a)
			rule cold: T(a) -> "neg" T(a) if !temporary(a) }`},
		{name: "nested pattern with a way out", kinds: "proved", add: `rule scaled: word(a) -> "+" word(a) "*" word 2`},
		{name: "early shift past an operand", kinds: "early-shift", add: `rule pair: word(a) -> "neg" "+" "var"(a) "*" "var" "var"`,
			phrases: []string{`LAshift("*".word "var".word "var".word)`}},
		{name: "look-ahead past an operand", kinds: "proved",
			add: `rule two: statement -> ":=" place.word word LAshift("==".word _ 0) "==".word word 0 "label"`},
		{name: "two statements unguarded", kinds: "early-shift",
			add:     `rule two: statement -> ":=" place.word word "==".word word 0 "label"`,
			phrases: []string{`LAshift("==".word _ 0 "label")`}},
		{name: "aliased operands", kinds: "early-shift",
			add: `rule two: statement -> ":=" place.word(d) word(a) [a != d] "goto" "label" "goto" "label"`},
		{name: "loop", kinds: "loop", add: "rule up: word(a) -> wide(a)\nrule down: wide(a) -> word(a) if a == 3",
			phrases: []string{"word -> wide -> word", "3.ptr"}},
		{name: "shadowed copies", kinds: "proved never-fires", add: `for T in byte, word { rule first: T(a) -> "neg" T(a) }`,
			phrases: []string{"negate.byte and negate.word can never fire", "shadowed by first.byte"}},
		{name: "ill-typed", kinds: "proved never-fires", add: `rule odd: statement -> ":=" "const".word word`},
		{name: "too few registers", kinds: "registers", phrases: []string{"too few registers for greedy"},
			add: "action two { x = alloc(word); y = alloc(byte) }\n" + `rule greedy: word(r) -> "neg" word(a) if memory(a) { two(); r = alloc(word) }`},
		{name: "enough registers on each branch", kinds: "proved",
			add: `rule fair: word(r) -> "neg" word(a) if number(a) { x = alloc(word); if a == 1 { r = alloc(word) } else { r = alloc(word) } }`},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := c.add + "\n"
			for line := range strings.Lines(toy(t)) {
				if c.drop == "" || !strings.Contains(line, c.drop) {
					text += line
				}
			}
			expect(t, checkText(t, text), c.kinds, c.phrases...)
		})
	}
}
