package md_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

// values maps inputs to the start symbol's affixes, or to "blocks".
type values map[string]string

func (v values) check(t *testing.T, grammar string) {
	t.Helper()
	target, err := load.File(&source.File{Name: "test.afx", Text: []byte(grammar)})
	if err != nil {
		t.Fatalf("%s\n%v", grammar, err)
	}
	for input, want := range v {
		affixes, err := target.Match(&source.File{Name: "input", Text: []byte(input)}, codegen.Options{})
		got := strings.Trim(fmt.Sprint(affixes), "[]")
		if err != nil && strings.Contains(err.Error(), "the matcher blocks") {
			got = "blocks"
		}
		if got != want {
			t.Errorf("%s\non %q: got %s (%v), want %s", grammar, input, got, err, want)
		}
	}
}

func example(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile("../testdata/examples/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestPrecedence(t *testing.T) {
	values{
		"2 + 3 * 4": "14", "2 * 3 + 4": "10", "10 - 3 - 2": "5", "100 / 10 / 5": "2", "( 2 + 3 ) * 4": "20",
		"- 2 + 3": "1", "2 - - - 3": "-1", "1 + 1 < 3": "1", "( 1 < 2 ) < 1": "0", "1 < 2 < 3": "blocks", "1 < 2 + 3 < 9": "blocks", "": "blocks",
	}.check(t, example(t, "calculator.afx"))

	// The digits of a result spell the shape of its tree.
	const rules = `
		rule join: e(a * 10 + b) -> e(a) "^" e(b)
		rule wrap: e(a + 500)    -> "-" e(a) %s
		rule leaf: e(n)          -> "number"(n)`
	for _, c := range []struct {
		declarations, prec string
		values
	}{
		{`left "^"; left "-"; expect 0`, "", values{"1 ^ 2 ^ 3": "123", "- 1 ^ 2": "5012"}},
		{`left "-"; right "^"; expect 0`, "", values{"1 ^ 2 ^ 3": "33", "- 1 ^ 2": "512"}},
		{`left "-"; left "^"; left tight; expect 0`, "prec tight", values{"- 1 ^ 2": "5012"}},
		{`right "^"; left "-"; expect 0`, `prec "^"`, values{"- 1 ^ 2": "512"}},
		{`nonassoc "^" "-"; expect 0`, "", values{"1 ^ 2": "12", "1 ^ - 2": "512", "- 1 ^ 2": "blocks", "1 ^ 2 ^ 3": "blocks"}},
		{`left "^"; expect 1`, "", values{"- 1 ^ 2": "512"}},
		{`expect 2`, "", values{"1 ^ 2 ^ 3": "33"}},
	} {
		c.check(t, c.declarations+fmt.Sprintf(rules, c.prec))
	}
}

func TestEmptyRules(t *testing.T) {
	values{"": "0 0", "-": "1 0", "x x": "0 2", "- x": "1 1", "x -": "blocks"}.check(t, `
		expect 0
		rule both:  s(a, n) -> sign(a) nothing list(n)
		rule minus: sign(1) -> "-"
		rule plus:  sign(0) ->
		rule gap:   nothing ->
		rule none:  list(0) ->
		rule more:  list(n + 1) -> list(n) "x"`)
}

func TestInheritedAffixes(t *testing.T) {
	values{"3 * 5 * 4": "60", "7": "7", "2" + strings.Repeat(" * -1", 50001): "-2"}.check(t, example(t, "product.afx"))

	for name, c := range map[string]struct {
		grammar string
		values
	}{
		"several, in any order and of any kind": {`
			nonterminal x(r, in a, in flip: bool, q: bool)
			rule s: s(r, q ? 1 : 0) -> "number"(n) "number"(m) x(r, m - n, n > m, q)
			rule x: x(flip ? -a : a, a, flip, !flip) -> "x"`, values{"2 7 x": "5 1", "9 3 x": "6 0"}},
		"swapped on the stack": {`
			nonterminal x(in a, in b, r)
			rule s: s(r) -> "number"(n) "number"(m) x(m, n, r)
			rule x: x(a, b, a * 10 + b) -> "x"`, values{"1 2 x": "21"}},
		"through left recursion": {`
			nonterminal list(in k, sum)
			expect 0
			rule s:    s(v) -> "number"(k) ":" list(k + 1, v)
			rule one:  list(k, k * n) -> "number"(n)
			rule more: list(k, v + k * n) -> list(k, v) "number"(n)`, values{"1 : 1 2 3": "12"}},
		"a predicate bounds left recursion": {`
			nonterminal row(in n)
			rule s:    s(n) -> "number"(n) row(n)
			rule more: row(n) -> [n > 0] row(n - 1) "x"
			rule none: row(n) -> [n == 0]`, values{"2 x x": "2", "2 x": "blocks", "2 x x x": "blocks"}},
		"a condition on one is tested before the shift": {`
			nonterminal take(in n)
			rule s:    s(m) -> "number"(n) take(n) rest(m)
			rule more: take(n) -> "x" take(n - 1)  if n > 0
			rule none: take(n) ->
			rule end:  rest(0) ->
			rule next: rest(m + 1) -> rest(m) "x"`, values{"1 x x x": "2", "0 x": "1", "5 x": "0"}},
		"equal markers in one state are one, also after other markers": {`
			nonterminal x(in a, r)
			expect 0
			rule b: s(r + q) -> "number"(n) x(n + 1, r) x(n + 2, q) "b"
			rule c: s(u * v) -> "number"(m) x(m + 1, u) x(m + 2, v) "c"
			rule x: x(a, a) -> "x"`, values{"3 x x b": "9", "3 x x c": "20"}},
		"one expression over different depths": {`
			nonterminal x(in a, r); nonterminal y(in a, r)
			expect 0
			rule deep:    s(r) -> "number"(n) "number"(_) x(n + 1, r)
			rule shallow: s(r) -> "number"(_) "number"(n) y(n + 1, r)
			rule x: x(a, a) -> "x"
			rule y: y(a, a) -> "y"`, values{"10 20 x": "11", "10 20 y": "21"}},
		"a marker ranks as its own rule, not as an earlier one elsewhere": {`
			nonterminal x(in a, r)
			rule other: s(r) -> "other" x(2, r)
			rule small: s(r) -> "number"(n) [n < 5] x(1, r)
			rule any:   s(r) -> "number"(n) x(2, r)
			rule x: x(a, a) -> "x"`, values{"3 x": "1", "7 x": "2", "other x": "2"}},
		"a marker after a predicate does not give way to a shift": {`
			nonterminal x(in a, r)
			rule small: s(r) -> "number"(n) [n < 5] x(1, r)
			rule plain: s(2) -> "number"(n) "x"
			rule x: x(a, a) -> "x"`, values{"3 x": "1", "7 x": "2"}},
	} {
		t.Run(name, func(t *testing.T) { c.check(t, c.grammar) })
	}
}

func TestAffixesInPlaceNeedNoMarker(t *testing.T) {
	d, err := md.Load(&source.File{Text: []byte(example(t, "product.afx"))})
	if err != nil || len(d.Rules) != 4 {
		t.Errorf("%v: want three rules and the marker for so_far * n", err)
	}
}

// A shape is a random rule `x(in a, in b, r) -> KEYWORD parts`. Its part i is
// a number or, if passes[i] is set, another x that inherits two earlier values.
type shape struct {
	passes []*[2]int // index the values so far: a, b, then one for each part
	offset int64     // is added to the first of the two
}

func randomShapes(r *rand.Rand) (shapes []shape, grammar string) {
	grammar = "nonterminal x(in a, in b, r)\nexpect 0\nrule s: s(r) -> x(1, 2, r)\n"
	for id := range 6 {
		s := shape{offset: r.Int64N(2)}
		result, right := "v0 * 3 + v1", ""
		for n := 2; n < 2+id; n++ {
			pass := &[2]int{max(n-2-r.IntN(2), 0), n - 1 - r.IntN(2)}
			if result = fmt.Sprintf("(%s) * 3 + v%d", result, n); r.IntN(2) == 0 {
				pass, right = nil, right+fmt.Sprintf(` "number"(v%d)`, n)
			} else {
				right += fmt.Sprintf(" x(v%d%s, v%d, v%d)", pass[0], strings.Repeat(" + 1", int(s.offset)), pass[1], n)
			}
			s.passes = append(s.passes, pass)
		}
		shapes = append(shapes, s)
		grammar += fmt.Sprintf("rule r%d: x(v0, v1, %s) -> \"k%[1]d\"%[3]s\n", id, result, right)
	}
	return shapes, grammar
}

// derive writes a random sentence, and evaluates it from the top down.
func derive(r *rand.Rand, shapes []shape, input *strings.Builder, depth int, known ...int64) (result int64) {
	id := r.IntN(len(shapes)) * min(depth, 1)
	fmt.Fprintf(input, "k%d ", id)
	for _, pass := range shapes[id].passes {
		if pass != nil {
			known = append(known, derive(r, shapes, input, depth-1, known[pass[0]]+shapes[id].offset, known[pass[1]]))
		} else {
			known = append(known, r.Int64N(100))
			fmt.Fprint(input, known[len(known)-1], " ")
		}
	}
	for _, v := range known {
		result = result*3 + v
	}
	return result
}

func TestInheritedAffixesAgreeWithRecursiveDescent(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 3))
		shapes, grammar := randomShapes(r)
		cases := values{}
		for range 10 {
			var input strings.Builder
			want := derive(r, shapes, &input, 3, 1, 2)
			cases[input.String()] = fmt.Sprint(want)
		}
		cases.check(t, grammar)
	}
}

