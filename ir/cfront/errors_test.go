package cfront_test

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/source"
)

// refusals maps a program, with @ where the caret must be, to part of its message.
var refusals = map[string]string{
	"void f(int n) { int a[@n]; }":                                "variable-length arrays are not supported",
	"void f(int n, int a[n][@n]);":                                "variable-length arrays are not supported",
	"double @_Complex z;":                                         "complex numbers are not supported",
	"int z = @2.0i;":                                              "complex numbers are not supported",
	`void f(void) { @__asm__("nop"); }`:                           "inline assembly is not supported",
	`int x @asm("y");`:                                            "naming a symbol or a register with asm is not supported",
	"long long @x;":                                               "the target has no type for long long",
	"int f(int n) { return n @* 3LL; }":                           "the target has no type for long long",
	"int f(int n) { return n @* 0.5 > 1; }":                       "the target has no type for double",
	"struct __attribute__((unused, @packed, cold)) s { int a; };": "the attribute packed is not supported",
	"int x __attribute__((@__aligned__(8)));":                     "the attribute aligned is not supported",
	"#pragma @pack(1)":                                            "#pragma pack is not supported",
	"@_Alignas(8) int x;":                                         "_Alignas is not supported",
	"@_Atomic int x;":                                             "_Atomic is not supported",
	"@_Thread_local int x;":                                       "_Thread_local is not supported",
	"@__int128 x;":                                                "the type __int128 is not supported",
	"int f(void) { return @({ 1; }); }":                           "statement expressions are not supported",
	"int f(void) { int g(void) @{ return 1; } }":                  "nested functions are not supported",
	"void f(void) { a: @goto *&&a; }":                             "a computed goto is not supported",
	"void f(int n) { switch (n) case 1 @... 3:; }":                "case ranges are not supported",
	"int x = @_Generic(1, int: 2);":                               "_Generic is not supported",
	"int f(int n) { return @__builtin_clz(n); }":                  "__builtin_clz is not supported",
	"struct s { int n, a[]; } x = {1, @{2}};":                     "flexible array member a cannot be initialised",

	"int count; int f(void) { return @cuont; }":                  "cuont is not declared; did you mean count?",
	"struct s { int left; } x; int *p = &x.@lefy;":               "struct s has no member lefy; did you mean left?",
	"int x = 1; int @x = 2;":                                     "x is already defined",
	"int x; long @x;":                                            "x is declared here as long",
	"int f(int); int @f(long n) { return 0; }":                   "f is declared here as int (long)",
	"int x; static int @x;":                                      "x is declared static here",
	"void f(int a) { int @a; }":                                  "a is already declared",
	"static int @g(void); int f(void) { return g(); }":           "never defined",
	"struct s @x;":                                               "incomplete type struct s",
	"struct s { int a; char @a; };":                              "already a member called a",
	"struct s { int a : @17; };":                                 "has 1 to 16 bits on this target",
	"struct s { int a; } @int x;":                                "two types",
	"unsigned @float x;":                                         "unsigned float is not a type",
	"int a@[40000];":                                             "more than 65535 bytes",
	"int a[@-1];":                                                "negative",
	"int a[2] = {1, 2, @3};":                                     "too many values for int [2]",
	"int a[2] = {@[2] = 1};":                                     "has no element 2",
	`char a[2] = @"abc";`:                                        "too long",
	"int x, y = @x;":                                             "must be a constant",
	"enum { A = 1 @/ 0 };":                                       "division by zero",
	"int x = @09;":                                               "09 is not a number",
	"int x = @99999999999999999999;":                             "too large",
	`char *s = @"\x100";`:                                        "does not fit in 8 bits",
	"void f(const int n) { n@++; }":                              "const",
	"void f(int n) { n + 0 @= 1; }":                              "LHS",
	"void f(int n) { (n + 0) @= 1; }":                            "cannot be assigned to",
	"struct s { int a : 1; } x; int *p = @&x.a;":                 "no address",
	"int f(int n) { return @*n; }":                               "needs a pointer, not int",
	"int f(int *p) { return p @* 2; }":                           "* cannot be applied to int * and int",
	"void g(void); int f(void) { return @g(); }":                 "int is needed, but this is void",
	"int g(int); int f(void) { return @g(1, 2); }":               "2 arguments",
	"int f(int n) { return @n(); }":                              "int cannot be called",
	"void f(void) { @break; }":                                   "not in a loop",
	"void f(void) { goto @nowhere; }":                            "nowhere",
	"void f(void) { a: @a:; }":                                   "already defined",
	"void f(int n) { switch (n) { case 1: @case 1:; } }":         "already has a case 1",
	"void f(__builtin_va_list l) { @__builtin_va_start(l, l); }": "va_start needs",
	`@_Static_assert(sizeof(int) == 4, "int");`:                  "static assertion failed",

	"#include @<missing.h>":                    "not found",
	"#@error too small":                        "#error too small",
	"#line 99 \"other.c\"\nint x = @y;":        "y is not declared",
	"#define BAD(n) (n + y)\nint x = @BAD(1);": "y is not declared",
	"int x; @/* open":                          "this comment has no end",
	"int f(void) { return 1 @}":                "expected ';'",
	"int f(void) {@":                           "unexpected end of file",
	"int * @;":                                 "unexpected ';'",
	"int *@":                                   "unexpected end of file",
	"int a[] = {)@, 1};":                       "syntax error",
}

