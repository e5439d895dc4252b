package explain

import (
	"fmt"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/lr"
)

// Options say what to explain. The zero value is every function but the C library's.
type Options struct {
	Function string // only this one
	File     string // with Line, only in this file
	Line     int    // only the statements of this line
	Library  bool   // the functions of the C library too
	// Predicates fills in each statement's Tests and each rule's Misses.
	Predicates bool
	Externs    map[string]codegen.Extern
}

// Totals are the bytes and the cost that a description declares for some code.
type Totals struct {
	Size int64 `json:"size"`
	Cost int64 `json:"cost"`
}

func (t *Totals) add(other Totals) { t.Size, t.Cost = t.Size+other.Size, t.Cost+other.Cost }

func (t Totals) summary() string { return fmt.Sprintf("%s, cost %d", count(t.Size, "byte"), t.Cost) }

func count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// A Report is how a module was compiled. Its JSON form is part of the manual.
type Report struct {
	Description string `json:"description"` // the name of its file
	Totals
	Functions []*Function `json:"functions"`
	Rules     []*Rule     `json:"rules"`

	grammar *grammar
	module  *ir.Module
	traced  bool
}

// A Rule is one of the author's rules, after its loops are expanded.
type Rule struct {
	Name     string  `json:"name"`
	Line     int     `json:"line"`
	Included string  `json:"included,omitempty"` // the file of that line, unless it is the description's own
	Text     string  `json:"text"`
	Fired    int     `json:"fired"`
	Misses   []*Miss `json:"misses,omitempty"` // the closest few
}

// A Function is the statements of one function, in the order of its code.
type Function struct {
	Name string `json:"name"`
	Totals
	Statements []*Statement `json:"statements"`

	symbol ir.SymbolID
}

// A Place is where a statement came from.
type Place struct {
	Function string `json:"function"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Source   string `json:"source"` // the text of that line
}

// A Statement is one derivation of the start symbol, or a function's prologue or epilogue.
type Statement struct {
	Role Role `json:"role"` // Matched, Prologue or Epilogue
	Place
	// IR has the tokens of each lowered statement. There are several if a rule spans statements.
	IR [][]string `json:"ir,omitempty"`
	Totals
	Nodes []Move        `json:"nodes,omitempty"`
	Tests []Test        `json:"tests,omitempty"`
	Code  []Instruction `json:"code,omitempty"`

	origins   []source.Pos // by IR
	tokens    []ir.Token
	words     []string             // by token
	terminals []codegen.TerminalID // by token, and one more
	sequel    string               // what follows its last token
	leaves    bool                 // it jumps to the epilogue
	misses    []miss
}

// A Move is a shift or a reduction, and so a node of the derivation. Children come before their parents.
type Move struct {
	Symbol   string   `json:"symbol"`
	Affixes  []string `json:"affixes,omitempty"`
	Rule     string   `json:"rule,omitempty"`     // empty for a shift
	Line     int      `json:"line,omitempty"`     // of the rule
	Included string   `json:"included,omitempty"` // as for a Rule
	First    int      `json:"first"`              // the tokens covered, counted through the statement's IR
	End      int      `json:"end"`
	Children []int    `json:"children,omitempty"`

	rule lr.RuleID
}

// String returns the symbol with its affixes.
func (m *Move) String() string {
	if len(m.Affixes) == 0 {
		return m.Symbol
	}
	return m.Symbol + "(" + strings.Join(m.Affixes, ", ") + ")"
}

// A Test is a predicate of a rule that was under way, and its answer.
type Test struct {
	Before    int        `json:"before"` // the move that came next
	Rule      string     `json:"rule"`
	Line      int        `json:"line"`
	Included  string     `json:"included,omitempty"` // as for a Rule
	Predicate string     `json:"predicate"`
	Arguments []Argument `json:"arguments,omitempty"`
	Holds     bool       `json:"holds"`
}

// An Argument is an affix that a predicate reads or, named "ahead", the coming input.
type Argument struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// values spells the test's arguments, to follow its text.
func (t *Test) values() string {
	var list []string
	for _, a := range t.Arguments {
		list = append(list, a.Name+" = "+a.Value)
	}
	if list == nil {
		return ""
	}
	return "  with " + strings.Join(list, ", ")
}

// An Instruction is an instruction or a label of the output.
type Instruction struct {
	Text     string `json:"text"`
	Role     Role   `json:"role"`
	Rule     string `json:"rule,omitempty"`
	Line     int    `json:"line,omitempty"`     // of the emit in the description
	Included string `json:"included,omitempty"` // as for a Rule
	Node     int    `json:"node"`               // the move that emitted it, or -1
	Totals
}

// A Role says why some code is there.
type Role string

// The roles.
const (
	Matched    Role = "matched" // a rule's action emitted it
	Label      Role = "label"
	Prologue   Role = "prologue"
	Epilogue   Role = "epilogue"
	Spill      Role = "spill"      // it stores a value to free its register
	Reload     Role = "reload"     // it reads that value back
	Lengthened Role = "lengthened" // it stands for a branch that could not reach
)

// cause names the rule behind an instruction, its role, or both.
func (i *Instruction) cause() string {
	switch {
	case i.Role == Matched:
		return i.Rule
	case i.Rule == "":
		return string(i.Role)
	}
	return i.Rule + " (" + string(i.Role) + ")"
}

// spelling is the instruction on one line, with single spaces.
func (i *Instruction) spelling() string {
	return strings.Join(strings.Fields(strings.ReplaceAll(i.Text, "\n", "; ")), " ")
}

func (r *Report) statements(yield func(*Statement) bool) {
	for _, f := range r.Functions {
		for _, s := range f.Statements {
			if !yield(s) {
				return
			}
		}
	}
}

func (s *Statement) text() string {
	var parts []string
	for _, words := range s.IR {
		parts = append(parts, strings.Join(words, " "))
	}
	return strings.Join(parts, "; ")
}

// splitLabels parts the labels that come before a statement from its own code.
func (s *Statement) splitLabels() (labels, code []Instruction) {
	n := 0
	for n < len(s.Code) && s.Code[n].Role == Label && s.Code[n].Node < 0 {
		n++
	}
	return s.Code[:n], s.Code[n:]
}

// span spells some of the statement's tokens, cut short if they are many.
func (s *Statement) span(first, end int) string {
	const longest = 12
	if end-first > longest {
		return strings.Join(s.words[first:first+longest], " ") + " ..."
	}
	return strings.Join(s.words[first:end], " ")
}