func TestLeftContext(t *testing.T) {
	values{"base 8 : 1 7 5": "125", "base 2 : 1 0 1": "5", "base 8 : 1 8": "blocks", "base 2 : 2": "blocks"}.check(t, example(t, "radix.afx"))

	const key = `
		rule key: key(k, -k) -> "key" "number"(k)
		rule x:   x(k * 10 + n) -> "number"(n)  after key(k, _)`
	for name, c := range map[string]struct {
		grammar string
		values
	}{
		"under other affixes and other rules": {`
			rule a: s(v) -> key "number"(_) "a" y(v)
			rule b: s(v) -> "b" "number"(_) key ":" "number"(_) "number"(_) x(v)
			rule y: y(v) -> "number"(_) x(v)` + key, values{"key 4 9 a 9 2": "42", "b 9 key 5 : 9 9 1": "51"}},
		"the nearest": {`
			rule s:      s(v) -> key x(v)
			rule nested: x(v) -> "(" key key x(v) ")"` + key, values{"key 1 ( key 2 key 3 4 )": "34", "key 1 4": "14"}},
		"a rule that no sentence uses does not count": {`
			rule s:    s(v) -> key x(v)
			rule lost: lost -> key "number" x` + key, values{"key 1 4": "14"}},
		"in an inherited affix, and from one": {`
			nonterminal y(in a, r)
			rule s: s(v) -> "number"(n) y(n + 1, _) z(v)
			rule y: y(a, a * 2) -> "y"
			rule z: z(v) -> "z" y(a * 100 + r, v)  after y(a, r)`, values{"2 y z y": "612"}},
	} {
		t.Run(name, func(t *testing.T) { c.check(t, c.grammar) })
	}
}

