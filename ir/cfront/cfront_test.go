package cfront_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
)

// small is a 16-bit machine with no type wider than a long, whose words are in the opposite order to their bytes.
func small() ir.Layout {
	layout := ir.Layout{Pointer: ir.Word, Int: ir.Word}
	layout.Formats[ir.Byte].Align, layout.Formats[ir.Word].Align = 1, 2
	layout.Formats[ir.Long] = ir.Format{Align: 2, Order: ir.MiddleEndian}
	return layout
}

// compile calls the texts a.c, b.c and so on.
func compile(options cfront.Options, texts ...string) (*ir.Module, error) {
	var files []*source.File
	for i, text := range texts {
		file, err := source.Decode(fmt.Sprintf("%c.c", 'a'+i), []byte(text))
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return cfront.Compile(files, options)
}

func mustCompile(t *testing.T, options cfront.Options, texts ...string) *ir.Module {
	t.Helper()
	module, err := compile(options, texts...)
	if err != nil {
		t.Fatal(err)
	}
	return module
}

func wantStatus(t *testing.T, want int, options cfront.Options, texts ...string) {
	t.Helper()
	result, err := interp.Run(mustCompile(t, options, texts...), interp.Options{Layout: options.Layout, MaxSteps: 1e7})
	if err != nil || result.Status != want {
		t.Errorf("status %d, error %v; want status %d", result.Status, err, want)
	}
}

func folderOf(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func Example() {
	file := &source.File{Name: "copy.c", Text: []byte("void copy(int *to, int *from, int n) { while (n--) *to++ = *from++; }")}
	module, err := cfront.Compile([]*source.File{file}, cfront.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Print(module)
	// Output:
	// func copy(to: ptr, from: ptr, n: long) {
	// 	goto test
	// loop:
	// 	:= @.long to @.long from
	// 	:= to + to 4
	// 	:= from + from 4
	// test:
	// 	:= n - n 1
	// 	!= n -1 loop
	// }
}

func TestProgramsPrintTheirOutput(t *testing.T) {
	paths, _ := filepath.Glob("../../testdata/c/*/*.c")
	if len(paths) < 19 {
		t.Fatalf("found only %d programs", len(paths))
	}
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		want, _ := os.ReadFile(strings.TrimSuffix(path, ".c") + ".out")
		var got bytes.Buffer
		result, err := interp.Run(mustCompile(t, cfront.Options{IncludeDirs: []string{filepath.Dir(path)}}, string(text)), interp.Options{Stdout: &got})
		if err != nil || result.Status != 0 || got.String() != string(want) {
			t.Errorf("%s: status %d, error %v\ngot\n%s\nwant\n%s", path, result.Status, err, &got, want)
		}
	}
}

func TestIRIsTight(t *testing.T) {
	const declarations = "int g, a[9], f(int); struct { int x, y; } s[4];\n"
	for body, want := range map[string]string{
		"*p++ = i;":                          ":= @.word p i; := p + p 2",
		"i = *--p;":                          ":= p + p -2; := i @.word p",
		"g = 3 + i;":                         ":= g + i 3",
		"a[g++] = 0;":                        ":= @.word + &a * sext.ptr g 2 0; := g + g 1",
		"s[i + 1].y = a[2];":                 ":= @.word + &s+6 * sext.ptr i 4 @.word &a+4",
		"s[i].y |= 1;":                       ":= t * sext.ptr i 4; := @.word + &s+2 t | @.word + &s+2 t 1",
		"g = i = f(f(1));":                   ":= i call f(call f(1)); := g i",
		"if (3 < i && !*p) g = 0;":           "<= i 3 else; != @.word p 0 else; := g 0; else:",
		"p = i ? a : p + 1;":                 "== i 0 else; := p &a; goto end; else:; := p + p 2; end:",
		"for (i = 0; i < 9; i++) f(i);":      ":= i 0; loop:; call f(i); := i + i 1; < i 9 loop",
		"f(i < 1); f(i > 2);":                ":= t 0; >= i 1 false; := t 1; false:; call f(t); := t 0; <= i 2 false.1; := t 1; false.1:; call f(t)",
		"if (sizeof(int) > 2) f(1); return;": "return",
		"switch (i) { case 5: case 6: case 7: case 9:; }": "switch - i 5 break (case, case.1, case.2, break, case.3); case:; case.1:; case.2:; case.3:; break:",
		"switch (i) { case 5: case 90:; }":                "== i 5 case; == i 90 case.1; goto break; case:; case.1:; break:",
	} {
		module := mustCompile(t, cfront.Options{Layout: small()}, declarations+"void test(int *p, int i) {"+body+"}")
		function := module.Symbols[slices.IndexFunc(module.Symbols, func(s ir.Symbol) bool { return s.Name == "test" })].Func
		var got []string
		for at := 0; at < len(function.Body); at += int(function.Body[at].Span) {
			got = append(got, module.Statement(function, at))
		}
		if got := strings.Join(got, "; "); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", body, got, want)
		}
	}
}

func TestFilesLink(t *testing.T) {
	const shared = "struct pair { int a, b; }; int common; inline int three(void) { return 3; }\n"
	wantStatus(t, 1+20+3+3+5+7+100, cfront.Options{},
		shared+`static int own = 1, putchar = 0; extern int table[]; int other(), widen(int), unneeded(void); struct pair make(void);
			int main(void) { common = 5; return own + putchar + other(99) + three() + make().b + table[1] + widen(-100) * -1; }`,
		shared+`static int own = 20; int table[] = {6, 7}; int other(void) { return own + three(); }
			struct pair make(void) { return (struct pair){0, common}; } long widen(long n) { return n; }`)
}

func TestOnlyWhatIsUsedIsLinked(t *testing.T) {
	const program = `#include <string.h>
		static int unused[100]; static void idle(void) { memset(unused, 0, 1); }
		char *strchr(const char *s, int c) { return 0; }
		int main(void) { return strlen("four") + !strchr("a", 'a'); }`
	wantStatus(t, 5, cfront.Options{}, program)
	for noLibrary, strlen := range map[bool]ir.Linkage{false: ir.Private, true: ir.External} {
		linkages := map[string]ir.Linkage{}
		for _, symbol := range mustCompile(t, cfront.Options{NoLibrary: noLibrary}, program).Symbols {
			linkages[symbol.Name] = symbol.Linkage
		}
		want := map[string]ir.Linkage{"main": ir.Exported, "strchr": ir.Exported, "strlen": strlen, "string": ir.Private, "string.1": ir.Private}
		if fmt.Sprint(linkages) != fmt.Sprint(want) {
			t.Errorf("got %v, want %v", linkages, want)
		}
	}
}

func TestUndeclaredFunctions(t *testing.T) {
	wantStatus(t, 2, cfront.Options{}, `main() { char text[9]; exit(sprintf(text, "%d", 42)); }`)
}

func TestLessCommonSpellings(t *testing.T) {
	for _, program := range []string{
		"%:define JOIN(a, b) a %:%: b\nint main(void) <% int ab<:2:> = <%3, 4%>; return JOIN(a, b)<:0:> + ab[1]; %>",
		"int main(void) { return sizeof(\"a\" \"b\"\n\"c\"L\"d\" \"e\" L\"f\") / sizeof L'a'; }",
		"#define NAME(line) \\\n #line\nint main(void) { return sizeof NAME(sixsix); }",
		"static const int n = 3; int m = n + 1, a[n]; int main(void) { return m + sizeof a / sizeof *a + *&n - 3; }",
		"int f(n, a) int n, a[n++]; { return n; } int main(void) { return f(6, (int *)0); }",
		"int n; main() { later(7); return n; } void later(long m) { n = m; }",
		"typedef struct { int a; } T; struct { T; char c[7]; } s; int main(void) { return sizeof s; }",
	} {
		wantStatus(t, 7, cfront.Options{}, program)
	}
}

func TestTypesFollowTheLayout(t *testing.T) {
	const sizes = `struct s { char c; long l; }; long long unused(double);
		int main(void) { return sizeof(struct s) * 10 + sizeof(int) + (int)(1LL << 40 >> 35) + (sizeof 40000 == sizeof(long)) * 50; }`
	wantStatus(t, 60+2+32+50, cfront.Options{Layout: small()}, sizes)
	wantStatus(t, 160+4+32, cfront.Options{}, sizes)
}

func TestNaNIsUnordered(t *testing.T) {
	wantStatus(t, 6, cfront.Options{}, `int main(void) { double zero = 0, nan = zero / zero; int n = 0;
		if (nan < 1) n += 1; if (!(nan >= 1)) n += 2; if (nan != nan) n += 4; return n + (nan == nan) * 8; }`)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	utf16le := func(text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
			data = append(data, byte(unit), byte(unit>>8))
		}
		return string(data)
	}
	const header, program = "#define\u00a0A \\\n 1 /* é */", "#include <a.h>\nint\u00a0main(void) { return A + sizeof \"\u00a0\"; } // end"
	for name, save := range map[string]func(string) string{
		"plain": strings.Clone, "UTF-16": utf16le,
		"mark":    func(text string) string { return "\ufeff" + text },
		"CRLF":    strings.NewReplacer("\n", "\r\n").Replace,
		"CR":      strings.NewReplacer("\n", "\r").Replace,
		"Latin-1": strings.NewReplacer("é", "\xe9", "\"\u00a0", "\"\u00a0", "\u00a0", "\xa0").Replace, // but not in the string, where it is refused
	} {
		t.Run(name, func(t *testing.T) {
			wantStatus(t, 4, cfront.Options{IncludeDirs: []string{folderOf(t, map[string]string{"a.h": save(header)})}}, save(program))
		})
	}
}

