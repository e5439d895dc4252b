package check_test

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/random"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/check"
)

// tight returns the test machine, with each text replaced by the one that follows it.
func tight(t *testing.T, edits ...string) string {
	t.Helper()
	file, err := os.ReadFile("testdata/tight.afx")
	if err != nil {
		t.Fatal(err)
	}
	text := string(file)
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("no %q to replace", edits[i])
		}
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return text
}

const (
	general  = "general = r0, r1, r2"
	shifts   = `for o, name in ("<<", shl), (">>", shr)`
	stacked  = "locals upward"
	static   = "locals upward; frames static"
	reach    = "action reach(m) { }"
	fetch    = "{ r = k }"
	negate   = "{ r = scratch(a); emit op r, r }"
	oneCase  = "emit op 1, r;"
	callRule = "{ emit jsr f is"
	greed    = "for i in 1..4 { x = alloc(word) }"
)

func TestPlantedShortages(t *testing.T) {
	for _, c := range []struct {
		name         string
		edits        []string
		rule, phrase string
	}{
		{"both operands in one register", []string{general, "general = r0", "passing = r0, r1", "passing = r3", "variables r2, r1", "variables r0"}, "mul.byte", "*.byte"},
		{"extra alloc", []string{negate, "{ r = scratch(a); x = alloc(T); y = alloc(T); z = alloc(T) }"}, "negate.byte", "neg.byte"},
		{"small class", []string{"pointer = r1, r2", "pointer = r1", "load(p, pointer))", "load(p, pointer)); x = alloc(word, pointer)"}, "indirect.byte", "class pointer"},
		{"no register for the callee", []string{"passing = r0, r1", "passing = r0, r1, r2"}, "call", "call "},
		{"a spill that needs a register", []string{"passing = r0, r1", "passing = r0, r1, r2", callRule, "{ emit jsr true || f is",
			reach, "action reach(m) { if m is stacked { x = alloc(word) } }"}, "", "to the frame and back"},
		{"one constant", []string{fetch, "{ r = k; if k == 1234 { " + greed + " } }"}, "literal.word", "1234.word"},
		{"a computed constant", []string{fetch, "{ r = k; if value(k) & 0xff0 == 0x750 { " + greed + " } }"}, "literal.word", "1872.word"},
		{"a half of a constant", []string{fetch, "{ r = k; if size(k) == 2 && low(k) == 77 { " + greed + " } }"}, "literal.word", "77.word"},
		{"a large frame", []string{reach, "action reach(m) { if m is stacked && scale(m) == 1 && value(m) > 255 { x = alloc(word); y = alloc(word) } }"}, "assign.byte", "v127"},
		{"only in a static frame", []string{stacked, static, negate, "{ r = scratch(a); if static_frame && value(a) > 20 { " + greed + " } }"}, "negate.byte", "neg.byte"},
		{"only in a function that recurs", []string{stacked, static, negate, "{ r = scratch(a); if a is stacked { " + greed + " } }"}, "negate.byte", "&f"},
		{"a shift by one place", []string{shifts, `for o, name in (">>", shr)`,
			"start statement", `lacks "<<", long, float; start statement; for T in byte, word { rule double: T(a) -> "<<1" T(a) { ` + greed + " } }"}, "double.byte", "<< "},
		{"a far address", []string{`"&global"(k)`, `"&global"(k) { if value(k) < -300 { ` + greed + " } }"}, "global", "-301"},
		{"a far local", []string{"{ r = alloc(word); emit ld m", "{ if value(m) == 300 { " + greed + " }; r = alloc(word); emit ld m"}, "local", "&"},
		{"a volatile", []string{`"var"(v)`, `"var"(v) { if volatile(v) && external(v) { ` + greed + " } }"}, "variable.byte", "extern volatile"},
		{"a long table", []string{oneCase, "emit op load(i), r;"}, "switch.byte", "(L, L"},
		{"many arguments", []string{callRule, "{ if argument_bytes > 9 { " + greed + " }; emit jsr f is"}, "call", "call "},
		{"variable arguments", []string{callRule, "{ if variadic_call { " + greed + " }; emit jsr f is"}, "call", "..."},
		{"an empty rule", []string{`statement -> "goto" "label"(l)  { emit br l }`, `statement -> opening "goto" "label"(l)  { emit br l }
rule opening: opening -> { ` + greed + " }"}, "opening", "return"},
		{"a long function", []string{negate, "{ r = scratch(a); if function_length > 100 { " + greed + " } }"}, "negate.byte", "neg.byte"},
	} {
		t.Run(c.name, func(t *testing.T) {
			target, err := load(tight(t, c.edits...))
			if err != nil {
				t.Fatal(err)
			}
			report := run(t, target)
			for _, f := range report.Findings {
				if f.Kind != check.Registers || !strings.Contains(f.Message, c.rule) || !strings.Contains(f.String(), c.phrase) {
					continue
				}
				err := replayer(target.Backend)(&source.File{Text: []byte(f.Input)})
				if report.Proved == "" && f.Replayed && errors.Is(err, codegen.ErrRegisters) {
					return
				}
			}
			t.Errorf("no confirmed shortage in %q with %q, among", c.rule, c.phrase)
			for _, f := range report.Findings {
				t.Logf("%s, replayed %v: %.200s", f.Message, f.Replayed, f.Input)
			}
		})
	}
}