func TestMistakesInAffixes(t *testing.T) {
	const prefix = "nonterminal x(in a, r)\nstart s\nrule x: x(a, a) -> \"x\"\nrule k: k(n) -> \"number\"(n)\n"
	for _, m := range []mistake{
		{`rule s: s -> x(‸n, _) k(n)`, "n is defined further right, by k"},
		{`rule s: s -> x(‸b, a) x(a, b)`, "b is defined further right, by x"},
		{`rule s: s -> [‸n > 0] k(n)`, "n is defined further right"},
		{`rule s: s -> [‸r > 0] x(1, r)`, "r is defined further right, by x"},
		{`rule s: s -> x(‸r + 1, r)`, "r makes a cycle: it comes from x"},
		{`rule s: s(v) -> x(‸v, r) { v = r }`, "v makes a cycle: the action gives"},
		{`rule s: s(v) -> "a" if ‸v > 0 { v = 1 }`, "v makes a cycle"},
		{`rule s: s(v) -> "a" { v = ‸v + 1 }`, "used before it is given a value"},
		{`rule s: s(‸v) -> "a"`, "v is not defined"},
		{`rule s: s -> x(‸_, r)`, "_ is not defined"},
		{`rule s: s -> ‸x`, "x has 2 affixes, not 0"},
		{`rule s: s -> k(n) x(‸"n", _)`, "kind int, found text"},
		{`rule s: s -> x(1, r ‸+ 1)`, "must be a name or _"},
		{"rule s: s -> x(1, _)\nrule y: x(‸1, 2) -> \"y\"", "expected a name"},
		{"rule s: s -> x(1, _)\nrule y: x(a, r) -> ‸x(a + 1, r) \"y\"", "x is left-recursive here"},
		{"rule s: s -> x(1, _)\nrule y: x(a, r) -> z(r)\nrule z: z(r) -> ‸x(5, r) \"z\"", "x is left-recursive here"},

		{"rule s: s -> y\nrule y: y(n) -> \"y\" after ‸k(n)", "in state 0 (rule s, line 5) there may be no k to the left"},
		{"rule s: s -> y\nrule y: y -> \"y\" after ‸k", "there may be no k to the left"},
		{`rule s: s(n) -> "a" after ‸k(n)`, "there may be no k to the left"},
		{"rule a: s -> k y\nrule b: s -> k k x(1, _) y\nrule y: y(n) -> \"y\" after ‸k(n)", "in state 2 (rule a, line 5) it is 1 affix down\n  in state 10 (rule b, line 6) it is 3 affixes down"},
		{"rule s: s -> k y\nrule y: y(n) -> \"y\" after ‸k(n)\nrule z: y(0) -> \"number\" y", "(rule z, line 7) the depth varies"},
		{"rule s: s -> k k y\nrule y: y -> \"y\" after k(a), ‸k(b)", "named twice"},
		{"rule s: s -> \"number\" y\nrule y: y -> \"y\" after ‸\"number\"(n)", "left context is a nonterminal"},

		{"left \"+\"\nright ‸\"+\"\nrule s: s -> \"+\"", "already has a precedence"},
		{"left negation\nrule s: s -> \"-\" prec ‸negaton", "did you mean negation?"},
		{`rule s: s -> "-" prec ‸"-"`, "has no precedence"},
		{"expect ‸0\nrule s: s -> s s\nrule t: s -> k", "has 1 conflict, not the 0 expected"},
		{"expect ‸2\nrule s: s -> k", "has 0 conflicts, not the 2 expected"},
	} {
		m.check(t, prefix)
	}
	mistake{"nonterminal s(in a)\nrule s: ‸s(a) -> \"x\"", "nothing to inherit affixes from"}.check(t, "")
	mistake{"left 1\nright ‸\"1\"\nrule s: s -> 1", "already has a precedence"}.check(t, "")
}

