package cfront_test

import (
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
)

func TestPlainCharFollowsTheLayout(t *testing.T) {
	const program = `#include <limits.h>
		#include <stdint.h>
		#include <string.h>
		char c = 200; signed char s = 200; int8_t i = 200; struct { char bit: 1; } r = {1};
		int main(void) {
			int signs = (c < 0) + ('\xff' < 0) + ("\xff"[0] < 0) + (r.bit < 0) + (CHAR_MIN < 0) + (CHAR_MAX == 127);
		#if '\xff' < 0
			signs++;
		#endif
		#ifndef __CHAR_UNSIGNED__
			signs++;
		#endif
			return signs + 10 * (s < 0 && i < 0 && strcmp("\xff", "a") > 0 && strchr("a\xff", 255) != 0);
		}`
	layout := small()
	wantStatus(t, 18, cfront.Options{Layout: layout}, program)
	layout.C.UnsignedChar = true
	wantStatus(t, 10, cfront.Options{Layout: layout}, program)
}

func TestPlatformMacros(t *testing.T) {
	layout := ir.DefaultLayout()
	layout.C.Macros = "__toy__\n__toy_model=20"
	const program = "int main(void) { return __toy__ + __toy_model; }"
	wantStatus(t, 21, cfront.Options{Layout: layout}, program)
	wantStatus(t, 41, cfront.Options{Layout: layout, Defines: []string{"__toy_model=40"}}, program)
}
