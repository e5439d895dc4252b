package targets_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

var (
	csmithPrograms = flag.Int("csmith", 5, "Csmith programs to compare with gcc on each target, from -seed on")
	csmithKeep     = flag.String("csmith-keep", "", "folder for the Csmith programs that do not agree")
)

const csmithSupport = "../testdata/csmith"

// An outcome is what became of one seed.
type outcome string

const (
	agreed   outcome = "agreed"
	tooLarge outcome = "too large"
	refused  outcome = "refused"
	differed outcome = "differed"
	trivial  outcome = "skipped as trivial"
	endless  outcome = "skipped as gcc's code does not finish"
	tooLong  outcome = "agreed in the interpreter, but too long a run to simulate"
)

func TestCsmithProgramsAgreeWithGCC(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m machine) {
		c := newComparison(t, m)
		counts := map[outcome]int{}
		for seed := *firstSeed; counts[agreed]+counts[refused]+counts[differed] < *csmithPrograms; seed++ {
			program := c.generate(seed)
			result, err := c.compare(program)
			counts[result]++
			if err != nil {
				t.Errorf("seed %d %s: %v", seed, result, err)
				c.keep(seed, program)
			}
			if seed-*firstSeed > 20+3*uint64(*csmithPrograms) {
				t.Fatalf("most seeds are skipped: %v", counts)
			}
		}
		for _, result := range slices.Sorted(maps.Keys(counts)) {
			t.Logf("%d %s", counts[result], result)
		}
	})
}

// The expected values of this program come from the C standard, not from gcc.
func TestGCCIsMadeToPromoteAsTheTargetDoes(t *testing.T) {
	program, err := os.ReadFile(filepath.Join(csmithSupport, "promotions.c"))
	if err != nil {
		t.Fatal(err)
	}
	onEveryMachine(t, func(t *testing.T, m machine) {
		c := newComparison(t, m)
		line := "00000000\n"
		if c.layout.Int == ir.Word {
			line = "00000001\n"
		}
		want := strings.Repeat(line, bytes.Count(program, []byte("put_hex")))
		if got, _ := c.runOnHost(string(program)); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	})
}

// A comparison runs programs on a machine and on the host.
type comparison struct {
	t           *testing.T
	machine     machine
	layout      ir.Layout
	csmith, gcc string
	dir         string
}

func newComparison(t *testing.T, m machine) comparison {
	c := comparison{t, m, m.Backend.Machine.Layout, runtest.RequireCommand(t, "csmith"), runtest.RequireCommand(t, "gcc"), t.TempDir()}
	// Csmith reads this from its working folder, to bound bit fields.
	c.write(filepath.Join(c.dir, "platform.info"),
		fmt.Sprintf("integer size = %d\npointer size = %d\n", c.layout.Size(c.layout.Int), c.layout.Size(ir.Ptr)))
	return c
}

func (c comparison) write(path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		c.t.Fatal(err)
	}
}

func (c comparison) keep(seed uint64, program string) {
	if *csmithKeep != "" {
		c.write(filepath.Join(*csmithKeep, fmt.Sprintf("%s-%d.c", filepath.Base(c.t.Name()), seed)), program)
	}
}

func (c comparison) generate(seed uint64) string {
	args := []string{"--seed", fmt.Sprint(seed), "--concise", "--no-argc", "--no-packed-struct", "--max-array-len-per-dim", "4"}
	if c.layout.Size(ir.Ptr) == 2 {
		args = append(args, "--max-funcs", "3", "--max-block-depth", "4")
	} else {
		args = append(args, "--max-funcs", "5")
	}
	if !c.layout.Has(ir.Quad) {
		args = append(args, "--no-longlong", "--no-math64")
	}
	// Csmith reads one member of a union through another.
	if c.layout.Formats[ir.Long].Order != ir.LittleEndian {
		args = append(args, "--no-unions")
	}
	command := exec.CommandContext(c.t.Context(), c.csmith, args...)
	command.Dir = c.dir
	program, err := command.Output()
	if err != nil {
		c.t.Fatalf("%v: %v\n%s", command, err, program)
	}
	return string(program)
}

// compare gives an error for every outcome that is a fault.
func (c comparison) compare(program string) (outcome, error) {
	// The second bound on steps is past what the host does in its second, so that a wrong endless loop is a fault.
	const leastSize, mostToSimulate, mostSteps = 3000, 10_000_000, 10_000_000_000
	if len(program) < leastSize {
		return trivial, nil
	}
	want, finished := c.runOnHost(program)
	if !finished {
		return endless, nil
	}
	module, err := cfront.Compile([]*source.File{{Name: "csmith.c", Text: []byte(program)}},
		cfront.Options{Layout: c.layout, IncludeDirs: []string{csmithSupport}})
	if err != nil {
		return refused, err
	}

	var interpreted strings.Builder
	result, err := interp.Run(module, interp.Options{Layout: c.layout, Stdout: &interpreted, MaxSteps: mostSteps})
	if err != nil || interpreted.String() != want {
		return differed, fmt.Errorf("in the front end: interpreted %q (%v), want %q", &interpreted, err, want)
	}

	if result.Steps > mostToSimulate {
		return tooLong, nil
	}
	for _, stage := range []string{"in the back end", "once simplified"} {
		got, err := c.machine.execute(c.t, module, codegen.Options{})
		if large := (*run.TooLargeError)(nil); errors.As(err, &large) {
			return tooLarge, nil
		}
		if err != nil || got != want+"status 0" {
			return differed, fmt.Errorf("%s: got %q (%v), want %q", stage, got, err, want)
		}
		simplify.Module(module, c.layout)
	}
	return agreed, nil
}

