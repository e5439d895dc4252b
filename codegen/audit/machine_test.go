package audit_test

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/audit"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func benchmarks(t *testing.T, target *targets.Target) (modules []*ir.Module) {
	for _, path := range must(filepath.Glob("../../testdata/c/programs/*.c")) {
		files := []*source.File{must(source.ReadFile(path))}
		module := must(cfront.Compile(files, cfront.Options{Layout: target.Backend.Machine.Layout}))
		simplify.Module(module, target.Backend.Machine.Layout)
		modules = append(modules, module)
	}
	if len(modules) == 0 {
		t.Fatal("there are no programs")
	}
	return modules
}

func auditModules(t *testing.T, target *targets.Target, measure audit.Measure, modules ...*ir.Module) *audit.Report {
	t.Helper()
	a := audit.New(target.Description(), target.Backend, measure, codegen.Options{})
	for _, module := range modules {
		if err := a.Program(module); err != nil {
			t.Fatal(err)
		}
	}
	return &a.Report
}

func text(r *audit.Report) string {
	var out strings.Builder
	r.WriteText(&out)
	return out.String()
}

func eachTarget(t *testing.T, test func(*testing.T, *targets.Target)) {
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) { t.Parallel(); test(t, must(targets.Open(name))) })
	}
}

func TestTargetsAreWithinOnePercent(t *testing.T) {
	eachTarget(t, func(t *testing.T, target *targets.Target) {
		modules := benchmarks(t, target)
		for _, measure := range []audit.Measure{audit.ByCost, audit.ByBytes} {
			most := 0.27
			if measure == audit.ByBytes && target.Backend.Machine.Title == "MOS 6502" {
				most = 2.5 // it multiplies by a constant in line, where a call is shorter and far slower
			}
			if r := auditModules(t, target, measure, modules...); r.Gap() > most || r.TooLarge > 0 || r.Statements < 480 {
				t.Errorf("by %s: %s", measure, text(r))
			}
		}
	})
}

// The replay must emit what the compiler does, spills included, or the audit prices another generator.
func TestReplayIsTheCompilersCode(t *testing.T) {
	eachTarget(t, func(t *testing.T, target *targets.Target) {
		for _, module := range append(benchmarks(t, target), randomPrograms(target, 10)...) {
			err := target.Backend.Replay(module, codegen.Options{}, func(trace *codegen.FunctionTrace, at *codegen.Point) error {
				checkReplay(t, target, trace, at)
				return nil
			})
			if err != nil {
				t.Fatal(err)
			}
		}
	})
}

func checkReplay(t *testing.T, target *targets.Target, trace *codegen.FunctionTrace, at *codegen.Point) {
	m, compiled := target.Backend.Machine, map[int32][]codegen.Line{}
	for _, line := range trace.Code {
		if line.Site != codegen.NoSite {
			step := line.Step
			line.Step = 0
			compiled[step] = append(compiled[step], line)
		}
	}
	// These are rewritten once the function is finished.
	isBranch := func(line codegen.Line) bool {
		instruction := m.Instructions[m.Sites[line.Site].Instruction]
		return instruction.Limited || instruction.Jumps
	}
	for i, step := range trace.Steps {
		if step.Kind == codegen.Ask || strings.HasPrefix(target.Backend.Grammar.Rules[step.Rule].Name, "$statements") {
			continue
		}
		for at.Token() < step.Token {
			at, _ = at.Try(codegen.Step{Kind: codegen.Shift})
		}
		var code []codegen.Line
		at, code = at.Try(step)
		same := func(a, b codegen.Line) bool { return a.Text == b.Text && a.Size == b.Size && a.Cost == b.Cost }
		if want := compiled[int32(i)]; !slices.ContainsFunc(code, isBranch) && !slices.EqualFunc(code, want, same) {
			t.Fatalf("%v: the replay gives %v, the compiler %v", trace.Lowered.PosOf(int(step.Token)), code, want)
		}
	}
}

func TestRandomProgramsCanBeAudited(t *testing.T) {
	eachTarget(t, func(t *testing.T, target *targets.Target) {
		if r := auditModules(t, target, audit.ByCost, randomPrograms(target, 5)...); r.Statements < 1070 || r.TooLarge > 0 {
			t.Error(text(r))
		}
	})
}

