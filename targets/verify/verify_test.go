package verify

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run/runtest"
)

func onEveryTarget(t *testing.T, test func(t *testing.T, name string)) {
	for _, name := range targets.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, name)
		})
	}
}

func open(t testing.TB, name string) *targets.Target {
	t.Helper()
	target, err := targets.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	runtest.Require(t, target.Toolchain())
	return target
}

// An exploration is a run that has kept its programs.
type exploration struct {
	*verifier
	agreed []*program
}

func explored(t *testing.T, name string, options Options) *exploration {
	v, err := newVerifier(open(t, name), options)
	e := &exploration{verifier: v}
	if err == nil {
		err = v.explore(t.Context(), func(programs []*program) { e.agreed = append(e.agreed, programs...) })
	}
	if err != nil {
		t.Fatal(err)
	}
	return e
}

var defaultRuns sync.Map

// defaultRun explores as `affix verify` does with no flags, once for all tests.
func defaultRun(t *testing.T, name string) *exploration {
	if e, ok := defaultRuns.Load(name); ok {
		return e.(*exploration)
	}
	e := explored(t, name, Options{Seed: 1})
	defaultRuns.Store(name, e)
	return e
}

func TestBuiltInTargetsPassWithEveryRuleExercised(t *testing.T) {
	onEveryTarget(t, func(t *testing.T, name string) {
		v := defaultRun(t, name)
		if err := v.diagnose(t.Context()); err != nil {
			t.Fatal(err)
		}
		v.summarize()
		if r := &v.report; !r.OK() || len(r.Unexercised) > 0 || r.Measured == 0 || r.Random == 0 || r.Skipped > 0 {
			t.Error(r)
		}
	})
}

// A draft that is not valid, defined IR is dropped, so only this shows that the drafting has gone wrong.
func TestDraftsAreWellDefined(t *testing.T) {
	onEveryTarget(t, func(t *testing.T, name string) {
		s := newSearch(open(t, name), 1)
		layout := s.deriver.Machine.Layout
		for try := range 2000 {
			f := s.deriver.newDraft(feature(try), s.rules[try%len(s.rules)], max(manner(try%5), 2)-2, append(sequels, sequel{}, sequel{})[try%(len(sequels)+2)])
			if f == nil {
				continue
			}
			f.chooseInputs()
			p := f.program(true)
			if err := p.expect(layout); err != nil || len(p.want) == 0 {
				t.Fatalf("%v\n%s", err, p.text)
			}
			text, _ := join([]*program{p})
			module, _ := parse(text)
			if again, _, err := interpret(disturbed(module, layout), layout, 0); err != nil || !slices.Equal(again, p.want) {
				t.Fatalf("it depends on where its data lies, or on unset memory (%v):\n%s", err, p.text)
			}
		}
	})
}

// edited returns a built-in target with pairs of old and new text replaced, and the line of each.
func edited(t *testing.T, name string, edits ...string) (target *targets.Target, lines []int) {
	t.Helper()
	file, files, _ := targets.Find(name)
	text := string(file.Text)
	for edit := range slices.Chunk(edits, 2) {
		before, after, found := strings.Cut(text, edit[0])
		if !found {
			t.Fatalf("%s does not hold %q", name, edit[0])
		}
		text, lines = before+edit[1]+after, append(lines, 1+strings.Count(before, "\n"))
	}
	target, err := targets.New(&source.File{Name: "edited.afx", Text: []byte(text)}, files)
	if err != nil {
		t.Fatal(err)
	}
	runtest.Require(t, target.Toolchain())
	return target, lines
}

