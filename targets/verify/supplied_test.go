package verify

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run/runtest"
)

// The function subtracts, where the description says that it does "^".
const wrongFunction = `
	.text
	.globl	_differ
_differ:
	mov	2(sp), r0
	sub	4(sp), r0
	rts	pc
`

func TestWhatIsSuppliedIsExercised(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile("../../testdata/lacks/" + name)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	whole := strings.Replace(read("carry.afx"), `include "minimal.afx"`, read("minimal.afx"), 1)
	for name, edits := range map[string][]string{
		"sound":          nil,
		"a lost carry":   {"emit carry h; ", ""},
		"a stale carry":  {"emit clc; emit ror h", "emit ror h"},
		"a wrong halver": {"emit asr r", "emit ror r"},
		"a wrong function": {`runtime   "start.asm"`, `runtime "start.asm" "differ.asm"`,
			"start statement", "lacks \"^\".word = \"differ\"\nstart statement"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			file := &source.File{Name: "carry.afx", Text: []byte(strings.NewReplacer(edits...).Replace(whole))}
			target, err := targets.New(file, fstest.MapFS{"differ.asm": {Data: []byte(wrongFunction)}})
			if err != nil {
				t.Fatal(err)
			}
			runtest.Require(t, target.Toolchain())
			v, err := newVerifier(target, Options{Seed: 1, Programs: 300})
			if err == nil {
				err = v.explore(t.Context(), nil)
			}
			if err != nil || (len(v.failures) == 0) != (edits == nil) {
				t.Errorf("%v, with %d failures", err, len(v.failures))
			}
			if missed := v.unexercised(); edits == nil && len(missed) > 0 {
				t.Errorf("never ran: %v", missed)
			}
		})
	}
}
