package main

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/affix/affix/targets"
)

// numbered repeats a format, in which %0 counts from 0 and %1 from 1.
func numbered(n int, format string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.NewReplacer("%0", fmt.Sprint(i), "%1", fmt.Sprint(i+1)).Replace(format))
	}
	return text.String()
}

// subsetGrammar needs a state for each set of its terminals.
func subsetGrammar(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "rule s%d: s -> a%[1]d\nrule end%[1]d: a%[1]d -> \"end\"\n", i)
		for j := range n {
			if j != i {
				fmt.Fprintf(&text, "rule r%d.%d: a%[1]d -> \"t%[2]d\" a%[1]d\n", i, j)
			}
		}
	}
	return text.String()
}

// capped runs the command with so many megabytes for its data.
func capped(t *testing.T, dir string, megabytes int, arguments string) (output string, status int) {
	command := exec.CommandContext(t.Context(), "sh", "-c", fmt.Sprintf("ulimit -d %d; exec affix %s", megabytes<<10, arguments))
	command.Dir = dir
	text, _ := command.CombinedOutput()
	return string(text), command.ProcessState.ExitCode()
}

func TestLimits(t *testing.T) {
	repeat := strings.Repeat
	const rule, action = "rule s: s(n) -> \"number\"(n)", "action f(n) {"
	for _, c := range []struct{ file, text, want string }{
		{"size.afx", repeat("#", 4<<20), "at most 4 MB"},
		{"tokens.afx", action + repeat("x=1;", 100_000) + "}", "at most 250000 tokens"},
		{"nesting.afx", action + "x=" + repeat("(", 100_000), "nested more than 100 deep"},
		{"operators.afx", action + "x=" + repeat("g(n,n)+", 2000) + "1}", "at most 1000 operators"},
		{"branches.afx", action + repeat("if n==1 {x=1;} else ", 2000) + "{}}", "at most 1000 branches"},
		{"variables.afx", action + numbered(2000, "v%0=1;") + "}", "at most 1000 variables"},
		{"turns.afx", repeat("for a in 0,1 {", 90) + repeat("}", 90), "expand to more than 500000 tokens"},
		{"body.afx", "for a in " + numbered(1000, "a%0,") + "z { action {a} {" + repeat("x=1;", 1000) + "}}", "expand to more than"},
		{"columns.afx", "for " + numbered(100, "a%0,") + "z in 1 {}", "at most 100 variables"},
		{"pasting.afx", "for a0 in x {" + numbered(60, "for a%1 in a%0.a%0 {") + repeat("}", 61), "longer than 1000 characters"},
		{"depth.afx", numbered(200, "function f%0(n) = f%1(n)\n") + "function f200(n) = n", "nested more than 100 deep"},
		{"work.afx", "action f0(n) {" + repeat("x=n;", 1000) + "}\n" + numbered(60, "action f%1(n) { f%0(n); f%0(n) }\n"), "more than 1000000 tokens"},
		{"errors.afx", action + numbered(50_000, "x=y%0;") + "}", "at least 181 more errors"},
		{"loops.afx", readFile(t, "../../targets/pdp11/pdp11.afx") + "action g(t) { for a in cases(t) {} }\naction h(t) { for a in cases(t) { g(t) } }", "one loop inside another"},
		{"entries.afx", numbered(30_000, "rule r%0: s -> \"t%0\"\n"), "24000000 table entries"},
		{"states.afx", subsetGrammar(20), "more than 200000 states"},
		{"data.ir", "var a: byte[2000000000]", "1073741824"},
		{"room.ir", "var a: byte[1000000000]\ncall exit(0)", "no room for a"},
		{"recursion.ir", "func f() { call f() }\ncall f()", "stack is exhausted"},
		{"brackets.c", "int a = " + repeat("(", 100_000), "nested too deeply"},
		{"chain.c", "int a = " + repeat("1+", 100_000) + "1;", "nested too deeply"},
		{"macros.c", "#define A0 1,\n" + numbered(60, "#define A%1 A%0 A%0\n") + "int a[] = {A60};", "too much text"},
		{"self.c", "#include \"self.c\"", "too many #includes"},
		{"members.c", "struct s {" + numbered(10_001, "int m%0;") + "};", "at most 10000 members"},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Parallel()
			dir, command := t.TempDir(), "eval "+c.file
			if strings.HasSuffix(c.file, ".afx") {
				command = "match " + c.file + " 1"
				if !strings.Contains(c.text, "rule ") {
					c.text += "\n" + rule
				}
			}
			writeFiles(t, dir, map[string]string{c.file: c.text})
			got, status := capped(t, dir, 1024, command)
			if status != statusBadInput || !strings.HasPrefix(got, c.file+":") || !strings.Contains(got, c.want) || len(got) > 10_000 {
				t.Errorf("status %d, want %q in\n%.500s", status, c.want, got)
			}
		})
	}
}

func TestRunningOutOfMemory(t *testing.T) {
	dir := t.TempDir()
	writeFiles(t, dir, map[string]string{"big.c": "char a[] = {" + strings.Repeat("1,", 3_000_000) + "};"})
	if got, status := capped(t, dir, 1024, "eval big.c"); status != statusBadInput || !strings.HasPrefix(got, "affix: the input is too large for ") {
		t.Errorf("status %d, with\n%.500s", status, got)
	}
}

func TestDeepExpressions(t *testing.T) {
	const depth = 100_000
	for name, expression := range map[string]string{
		"left":  strings.Repeat("+ ", depth) + strings.Repeat("b ", depth+1),
		"right": strings.Repeat("- * b b ", depth/2) + "b",
		"unary": strings.Repeat("neg ~ ", depth/2) + "b",
		"calls": strings.Repeat("call f(", depth) + "b" + strings.Repeat(")", depth),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			writeFiles(t, dir, map[string]string{"deep.ir": "func f(x: word): word { return x }\nvar b: word = 1\ncall exit(" + expression + ")"})
			want := map[string]int{"left": depth%256 + 1, "right": 1, "unary": depth/2%256 + 1, "calls": 1}[name]
			if got, status := capped(t, dir, 1024, "eval deep.ir"); status != want || got != "" {
				t.Errorf("eval: status %d, want %d\n%.500s", status, want, got)
			}
			for _, target := range targets.Names() {
				got, status := capped(t, dir, 1024, "compile -o deep.s -t "+target+" deep.ir")
				if refused := status == statusBadInput && strings.HasPrefix(got, "deep.ir:"); status != 0 && !refused {
					t.Errorf("%s: status %d\n%.500s", target, status, got)
				}
			}
		})
	}
}