func verified(t *testing.T, target *targets.Target, programs int) *Report {
	t.Helper()
	report, err := Run(t.Context(), target, Options{Seed: 1, Programs: programs})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func (f Fault) accuses(line int) bool {
	chief := slices.Concat(f.Rules[:min(1, len(f.Rules))], f.Emits[:min(1, len(f.Emits))])
	return slices.ContainsFunc(chief, func(s Suspect) bool { return s.Line == line })
}

func TestFaultsAreShrunkAndReportedApart(t *testing.T) {
	t.Parallel()
	target, lines := edited(t, "pdp11", "; emit sbc high(d) }", " }", "emit clc; emit ror high(p)", "emit clc; emit asr high(p)")
	report := verified(t, target, 1200)
	if report.OK() || len(report.Faults) != len(lines) {
		t.Fatal(report)
	}
	for _, line := range lines {
		if !slices.ContainsFunc(report.Faults, func(f Fault) bool { return f.accuses(line) }) {
			t.Errorf("no fault accuses line %d:\n%s", line, report)
		}
	}
	for _, fault := range report.Faults {
		module, err := parse(fault.IR)
		if err != nil || strings.Count(fault.IR, "\n\t")-strings.Count(fault.IR, "\tvar ") > 10 {
			t.Fatalf("not shrunk to a few statements (%v):\n%s", err, fault.IR)
		}
		want, result, err := interpret(module, target.Backend.Machine.Layout, 0)
		replay := func(target *targets.Target) Symptom {
			return (&bench{target, target.Toolchain()}).try(t.Context(), module, want, result.Steps).symptom
		}
		if err != nil || replay(target) != WrongOutput || replay(open(t, "pdp11")) != 0 {
			t.Errorf("it does not tell the faulty target from the sound one (%v):\n%s", err, fault.IR)
		}
	}
}

func TestEverySymptomIsReported(t *testing.T) {
	for want, edit := range map[Symptom][]string{
		Trap:         {"emit clc; emit ror high(p)", "emit tst absolute(1); emit ror high(p)"},
		ToolError:    {"emit clc; emit ror high(p)", "emit clc; emit ashc high(p), 1 == 1 ? absolute(2) : p; emit ror high(p)"},
		CompileError: {"emit clc; emit ror high(p)", `fail("not yet"); emit ror high(p)`},
	} {
		t.Run(want.String(), func(t *testing.T) {
			t.Parallel()
			target, _ := edited(t, "pdp11", edit...)
			report := verified(t, target, 500)
			if report.OK() || !slices.ContainsFunc(report.Faults, func(f Fault) bool { return f.Symptom == want && f.Detail != "" }) {
				t.Error(report)
			}
		})
	}
}

func TestSizesAndIdleRules(t *testing.T) {
	t.Parallel()
	const rule = `rule goto: statement -> "goto" "label"(l)`
	target, lines := edited(t, "pdp11", `{helper}"  size 4`, `{helper}"  size 2`,
		rule, `rule unreached: statement -> "goto" "label"(l)  if function_length < 0  { emit br l }`+"\n"+rule)
	report := verified(t, target, 1000)
	if report.OK() || report.Failed > 0 || len(report.Undersized) == 0 {
		t.Fatal(report)
	}
	for _, u := range report.Undersized {
		if u.Line != lines[0] || u.Declared != 2 || u.Real != 4 {
			t.Errorf("%+v", u)
		}
	}
	if !slices.Contains(report.Unexercised, Place{"unreached", lines[1], ""}) || !slices.Contains(report.Unemitted, Place{"br", lines[1], ""}) {
		t.Error(report)
	}
}

func TestASeedDecidesTheReport(t *testing.T) {
	target := open(t, "pdp11")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := verified(t, target, 300)
	runtime.GOMAXPROCS(5)
	if diff := cmp.Diff(alone, verified(t, target, 300)); diff != "" || alone.Aimed+alone.Random != 300 {
		t.Error(diff, alone)
	}
	if other, err := Run(t.Context(), target, Options{Seed: 2, Programs: 300}); err != nil || cmp.Equal(alone, other) {
		t.Error("another seed changes nothing", err)
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Run(ctx, open(t, "pdp11"), Options{Progress: func(Progress) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func BenchmarkDefaultRun(b *testing.B) {
	for _, name := range targets.Names() {
		b.Run(name, func(b *testing.B) {
			for target := open(b, name); b.Loop(); {
				if _, err := Run(b.Context(), target, Options{Seed: 1}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