// The VAX passes an assignment's destination down in place, and an argument's through a marker.
func TestInheritedDestination(t *testing.T) {
	file, err := source.ReadFile("../targets/vax/vax.afx")
	if err != nil {
		t.Fatal(err)
	}
	target, err := load.File(file)
	if err != nil {
		t.Fatal(err)
	}
	for statement, want := range map[string]string{":= a + b c": "addl3 _c,_b,_a", "call f(+ b c)": "addl3 _c,_b,-(%sp)"} {
		module, err := ir.Parse(&source.File{Text: []byte("var a, b, c: long\nextern func f(n: long)\n" + statement + "\n")})
		var out bytes.Buffer
		if err == nil {
			err = target.Compile(&out, module, codegen.Options{})
		}
		if got := strings.ReplaceAll(strings.Join(strings.Fields(out.String()), " "), ", ", ","); err != nil || !strings.Contains(got, want) {
			t.Errorf("%s: got %v\n%s\nwant %s", statement, err, &out, want)
		}
	}
}

// A chain that leans right spills every left operand, which its rule then reads from below its right side.
func TestSpilledAffixesAreInherited(t *testing.T) {
	const rules = `
		nonterminal flipped(in a, r)
		nonterminal summed(in a, r)
		rule by_marker:  long(r) -> "^" long(a) [!volatile(a)] flipped(load(a), r)
		rule flipped:    flipped(a, r) -> long(b)  { r = reuse(long, a, b); emit xorl3 b, a, r }
		rule in_place:   long(r) -> "+" held(a) summed(a, r)
		rule summed:     summed(a, r) -> long(b)  { r = reuse(long, a, b); emit addl3 b, a, r }
		rule by_context: long(r) -> "-" held reduced(r)
		rule reduced:    reduced(r) -> long(b)  after held(a)  { r = reuse(long, a, b); emit subl3 b, a, r }
		rule held:       held(a) -> long(a) [!volatile(a)]
	`
	file, files, err := targets.Find("vax")
	if err != nil {
		t.Fatal(err)
	}
	target, err := targets.New(&source.File{Text: bytes.Replace(file.Text, []byte("\nstart statement\n"), []byte("\nstart statement"+rules+"\n"), 1)}, files)
	if err != nil {
		t.Fatal(err)
	}
	runtest.Require(t, target.Toolchain())
	var chain strings.Builder
	for i := range 60 {
		fmt.Fprintf(&chain, "%c * x %d ", "^+-"[i%3], i+3)
	}
	module, err := ir.Parse(&source.File{Text: fmt.Appendf(nil, "var x: long = 12347\n:= x %sx\ncall putchar(x); call putchar(>>u x 8); call putchar(>>u x 16)\n", &chain)})
	if err != nil {
		t.Fatal(err)
	}
	var assembly, got, want bytes.Buffer
	trace := &codegen.Trace{}
	if err := target.Backend.Compile(&assembly, module, codegen.Options{Trace: trace}); err != nil {
		t.Fatal(err)
	}
	reduced := strings.Join(explain.Reductions(&target.Backend.Grammar, trace), " ")
	if strings.Count(reduced, "by_context summed in_place flipped by_marker") != 20 || !strings.Contains(assembly.String(), "(%fp)") {
		t.Fatalf("the rules were passed over, or nothing was spilled:\n%s\n%s", reduced, &assembly)
	}
	_, ranErr := target.Toolchain().Run(t.Context(), assembly.Bytes(), run.Options{Stdout: &got})
	_, err = interp.Run(module, interp.Options{Layout: target.Backend.Machine.Layout, Stdout: &want})
	if err != nil || ranErr != nil || want.Len() != 3 || got.String() != want.String() {
		t.Errorf("got %q (%v), want %q (%v)", &got, ranErr, &want, err)
	}
}