// meaningful is what must not be ignored, in the same form.
var meaningful = map[string]string{
	"const char s[] __attribute__((@progmem)) = \"a\";":                 "the attribute progmem is not supported",
	"int __attribute((@__address_space__(1))) *p;":                      "the attribute address_space is not supported",
	"int *__attribute__((unused)) __attribute__((nonnull(1), @far)) p;": "the attribute far",
	"void f(int n __attribute__((@mode(QI))));":                         "the attribute mode",
	"enum __attribute__((@packed)) e { A };":                            "the attribute packed",
	"struct s { int a : 3 __attribute__((@packed)); };":                 "the attribute packed",
	"int n = sizeof(int __attribute__((@vector_size(8))));":             "the attribute vector_size",
	"void f(void) { a: __attribute__((@musttail)); }":                   "the attribute musttail",
	"#undef __attribute__\nvoid f(void) __attribute__((@signal));":      "the attribute signal",
	"#define LIST ((@signal))\nvoid f(void) __attribute__ LIST;":        "the attribute signal",
	"#define ROM __attribute__((@progmem))\nint a;\nint x ROM;":         "the attribute progmem",
	"void f(void) __attribute__((optimize(@\"wrapv\")));":               "the option \"wrapv\"",
	"@[[gnu::packed]] struct s { int a; };":                             "attributes in [[ ]] are not supported",
	"@__declspec(align(8)) int x;":                                      "__declspec is not supported",
	"#pragma @location = 0x100":                                         "#pragma location is not supported",
	"#pragma @STDC FENV_ACCESS ON":                                      "#pragma STDC FENV_ACCESS ON is not supported",
	"#pragma @GCC optimize \"short-enums\"":                             "is not supported",
	"int a; @_Pragma(\"pack(1)\") int b;":                               "_Pragma(\"pack\") is not supported",
	"void f(void) { register int r @asm(\"r1\"); }":                     "a register with asm",
	"void f(r) int r @__asm__(\"r1\"); {}":                              "a register with asm",
	"void f(int a[@_Atomic 2]);":                                        "_Atomic is not supported",
	"int *@_Atomic p;":                                                  "_Atomic is not supported",
	"static @__thread int x;":                                           "__thread is not supported",
	"const @__flash char c = 1;":                                        "__flash is not a",
	"char @__far *p;":                                                   "__far is not a qualifier",
	"char *@__xdata p;":                                                 "__xdata is not a qualifier",
	"const char s[] @PROGMEM = \"a\";":                                  "PROGMEM is not a qualifier or a macro",
	"void f(void) @__interrupt {}":                                      "__interrupt is not a qualifier",
	"@#inlcude <stdio.h>":                                               "#inlcude is not supported; did you mean include?",
	"#if 1\n@#elseif 0\n#endif":                                         "#elseif is not supported",
	"#if 0\n@#elifdef A\n#endif":                                        "#elifdef is not supported",
	"# 0 \"b.y\"\n@int x = 1 2;":                                        "unexpected",
	"@#line x":                                                          "#line needs a line number",
	"#line 7 \"b.y\"\n#line 7 \"b.y\"\nint x = 1 @2;":                   "unexpected",
	"#line 7 \"b.y\"\n#line 7 \"b.y\"\n#define BAD y\nint x = @BAD;":    "y is not declared",
	"#line 7 \"b.y\"\n#if __LINE__ == 7\n#@error here\n#endif":          "#error here",
}