// One target will do, as the statements differ only in their types, and each target takes seconds.
func TestSmallStatements(t *testing.T) {
	target := must(targets.Open("pdp11"))
	a := audit.New(target.Description(), target.Backend, audit.ByCost, codegen.Options{})
	if err := a.Small(0); err != nil {
		t.Fatal(err)
	}
	if r := &a.Report; r.Statements < 5000 || r.TooLarge+r.Unmatched > 0 || r.Cheapest.Cost < int64(r.Statements) {
		t.Error(text(r))
	}
}

// The order of rules changes the matcher's cover, and not the cheapest.
func TestMovedRuleShowsAsGap(t *testing.T) {
	sound := must(targets.Open("vax"))
	description := string(sound.Description().File.Text)
	literals := regexp.MustCompile(`(?m)^for .*\{\n  rule literal: .*\n\}\n`).FindString(description)
	moved := strings.Replace(strings.Replace(description, literals, "", 1), "\nstart statement\n", "\nstart statement\n"+literals, 1)
	damaged, modules := must(targets.New(file("damaged.afx", moved), sound.Files)), benchmarks(t, sound)
	want, r := auditModules(t, sound, audit.ByCost, modules...), auditModules(t, damaged, audit.ByCost, modules...)
	if drift := float64(r.Cheapest.Cost)/float64(want.Cheapest.Cost) - 1; r.Gap() <= 1 || math.Abs(drift) > 0.01 {
		t.Fatalf("the cheapest should stay near %v: %s", want.Cheapest, text(r))
	}
	if winner := r.Causes[0].Winner.Name; !strings.HasPrefix(winner, "literal") {
		t.Errorf("the worst cause is %s", r.Causes[0].Reason)
	}
}

// Each damage takes one kind of search to see through: operands in memory, an inherited destination, two statements in one rule.
func TestDamagedTargets(t *testing.T) {
	const loop = "func f(n: %s) { again: := $g + $g n\n:= n - n 1\n%s n 0 again }\nvar g: %[1]s"
	for _, c := range []struct{ name, target, from, to, program, cheaper string }{
		{"general rule first", "pdp11", `(?m)^start statement$`, "start statement\nrule early: word(r) -> \"+\" word(a) word(b) if memory(a)" +
			" { r = scratch(a); emit add b, r }", "var a, b: word\nfunc f() { := a + a b }", "add _b, _a"},
		{"rule ahead of an inheriting one", "vax", `(?m)^start statement$`, "start statement\nrule early: long(r) -> \"*\" long(a) long(b)" +
			" { r = alloc(long); emit mull3 b, a, r }", "var a, b, c: long\nfunc f() { := a * b c }", "mull3 _c, _b, _a"},
		{"spanning rule shut out", "pdp11", `LAshift\(relation`, `LAshift("goto") $0`, fmt.Sprintf(loop, "word", "!="), "sob "},
		{"spanning rule shut out", "vax", `LAshift\(relation`, `LAshift("goto") $0`, fmt.Sprintf(loop, "long", ">"), "sobgtr "},
	} {
		t.Run(c.target+"/"+c.name, func(t *testing.T) {
			sound, module := must(targets.Open(c.target)), must(ir.Parse(file("test.ir", c.program)))
			description := regexp.MustCompile(c.from).ReplaceAllString(string(sound.Description().File.Text), c.to)
			damaged := must(targets.New(file("damaged.afx", description), sound.Files))
			want, r := auditModules(t, sound, audit.ByCost, module), auditModules(t, damaged, audit.ByCost, module)
			if r.Gap() <= 1 || r.Cheapest != want.Matcher || len(r.Causes) != 1 {
				t.Fatalf("the sound description costs %v, and the damaged %s", want.Matcher, text(r))
			}
			found := r.Causes[0].Cases[0]
			if !strings.Contains(strings.Join(found.Cheapest.Code, "\n"), c.cheaper) || !strings.HasPrefix(found.Position, "test.ir:2:") {
				t.Errorf("want %q on line 2: %s", c.cheaper, text(r))
			}
			if cause := r.Causes[0]; cause.Winner.Name != "early" && found.Fixes[0].Predicate != `LAshift("goto")` {
				t.Errorf("the damage is not blamed: %s", text(r))
			}
		})
	}
}

func randomPrograms(target *targets.Target, n uint64) (modules []*ir.Module) {
	for seed := range n {
		modules = append(modules, random.Program(seed, random.Options{Layout: target.Backend.Machine.Layout, Floats: true, Depth: 4}))
	}
	return modules
}