func TestPreprocessor(t *testing.T) {
	dir := folderOf(t, map[string]string{"once.h": "#pragma once\nint once = 1;", "stdint.h": "#define MINE 2"})
	wantStatus(t, 1+2+1+8+7, cfront.Options{IncludeDirs: []string{dir}, Defines: []string{"FLAG", "TWICE(x)=(2*(x))"}}, `#include "once.h"
		#include "`+filepath.Join(dir, "once.h")+`"
		#include <stdint.h>
		#pragma GCC optimize("O3")
		#warning harmless
		#if defined __affix__ && __SIZEOF_POINTER__ == 8
		int main(void) { return once + MINE + FLAG + TWICE(4) + __LINE__; }
		#endif`)
}

func TestHeadersAreFoundBesideARenamedFile(t *testing.T) {
	dir := folderOf(t, map[string]string{
		"a.h": "#line 1 \"far/a.y\"\n#pragma once\n#include \"b.h\"\nint a = __LINE__;",
		"b.h": "#line 1 \"far/a.y\"\n#pragma once\nint b = __LINE__;",
	})
	wantStatus(t, 3+2+3, cfront.Options{IncludeDirs: []string{dir}}, "#include <a.h>\n#include <a.h>\nint main(void) { return a + b + __LINE__; }")
}

