package explain_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

// Each line would add to the assembly, or hide some of it, if it escaped from its comment.
const hostile = "int putchar(int);\n" +
	"void say(char *s) { while (*s) putchar(*s++); }\n" +
	"int main(void) {\n" +
	"\tsay(\"a; .error # \\\" / \\n\"); /* opens\n" +
	"\tcloses */ say(\"*/ .error\"); say(\"/*\");\n" +
	"\tputchar('\"'); // it's \f .error \u2028 .error \x1a \"\n" +
	"\tputchar(';'); \\\n" +
	"\tputchar('#');\n" +
	"\treturn 3;\n}\n"

func TestAnnotatedAssemblyRuns(t *testing.T) {
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) {
			target, err := targets.Open(name)
			check(t, err)
			runtest.Require(t, target.Toolchain())
			var assembly, output bytes.Buffer
			check(t, explain.Annotate(&assembly, target.Description(), program(t, target.Description(), "12 \"a\n.error\r'b;.c", hostile)))
			if !strings.Contains(assembly.String(), "; .error #") {
				t.Fatalf("the source is not quoted:\n%s", &assembly)
			}
			result, err := target.Toolchain().Run(t.Context(), assembly.Bytes(), run.Options{Stdout: &output})
			check(t, err)
			if want := "a; .error # \" / \n*/ .error/*\";#"; output.String() != want || result.Status != 3 {
				t.Errorf("got %q and status %d, want %q and 3", &output, result.Status, want)
			}
		})
	}
}
