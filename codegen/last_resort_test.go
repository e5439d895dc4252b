package codegen_test

import (
	"bytes"
	"testing"

	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

// No built-in target is so short of registers as to come to it.
func TestTheLastResortGivesRightCode(t *testing.T) {
	for _, name := range []string{"vax", "amd64"} {
		target, err := targets.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		tools, layout := target.Toolchain(), target.Backend.Machine.Layout
		runtest.Require(t, tools)
		module := random.Batch([]uint64{1, 2, 3, 4, 5, 6, 7, 8}, random.Options{Layout: layout, Floats: true})
		var got, want bytes.Buffer
		if _, err := interp.Run(module, interp.Options{Layout: layout, Stdout: &want}); err != nil {
			t.Fatal(err)
		}
		assembly, err := target.Backend.AsLastResort(module)
		if err == nil {
			_, err = tools.Run(t.Context(), assembly, run.Options{Stdout: &got})
		}
		if err != nil || got.String() != want.String() {
			t.Errorf("%s: %v\ngot  %q\nwant %q", name, err, &got, &want)
		}
	}
}