func TestWhatIsHarmlessIsIgnored(t *testing.T) {
	wantStatus(t, 7, cfront.Options{}, `#pragma
		#pragma GCC diagnostic ignored "-Wall"
		#ident "a"
		#if 0 || __has_feature(c_atomic) || __has_attribute(packed)
		#no such directive
		#pragma pack(1)
		int x __attribute__((packed));
		#endif
		_Pragma("STDC FP_CONTRACT OFF")
		int f(char *, ...) __attribute__((__format__(printf, 1, 2), deprecated("packed"), , const, optimize("O2"))) __attribute__(());
		int main(void) { int packed __attribute__((unused)) = 7; return packed; }`)
}

func TestCallsWithoutAPrototypeMayBeVariadic(t *testing.T) {
	const program = `int other(), (*pointer)(); int twice(int n) { return 2 * n; }
		int unknown(void) { return other(1) + other(1, 2.5) + pointer(3.5); }
		int main(void) { pointer = twice; return pointer(4); }`
	wantStatus(t, 8, cfront.Options{}, program)
	calls := 0
	for _, token := range tokensOf(mustCompile(t, cfront.Options{}, program)) {
		if fixed, variadic := token.Variadic(); token.Op == ir.Call && variadic && fixed == token.Arguments() {
			calls++
		}
	}
	if calls != 4 {
		t.Errorf("%d of 4 calls are variadic with every argument fixed", calls)
	}
}

func tokensOf(module *ir.Module) (tokens []ir.Token) {
	for _, symbol := range module.Symbols {
		if symbol.Func != nil {
			tokens = append(tokens, symbol.Func.Body...)
		}
	}
	return tokens
}

