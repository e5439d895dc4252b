package explain_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/targets"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func builtIn(t testing.TB, name string) *md.Description {
	target, err := targets.Open(name)
	check(t, err)
	return target.Description()
}

func program(t testing.TB, d *md.Description, name, text string) *ir.Module {
	file := &source.File{Name: name, Text: []byte(text)}
	if filepath.Ext(name) == ".c" {
		module, err := cfront.Compile([]*source.File{file}, cfront.Options{Layout: d.Machine.Layout})
		check(t, err)
		return module
	}
	module, err := ir.Parse(file)
	check(t, err)
	return module
}

func statementsOf(report *explain.Report) (all []*explain.Statement) {
	for _, f := range report.Functions {
		all = append(all, f.Statements...)
	}
	return all
}

func TestReportsAgreeWithTheCompiler(t *testing.T) {
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) {
			target, err := targets.Open(name)
			check(t, err)
			d := target.Description()
			module := random.Batch([]uint64{1, 2, 3, 4, 5, 6}, random.Options{Layout: d.Machine.Layout, Floats: true})
			var plain, annotated bytes.Buffer
			check(t, target.Backend.Compile(&plain, module, codegen.Options{}))
			check(t, explain.Annotate(&annotated, d, module))
			mark := regexp.QuoteMeta(d.Machine.Syntax.Comment)
			if regexp.MustCompile(`(?m)^\t`+mark+` .*\n| +`+mark+` .*`).ReplaceAllString(annotated.String(), "") != plain.String() {
				t.Error("annotation changed more than comments")
			}
			report, err := explain.New(d, module, explain.Options{Predicates: true})
			check(t, err)
			for _, f := range report.Functions {
				var code strings.Builder
				for _, s := range f.Statements {
					checkStatement(t, d, s)
					for _, instruction := range s.Code {
						if instruction.Role != explain.Label {
							code.WriteString("\t")
						}
						code.WriteString(instruction.Text + "\n")
					}
				}
				spelled := f.Name
				if names := d.Machine.Syntax.Names; names.Escape != "" && !strings.Contains(names.Punctuation, ".") {
					spelled = strings.ReplaceAll(spelled, ".", names.Escape+"2e")
				}
				if !strings.Contains(plain.String(), strings.ReplaceAll(d.Machine.Syntax.Symbol, "{}", spelled)+":\n"+code.String()) {
					t.Errorf("the code of %s is not the compiler's", f.Name)
				}
			}
			checkRules(t, report)
		})
	}
}

func checkStatement(t *testing.T, d *md.Description, s *explain.Statement) {
	for _, code := range s.Code {
		if code.Role != explain.Label && !strings.Contains(d.File.LineStart(code.Line).LineText(), "emit") {
			t.Errorf("%s is said to come from line %d", code.Text, code.Line)
		}
	}
	for _, test := range s.Tests {
		if next := test.Before; !test.Holds && next < len(s.Nodes) && s.Nodes[next].Rule == test.Rule && !hasPredicateInside(d, test.Rule) {
			t.Errorf("%s fired though refused by %s", test.Rule, test.Predicate)
		}
		for _, argument := range test.Arguments {
			if argument.Name != "ahead" && !strings.HasPrefix(test.Predicate, "LAcoerce") && !regexp.MustCompile(`\b`+regexp.QuoteMeta(argument.Name)+`\b`).MatchString(test.Predicate) {
				t.Errorf("%s: %s does not mention %s", test.Rule, test.Predicate, argument.Name)
			}
		}
	}
}

// hasPredicateInside reports whether a refusal could concern another attempt at the rule, less far on.
func hasPredicateInside(d *md.Description, name string) bool {
	for _, rule := range d.Grammar.Rules {
		if rule.Name == name {
			return rule.Guards[0].At < len(rule.Right)
		}
	}
	return false
}