func TestWhatIsNoShortage(t *testing.T) {
	const extern = "extern predicate odd(x)\n"
	for _, c := range []struct {
		name          string
		edits         []string
		kinds, phrase string
	}{
		{"just enough", nil, "proved", "never runs out of registers\n"},
		{"conditions that exclude each other", []string{fetch, "{ r = k; if k in 0..9 && value(k) > 20 { " + greed + " } }"}, "proved", ""},
		{"a number too wide for its type", []string{fetch, "{ r = k; if value(k) > 32767 { " + greed + " } }"}, "proved", ""},
		{"a rule that can be done without", []string{"start statement",
			`start statement; rule both: word(a) -> "+" word(a) LAshift("neg") "neg" word { ` + greed + " }"}, "proved", ""},
		{"a carry that can be done without", []string{"start statement",
			`lacks long; start statement; rule carry: statement -> "+c".word "var" "var" word word { ` + greed + " }"}, "proved", ""},
		{"a move for each case", []string{"r = scratch(i)", "r = scratch(i); k = 0", oneCase, "k = k + 1; if k > 9 { copy(k, r) };"}, "proved", ""},
		{"an extern", []string{fetch, "{ r = k; if odd(k) { x = alloc(word) } }\n" + extern}, "proved", "unless an extern takes them"},
		{"an extern's answer", []string{fetch, "{ r = k; if odd(k) { " + greed + " } }\n" + extern}, "registers unconfirmed", "only if"},
		{"an extern's operand", []string{fetch, "{ r = other(k) }\nextern function other(x)\n"}, "limit", "could give any operand"},
		{"a loop that takes registers", []string{oneCase, "emit op 1, load(r);"}, "limit", "any number of turns"},
		{"a prologue that copies", []string{"prologue { }", "prologue { for r in saved(general) { copy(r, local(0)) } }"}, "proved", ""},
		{"a prologue that takes a register", []string{"prologue { }", "prologue { copy(as(incoming(0), word), local(0)) }"}, "limit", "prologue"},
		{"a far form that copies", []string{"size 2 keeps", "size 2 keeps reach -9..9 else { copy(r3, local(0)) }"}, "limit", "far form"},
		{"too many ways", []string{fetch, "{ r = k; for i in 1..40 { if value(k) % (i + 1) == 0 { copy(k, r3) } } }"}, "limit", "too many ways"},
	} {
		t.Run(c.name, func(t *testing.T) { expect(t, checkText(t, tight(t, c.edits...)), c.kinds, c.phrase) })
	}
}

var shrinkings = flag.Int("shrinkings", 40, "how many machines to make with random classes")

// shrunk returns the test machine with random classes, and rules that want more or fewer registers.
func shrunk(t *testing.T, r *rand.Rand) string {
	some := func(from []string) (kept []string) {
		for _, i := range r.Perm(len(from))[:1+r.IntN(len(from))] {
			kept = append(kept, from[i])
		}
		return kept
	}
	oneOf := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	all := []string{"r0", "r1", "r2", "r3"}
	kept, result := some(all), oneOf(all...)
	return tight(t,
		stacked, oneOf(stacked, static),
		"start statement", oneOf("start statement", "start statement", `lacks long; start statement
			rule carry: statement -> "+c".word "var" "var" word(a) word(b) { emit op load(a), scratch(b); x = alloc(word) }`),
		general, "general = "+strings.Join(kept, ", "),
		"pointer = r1, r2", "pointer = "+strings.Join(some(all), ", "),
		"passing = r0, r1", "passing = "+strings.Join(some(all), ", "),
		"result r0", "result "+oneOf(result, kept[0], kept[0]), "word { class general; result r0", "word { class general; result "+kept[0],
		"saved r2; variables r2, r1", fmt.Sprintf("saved %s; variables %s", oneOf(all...), strings.Join(some(kept), ", ")),
		"load(b), r", oneOf("b, r", "b, r", "load(b), r", "load(b, pointer), r"),
		"emit op n, r", oneOf("emit op n, r", "emit op load(n, pointer), r", "claim(pointer); emit op n, r"),
		callRule, oneOf(callRule, "{ emit jsr true || f is", "{ emit jsr true || f is"),
		fetch, oneOf(fetch, "{ r = k in -8..7 ? k : load(k) }"),
		reach, oneOf(reach, reach, "action reach(m) { if m is stacked && value(m) > 15 { x = alloc(word, pointer) } }"))
}

func TestWhatIsProvedNeverRunsOut(t *testing.T) {
	counts := map[string]int{}
	for seed := range uint64(*shrinkings) {
		text := shrunk(t, rand.New(rand.NewPCG(seed, 1)))
		target, err := load(text)
		if err != nil {
			counts["invalid"]++
			continue
		}
		report := run(t, target)
		module := random.Batch([]uint64{3 * seed, 3*seed + 1, 3*seed + 2}, random.Options{Layout: target.Backend.Machine.Layout})
		err = target.Backend.Compile(io.Discard, module, codegen.Options{})
		if err != nil && (report.Proved != "" || !errors.Is(err, codegen.ErrRegisters)) {
			t.Fatalf("seed %d: %s%v\n%s", seed, printed(report), err, text)
		}
		isConfirmed := false
		for _, f := range report.Findings {
			isConfirmed = isConfirmed || f.Replayed
		}
		switch {
		case report.Proved != "":
			counts["proved"]++
		case isConfirmed:
			counts["confirmed"]++
		default:
			counts["unconfirmed"]++
			t.Logf("seed %d: %s; random programs give %v", seed, report.Findings[0].Message, err)
		}
	}
	if t.Log(counts); counts["proved"] < *shrinkings/10 || counts["confirmed"] < *shrinkings/10 {
		t.Errorf("too few of one kind: %v", counts)
	}
}
