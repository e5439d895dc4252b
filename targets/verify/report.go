package verify

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Report is what a run found.
type Report struct {
	File string // the description's name

	Aimed, Random int // programs that agreed with the interpreter
	Failed        int
	Skipped       int // not judged: too large for the machine, or in a batch with several failures
	Faults        []Fault

	Rules, Emits int // in the description
	// Unexercised and Unemitted are the rules and emit statements that ran in no aimed program that agreed.
	Unexercised, Unemitted []Place

	Measured, Overstated int // instructions held against the assembler; those declared larger than they are
	Undersized           []Undersized
}

// A Place is a rule, an emit statement or an instruction of the description.
type Place struct {
	Name     string // of the rule, or of the instruction
	Line     int
	Included string // the file of that line, unless it is the description's own
}

// line is the place without its name, which the copies that a loop makes have in common.
func (p Place) line() Place { return Place{Line: p.Line, Included: p.Included} }

func (r *Report) cite(p Place) string {
	return fmt.Sprintf("%s:%d", cmp.Or(p.Included, r.File), p.Line)
}

// An Undersized instruction takes more bytes than the description declares.
type Undersized struct {
	Place
	Example        string
	Declared, Real int64
}

// A Symptom is how a program fails.
type Symptom uint8

// The symptoms.
const (
	WrongOutput Symptom = iota + 1
	Trap
	Endless
	ToolError // the assembler or linker refuses it
	CompileError
)

// String words the symptom as a report does.
func (s Symptom) String() string {
	return [...]string{"no fault", "wrong output", "the program traps", "the program does not end",
		"the tools refuse the assembly", "the program does not compile"}[s]
}

// A Fault is a failing program, shrunk, that stands for all those that seem to fail for its reason.
type Fault struct {
	Symptom   Symptom
	Detail    string // the error, if there was one
	Programs  int    // how many it stands for
	IR        string
	Assembly  string
	Want, Got []byte
	// Rules and Emits made the program's code. The most suspect are first.
	Rules, Emits []Suspect
}

// A Suspect is a place in the description, with how many programs that it helped to make failed and agreed.
type Suspect struct {
	Place
	Failed, Passed int
}

// OK reports whether nothing is wrong. Code that never ran is not known to be wrong.
func (r *Report) OK() bool { return r.Failed == 0 && len(r.Undersized) == 0 }

// String returns the report as `affix verify` prints it.
func (r *Report) String() string {
	var b strings.Builder
	for i, fault := range r.Faults {
		r.writeFault(&b, i+1, fault)
	}
	for _, u := range r.Undersized {
		fmt.Fprintf(&b, "%s: instruction %s is declared too small: `%s` takes %d bytes, not %d\n", r.cite(u.Place), u.Name, u.Example, u.Real, u.Declared)
	}
	// A failure keeps the rules of its program from counting, so the lists would mislead.
	if r.Failed == 0 {
		for _, rule := range r.Unexercised {
			fmt.Fprintf(&b, "%s: rule %s never ran\n", r.cite(rule), rule.Name)
		}
		r.writeUnemitted(&b)
	}
	fmt.Fprintf(&b, "programs: %d aimed and %d random agree, %d fail", r.Aimed, r.Random, r.Failed)
	if r.Skipped > 0 {
		fmt.Fprintf(&b, ", %d were not judged", r.Skipped)
	}
	fmt.Fprintf(&b, "\ncoverage: %d of %d rules and %d of %d emit statements ran\n", r.Rules-len(r.Unexercised), r.Rules, r.Emits-len(r.Unemitted), r.Emits)
	if r.Measured == 0 {
		b.WriteString("sizes: not measured; that takes code that assembles, and symbols and size lines in the tools block\n")
	} else {
		fmt.Fprintf(&b, "sizes: of %d instructions measured, %d are declared larger than they are\n", r.Measured, r.Overstated)
	}
	if r.OK() {
		return b.String() + r.File + ": no fault found\n"
	}
	return b.String() + fmt.Sprintf("%s: FAILED (faults: %d)\n", r.File, len(r.Faults)+len(r.Undersized))
}

func (r *Report) writeUnemitted(b *strings.Builder) {
	byLine := map[Place][]string{}
	for _, emit := range r.Unemitted {
		if !slices.Contains(byLine[emit.line()], emit.Name) {
			byLine[emit.line()] = append(byLine[emit.line()], emit.Name)
		}
	}
	var lines []string
	for _, line := range slices.SortedFunc(maps.Keys(byLine), func(a, b Place) int {
		return cmp.Or(cmp.Compare(a.Included, b.Included), cmp.Compare(a.Line, b.Line))
	}) {
		where := fmt.Sprint(line.Line)
		if line.Included != "" {
			where = r.cite(line)
		}
		lines = append(lines, fmt.Sprintf("%s (%s)", where, strings.Join(byLine[line], " ")))
	}
	if lines != nil {
		fmt.Fprintf(b, "emit statements that never ran, by line: %s\n", strings.Join(lines, ", "))
	}
}

func (r *Report) writeFault(b *strings.Builder, number int, f Fault) {
	fmt.Fprintf(b, "fault %d: %s (failing programs: %d)\n", number, f.Symptom, f.Programs)
	writeIndented(b, f.Detail)
	if f.Symptom != CompileError && f.Symptom != ToolError {
		const longest = 48
		fmt.Fprintf(b, "  expected: % .*x\n  actual:   % .*x\n", longest, f.Want, longest, f.Got)
	}
	b.WriteString("suspects:\n")
	suspects := func(kind string, list []Suspect, least int) {
		for i, s := range list {
			// The cut spares equals, and what has never been seen to work.
			if i >= least && s.suspicion() < list[0].suspicion() && s.Passed > 0 {
				continue
			}
			fmt.Fprintf(b, "  %s: %s %s (in %d failing programs and %d that agree)\n", r.cite(s.Place), kind, s.Name, s.Failed, s.Passed)
		}
	}
	suspects("rule", f.Rules, 3)
	suspects("emit", f.Emits, 2)
	b.WriteString("program:\n")
	writeIndented(b, f.IR)
	if f.Assembly != "" {
		b.WriteString("assembly:\n")
		writeIndented(b, f.Assembly)
	}
	b.WriteString("\n")
}

// writeIndented leaves out blank lines, and the middle of a long text.
func writeIndented(b *strings.Builder, text string) {
	const most = 120
	lines := slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return line == "" })
	if len(lines) > most {
		note := fmt.Sprintf("... %d lines left out; --keep saves them all", len(lines)-most)
		lines = slices.Concat(lines[:most/2], []string{note}, lines[len(lines)-most/2:])
	}
	for _, line := range lines {
		b.WriteString("  " + line + "\n")
	}
}