// unknownTypes has one in each place where a type can stand.
var unknownTypes = map[string]string{
	"@uint8_t x;":                                        "uint8_t is not a type; #include <stdint.h> to declare it",
	"static const @size_t *p;":                           "size_t is not a type; #include <stddef.h>",
	"@bool f(void) { return 1; }":                        "bool is not a type; #include <stdbool.h>",
	"#include <stdint.h>\n@int64_t x;":                   "int64_t is not a type; <stdint.h> declares it only if the target has it",
	"typedef int Count; @Cuont n;":                       "Cuont is not a type; did you mean Count?",
	"struct node { int a; }; @node *p;":                  "node is not a type; did you mean struct node?",
	"@unsinged int x;":                                   "unsinged is not a type; did you mean unsigned?",
	"typedef @thing other;":                              "thing is not a type",
	"@thing (*f)(void);":                                 "thing is not a type",
	"@thing f(other a, third *b) { fourth c; }":          "thing is not a type",
	"void f(void) { @thing x; }":                         "thing is not a type",
	"void f(void) { @thing *p = 0; }":                    "thing is not a type",
	"void f(void) { @FILE *p; }":                         "FILE is not a type; #include <stdio.h>",
	"void f(void) { static @thing /* a b c d */ x[2]; }": "thing is not a type",
	"void f(void) { for (@size_t i = 0;;); }":            "size_t is not a type",
	"void f(@thing x);":                                  "thing is not a type",
	"void f(int a, const @thing *p) {}":                  "thing is not a type",
	"void f(int a, @thing);":                             "thing is not a type",
	"void f(const @size_t);":                             "size_t is not a type",
	"void f(@size_t);":                                   "size_t is not a type",
	"void (*f)(@thing *);":                               "thing is not a type",
	"void f(a) @thing a; {}":                             "thing is not a type",
	"struct s { @thing x; };":                            "thing is not a type",
	"struct s { int a; const @thing *p, b : 2; };":       "thing is not a type",
	"int x = (@thing)1;":                                 "thing is not a type",
	"void *p = (@thing *)0;":                             "thing is not a type",
	"void *p = (const @thing *)0;":                       "thing is not a type",
	"int x = (@uint16_t)-1;":                             "uint16_t is not a type; #include <stdint.h>",
	"int *p = (@thing[]){1};":                            "thing is not a type",
	"int x = sizeof(@thing *);":                          "thing is not a type",
	"int x = sizeof(@ptrdiff_t);":                        "ptrdiff_t is not a type; #include <stddef.h>",
	"void f(void) { @thing **p, q[2]; }":                 "thing is not a type",
	"struct node { int a; }; int x = sizeof(@node);":     "node is not a type; did you mean struct node?",
	"typedef int Count; int x = (@Cuont)-1;":             "Cuont is not declared, as a type or otherwise; did you mean Count?",
	"void f(int a, int b) { a = b @b = a; }":             "expected ';'",
}

func allRefusals() map[string]string {
	all := maps.Clone(refusals)
	maps.Copy(all, meaningful)
	maps.Copy(all, unknownTypes)
	return all
}

func located(t *testing.T, err error) *source.Error {
	t.Helper()
	fault, ok := errors.AsType[*source.Error](err)
	if !ok || !fault.Pos.IsValid() {
		t.Fatalf("got %v, want an error with a position", err)
	}
	return fault
}

func TestRefusals(t *testing.T) {
	for program, want := range allRefusals() {
		before, after, _ := strings.Cut(program, "@")
		t.Run(program, func(t *testing.T) {
			_, err := compile(cfront.Options{Layout: small()}, before+after)
			if fault := located(t, err); int(fault.Pos.Offset) != len(before) || fault.Pos.File.Name != "a.c" || !strings.Contains(fault.Message, want) {
				t.Errorf("got %v\nwant %q", err, want)
			}
		})
	}
}

