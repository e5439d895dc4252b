package check

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/affix/affix/ir/source"
)

// A Report is all that was found in one description.
type Report struct {
	File     string    `json:"file"`
	Proved   string    `json:"proved,omitempty"` // the claim that the matcher always finishes, if it was proved
	Findings []Finding `json:"findings"`         // by severity, then position
}

// A Finding is one fault, doubt or useless part of a description.
type Finding struct {
	Severity Severity   `json:"severity"`
	Kind     Kind       `json:"kind"`
	Pos      source.Pos `json:"-"`
	Message  string     `json:"message"`
	Rules    []string   `json:"rules,omitempty"`
	// Input blocks, loops or runs out of registers: it is IR text, or a bare grammar's tokens.
	Input string `json:"input,omitempty"`
	// Replayed says that the real matcher failed on Input. If not, it does so only under the Conditions.
	Replayed   bool     `json:"replayed,omitempty"`
	Conditions []string `json:"conditions,omitempty"`
	Notes      []string `json:"notes,omitempty"`
	Suggestion string   `json:"suggestion,omitempty"`
	// Stub is the rule that the Suggestion asks for, ready to paste and still to be given its action.
	Stub string `json:"stub,omitempty"`
	// Lacks is a declaration that would have the missing operator built from others, in place of a rule.
	Lacks string `json:"lacks,omitempty"`
}

// A Severity says how much a finding matters.
type Severity uint8

// The severities.
const (
	Error Severity = iota
	Undecided
	Warning
)

// String returns "error", "undecided" or "warning".
func (s Severity) String() string { return [...]string{"error", "undecided", "warning"}[s] }

// MarshalText returns the severity's name.
func (s Severity) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// A Kind says what a finding is about.
type Kind string

// The kinds of finding. The first five are the causes of a block.
const (
	MissingRule    Kind = "missing-rule"
	EarlyShift     Kind = "early-shift"
	WrongReduction Kind = "wrong-reduction"
	Refused        Kind = "refused"
	DeadEnd        Kind = "dead-end"
	Loop           Kind = "loop"
	Registers      Kind = "registers"
	NeverFires     Kind = "never-fires"
	Unused         Kind = "unused"
	Unproductive   Kind = "unproductive"
	Limit          Kind = "limit"
	ByteOrder      Kind = "byte-order"
	Braces         Kind = "braces"
)

// Failed reports whether any finding is an error.
func (r *Report) Failed() bool {
	return slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Severity == Error })
}

// String returns the finding with its position, source line and caret.
func (f Finding) String() string {
	text := source.Errorf(f.Pos, "%s: %s", f.Severity, f.Message)
	if f.Input != "" {
		text.Notef("input: %s", f.Input)
	}
	if len(f.Conditions) > 0 {
		text.Notef("only if, in turn, %s; no input was confirmed to do that", strings.Join(f.Conditions, ", "))
	} else if f.Input != "" && !f.Replayed {
		basis := "the tables"
		if f.Kind == Registers {
			basis = "the statement with its operands in the frame"
		}
		text.Notef("this follows from %s, and was not confirmed by running the matcher", basis)
	}
	if text.Notes = append(text.Notes, f.Notes...); f.Suggestion != "" {
		text.Notef("fix: %s", f.Suggestion)
	}
	if f.Stub != "" {
		text.Notef("start from: %s", f.Stub)
	}
	if f.Lacks != "" {
		text.Notef("or have it supplied: %s", f.Lacks)
	}
	return text.Error()
}

// WriteText prints the findings, what was proved, and a count.
func (r *Report) WriteText(w io.Writer) error {
	var text strings.Builder
	for _, f := range r.Findings {
		fmt.Fprintf(&text, "%s\n\n", f)
	}
	if r.Proved != "" {
		fmt.Fprintf(&text, "%s: proved: %s\n", r.File, r.Proved)
	}
	var counts []string
	for _, same := range groupBy(r.Findings, func(f Finding) Severity { return f.Severity }) {
		count := fmt.Sprint(len(same.members), " ", same.key)
		if len(same.members) > 1 && same.key != Undecided {
			count += "s"
		}
		counts = append(counts, count)
	}
	if len(counts) > 0 {
		fmt.Fprintf(&text, "%s: %s\n", r.File, strings.Join(counts, ", "))
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// WriteJSON prints the report as one JSON object, in which each finding has its line and column.
func (r *Report) WriteJSON(w io.Writer) error {
	type located struct {
		Line     int    `json:"line"`
		Column   int    `json:"column"`
		Included string `json:"included,omitempty"`
		Finding
	}
	findings := []located{}
	for _, f := range r.Findings {
		included := ""
		if f.Pos.IsValid() && f.Pos.File.Name != r.File {
			included = f.Pos.File.Name
		}
		findings = append(findings, located{f.Pos.Line(), f.Pos.Column(), included, f})
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		*Report
		Findings []located `json:"findings"`
	}{r, findings})
}
