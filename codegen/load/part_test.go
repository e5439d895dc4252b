package load_test

import (
	"strings"
	"testing"
)

func TestPartOfMemory(t *testing.T) {
	for operand, want := range map[string][3]string{
		"part(m(byte), 0)":                {"[0]", "[0]", "[0]"},
		"part(m(word), 1)":                {"[1]", "[0]", "[1]"},
		"part(m(long), 1)":                {"[1]", "[2]", "[3]"},
		"part(m(long), 2)":                {"[2]", "[1]", "[0]"},
		"part(m(long), 1, word)":          {"[2]", "[0]", "[0]"},
		"part(m(quad), 5)":                {"[5]", "[2]", "[3]"},
		"part(m(quad), 1, long)":          {"[4]", "[0]", "[0]"},
		"part(part(m(quad), 2, word), 1)": {"[5]", "[2]", "[3]"},
		"part(m(float), 3)":               {"[3]", "[3]", "[3]"},
	} {
		for i, orders := range [][2]string{{"little", "little"}, {"big", "big"}, {"little", "middle"}} {
			if got, err := shown(t, orders, "", operand); err != nil || got != want[i] {
				t.Errorf("%s with orders %v is %s, %v; want %s", operand, orders, got, err, want[i])
			}
		}
	}
}

// wantShown checks how operands are spelled or, after "error: ", why they are refused.
func wantShown(t *testing.T, declarations string, cases map[string]string) {
	t.Helper()
	for operand, want := range cases {
		got, err := shown(t, [2]string{"big", "big"}, declarations, operand)
		if cause, refused := strings.CutPrefix(want, "error: "); refused && (err == nil || !strings.Contains(err.Error(), cause)) || !refused && (err != nil || got != want) {
			t.Errorf("%s is %s, %v; want %s", operand, got, err, want)
		}
	}
}

func TestPart(t *testing.T) {
	wantShown(t, "", map[string]string{
		"part(0x12f034, 1)": "-16", "part(as(0x12345678, long), 1, word)": "4660", "part(-2, 7)": "-1", "size(part(m(long), 1))": "1",
		"part(alloc(long), 1, word)": "a", "part(alloc(long), 2)": "a.b", "part(alloc(quad), 0)": "d.b", "part(alloc(quad), 2, word)": "b",
		"part(alloc(quad), 1, long)": "a", "part(ef, 1, word)": "e", "part(efgh, 1, word)": "g", "part(efgh, 3, word)": "e",
		"part(l, 0)": "<(L0_0)", "part(displace(offset(l), 3), 1)": ">(L0_0+3)", "part(l, 0, word)": "L0_0",
		"at(part(l, 1))": "[>(L0_0)]", "part(l, 0) == part(l, 1) ? 1 : 2": "2", "part(offset(l), 1) is constant ? 1 : 2": "1",

		"part(m(word), 2)": "error: 2 bytes has no byte numbered 2", "part(m(word), -1)": "error: no byte numbered -1",
		"part(alloc(word), 1)": "error: register a is not a pair", "part(at(0), 0)": "error: type of the memory",
		"part(as(popped, word), 0)": "error: which steps", "part(m(quad), 0, float)": "error: cannot be a float",
		"part(as(offset(l), long), 1, word)": "error: `parts` of type word", "displace(part(l, 0), 1)": "error: cannot be displaced",
	})
	wantShown(t, "function part(x, i: int) = 7", map[string]string{"part(m(long), 1)": "7"})
}

func TestCountedLoops(t *testing.T) {
	wantShown(t, `
		action up(p: int, q: int) -> n { n = 0; for i in p..q { n = n * 10 + i; q = 0 } }
		action down(p: int, q: int) -> n { n = 0; for i in reversed(p..q) { n = n * 10 + i } }
		action triangle(x) -> n { n = 0; for i in 1..size(x) { for j in reversed(1..i) { n = n * 10 + j } } }
		action square(k: int) -> n { n = 0; for i in 1..k { for j in 1..k { n = n + 1 } } }
		action unchecked -> n { n = 5; for i in 1..size(byte)-1 { emit nothing }; for i in 0..size(byte)-1 { if i > 0 { emit nothing } } }`,
		map[string]string{
			"up(2, 5)": "2345", "up(3, 3)": "3", "up(3, 2)": "0", "down(2, 5)": "5432", "down(9, 2)": "0", "triangle(m(long))": "1213214321",
			"square(64)": "4096", "unchecked": "5", "up(0, 64)": "error: would make 65 turns",
		})
}

func TestRegisterLists(t *testing.T) {
	wantShown(t, `register r8, r9, r10, r11, s0, s1; class some = r9, r8, r10, ab
		instruction fill (x, to: out) size 1 keeps copies
		action known(reload: bool) -> n {
			emit fill 7, r9
			if reload { emit fill at(0), some } else { emit fill at(0), r8 | r10 }
			n = holds(r9, 7) ? 1 : 0
		}`,
		map[string]string{
			"some": "a/b/r8-r10", "r11 | r8 | s1 | r10 | s0": "r8/r10-r11/s0-s1", "1 | 2": "3", "known(false)": "1", "known(true)": "0",
		})
}
