package md_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

func described(t *testing.T, text string) *md.Description {
	t.Helper()
	d, err := md.Load(&source.File{Name: "test.afx", Text: []byte(text)})
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return d
}

func toyMachine(t *testing.T) string {
	text, err := os.ReadFile("check/testdata/toy.afx")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// warned checks that there is one warning for each phrase.
func warned(t *testing.T, d *md.Description, phrases ...string) {
	t.Helper()
	if !slices.EqualFunc(d.Warnings, phrases, func(w *source.Error, phrase string) bool { return strings.Contains(w.Error(), phrase) }) {
		t.Errorf("got the warnings\n%v\nwant %q", d.Warnings, phrases)
	}
}

func TestLoopVariablesInStrings(t *testing.T) {
	const ops = "for op, t in (adc, \"a\"), (sbc, \"b\") "
	for _, c := range []struct {
		name, grammar, input string
		want                 int64
		failure, warning     string
	}{
		{name: "true", grammar: ops + `{ rule r: s(v) -> t { if "{op}" == "adc" { v = 1 } else { v = 2 } } }`, input: "a", want: 1},
		{name: "false", grammar: ops + `{ rule r: s(v) -> t { if "{op}" == "adc" { v = 1 } else { v = 2 } } }`, input: "b", want: 2},
		{name: "unequal", grammar: ops + `{ rule r: s("x{op}{t}" != "xadca" ? 1 : 2) -> t }`, input: "a", want: 2},
		{name: "condition", grammar: ops + "{ rule r: s(1) -> t if \"{op}\" == \"sbc\" }\nrule o: s(2) -> \"b\"", input: "b", want: 1},
		{name: "terminal", grammar: ops + `{ rule r: s(1) -> "{op}!" }`, input: "sbc!", want: 1},
		{name: "pattern", grammar: ops + `{ rule r: s(1) -> "x" LAshift("{op}") "{op}" }`, input: "x adc", want: 1},
		{name: "message", grammar: ops + `{ rule r: s(1) -> t { fail("no {op} here") } }`, input: "b", failure: "no sbc here"},
		{name: "inner row", grammar: ops + `{ for u in "{op}2" { rule r: s(u == "adc2" ? 1 : 2) -> t } }`, input: "a", want: 1},
		{name: "same row", grammar: `for n, u in (7, "v{n}") { rule r: s(n) -> u }`, input: "v7", want: 7},
		{name: "no loop", grammar: `rule r: s(1) -> "{op}"`, input: "{op}", want: 1},
		{name: "misspelt", grammar: ops + `{ rule r: s("{opp}" == "adc" ? 1 : 2) -> t }`, input: "a", want: 2, warning: "did you mean op?"},
		{name: "stored with a branch never checked", grammar: ops + `{ rule r: s("{op}" == "adc" ? nonsense : 2) -> t }`,
			input: "a", want: 2, warning: "nonsense is not defined"},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := described(t, c.grammar)
			warned(t, d, slices.DeleteFunc([]string{c.warning}, func(s string) bool { return s == "" })...)
			target, err := load.Target(d)
			if err != nil {
				t.Fatal(err)
			}
			got, err := target.Match(&source.File{Text: []byte(c.input)}, codegen.Options{})
			if c.failure != "" {
				if err == nil || !strings.Contains(err.Error(), c.failure) {
					t.Errorf("got %v, want %q", err, c.failure)
				}
			} else if err != nil || !slices.Equal(got, []int64{c.want}) {
				t.Errorf("got %v, %v; want %d", got, err, c.want)
			}
		})
	}
}

func TestLoopVariablesInAMachinesStrings(t *testing.T) {
	d := described(t, strings.Replace(toyMachine(t), `machine "toy"`, `for n in 2 { machine "toy {n}" }`, 1)+`
		for sign in "+" { rule twice: word(a) -> "{sign}" word(a) 0 }
		for prefix, source in ("toy-", unused) {
			tools { assemble "{prefix}as" "{source}" "{object}"; link "{prefix}ld" "{objects}" "{program}"; execute "{program}" }
		}`)
	if want := (md.Command{"toy-as", "{source}", "{object}"}); d.Machine.Title != "toy 2" || !slices.Equal(d.Tools.Assemble, want) {
		t.Errorf("got %q and %q", d.Machine.Title, d.Tools.Assemble)
	}
	warned(t, d)
}

func TestEveryBlankIsFilledOrReported(t *testing.T) {
	const missing, idle, second = "needs a {}", "nothing takes the place", "only the first"
	toy := toyMachine(t)
	from, to := strings.Index(toy, "syntax {"), strings.Index(toy, "mode constant")
	// What is said of a setting with no {}, one, and two.
	settings := map[string][3]string{
		"symbol": {missing, "", second}, "label": {missing, "", second}, "register": {missing, "", second},
		"export": {missing}, "align": {missing}, "zero": {missing}, "function": {},
		"comment": {"", idle, idle}, "begin": {"", idle, idle}, "end": {"", idle, idle},
		"text": {"", idle, idle}, "data": {"", idle, idle}, "bss": {"", idle, idle},
	}
	try := func(text, want string) {
		t.Helper()
		d, err := md.Load(&source.File{Name: "test.afx", Text: []byte(text)})
		switch {
		case want == missing && err != nil && strings.Contains(err.Error(), missing):
		case want == missing || err != nil:
			t.Errorf("got %v, want %q", err, want)
		case want == "":
			warned(t, d)
		default:
			warned(t, d, want)
		}
	}
	for blanks := range 3 {
		template := `"x` + strings.Repeat("{}", blanks) + `"`
		for key, said := range settings {
			block := "syntax {\n" + key + " " + template + "\n"
			for other, said := range settings {
				if other != key {
					block += other + map[bool]string{true: ` "{}"`, false: ` "x"`}[said[0] == missing] + "\n"
				}
			}
			try(toy[:from]+block+"}\n"+toy[to:], said[blanks])
		}
		try(strings.Replace(toy, `".word {}"`, template, 1), [3]string{missing}[blanks])
		try(strings.Replace(toy, "register r0,", "register r0(byte "+template+"),", 1), [3]string{"", idle, idle}[blanks])
	}
}

func TestTheFunctionDirectiveGetsTheSymbol(t *testing.T) {
	target, err := load.Target(described(t, strings.Replace(toyMachine(t), `comment "#";`, `comment "#"; function "{} PROC";`, 1)))
	if err != nil {
		t.Fatal(err)
	}
	module, err := ir.Parse(&source.File{Text: []byte("func f() {\n}\n")})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := target.Compile(&out, module, codegen.Options{}); err != nil || !strings.Contains(out.String(), "\t_f PROC\n") {
		t.Errorf("got %v and\n%s", err, &out)
	}
}
