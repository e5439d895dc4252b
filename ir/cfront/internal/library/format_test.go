package library_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/targets/run/runtest"
)

var formatCount = flag.Int("formats", 20, "how many random programs to give a formatter of their own, for each layout")

// randomDirective returns a directive with few features, and its arguments.
func randomDirective(r *rand.Rand, layout ir.Layout) (directive, arguments string) {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	rarely := func(choices ...string) string { return pick("", "", pick(choices...)) }
	conversion, length, value := pick("d", "d", "i", "u", "o", "x", "X", "c", "s", "p", "n", "%", pick("e", "E", "f", "F", "g", "G")), "", ""
	flags := rarely("-", "+", " ", "#", "0", "-0", "+0", "#0", "+ ")
	width, precision := rarely("1", "7", "25", "*"), rarely(".", ".0", ".3", ".12", ".*")
	switch conversion {
	case "%":
		return "%%", ""
	case "n":
		return pick("%n", "%hn", "%hhn", "%ln"), ", (void *)&stored"
	case "c":
		value = "'c'"
	case "s":
		value = pick(`""`, `"a string"`)
	case "p":
		flags, precision, value = rarely("-"), "", pick("(void *)0", "(void *)0x1a2b")
	case "e", "E", "f", "F", "g", "G":
		length, value = rarely("l"), pick("0.0", "-2.625", "1048576.0", "0.0009765625")
	default:
		types := map[string]string{"": "int", "h": "int", "hh": "int", "l": "long", "z": "size_t", "t": "ptrdiff_t", "j": "intmax_t"}
		if layout.Has(ir.Quad) {
			types["ll"] = "long long"
		}
		length = pick("", pick(slices.Sorted(maps.Keys(types))...))
		value = fmt.Sprintf("(%s)%s", types[length], pick("0", "-1", "10000", "-32768", "1000000000", fmt.Sprintf("%#x", r.Uint64()>>r.IntN(64))))
	}
	for range strings.Count(width+precision, "*") {
		arguments += pick(", -6", ", 0", ", 9")
	}
	return "%" + flags + width + precision + length + conversion, arguments + ", " + value
}

// randomCalls returns statements that print one line. Each format is within the macro F.
func randomCalls(r *rand.Rand, layout ir.Layout) (text string) {
	for range 1 + r.IntN(2) {
		format, arguments := "<", ""
		for range r.IntN(3) {
			directive, more := randomDirective(r, layout)
			format, arguments = format+directive+"|", arguments+more
		}
		call := []string{"printf(", "printf(", "fprintf(stdout, ", "sprintf(buffer, ", "snprintf(buffer, 5, ", "snprintf(0, 0, "}[r.IntN(6)] +
			`F("` + format + `")` + arguments + ")"
		if r.IntN(2) == 0 {
			call = "putchar('0' + " + call + " % 64)"
		}
		text += "*buffer = stored = 0; " + call + "; fputs(buffer, stdout); putchar('0' + stored % 63);\n"
	}
	return text + "putchar('\\n');\n"
}

func formatProgram(known bool, statements string) string {
	macro := map[bool]string{true: "text", false: "(unknown = text)"}[known]
	return "#include <stddef.h>\n#include <stdint.h>\n#include <stdio.h>\n#define F(text) " + macro +
		"\nchar buffer[200]; const char *unknown; unsigned long stored;\nint main(void) {\n" + statements + "}\n"
}

func TestFormattersForOneProgramAgreeWithTheWhole(t *testing.T) {
	layouts := maps.Clone(irtest.Layouts)
	wide := layouts["16-bit"]
	wide.Formats[ir.Quad].Align, wide.C.UnsignedChar = 2, true
	layouts["16-bit with quad"] = wide
	for i, name := range slices.Sorted(maps.Keys(layouts)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			layout, r := layouts[name], rand.New(rand.NewPCG(uint64(i), 1))
			var programs []string
			for range *formatCount {
				programs = append(programs, randomCalls(r, layout))
			}
			programs = append(programs, `printf(F("%p %d\n"), (void *)1, -1);`) // the pointer widens the arithmetic
			all := formatProgram(false, strings.Join(programs, ""))
			whole := irtest.Output(t, compile(t, all, layout), layout)
			for i, want := range slices.Collect(strings.Lines(whole)) {
				if got := irtest.Output(t, compile(t, formatProgram(true, programs[i]), layout), layout); got != want {
					t.Errorf("%sgot  %qwant %q", programs[i], got, want)
				}
			}
			if layout == ir.DefaultLayout() && whole != outputWithGlibc(t, all) {
				t.Errorf("got\n%s\nbut glibc gives\n%s", whole, outputWithGlibc(t, all))
			}
		})
	}
}

func outputWithGlibc(t *testing.T, text string) string {
	gcc := runtest.RequireCommand(t, "gcc")
	if err := exec.Command("getconf", "GNU_LIBC_VERSION").Run(); err != nil {
		t.Skip("the host's C library is not glibc")
	}
	binary := filepath.Join(t.TempDir(), "program")
	build := exec.Command(gcc, "-std=c99", "-w", "-fno-builtin", "-fsigned-char", "-o", binary, "-xc", "-", "-lm")
	build.Stdin = strings.NewReader(text)
	if messages, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, messages)
	}
	output, err := exec.Command(binary).Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(output)
}

func TestPrintfLinksOnlyWhatIsUsed(t *testing.T) {
	layout := irtest.Layouts["16-bit"]
	for _, c := range []struct{ statements, prints, lacks string }{
		{`putchar('0' + printf("abc"));`, "abc3", "__format"},
		{`putchar('0' + fprintf((putchar('<'), stdout), "%s\n", unknown));`, "<(null)\n7", "__format"},
		{`printf(stored ? "a" : "b"); if (0) printf(unknown);`, "b", "__format"},
		{`printf("a", putchar('<'));`, "<a", "func decimal"},
		{`printf(stored ? "%s" : "%d", -5);`, "-5", "long"},
		{`static const char format[] = "%f%x"; printf(format + 2, 255);`, "ff", "func decimal"},
		{`printf("%lf %d", 0.5, 1);`, "0.500000 1", "100000"},
		{`printf("%ld", 70000L);`, "70000", "double"},
		{`static char format[] = "%d"; format[1] = 'x'; printf(format, 255);`, "ff", ""},
		{`int (*print)(const char *, ...) = printf; printf("%d", print("%#o", 8));`, "0103", ""},
		{`printf("%y%5");`, "%y%5", ""},
	} {
		module := compile(t, formatProgram(true, c.statements), layout)
		if got := irtest.Output(t, module, layout); got != c.prints {
			t.Errorf("%s printed %q, want %q", c.statements, got, c.prints)
		}
		if text := strings.ReplaceAll(module.String(), "stored: long", ""); c.lacks != "" && strings.Contains(text, c.lacks) {
			t.Errorf("%s links %s:\n%s", c.statements, c.lacks, text)
		}
	}
}

func TestPutcharMayFormatToo(t *testing.T) {
	layout := ir.DefaultLayout()
	module := compile(t, `#include <stdio.h>
		#include <stdlib.h>
		#include <string.h>
		char log[40];
		int putchar(int c) { return sprintf(log + strlen(log), "%02x", c); }
		int main(void) { return printf("%3d", 12) != 3 || strcmp(log, "203132"); }`, layout)
	irtest.Output(t, module, layout)
}