// runOnHost returns what gcc's code prints, and whether it soon finished.
func (c comparison) runOnHost(program string) (string, bool) {
	switch {
	case c.layout.Int == ir.Word:
		program = withLong32(withInt16(program))
	case c.layout.Size(ir.Ptr) == 4:
		program = withLong32(program)
	}
	binary := filepath.Join(c.dir, "host")
	compile := exec.CommandContext(c.t.Context(), c.gcc, "-O0", "-w", "-fsigned-char", "-fwrapv", "-ftrack-macro-expansion=0",
		"-I", csmithSupport, "-o", binary, "-xc", "-")
	compile.Stdin = strings.NewReader(program)
	if messages, err := compile.CombinedOutput(); err != nil {
		c.t.Fatalf("gcc: %v\n%.2000s", err, messages)
	}
	ctx, cancel := context.WithTimeout(c.t.Context(), time.Second)
	defer cancel()
	output, err := exec.CommandContext(ctx, binary).Output()
	if err != nil && ctx.Err() == nil {
		c.t.Fatalf("gcc's code: %v", err)
	}
	return string(output), err == nil
}

// Csmith names its types by their widths, so a long is only ever a constant.
var longConstant = regexp.MustCompile(`\b((?:0x[0-9A-F]+|[0-9]+)U?)L\b`)

// withLong32 makes a program mean on the host what it does where long has 32 bits.
func withLong32(program string) string { return longConstant.ReplaceAllString(program, "$1") }

var (
	bitField = regexp.MustCompile(`signed( f[0-9]+)? : `)
	constant = regexp.MustCompile(`\b(0x[0-9A-F]+|[0-9]+)U?\b`)
	// Csmith puts each operation in parentheses of its own, and spaces around binary operators only.
	unary  = regexp.MustCompile(`^([-+~!])([^-+].*)$`)
	binary = regexp.MustCompile(`^([^;]+) (==|!=|<=?|>=?|&&?|\|\|?|\^) ([^;]+)$`)
)

// withInt16 makes a program mean on the host what it does where int has 16 bits: see int16.h.
func withInt16(program string) string {
	program = bitField.ReplaceAllString(program, "signed short$1 : ")
	program = constant.ReplaceAllStringFunc(program, typedConstant)
	var open []int
	var groups []string // what stands in each pair of parentheses, with its inner pairs left as marks
	var rest []byte
	for i := range len(program) {
		switch rest = append(rest, program[i]); program[i] {
		case '(':
			open = append(open, len(rest)-1)
		case ')':
			start := open[len(open)-1]
			open = open[:len(open)-1]
			group := string(rest[start:])
			if isCall := unicode.In(rune(rest[start-1]), unicode.Letter, unicode.Digit); !isCall {
				group = operation(group[1 : len(group)-1])
			}
			groups = append(groups, restore(group, groups))
			rest = fmt.Appendf(rest[:start], "@%d@", len(groups)-1)
		}
	}
	return "#include \"int16.h\"\n" + restore(string(rest), groups)
}

var mark = regexp.MustCompile(`@[0-9]+@`)

func restore(text string, groups []string) string {
	return mark.ReplaceAllStringFunc(text, func(m string) string {
		index, _ := strconv.Atoi(strings.Trim(m, "@"))
		return groups[index]
	})
}

func typedConstant(text string) string {
	digits, unsigned := strings.CutSuffix(text, "U")
	value, _ := strconv.ParseUint(digits, 0, 64)
	switch {
	case value < 1<<15 && !unsigned:
		return "(short)" + text
	case value < 1<<16 && (unsigned || strings.HasPrefix(text, "0x")):
		return "(unsigned short)" + text
	}
	return text
}

// operation returns the host's form of what stands in a pair of parentheses.
func operation(text string) string {
	if parts := binary.FindStringSubmatch(text); parts != nil {
		switch parts[2] {
		case "&&", "||":
			return "((short)(" + text + "))"
		case "&", "|", "^":
			return fmt.Sprintf("(BITWISE(%s, %s, %s))", parts[1], parts[2], parts[3])
		}
		return fmt.Sprintf("(RELATION(%s, %s, %s))", parts[1], parts[2], parts[3])
	}
	if parts := unary.FindStringSubmatch(text); parts != nil {
		if parts[1] == "!" {
			return "((short)(" + text + "))"
		}
		return fmt.Sprintf("(UNARY(%s, %s))", parts[1], parts[2])
	}
	return "(" + text + ")"
}
