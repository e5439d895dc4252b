package cfront_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/source"
)

func TestSectionsHandlersAndReadOnlyData(t *testing.T) {
	text := "\n" + mustCompile(t, cfront.Options{Layout: small()}, `
		#define IN(name) __attribute__((unused, __section__("." name), , cold))
		#if !__has_attribute(section) || !__has_attribute(__interrupt__)
		#error
		#endif
		static void __attribute__((noinline, interrupt)) tick(void) {}
		static void (*const vectors[])(void) IN("vectors") = {tick};
		static int IN("both") a, b;
		int plain, IN("one") c = 1, d IN("two"), last;
		char *IN("init") start(void) { static char kept IN("noinit"); return "text"; }
		struct __attribute__((unused)) s { int n __attribute__((unused)); };
		void elsewhere(void) __attribute((interrupt, section("far")));
		const int table[2][1] = {1, 2}; const volatile int port; const char *pointer;
		const struct { volatile int n; } device;
		int section, interrupt;`, "void elsewhere(void) {}").String()
	for _, line := range []string{
		`private interrupt func tick()`, `private section ".vectors" readonly var vectors`,
		`private section ".both" var a:`, `private section ".both" var b:`,
		`var plain`, `section ".one" var c:`, `section ".two" var d:`, `var last`,
		`section ".init" func start`, `private section ".noinit" var kept`, `private readonly var string`,
		`section "far" interrupt func elsewhere`,
		`readonly var table`, `volatile var port`, `var pointer`, `var device`,
	} {
		if !strings.Contains(text, "\n"+line) {
			t.Errorf("no line begins with %s in%s", line, text)
		}
	}
}

func TestMisplacedAttributes(t *testing.T) {
	const here = `__attribute__((section("a")))`
	for text, want := range map[string]string{
		"void f(void) { int x " + here + "; }":                     "section can stand only on",
		"typedef int T " + here + ";":                              "section can stand only on",
		"struct s { int x " + here + "; };":                        "can stand only on",
		"void f(int x " + here + ");":                              "can stand only on",
		"struct " + here + " s { int x; } v;":                      "can stand only on",
		"void f(void) { l: " + here + "; }":                        "can stand only on",
		"void f(void) { " + here + "; }":                           "can stand only on",
		"int x " + here + `; int x __attribute__((section("b")));`: `both the sections "a" and "b"`,
		`static int x __attribute__((section("a\n nop")));`:        "cannot name a section",
		`int x __attribute__((section("a\0b")));`:                  "needs a name",
		`int x __attribute__((section(1)));`:                       "needs a name",
		`int x __attribute__((section()));`:                        "needs a name",
		`int x __attribute__((section));`:                          "needs a name",
		`void f(void) __attribute__((interrupt("IRQ")));`:          "takes no arguments",
		`int f(void) __attribute__((interrupt));`:                  "takes and returns nothing",
		`int x __attribute__((interrupt));`:                        "takes and returns nothing",
		`__attribute__((interrupt)) void f(a) {}`:                  "takes and returns nothing",
		`__attribute__((interrupt)) void f() {} void g() { f(); }`: "cannot be called",
	} {
		_, err := compile(cfront.Options{}, "int good __attribute__((section(\"z\")));\n"+text+"\nint after;")
		if fault, ok := errors.AsType[*source.Error](err); !ok || fault.Pos.Line() != 2 || !strings.Contains(fault.Message, want) {
			t.Errorf("%s\ngot %v, want %s", text, err, want)
		}
	}
}
