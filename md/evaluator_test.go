package md_test

import (
	"fmt"
	"go/token"
	"slices"
	"strings"
	"testing"

	"github.com/affix/affix/md"
)

// symbolic is a domain whose values are terms. A run takes its answers from a script, and notes what happens.
type symbolic struct{}

type symbolicRun struct {
	script []bool
	events []string
}

func (symbolic) Literal(e *md.Expr) string { return e.String() }

func (symbolic) Operator(op token.Token, _ func(a, b int64) int64) func(*symbolicRun, string, string) string {
	return func(_ *symbolicRun, a, b string) string { return fmt.Sprint("(", a, op, b, ")") }
}

func (symbolic) Builtin(call *md.Expr) func(*symbolicRun, []string) string {
	return func(r *symbolicRun, args []string) string {
		term := call.Text + "(" + strings.Join(args, ",") + ")"
		if call.Kind == md.Void {
			r.events = append(r.events, term)
		}
		return term
	}
}

func (symbolic) Elements(*md.Expr) func(*symbolicRun, string) []string {
	return func(_ *symbolicRun, of string) []string { return []string{of + "[0]", of + "[1]"} }
}

func (symbolic) Decide(r *symbolicRun, condition string) bool {
	answer := r.script[0]
	r.script, r.events = r.script[1:], append(r.events, fmt.Sprint(condition, "=", answer))
	return answer
}

func TestEvaluatorFollowsEachPath(t *testing.T) {
	d := described(t, toyMachine(t)+`
		function minus(a: int, b: int) = a - b
		action f(x, n: int) -> r {
			r = minus(minus(n, 1), minus(~n, -n))
			if !memory(x) && (n < 0 || number(x)) { pushes(n) } else { for l in reversed(cases(x)) { copy(l, x) } }
		}`)
	p := md.NewEvaluator(symbolic{}).Routine(d.Routines[slices.IndexFunc(d.Routines, func(r *md.Routine) bool { return r.Name == "f" })])
	for want, script := range map[string][]bool{
		"IsMemory(x)=true Copy(x[1],x) Copy(x[0],x)":                                {true},
		"IsMemory(x)=false (n<0)=true Pushes(n)":                                    {false, true},
		"IsMemory(x)=false (n<0)=false IsNumber(x)=true Pushes(n)":                  {false, false, true},
		"IsMemory(x)=false (n<0)=false IsNumber(x)=false Copy(x[1],x) Copy(x[0],x)": {false, false, false},
	} {
		run := &symbolicRun{script: script}
		result := p.Run(run, append([]string{"x", "n"}, make([]string, p.Locals-2)...))
		if got := strings.Join(run.events, " "); got != want || result != "((n-1)-((-1^n)-(0-n)))" {
			t.Errorf("got %s, giving %s; want %s", got, result, want)
		}
	}
}

func TestAnEditedOperatorIsWhatItsTextSays(t *testing.T) {
	sum := described(t, "function f(a) = a + 1\nrule r: s -> \"x\"").Routines[0]
	sum.Result.Text = "*"
	if got := md.NewEvaluator(symbolic{}).Routine(sum).Run(nil, []string{"a"}); got != "(a*1)" {
		t.Errorf("got %s", got)
	}
}