func TestFilesThatDisagree(t *testing.T) {
	for _, test := range []struct{ a, b, want string }{
		{"int f(void) { return 1; }", "int f(void) { return 2; }", "b.c:1:5: f is already defined"},
		{"int x = 1;", "int x = 1;", "b.c:1:5: x is already defined"},
		{"int x;", "char x;", "b.c:1:6: x is declared here as char"},
		{"extern int *a; int f(void) { return *a; }", "int a[3];", "a.c:1:13: a is declared here as int *"},
		{"int f(void) { return g(); }", "int g;", "a.c:1:22: g is declared here as int ()"},
		{"int f(void) { return g(1); }", "struct s { int a; }; int g(struct s x) { return 0; }", "a.c:1:22: this call has int where the function has struct s"},
	} {
		if _, err := compile(cfront.Options{}, test.a, test.b); !strings.HasPrefix(fmt.Sprint(err), test.want) {
			t.Errorf("got %v\nwant %s", err, test.want)
		}
	}
}

func TestFaultsInIncludedFiles(t *testing.T) {
	dir := folderOf(t, map[string]string{"bad.h": "\nint x = y;", "self.h": `#include "self.h"`, "binary.h": "\x7fELF\x02\x01\x01\x00\x00\x00"})
	for header, want := range map[string]string{"bad.h": "bad.h:2:9: y is not", "self.h": "a.c:2:1: too many #includes", "binary.h": "binary.h"} {
		_, err := compile(cfront.Options{IncludeDirs: []string{dir}}, "int a;\n#include <"+header+">\nint b;")
		if !strings.Contains(located(t, err).Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestExcessIsRefused(t *testing.T) {
	const deep = "nested too deeply"
	many := func(text string) string { return strings.Repeat(text, 12_000) }
	doubling := func(format string) (text string) {
		for i := range 40 {
			text += fmt.Sprintf(format, i+1, i) + "\n"
		}
		return text
	}
	for name, test := range map[string]struct{ program, want string }{
		"parentheses":         {"int x = " + many("(") + "1" + many(")") + ";", deep},
		"blocks":              {"void f(void) " + many("{") + many("}"), deep},
		"sum":                 {"int f(int n) { return n" + many("+n") + "; }", deep},
		"negations":           {"int x = " + many("!") + "1;", deep},
		"choices":             {"int x = " + many("1?1,1:") + "1;", deep},
		"else if":             {"void f(int n) {" + many("if(n);else ") + ";}", deep},
		"pointers":            {"int " + many("*") + "p;", deep},
		"conditionals":        {many("#if 1\n") + many("#endif\n"), deep},
		"condition":           {"#if " + many("!") + "1\n#endif", deep},
		"made by macros":      {"#define A0 [1\n" + doubling("#define A%d A%[2]d A%[2]d") + "int x = A12;", deep},
		"condition of macros": {"#define A0 (\n" + doubling("#define A%d A%[2]d A%[2]d") + "#if 0\n#elif A14\n#endif", deep},
		"expansion":           {"#define A0 1,\n" + doubling("#define A%d A%[2]d A%[2]d") + "int x[] = {A40};", "too much text"},
		"types":               {"typedef int T0;\n" + doubling("typedef void T%d(T%[2]d *, T%[2]d *);"), "too complicated"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, err := compile(cfront.Options{}, test.program)
			if fault := located(t, err); !strings.Contains(fault.Message, test.want) {
				t.Errorf("got %s, want %s", fault.Message, test.want)
			}
		})
	}
}

// FuzzCompile wants a module or a located error from any text.
func FuzzCompile(f *testing.F) {
	for program := range allRefusals() {
		f.Add(strings.Replace(program, "@", "", 1))
	}
	paths, _ := filepath.Glob("../../testdata/c/language/*.c")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		f.Add(strings.Replace(string(text), `#include "show.h"`, "#define SHOW(e) show(e)", 1))
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("a.c", []byte(text))
		if err != nil || strings.Contains(text, `"/`) || strings.Contains(text, "../") {
			t.Skip("not text, or it may include a file from elsewhere")
		}
		options := cfront.Options{}
		if len(text)%2 == 0 {
			options.Layout = small()
		}
		if _, err := cfront.Compile([]*source.File{file}, options); err != nil {
			located(t, err)
		}
	})
}
