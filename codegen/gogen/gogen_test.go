package gogen_test

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/affix/affix/codegen/gogen"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

const module = "github.com/affix/affix"

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func generate(t *testing.T, fileName, description, packageName string) []byte {
	t.Helper()
	d, err := md.Load(&source.File{Name: fileName, Text: []byte(description)})
	if err != nil {
		t.Fatal(err)
	}
	text, err := gogen.Source(d, packageName)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestSourceIsTidyAndRepeatable(t *testing.T) {
	const name = "odd */\n\xff\uFEFFname.afx"
	description := read(t, "testdata/awkward.afx")
	text := generate(t, "/some/where/"+name, description, "odd")
	if !bytes.Equal(text, generate(t, name, description, "odd")) {
		t.Error("the source depends on the folder, or on chance")
	}
	if formatted, err := format.Source(text); err != nil || !bytes.Equal(formatted, text) {
		t.Errorf("gofmt would change the source: %v", err)
	}
	file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ParseComments)
	if err != nil || !ast.IsGenerated(file) {
		t.Fatalf("not marked as generated: %v", err)
	}
	if !bytes.Contains(text, []byte(`| rule more:   rest(a, v) -> "/"`)) {
		t.Error("the rules are not quoted")
	}
	for _, declaration := range file.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok && (f.Name.IsExported() || f.Doc == nil) {
			t.Errorf("function %s is exported, or has no comment", f.Name)
		}
	}
}

func TestPackageName(t *testing.T) {
	for file, want := range map[string]string{"a/My-CPU.afx": "mycpu", "6502.afx": "target6502", "go.afx": "targetgo", "main.afx": "targetmain", "-": "target"} {
		if got := gogen.PackageName(&md.Description{File: &source.File{Name: file}}); got != want {
			t.Errorf("%s: got %s, want %s", file, got, want)
		}
	}
}

// A trial is a description, and lines for testdata/agree_test.go to try it on.
type trial struct{ description, cases string }

const awkwardCases = `*/ 7 -3	[-11] <nil>
"` + "`" + `\ 6	<6> [-9223372036854775802] <nil>
"` + "`" + `\ 4	<4> [6] <nil>
"` + "`" + `\ 0	input:1:
日本 7	<7><7><1> [1] <nil>
日本 3	refused by !(n == 2
中国 0	100% wrong */
<< 2	[3] <nil>
<< -3	[9223372036854775806] <nil>
+build 2	[3] <nil>
100 / 5 / 2	[10] <nil>
1 / 0	divides by zero
1 / /	input:1:5`

// randomExpressions makes rules that compute, and that tell an extern the order in which they do.
func randomExpressions() trial {
	dice := rand.New(rand.NewPCG(1, 2))
	pick := func(words string) string { list := strings.Fields(words); return list[dice.IntN(len(list))] }
	const numbers = "0 1 2 -1 -7 63 64 65 4294967296 9223372036854775807 -9223372036854775807"
	var number, truth func(depth int) string
	number = func(depth int) string {
		switch choice := dice.IntN(8); {
		case depth == 0:
			return pick("a b note(a) " + pick(numbers))
		case choice == 0:
			return "(" + pick("- ~ note") + "(" + number(depth-1) + "))"
		case choice == 1:
			return "(" + truth(depth-1) + " ? " + number(depth-1) + " : " + number(depth-1) + ")"
		}
		return "(" + number(dice.IntN(depth)) + " " + pick("+ - * / % & | ^ << >>") + " " + number(depth-1) + ")"
	}
	truth = func(depth int) string {
		switch choice := dice.IntN(4); {
		case depth == 0 || choice == 0:
			return "(" + number(depth) + " " + pick("== != < <= > >=") + " " + number(0) + ")"
		case choice == 1:
			return "!" + truth(depth-1)
		}
		return "(" + truth(depth-1) + " " + pick("&& || && || == !=") + " " + truth(depth-1) + ")"
	}
	made := trial{description: "extern function note(n)\n"}
	for i := range 200 {
		made.description += fmt.Sprintf("rule r%d: s(%s) -> \"t%[1]d\" \"number\"(a) \"number\"(b)  if %[3]s\n", i, number(4), truth(2))
		made.description += fmt.Sprintf("rule other%d: s(%s) -> \"t%[1]d\" \"number\"(a) \"number\"(b)\n", i, number(3))
		for range 8 {
			made.cases += fmt.Sprintf("t%d %s %s\n", i, pick(numbers), pick(numbers))
		}
	}
	return made
}

// blockingMachine is a built-in description that has lost a rule.
func blockingMachine(t *testing.T) trial {
	description := read(t, "../../targets/riscv64/riscv64.afx")
	description = regexp.MustCompile(`(?m)^expect .*$`).ReplaceAllString(description, "")
	damaged := regexp.MustCompile(`(rule assign: .*T\(a\)) `).ReplaceAllString(description, "$1 if T != word ")
	return trial{damaged, "var a, b: long; := a + a b\t<nil>\nvar a, b: word; := a + a b\tinput:1:17"}
}

func TestGeneratedPackagesAgreeInAnotherModule(t *testing.T) {
	root, _ := filepath.Abs("../..")
	files := map[string]string{
		"go.mod": strings.Replace(read(t, root+"/go.mod"), module, "trial", 1) +
			fmt.Sprintf("\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, root),
		"go.sum":        read(t, root+"/go.sum"),
		"agree_test.go": read(t, "testdata/agree_test.go"),
	}
	var imports, entries string
	for name, trial := range map[string]trial{
		"awkward":  {read(t, "testdata/awkward.afx"), awkwardCases},
		"random":   randomExpressions(),
		"blocking": blockingMachine(t),
		"counting": {`rule count: s(n) -> "number"(a) "number"(b) {
				n = 0; for i in a..b { for j in reversed(1..i) { last = j; n = n * 10 + last } }
				for i in 1..2 { }; for i in 0..0 { n = n + i }
			}`, "1 3\t[121321] <nil>\n3 1\t[0] <nil>\n0 64\t65 turns"},
		"plain": {`rule only: s -> "a"`, "a\t[] <nil>\na a\tinput:1:3"},
	} {
		files[name+".afx"], files[name+".cases"] = trial.description, trial.cases
		files[name+"/"+gogen.FileName] = string(generate(t, name+".afx", trial.description, name))
		imports += fmt.Sprintf("import \"trial/%s\"\n", name)
		entries += fmt.Sprintf("%q: %[1]s.Target,", name)
	}
	files["packages_test.go"] = fmt.Sprintf("package agree\nimport \"%s/codegen\"\n%svar packages = map[string]*codegen.Target{%s}\n", module, imports, entries)
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	for _, line := range []string{"test .", "vet ./...", "tool staticcheck -tests=false ./..."} {
		command := exec.CommandContext(t.Context(), "go", strings.Fields(line)...)
		command.Dir, command.Env = dir, append(os.Environ(), "GOWORK=off")
		if output, err := command.CombinedOutput(); err != nil {
			t.Errorf("go %s: %v\n%.4000s", line, err, output)
		}
	}
}
