package simplify_test

import (
	"strings"
	"testing"

	"github.com/affix/affix/ir/internal/irtest"
)

func TestLoadsOfReadOnlyData(t *testing.T) {
	const data = `var x: word; var p: ptr; readonly var k: word = 7; readonly var t: word[8] = 5, "ab", zeros 2, &t+4, &h
		readonly volatile var v: word; extern readonly var e: word; section "s" readonly var s: word
		private interrupt func h() {}
		`
	for before, after := range map[string]string{
		":= x + k @.word &t":      ":= x 12",
		":= x @.word &t+2":        ":= x 25185",
		":= x sext @.byte &t+3":   ":= x 98",
		":= x @.word &t+4":        ":= x 0",
		":= x @.word &t+14":       ":= x 0",
		":= p @.ptr &t+6":         ":= p &t+4",
		":= @.word @.ptr &t+6 k":  ":= @.word &t+4 7",
		":= k 1":                  "",
		":= x @.word &t+16":       "",
		":= x @.word &t-2":        "",
		":= x @.word &t+1":        "",
		":= x @.word.volatile &t": "",
		":= x + + v e s":          "",
		"call @.ptr &t+8()":       "call + &h 0()",
	} {
		if after == "" {
			after = before
		}
		got := simplified(t, irtest.Parse(t, data+"func f() {"+before+"}"), irtest.Layouts["16-bit"])
		if !strings.Contains(got, "\t"+after+"\n") {
			t.Errorf("%s: want %s, got\n%s", before, after, got[strings.Index(got, "func f"):])
		}
	}
}