func checkRules(t *testing.T, report *explain.Report) {
	for _, rule := range report.Rules {
		if !strings.HasPrefix(rule.Text, "rule ") || strings.Count(rule.Text, "{") != strings.Count(rule.Text, "}") || strings.Contains(rule.Text, "\nrule ") {
			t.Errorf("the text of %s is\n%s", rule.Name, rule.Text)
		}
		for _, miss := range rule.Misses {
			if miss.Reason == explain.Stopped || miss.Reason == explain.Lost && miss.Winner == "" {
				t.Errorf("%s in %s: %s", miss.Rule, miss.IR, miss.Message)
			}
		}
	}
}

func TestEveryRoleIsRecognised(t *testing.T) {
	d := builtIn(t, "pdp11")
	roles := func(name string) map[explain.Role][]string {
		text, err := os.ReadFile("../../testdata/programs/" + name)
		check(t, err)
		report, err := explain.New(d, program(t, d, name, string(text)), explain.Options{})
		check(t, err)
		found := map[explain.Role][]string{}
		for _, s := range statementsOf(report) {
			for _, code := range s.Code {
				found[code.Role] = append(found[code.Role], code.Text)
			}
		}
		return found
	}
	for _, c := range []struct {
		file    string
		role    explain.Role
		pattern string // of every instruction that has it
	}{
		{"pressure.ir", explain.Spill, `^movb?\tr\d, \d*\(sp\)$`},
		{"pressure.ir", explain.Reload, `^movb?\t\d*\(sp\), r\d$`},
		{"pressure.ir", explain.Prologue, `-\(sp\)$|^sub.*sp$`},
		{"pressure.ir", explain.Epilogue, `\(sp\)\+|^add.*sp$|^rts`},
		{"far_branch.ir", explain.Lengthened, `^(b|jmp|dec)`},
	} {
		found := roles(c.file)[c.role]
		if wrong := slices.DeleteFunc(slices.Clone(found), regexp.MustCompile(c.pattern).MatchString); len(found) == 0 || len(wrong) > 0 {
			t.Errorf("%s: %d instructions are %s, among them %q", c.file, len(found), c.role, wrong)
		}
	}
}

func TestACopyOfTheEpilogueBelongsToItsReturn(t *testing.T) {
	d := builtIn(t, "pdp11")
	report, err := explain.New(d, program(t, d, "f.ir", "var a: word\nfunc f() {\n== a 0 l\n:= a 1\nreturn\nl: := a 2\n}"), explain.Options{Line: 5})
	check(t, err)
	if all := statementsOf(report); len(all) != 1 || len(all[0].Code) != 1 || all[0].Code[0].Role != explain.Epilogue {
		t.Errorf("got %+v", all)
	}
}

func TestDeepExpression(t *testing.T) {
	d := builtIn(t, "pdp11")
	module := program(t, d, "deep.ir", "var a: word\n:= a "+strings.Repeat("- a ", 10000)+"a")
	report, err := explain.New(d, module, explain.Options{Predicates: true})
	check(t, err)
	check(t, report.WriteText(io.Discard, explain.Style{}))
	if got := len(statementsOf(report)[0].Nodes); got < 50000 {
		t.Errorf("the derivation has %d nodes", got)
	}
}

func TestColourIsOnlyEmphasis(t *testing.T) {
	d := builtIn(t, "pdp11")
	report, err := explain.New(d, program(t, d, "f.ir", "var a: word\n:= a 1 # \x1b[2J"), explain.Options{Predicates: true})
	check(t, err)
	var plain, coloured strings.Builder
	check(t, report.WriteText(&plain, explain.Style{}))
	check(t, report.WriteText(&coloured, explain.Style{Colour: true}))
	if strings.Contains(plain.String(), "\x1b") || coloured.String() == plain.String() ||
		regexp.MustCompile("\x1b\\[\\d+m").ReplaceAllString(coloured.String(), "") != plain.String() {
		t.Errorf("plain: %q\ncoloured: %q", &plain, &coloured)
	}
}