func TestVolatileAccessesAreAsWritten(t *testing.T) {
	const declarations = `volatile int v, *p, a[2]; int n; volatile struct { int x, bits : 3; } s; struct { volatile int x; } m, *q;`
	for body, want := range map[string]int{
		"v;": 1, "(void)*p;": 1, "a[1], 0;": 1, "n = v * 0;": 1, "n = v - v;": 2, "v = v;": 2, "v += 0;": 2, "v &= -1;": 2, "n = v++;": 2,
		"n = v = 1;": 1, "n = (char)v;": 1, "v && 0;": 1, "v ? v : 0;": 2, "if (v) {}": 1, "switch (v) {}": 1, "__builtin_expect(n, v);": 1,
		"switch (v) { case 1: case 9: n++; }": 1, "s.x;": 1, "s.bits;": 1, "s;": 2, "*q;": 1, "m = m;": 2, "volatile int l = 1; l = 2;": 2,
		"&v; a; sizeof v; 0 && v;": 0,
	} {
		module := mustCompile(t, cfront.Options{Layout: small()}, declarations+"void f(void) {"+body+"}")
		for range 2 {
			accesses := slices.DeleteFunc(tokensOf(module), func(t ir.Token) bool { return !t.Volatile })
			if len(accesses) != want || body != "s.bits;" && slices.ContainsFunc(accesses, func(t ir.Token) bool { return t.Type != ir.Word }) {
				t.Errorf("%s: want %d accesses to words in\n%s", body, want, module)
			}
			simplify.Module(module, small())
		}
	}
}

func TestFloatMacrosFollowTheFormat(t *testing.T) {
	const show = `#include <stdio.h>
		#define SHOW(P) printf("%d %d %d %d %d %d %d %.17g %.17g %.17g %.17g\n", P##_MANT_DIG__, P##_DIG__, P##_DECIMAL_DIG__, P##_MIN_EXP__, \
			P##_MAX_EXP__, P##_MIN_10_EXP__, P##_MAX_10_EXP__, P##_MIN__, P##_MAX__, P##_EPSILON__, P##_DENORM_MIN__)
		int main(void) { SHOW(__FLT); SHOW(__DBL); }`
	for name, want := range map[string]string{
		"64-bit": "24 6 9 -125 128 -37 38 1.1754943508222875e-38 3.4028234663852886e+38 1.1920928955078125e-07 1.4012984643248171e-45\n" +
			"53 15 17 -1021 1024 -307 308 2.2250738585072014e-308 1.7976931348623157e+308 2.2204460492503131e-16 4.9406564584124654e-324\n",
		"16-bit": "24 6 9 -127 127 -38 38 2.9387358770557188e-39 1.7014117331926443e+38 1.1920928955078125e-07 2.9387358770557188e-39\n" +
			"56 16 18 -127 127 -38 38 2.9387358770557188e-39 1.7014118346046923e+38 2.7755575615628914e-17 2.9387358770557188e-39\n",
	} {
		layout := irtest.Layouts[name]
		if got := irtest.Output(t, mustCompile(t, cfront.Options{Layout: layout}, show), layout); got != want {
			t.Errorf("%s: got\n%swant\n%s", name, got, want)
		}
	}
}

func TestMacrosFollowEveryLayout(t *testing.T) {
	text, _ := os.ReadFile("../../testdata/c/language/macros.c")
	want, _ := os.ReadFile("../../testdata/c/language/macros.out")
	for name, layout := range irtest.Layouts {
		module := mustCompile(t, cfront.Options{Layout: layout, IncludeDirs: []string{"../../testdata/c/language"}}, string(text))
		if got := irtest.Output(t, module, layout); got != string(want) {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

func TestLongProgramsAreNotMistakenForDeepOnes(t *testing.T) {
	const n = 12_000
	wantStatus(t, n%256, cfront.Options{}, "int table[] = {"+strings.Repeat("1 ? -1 : 0, ", n)+"};\nint main(void) { int n = 0;"+
		strings.Repeat("if (n >= 0) { n++; }\n", n)+strings.Repeat("if (n < 0) n = 0; else ", 1000)+"return n; }")
}

func BenchmarkCompile(b *testing.B) {
	for b.Loop() {
		if _, err := compile(cfront.Options{}, "#include <stdio.h>\nint main(void) { printf(\"%d\\n\", 42); }"); err != nil {
			b.Fatal(err)
		}
	}
}
